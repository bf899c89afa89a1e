"""Families as LaTeX and as Python code."""
