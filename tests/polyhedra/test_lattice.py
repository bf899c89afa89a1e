import random
from itertools import product

import numpy as np
import pytest

from polyhedra import Description, InputError, LimitError, Polyhedron
from polyhedra.algebra.cone import Cone
from polyhedra.algebra.matrices import integer_rows, no_rows
from polyhedra.operations.lattice import mixed_integer_generators
from polyhedra.polyhedron import Representation
from polyhedra.runtime import Clock

BOX = range(-2, 3)


def generators(inequalities, equations, integer, **options):
    width = len(integer) + 1
    rows = Cone(integer_rows(inequalities, width), integer_rows(equations, width))
    return mixed_integer_generators(rows, integer, "xyzuvw", **options)


def axis(variable, count, constant, sign=1):
    return [constant, *(sign * (other == variable) for other in range(count))]


def random_model(rng, integer, size):
    def rows(count):
        return [[rng.randint(-size, size) for _ in range(len(integer) + 1)] for _ in range(count)]

    box = [axis(j, len(integer), 2, sign) for j in np.flatnonzero(integer) for sign in (1, -1)]
    return box + rows(rng.randint(0, 4)), rows(rng.random() < 0.3)


@pytest.mark.parametrize("size", [1, 4, 2**61, 10**30])
def test_integer_points_are_those_of_the_whole_box(size):
    rng = random.Random(size)
    for _ in range(80):
        integer = [True] * rng.randint(1, 4)
        inequalities, equations = random_model(rng, integer, size)
        box = np.array(list(product([1], *[BOX] * len(integer))), dtype=object)
        rows = [*inequalities, *equations, *([-entry for entry in row] for row in equations)]
        inside = box[(box @ np.array(rows, dtype=object).T >= 0).all(axis=1)]
        assert generators(inequalities, equations, integer).rays.tolist() == inside.tolist()


@pytest.mark.parametrize("size", [1, 4, 10**30])
def test_mixed_hull_is_the_hull_of_all_slices(size):
    rng = random.Random(size)
    kinds = set()
    for _ in range(60):
        integer = [True] * rng.randint(0, 2) + [False] * rng.randint(1, 2)
        rng.shuffle(integer)
        inequalities, equations = random_model(rng, integer, size)
        rays, lines = [], [no_rows(len(integer) + 1)]
        for values in product(BOX, repeat=sum(integer)):
            pairs = zip(np.flatnonzero(integer), values, strict=True)
            fixed = [axis(j, len(integer), -value) for j, value in pairs]
            piece = Polyhedron.from_inequalities(
                [*inequalities, axis(None, len(integer), 1)], equations + fixed
            )
            rays += [piece.vertices, piece.rays]
            lines += [piece.lines]
        expected = Representation(Cone(np.vstack(rays), np.vstack(lines)), True).polyhedron()
        found = Representation(generators(inequalities, equations, integer), True)
        assert found.polyhedron() == expected
        kinds |= {kind for kind, count in expected.counts.items() if count}
    assert {"vertices", "rays", "lines"} <= kinds


def test_both_engines_slice_alike(engine):
    found = generators([(0, 1, 0), (1, -1, 0), (-1, -2, 2)], [], [True, False], engine=engine)
    assert found.rays.tolist() == [[0, 0, 1], [2, 0, 1], [2, 2, 3]]


def test_no_variables():
    assert generators([(1,)], [], []).rays.tolist() == [[1]]
    assert generators([(-1,)], [], []).rays.tolist() == []


def test_bounds_that_only_several_rows_imply():
    diamond = [(1, 1, 1), (1, 1, -1), (1, -1, 1), (1, -1, -1)]
    points = generators(diamond, [], [True, True]).rays[:, 1:]
    assert points.tolist() == [[-1, 0], [0, -1], [0, 0], [0, 1], [1, 0]]


@pytest.mark.parametrize("factor", [1, 2])
def test_rows_that_push_each_others_bounds_forever(factor):
    chase = [(0, 1, 0), (-1, 1, -factor), (-1, -factor, 1)]
    assert not len(generators(chase, [], [True, True]).rays)


def test_points_far_from_the_origin():
    far = 10**40
    assert generators([(-far, 1), (far + 1, -1)], [], [True]).rays.tolist() == [
        [1, far],
        [1, far + 1],
    ]


@pytest.mark.parametrize(("sign", "side"), [(1, "upper"), (-1, "lower")])
def test_an_unbounded_integer_variable_is_named(sign, side):
    with pytest.raises(InputError, match=f"variable y is unbounded.*finite {side} bound"):
        generators([(0, 1, 0), (1, -1, 0), (0, 0, sign)], [], [True, True])


def test_the_limit_on_points():
    assert len(generators([(-1, 1), (10, -1)], [], [True], max_points=10).rays) == 10
    with pytest.raises(LimitError, match="more than 9 points"):
        generators([(-1, 1), (10, -1)], [], [True], max_points=9)
    square = [(0, 1, 0), (1, -1, 0), (0, 0, 1), (1, 0, -1)]
    with pytest.raises(LimitError, match="more than 3 points"):
        generators(square, [], [True, False], max_points=3)


def test_a_huge_limit_is_no_limit():
    assert len(generators([(0, 1), (1, -1)], [], [True], max_points=10**30).rays) == 2


def test_assignments_without_a_continuous_part_are_not_counted_as_points():
    # y + z >= x and y + z <= 0, which propagation cannot use while y and z are free.
    rows = [(0, 1, 0, 0), (20, -1, 0, 0), (0, -1, 1, 1), (0, 0, -1, -1)]
    assert len(generators(rows, [], [True, False, False], max_points=5).rays) == 1


def test_the_limit_on_dead_ends(monkeypatch):
    monkeypatch.setattr("polyhedra.operations.lattice.MAX_POINTS", 1)
    box = [axis(j, 6, 9, sign) for j in range(6) for sign in (1, -1)]
    odd_and_even = [(1, 2, 2, 2, 2, 1, 1), (0, 0, 0, 0, 0, 1, -1)]
    with pytest.raises(LimitError, match="dead ends"):
        generators(box, odd_and_even, [True] * 6, max_points=1)


@pytest.mark.parametrize(
    "rows", [[[-1, 1, -1], [0, -1, 1]], [[-1, 3, -3], [2, -3, 3]]], ids=["empty", "too thin"]
)
def test_wide_bounds_do_not_delay_the_answer_that_there_is_no_point(rows):
    strip = Description.from_inequalities([*rows, [0, 1, 0], [10**12, -1, 0]])
    with Clock(10):
        assert not len(strip.integer_points().rows)
