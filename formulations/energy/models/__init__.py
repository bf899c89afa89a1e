"""The MILPs of a shop, the small models of its operations, and the families between them."""
