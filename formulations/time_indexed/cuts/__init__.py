"""The valid inequalities, and their separation."""
