"""The options that ask for an HTML page, and the writing of it."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import click

from polyhedra.runtime import InputError, doing, write_text
from tighten.cli.output import note


def _tested(_context: object, _option: object, path: str | None) -> str | None:
    """At once, so that a wrong name does not cost the whole computation."""
    if path is not None and Path(path).suffix.lower() not in (".html", ".htm"):
        raise click.BadParameter(f"{path} must end in .html")
    return path


def report_option(command: Any) -> Any:
    """The option `--report FILE.html`, which passes `report`.

    Args:
        command: The function of a click command.

    Examples:
        >>> import click
        >>> plan = click.command("plan")(report_option(lambda report: report))
        >>> plan.main(["--report", "plan.html"], standalone_mode=False)
        'plan.html'
    """
    text = "Write a page that needs no network."
    return click.option("--report", metavar="FILE.html", callback=_tested, help=text)(command)


axis_option = click.option(
    "--axis",
    "axes",
    multiple=True,
    metavar="EXPRESSION",
    help="An axis for the report's projection, such as 'x[1] + x[2]'. May be repeated.",
)


def refuse_idle_axes(axes: Sequence[str], report: str | None) -> None:
    if axes and report is None:
        raise InputError("--axis is for the page that --report FILE.html writes")


def write_report(path: str, page: Callable[[], str]) -> None:
    doing(f"drawing {path}")
    write_text(path, [page()])
    note(f"wrote {path}")
