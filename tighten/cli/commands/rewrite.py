"""`tighten rewrite`: the same rows in another format, sorted, or without the redundant ones."""

import click

from polyhedra import Description
from tighten.cli.descriptions import deliver, output_option, read_rows
from tighten.cli.output import json_option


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
