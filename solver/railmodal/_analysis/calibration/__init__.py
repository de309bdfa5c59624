"""Shifting the rail constants until runs reproduce the observed shares by product."""
