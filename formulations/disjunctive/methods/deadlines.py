"""Bounds by refuting deadlines: if nothing fits the windows under H, the makespan exceeds H."""

from collections import Counter

from formulations.disjunctive.bounds.relaxation import Relaxation
from formulations.disjunctive.graph import Strength, Windows
from formulations.disjunctive.methods.incumbent import Record
from tighten.plugin import doing, time_left


def refute_deadlines(
    record: Record, strength: Strength | None, relaxation: Relaxation | None, gains: Counter[str]
) -> None:
    """Raise the record's bound by the cheap means first. `gains` counts what each has added."""
    levels = [one for one in Strength if Strength.PROPAGATION <= one <= (strength or 0)]
    stages: list[tuple[Strength | None, Relaxation | None]] = [(one, None) for one in levels]
    if relaxation:  # an LP costs more than shaving, and less than double shaving
        level = strength and min(strength, Strength.SHAVING)
        stages.insert(level or 0, (level, relaxation))
    for level, lp in stages:
        name = "lp" if lp else str(level and level.name).lower().replace("_", "-")
        gains[name], passed, step = 0, record.cutoff, 1
        windows = Windows.of(record.shop, passed - 1)
        # Steps double and then halve, so that the easy deadlines come first.
        while record.bound < passed and time_left():
            deadline = min(record.bound + step - 1, (record.bound + passed - 1) // 2)
            doing(f"trying the deadline {deadline} by {name}")
            trial = windows.under(deadline)
            left = trial if level is None else trial.tightened(level)
            if left and (not lp or lp.value(left).safe <= deadline):
                passed, windows = deadline, left
            else:
                gains[name] += deadline + 1 - record.bound
                record.raise_bound(deadline + 1)
                step *= 2
