"""`tighten bound`: a lower bound for a shop, before and after tightening."""

from typing import Any

import click

from formulations.commands import options
from formulations.commands.displays import convergence_figure
from formulations.commands.running import BoundRun, note_other_objective, run_bound
from formulations.offers import Progress
from formulations.shop.gantt_image import draw
from tighten.plugin import command_clock, json_option, show


@options.with_offered_options
@click.command(epilog=options.EPILOG)
@click.argument("instance")
@options.formulation_option
@options.cuts_option
@click.option(
    "--shrink-horizon",
    is_flag=True,
    help="Raise the bound on the makespan by showing that deadlines cannot be met.",
)
@options.shared_options
@options.image_option("--plot", "the bound over time")
@json_option
def bound(instance: str, plot: str | None, as_json: bool, **given: Any) -> None:
    """Bound a shop's objective from below. INSTANCE is a shop file or a built-in name."""
    wish = options.wish_of(given)
    with command_clock():
        run = run_bound(shop := options.load_shop(instance, given), wish)
    note_other_objective(shop, run.plan)
    show(as_json, run.data(), _text(run))
    if plot is not None:
        history = [*run.result.history, Progress(run.seconds, run.result.bound)]
        draw(convergence_figure(history, run.plan.formulation.objective), plot)


def _text(run: BoundRun) -> str:
    result, formulation = run.result, run.plan.formulation
    lines = [f"{formulation.objective} >= {result.initial_bound:.10g} by {formulation.name}"]
    if run.cuts or result.bound != result.initial_bound:
        cuts = f" with {', '.join(run.cuts)}" if run.cuts else ""
        lines.append(f"{formulation.objective} >= {result.bound:.10g} after tightening{cuts}")
    if result.status == "limit":
        lines.append("stopped by the limit")
    return "\n".join([*lines, *result.remarks])
