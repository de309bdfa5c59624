"""What a planner enters: tables, settings, variants, and the checks on them."""
