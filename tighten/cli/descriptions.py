"""What the commands share that read and print one side of a polyhedron."""

import re

import click

from polyhedra import Description, InputError
from polyhedra.formats import WRITERS, writer_for
from polyhedra.formats.linear import RowParser, coordinates, row_text, vector_text
from tighten.cli.output import note, show
from tighten.report.hull import counts_text


def _writable(_context: object, _option: object, path: str | None) -> str | None:
    if path is not None:
        writer_for(path)
    return path


output_option = click.option(
    "-o",
    "--output",
    metavar="OUT",
    callback=_writable,
    help=f"Write the result to a file that ends in {', '.join(WRITERS)}.",
)


def read_rows(file: str) -> Description:
    """Read a file whose bounds will not count, which surprises those who are new to PORTA."""
    description = Description.read(file)
    if description._contents.lower_bounds or description._contents.upper_bounds:
        note(
            f"warning: the bounds in {file} are left out: as in PORTA, they limit only the integer "
            "points (`tighten points`, `tighten analyze`); write them as rows to make them count"
        )
    return description


def deliver(result: Description, output: str | None, as_json: bool) -> None:
    """Print the counts. The rows go to the file if there is one, and are printed otherwise."""
    kinds = listing(result)
    counts = {kind: len(rows) for kind, rows in kinds.items()}
    data: dict[str, object] = {"variables": result.names, "counts": counts}
    lines = [counts_text(counts)]
    if output is None:
        data |= kinds
        lines += (line for kind, rows in kinds.items() if rows for line in (f"\n{kind}", *rows))
    else:
        result.write(output)
    show(as_json, data, "\n".join(lines))


def named(text: str, names: tuple[str, ...]) -> list[str]:
    """The variables of a list such as x1,x4..x6."""
    column = RowParser(names).column
    found: list[str] = []
    for part in items(text):
        first, _, last = part.partition("..")
        if not (run := names[column(first) - 1 : column(last or first)]):
            raise InputError(f"{part} is empty, since {last} comes before {first}")
        found += run
    return found


def items(text: str) -> list[str]:
    """A comma inside brackets belongs to a name, as in x(1,2)."""
    return re.findall(r"(?:[(\[{][^)\]}]*[)\]}]|[^,\s])+", text)


def listing(description: Description) -> dict[str, list[str]]:
    """The rows as text, by kind, in the names of the variables."""
    rows, linear, names = description.rows, description.linear, description.names
    if not description.has_generators:
        return {
            "inequalities": [row_text(row, names) for row in rows.tolist()],
            "equations": [row_text(row, names, is_equation=True) for row in linear.tolist()],
        }
    kinds = {"points": rows[rows[:, 0] != 0], "rays": rows[rows[:, 0] == 0], "lines": linear}
    return {
        kind: [vector_text(coordinates(row)) for row in matrix.tolist()]
        for kind, matrix in kinds.items()
    }
