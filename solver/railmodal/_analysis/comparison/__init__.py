"""Scenarios side by side, and sweeps."""
