"""Running the solver, and watching it."""
