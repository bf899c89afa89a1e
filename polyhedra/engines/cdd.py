"""Fukuda's cddlib in GMP rationals, through pycddlib."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from polyhedra.algebra.cone import Cone, canonical
from polyhedra.algebra.matrices import integer_rows
from polyhedra.runtime import InputError, apart

_QUICK_ROWS = 20


@contextmanager
def _any_number_of_digits() -> Iterator[None]:
    """pycddlib passes large numbers as decimal text, whose length Python limits."""
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(limit)


def dual(cone: Cone) -> Cone:
    return apart(lambda: _dual(cone)) if len(cone.rays) > _QUICK_ROWS else _dual(cone)


@_any_number_of_digits()
def _dual(cone: Cone) -> Cone:
    try:
        import cdd.gmp
    except ImportError as error:
        raise InputError(
            "the engine 'cdd' needs pycddlib with GMP: install libcdd-dev and libgmp-dev, "
            "then run `pip install pycddlib`"
        ) from error

    width = cone.rays.shape[1]
    # The row of zeros at the end tells cddlib the width when there is no other row.
    rows = [[0, *row] for row in [*cone.lines.tolist(), *cone.rays.tolist(), [0] * width]]
    matrix = cdd.gmp.matrix_from_array(
        rows, lin_set=range(len(cone.lines)), rep_type=cdd.RepType.INEQUALITY
    )
    found = cdd.gmp.copy_generators(cdd.gmp.polyhedron_from_matrix(matrix))
    vectors = integer_rows((row[1:] for row in found.array), width)
    is_line = np.isin(np.arange(len(vectors)), list(found.lin_set))
    return canonical(Cone(vectors[~is_line], vectors[is_line]))
