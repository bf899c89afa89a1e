"""`tighten compare`: the size, bound, gap closed and time of formulations on shops."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from typing import Any

import click

from formulations.commands import options
from formulations.commands.choosing import (
    FORMULATIONS,
    OFFERS,
    Wish,
    choose,
    measures,
    objective_of,
)
from formulations.commands.plots import comparison_figure
from formulations.commands.running import run_bound, run_schedule
from formulations.commands.tables import table
from formulations.interrupts import passing_on_interrupts
from formulations.shop import Shop
from formulations.shop.gantt_image import write_figure
from polyhedra.runtime import doing
from tighten import InputError, LimitError
from tighten.cli.output import json_option, note, show
from tighten.cli.report import report_option, write_report

_SECONDS = 60.0
_SCHEDULING_SECONDS = 10.0
_SHRINK = "shrink-horizon"


@click.command(epilog=f"Formulations: {', '.join(FORMULATIONS)}.\n\n{options.EPILOG}")
@click.argument("instances", metavar="INSTANCE...", nargs=-1, required=True)
@options.names_option(
    "--formulation",
    "--formulations",
    "labels",
    help=f"Each as NAME, or as NAME+CUT+CUT; {_SHRINK} may stand for a cut. "
    "By default, those that suit the shop.",
)
@click.option(
    "--best",
    type=click.FloatRange(min=0, max=1e18),
    multiple=True,
    metavar="VALUE",
    help="The objective of the best known schedule, once for each instance. "
    f"By default, that of one found in {_SCHEDULING_SECONDS:g} s.",
)
@options.time_limit_option(f"For each bound; {_SECONDS:g} by default.")
@options.shop_options
@options.image_option("--plot", "the table")
@report_option
@json_option
def compare(
    instances: tuple[str, ...],
    labels: tuple[str, ...],
    best: tuple[float, ...],
    plot: str | None,
    report: str | None,
    as_json: bool,
    **given: Any,
) -> None:
    """Compare formulations on shops. Each INSTANCE is a shop file or a built-in name.

    The gap runs from the weakest initial bound among an instance's rows to its best schedule.
    """
    if best and (len(best) != len(instances) or not all(value >= 0 for value in best)):
        raise InputError(f"--best takes one number for each of the {len(instances)} instances")
    shops = [options.load_shop(instance, given) for instance in instances]
    wish = replace(options.wish_of(given), time_limit=given["time_limit"] or _SECONDS)
    rows = []
    for place, (instance, shop) in enumerate(zip(instances, shops, strict=True)):
        rows += comparison(instance, shop, labels, wish, best[place] if best else None)
    show(as_json, {"rows": rows}, table([_HEADINGS, *map(_cells, rows)]))
    if plot is not None:
        write_figure(comparison_figure(rows), plot)
        note(f"wrote {plot}")
    if report is not None:
        from formulations.commands.pages import comparison_page

        write_report(report, partial(comparison_page, rows))
    if all(row["bound"] is None for row in rows):
        stopped = any(row["status"] == "limit" for row in rows)
        raise (LimitError if stopped else InputError)("no formulation gave a bound")


def comparison(
    instance: str, shop: Shop, labels: Sequence[str], wish: Wish, best: float | None = None
) -> list[dict[str, Any]]:
    """A row for each label. One that the shop or the time limit defeats gives the `reason`."""
    wishes = {label: _wish(label, wish) for label in labels or _suitable(shop, wish)}
    rows = [
        {"instance": instance, "label": label, **_row(shop, one)} for label, one in wishes.items()
    ]
    bounded = [row for row in rows if row["bound"] is not None]
    for place, objective in enumerate(dict.fromkeys(row["minimises"] for row in bounded)):
        alike = [row for row in bounded if row["minimises"] == objective]
        known = best if best is not None and not place else _best_found(shop, wish, objective)
        if known is None:
            continue
        weakest = min(row["initial_bound"] for row in alike)
        for row in alike:
            if row["bound"] > known + 1e-5 * max(1, known):
                raise InputError(f"{instance} has no schedule of {known:g}: see {row['label']}")
            gap = known - weakest
            closed = min(1.0, (row["bound"] - weakest) / gap) if gap > 1e-6 else 1.0
            row.update(best=known, gap_closed=max(0.0, closed))
    return rows


def _suitable(shop: Shop, wish: Wish) -> Iterator[str]:
    """What the package that `bound` would pick wants compared."""
    for label in choose(shop, wish, scheduling=False).offer.compared:
        formulation = FORMULATIONS[label.partition("+")[0]]
        if measures(formulation, objective_of(shop)):
            yield label


def _wish(label: str, wish: Wish) -> Wish:
    name, *added = label.split("+")
    if name not in FORMULATIONS:
        raise InputError(f"there is no formulation {name!r}; there are {', '.join(FORMULATIONS)}")
    known = [*FORMULATIONS[name].cuts, *[_SHRINK] * FORMULATIONS[name].shrinks_horizon]
    for cut in (cut for cut in added if cut not in known):
        raise InputError(f"{name} has no cuts {cut!r}; it has {', '.join(known) or 'none'}")
    cuts = tuple(cut for cut in added if cut != _SHRINK)
    return replace(wish, formulation=name, cuts=cuts, shrink_horizon=_SHRINK in added)


@passing_on_interrupts()
def _row(shop: Shop, wish: Wish) -> dict[str, Any]:
    row = dict.fromkeys(("size", "initial_bound", "bound", "best", "gap_closed", "seconds"))
    row.update(formulation=wish.formulation, cuts=list(wish.cuts))
    try:
        with nullcontext(doing) as progress:
            progress(f"bounding by {'+'.join([str(wish.formulation), *wish.cuts])}")
            return row | run_bound(shop, wish).data()
    except (InputError, LimitError) as error:
        status = "limit" if isinstance(error, LimitError) else "refused"
        return row | {"status": status, "reason": str(error)}


@passing_on_interrupts()
def _best_found(shop: Shop, wish: Wish, objective: str) -> float | None:
    """By the default method, or where that minimises something else, by one that does not."""
    seconds = min(wish.time_limit or _SECONDS, _SCHEDULING_SECONDS)
    offered = (name for offer in OFFERS for one in offer.methods for name in one.formulations)
    names = [name for name in offered if FORMULATIONS[name].objective == objective]
    able = (name for name in names if not FORMULATIONS[name].refusal(shop))
    name = None if objective == objective_of(shop) else next(able, None)
    try:
        return run_schedule(shop, replace(wish, formulation=name, time_limit=seconds)).objective
    except (InputError, LimitError) as error:
        note(f"no schedule to measure the gap by: {error}")
        return None


_SIZES = ["variables", "rows", "nonzeros"]
_HEADINGS = ["instance", "formulation", *_SIZES, "bound", "best", "gap closed", "seconds", ""]


def _cells(row: Mapping[str, Any]) -> list[str]:
    def cell(value: float | None, style: str) -> str:
        return "-" if value is None else format(value, style)

    size = [cell((row["size"] or {}).get(key), ",") for key in _SIZES]
    styles = {"bound": ".3f", "best": ".10g", "gap_closed": ".1%", "seconds": ".2f"}
    remark = row.get("reason", "stopped by the limit" if row["status"] == "limit" else "")
    figures = [cell(row[key], style) for key, style in styles.items()]
    return [row["instance"], row["label"], *size, *figures, remark]
