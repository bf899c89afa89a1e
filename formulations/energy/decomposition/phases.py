"""The phases of the decomposition: coordinate, settle the multipliers, then branch and anneal.

Each phase does a fixed amount of work, so a run that no time limit cuts short can be repeated.
"""

import math
from collections.abc import Iterator
from itertools import count, islice

import numpy as np

from formulations.energy import _native
from formulations.energy.decomposition.coordination import Coordination
from formulations.energy.decomposition.dual import ascend
from formulations.energy.decomposition.incumbent import Record
from formulations.energy.decomposition.milp_parts import MilpParts
from formulations.energy.decomposition.scaled_shop import Integers, Problem, Reals
from formulations.energy.decomposition.tree import Tree
from formulations.shop.shop import too_short
from tighten.plugin import Clock, check_time, time_left

_SWEEPS = 250
_SETTLING = np.geomspace(0.05, 0.0005, 1500)
_MOVES_PER_OPERATION, _NODES = 1500, 40  # in the first round; they take about the same time
_GROWTH, _MOST_GROWTH = 1.25, 8
_HEATS = (0.15, 0.6)  # to refine the best schedule, and to start afresh
# In units of what the slots of an average operation are worth.
_COLD, _TOLERANCE, _MARGIN = 0.003, 0.05, 2.0
_MOVES_AT_A_TIME = 2000
_COORDINATING = 0.4  # of the time limit, at most


class Phases:
    """They are generators. They yield often, and the caller may stop at any yield."""

    def __init__(self, problem: Problem, record: Record, seed: int) -> None:
        self._problem, self._record, self._seed = problem, record, seed
        self.multipliers = problem.idle_multipliers()
        self.iterations = self.nodes = self.moves = 0
        alone = ascend(problem, self.multipliers)
        self._plan = alone.plans[0]
        record.try_plan(self._plan)
        record.try_bound(alone.bound)

    def run(self, method: str, subproblems: str, improve: bool) -> Iterator[None]:
        yield
        yield from self._coordinate(method, subproblems, _COORDINATING if improve else 1)
        if improve:
            # Penalties and stale plans leave the multipliers short of the dual optimum.
            cutoff = self._record.cutoff
            ascent = ascend(self._problem, self.multipliers, _SETTLING, cutoff=cutoff, share=1 / 3)
            self._record.try_bound(ascent.bound)
            yield
            yield from self._improve()

    def _coordinate(self, method: str, subproblems: str, share: float) -> Iterator[None]:
        problem, record, clock = self._problem, self._record, Clock(share * time_left())
        milps = None if subproblems == "dp" else MilpParts(problem, subproblems, clock)
        parts = milps or _native.Response(problem.native)
        coordination = Coordination(problem, parts.respond, self._plan, penalised=method == "savlr")
        self.multipliers, self._plan = coordination.multipliers, coordination.plan
        sweep = len(coordination.groups)
        for step, _ in enumerate(islice(coordination.steps(), _SWEEPS * sweep), start=1):
            self.iterations = coordination.updates
            record.try_plan(self._plan)
            if step % sweep == 0:
                record.try_bound(ascend(problem, self.multipliers).bound)
            yield
            if not clock.left:
                return

    def _improve(self) -> Iterator[None]:
        problem, record = self._problem, self._record
        tree = Tree(problem, self.multipliers, record.bound)
        refutation, strictness = self._refute(), 1.0
        fresh = self._plan, self.multipliers
        for number in count():
            effort = min(_GROWTH ** min(number, 100), _MOST_GROWTH)
            best = record.best[1]
            plan, multipliers = fresh if number % 2 or best is None else (best, self.multipliers)
            self._anneal(plan, multipliers, number, effort, strictness)
            yield
            if record.best[1] is None:
                strictness = min(4 * strictness, 1e9)
                yield from islice(refutation, int(effort * _NODES))
            for _ in range(0 if tree.full else int(effort * _NODES)):
                fresh = self._expand(tree, record.cutoff) or fresh
                record.try_bound(tree.bound)
                yield

    def _anneal(
        self, plan: Integers, multipliers: Reals, number: int, effort: float, strictness: float
    ) -> None:
        """One cooling, with moves that the multipliers suggest. It is faster if time is short.

        `strictness` multiplies the price of running past the horizon.
        """
        problem, moves = self._problem, int(effort * _MOVES_PER_OPERATION * len(plan))
        self.moves += moves
        worth = (multipliers * problem.use(plan)).sum() / len(plan)
        unit = max(worth, 0.02 * problem.typical * problem.durations[plan[:, 0]].mean())
        heat, seed = _HEATS[number % 2], (self._seed * 1_000_003 + number) % 2**32
        search = _native.Annealing(problem.native, plan, multipliers, _TOLERANCE * unit, seed)
        clock, seconds, step = Clock(), time_left(), min(_MOVES_AT_A_TIME, math.ceil(moves / 100))
        for done in range(0, moves, step):
            check_time()
            temperature = heat * (_COLD / heat) ** max(done / moves, clock.elapsed / seconds)
            search.run(step, temperature * unit, _MARGIN * unit, strictness * unit)
            if search.best_cost < self._record.best[0]:
                search.copy_best(found := np.empty_like(plan))
                self._record.try_plan(found)

    def _expand(self, tree: Tree, cutoff: float) -> tuple[Integers, Reals] | None:
        """Gives the node's most promising plan, and its multipliers."""
        record = self._record
        multipliers, ascent = tree.expand(cutoff)
        self.nodes += 1
        plans = list(ascent.plans[::4]) if ascent.bound < cutoff else []
        plan = min(plans, key=record.try_plan, default=None)
        if tree.bound == math.inf and record.best[1] is None:
            raise too_short(self._problem.shop.horizon)
        return None if plan is None else (plan, multipliers)

    def _refute(self) -> Iterator[None]:
        """Try to show that the horizon is too short: without costs, no bound could be positive."""
        costless = Problem(self._problem.shop, costless=True)
        multipliers = self.multipliers * (costless.typical / max(self.multipliers.max(), 1))
        if ascend(costless, multipliers, _SETTLING, cutoff=1, share=1 / 2).bound >= 1:
            raise too_short(costless.shop.horizon)
        tree = Tree(costless, multipliers, 0)
        while not tree.full and self._record.best[1] is None:
            self._expand(tree, 1)
            yield
