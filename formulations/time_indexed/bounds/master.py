"""The part of a large LP that the solver holds: some of its rows on some of its columns."""

import numpy as np
from scipy.sparse import csr_array, hstack

from formulations.time_indexed.models import Floats, Ints, Runs
from tighten.plugin import Answer, LinearProgramme, Problem

_IDLE_ROUNDS = 20
_SWEEP_EVERY = 5


class Master:
    """Its own first column, the overload, relaxes the elastic rows at a penalty.

    It starts with the equations and columns that it keeps for ever.
    """

    def __init__(self, equations: Runs, columns: Ints, cost: Floats, penalty: float) -> None:
        self.rows, self.columns, self._cost = np.arange(equations.height), columns, cost
        self._kept_rows, self._kept_columns = len(self.rows), len(columns)
        self._row_idle, self._column_idle, self._round = 0 * self.rows, 0 * columns, 0
        matrix = equations.on(columns)
        problem = Problem(
            np.r_[penalty, cost[columns]],
            np.zeros(len(columns) + 1),
            np.full(len(columns) + 1, np.inf),
            np.zeros(len(columns) + 1, bool),
            (matrix.data.astype(float), matrix.indices + 1, matrix.indptr),
            np.ones(len(self.rows)),
            np.ones(len(self.rows)),
        )
        self.lp = LinearProgramme(problem, presolve="off")

    def raise_penalty(self) -> None:
        self.lp.set_cost(np.r_[100 * self.lp.problem.cost[0], self._cost[self.columns]])

    def add_rows(self, pool: Runs, rows: Ints, upper: Ints, elastic: Ints) -> None:
        order = np.argsort(self.columns)
        matrix = pool[rows].on(self.columns[order])
        matrix = csr_array((matrix.data, order[matrix.indices], matrix.indptr), matrix.shape)
        self.lp.add_rows(hstack([csr_array(-1.0 * elastic[:, None]), matrix]), upper=upper)
        self.rows, self._row_idle = np.r_[self.rows, rows], np.r_[self._row_idle, 0 * rows]

    def add_columns(self, pool: Runs, columns: Ints) -> None:
        self.lp.add_columns(pool[self.rows].on(columns), self._cost[columns])
        self.columns = np.r_[self.columns, columns]
        self._column_idle = np.r_[self._column_idle, 0 * columns]

    def sweep(self, answer: Answer, slack: Floats) -> None:
        """Drop what has long been of no use. It comes back if it is needed."""
        self._row_idle = np.where(slack[self.rows] > 1e-7, self._row_idle + 1, 0)
        self._column_idle = np.where(answer.reduced_costs[1:] > 1e-7, self._column_idle + 1, 0)
        self._round += 1
        if self._round % _SWEEP_EVERY == 0:
            self._column_idle[: self._kept_columns] = self._row_idle[: self._kept_rows] = 0
            kept = self._column_idle <= _IDLE_ROUNDS
            self.lp.drop_columns(1 + np.flatnonzero(~kept))
            self.columns, self._column_idle = self.columns[kept], self._column_idle[kept]
            self.keep_rows(self._row_idle <= _IDLE_ROUNDS)

    def keep_rows(self, kept: Ints) -> None:
        self.lp.drop_rows(np.flatnonzero(~kept))
        self.rows, self._row_idle = self.rows[kept], self._row_idle[kept]
