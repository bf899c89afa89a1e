"""`matrix`, `part`, `set_bounds` and `remove_rows`, against models built afresh from plain data."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
from scipy.sparse import eye_array

from tighten import Constraint, InputError, Model

# Each pool takes the table to another way of storing its coefficients.
POOLS = [[-2, 1, 3], [-1, 10**6], [1, Fraction(1, 3)], [2, -(10**30)]]
each_seed = pytest.mark.parametrize("seed", range(40))


def drawn(seed):
    draw, pool = random.Random(seed), POOLS[seed % len(POOLS)]

    def limits():
        return draw.choice([None, -1, 0]), draw.choice([None, 0, Fraction(7, 2)])

    def terms():
        return {x: draw.choice(pool) for x in draw.sample(list(columns), draw.randint(0, 4))}

    columns = {f"x{j}": (draw.random() < 0.5, *limits()) for j in range(6)}
    rows = {f"r[{i}]": Constraint(terms(), *limits()) for i in range(draw.randint(0, 7))}
    return draw, columns, rows, terms()


def built(columns, rows, costs):
    model = Model("drawn", n=1)
    for name, (integer, lower, upper) in columns.items():
        (model.integer if integer else model.continuous)(name, lower=lower, upper=upper)
    for name, row in rows.items():
        model.add(name, row)
    model.maximize(sum(cost * model[name] for name, cost in costs.items()))
    return model


def state(model):
    arrays = [list(part) for part in model.matrix()]
    return list(model.columns.items()), list(model.rows.items()), model.objective, arrays


@each_seed
def test_the_matrix_holds_the_rows_and_bounds(seed):
    _, columns, rows, costs = drawn(seed)
    matrix, names = built(columns, rows, costs).matrix(), list(columns)
    for i, row in enumerate(rows.values()):
        span = range(matrix.starts[i], matrix.starts[i + 1])
        assert {names[matrix.columns[k]]: matrix.values[k] for k in span} == row.terms
        assert (matrix.row_lower[i], matrix.row_upper[i]) == (row.lower, row.upper)
    assert len(matrix.starts) == len(rows) + 1
    assert list(zip(matrix.integer, matrix.lower, matrix.upper, strict=True)) == [*columns.values()]


@each_seed
def test_a_part_is_the_model_of_its_rows(seed):
    draw, columns, rows, costs = drawn(seed)
    chosen = {name: rows[name] for name in draw.sample(list(rows), len(rows) // 2)}
    used = {x: one for x, one in columns.items() if any(x in row.terms for row in chosen.values())}
    expected = built(used, chosen, {x: cost for x, cost in costs.items() if x in used})
    assert state(built(columns, rows, costs).part(iter(chosen))) == state(expected)


@each_seed
def test_changes_give_the_model_that_was_built_so(seed):
    draw, columns, rows, costs = drawn(seed)
    model = built(columns, rows, costs)
    original, before, view = model.copy(), state(model), model.rows
    for step in range(4):
        gone = draw.choices(list(rows), k=min(len(rows), 2))
        model.remove_rows(gone)
        rows = {name: row for name, row in rows.items() if name not in gone}
        name = draw.choice(list(columns))
        model.set_bounds(draw.choice([name, model[name]]), -math.inf, 0.1)
        columns[name] = columns[name][0], None, Fraction(1, 10)
        rows[f"new{step}"] = Constraint({name: 10 ** (7 * step)}, None, 1)
        model.add(f"new{step}", rows[f"new{step}"])
        assert state(model) == state(built(columns, rows, costs))
    assert dict(view) == rows
    assert state(original) == before


def chain():
    model = Model(n=3)
    x = model.binary("x", range(3))
    model.add("order", [x[0] <= x[1], x[1] <= x[2]])
    return model, x


def test_what_is_handed_out_shares_nothing():
    model, _ = chain()
    before, part = state(model), model.part(model.rows)
    for values in model.matrix():
        values[0] = 9
    part.set_bounds("x[0]", 1, 1)
    part.remove_rows("order[1]")
    part.parameters["n"] = 4
    assert (state(model), model.parameters) == (before, {"n": 3})


def test_a_number_in_a_group_is_not_given_twice():
    model, x = chain()
    part = model.part(["order[1]"])
    model.remove_rows(["order[2]"])
    for one in model, part:
        one.add("order", [x[0] <= 0])
        assert list(one.rows) == ["order[1]", "order[3]"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda model, x: model.remove_rows(["order[1]", "order"]), "no row named order"),
        (lambda model, x: model.remove_rows(model.rows.values()), "no row named x"),
        (lambda model, x: model.remove_rows(0), "no row named 0"),
        (lambda model, x: model.part(["x[0]"]), "no row named x"),
        (lambda model, x: model.set_bounds("x", 0, 1), "no variable x"),
        (lambda model, x: model.set_bounds(x[0] + x[1], 0, 1), "no variable x"),
        (lambda model, x: model.set_bounds(x[0], 1, math.nan), "not a finite number"),
        (lambda model, x: model.set_bounds(x[0], math.inf, None), "not a finite number"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(change, message):
    model, x = chain()
    with pytest.raises(InputError, match=message):
        change(model, x)
    assert state(model) == state(chain()[0])


def test_removal_from_a_large_model_builds_no_row(monkeypatch):
    model, size = Model(), 50_000
    model.add_columns("x", np.arange(size))
    model.add_rows("r", eye_array(size), upper=np.arange(size))
    monkeypatch.delattr("tighten.model.table.Constraint")
    model.remove_rows(list(model.rows)[::2])
    matrix = model.matrix()
    assert matrix.columns.tolist() == matrix.row_upper == list(range(1, size, 2))
