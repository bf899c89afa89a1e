"""What a conversion knew when it was stopped."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice
from typing import TYPE_CHECKING

import numpy as np

from polyhedra.algebra.matrices import Matrix

if TYPE_CHECKING:
    from polyhedra.symmetry.classes import FacetClasses

_CANDIDATES, _FIRST_PIECES = 200_000, 16


@dataclass(frozen=True, eq=False)
class PartialHull:
    """True facets and all the equations; or, from inequalities, true generators and all the lines.

    `rows` and `linear` are laid out as in a Polyhedron. Other rows may be missing.
    """

    has_generators: bool
    counts: dict[str, int]
    reason: str
    linear: Matrix = field(repr=False)
    # There may be many millions of rows, so they stay in their orbits' pieces until asked for.
    _orbits: list[list[Matrix]] = field(repr=False)
    _lifted: Callable[[Matrix], Matrix] = field(repr=False)
    _group_order: int = field(repr=False)

    @property
    def dimension(self) -> int | None:
        """None if it is not known yet."""
        return None if self.has_generators else int(self.linear.shape[1]) - 1 - len(self.linear)

    @cached_property
    def rows(self) -> Matrix:
        return self._joined([piece for orbit in self._orbits for piece in orbit])

    def _some_rows(self, most: int) -> Matrix:
        """The start of each orbit."""
        share = most // len(self._orbits) + 1
        starts = (islice(chain.from_iterable(orbit), share) for orbit in self._orbits[:most])
        return self._joined(list(chain.from_iterable(starts))[:most])

    def _classes(self) -> "FacetClasses":
        """Orbits can be huge and time is up, so only the start of each competes to represent it."""
        from polyhedra.symmetry.classes import numbered_classes

        orbits, share = self._orbits, _CANDIDATES // len(self._orbits) + 1
        samples = [
            np.vstack(orbit[:_FIRST_PIECES])[:share] if orbit[1:] else orbit[0] for orbit in orbits
        ]
        lengths = np.array(list(map(len, samples)))
        labels = np.repeat(np.arange(len(orbits)), lengths)
        classes = numbered_classes(self._lifted(np.vstack(samples)), labels, self._group_order)
        numbers = classes.numbers[np.cumsum(lengths) - 1]
        sizes = np.array([sum(map(len, orbit)) for orbit in orbits])
        return classes._replace(numbers=np.repeat(numbers, sizes), sizes=sizes[np.argsort(numbers)])

    def _joined(self, pieces: list[Matrix]) -> Matrix:
        rows = self._lifted(np.vstack(pieces))
        return rows if rows.dtype == object else rows.astype(np.int64)
