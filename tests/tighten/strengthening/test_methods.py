import itertools
import json
import random
from collections import Counter
from fractions import Fraction

import pytest

import tighten
from benchmarks.same_points import compare
from examples.dock import appointments
from tighten import Constraint, InputError
from tighten.bridges.floats import in_floats
from tighten.certificates.checker.flows import checked_layers
from tighten.model import Column
from tighten.strengthening.diagrams.building import diagram


@pytest.mark.parametrize("first", range(0, 80, 20))
def test_brute_force_finds_the_same_points_before_and_after(first, tmp_path):
    steps = sum((compare(seed, tmp_path) for seed in range(first, first + 20)), Counter())
    assert set(steps) == {"flow", "lift", "disjunction", "product", "add", "drop"}


@pytest.mark.parametrize("seed", range(40))
def test_the_paths_of_a_diagram_are_the_points_of_its_rows(seed):
    draw = random.Random(seed)
    columns = [
        Column(f"x{j}", True, draw.choice([0, 0, -2]), draw.choice([1, 1, 3])) for j in range(6)
    ]
    rows = [
        Constraint(
            {x.name: draw.choice([-3, -1, 1, 2, Fraction(7, 2)]) for x in draw.sample(columns, 3)},
            *draw.choice([(None, 3), (-1, None), (0, 4), (2, 2)]),
        )
        for _ in range(3)
    ]

    def holds(row, point):
        value = sum(a * point[int(name[1])] for name, a in row.terms.items())
        return (row.lower is None or row.lower <= value) and (
            row.upper is None or value <= row.upper
        )

    every = itertools.product(*(range(x.lower, x.upper + 1) for x in columns))
    points = {point for point in every if all(holds(row, point) for row in rows)}
    if (layers := diagram(columns, rows, 10**9)) is None:
        assert not points
        return
    paths = {((), 0)}
    for layer in layers:
        paths = {
            ((*path, value), head)
            for path, at in paths
            for tail, value, head in layer
            if tail == at
        }
    assert {path for path, _ in paths} == points

    stored = json.loads(json.dumps(layers))
    assert checked_layers(stored, columns, rows) == layers
    (layer := draw.choice(stored)).remove(draw.choice(layer))
    with pytest.raises(InputError):
        checked_layers(stored, columns, rows)


def test_a_flow_reaches_the_bound_of_start_variables():
    """Each truck's hull, written by hand, is the yardstick."""
    model = appointments(trucks=10, doors=3)
    expert, docked = model.copy(), model["docked"]
    for k, start in model["start"].items():
        _, _, first, last = model.columns[start.name]
        length, at = (
            model.rows[f"length[{k}]"].lower,
            expert.continuous(f"at{k}", range(first, last + 1)),
        )
        expert.add("once", [sum(at.values()) == 1, sum(t * at[t] for t in at) == start])
        covering = {
            t: sum(at[s] for s in at if s <= t < s + length) for truck, t in docked if truck == k
        }
        expert.add("cover", [docked[k, t] == covering[t] for t in covering])
    bound = tighten.solve(expert, relax=True).objective
    for same_variables in (False, True):
        strong = tighten.strengthen(
            model, goal="bound", same_variables=same_variables, time_limit=600
        )
        assert tighten.solve(strong, relax=True).objective == pytest.approx(bound)
        assert (list(strong.columns) == list(model.columns)) == same_variables
    assert tighten.solve(model, relax=True).objective < 0.9 * bound


def test_windows_keep_the_optimum_under_another_objective(boilers):
    model = boilers()
    strong = tighten.strengthen(model, goal="bound", time_limit=600)
    assert (
        tighten.solve(strong, relax=True).objective > tighten.solve(model, relax=True).objective + 1
    )
    draw = random.Random(0)
    for _ in range(5):
        objective = sum(draw.randint(-9, 9) * model[name] for name in model.columns)
        for one in (model, strong):
            one.minimize(objective)
        assert tighten.solve(strong).objective == pytest.approx(tighten.solve(model).objective)


@pytest.mark.parametrize("seed", range(30))
def test_floats_are_rounded_outward(seed):
    draw = random.Random(seed)
    ends = [draw.choice([(0, None), (None, 7), (-3, 5), (2, 9)]) for _ in range(3)]
    columns = {f"x{j}": Column(f"x{j}", False, *pair) for j, pair in enumerate(ends)}
    side, *values = (Fraction(draw.randrange(-(10**30), 10**30), 10**29) for _ in range(4))
    sign = draw.choice([1, -1])
    row = Constraint(dict(zip(columns, values, strict=True)), *(side, None)[::sign])
    safe = in_floats(row, columns)
    corners = (
        [-(10**40) if low is None else low, 10**40 if high is None else high] for low, high in ends
    )
    for point in itertools.product(*corners):
        slack = sum(a * x for a, x in zip(values, point, strict=True)) - side
        rounded = [Fraction(float(a)) for a in (safe.lower or safe.upper, *safe.terms.values())]
        assert (
            sign
            * (sum(a * x for a, x in zip(rounded[1:], point, strict=True)) - rounded[0] - slack)
            >= 0
        )
    assert in_floats(row, {**columns, "x0": Column("x0", False, None, None)}) is None


@pytest.mark.parametrize("big_m", [40, 10**7, 10**12])
def test_one_long_big_m_row_gives_a_bound_for_each_variable(big_m, tmp_path):
    model = tighten.Model()
    is_open, serves = model.binary("open"), model.continuous("serves", range(50), upper=1)
    model.add("link", sum(serves.values()) <= (50 + big_m) * is_open)
    model.add("first", serves[0] >= 1)
    model.minimize(is_open)
    strong = tighten.strengthen(
        model, goal="bound", same_variables=True, certificate=tmp_path / "c.json"
    )
    assert tighten.solve(strong, relax=True).objective == pytest.approx(1)
    assert tighten.verify(tmp_path / "c.json", model, strong)


@pytest.mark.parametrize("big_m", [10**7, 10**9])
def test_a_huge_big_m_shrinks_beside_an_unbounded_integer(big_m):
    model = tighten.Model()
    is_open, sales = model.binary("open"), model.continuous("sales", upper=4)
    crates, spare = model.integer("crates"), model.continuous("spare")
    model.add("link", sales <= big_m * is_open)
    model.add("packing", 2 * crates >= 3 + spare)
    model.minimize(5 * is_open - sales + crates)
    assert tighten.solve(tighten.strengthen(model, goal="bound"), relax=True).objective >= 1.5
