"""Leffler's (3.8), and its lifting by the job's other tasks.

Take two periods a < b on one machine. A task that meets [a, b] there leaves no room for another
that spans it, nor do two of those fit. In the thesis's terms a = u - 1 and b = u + Δ - 1.
Nor is there room for an earlier task of the same job that runs at b, or a later one that runs at a.
"""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from formulations.time_indexed.models import Floats, Ints, Runs, Windows
from formulations.time_indexed.models.tasks import TOLERANCE
from tighten.plugin import Cuts

_DUST = 1e-9
_DELTAS = 12
_THINNING = 4


class Cliques:
    """Separators. A cut is known by its mode, a and b."""

    def __init__(self, windows: Windows, lifted: bool = False) -> None:
        self._windows, self._lifted = windows, lifted
        self._rivals = {mode: modes for modes in windows.tasks.rivals for mode in modes.tolist()}

    def spread(self, values: Floats, skip: int | None = None) -> Cuts:
        """A most violated cut, if the point keeps the capacity rows, and many around it.

        The deepest cuts alone are dodged by a shift of one period, round after round.
        """
        return self._violated(values, self._spread(values, skip), most=None)

    def in_order(self, values: Floats, skip: int | None = None, most: int | None = None) -> Cuts:
        """The thesis's way: the first violated ones by t, k, u and Δ, with gaps of `skip` in Δ."""
        grids = ((mode, *self._grid(mode, skip, thin=False)) for mode in self._in_use(values))
        return self._violated(values, grids, most)

    def cuts(self, keys: Ints) -> Cuts:
        """The rows, for an array of modes in order above one of a and one of b."""
        parts = [Runs.empty()]
        for mode in np.unique(keys[0]).tolist():
            _, a, b = keys[:, keys[0] == mode]
            parts.append(Runs.of(len(a), np.arange(len(a)), *self._columns(mode, a, b), 1))
        return Cuts(Runs.stacked(parts).expanded(len(self._windows)), np.ones(keys.shape[1]))

    def _in_use(self, values: Floats) -> list[int]:
        """The capacity rows imply the cuts of a mode that has no share in the point."""
        used = self._windows.mode[values[: len(self._windows)] > _DUST]
        return [mode for mode in np.unique(used).tolist() if mode in self._rivals]

    def _grid(self, mode: int, skip: int | None, thin: bool) -> tuple[Ints, Ints]:
        """Without a skip it depends on the size, so that finer units of time add no cuts."""
        windows, rivals, duration = self._windows, self._rivals[mode], self._windows.tasks.duration
        longest = min(duration[rivals[rivals != mode]].max(), windows.horizon + 1)
        step = 1 + (longest // _DELTAS if skip is None else skip)
        deltas = np.arange(1, longest, step)
        stop = min(windows.last[mode] + duration[mode], windows.horizon)
        a = np.arange(max(windows.first[mode] - longest, -1), stop, 1 + thin * step // _THINNING)
        return np.repeat(a, len(deltas)), (a[:, None] + deltas).ravel()

    def _spread(self, values: Floats, skip: int | None) -> Iterator[tuple[int, Ints, Ints]]:
        """A shorter [a, b] loses no rival, so at best a start in use ends at a, and one is at b."""
        windows = self._windows
        used = np.flatnonzero(values[: len(windows)] > _DUST)
        for mode in self._in_use(values):
            rivals = self._rivals[mode]
            late, early = (rivals[kin | (rivals == mode)] for kin in self._kin(mode, rivals))
            a = np.unique(windows.end[used[np.isin(windows.mode[used], late)]] - 1)
            b = np.unique(windows.time[used[np.isin(windows.mode[used], early)]])
            first, second = np.nonzero(a[:, None] < b)
            grid = self._grid(mode, skip, thin=True)
            yield mode, np.r_[a[first], grid[0]], np.r_[b[second], grid[1]]

    def _violated(
        self, values: Floats, candidates: Iterable[tuple[int, Ints, Ints]], most: int | None
    ) -> Cuts:
        found, sums = [np.empty((3, 0), int)], np.r_[0, np.cumsum(values)]
        for mode, a, b in candidates:
            start, stop = self._columns(mode, a, b)
            left = (sums[np.maximum(start, stop)] - sums[start]).sum(axis=0)
            found.append(np.array([np.full(len(a), mode), a, b])[:, left > 1 + TOLERANCE])
            if most is not None and sum(keys.shape[1] for keys in found) >= most:
                break
        return self.cuts(np.hstack(found)[:, :most])

    def _columns(self, mode: int, a: Ints, b: Ints) -> tuple[Ints, Ints]:
        """For each mode of the machine and each cut, the start and stop of its columns."""
        windows, rivals = self._windows, self._rivals[mode]
        late, early = self._kin(mode, rivals)
        until = np.where(((rivals == mode) | late)[:, None], a, b)
        since = np.where(((rivals == mode) | early)[:, None], b, a)
        first = until - windows.tasks.duration[rivals, None] + 1
        return windows.column(rivals[:, None], first), windows.column(rivals[:, None], since + 1)

    def _kin(self, mode: int, rivals: Ints) -> tuple[Any, Any]:
        """Which of the rivals are lifted as later tasks of the job, and which as earlier ones."""
        job = self._windows.tasks.job[self._windows.tasks.task]
        same = (job[rivals] == job[mode]) & self._lifted
        return same & (rivals > mode), same & (rivals < mode)
