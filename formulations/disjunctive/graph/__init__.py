"""The disjunctive graph of a shop: its longest paths, one-machine problems and time windows."""
