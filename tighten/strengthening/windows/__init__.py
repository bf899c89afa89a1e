"""Facets of the exact hulls of small, overlapping parts of the blocks."""
