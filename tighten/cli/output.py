"""What commands print: the result on standard output, as text or JSON, and notes beside it."""

import json
from collections.abc import Mapping
from fractions import Fraction

import click

from polyhedra.algebra.numbers import format_number
from tighten.cli.progress import line_erased

json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object, and nothing else."
)


def show(as_json: bool, data: Mapping[str, object], text: str) -> None:
    text = json.dumps(data, default=_fraction, allow_nan=False) if as_json else text
    with line_erased():
        click.echo(text)


def note(message: object) -> None:
    with line_erased():
        click.echo(message, err=True)


def _fraction(value: Fraction) -> int | str:
    """A string such as "1/3", since a JSON number would be rounded."""
    return value.numerator if value.denominator == 1 else format_number(value)
