"""Making, choosing and running variants of the base scenario."""
