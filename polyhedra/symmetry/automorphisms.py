"""The group of all linear maps that permute some vectors.

Vectors are fixed one after another until the colours tell all the others apart. From the last of
them to the first, each is then sent to every vector of its colour that the maps found so far do
not reach. The maps generate the group, and its order is the product of the orbits' lengths.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from polyhedra.algebra.matrices import Matrix
from polyhedra.runtime import check_time
from polyhedra.symmetry.colours import Colours, Products
from polyhedra.symmetry.compact import Positions, mixed
from polyhedra.symmetry.generators import few_generators
from polyhedra.symmetry.group import Group, Symmetry, least_reached, linear_map


class _Level(NamedTuple):
    colours: Colours
    ranking: Positions  # sorts the colours
    fixed: int  # the vector that is fixed next


def linear_symmetries(rows: Matrix, scales: Matrix, kinds: Matrix | None = None) -> Group:
    """The group of the distinct spanning vectors rows[i] / scales[i], which keeps their kinds."""
    if not rows.size:
        return Group()
    kinds = np.zeros(len(rows), dtype=int) if kinds is None else kinds
    return _Search(rows, scales, np.unique(kinds, return_inverse=True)[1]).group()


class _Search:
    def __init__(self, rows: Matrix, scales: Matrix, kinds: Matrix) -> None:
        self._rows, self._scales, self._kinds = rows, scales, kinds
        self._products = Products(rows, scales)
        self._levels = list(self._first_path())
        self._found: list[Symmetry] = []

    def group(self) -> Group:
        lengths: dict[int, int] = {}
        for depth in reversed(range(len(self._levels) - 1)):
            colours, _, fixed = self._levels[depth]
            path = [level.fixed for level in self._levels[:depth]]
            orbits, refused = self._orbits(path), [fixed]
            alike = np.flatnonzero(colours == colours[fixed])
            # Shuffled images make maps that move much, so that few of them generate the group.
            for image in alike[np.argsort(mixed(colours[alike], alike))]:
                if orbits[image] in orbits[refused]:
                    continue
                if symmetry := self._extension(colours, [*path, image]):
                    self._found.append(symmetry)
                    orbits = self._orbits(path)
                else:
                    refused.append(image)
            lengths = {fixed: int(np.count_nonzero(orbits == orbits[fixed])), **lengths}
        if few := few_generators([each.permutation for each in self._found], lengths):
            self._found = [symmetry for each in few if (symmetry := self._linear_map(each))]
        return Group(tuple(self._found), math.prod(lengths.values()))

    def _first_path(self) -> Iterator[_Level]:
        colours = self._products.first_colours(self._kinds)
        while True:
            check_time()
            _, firsts, sizes = np.unique(colours, return_index=True, return_counts=True)
            fixed = int(firsts[np.argmax(sizes)])
            yield _Level(colours, np.argsort(colours, kind="stable"), fixed)
            if sizes.max() == 1:
                return
            colours = self._products.seen_from(colours, fixed)

    def _extension(self, colours: Colours, images: list[int]) -> Symmetry | None:
        """A symmetry that takes the first fixed vectors to these; `colours` omit the last one."""
        check_time()
        level, colours = self._levels[len(images)], self._products.seen_from(colours, images[-1])
        ranking = np.argsort(colours, kind="stable")
        if not np.array_equal(colours[ranking], level.colours[level.ranking]):
            return None
        # Where much is symmetric, matching equal colours in their order often ends the search.
        permutation = np.empty_like(ranking)
        permutation[level.ranking] = ranking
        if symmetry := self._verified(permutation, images):
            return symmetry
        if level is self._levels[-1]:
            return None
        candidates = np.flatnonzero(colours == level.colours[level.fixed])
        for image in sorted(set(self._orbits(images)[candidates].tolist())):
            if symmetry := self._extension(colours, [*images, image]):
                return symmetry
        return None

    def _verified(self, permutation: Positions, images: list[int]) -> Symmetry | None:
        path = [level.fixed for level in self._levels[: len(images)]]
        if (
            permutation[path].tolist() == images
            and np.array_equal(self._kinds[permutation], self._kinds)
            and self._products.may_keep(permutation)
        ):
            return self._linear_map(permutation)
        return None

    def _linear_map(self, permutation: Positions) -> Symmetry | None:
        return linear_map(self._rows, self._scales, self._products.basis, permutation)

    def _orbits(self, fixed: list[int]) -> Positions:
        """Under those of the maps found so far that fix these vectors."""
        permutations = (symmetry.permutation for symmetry in self._found)
        fixing = (each for each in permutations if each[fixed].tolist() == fixed)
        return least_reached(fixing, len(self._rows))
