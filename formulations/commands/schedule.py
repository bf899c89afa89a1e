"""`tighten schedule`: the best schedule of a shop."""

import shutil
from dataclasses import astuple, fields
from pathlib import Path
from typing import Any

import click

from formulations.commands import options
from formulations.commands.choosing import METHODS
from formulations.commands.displays import convergence_figure, table
from formulations.commands.running import ScheduleRun, note_other_objective, run_schedule
from formulations.offers import Progress
from formulations.shop import Entry, Shop, gantt_figure, gantt_text, write_schedule
from formulations.shop.assignment import lanes
from formulations.shop.gantt_image import draw
from tighten.plugin import command_clock, json_option, note, report_option, show, write_page


@options.with_offered_options
@click.command(epilog=options.EPILOG)
@click.argument("instance")
@click.option("--method", type=click.Choice(METHODS), help="By default, one that suits the shop.")
@options.formulation_option
@options.cuts_option
@options.shared_options
@options.image_option("--gantt", "the schedule")
@options.image_option("--plot", "the best schedule and bound over time")
@click.option("--csv", metavar="FILE", help="Write the schedule as a table.")
@report_option
@json_option
def schedule(instance: str, as_json: bool, **given: Any) -> None:
    """Schedule a shop at least cost, tardiness or makespan.

    INSTANCE is a shop file or a built-in name.
    """
    wish = options.wish_of(given)
    with command_clock():
        run = run_schedule(shop := options.load_shop(instance, given), wish)
    note_other_objective(shop, run.plan)
    found = run.result.schedule
    entries = table([[field.name for field in fields(Entry)], *map(astuple, found)])
    chart = gantt_text(shop, found, width=shutil.get_terminal_size().columns)
    show(as_json, run.data(), "\n\n".join([entries, chart, _summary(run)]))
    if (csv := given["csv"]) is not None:
        write_schedule(shop, found, csv)
        note(f"wrote {csv}")
    if (gantt := given["gantt"]) is not None:
        draw(gantt_figure(shop, found), gantt)
    history = [*run.result.history, Progress(run.seconds, run.bound, run.objective)]
    if (plot := given["plot"]) is not None:
        draw(convergence_figure(history, run.plan.formulation.objective), plot)
    if (report := given["report"]) is not None:
        _write_page(report, Path(instance).name, shop, run, history)


def _summary(run: ScheduleRun) -> str:
    value = f"{run.plan.formulation.objective} {run.objective:.10g}"
    if run.plan.formulation.objective == "cost":
        value += " = " + " + ".join(f"{kind} {amount:.10g}" for kind, amount in run.costs.items())
    gap = f"gap {run.gap:.2%}"
    verdicts = {"optimal": "optimal", "feasible": gap, "limit": f"{gap}, stopped by the limit"}
    bound = f"bound {run.bound:.10g} ({verdicts[run.result.status]})"
    return "\n".join([value, bound, *run.result.remarks, f"by {run.plan}, in {run.seconds:.2f} s"])


def _write_page(path: str, title: str, shop: Shop, run: ScheduleRun, past: list[Progress]) -> None:
    from matplotlib.ticker import MaxNLocator

    span, objective = run.result.schedule.makespan, run.plan.formulation.objective
    times = MaxNLocator(12, integer=True, steps=[1, 2, 5, 10]).tick_values(0, span or 1)
    values = {
        "lanes": lanes(shop, run.result.schedule),
        "ticks": [round(time) for time in times if 0 <= time <= span],
        "numbers": {job.name: number for number, job in enumerate(shop.jobs)},
        "has_speeds": any(len(machine.running_cost) > 1 for machine in shop.machines),
        "convergence": convergence_figure(past, objective) if past[1:] else None,
    }
    write_page(path, __package__, "schedule.html", title=title, shop=shop, run=run, **values)
