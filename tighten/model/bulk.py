"""Arrays turned into the names and exact numbers of many columns or rows at once."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from polyhedra.algebra.numbers import exact
from polyhedra.runtime import InputError
from tighten.model.table import Limits


def names(symbol: str, indices: ArrayLike) -> list[str]:
    table = np.asarray(indices)
    if not len(np.atleast_1d(table)):
        return []
    if table.ndim not in (1, 2) or not table.size or table.dtype.kind not in "iuUO":
        raise InputError(f"the indices of {symbol} must be whole numbers or labels, a row for each")
    axes = table.reshape(len(table), -1).T.tolist()
    template = f"{symbol.replace('%', '%%')}[{','.join(['%s'] * len(axes))}]"
    return [template % index for index in zip(*axes, strict=True)]


def limits(symbol: str, count: int, lower: object, upper: object) -> tuple[Limits, Limits]:
    return _limits(symbol, count, lower, -math.inf), _limits(symbol, count, upper, math.inf)


def canonical(group: str, matrix: Any, width: int) -> Any:
    """The matrix in CSR form, with repeated entries added up and no zeros."""
    from scipy.sparse import csr_array

    rows = csr_array(matrix)
    if rows.ndim != 2 or rows.shape[1] > width:
        raise InputError(f"the matrix of {group} must have two axes and at most {width} columns")
    if not rows.has_canonical_format or not rows.data.all():
        rows = rows.copy()  # it may share its arrays with the caller's
        rows.sum_duplicates()
        rows.eliminate_zeros()
    return rows


def exact_values(values: NDArray[Any]) -> NDArray[Any]:
    """Machine integers if possible, and else exact numbers as objects."""
    if np.can_cast(values.dtype, np.int64):
        return values
    if values.dtype.kind == "f" and (abs(values) < 2**53).all() and not (values % 1).any():
        return values.astype(np.int64)
    distinct, places = np.unique(values, return_inverse=True)
    return np.fromiter(map(exact, distinct.tolist()), object, len(distinct))[places]


def _limits(symbol: str, count: int, given: object, infinity: float) -> Limits:
    values = np.asarray(given)
    if values.shape not in ((), (count,)):
        raise InputError(f"{symbol} needs one bound or {count}, and not {values.size}")
    found = values.ravel().tolist()
    if values.dtype.kind not in "iu":
        meanings = {v: None if v is None or v == infinity else exact(v) for v in set(found)}
        found = [meanings[value] for value in found]
    return found if values.ndim else found * count
