"""`tighten rewrite`: the same rows in another format, sorted, or without the redundant ones."""

import click

from polyhedra import Description
from polyhedra.formats import WRITERS, writer_for
from tighten.cli.output import json_option, note, show
from tighten.report.listing import listing
from tighten.words import counted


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


@click.command()
@click.argument("file")
@click.option("--irredundant", is_flag=True, help="Remove the rows that the others imply.")
@click.option("--sort", is_flag=True, help="By right-hand side, and then by coefficients.")
@output_option
@json_option
def rewrite(file: str, irredundant: bool, sort: bool, output: str | None, as_json: bool) -> None:
    """Remove redundant rows, sort them, or change a file's format."""
    keeps_bounds = output is not None and output.lower().endswith(".ieq")
    description = Description.read(file) if keeps_bounds else read_rows(file)
    if irredundant:
        description = description.irredundant()
    deliver(description.sorted() if sort else description, output, as_json)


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
    lines = [", ".join(counted(count, _singular(kind), kind) for kind, count in counts.items())]
    if output is None:
        data |= kinds
        lines += (line for kind, rows in kinds.items() if rows for line in (f"\n{kind}", *rows))
    else:
        result.write(output)
    show(as_json, data, "\n".join(lines))


def _singular(kind: str) -> str:
    return "inequality" if kind == "inequalities" else kind.removesuffix("s")
