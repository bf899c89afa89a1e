"""The integer rows of a block as a decision diagram, and that as a flow."""
