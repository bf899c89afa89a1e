import contextlib
import itertools
import math
import random

import pytest

from tighten import Families, Family, InputError, LimitError, Model
from tighten.language.parser import parse
from tighten.language.printing.python import python_text

STATEMENTS = [
    "sum(x[t] for t in range(r, T + 1, p)) == 1 for r in range(1, p + 1)",
    "b == T - p + 1 - sum((T - t) // p * x[t] for t in range(1, T + 1))",
    "sum(x[s] - x[s - 1] for s in range(t, 0, -p)) >= 0 for t in range(1, T + 1)",
    "y[i, j] + y[j, k] - y[i, k] <= 1 for i, j, k in permutations(range(3), 3) if i < k or j == 2",
    "sum(y[i, j] for i in S for j in S) <= len(S) - 1 for S in subsets(range(3), 2)",
    "sum(d[k] for k in range(j + 1)) * x[j + 1] <= max(0, d[j] - 2) * b / 2 for j in range(len(d))",
    "ceil(T / p) * b - -T // p + T % p * x[1] >= min(d) - abs(p - T) if 2 <= p < T and not p == 5",
    "sum(2 * (y[i, j] + b) for j in indices(y, 1) if j not in (0, i)) <= sum(d) for i in range(3)",
    "(t in (1, 3)) * x[t] <= 2 * 3000000000 * 3000000000 * 3000000000 for t in indices(x)",
]


@pytest.fixture
def model():
    model = Model(T=7, p=3, d=[4, 1, 6])
    model.binary("x", range(1, 8))
    model.binary("y", itertools.permutations(range(3), 2))
    model.integer("b", upper=5)
    return model


def rows_by_python(family, model):
    """The generated module is run by Python itself, which shares nothing with our evaluator."""
    namespace = {}
    exec(Families([family]).python(), namespace)
    function = namespace[family.name]
    wanted = function.__code__.co_varnames[: function.__code__.co_argcount]
    return list(function(*(model.parameters.get(name) or model[name] for name in wanted)))


@pytest.mark.parametrize("checked_on", [(), ({"T": 7, "p": 3, "d": (4, 1, 6)},)])
@pytest.mark.parametrize("statement", STATEMENTS)
def test_rows_are_those_that_python_gives(statement, checked_on, model):
    family = Family(statement, checked_on=checked_on)
    ours, theirs = list(family.rows(model).values()), rows_by_python(family, model)
    assert ours
    assert list(map(normal, ours)) == list(map(normal, theirs))


def normal(row):
    """Python turns 1 <= x into x >= 1, so the sign of a whole row says nothing."""
    sign = math.copysign(1, row.terms[min(row.terms)]) if row.terms else 1
    limits = [None if limit is None else int(sign) * limit for limit in (row.lower, row.upper)]
    return {x: int(sign) * a for x, a in row.terms.items()}, limits[:: int(sign)]


@pytest.mark.parametrize("statement", STATEMENTS)
def test_printing_and_parsing_agree(statement):
    assert parse(python_text(parse(statement))) == parse(statement)
    latex = Family(statement).latex()
    assert latex.count("{") == latex.count("}") > 0


def test_rows_as_lp_files_write_them(model):
    [row] = Family("-2 x(1) + 0.5 y_0_1 + 1/3 b = 4").rows(model).values()
    assert str(row) == "1/2 y[0,1] + 1/3 b = 2 x[1] + 4"


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("x[1] + <= 1", "column 8"),
        ("x[1] < 1", "expected '<=' or '>=' or '=='"),
        ("x[1] * b <= 1", "non-linear"),
        ("max(b, 1) <= 1", "non-linear"),
        ("x[t + 1] <= 1 for t in range(1, T + 1)", r"there is no x\[8\]"),
        ("d[-1] * b <= 1", r"there is no d\[-1\]"),
        ("y[1] <= 1", "number of indices must be 2"),
        ("b <= L", "L is no variable, parameter or index"),
        ("X[1] <= b", "Is x meant"),
        ("sum(x) <= b", r"x needs an index, as in sum\(x\[i\] for i in indices"),
        ("0 <= b <= 1", "column 8.*two statements"),
        ("b <= 1 // (p - 3)", "divides by zero"),
        ("b <= 1 for t in T", "not a range"),
        ("b <= d", "takes numbers"),
        ("b <= __import__('os').getpid()", "column"),
        ("(" * 100 + "b" + ")" * 100 + " <= 1", "nesting"),
    ],
)
def test_mistakes_are_named(statement, message, model):
    with pytest.raises(InputError, match=message):
        Family(statement).rows(model)


@pytest.mark.parametrize("over", ["range(2000000000)", "subsets(range(60))"])
def test_huge_families_are_refused_at_once(over, model):
    with pytest.raises(LimitError, match="the limit"):
        Family(f"b <= 1 for t in {over}").rows(model)


def test_a_mutated_statement_gives_rows_or_a_clear_error(model):
    draw, answered = random.Random(0), 0
    words = [word for statement in STATEMENTS for word in statement.replace("(", "( ").split()]
    for _ in range(3000):
        parts = draw.choice(STATEMENTS).replace("(", "( ").split()
        parts[draw.randrange(len(parts))] = draw.choice([*words, "'a'", "1.5", "", "S", "d", "x"])
        with contextlib.suppress(InputError, LimitError):
            family = Family(" ".join(parts))
            family.latex()
            family.rows(model)
            answered += 1
    assert 100 < answered < 2000
