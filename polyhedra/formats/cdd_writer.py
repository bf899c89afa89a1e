"""The text of .ine and .ext files, in the form that cddlib and lrs both read."""

from collections.abc import Iterator
from fractions import Fraction

from polyhedra import _kernel
from polyhedra.algebra.numbers import format_number
from polyhedra.formats.contents import Contents

_ROWS_AT_ONCE = 4096


def text(contents: Contents) -> Iterator[str]:
    (others, linear), has_generators = contents.representation
    rational = has_generators and bool((others[:, 0] > 1).any())
    yield from (f"* {line}\n" for line in contents.legend())
    yield f"{'V' if has_generators else 'H'}-representation\n"
    if len(linear):
        yield f"linearity {len(linear)} {' '.join(map(str, range(1, len(linear) + 1)))}\n"
    size = f"{len(linear) + len(others)} {others.shape[1]}"
    yield f"begin\n{size} {'rational' if rational else 'integer'}\n"
    for rows in linear, others:
        if rational or rows.dtype == object:
            yield from (_line(row.tolist(), rational) for row in rows)
        else:
            for start in range(0, len(rows), _ROWS_AT_ONCE):
                yield _kernel.lines_of_text(rows[start : start + _ROWS_AT_ONCE].copy())
    yield "end\n"


def _line(row: list[int], rational: bool) -> str:
    denominator = (rational and row[0]) or 1
    return " ".join(format_number(Fraction(entry, denominator)) for entry in row) + "\n"
