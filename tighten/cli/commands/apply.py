"""`tighten apply`: the rows of families, added to a model of any size."""

from typing import Any

import click

from tighten.cli.families import FAMILIES_HELP, families_in, names_in, parameters_of, read_name
from tighten.cli.options import MODEL_HELP, parameters_option
from tighten.cli.output import json_option, note, show
from tighten.model import formats
from tighten.sources.loading import one_model
from tighten.words import counted


@click.command(epilog=f"{FAMILIES_HELP} {MODEL_HELP}")
@click.argument("families_file", metavar="FAMILIES")
@click.argument("model")
@parameters_option
@click.option("-o", "--output", metavar="OUT", required=True, help="An .lp or .mps file.")
@json_option
def apply(
    families_file: str, model: str, ranges: dict[str, Any], output: str, as_json: bool
) -> None:
    """Add families' rows to a model."""
    families = families_in(families_file)
    weak = one_model(model, ranges, spare=names_in(families))
    if weak._format and (unused := ranges.keys() - parameters_of(families, weak)):
        note(f"warning: no family has the parameter {', '.join(sorted(unused))}")
    read_name(weak, model, families)
    strong = families.apply(weak)
    formats.write(strong, output)
    added = len(strong.rows) - len(weak.rows)
    show(as_json, {"rows_added": added}, f"wrote {output}, with {counted(added, 'row')} added")
