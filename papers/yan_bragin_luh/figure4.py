"""The experiment of Figure 4: cost and bound over time, on a shop of the size of Example 3."""

import time
from typing import Any

import numpy as np

from formulations.energy import EnergyModel, _native, decompose
from formulations.energy.decomposition.dual import ascend
from formulations.energy.decomposition.milp_parts import MilpParts
from formulations.energy.decomposition.scaled_shop import Problem
from formulations.offers import Progress
from formulations.shop import Shop, generate_shop
from tighten import solve
from tighten.plugin import Clock

SUBPROBLEMS = ("energy", "energy-tight", "dp")


def whole_shop(*, gap: float, limit: float, **sizes: int) -> dict[str, Any]:
    shop = generate_shop(**sizes)
    return {
        "sizes": sizes,
        "runs": {
            "SLR": _traced(shop, "slr", gap=gap, improve=False),
            "SAVLR": _traced(shop, "savlr", gap=gap, improve=False),
            "SAVLR, annealing and branching": _traced(shop, "savlr", gap=gap, time_limit=300),
        },
        "pass": {name: _first_pass(shop, name, limit) for name in SUBPROBLEMS},
        "undivided": _undivided(shop, limit),
    }


def by_milps(*, gap: float, **sizes: int) -> dict[str, Any]:
    """The paper's own comparison, on a shop small enough for HiGHS."""
    shop = generate_shop(**sizes)
    options: dict[str, Any] = {"gap": gap, "improve": False}
    runs = {name: _traced(shop, "savlr", subproblems=name, **options) for name in SUBPROBLEMS}
    return {"sizes": sizes, "gap": gap, "runs": runs}


def _traced(shop: Shop, method: str, **options: Any) -> dict[str, Any]:
    start = time.process_time()
    history: list[Progress] = []

    def note(point: Progress) -> None:
        history.append(point._replace(seconds=round(time.process_time() - start, 3)))

    found = decompose(shop, method, progress=note, **options)
    note(history[-1])
    return {"iterations": found.iterations, "history": history}


def _first_pass(shop: Shop, name: str, limit: float) -> dict[str, Any]:
    """How many parts are solved in this time, at good multipliers."""
    problem = Problem(shop)
    multipliers = problem.idle_multipliers()
    plan = ascend(problem, multipliers, np.geomspace(0.05, 0.001, 500)).plans[0]
    room = problem.counts[:, None] - problem.use(plan)
    start, clock, solved = time.process_time(), Clock(limit), 0
    parts = _native.Response(problem.native) if name == "dp" else MilpParts(problem, name, clock)
    for i in range(len(shop.jobs)):
        parts.respond(i, i + 1, multipliers, 0, room, plan)
        solved += clock.left > 0
    return {"parts": solved, "seconds": time.process_time() - start}


def _undivided(shop: Shop, limit: float) -> dict[str, Any]:
    model = EnergyModel(shop).model
    start = time.process_time()
    return {
        "cost": solve(model, time_limit=limit).objective,
        "seconds": time.process_time() - start,
    }
