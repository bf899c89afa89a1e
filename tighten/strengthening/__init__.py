"""A whole model in, and out one with the same feasible points that a solver finishes sooner."""
