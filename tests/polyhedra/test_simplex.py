"""The simplex method against the vertices, rays and lines of the same polyhedron."""

import random
from fractions import Fraction

import numpy as np
import pytest

from polyhedra.algebra.cone import Cone
from polyhedra.algebra.matrices import integer_rows
from polyhedra.algebra.simplex import Simplex
from polyhedra.operations.redundancy import implications
from polyhedra.polyhedron import Representation


def programmes(size):
    rng = random.Random(size)

    def rows(count, width):
        numbers = [[rng.randint(-size, size) for _ in range(width)] for _ in range(count)]
        return [[abs(b) if rng.random() < 0.8 else b, *a] for b, *a in numbers]

    for _ in range(120):
        width = rng.randint(2, 5)
        inequalities = rows(rng.randint(0, 9), width)
        inequalities += inequalities[: rng.randint(0, 2)]
        equations = rows(rng.choice([0, 0, 1, 2]), width)
        cone = Cone(integer_rows(inequalities, width), integer_rows(equations, width))
        yield cone, integer_rows(rows(3, width), width)


def cut_out_by(rows):
    return Representation(rows, False).polyhedron()


def least(polyhedron, row):
    row = row.astype(object)
    if (polyhedron.lines @ row != 0).any() or (polyhedron.rays @ row < 0).any():
        return None
    return min(Fraction(vertex @ row, int(vertex[0])) for vertex in polyhedron.vertices)


@pytest.mark.parametrize("size", [1, 2, 50, 10**20])
def test_feasibility_and_minima(size):
    outcomes = set()
    for rows, objectives in programmes(size):
        polyhedron, simplex = cut_out_by(rows), Simplex(rows)
        assert simplex.feasible == (polyhedron.dimension >= 0)
        if not simplex.feasible:
            outcomes.add("infeasible")
            continue
        for objective in objectives:
            value = simplex.minimize(objective)
            assert value == least(polyhedron, objective)
            vertex = simplex.vertex.astype(object)
            assert vertex[0] > 0 and (rows.rays @ vertex >= 0).all()
            assert (rows.lines @ vertex == 0).all()
            assert value is None or value == Fraction(vertex @ objective, vertex[0])
            outcomes.add("unbounded" if value is None else "optimal")
    assert outcomes == {"infeasible", "unbounded", "optimal"}


@pytest.mark.parametrize("size", [1, 2, 50, 10**20])
def test_dropping_redundant_rows_in_sequence(size):
    rng = random.Random(size)
    for rows, objectives in programmes(size):
        polyhedron, simplex = cut_out_by(rows), Simplex(rows)
        if not simplex.feasible:
            continue
        kept, implied = np.ones(len(rows.rays), dtype=bool), implications(rows)
        for row in rng.sample(range(len(kept)), len(kept)):
            kept[row] = False
            redundant = cut_out_by(Cone(rows.rays[kept], rows.lines)) == polyhedron
            assert implied.drop_if_redundant(row + 1) == redundant
            kept[row] = not redundant
            objective = rng.choice(objectives)
            assert simplex.minimize(objective) == least(polyhedron, objective)


def test_beales_cycling_example_ends():
    limits = [[0, -0.25, 8, 1, -9], [0, -0.5, 12, 0.5, -3], [1, 0, 0, -1, 0]]
    rows = integer_rows([*np.eye(5, dtype=int)[1:], *limits], 5)
    assert Simplex(Cone(rows, rows[:0])).minimize(np.array([0, -3, 80, -2, 24])) == -5
