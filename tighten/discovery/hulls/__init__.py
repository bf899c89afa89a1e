"""The hulls of the samples, and the rows in them that want an explanation."""
