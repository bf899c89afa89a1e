"""A proof that no facet is missing, which spares the ridges of the most expensive facets.

Call a known facet open if its neighbours have not been listed. Take a generator x of the cone that
the open facets alone cut out. The facets that x violates are connected through ridges, and none is
open, so if one of them is known then all are. A missing facet is violated by some such x. Hence
none is missing if every x lies in the cone or violates a known facet.
"""

from collections.abc import Iterable

import numpy as np

from polyhedra.algebra.cone import Cone
from polyhedra.algebra.matrices import Matrix, primitive
from polyhedra.algebra.membership import Membership
from polyhedra.runtime import check_time
from polyhedra.symmetry.compact import times
from polyhedra.symmetry.group import Group, leaders
from polyhedra.symmetry.row_set import RowSet

_ENTRIES_AT_ONCE = 1 << 22


def missing_facet(
    vectors: Matrix, group: Group, relaxation: Cone, known: Iterable[Matrix]
) -> Matrix | None:
    """A facet that is not `known`, given the generators of what the open facets cut out."""
    suspects = np.vstack([relaxation.rays, relaxation.lines, -relaxation.lines])
    if not len(relaxation.lines):  # modulo lines, the group would not permute the rows themselves
        suspects = suspects[leaders(group.least_in_orbit(suspects, dual=False))]
    inside = RowSet(vectors.shape[1])
    inside.add(primitive(vectors))
    suspects = suspects[inside.numbers(suspects) < 0]
    for facets in known:
        while len(facets) and len(suspects):
            check_time()
            part, facets = np.split(facets, [_ENTRIES_AT_ONCE // len(suspects) + 1])
            suspects = suspects[(times(part, suspects.T) >= 0).all(axis=0)]
    found = map(Membership(vectors).separator, suspects) if len(suspects) else ()
    return next((facet for facet in found if facet is not None), None)
