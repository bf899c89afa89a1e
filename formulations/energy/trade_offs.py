"""What punctuality costs in energy: schedules for several prices of energy."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from formulations.energy.decomposition.decompose import DEFAULT_GAP, decompose
from formulations.shop import Cost, Machine, Schedule, Shop, check
from formulations.shop.values import Number
from tighten import LimitError
from tighten.plugin import Clock, until_stopped

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FACTORS: Sequence[Number] = (1, 4, Fraction(1, 4), 16, Fraction(1, 16), 64, 256)
SECONDS = 30.0


class Compromise(NamedTuple):
    """A schedule found with energy priced at `factor` times the shop's, and its true cost."""

    factor: Number
    cost: Cost
    schedule: Schedule


def trade_off(shop: Shop, *, time_limit: float = SECONDS) -> list[Compromise]:
    """Schedules from least tardiness to least energy. None is beaten in both by another.

    Args:
        shop: Its energy is priced at 1/16 to 256 times its own.
        time_limit: In seconds, for all together.

    Examples:
        >>> from formulations.energy import example1
        >>> [float(point.cost.energy) for point in trade_off(example1())]
        [12.25, 10.5]
    """
    found = []
    with Clock(time_limit, keep=True) as clock:
        for done, factor in enumerate(_FACTORS):
            seconds = max(clock.left / (len(_FACTORS) - done), 1e-3)
            with until_stopped(LimitError):
                result = decompose(_repriced(shop, factor), time_limit=seconds, gap=DEFAULT_GAP / 4)
                found.append(Compromise(factor, check(shop, result.schedule), result.schedule))
            if not clock.left:
                break
    front: list[Compromise] = []
    for point in sorted(found, key=lambda point: (point.cost.tardiness, point.cost.energy)):
        if not front or point.cost.energy < front[-1].cost.energy:
            front.append(point)
    return front


def trade_off_figure(points: Sequence[Compromise]) -> Figure:
    """Energy against tardiness, as a matplotlib figure.

    Args:
        points: What `trade_off` gives.

    Examples:
        >>> from formulations.energy import example1
        >>> trade_off_figure(trade_off(example1())).savefig("trade-off.svg")
    """
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    places = [(float(point.cost.tardiness), float(point.cost.energy)) for point in points]
    axes.plot(*zip(*places, strict=True), marker="o")
    for point, place in zip(points, places, strict=True):
        axes.annotate(f"×{point.factor}", place, xytext=(5, 5), textcoords="offset points")
    axes.set(xlabel="weighted tardiness", ylabel="energy", title="by the price put on energy")
    axes.margins(0.08)
    return figure


def _repriced(shop: Shop, factor: Number) -> Shop:
    def priced(one: Machine) -> Machine:
        running = [factor * cost for cost in one.running_cost]
        return replace(one, standby_cost=factor * one.standby_cost, running_cost=running)

    return replace(shop, machines=list(map(priced, shop.machines)))
