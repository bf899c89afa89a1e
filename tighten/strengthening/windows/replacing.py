"""Which cuts are worth having beside the others, and which of the model's rows they imply.

A valid row is a sum of the hull's equations and of the facets that contain its face. So it may go
once all of those stay. No arithmetic is needed to see that, only the sets of tight points.
"""

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from polyhedra.runtime import check_time
from tighten.blocks.structure import Block, Structure
from tighten.strengthening.windows.hulls import Cut, Face, WindowHull


class Implication(NamedTuple):
    """In a hull's places: the row `row` follows from the `rows`, the `cuts` and the bounds."""

    hull: WindowHull
    row: int
    rows: tuple[int, ...]
    cuts: tuple[Cut, ...]


def undominated(cuts: Collection[Cut], hulls: Iterable[WindowHull]) -> list[Cut]:
    """Without those that some window shows to be no facet, or one that is there already."""
    pool, weak = _Pool(cuts), set[Cut]()
    for hull in hulls:
        stated = hull.bound_faces | {face for _, face in hull.row_faces}
        for copy in hull.pattern.copies:
            seen = set(stated)
            for cut, _, face in pool.inside(hull, copy):
                if face != hull.everything and cut not in weak:
                    if face in seen or face not in hull.facets:
                        weak.add(cut)
                    seen.add(face)
    return [cut for cut in cuts if cut not in weak]


def implied_rows(
    structure: Structure, cuts: Collection[Cut], hulls: Collection[WindowHull], absent: set[int]
) -> dict[int, tuple[Implication, Block]]:
    """The rows that can all go at once. The `absent` rows will not be in the model."""
    weak = {
        copy.rows[place]
        for hull in hulls
        for place, face in hull.row_faces
        if face not in hull.facets and face != hull.everything
        for copy in hull.pattern.copies
    }
    # A range would need both of its sides implied in one window.
    weak = {row for row in weak - absent if None in structure.rows[row][3:5]}
    pool, found = _Pool(cuts), dict[int, tuple[Implication, Block]]()
    for hull in (hull for hull in hulls if hull.has_all_equations):
        equations = tuple(cut for cut in hull.cuts if cut.is_equation)
        own = hull.pattern.model.rows.values()
        tight = tuple(k for k, row in enumerate(own) if row.lower == row.upper)
        needs = {
            face: [f for f in hull.facets - hull.bound_faces if f & face == face]
            for _, face in hull.row_faces
        }
        for copy in hull.pattern.copies:
            if not all(cut.moved(copy.columns) in pool.cuts for cut in equations):
                continue
            by_cut = {
                face: local for _, local, face in pool.inside(hull, copy) if not local.is_equation
            }
            by_row = {
                face: k
                for k, face in hull.row_faces
                if copy.rows[k] not in weak and copy.rows[k] not in absent
            }
            for place, face in hull.row_faces:
                row = copy.rows[place]
                if (
                    row in weak
                    and row not in found
                    and all(f in by_row or f in by_cut for f in needs[face])
                ):
                    rows = tuple(by_row[f] for f in needs[face] if f in by_row)
                    local = tuple(by_cut[f] for f in needs[face] if f not in by_row)
                    found[row] = (
                        Implication(hull, place, (*tight, *rows), (*equations, *local)),
                        copy,
                    )
    return found


class _Pool:
    def __init__(self, cuts: Iterable[Cut]) -> None:
        self.cuts = {cut: frozenset(j for j, _ in cut.terms) for cut in cuts}
        self._starting: dict[int, list[tuple[Cut, frozenset[int]]]] = {}
        for cut, support in self.cuts.items():
            self._starting.setdefault(cut.terms[0][0], []).append((cut, support))

    def inside(self, hull: WindowHull, copy: Block) -> Iterator[tuple[Cut, Cut, Face]]:
        """The cuts that the window implies, each also in the hull's places, and with its face."""
        check_time()
        places, span = {column: k for k, column in enumerate(copy.columns)}, set(copy.columns)
        for column in copy.columns:
            for cut, support in self._starting.get(column, ()):
                if support <= span and (face := hull.face(local := cut.moved(places))) is not None:
                    yield cut, local, face
