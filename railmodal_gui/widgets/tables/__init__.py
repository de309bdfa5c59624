"""Tables and forms that edit a scenario, derived from its field declarations."""
