"""`tighten lift`: sequential lifting of an inequality from a face to all the points."""

import click

from polyhedra import Description, InputError
from polyhedra.algebra.numbers import Number, parse_number
from polyhedra.formats.linear import RowParser, row_text
from polyhedra.runtime import located
from tighten.cli.descriptions import items, named
from tighten.cli.options import max_points_option
from tighten.cli.output import json_option, show


@click.command()
@click.argument("file")
@click.option("--row", "text", required=True, metavar="INEQUALITY", help="As in 'x1 + x2 <= 1'.")
@click.option(
    "--fixed",
    metavar="NAME=VALUE,...",
    help="Where the row holds, in the order of lifting: x5=1,x3..x4=0. "
    "By default, the variables that are not in it are 0.",
)
@max_points_option
@json_option
def lift(file: str, text: str, fixed: str | None, max_points: int, as_json: bool) -> None:
    """Lift an inequality, one variable at a time.

    FILE holds points, or inequalities whose integer points are meant.
    """
    points = Description.read(file)
    names = points.names
    with located("--row"):
        row, is_equation = RowParser(names).comparison(text)
        if is_equation:
            raise InputError("expected an inequality, not an equation")
    absent = {name: 0 for name, value in zip(names, row[1:], strict=True) if not value}
    with located("--fixed"):
        values = absent if fixed is None else _settings(fixed, names)
    with located(file):
        if not points.has_generators:
            points = points.integer_points(max_points=max_points)
        lifted = points.lift(row, values).tolist()
    [face] = points.faces(Description.from_inequalities([lifted]))
    result = row_text(lifted, names)
    data = {"row": result, "facet": face.is_facet, "face_dimension": face.dimension}
    show(as_json, data, f"{result}: {'a facet' if face.is_facet else 'valid, but no facet'}")


def _settings(text: str, names: tuple[str, ...]) -> dict[str, Number]:
    values: dict[str, Number] = {}
    for item in items("=".join(part.strip() for part in text.split("="))):
        variables, equals, value = item.partition("=")
        for name in named(variables, names):
            if name in values:
                raise InputError(f"{name} is fixed twice")
            values[name] = parse_number(value) if equals else 0
    return values
