"""Estimating and calibrating the choice model."""
