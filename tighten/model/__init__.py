"""Models, and the files that hold them."""

from tighten.model.linear import Constraint, Linear, Terms, Variable, as_linear, linear_text
from tighten.model.model import Indexed, Model, declare, symbols, title
from tighten.model.names import Index, as_index, identifier, in_order, join_name, split_name
from tighten.model.parameters import Parameters, grid, label, plain, storable, summary
from tighten.model.table import Column, Objective
