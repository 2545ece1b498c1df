"""Studies: many runs of the solver, and their tables and plots."""
