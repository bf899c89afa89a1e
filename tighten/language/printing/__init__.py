"""Statements as Python, Unicode, LaTeX and MathML."""
