"""The entry to the decomposition, and its rules for stopping."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from formulations.energy.decomposition.incumbent import Record
from formulations.energy.decomposition.phases import Phases
from formulations.energy.decomposition.scaled_shop import Problem
from formulations.energy.models.by_name import FORMULATIONS
from formulations.offers import Progress, enforced
from formulations.shop import Schedule, Shop, check
from formulations.shop.values import whole, wrong
from tighten import LimitError
from tighten.plugin import Clock, check_time, until_stopped

Status = Literal["optimal", "feasible", "limit"]

DEFAULT_GAP, DEFAULT_SECONDS = 0.01, 60.0
# Before the default gap may end a search. A few seconds' work solves most small shops outright.
_LEAST_MOVES = 1_500_000


@dataclass(frozen=True)
class Decomposition:
    """What `decompose` has found.

    Args:
        schedule: The best one.
        bound: On the cost of any.
        status: "optimal", "feasible", or "limit" if time or Ctrl-C ended the search.
        iterations: The steps (22) of the multipliers.
        nodes: Of the branching.
        history: The `seconds`, `bound` and `objective` as they improved.

    Examples:
        >>> from formulations.energy import example1
        >>> decompose(example1()).status
        'optimal'
    """

    schedule: Schedule
    bound: float
    status: Status
    iterations: int
    nodes: int
    history: Sequence[Progress]


def decompose(
    shop: Shop,
    method: str = "savlr",
    *,
    time_limit: float | None = None,
    gap: float | None = None,
    subproblems: str = "dp",
    improve: bool = True,
    seed: int = 0,
    progress: Callable[[Progress], object] = lambda _point: None,
) -> Decomposition:
    """Schedule a shop and bound its cost, until it is optimal, a limit is reached, or Ctrl-C.

    Args:
        shop: The shop.
        method: "slr" or "savlr".
        time_limit: In seconds. With neither limit given, they are a minute and 1%.
        gap: The relative gap that is enough.
        subproblems: "dp", or the formulation in which HiGHS solves them.
        improve: Follow the paper's method by branching and annealing.
        seed: For the annealing.
        progress: Gets each new point of the history.

    Examples:
        >>> from formulations.energy import example1
        >>> decompose(example1(), gap=0).bound
        22.25
    """
    if method not in ("slr", "savlr"):
        raise wrong("method", "slr or savlr", method)
    if subproblems not in ("dp", *FORMULATIONS):
        raise wrong("subproblems", f"one of dp, {', '.join(FORMULATIONS)}", subproblems)
    if time_limit is not None and not time_limit > 0:
        raise wrong("time_limit", "a positive number of seconds", time_limit)
    if gap is not None and not 0 <= gap < 1:
        raise wrong("the gap", "a fraction below 1, such as 0.01", gap)
    least_moves = 0
    if time_limit is None and gap is None:
        time_limit, gap, least_moves = DEFAULT_SECONDS, DEFAULT_GAP, _LEAST_MOVES * improve
    with Clock(time_limit, keep=True):
        with enforced():
            record = Record(problem := Problem(shop), progress)
            search = Phases(problem, record, whole("seed", seed, least=0))
        with until_stopped() as stop, enforced():
            for _ in search.run(method, subproblems, improve):
                if record.gap <= ((gap or 0) if search.moves >= least_moves else 0):
                    break
                check_time()
    if (plan := record.best[1]) is None:
        raise LimitError(
            f"the search ended before it found a schedule; the horizon of {shop.horizon} "
            "may be too short"
        )
    schedule, bound = problem.schedule(plan), problem.money(record.bound)
    optimal = bound == check(shop, schedule).total
    status: Status = "optimal" if optimal else "limit" if stop.error else "feasible"
    return Decomposition(
        schedule, float(bound), status, search.iterations, search.nodes, tuple(record.history)
    )
