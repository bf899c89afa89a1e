"""What is done to one side of a polyhedron without converting it."""
