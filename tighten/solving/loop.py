"""The cutting-plane loop: solve, separate, select, add."""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from polyhedra.runtime import Clock
from tighten.solving.cuts import TOLERANCE, Cuts, Separator, select
from tighten.solving.lp import Answer
from tighten.solving.problem import Floats

Reason = Literal[
    "integral",
    "no cuts",
    "time limit",
    "round limit",
    "cut limit",
    "target",
    "stalled",
    "infeasible",
    "unbounded",
]


class Growing(Protocol):
    """What the loop asks of a LinearProgramme, or of a solver that knows its model's structure."""

    @property
    def height(self) -> int: ...
    @property
    def maximize(self) -> bool: ...
    @property
    def integer(self) -> NDArray[np.bool_]: ...
    def solve(self, time_limit: float) -> Answer: ...
    def slacks(self, values: Floats) -> Floats: ...
    def add_rows(self, matrix: Any, *, upper: ArrayLike) -> None: ...
    def drop_rows(self, positions: ArrayLike) -> None: ...


@dataclass(frozen=True)
class Rules:
    """When `cutting_planes` stops, and which cuts it keeps. By default, all that are violated.

    Args:
        time_limit: Seconds for the whole loop.
        max_rounds: Of cuts.
        max_cuts: Added in all rounds together.
        target: A bound that is good enough.
        patience: Rounds in a row that may leave the bound where it was.
        per_round: The most cuts in one round.
        by_violation: Take the most violated first, or else in the separators' own order.
        max_cosine: Between two cuts of one round.
        drop_after: Rounds in a row in which a cut was slack.
        least_gain: As a share of the bound; with less it has not moved.

    Examples:
        >>> Rules(max_rounds=5, per_round=100).time_limit
        inf
    """

    time_limit: float = math.inf
    max_rounds: int | None = None
    max_cuts: int | None = None
    target: float | None = None
    patience: int | None = None
    per_round: int | None = None
    by_violation: bool = True
    max_cosine: float = 1
    drop_after: int | None = None
    least_gain: float = TOLERANCE


@dataclass
class Round:
    """One LP, and the cuts that were added after it, by separator."""

    bound: float
    solve_seconds: float
    separation_seconds: float = 0
    added: Counter[str] = field(default_factory=Counter)
    dropped: int = 0


@dataclass(frozen=True)
class Outcome:
    """`answer` is that of the last LP that was solved to the end, if there is one."""

    reason: Reason
    rounds: list[Round]
    answer: Answer

    @property
    def initial_bound(self) -> float | None:
        return self.rounds[0].bound if self.rounds else None

    @property
    def bound(self) -> float | None:
        return self.rounds[-1].bound if self.rounds else None

    @property
    def added(self) -> Counter[str]:
        return sum((one.added for one in self.rounds), Counter())


def cutting_planes(
    lp: Growing,
    separators: Mapping[str, Separator],
    rules: Rules = Rules(),
    watch: Callable[[Round, Answer], object] = lambda *_: None,
) -> Outcome:
    """Solve, separate and add cuts, which stay in the LP.

    The result has the last `bound`, the `reason` to stop, the `rounds`, and the counts `added`.

    Args:
        lp: A LinearProgramme, or a solver with the members of it that the loop uses.
        separators: By name, functions from the columns' values to valid Cuts.
        rules: When to stop, and which cuts to keep.
        watch: Gets each round and its Answer as soon as the LP is solved.

    Examples:
        >>> from tighten import Model
        >>> from tighten.plugin import LinearProgramme
        >>> model = Model()
        >>> x, y = model.binary("x"), model.binary("y")
        >>> model.add("weight", 2 * x + 2 * y <= 3)
        >>> model.minimize(-3 * x - 2 * y)
        >>> cover = Cuts.of(model, [x + y <= 1])
        >>> outcome = cutting_planes(LinearProgramme(model), {"cover": lambda values: cover})
        >>> outcome.initial_bound, outcome.bound, outcome.reason
        (-4.0, -3.0, 'integral')
    """
    clock, first_cut = Clock(max(rules.time_limit, 0)), lp.height
    rounds: list[Round] = []
    idle = np.empty(0, int)  # for each cut, the rounds since it was last tight
    last = Answer("limit")
    while True:
        started = clock.elapsed
        answer = lp.solve(clock.left)
        if answer.status != "optimal":
            return Outcome(
                "time limit" if answer.status == "limit" else answer.status, rounds, last
            )
        last, solved = answer, clock.elapsed
        rounds.append(this := Round(answer.objective, solved - started))
        watch(this, answer)
        if reason := _reason_to_stop(rules, rounds, lp.maximize, not clock.left):
            return Outcome(reason, rounds, last)

        cuts, this.added = _separate(separators, answer, rules, _room(rules, rounds))
        this.separation_seconds = clock.elapsed - solved
        if not this.added:
            whole = answer.values[lp.integer]
            integral = len(whole) and abs(whole - whole.round()).max() <= TOLERANCE
            return Outcome("integral" if integral else "no cuts", rounds, last)
        if rules.drop_after is not None:
            slack = lp.slacks(answer.values)[first_cut:]
            idle = np.where(slack > TOLERANCE, idle + 1, 0)
            # Dropping only after progress rules out cycles.
            stale = (idle >= max(rules.drop_after, 1)) & _has_moved(rules, rounds[-2:])
            lp.drop_rows(first_cut + np.flatnonzero(stale))
            this.dropped, idle = int(stale.sum()), np.r_[idle[~stale], [0] * len(cuts.upper)]
        lp.add_rows(cuts.matrix, upper=cuts.upper)


def _separate(
    separators: Mapping[str, Separator], answer: Answer, rules: Rules, room: int | None
) -> tuple[Cuts, Counter[str]]:
    found = [separate(answer.values) for separate in separators.values()]
    owners = np.repeat(list(separators), [len(cuts.upper) for cuts in found])
    cuts = Cuts.joined(found, len(answer.values))
    chosen = select(cuts, answer.values, room, rules.by_violation, rules.max_cosine)
    return Cuts(cuts.matrix[chosen], cuts.upper[chosen]), Counter(owners[chosen].tolist())


def _room(rules: Rules, rounds: list[Round]) -> int | None:
    used = sum(one.added.total() for one in rounds)
    left = None if rules.max_cuts is None else rules.max_cuts - used
    return min((limit for limit in (left, rules.per_round) if limit is not None), default=None)


def _has_moved(rules: Rules, rounds: list[Round]) -> bool:
    first, last = rounds[0].bound, rounds[-1].bound
    return abs(last - first) > rules.least_gain * max(1, abs(first))


def _reason_to_stop(rules: Rules, rounds: list[Round], maximize: bool, late: bool) -> Reason | None:
    bound, patience = rounds[-1].bound, rules.patience or len(rounds)
    if rules.target is not None and (bound <= rules.target if maximize else bound >= rules.target):
        return "target"
    if rules.max_rounds is not None and len(rounds) > rules.max_rounds:
        return "round limit"
    if _room(rules, rounds) == 0:
        return "cut limit"
    if len(rounds) > patience and not _has_moved(rules, rounds[-patience - 1 :]):
        return "stalled"
    return "time limit" if late else None
