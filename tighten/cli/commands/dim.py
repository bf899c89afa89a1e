"""`tighten dim`: the dimension and the equations of a polyhedron, without converting it."""

import click

from tighten.cli.descriptions import listing, read_rows
from tighten.cli.output import json_option, show


@click.command()
@click.argument("file")
@json_option
def dim(file: str, as_json: bool) -> None:
    """Find a polyhedron's dimension and equations, without its hull."""
    space = read_rows(file).affine_hull()
    dimension = space.dimension()
    equations = listing(space)["equations"]
    text = "\n".join([f"dimension {dimension}", *equations])
    data = {"dimension": dimension, "equations": equations}
    show(as_json, data, text if dimension >= 0 else "the set is empty")
