"""The parts of a whole model. A poor guess at them costs strength, and never truth."""
