"""The choice among the candidates, and what the chosen ones achieve."""
