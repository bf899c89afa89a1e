"""Bounds on the makespan under given windows, from LPs and from Lagrangian duals."""
