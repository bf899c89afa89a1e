"""Numbers, matrices and subspaces, where machine words would wrap."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from polyhedra import InputError
from polyhedra.algebra.matrices import eliminated, primitive, product, scaled, sorted_rows
from polyhedra.algebra.numbers import exact, format_number, parse_number
from polyhedra.algebra.subspaces import echelon, modulo, rank

HUGE = 10**30


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (np.int8(-3), -3),
        (np.float32(0.5), Fraction(1, 2)),
        (1e22, 10**22),
        (Fraction(4, 2), 2),
        pytest.param(Decimal("1e400"), 10**400, id="beyond floats"),
    ],
)
def test_exact(value, expected):
    assert exact(value) == expected
    assert type(exact(value)) is type(expected)


@pytest.mark.parametrize("text", ["", "-", "1_000", "١", "1/2/3", "inf", "0x1", "1e", "--1"])
def test_text_that_is_no_number(text):
    with pytest.raises(InputError, match="not a number"):
        parse_number(text)


def test_more_digits_than_str_allows():
    number = Fraction(-(7**9000), 3)
    assert parse_number(format_number(number)) == number


def test_products_widen_and_narrow_again():
    big = np.array([[2**62, 2**62]])
    assert product(big, np.array([[1], [1]])).tolist() == [[2**63]]
    assert product(big, np.array([[2], [-2]])).dtype == np.int64
    assert product(big[0], np.array([1, 1])).tolist() == 2**63
    assert scaled(big, np.array([2, -2])).tolist() == [[2**63, -(2**63)]]


def test_zeros_times_huge_numbers():
    zeros, huge = np.zeros((1, 2), dtype=np.int64), np.array([[HUGE, 1]], dtype=object)
    assert product(zeros, huge.T).tolist() == [[0]]
    assert product(zeros[:, :0], huge.T[:0]).tolist() == [[0]]
    assert scaled(zeros, huge).tolist() == eliminated(zeros, huge[0], 0).tolist() == [[0, 0]]


def test_lowest_terms_keep_the_sign():
    assert primitive(np.array([[-HUGE], [0]], dtype=object)).tolist() == [[-1], [0]]
    assert primitive(np.array([[-4, 6], [0, -5]])).tolist() == [[-2, 3], [0, -1]]


@pytest.mark.parametrize("size", [1, 200, 2**40, 2**62, HUGE])
def test_sorted_rows(size):
    rows = np.random.default_rng(0).integers(-1, 2, (300, 5)).astype(object) * size
    rows = rows if size == HUGE else rows.astype(np.int64)
    assert sorted_rows(rows).tolist() == [list(row) for row in sorted(set(map(tuple, rows)))]


@pytest.mark.parametrize("repeats", [1, 5])
def test_echelon_form_takes_the_constant_last(repeats):
    rows = np.array([[HUGE, 2, 2], [0, -1, 1], [HUGE, 1, 3]] * repeats, dtype=object)
    basis, pivots = echelon(rows)
    assert (basis.tolist(), pivots) == ([[HUGE // 4, 1, 0], [HUGE // 4, 0, 1]], [1, 2])
    assert rank(rows) == 2
    assert modulo(np.array([[0, 1, 1]]), basis, pivots).tolist() == [[-1, 0, 0]]
