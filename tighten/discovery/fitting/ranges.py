"""Linear conditions on a template's indices and parameters that keep its facets, and no false row.

They are chosen greedily: first against the false rows, then against rows that are merely useless.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from polyhedra.algebra.matrices import Mask
from tighten.discovery.fitting.scanning import Scan
from tighten.discovery.fitting.templates import Template
from tighten.discovery.shapes.formulas import (
    INDICES,
    Atom,
    Floats,
    Formulas,
    constant_cost,
    doubles,
)
from tighten.discovery.shapes.layout import SUBSET, Layout, evaluated
from tighten.language.syntax import Name, Node, call

_FIRST, _LAST, _SIZE = (call(function, Name(SUBSET)) for function in ("min", "max", "len"))
_MOST_CONDITIONS = 4
_MOST_COST = 14  # longer conditions only fence in an accident
_CONSTANTS = np.arange(-4.0, 3.0)
_MOST_SUMS = 1_500
_LOOKED_AT = 300
_WORTHWHILE = 0.25  # the share of rows that a condition must spare, if it rules out no false one


class Condition(NamedTuple):
    """`slack` >= 0, which `holds` for these of the scanned assignments."""

    slack: Node
    cost: float
    holds: Mask


def conditions(template: Template, scans: Sequence[Scan], layout: Layout) -> list[Condition] | None:
    """None if no few, short conditions rule out the false rows."""
    learner = _Learner(template, scans, layout)
    chosen: list[Condition] = []
    while learner.is_false[learner.allowed(chosen)].any():
        best = learner.against_false(learner.allowed(chosen))
        if best is None or len(chosen) == _MOST_CONDITIONS:
            return None
        chosen.append(best)
    for _ in range(_MOST_CONDITIONS):
        if not (best := learner.against_useless(learner.allowed(chosen))):
            break
        chosen.append(best)
    for condition in sorted(chosen, key=lambda condition: -condition.cost):
        others = [other for other in chosen if other is not condition]
        now, without = learner.allowed(chosen), learner.allowed(others)
        if not learner.is_false[without].any() and now.sum() > (1 - _WORTHWHILE) * without.sum():
            chosen = others
    return chosen if sum(condition.cost for condition in chosen) <= _MOST_COST else None


class _Learner:
    """Its tables have an entry for each condition sum + constant >= 0, by constant and sum."""

    def __init__(self, template: Template, scans: Sequence[Scan], layout: Layout) -> None:
        self._template, self._scans, self._layout = template, scans, layout
        self._models = np.repeat(np.arange(len(scans)), [scan.frame.size for scan in scans])
        self.is_false = np.concatenate([scan.is_false for scan in scans])
        self._worths = np.concatenate([scan.worths for scan in scans])
        self._finds = np.concatenate([scan.finds for scan in scans]) + self._models * len(
            self._models
        )

    def allowed(self, chosen: list[Condition]) -> Mask:
        return np.all([np.ones_like(self.is_false), *(one.holds for one in chosen)], axis=0)

    def against_false(self, allowed: Mask) -> Condition | None:
        losses, _ = self._losses(allowed)
        false, true = (self._removed(allowed & side) for side in (self.is_false, ~self.is_false))
        scores = (
            np.log(false.clip(1e-9)) - 0.15 * self._costs - 8 * losses - (losses > 0) - 3 * true
        )
        return self._best(scores, (false > 0) & (losses < 0.5))

    def against_useless(self, allowed: Mask) -> Condition | None:
        allowed = allowed & np.isin(self._models, self._models[self._worths > 0])
        if len(np.unique(self._finds[allowed & (self._worths > 0)])) >= 0.75 * allowed.sum():
            return None
        losses, reached = self._losses(allowed)
        removed = self._removed(allowed)
        # A limit that few samples reach may be an accident, and lose facets in larger models.
        is_sure = (losses == 0) & (np.abs(_CONSTANTS) <= 1)[:, np.newaxis]
        count = self._formulas.count
        is_limit = (count("label") == 0) & (count("position") > 0) & (reached > 0.7)
        # Labels have no arithmetic, so they can only be put in order.
        is_order = (count("label") > 0) & (count(*INDICES) == 2) & (count() == 2)
        is_order &= count(_FIRST, _LAST) < 2  # in small samples every subset is narrow
        worthwhile = removed >= _WORTHWHILE + 0.1 * (self._costs - 3).clip(0)
        return self._best(
            removed - 0.05 * self._costs, is_sure & worthwhile & (is_limit | is_order)
        )

    def _losses(self, allowed: Mask) -> tuple[Floats, Floats]:
        """The share of the finds that each condition loses, and of the models in which one of
        them is right at its limit. A find survives if any assignment that gives it does."""
        useful = np.flatnonzero(allowed & (self._worths > 0))
        if not len(useful):
            return np.ones_like(self._costs), np.zeros_like(self._costs)
        useful = useful[np.isin(self._finds[useful], _spread(np.unique(self._finds[useful])))]
        useful = useful[np.argsort(self._finds[useful], kind="stable")]
        starts = np.flatnonzero(np.diff(self._finds[useful], prepend=-1))
        slacks = np.maximum.reduceat(self._formulas.values(slice(None), useful), starts, axis=1)
        worths = self._worths[useful[starts]] / self._worths[useful[starts]].sum()
        models = np.flatnonzero(np.diff(self._models[useful[starts]], prepend=-1))
        least = np.minimum.reduceat(slacks, models, axis=1)
        losses = [(slacks < -constant) @ worths for constant in _CONSTANTS]
        reached = [(least == -constant).mean(axis=1) for constant in _CONSTANTS]
        return np.array(losses), np.array(reached)

    def _removed(self, among: Mask) -> Floats:
        values = self._formulas.values(slice(None), _spread(np.flatnonzero(among)))
        counts = [np.count_nonzero(values < -constant, axis=1) for constant in _CONSTANTS]
        return np.array(counts) / max(values.shape[1], 1)

    def _best(self, scores: Floats, eligible: Mask) -> Condition | None:
        if not eligible.any():
            return None
        row, which = np.unravel_index(np.argmax(np.where(eligible, scores, -np.inf)), scores.shape)
        holds = self._formulas.values(np.array([which]), slice(None))[0] >= -_CONSTANTS[row]
        slack = self._formulas.node(int(which), _CONSTANTS[row])
        return Condition(slack, self._costs[row, which], holds)

    @cached_property
    def _costs(self) -> Floats:
        # Since a >= b + 1 is just a > b, that constant is free.
        constants = np.where(_CONSTANTS == -1, 0, constant_cost(_CONSTANTS))
        names = list(map(Name, self._template.axes))  # and i < j reads better than j < i
        order = sum(k * self._formulas.count(name, sign=-1) for k, name in enumerate(names))
        return constants[:, np.newaxis] + self._formulas.costs + 0.01 * order

    @cached_property
    def _formulas(self) -> Formulas:
        axes, layout = self._template.axes, self._layout
        atoms = layout.atoms({name: layout.domain[own[0]] for name, own in axes.items()})
        if SUBSET in axes and layout.is_numeric(axes[SUBSET]):
            atoms += [Atom(end, 1, "label") for end in (_FIRST, _LAST)]
        features = evaluated(
            atoms, [(scan.instance.rows.scope, scan.frame) for scan in self._scans]
        )
        features += doubles([feature for feature in features if feature.kind not in INDICES])
        formulas = Formulas(features, len(self.is_false))
        count = formulas.count
        # Indices are compared and never added, and labels are not compared with data.
        usable = (count(*INDICES, sign=1) <= 1) & (count(*INDICES, sign=-1) <= 1)
        usable &= count("label") * count("entry", "summary") == 0
        # No family is only for small parameters.
        usable &= count(sign=1) + count(*INDICES, _SIZE) > 0
        # The ends of a subset may only narrow the set that it is drawn from.
        usable &= count(_LAST, sign=1) + count(_FIRST, sign=-1) == 0
        formulas.keep(usable, _MOST_SUMS)
        return formulas


def _spread(positions: NDArray[np.intp]) -> NDArray[np.intp]:
    if len(positions) <= _LOOKED_AT:
        return positions
    return np.sort(np.random.default_rng(0).choice(positions, _LOOKED_AT, replace=False))
