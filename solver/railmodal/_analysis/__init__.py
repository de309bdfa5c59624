"""From a result to what a planner asks of it."""
