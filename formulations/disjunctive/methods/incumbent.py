"""The state of a run: its best schedule and its best bound."""

import math

from formulations.disjunctive.graph import Floats, Integers, JobShop
from formulations.offers import Progress
from formulations.shop.shop import Shop, too_short
from tighten.plugin import Clock


class Record:
    """`starts` may end after the horizon, for as long as no schedule within it is known."""

    def __init__(self, shop: Shop, gap: float = 0) -> None:
        self.clock, self.shop, self.horizon, self._gap = Clock(), JobShop(shop), shop.horizon, gap
        self.starts = self.shop.earliest(self.shop.sequences(self.shop.margins()[0]))
        self.makespan, self.bound = self.shop.makespan(self.starts), 0
        self.history: list[Progress] = []

    @property
    def has_schedule(self) -> bool:
        return self.makespan <= self.horizon

    @property
    def cutoff(self) -> int:
        """A bound that ends the search: C* (1 - ε) of the fathoming step."""
        return math.ceil(self.makespan * (1 - self._gap)) if self.has_schedule else self.horizon + 1

    @property
    def closed(self) -> bool:
        return self.bound >= self.cutoff

    def offer(self, starts: Integers) -> None:
        if (makespan := self.shop.makespan(starts)) < self.makespan:
            self.starts, self.makespan = starts, makespan
            self._note()

    def offer_orders(self, point: Floats) -> None:
        """The earliest schedule in the orders of a point's starts, which need not be feasible."""
        self.offer(self.shop.earliest(self.shop.sequences(point[: len(self.shop)])))

    def raise_bound(self, bound: int) -> None:
        if bound > self.horizon:
            raise too_short(self.horizon)
        if bound > self.bound:
            self.bound = bound
            self._note()

    def _note(self) -> None:
        objective = self.makespan if self.has_schedule else None
        self.history.append(Progress(self.clock.elapsed, self.bound or None, objective))
