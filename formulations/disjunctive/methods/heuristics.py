"""Good schedules: by the shifting bottleneck of Adams, Balas and Zawack, and by tabu search."""

import numpy as np

from formulations.disjunctive.graph import Integers, JobShop, Windows
from formulations.disjunctive.graph.sequencing import best_sequence, longest_tail_first
from formulations.disjunctive.methods.incumbent import Record
from tighten.plugin import Clock, doing, time_left

_STEPS_PER_OPERATION = 1000
_CYCLES = 3
_LAST_CYCLES = 20


def start(record: Record, share: float = 1) -> None:
    """The shifting bottleneck, in a share of the time that is left."""
    doing("shifting the bottleneck")
    with Clock(share * time_left()):
        record.offer(shifting_bottleneck(record.shop))


def improve(record: Record, seed: int, share: float = 1) -> None:
    doing(f"tabu search from the makespan {record.makespan}")
    shop, seconds = record.shop, share * time_left()
    steps, first = _STEPS_PER_OPERATION * len(shop), shop.sequences(record.starts)
    target = max(record.bound, Windows.of(shop, record.makespan).one_machine_bound())
    record.offer(shop.earliest(shop.native.search(first, steps, target, seed % 2**64, seconds)))


def shifting_bottleneck(shop: JobShop) -> Integers:
    """The starts of a schedule. Once the time is up, the other machines go by Schrage's rule."""
    selection = _Selection(shop)
    waiting = list(range(len(shop.loads)))
    while waiting and time_left():
        tasks = selection.tasks()
        solved = {m: best_sequence(tasks[shop.loads[m]].tolist()) for m in waiting}
        waiting.remove(bottleneck := max(waiting, key=lambda machine: solved[machine][0]))
        selection.insert(bottleneck, tasks, solved[bottleneck][1])
        selection.improve(_CYCLES if waiting else _LAST_CYCLES)
    for machine in waiting:
        selection.insert(machine, selection.tasks(), [])
    return shop.earliest(selection.sequences.values())


class _Selection:
    """The sequences of the machines chosen so far."""

    def __init__(self, shop: JobShop) -> None:
        self._shop, self._length = shop, 0  # of the longest path
        self.sequences: dict[int, list[int]] = {}

    def tasks(self) -> Integers:
        heads, tails = self._shop.margins(self.sequences.values())
        return np.column_stack([heads, self._shop.duration, tails])

    def insert(self, machine: int, tasks: Integers, order: list[int]) -> None:
        """Schrage's rule stands in for an order that goes against a path through other machines."""
        load = self._shop.loads[machine]
        self.sequences[machine] = load[order or longest_tail_first(tasks[load].tolist())].tolist()
        try:
            self._length = self._shop.makespan(self._shop.earliest(self.sequences.values()))
        except ValueError:
            self.insert(machine, tasks, [])

    def improve(self, cycles: int) -> None:
        for _ in range(cycles):
            before = self._length
            for machine in (machine for machine in self.sequences if time_left()):
                self._resequence(machine)
            if self._length == before:
                return

    def _resequence(self, machine: int) -> None:
        """Sequence the machine anew, unless that is worse."""
        old, to_beat = self.sequences[machine], self._length
        self.sequences[machine] = []
        tasks = self.tasks()
        self.insert(machine, tasks, best_sequence(tasks[self._shop.loads[machine]].tolist())[1])
        if self._length > to_beat:
            self.sequences[machine], self._length = old, to_beat
