"""Valid inequalities of one machine, and their separation."""
