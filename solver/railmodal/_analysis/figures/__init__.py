"""A result's numbers: totals, traffic, use of limits and carriers' accounts."""
