"""Adding the rows of families to a model, ours or another library's."""
