"""A reduced decision diagram, whose paths are the integer points of some rows.

A state holds the slack that each open row has left. Slack beyond what the row can still use is
forgotten. Equal nodes are then merged from the bottom up (Bryant; Behle, for linear rows).
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from polyhedra.algebra.matrices import Matrix
from polyhedra.runtime import check_time
from tighten.certificates.checker.flows import Layers
from tighten.model import Column, Constraint

MOST_VALUES = 1_000  # of one variable
_LARGEST = 2**60


def is_listed(column: Column) -> bool:
    _, integer, lower, upper = column
    return integer and lower is not None and upper is not None and 0 <= upper - lower < MOST_VALUES


def diagram(columns: Sequence[Column], rows: Sequence[Constraint], most: float) -> Layers | None:
    """None if there is no point, or if the states would hold more than `most` numbers in all."""
    domains = [
        np.arange(math.ceil(x.lower or 0), math.floor(x.upper or 0) + 1, dtype=object)
        for x in columns
    ]
    table = np.array([side for row in rows for side in _sides(row, columns)], dtype=object)
    if not all(map(len, domains)) or not len(table):
        return None
    limits, matrix = table[:, 0], table[:, 1:].T
    ends = np.array([[values[0], values[-1]] for values in domains])
    if (abs(ends).max(axis=1).clip(1) @ abs(matrix) + abs(limits)).max() >= _LARGEST:
        return None
    limits, matrix, ends = (one.astype(np.int64) for one in (limits, matrix, ends))
    shares = np.stack([matrix * ends[:, :1], matrix * ends[:, 1:]])
    # What the columns behind each one can add to each row, at least and at most.
    least, greatest = (
        np.cumsum(one[::-1], axis=0)[::-1] - one for one in (shares.min(0), shares.max(0))
    )
    seen = np.cumsum(matrix != 0, axis=0)
    is_open = (seen > 0) & (seen < seen[-1])

    states, held, children = np.zeros((1, 0), np.int64), np.zeros(len(limits), bool), []
    for k, values in enumerate(domain.astype(np.int64) for domain in domains):
        check_time()
        now = np.flatnonzero(held | (matrix[k] != 0))
        if (most := most - len(states) * len(values) * max(len(now), 8)) < 0:
            return None
        slacks = np.tile(limits[now], (len(states), 1))
        slacks[:, held[now]] = states
        slacks = (slacks[:, None] - values[:, None] * matrix[k, now]).reshape(
            len(states) * len(values), -1
        )
        alive, held = (slacks >= least[k, now]).all(axis=1), is_open[k]
        states, numbers = _distinct(np.minimum(slacks[alive], greatest[k, now])[:, held[now]])
        if not len(states):
            return None
        children.append(np.full(len(alive), -1))
        children[-1][alive] = numbers
    return _reduced(children, domains)


def _sides(row: Constraint, columns: Sequence[Column]) -> Iterator[list[int]]:
    """Each as (b, a) for a·x <= b, in coprime integers."""
    values = [row.terms.get(column.name, 0) for column in columns]
    scale = math.lcm(*(value.denominator for value in row.terms.values()))
    divisor = math.gcd(*(int(value * scale) for value in row.terms.values()))
    for sign, limit in ((1, row.upper), (-1, row.lower)):
        if limit is not None:
            yield [sign * scale * value // divisor for value in (limit, *values)]


def _distinct(rows: Matrix) -> tuple[Matrix, Matrix]:
    """The distinct rows, and the number of each row among them."""
    if not rows.size:
        return rows[:1], np.zeros(len(rows), int)
    whole = np.ascontiguousarray(rows).view(f"V{rows.itemsize * rows.shape[1]}").ravel()
    _, firsts, numbers = np.unique(whole, return_index=True, return_inverse=True)
    return rows[firsts], numbers


def _reduced(children: list[Matrix], domains: list[Matrix]) -> Layers | None:
    layers: Layers = []
    merged = np.array([0, -1])  # each node's new number, and last that of no node
    for heads, values in zip(children[::-1], domains[::-1], strict=True):
        heads = merged[heads].reshape(-1, len(values))
        alive = heads.max(axis=1) >= 0
        heads, numbers = _distinct(heads[alive])
        merged = np.full(len(alive) + 1, -1)
        merged[:-1][alive] = numbers
        tails, which = np.nonzero(heads >= 0)
        layers.append(
            list(zip(tails.tolist(), values[which], heads[tails, which].tolist(), strict=True))
        )
    return layers[::-1] if layers[-1] else None
