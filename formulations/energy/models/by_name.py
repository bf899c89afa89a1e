"""The formulations by name, and HiGHS on them."""

import math
from collections.abc import Sequence
from typing import Any

from formulations.energy.models.big_m import EnergyModel
from formulations.energy.models.hull import HullModel
from formulations.energy.models.stored_cuts import FAMILIES
from formulations.shop import Shop
from tighten import Solution
from tighten.plugin import Problem, doing, search

FORMULATIONS, SWITCH_OFF = ("energy", "energy-tight", "energy-hull"), "switch-off"


def formulate(shop: Shop, name: str, cuts: Sequence[str] = ()) -> EnergyModel | HullModel:
    doing(f"building {'+'.join([name, *cuts])}")
    if name == "energy-hull":
        return HullModel(shop, switch_off=SWITCH_OFF in cuts)
    return EnergyModel(shop, cuts=FAMILIES if name == "energy-tight" else cuts)


def branch_and_cut(
    problem: Problem, names: Sequence[str], *, gap: float = 0, **limits: Any
) -> Solution:
    """Like `tighten.solve`, but "optimal" means within the gap. `limits` go to `search`."""
    points: list[Any] = []
    complete, bound = search(problem, points.append, mip_rel_gap=float(gap), **limits)
    if not points:
        return Solution("infeasible" if complete else "limit")
    best = min(points, key=problem.cost.dot)
    return Solution(
        "optimal" if complete else "limit",
        float(problem.cost @ best) + problem.offset,
        bound if math.isfinite(bound) else None,
        dict(zip(names, best.tolist(), strict=True)),
    )
