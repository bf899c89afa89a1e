"""The LP of a time-indexed model, solved by generating its rows and its columns.

An optimal vertex uses a few hundred starts, and as many rows hold it. The solver gets only those.
Rows come in when they are violated. Columns come in as whole paths of a job, the cheapest under
the duals of the rows that tie jobs together. Those paths also give a Lagrangian bound, and the
LP is solved when no row is violated and the bound meets the point's value.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from formulations.time_indexed.bounds.master import Master
from formulations.time_indexed.bounds.paths import Paths
from formulations.time_indexed.models import Floats, Ints, Programme, Runs
from formulations.time_indexed.models.runs import peaks
from tighten.plugin import Answer, Clock

_FEASIBLE = 2e-7
_CUTS_AT_ONCE = 60


class Relaxation:
    """It serves the cutting-plane loop as a LinearProgramme does, over the printed columns.

    `bound` is the Lagrangian bound of `multipliers`, and holds even if a solve is cut short.
    """

    maximize = False

    def __init__(self, programme: Programme) -> None:
        self.programme = programme
        windows, tasks, groups = programme.windows, programme.windows.tasks, programme.groups
        self.integer = np.arange(programme.width) < len(windows)
        self.rows = Runs.stacked([group.runs for group in groups])
        self.upper = np.concatenate([group.upper for group in groups])
        names = np.repeat([g.name for g in groups], [g.runs.height for g in groups])
        self._elastic, self._first_cut = names == "capacity", self.height
        self._tying = ~np.isin(names, ("start", "precedence"))
        singles = [range(t, t + 1) for t in range(len(tasks))]
        self._chains = singles if programme.mean_precedence else tasks.chains
        self.multipliers, self.bound = np.zeros(self.height), -math.inf

        earliest = Paths(windows, tasks.chains, 1.0 * windows.end)
        seeds = [c for chain in tasks.chains for path in earliest.of(chain) for c in path]
        makespan = range(len(windows), programme.width)
        columns = np.unique(np.array([*seeds, *makespan], int))
        self._floor = float(tasks.alone.max()) if makespan else 0
        dearest = windows.end.max(initial=0) if makespan else programme.cost.max(initial=0)
        self._ceiling = dearest * (1 if makespan else len(tasks.chains))
        self._master = Master(groups[0].runs, columns, programme.cost, 1000 + 10 * self._ceiling)

    @property
    def height(self) -> int:
        return self.rows.height

    def slacks(self, values: Floats) -> Floats:
        return self.upper - self.rows @ values

    def add_rows(self, matrix: Any, *, upper: ArrayLike) -> None:
        new = Runs.compressed(csr_array(matrix).sorted_indices())
        self.rows, self.upper = Runs.stacked([self.rows, new]), np.r_[self.upper, upper]
        self.multipliers = np.r_[self.multipliers, np.zeros(new.height)]
        self._elastic = np.r_[self._elastic, np.ones(new.height, bool)]
        self._tying = np.r_[self._tying, np.ones(new.height, bool)]

    def drop_rows(self, positions: ArrayLike) -> None:
        kept = np.ones(self.height, bool)
        kept[np.asarray(positions, int)] = False
        self._master.keep_rows(kept[self._master.rows])
        self._master.rows = (np.cumsum(kept) - 1)[self._master.rows]
        self.rows, self.upper = self.rows[np.flatnonzero(kept)], self.upper[kept]
        self._elastic, self._tying = self._elastic[kept], self._tying[kept]
        self.multipliers = self.multipliers[kept]

    def solve(self, time_limit: float = math.inf) -> Answer:
        clock, master = Clock(time_limit), self._master
        self.bound = -math.inf
        self._price(self.multipliers)
        while self.bound <= self._ceiling + 1e-3:
            if (answer := master.lp.solve(clock.left)).status != "optimal":
                return Answer("limit")
            values, overload = np.zeros(self.programme.width), answer.values[0]
            values[master.columns] = answer.values[1:]
            slack = self.slacks(values) + overload * self._elastic
            rows = self._violated(slack)
            is_open = answer.objective - self.bound > 1e-8 * max(100, abs(answer.objective))
            columns = self._entering(answer, values) if is_open else rows[:0]
            if not len(rows) and not len(columns):
                if overload <= _FEASIBLE:
                    return Answer("optimal", float(self.programme.cost @ values), values)
                master.raise_penalty()
            if not clock.left and self.bound <= self._ceiling + 1e-3:
                return Answer("limit")
            master.sweep(answer, slack)
            master.add_columns(self.rows, columns)
            master.add_rows(self.rows, rows, self.upper[rows], self._elastic[rows])
            master.lp.method = "simplex" if len(rows) else "primal"
        return Answer("infeasible")

    def _violated(self, slack: Floats) -> Ints:
        """Of rows that follow each other in time, the worst of each stretch; the worst cuts."""
        excess, first = -slack, self._first_cut
        excess[self._master.rows] = 0
        # Cuts that are equally violated are as a rule one cut on the columns in use.
        cuts = first + np.unique(-excess[first:].round(9), return_index=True)[1][:_CUTS_AT_ONCE]
        return np.r_[peaks(excess[:first], _FEASIBLE), cuts[excess[cuts] > _FEASIBLE]]

    def _entering(self, answer: Answer, values: Floats) -> Ints:
        """Duals jump about, so paths are first sought halfway to the best multipliers so far."""
        duals = np.zeros(self.height)
        duals[self._master.rows] = np.maximum(-answer.duals, 0)
        duals *= self._tying
        windows, reduced = self.programme.windows, self._reduced(duals)
        paid = np.r_[0, np.cumsum(np.bincount(windows.task, (reduced * values)[: len(windows)]))]
        for multipliers in ((self.multipliers + duals) / 2, duals):
            paths = self._price(multipliers)
            found = [
                column
                for chain in self._chains
                for path in paths.of(chain)
                if reduced[path].sum() < paid[chain.stop] - paid[chain.start] - 1e-7
                for column in path
            ]
            if len(new := np.setdiff1d(np.array(found, int), self._master.columns)):
                break
        return new

    def _price(self, multipliers: Floats) -> Paths:
        windows, reduced = self.programme.windows, self._reduced(multipliers)
        paths = Paths(windows, self._chains, reduced)
        # The makespan lies between the longest job and the last end.
        makespan = np.minimum(*np.outer([self._floor, self._ceiling], reduced[len(windows) :]))
        bound = paths.least.sum() + makespan.sum() - (multipliers * self.upper).sum()
        if bound > self.bound:
            self.bound, self.multipliers = float(bound), multipliers
        return paths

    def _reduced(self, multipliers: Floats) -> Floats:
        used = np.flatnonzero(multipliers)
        charges = self.rows[used].weighted_sum(multipliers[used], self.programme.width)
        return self.programme.cost + charges
