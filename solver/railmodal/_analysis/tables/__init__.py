"""A result as tables, and their export."""
