"""The time windows of operations under a horizon, and the orders that are settled.

A schedule of makespan C <= T may be shifted to end at T. So the tails found under the horizon T
hold against the makespan itself: C >= t + p + tail.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from formulations.disjunctive.graph.job_shop import LONGEST, Integers, JobShop
from formulations.disjunctive.graph.sequencing import preemptive_bound
from tighten import InputError
from tighten.plugin import time_left


class Strength(IntEnum):
    PATHS = 0  # longest paths along the settled orders
    PROPAGATION = 1  # orders of pairs, edge finding, not-first and not-last
    SHAVING = 2
    DOUBLE_SHAVING = 3


@dataclass(frozen=True, eq=False)
class Windows:
    """An operation starts from `head` to `latest`: the paper's l and u.

    `order` has an entry for each pair of the shop: 1 if its first comes first, -1, or 0 if open.
    """

    shop: JobShop
    horizon: int
    head: Integers
    tail: Integers
    order: NDArray[np.int8]

    @staticmethod
    def of(shop: JobShop, horizon: int) -> Windows:
        """The paper's: from each operation's own job alone."""
        if horizon > LONGEST:
            raise InputError(f"the horizon may be at most {LONGEST:,}")
        heads, tails = shop.margins()
        return Windows(shop, horizon, heads, tails, np.zeros(len(shop.pairs), np.int8))

    @property
    def latest(self) -> Integers:
        return self.horizon - self.tail - self.shop.duration

    @property
    def longest_path(self) -> int:
        return int((self.head + self.shop.duration + self.tail).max())

    def box(self) -> tuple[Integers, Integers]:
        """The limits alpha and beta of each pair's difference of starts, first minus second."""
        (first, second), duration = self.shop.pairs.T, self.shop.duration
        low, high = self.head[first] - self.latest[second], self.latest[first] - self.head[second]
        return (
            np.where(self.order < 0, np.maximum(low, duration[second]), low),
            np.where(self.order > 0, np.minimum(high, -duration[first]), high),
        )

    def with_signs_settled(self) -> Windows:
        """Remark 2: a box on one side of 0 settles its pair's order."""
        low, high = self.box()
        return replace(self, order=np.select([high <= 0, low >= 0], [1, -1]).astype(np.int8))

    def with_order(self, pair: int, sign: int) -> Windows:
        order = self.order.copy()
        order[pair] = sign
        return replace(self, order=order)

    def under(self, horizon: int) -> Windows:
        return replace(self, horizon=min(horizon, self.horizon))

    def tightened(self, strength: Strength, seconds: float = math.inf) -> Windows | None:
        """None if no schedule fits. When time runs out, what was found so far."""
        seconds = min(seconds, time_left())
        state = self.head.tolist(), self.tail.tolist(), self.order.tolist()
        if (found := self.shop.native.tighten(self.horizon, *state, strength, seconds)) is None:
            return None
        head, tail, order = found
        return replace(self, head=np.array(head), tail=np.array(tail), order=np.array(order, "i1"))

    def one_machine_bound(self) -> int:
        """The best bound from a machine that may interrupt its operations."""
        data = np.c_[self.head, self.shop.duration, self.tail]
        bounds = (preemptive_bound(data[load].tolist()) for load in self.shop.loads)
        return max([self.longest_path, *bounds])
