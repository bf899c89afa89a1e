"""Formulas without sums, and the questions about them that are put to z3."""
