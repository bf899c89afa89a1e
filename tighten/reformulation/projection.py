"""The relaxation of a system, projected onto some of its variables."""

from collections.abc import Sequence

import numpy as np

from polyhedra.algebra.cone import Cone
from polyhedra.algebra.matrices import no_rows
from polyhedra.engines import dual
from polyhedra.operations.projection import projected
from polyhedra.polyhedron import Representation
from tighten.certificates.prover.prover import Prover
from tighten.certificates.prover.system import Fact, System
from tighten.certificates.prover.vectors import Vector, as_matrix, as_vectors, linear_part


def projection(system: System, kept: Sequence[int]) -> list[Fact]:
    """Facts in the kept places that describe the image."""
    if len(kept) == len(system.names):
        return list(system.facts)
    # Elimination suffers from many variables that go, and the hull from many that stay.
    few_go = 2 * len(kept) > len(system.names)
    cone = _by_elimination(system, kept) if few_go else _by_hull(system, kept)
    facts = [Fact(_placed(form, kept), equation=True) for form in as_vectors(cone.lines)]
    facts += [Fact(_placed(form, kept)) for form in as_vectors(cone.rays)]
    return [fact for fact in facts if linear_part(fact.form) or not fact.holds({0: 1})]


def _by_elimination(system: System, kept: Sequence[int]) -> Cone:
    width = len(system.names) + 1
    parts = ([fact.form for fact in system.facts if fact.equation == is_] for is_ in (False, True))
    cone = Cone(*(as_matrix(forms, width) for forms in parts))
    return projected(Representation(cone, has_generators=False), kept).cone


def _by_hull(system: System, kept: Sequence[int]) -> Cone:
    """Grow a hull of images of points, until the relaxation violates none of its rows."""
    prover, width = Prover(system.relaxed()), len(system.names) + 1
    if (first := prover.any_point()) is None:
        return Cone(-np.eye(1, len(kept) + 1, dtype=np.int64), no_rows(len(kept) + 1))
    generators, valid = [first], set()
    while True:
        images = as_matrix(generators, width)[:, [0, *kept]]
        cone = dual(Cone(images, images[:0]), "native")
        for form in as_vectors(np.vstack([cone.lines, -cone.lines, cone.rays])):
            form, key = _placed(form, kept), frozenset(form.items())
            if key in valid or not all(map(Fact(form).holds, generators[len(images) :])):
                continue
            if beyond := prover.worst(form):
                generators.append(beyond)
            else:
                valid.add(key)
        if len(generators) == len(images):
            return cone


def _placed(form: Vector, kept: Sequence[int]) -> Vector:
    return {kept[place - 1] if place else 0: value for place, value in form.items()}
