"""Cao's branch-and-bound: best bound first, and branching on the largest discrepancy |h - g²|.

JLP leaves h free within its rows. Of its optima we take that with h nearest to g², so a pair has a
discrepancy just if its operations overlap, and a point without any is a schedule.
"""

import math
from collections.abc import Callable
from heapq import heappop, heappush
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from formulations.disjunctive.bounds.lagrangian import Dual
from formulations.disjunctive.graph import Floats, Strength, Windows, whole
from formulations.disjunctive.methods.incumbent import Record
from tighten import Model
from tighten.plugin import LinearProgramme, check_time, doing

_STEPS = 150
_TOLERANCE = 1e-6
_SHAVING_SECONDS = 2  # for one node


class Estimate(NamedTuple):
    """A safe bound, and a `memory` for the children. `starts` is None if no point was found."""

    bound: int
    starts: Floats | None
    memory: Any


Bounder = Callable[[Windows, Any], Estimate]


class WarmJlp:
    """One LP for all nodes, in which only the limits of t, C and g change.

    That is JLP of the node: a settled pair's limit on g implies its products, and the products of a
    pair that fits its box in both orders cut off no start, however narrow the box is.
    """

    def __init__(self, root: Model) -> None:
        self._lp = LinearProgramme(root, presolve="off")

    def __call__(self, windows: Windows, memory: Any) -> Estimate:
        lp, (low, high) = self._lp, windows.box()
        lower = np.r_[windows.head, windows.longest_path, low]
        upper = np.r_[windows.latest, windows.horizon, high]
        if (lower > upper).any():
            return Estimate(windows.horizon + 1, None, None)
        lp.set_bounds(np.arange(len(lower)), lower, upper)
        if memory is not None:
            lp.basis = memory
        if (answer := lp.solve()).status != "optimal":
            return Estimate(0, None, memory)
        starts = answer.values[: len(windows.shop)]
        return Estimate(math.ceil(max(0, lp.safe_bound(answer.duals))), starts, lp.basis)


def warm_dual(name: str, windows: Windows, memory: Any) -> Estimate:
    ascent = Dual(name, windows).maximise(memory, _STEPS)
    return Estimate(whole(ascent.value), ascent.point, ascent.multipliers)


class Node(NamedTuple):
    """Of two with one bound the newer comes first."""

    bound: int
    rank: int
    windows: Windows
    pair: int
    memory: Any


def discrepancies(windows: Windows, starts: ArrayLike) -> Floats:
    """For each open pair, how far (6d) holds h above g²."""
    (first, second), duration = windows.shop.pairs.T, windows.shop.duration
    g = np.subtract(*np.asarray(starts, float)[[first, second]])
    overlap = (duration[second] - g) * (g + duration[first])
    return np.where((overlap > 0) & (windows.order == 0), overlap, 0)


class BranchAndBound:
    """With a `strength`, each node's box is tightened for schedules better than the best.

    Without one it is the published algorithm.
    """

    def __init__(self, record: Record, bounder: Bounder, strength: Strength | None) -> None:
        self._record, self._bounder, self._strength = record, bounder, strength
        self._active: list[Node] = []
        self.nodes = 0

    def run(self, root: Windows, between_nodes: Callable[[], object]) -> None:
        record, active = self._record, self._active
        self._explore(root, record.bound, None)
        while active and active[0].bound < record.cutoff:
            record.raise_bound(active[0].bound)
            doing(f"branching: {self.nodes:,} nodes, bound {record.bound}")
            check_time()
            node = heappop(active)
            for sign in (1, -1):
                self._explore(node.windows.with_order(node.pair, sign), node.bound, node.memory)
            between_nodes()
        record.raise_bound(record.cutoff)

    def _explore(self, box: Windows, bound: int, memory: Any) -> None:
        record = self._record
        self.nodes += 1
        if self._strength is not None:
            narrow = box.under(record.cutoff - 1).tightened(self._strength, _SHAVING_SECONDS)
            if narrow is None:
                return
            box, bound = narrow, max(bound, narrow.one_machine_bound())
        relaxed, starts, memory = self._bounder(box, memory)
        if (bound := max(bound, relaxed)) >= record.cutoff:
            return
        gaps = discrepancies(box, box.head if starts is None else starts)
        if starts is None or gaps.max(initial=0) <= _TOLERANCE:
            # Only whole numbers may close a node: its earliest starts are the best if they fit.
            if (paths := box.tightened(Strength.PATHS)) is None:
                return
            if starts is not None:
                record.offer_orders(starts)
            bound, gaps = max(bound, paths.longest_path), discrepancies(box, paths.head)
            if not gaps.any():
                record.offer(paths.head)
                return
        elif self._strength is not None:
            record.offer_orders(starts)
        heappush(self._active, Node(bound, -self.nodes, box, int(gaps.argmax()), memory))
