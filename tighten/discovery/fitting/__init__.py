"""From the rows of one shape to a statement that has passed its exact checks."""
