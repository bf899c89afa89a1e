"""Facets that become one another when an index is moved on by one."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from polyhedra.algebra.matrices import Matrix
from polyhedra.algebra.subspaces import echelon, modulo
from polyhedra.runtime import check_time
from tighten.model import Index, split_name

Axis = tuple[str, int]

_SHORTEST = 3


class Shifts(NamedTuple):
    """Each of the `facets`, given by position, is the one before with 1 added to some indices.

    `along` marks those indices with a star, as in x[·,*].
    """

    facets: tuple[int, ...]
    along: tuple[str, ...]


def shift_groups(
    rows: Matrix, kinds: Sequence[object], equations: Matrix, names: Sequence[str]
) -> list[Shifts]:
    """Chains of rows of one kind that share no row. Rows are compared modulo the equations."""
    variables, basis = list(map(split_name, names)), echelon(equations)
    positions = {tuple(row): k for k, row in enumerate(modulo(rows, *basis).tolist())}
    chains: list[Shifts] = []
    for axes in _directions(variables):
        check_time()
        sources, moved = _moved(rows, variables, axes)
        images = (positions.get(tuple(row)) for row in modulo(moved, *basis).tolist())
        following = {
            source: image
            for source, image in zip(sources, images, strict=True)
            if image is not None and image != source and kinds[source] == kinds[image]
        }
        for first in sorted(following.keys() - set(following.values())):
            check_time()
            chain = [first]
            while chain[-1] in following and following[chain[-1]] not in chain:
                chain.append(following[chain[-1]])
            used = (variables[k] for k in np.flatnonzero(rows[first, 1:]).tolist())
            along = (_marked(*variable, axes) for variable in used)
            chains.append(Shifts(tuple(chain), tuple(filter(None, dict.fromkeys(along)))))
    chosen: list[Shifts] = []
    taken: set[int] = set()
    for group in sorted(chains, key=lambda group: -len(group.facets)):
        if len(group.facets) >= _SHORTEST and taken.isdisjoint(group.facets):
            chosen.append(group)
            taken.update(group.facets)
    return sorted(chosen)


def _directions(variables: Sequence[tuple[str, Index]]) -> Iterator[frozenset[Axis]]:
    """The last index of every symbol, the first, all of them, and each on its own."""
    arity = {symbol: len(index) for symbol, index in variables if index}
    axes = [(symbol, k) for symbol in arity for k in range(arity[symbol])]
    last, first = [(symbol, count - 1) for symbol, count in arity.items()], [(s, 0) for s in arity]
    yield from dict.fromkeys(map(frozenset, [last, first, axes, *([axis] for axis in axes)]))


def _moved(
    rows: Matrix, variables: Sequence[tuple[str, Index]], axes: frozenset[Axis]
) -> tuple[list[int], Matrix]:
    """The positions of the rows whose variables all have a successor, and those rows moved on."""
    columns = {variable: column for column, variable in enumerate(variables, 1)}
    targets = np.array([0, *(columns.get(_next(*variable, axes), -1) for variable in variables)])
    sources = np.flatnonzero((rows[:, targets < 0] == 0).all(axis=1))
    moved = np.zeros_like(rows[sources])
    moved[:, targets[targets >= 0]] = rows[sources][:, targets >= 0]
    return sources.tolist(), moved


def _next(symbol: str, index: Index, axes: frozenset[Axis]) -> tuple[str, Index]:
    parts = enumerate(index)
    return symbol, tuple(
        x + 1 if isinstance(x, int) and (symbol, k) in axes else x for k, x in parts
    )


def _marked(symbol: str, index: Index, axes: frozenset[Axis]) -> str:
    moves = [a != b for a, b in zip(index, _next(symbol, index, axes)[1], strict=True)]
    return f"{symbol}[{','.join('·*'[move] for move in moves)}]" if any(moves) else ""
