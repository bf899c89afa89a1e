import random
from fractions import Fraction
from itertools import permutations, product
from math import factorial

import numpy as np
import pytest

from benchmarks.polytopes import cuts, linear_orders, tours
from polyhedra import Polyhedron
from polyhedra.algebra.subspaces import rank
from polyhedra.symmetry import colours, row_set
from polyhedra.symmetry.automorphisms import linear_symmetries
from polyhedra.symmetry.group import least_reached
from polyhedra.symmetry.row_set import RowSet


def affine_permutations(vertices):
    """By brute force: a permutation is affine if it keeps every affine dependency."""
    scale = np.lcm.reduce(vertices[:, 0])
    points = vertices * (scale // vertices[:, :1])
    orders = map(list, permutations(range(len(points))))
    return [order for order in orders if rank(np.hstack([points, points[order]])) == rank(points)]


def generated(generators, size):
    members = [tuple(range(size))]
    seen = set(members)
    for member in members:
        for image in {tuple(each[list(member)].tolist()) for each in generators} - seen:
            seen.add(image)
            members.append(image)
    return seen


def skewed(points, seed, size=5):
    """An affine image in a larger space, with fractions."""
    rng, width = random.Random(seed), len(points[0])
    matrix = np.array([[rng.randint(-size, size) for _ in range(width + 1)] for _ in points[0]])
    matrix = matrix + (width + 1) * size * np.eye(width, width + 1, dtype=object)
    return (np.array(points, dtype=object) @ matrix + 1) * Fraction(2, 7)


@pytest.mark.parametrize("seed", range(25))
def test_classes_are_the_orbits_that_brute_force_finds(seed):
    rng = random.Random(seed)
    grid = list(product(range(rng.choice([2, 2, 3])), repeat=rng.choice([3, 4])))
    hull = Polyhedron.from_points(skewed(rng.sample(grid, rng.randint(3, 6)), seed))
    group, classes = affine_permutations(hull.vertices), Polyhedron.facet_classes(hull)
    orbits = [frozenset(tuple(tight[order]) for order in group) for tight in hull.incidence]
    assert classes.group_order == len(group)
    assert [[a == b for a in orbits] for b in orbits] == (
        classes.numbers == classes.numbers[:, np.newaxis]
    ).tolist()
    assert classes.sizes[classes.numbers].tolist() == list(map(len, orbits))


CUBE = list(product([0, 1], repeat=4))
KNOWN = {
    "cube": (CUBE, 2**4 * 24, [8]),
    "cross": ([[s * (i == j) for i in range(5)] for j in range(5) for s in (1, -1)], 3840, [32]),
    "simplex": (np.eye(25, dtype=int).tolist(), factorial(25), [25]),
    "birkhoff": (
        [np.eye(4, dtype=int)[list(p)].ravel() for p in permutations(range(4))],
        1152,
        [16],
    ),
    "cut5": (list(cuts(5)), 1920, [16, 40]),
    "cut6": (list(cuts(6)), 23040, [80, 96, 192]),
    "lop5": (list(linear_orders(5)), 1440, [40]),
    "stsp6": (list(tours(6)), 720, [10, 15, 15, 60]),
    "trapezium": ([[0, 0], [3, 0], [0, 1], [1, 1]], 2, [1, 1, 2]),
}


@pytest.mark.parametrize("name", KNOWN)
@pytest.mark.parametrize("size", [0, 3, 10**25])
def test_known_groups_in_any_coordinates(name, size):
    points, order, sizes = KNOWN[name]
    if size > 3 and len(points[0]) > 10:
        size = 50
    classes = Polyhedron.facet_classes(
        Polyhedron.from_points(skewed(points, 1, size) if size else points)
    )
    assert (classes.group_order, sorted(classes.sizes)) == (order, sizes)


def test_a_near_symmetry_is_none():
    hexagon = [[2, 0], [1, 1], [-1, 1], [-2, 0], [-1, -1], [1, -1]]
    assert Polyhedron.facet_classes(Polyhedron.from_points(hexagon)).group_order == 12
    hexagon[0] = [2 + Fraction(1, 10**30), Fraction(1, 10**40)]
    assert Polyhedron.facet_classes(Polyhedron.from_points(hexagon)).group_order == 1


@pytest.mark.parametrize(
    ("rows", "order", "sizes"),
    [
        ([[0, 1, 0], [0, 0, 1]], 2, [2]),  # a quadrant
        ([[0, 1, 0], [0, 0, 1], [-6, 2, 3]], 2, [1, 2]),  # its corner cut off unevenly
        ([[0, 1, 0], [5, -1, 0]], 2, [2]),  # a strip, with a line
        ([[0, 1, 0], [5, -1, 0], [0, 3, 1]], 2, [1, 2]),  # half of it, whose end holds every vertex
        ([[0, 1, 0]], 1, [1]),
        ([[1, 0, 0]], 1, []),
        ([[-1, 0, 0]], 1, []),
    ],
)
def test_unbounded_and_empty_sets(rows, order, sizes):
    classes = Polyhedron.facet_classes(Polyhedron.from_inequalities(rows))
    assert (classes.group_order, sorted(classes.sizes)) == (order, sizes)


def test_the_representative_has_the_fewest_terms():
    hull = Polyhedron.from_points(cuts(6))
    classes, terms = Polyhedron.facet_classes(hull), np.count_nonzero(hull.facets[:, 1:], axis=1)
    places = list(map(hull.facets.tolist().index, classes.representatives.tolist()))
    assert classes.numbers[places].tolist() == [0, 1, 2]
    least = [terms[classes.numbers == number].min() for number in range(3)]
    assert terms[places].tolist() == least == [3, 10, 15]


@pytest.mark.parametrize("points", [CUBE, list(cuts(5)), list(tours(6))])
def test_the_generators_generate_a_group_of_the_stated_order(points):
    hull = Polyhedron.from_points(points)
    rows = hull.vertices[:, hull.facets.any(axis=0)]
    group = linear_symmetries(rows, rows[:, 0])
    assert len(generated([each.permutation for each in group.generators], len(rows))) == group.order
    for permutation, matrix, denominator in group.generators:
        assert np.array_equal(rows @ matrix, denominator * rows[permutation])


def test_colliding_colours_change_no_answer(monkeypatch):
    monkeypatch.setattr(colours, "_primes_below", lambda _: iter([3, 5, 7, 11, 13]))
    for points in [[0, 0], [3, 0], [0, 1], [1, 1]], [[0, 0], [1, 0], [0, 1], [106, 106], [1, 106]]:
        hull = Polyhedron.from_points(points)
        assert Polyhedron.facet_classes(hull).group_order == len(affine_permutations(hull.vertices))


@pytest.mark.parametrize("collide", [False, True])
def test_a_row_set_agrees_with_a_set_of_tuples(collide, monkeypatch):
    if collide:
        monkeypatch.setattr(row_set, "mixed", lambda hashes, _: hashes)
    rng, rows, seen = random.Random(0), RowSet(3), []
    for entries in [[0, 1, -1], [0, -128, 127, 128], [0, 1, 256], [0, 2**64, -128]] * 2:
        batch = np.array([rng.choices(entries, k=3) for _ in range(40)])
        new = [tuple(row) for row in batch[rows.add(batch)].tolist()]
        assert sorted(new) == sorted({*map(tuple, batch.tolist())} - {*seen})
        seen += new
        assert rows.numbers(batch).tolist() == [seen.index(tuple(row)) for row in batch.tolist()]
    assert rows.numbers(np.array([[5, 5, 5], [999, 0, 0]])).tolist() == [-1, -1]


def test_orbits_of_long_cycles():
    order = np.random.default_rng(0).permutation(3000).reshape(3, -1)
    permutation, least = np.empty((2, 3000), dtype=int)
    permutation[order], least[order] = np.roll(order, 1, axis=1), order.min(axis=1, keepdims=True)
    assert np.array_equal(least_reached([permutation], 3000), least)
