from fractions import Fraction

import numpy as np
import pytest

from tighten import Constraint, InputError, Model
from tighten.model import split_name


def test_numbers_stay_exact():
    model = Model()
    x, y = model.continuous("x"), model.continuous("y")
    model.add("small", 0.1 * x + y / 3 <= 10**30)
    model.add("numpy", np.int64(2) * x - np.float64(0.5) >= y)
    assert model.rows["small"] == Constraint(
        {"x": Fraction(1, 10), "y": Fraction(1, 3)}, None, 10**30
    )
    assert model.rows["numpy"] == Constraint({"x": 2, "y": -1}, Fraction(1, 2), None)


def test_sums_that_share_a_start_stay_apart():
    x = Model().binary("x", range(4))
    start = x[0] + x[1]
    first, second, twice = start + x[2], start + x[3], start + start
    assert [str(one) for one in (start, first, second, twice)] == [
        "x[0] + x[1]",
        "x[0] + x[1] + x[2]",
        "x[0] + x[1] + x[3]",
        "2 x[0] + 2 x[1]",
    ]


def test_variables_are_indexed_by_products_tuples_and_labels():
    model = Model()
    x = model.binary("x", [(0, 1), (1, 0)], ["a"])
    model.integer("n", range(1, 3), upper=lambda i: 10 * i)
    assert list(model.columns) == ["x[0,1,a]", "x[1,0,a]", "n[1]", "n[2]"]
    assert model.columns["n[2]"][1:] == (True, 0, 20)
    assert model["x"][1, 0, "a"].name == x[1, 0, "a"].name


def test_rows_are_named_after_their_group():
    model = Model()
    x = model.binary("x", range(2))
    model.add("one", x[0] <= 1)
    model.add("one", x[1] <= 1)
    model.add("listed", (x[i] >= 0 for i in x))
    model.add("keyed", {(3, 4): x[0] == x[1], 5: sum([]) <= 1, 6: sum([]) == 1})
    assert list(model.rows) == ["one", "one[2]", "listed[1]", "listed[2]", "keyed[3,4]", "keyed[6]"]
    assert str(model.rows["keyed[6]"]) == "0 >= 1"


def test_a_copy_is_independent():
    model = Model("original", T=3)
    x = model.binary("x")
    twin = model.copy()
    twin.add("more", x + twin.binary("y") / 2 <= 1)
    twin.parameters["T"] = 4
    assert (list(model.columns), list(model.rows), model.parameters) == (["x"], [], {"T": 3})


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda m, x: x[0] * x[1], "not linear"),
        (lambda m, x: 0 <= x[0] <= 1, "two constraints"),
        (lambda m, x: x[0] < 1, "not with <"),
        (lambda m, x: x[7], r"no variable x\[7\]"),
        (lambda m, x: x[0] + float("nan"), "not a finite number"),
        (lambda m, x: m.binary("x", range(1)), r"named x\[0\] already"),
        (lambda m, x: m.binary("y", 5), "ranges or lists"),
        (lambda m, x: m.add("row", x[0] + 1), "not a constraint"),
        (lambda m, x: m.add("row", Model().binary("z") <= 1), "no variable z"),
    ],
)
def test_mistakes_are_named(mistake, message):
    model = Model()
    with pytest.raises(InputError, match=message):
        mistake(model, model.binary("x", range(2)))
    assert not model.rows


@pytest.mark.parametrize("name", ["x[1,2]", "x(1,2)", "x_1_2", "x(1_2)", "x_(1,_2)", "x[1][2]"])
def test_every_spelling_is_indexed(name):
    assert split_name(name) == ("x", (1, 2))
