"""Outer approximation: bounds, whole-number plans, and the check on each plan."""
