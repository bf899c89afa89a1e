"""A name, a file, a pattern of file names or a script becomes a model."""
