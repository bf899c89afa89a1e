"""`tighten compare`: the size, bound, gap closed and time of formulations on shops."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import zip_longest
from pathlib import Path
from typing import Any

import click

from formulations.commands import options
from formulations.commands.choosing import FORMULATIONS, OFFERS, choose, measures, objective_of
from formulations.commands.displays import comparison_figure, table
from formulations.commands.running import run_bound, run_schedule
from formulations.offers import Formulation, Wish
from formulations.shop import Shop
from formulations.shop.gantt_image import draw
from tighten import InputError, LimitError
from tighten.plugin import (
    Clock,
    check_time,
    command_clock,
    json_option,
    note,
    report_option,
    show,
    until_stopped,
    write_page,
)

Row = dict[str, Any]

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
@options.shared_options
@options.image_option("--plot", "the table")
@report_option
@json_option
def compare(instances: tuple[str, ...], best: tuple[float, ...], **given: Any) -> None:
    """Compare formulations on shops. Each INSTANCE is a shop file or a built-in name.

    The gap runs from the weakest initial bound among an instance's rows to its best schedule.
    The runs share the time limit equally. Without one, each bound may take a minute.
    """
    if best and (len(best) != len(instances) or not all(value >= 0 for value in best)):
        raise InputError(f"--best takes one number for each of the {len(instances)} instances")
    wish, labels, rows = options.wish_of(given), given["labels"], []
    with command_clock(), Clock(wish.time_limit) as clock:
        shops = [options.load_shop(instance, given) for instance in instances]
        wanted = [{one: _wish(one, wish) for one in labels or _suitable(s, wish)} for s in shops]
        # Each objective needs a schedule to measure the gap by, unless --best stands for it.
        aims = [{_formulation(label).objective for label in wishes} for wishes in wanted]
        runs = sum(map(len, [*wanted, *aims])) - len(best)
        limits = (clock.left / k if wish.time_limit else _SECONDS for k in range(runs, 0, -1))
        for instance, shop, wishes, known in zip_longest(instances, shops, wanted, best):
            own = [_row(instance, label, shop, one, next(limits)) for label, one in wishes.items()]
            _close_gaps(own, known, partial(_best_found, shop, wish, limits))
            rows += own
    show(given["as_json"], {"rows": rows}, table([_HEADINGS, *map(_cells, rows)]))
    if (plot := given["plot"]) is not None:
        draw(comparison_figure(rows), plot)
    if (report := given["report"]) is not None:
        names = [Path(instance).name for instance in dict.fromkeys(instances)]
        title = ", ".join(names) if len(names) <= 3 else f"{len(names)} instances"
        chart = comparison_figure(rows)
        write_page(report, __package__, "compare.html", title=title, rows=rows, chart=chart)
    if clock.interrupted:
        raise KeyboardInterrupt
    if all(row["bound"] is None for row in rows):
        stopped = any(row["status"] == "limit" for row in rows)
        raise (LimitError if stopped else InputError)("no formulation gave a bound")


def _close_gaps(rows: list[Row], best: float | None, find: Callable[[str], float | None]) -> None:
    """For one instance. `best` is for the first objective, and `find` gives that of any other."""
    bounded = [row for row in rows if row["bound"] is not None]
    for place, objective in enumerate(dict.fromkeys(row["minimises"] for row in bounded)):
        alike = [row for row in bounded if row["minimises"] == objective]
        known = best if best is not None and not place else find(objective)
        if known is None:
            continue
        weakest = min(row["initial_bound"] for row in alike)
        for row in alike:
            if row["bound"] > known + 1e-5 * max(1, known):
                fault = f"has no schedule of {known:g}: see {row['label']}"
                raise InputError(f"{row['instance']} {fault}")
            gap = known - weakest
            closed = min(1.0, (row["bound"] - weakest) / gap) if gap > 1e-6 else 1.0
            row.update(best=known, gap_closed=max(0.0, closed))


def _suitable(shop: Shop, wish: Wish) -> list[str]:
    """What the package that `bound` would pick wants compared."""
    labels = choose(shop, wish, scheduling=False).offer.compared
    return [one for one in labels if measures(_formulation(one), objective_of(shop))]


def _formulation(label: str) -> Formulation:
    if (name := label.partition("+")[0]) not in FORMULATIONS:
        raise InputError(f"there is no formulation {name!r}; there are {', '.join(FORMULATIONS)}")
    return FORMULATIONS[name]


def _wish(label: str, wish: Wish) -> Wish:
    (name, *added), formulation = label.split("+"), _formulation(label)
    known = [*formulation.cuts, *[_SHRINK] * formulation.shrinks_horizon]
    for cut in (cut for cut in added if cut not in known):
        raise InputError(f"{name} has no cuts {cut!r}; it has {', '.join(known) or 'none'}")
    cuts = tuple(cut for cut in added if cut != _SHRINK)
    return replace(wish, formulation=name, cuts=cuts, shrink_horizon=_SHRINK in added)


def _row(instance: str, label: str, shop: Shop, wish: Wish, seconds: float) -> Row:
    """One that the shop or the time limit defeats gives the `reason`."""
    row: Row = {"instance": instance, "label": label}
    row |= dict.fromkeys(("size", "initial_bound", "bound", "best", "gap_closed", "seconds"))
    row.update(formulation=wish.formulation, cuts=list(wish.cuts))
    with until_stopped(InputError, LimitError) as stop:
        check_time()
        return row | run_bound(shop, replace(wish, time_limit=seconds)).data()
    status = "refused" if isinstance(stop.error, InputError) else "limit"
    return row | {"status": status, "reason": stop.reason}


def _best_found(shop: Shop, wish: Wish, limits: Iterator[float], objective: str) -> float | None:
    """By the default method, or where that minimises something else, by one that does not."""
    seconds = min(next(limits), _SCHEDULING_SECONDS)
    offered = (name for offer in OFFERS for one in offer.methods for name in one.formulations)
    names = [name for name in offered if FORMULATIONS[name].objective == objective]
    able = (name for name in names if not FORMULATIONS[name].refusal(shop))
    name = None if objective == objective_of(shop) else next(able, None)
    with until_stopped(InputError, LimitError) as stop:
        check_time()
        return run_schedule(shop, replace(wish, formulation=name, time_limit=seconds)).objective
    note(f"no schedule to measure the gap by: {stop.reason}")
    return None


_SIZES = ["variables", "rows", "nonzeros"]
_HEADINGS = ["instance", "formulation", *_SIZES, "bound", "best", "gap closed", "seconds", ""]


def _cells(row: Row) -> list[str]:
    def cell(value: float | None, style: str) -> str:
        return "-" if value is None else format(value, style)

    size = [cell((row["size"] or {}).get(key), ",") for key in _SIZES]
    styles = {"bound": ".3f", "best": ".10g", "gap_closed": ".1%", "seconds": ".2f"}
    remark = row.get("reason", "stopped by the limit" if row["status"] == "limit" else "")
    figures = [cell(row[key], style) for key, style in styles.items()]
    return [row["instance"], row["label"], *size, *figures, remark]
