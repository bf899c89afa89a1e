"""Models of other libraries: read into ours, and given rows in return."""
