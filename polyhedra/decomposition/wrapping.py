"""Gift wrapping: a facet, turned about one of its ridges, becomes the neighbouring facet.

Throughout, the vectors span their space, and a facet is a row that is non-negative on all of them.
"""

import numpy as np

from polyhedra.algebra.cone import Cone
from polyhedra.algebra.matrices import Matrix, magnitude, no_rows, primitive, product, sorted_rows
from polyhedra.algebra.membership import Membership
from polyhedra.decomposition.frame import Frame
from polyhedra.engines import dual
from polyhedra.runtime import check_time
from polyhedra.symmetry.compact import times, total, widened

_ENTRIES_AT_ONCE = 1 << 18
_SMALL_SURPLUS = 6
_FIRST_FACETS = 64


def turned(vectors: Matrix, facet: Matrix, ridges: Matrix) -> Matrix:
    """The neighbours across the ridges, which are given as facets of the facet."""
    heights = product(vectors, facet)
    outside, heights = vectors[heights != 0], heights[heights != 0]
    neighbours, step = [no_rows(len(facet))], _ENTRIES_AT_ONCE // len(outside) + 1
    for start in range(0, len(ridges), step):
        check_time()
        part = widened(ridges[start : start + step])
        slacks = widened(times(part, outside.T).T)
        numbers = [slacks, heights[:, np.newaxis], part.T, facet[:, np.newaxis]]
        if 2 * max(map(magnitude, numbers)) ** 2 >= 2**63:
            numbers = [matrix.astype(object) for matrix in numbers]
        slack, height = _least_ratios(*numbers[:2])
        neighbours.append(primitive((numbers[2] * height - numbers[3] * slack).T))
    return np.vstack(neighbours)


def _least_ratios(tops: Matrix, bottoms: Matrix) -> tuple[Matrix, Matrix]:
    """The least fraction of each column, by a tournament. The bottoms are positive."""
    while len(tops) > 1:
        half = (len(tops) + 1) // 2  # an odd one in the middle meets itself
        wins = tops[:half] * bottoms[-half:] < tops[-half:] * bottoms[:half]
        tops, bottoms = (np.where(wins, side[:half], side[-half:]) for side in (tops, bottoms))
    return tops, bottoms


def incidences(vectors: Matrix, facets: Matrix) -> Matrix:
    """On how many vectors each facet is tight."""
    step = _ENTRIES_AT_ONCE // len(vectors) + 1
    parts = (facets[start : start + step] for start in range(0, len(facets) or 1, step))
    return np.concatenate([(times(part, vectors.T) == 0).sum(axis=1) for part in parts])


def first_facets(vectors: Matrix) -> Matrix:
    """Some facets, unless there are none. Those on few vectors are cheap, and so preferred."""
    check_time()
    width = vectors.shape[1]
    if len(vectors) <= width + _SMALL_SURPLUS or width <= 2:
        facets = dual(Cone(vectors, no_rows(width)), "native", 1).rays
    elif (facet := Membership(vectors).separator(-total(vectors))) is None:
        return no_rows(width)
    else:
        face = Frame.of(Cone(vectors[product(vectors, facet) == 0], no_rows(width)))
        ridges = face.lifted(first_facets(face.vectors))
        facets = sorted_rows(np.vstack([facet, turned(vectors, facet, ridges)]))
    if len(facets) <= _FIRST_FACETS:
        return facets
    return facets[np.argsort(incidences(vectors, facets), kind="stable")[:_FIRST_FACETS]]
