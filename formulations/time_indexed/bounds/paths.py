"""The cheapest ways of a chain of tasks through time, by dynamic programming.

One job's rows (3.3b) and (3.3e) describe the paths of a network, so this solves its LP.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from formulations.time_indexed.models import Floats, Windows


class Paths:
    """`least` has the cost of each chain's cheapest path, which is infinite if it has none."""

    def __init__(self, windows: Windows, chains: Sequence[range], cost: Floats) -> None:
        self._windows, tasks = windows, windows.tasks
        never = windows.horizon + 1
        # For each mode and start, the least cost of that task and all the later ones.
        self._onward = np.full((len(tasks.task), never + 1), np.inf)
        self._onward[windows.mode, windows.time] = cost[: len(windows)]
        self.least = np.empty(len(chains))
        for position, chain in enumerate(chains):
            rest = np.zeros(never + 1)
            for task in reversed(chain):
                modes = tasks.modes[task]
                for mode in modes if task != chain[-1] else ():
                    wait = min(tasks.duration[mode], never)
                    self._onward[mode, : never + 1 - wait] += rest[wait:]
                    self._onward[mode, never + 1 - wait :] = np.inf
                best = self._onward[modes.start : modes.stop].min(axis=0)
                rest = np.minimum.accumulate(best[::-1])[::-1]
            self.least[position] = rest[0]

    def of(self, chain: range) -> Iterator[list[int]]:
        """For each mode of the first task, the columns of the earliest cheapest path from it."""
        windows, tasks = self._windows, self._windows.tasks
        for mode in tasks.modes[chain.start]:
            if self._onward[mode].min() == np.inf:
                continue
            path, ready = [], 0
            for modes in (range(mode, mode + 1), *tasks.modes[chain.start + 1 : chain.stop]):
                choices = self._onward[modes.start : modes.stop, ready:]
                wait, choice = divmod(int(choices.T.argmin()), len(modes))
                chosen = modes[choice]
                path.append(windows.offset[chosen] + ready + wait - windows.first[chosen])
                ready += wait + tasks.duration[chosen]
            yield path
