"""The Invest page."""
