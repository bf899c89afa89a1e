"""Small models of one source: to learn from, to hold out, and to refute on."""
