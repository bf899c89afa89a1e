"""A statement on one model: its values, its rows, and those that a point violates."""
