"""The LP by row and column generation, and the refutation of deadlines."""
