"""Exact numbers, integer matrices, cones, and linear programmes over them."""
