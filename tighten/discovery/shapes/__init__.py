"""A numeric row read as a shape with holes, and the formulas that may fill them."""
