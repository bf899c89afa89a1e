"""A statement on one model: its values, its rows, and those that a point violates."""

from tighten.language.evaluation.arrays import Array, array_of
from tighten.language.evaluation.model_data import PREFIXES, with_other_data
from tighten.language.evaluation.rows import Rows
from tighten.language.evaluation.scope import MISSING, Scope
from tighten.language.evaluation.sizes import find_sizes, with_sizes
from tighten.language.evaluation.values import MAX_ENTRIES, Frame, Values
from tighten.language.evaluation.violations import is_listed, violated_rows
