"""The language of statements, in which families and descriptions are written."""
