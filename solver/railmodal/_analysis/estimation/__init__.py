"""Fitting the choice model's coefficients to observed tonnes or choices."""
