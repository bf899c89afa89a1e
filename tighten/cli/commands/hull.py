"""`tighten hull`: from points to facets, or from inequalities to vertices."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import click

from polyhedra import Description, InputError, LimitError, Polyhedron
from polyhedra.decomposition.partial import PartialHull
from polyhedra.decomposition.partial_writer import write_partial
from polyhedra.formats import write_named
from polyhedra.hull import convert
from polyhedra.runtime import Clock, abruptly, doing, until_stopped, within
from tighten.cli.commands.rewrite import read_rows
from tighten.cli.options import (
    classes_option,
    command_clock,
    engine_option,
    hull_output_option,
    scheduler_option,
    symmetry_option,
    threads_option,
    time_limit_option,
)
from tighten.cli.output import json_option, note, show
from tighten.report.hull import hull_data, hull_text

if TYPE_CHECKING:
    from polyhedra.symmetry.classes import FacetClasses


@click.command()
@click.argument("file")
@hull_output_option
@classes_option
@symmetry_option
@click.option(
    "--decompose", is_flag=True, help="Use adjacency decomposition, even if it is slower."
)
@time_limit_option()
@click.option("--checkpoint", metavar="FILE", help="Save progress here, and resume from it.")
@scheduler_option
@engine_option
@threads_option
@json_option
def hull(
    file: str,
    output: str | None,
    classes: bool,
    no_symmetry: bool,
    time_limit: float | None,
    engine: str,
    threads: int | None,
    as_json: bool,
    **steps: Any,
) -> None:
    """Convert a polyhedron, exactly. FILE is a file of cddlib, lrs, PORTA or PANDA."""
    if engine != "native" and any(steps.values()):
        raise InputError("--decompose, --checkpoint and --scheduler need the engine 'native'")
    result: Polyhedron | PartialHull
    with command_clock():
        try:
            with abruptly():
                given = read_rows(file)
            doing("converting")
            if engine != "native":
                result = given.polyhedron(engine=engine, threads=threads)
            else:
                steps |= {"threads": threads, "processes": threads, "progress": doing}
                result = convert(given, symmetry=not no_symmetry, **steps)
        except KeyboardInterrupt as stop:
            raise LimitError("interrupted before anything was known") from stop
        doing("sorting the facets into classes")
        found = _classes(result) if classes else None
    if output is not None:
        _write(result, given, output)
    data = hull_data(result, found, given.names)
    if classes and not found:
        data["counts"]["classes"] = None
    show(as_json, data, hull_text(data))


def _classes(result: Polyhedron | PartialHull) -> FacetClasses | None:
    if isinstance(result, PartialHull):
        with Clock.overtime():
            return None if result.has_generators else within(math.inf, result._classes)
    with until_stopped(LimitError):
        return result.facet_classes()
    note("the hull is complete, but the search for its classes was stopped")
    return None


def _write(result: Polyhedron | PartialHull, given: Description, path: str) -> None:
    if isinstance(result, Polyhedron):
        write_named(result, given.names, path)
    elif not write_partial(result, given, path):
        note(f"{path} was not written: the side that it holds needs the whole conversion")
