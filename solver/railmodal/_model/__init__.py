"""From a scenario to the mathematical model."""
