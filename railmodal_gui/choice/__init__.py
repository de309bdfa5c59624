"""The Choice model page."""
