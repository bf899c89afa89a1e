import itertools
import random
from fractions import Fraction

import numpy as np
import pytest

from polyhedra import Description, InputError, LimitError, Polyhedron
from polyhedra.algebra import membership


def vectors(rng, count, size, low=-2, high=2):
    return [[rng.randint(low, high) for _ in range(size)] for _ in range(count)]


def random_system(rng, size):
    rows = [[rng.randint(-1, 4), *row] for row in vectors(rng, rng.randint(1, 8), size)]
    rows += [[-entry for entry in row] for row in rows[: rng.choice([0, 0, 1])]]
    return Description.from_inequalities(
        rows + rows[-1:], vectors(rng, rng.choice([0, 0, 1]), size + 1)
    )


def random_generators(rng, size):
    points = [[Fraction(x, 2) for x in row] for row in vectors(rng, rng.randint(1, 8), size)]
    rays = vectors(rng, rng.choice([0, 0, 1, 4]), size, -1, 1)
    lines = vectors(rng, rng.choice([0, 0, 1]), size)
    return Description.from_points(points + points[:1], rays, lines)


def cases(count):
    rng = random.Random(count)
    for _ in range(count):
        size = rng.randint(1, 4)
        yield from (random_system(rng, size), random_generators(rng, size))


def slack(row, point):
    return row[0] + sum(a * x for a, x in zip(row[1:], point, strict=True))


def box(size, radius):
    return [
        [radius, *(sign * axis).tolist()] for axis in np.eye(size, dtype=int) for sign in (1, -1)
    ]


@pytest.mark.parametrize("patience", [membership._PATIENCE, 0], ids=["greedy", "Bland"])
def test_dimension_and_redundancy_agree_with_cddlib(patience, cddlib, monkeypatch):
    monkeypatch.setattr(membership, "_PATIENCE", patience)
    dimensions = set()
    for given in cases(120):
        whole, lean = given.polyhedron(engine="cdd"), given.irredundant()
        dimensions.add(whole.dimension)
        assert given.dimension() == whole.dimension
        assert lean.polyhedron() == whole
        if whole.dimension >= 0:
            assert given.affine_hull().linear.tolist() == whole.equations.tolist()
            generators = len(whole.vertices) + len(whole.rays), len(whole.lines)
            rows = len(whole.facets), len(whole.equations)
            assert (len(lean.rows), len(lean.linear)) == (
                generators if lean.has_generators else rows
            )
            remaining = iter(given.rows.tolist())
            assert all(row in remaining for row in lean.rows.tolist())
    assert dimensions == {-1, 0, 1, 2, 3, 4}


def test_projection_agrees_with_the_shadow_of_cddlibs_generators(cddlib):
    rng = random.Random(2)
    for given in cases(80):
        kept = rng.sample(range(1, len(given.names) + 1), rng.randint(1, len(given.names)))
        whole = given.polyhedron(engine="cdd")
        for via_vertices in False, True:
            image = given.projection([f"x{i}" for i in kept], via_vertices=via_vertices)
            if whole.dimension < 0:
                assert image.dimension() == -1
                continue
            points = [[Fraction(row[i], row[0]) for i in kept] for row in whole.vertices.tolist()]
            shadow = Polyhedron.from_points(points, whole.rays[:, kept], whole.lines[:, kept])
            assert image.polyhedron() == shadow
            assert given.has_generators or image.rows.tolist() == shadow.facets.tolist()


def test_a_cube_with_too_many_vertices_to_list():
    cube = Description.from_inequalities([*box(40, 1), [40, *[1] * 40]])
    assert (cube.dimension(), len(cube.irredundant().rows)) == (40, 80)
    assert len(cube.projection(cube.names[2:]).rows) == 76


def test_huge_numbers_stay_exact():
    big = 10**30
    points = Description.from_points([(0, 0), (2 * big, 2), (big, 1), (big + 1, 1)])
    assert points.irredundant().rows.tolist() == [[1, 0, 0], [1, 2 * big, 2], [1, big + 1, 1]]


def test_integer_points_and_the_filter_agree_with_brute_force():
    rng = random.Random(3)
    grid = list(itertools.product(range(-2, 3), repeat=3))
    for _ in range(40):
        loose = random_system(rng, 3)
        rows, equations = loose.rows.tolist() + box(3, 2), loose.linear.tolist()
        system = Description.from_inequalities(rows, equations)
        expected = [
            [1, *point]
            for point in grid
            if all(slack(row, point) >= 0 for row in rows)
            and all(slack(row, point) == 0 for row in equations)
        ]
        assert system.integer_points().rows.tolist() == expected
        assert system.converted().integer_points().rows.tolist() == expected
        assert Description.from_points(grid).satisfying(system).rows.tolist() == expected


def test_a_line_that_is_feasible_one_way_becomes_a_ray():
    plane = Description.from_points([(0, 0)], lines=[(1, 0), (0, 1)])
    half = plane.satisfying(Description.from_inequalities([(0, -1, 0)]))
    assert (half.rows.tolist(), half.linear.tolist()) == ([[1, 0, 0], [0, -1, 0]], [[0, 0, 1]])


def test_faces_agree_with_intersections_in_cddlib(cddlib):
    rng, seen = random.Random(4), set()
    for _ in range(50):
        points = random_generators(rng, 3)
        whole = points.polyhedron(engine="cdd")
        facets, equations = whole.facets.tolist(), whole.equations.tolist()
        rows = [*facets[:2], whole.facets[:2].sum(axis=0), [1, 0, 0, 0], *vectors(rng, 2, 4)]
        tested = equations + vectors(rng, 1, 4)
        found = points.faces(Description.from_inequalities(rows, tested))
        for position, (row, face) in enumerate(zip(rows + tested, found, strict=True)):
            tight = Polyhedron.from_inequalities(facets, [*equations, row], engine="cdd")
            cut = Polyhedron.from_inequalities([*facets, row], equations, engine="cdd")
            valid = (cut if position < len(rows) else tight) == whole
            assert face.dimension == (tight.dimension if valid else None)
            assert face.is_facet == (valid and 0 <= tight.dimension == whole.dimension - 1)
            assert face.violating.any() != valid
            seen.add((valid, face.is_facet))
    assert len(seen) == 3


def test_the_order_of_lifting_decides_the_facet():
    """The cover x3 + x4 + x5 + x6 <= 3 of a knapsack."""
    weights = [11, 6, 6, 5, 5, 4, 1]
    points = Description.from_points(
        x for x in itertools.product((0, 1), repeat=7) if np.dot(weights, x) <= 19
    )
    lifted = points.lift([3, 0, 0, -1, -1, -1, -1, 0], {"x1": 0, "x2": 0, "x7": 0})
    assert lifted.tolist() == [3, -2, -1, -1, -1, -1, -1, 0]
    hole = [[1, *(-int(k in (i, (i + 1) % 5)) for k in range(7))] for i in range(5)]
    spokes = [[1, *(-int(k in (i, hub)) for k in range(7))] for i in range(5) for hub in (5, 6)]
    binary = Description.from_points(itertools.product((0, 1), repeat=7))
    stable = binary.satisfying(Description.from_inequalities(hole + spokes))
    cycle = [2, -1, -1, -1, -1, -1, 0, 0]
    assert stable.lift(cycle, {"x6": 0, "x7": 0}).tolist()[6:] == [-2, 0]
    assert stable.lift(cycle, {"x7": 0, "x6": 0}).tolist()[6:] == [0, -2]


def test_facets_of_a_face_lift_to_facets(cddlib):
    rng, lifted_count = random.Random(5), 0
    for _ in range(30):
        points = [x for x in itertools.product(range(3), repeat=4) if rng.random() < 0.6]
        third, fourth = rng.choice([0, 2]), rng.choice([0, 2])
        face = Polyhedron.from_points(x[:2] for x in points if x[2:] == (third, fourth))
        whole = Polyhedron.from_points(points, engine="cdd")
        for row in face.facets.tolist() if face.dimension == 2 else []:
            fixed = {"x4": fourth, "x3": third}
            lifted = Description.from_points(points).lift([*row, 0, 0], fixed).tolist()
            assert lifted in whole.facets.tolist()
            on_face = [[slack(lifted, (0, 0, third, fourth)), *lifted[1:3]]]
            assert Description.from_inequalities(on_face).rows.tolist() == [row]
            lifted_count += 1
    assert lifted_count > 50


def test_sorting():
    rows = [(2, -1, -1), (1, -1, 0), (0, 1, 0), (1, 0, -1), (1, -1, -1)]
    found = Description.from_inequalities(rows).sorted().rows.tolist()
    assert found == [[0, 1, 0], [1, 0, -1], [1, -1, 0], [1, -1, -1], [2, -1, -1]]


POINTS = Description.from_points([(0, 0), (1, 1), (0, 2)])
HALF = Description.from_inequalities([(0, 1, 0)])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: POINTS.lift([-1, 1, 0], {"x2": 0}), "fails at the point 0 0"),
        (lambda: POINTS.lift([1, 1, 0], {"x2": 1}), "neither its least value"),
        (lambda: POINTS.lift([1, 1, 0], {"x2": 3}), "no point has x2 = 3"),
        (lambda: POINTS.lift([1, 1], {}), "a constant and 2 coefficients"),
        (lambda: POINTS.projection(["y"]), "'y' is none of the variables x1, x2"),
        (lambda: POINTS.projection(["x1", "x1"]), "name each once"),
        (lambda: POINTS.projection(), "no ELIMINATION_ORDER"),
        (lambda: POINTS.selection([True]), "expected 3 entries"),
        (lambda: POINTS.faces(POINTS), "expected inequalities"),
        (lambda: HALF.faces(HALF), "expected points"),
        (lambda: POINTS.faces(Description.from_inequalities([(0, 1)])), "have 2 coordinates"),
        (lambda: HALF.integer_points(), "x1 is unbounded"),
    ],
)
def test_bad_requests(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_the_limit_on_points():
    with pytest.raises(LimitError, match="more than 5 points"):
        Description.from_inequalities(box(2, 1)).integer_points(max_points=5)
