"""What PANDA adds to PORTA's files: names, rows as plain vectors, and maps that expand classes."""

import re

import numpy as np

from polyhedra.algebra.matrices import Matrix, integer_rows, narrowed, product
from polyhedra.algebra.numbers import Number
from polyhedra.algebra.subspaces import echelon, modulo
from polyhedra.formats.linear import RELATION, RowParser, is_equality, numbers, sides
from polyhedra.formats.sections import Section
from polyhedra.runtime import InputError, LimitError, located

Maps = list[Matrix]

# Maps of infinite order give classes without end.
_MAX_ROWS, _MAX_ROUNDS = 1_000_000, 2_000


def names(section: Section) -> tuple[str, ...]:
    found: dict[str, None] = {}
    for number, text in section.lines:
        for name in text.split():
            if re.search(r"^[-+0-9.]|[<>=]", name):
                raise InputError(f"line {number}: {name[:40]!r} is no name; is a keyword missing?")
            if name in found:
                raise InputError(f"line {number}: the name {name[:40]!r} comes a second time")
            found[name] = None
    return tuple(found)


def is_vector(text: str) -> bool:
    return bool(re.fullmatch(r"[-+0-9/.<>=\s]*", text))


def vector_row(text: str, size: int, among_equations: bool) -> tuple[list[Number], bool]:
    """`1 2 <= 3` and `1 2 -3` both mean x1 + 2x2 <= 3. Also says whether it is an equation."""
    if RELATION.search(text):
        left, relation, right = sides(text)
        coefficients, constants = numbers(left), numbers(right)
    else:
        *coefficients, negated = numbers(text)
        relation, constants = "=" if among_equations else "<=", [-negated]
    if len(coefficients) != size or len(constants) != 1:
        raise InputError(f"expected {size} coefficients and a constant, not {text[:60]!r}")
    sign = -1 if ">" in relation else 1
    return [sign * constants[0], *(-sign * value for value in coefficients)], is_equality(relation)


def maps(section: Section, parser: RowParser, size: int) -> Maps:
    """Matrices that take (d, x) to its image. A line gives the image of each coordinate."""
    found = []
    for number, text in section.lines:
        with located(f"line {number}"):
            if len(images := text.split()) != size:
                raise InputError(f"a map has {size} images, not {len(images)}")
            entries = [1, *[0] * size, *(entry for word in images for entry in parser.sum(word))]
        found.append(integer_rows([entries], len(entries)).reshape(size + 1, size + 1))
    return found


def expanded(section: Section, rows: Matrix, actions: Maps, equations: Matrix) -> Matrix:
    """The rows, and in a reduced section all their images row @ action, modulo the equations."""
    if not section.keyword.startswith("REDUCED"):
        return rows
    if not actions:
        raise InputError(f"line {section.start}: a reduced section needs Maps to expand it")
    basis, pivots = echelon(equations)
    seen: dict[tuple[int, ...], None] = {}
    for _ in range(_MAX_ROUNDS):
        images = dict.fromkeys(map(tuple, modulo(rows, basis, pivots).tolist()))
        fresh = [image for image in images if image not in seen]
        seen.update(images)
        if not fresh:
            return _matrix(list(seen), rows.shape[1])
        if len(seen) > _MAX_ROWS:
            break
        frontier = _matrix(fresh, rows.shape[1])
        rows = np.vstack([product(frontier, action) for action in actions])
    raise LimitError(
        f"the classes on line {section.start} are still growing at {len(seen):,} rows, beyond "
        "the limit: is every map a symmetry, and is every equation listed?"
    )


def _matrix(rows: list[tuple[int, ...]], width: int) -> Matrix:
    return narrowed(np.array(rows, dtype=object).reshape(len(rows), width))
