"""Cuts with right-hand side 2: half of two start rows and three capacity rows, rounded down.

With the three periods on one machine they are `pair`. With two on one machine and the third on
another they are `across`. A start whose five coefficients add up to an odd number loses a half.
So a cut is violated if the starts with odd sums and the three rows' slack make less than 1.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from formulations.time_indexed.models import Floats, Ints, Runs, Windows
from tighten.plugin import Cuts

_PERIODS = 30  # of each machine, the fullest
_MOST = 100
_LEAST_GAIN = 1e-3


class _Sums(NamedTuple):
    """Sums of capacity rows: their places, their slack, and each task's share at odd sums."""

    places: Ints
    slack: Floats
    odd: Floats


class Halves:
    """A heuristic separator. A place is machine * (horizon + 1) + period."""

    def __init__(self, windows: Windows, across: bool) -> None:
        self._windows, self._across = windows, across

    def __call__(self, values: Floats) -> Cuts:
        losses, keys = [np.empty(0)], [np.empty((0, 5), int)]
        for places, slack, odd in self._triples(values):
            two = np.argpartition(-odd, 1, axis=1)[:, :2]
            loss = slack + odd.sum(axis=1) + 2 - 2 * np.take_along_axis(odd, two, 1).sum(axis=1)
            violated = loss < 1 - _LEAST_GAIN
            losses.append(loss[violated])
            keys.append(np.c_[two, places][violated])
        best = np.unique(np.concatenate(losses).round(9), return_index=True)[1][:_MOST]
        return self.cuts(np.concatenate(keys)[best])

    def cuts(self, keys: Ints) -> Cuts:
        """The rows, for an array with two tasks and three places in each line."""
        windows, tasks = self._windows, self._windows.tasks
        cut, part, mode = np.nonzero(keys[:, :2, None] == tasks.task)
        whole = cut, windows.offset[mode], windows.offset[mode + 1]
        machine, period = np.divmod(keys[:, 2:], windows.horizon + 1)
        cut, part, mode = np.nonzero(machine[..., None] == tasks.machine)
        after = period[cut, part] + 1
        running = (
            cut,
            windows.column(mode, after - tasks.duration[mode]),
            windows.column(mode, after),
        )
        row, start, stop = map(np.concatenate, zip(whole, running, strict=True))
        matrix = Runs.of(len(keys), row, start, stop, 1).expanded(len(windows))
        matrix.sum_duplicates()
        matrix.data //= 2
        matrix.eliminate_zeros()
        return Cuts(matrix, np.full(len(keys), 2.0))

    def _triples(self, values: Floats) -> Iterator[_Sums]:
        machines = self._windows.tasks.rivals
        if not self._across:
            yield from (self._sums(values, modes, 3) for modes in machines)
            return
        singles = [self._sums(values, modes, 1) for modes in machines]
        for modes, own in zip(machines, singles, strict=True):
            pairs = self._sums(values, modes, 2)
            hopeful = pairs.slack + np.sort(pairs.odd)[:, :-2].sum(axis=1) < 1
            for other in (other for other in singles if other is not own):
                i, j = np.nonzero(hopeful[:, None] & (pairs.slack[:, None] + other.slack < 1))
                places = np.c_[pairs.places[i], other.places[j]]
                yield _Sums(places, pairs.slack[i] + other.slack[j], pairs.odd[i] + other.odd[j])

    def _sums(self, values: Floats, modes: Ints, count: int) -> _Sums:
        """Of any `count` periods of one machine, each amid a stretch in which nothing changes."""
        windows, tasks = self._windows, self._windows.tasks
        used = np.flatnonzero(values[: len(windows)] > 1e-9)
        used = used[np.isin(windows.mode[used], modes)]
        changes = np.unique(np.r_[windows.time[used], windows.end[used]])
        periods = np.unique(np.minimum((changes[:-1] + changes[1:] - 1) // 2, windows.horizon))
        running = (windows.time[used] <= periods[:, None]) & (periods[:, None] < windows.end[used])
        slack = 1 - running @ values[used]
        fullest = np.sort(np.argsort(slack, kind="stable")[:_PERIODS])
        chosen = np.array(list(combinations(fullest, count)), int).reshape(-1, count)
        chosen = chosen[slack[chosen].sum(axis=1) < 1]
        shares = values[used, None] * (windows.task[used, None] == np.arange(len(tasks)))
        odd = np.logical_xor.reduce(running[chosen], axis=1) @ shares
        places = tasks.machine[modes[0]] * (windows.horizon + 1) + periods[chosen]
        return _Sums(places, slack[chosen].sum(axis=1), odd)
