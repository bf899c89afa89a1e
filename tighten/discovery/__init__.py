"""From the facets of a few small hulls to general families. discovery.py is the way in."""
