"""The Lagrangian duals JLD1 (7) and JLD2 (9) of JLP. Each subproblem has a closed form.

`jld2-square` is the variant that dualises the secant too, and asks for h = g².
"""

import numpy as np
from scipy.sparse import diags_array, vstack

from formulations.disjunctive.bounds.subgradient import Ascent, Domain, Evaluation, ascend
from formulations.disjunctive.graph import Floats, Windows
from formulations.disjunctive.models.draft import refuse_large, terms
from formulations.disjunctive.models.jlp import products
from formulations.offers import Size

_STEPS = 10_000


class Dual:
    """The dualised rows are `matrix` @ (t, g, h) >= `lower`, each in units of time.

    A settled pair has its order as a row, and zeros for the others (Remark 2). So the multipliers
    keep their places from a node to its children.
    """

    def __init__(self, name: str, windows: Windows) -> None:
        refuse_large(windows, 2, name)
        shop, ends = windows.shop, windows.shop.duration + windows.tail
        self._name, self._windows, self._limits = name, windows, (windows.head, windows.latest)
        self._low, self._high = (side.astype(float) for side in windows.box())
        first, second = self._pairs = shop.pairs.T
        g, width = len(shop) + np.arange(len(first)), len(shop) + 2 * len(first)
        h, open_ = g + len(g), windows.order == 0
        settled = np.where(windows.order[:, None] > 0, shop.pairs, shop.pairs[:, ::-1])
        earlier, later = np.r_[shop.arcs, settled].T
        final, known = np.arange(len(shop)), np.r_[np.ones(len(shop.arcs)), ~open_]
        # Each block has its rows, their right-hand sides, and their weights.
        blocks = [
            (terms(width, (-1, final)), ends, np.ones(len(final))),  # (6b), without C
            (terms(width, (1, later), (-1, earlier)), shop.duration[earlier], known),
        ]
        weights = open_ / np.maximum(self._high - self._low, 1)
        for group, (h_part, g_part, lower) in products(windows).items():
            if group != "secant" or name == "jld2-square":
                blocks.append((terms(width, (h_part, h), (g_part, g)), lower, weights))
        self._domain = Domain(len(final), sum(len(lower) for _, lower, _ in blocks))
        if name != "jld1":  # (6e)
            blocks.append((terms(width, (1, g), (-1, first), (1, second)), 0 * g, open_))
        rows, lower, weights = zip(*blocks, strict=True)
        scale = diags_array(np.concatenate(weights))
        self._matrix, self._lower = (scale @ vstack(rows)).tocsr(), scale @ np.concatenate(lower)
        self._columns = self._matrix.T.tocsr()

    @property
    def size(self) -> Size:
        return Size(self._matrix.shape[1], len(self._lower), int(self._matrix.count_nonzero()))

    def maximise(self, start: Floats | None = None, steps: int = _STEPS) -> Ascent:
        """A value above the horizon shows that no schedule fits the windows."""
        windows = self._windows
        if start is None:
            start = np.zeros(len(self._lower))
            start[(windows.head + windows.shop.duration + windows.tail).argmax()] = 1
        return ascend(self.evaluate, self._domain, start, windows.horizon + 1, steps)

    def evaluate(self, multipliers: Floats) -> Evaluation:
        """θ of (8) or θ' of (10), with the starts that attain it."""
        t, g, h = self._minimiser(-(self._columns @ multipliers))
        violation = self._lower - self._matrix @ np.concatenate([t, g, h])
        return float(multipliers @ violation), violation, t

    def _minimiser(self, cost: Floats) -> tuple[Floats, Floats, Floats]:
        """Where h costs nothing or less it rises to the secant, and what is left is linear."""
        (first, second), low, high = self._pairs, self._low, self._high
        n = len(self._windows.shop)
        on_t, on_g, on_h = cost[:n], cost[n : n + len(low)], cost[n + len(low) :]
        slope = on_g + on_h * (low + high)
        if self._name == "jld1":
            on_t = on_t + np.bincount(first, slope, n) - np.bincount(second, slope, n)
        t = np.where(on_t < 0, self._limits[1], self._limits[0]).astype(float)
        g = t[first] - t[second]
        if self._name != "jld1":
            g = np.where(slope < 0, high, np.where(slope > 0, low, g))
        h = (low + high) * g - low * high
        if (convex := on_h > 0).any():
            g[convex] = (-on_g[convex] / (2 * on_h[convex])).clip(low[convex], high[convex])
            h[convex] = g[convex] ** 2
        return t, g, h
