"""What punctuality costs in energy: schedules for several prices of energy."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from formulations.energy.decomposition.decompose import DEFAULT_GAP, decompose
from formulations.shop import Cost, Schedule, Shop, check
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
    """From least tardiness to least energy. None of them is beaten in both by another."""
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
    machines = [
        replace(
            machine,
            standby_cost=factor * machine.standby_cost,
            running_cost=[factor * cost for cost in machine.running_cost],
        )
        for machine in shop.machines
    ]
    return replace(shop, machines=machines)
