"""Making and costing measures."""
