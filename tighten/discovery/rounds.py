"""Tries one shape after another, the commonest and simplest first."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import groupby, islice, takewhile, zip_longest

import numpy as np

from polyhedra.runtime import Clock, doing
from tighten.discovery.fitting.candidates import Candidate, Examiner, Facet
from tighten.discovery.fitting.templates import Fitter
from tighten.discovery.hulls.samples import Sample, Target, equation_key
from tighten.discovery.selection.cover import least_samples, missing_equations
from tighten.discovery.shapes.reading import Reader
from tighten.discovery.shapes.shape import Reading, Shape

_ROUNDS = 6
_SEEDS_PER_SHAPE = 12
_FAILED_SEEDS = 3
_FAILED_SHAPES = 30
_READINGS_PER_SHAPE = 400


class Rounds:
    """`known` candidates come from elsewhere, and what they explain needs no second explanation."""

    def __init__(
        self, samples: Sequence[Sample], examiner: Examiner, known: Sequence[Candidate]
    ) -> None:
        self._samples, self._examiner = samples, examiner
        self._reader = Reader(examiner.layout)
        self._explained = {candidate: _explained(candidate) for candidate in known}
        self._clock = Clock()
        self.candidates: list[Candidate] = []
        self.timed_out = False

    def run(self, seconds: float) -> None:
        samples, clock = self._samples, Clock(seconds)
        equations = [target for sample in samples for target in sample.equation_targets()]
        for worst in (0, 1):  # the most readable forms, and only if they fail the others
            if any(missing_equations(sample, list(self._explained)) for sample in samples):
                self._explain([one for one in equations if one.rank <= worst], seconds / 10)
        self._explain([target for sample in samples for target in sample.lifted], seconds / 3)
        read: set[Facet] = set()
        for _ in range(_ROUNDS):
            done = read.union(*self._explained.values()) if read else read
            targets = [one for sample in samples for one in sample.facet_targets(done)]
            found = len(self.candidates)
            self._explain(targets, clock.left * 0.85)
            if (len(self.candidates) == found and read) or clock.left < seconds / 10:
                return
            read.update(target[:2] for target in targets)

    def _explain(self, targets: list[Target], seconds: float) -> None:
        if not (informative := {target.sample for target in targets if target.is_goal}):
            return
        clock = Clock(seconds)
        self._clock = clock.share(0.3)
        groups: dict[Shape, list[Reading]] = {}
        for target in takewhile(self._is_in_time, _taking_turns(targets)):
            for reading in self._reader.readings(target):
                groups.setdefault(reading.shape, []).append(reading)
        self._clock = clock
        needed = least_samples(informative)
        failures: list[float] = []  # when each shape failed, since the last that did not
        if targets[0].is_equation:  # those of a few samples only are accidents of their data
            needed = max(needed, len(self._samples) // 4)
        common = [g for g in groups.values() if len({sample for sample, _ in _goals(g)}) >= needed]
        for group in takewhile(self._is_in_time, sorted(common, key=_promise, reverse=True)):
            if len(failures) > _FAILED_SHAPES and clock.elapsed > failures[0] + seconds / 5:
                return
            if self._is_open(group):
                doing(f"trying {group[0].shape.name}; candidates: {len(self._explained)}")
                failures = [] if self._fit(group, needed) else [*failures, clock.elapsed]

    def _is_open(self, group: list[Reading]) -> bool:
        """Rows that are explained may still belong to a larger family, or to a shorter one."""
        goals, shape = _goals(group), group[0].shape

        def is_clumsier(one: Candidate) -> bool:
            return one.cost > shape.cost + 9 or bool(one.shape.subset and not shape.subset)

        return not any(
            len(goals & explained) > 0.9 * len(goals)
            and len(explained) >= len(goals) * (4 if is_clumsier(one) else 1.2)
            for one, explained in self._explained.items()
        )

    def _fit(self, group: list[Reading], needed: int) -> bool:
        """Whether anything more is explained."""
        group = sorted(group, key=lambda reading: self._samples.index(reading.target.sample))
        group = group[:: -(-len(group) // _READINGS_PER_SHAPE)]
        fitter = Fitter(group, self._examiner.layout, needed)
        before = set().union(*self._explained.values())
        seeds, failures = _Seeds(group, before), 0
        for seed in takewhile(self._is_in_time, islice(seeds, _SEEDS_PER_SHAPE)):
            facet = group[seed].target[:2]
            rival = max((len(one) for one in self._explained.values() if facet in one), default=0)
            templates = list(fitter.templates(seed))
            explained: set[Facet] = set()
            for template in sorted(templates, key=lambda one: -len(one.support)):
                if candidate := self._examiner.candidate(template, max(needed, 0.8 * rival)):
                    self.candidates.append(candidate)
                    self._explained[candidate] = _explained(candidate)
                    explained |= self._explained[candidate]
                    rival = max(rival, len(self._explained[candidate]))
            seeds.pass_over(explained, templates[0].support if templates else [])
            if (failures := failures + (not explained)) == _FAILED_SEEDS:
                break
        return not all(explained <= before for explained in self._explained.values())

    def _is_in_time(self, _: object) -> bool:
        in_time = self._clock.left > 0
        self.timed_out |= not in_time
        return in_time


def _explained(candidate: Candidate) -> set[Facet]:
    return candidate.goals | {
        (sample, equation_key(row))
        for sample, rows in candidate.equations.items()
        for row in rows[(rows != 0).any(axis=1)]
    }


def _taking_turns(targets: list[Target]) -> Iterator[Target]:
    """One of each sample at a time, so that running out of time leaves none of them out."""
    queues = [list(queue) for _, queue in groupby(targets, lambda target: target.sample)]
    return (target for turn in zip_longest(*queues) for target in turn if target)


def _goals(group: Iterable[Reading]) -> set[Facet]:
    return {reading.target[:2] for reading in group if reading.target.is_goal}


def _promise(group: list[Reading]) -> float:
    """Many rows from many samples, in a short shape, in their best forms, with small numbers."""
    samples = Counter(sample for sample, _ in _goals(group))
    promise = sum(count**0.7 for count in samples.values()) / (len(group[0].observations) + 3) ** 2
    promise /= 1 + np.mean([one.target.rank for one in group]) / 4
    sizes = [min(np.abs(one.target.row[1:]).max(), 1e6) for one in group]
    promise /= 1 + math.log(np.median(sizes))
    # Any row is a sum over everything if coefficients may be 0, or over a subset of fixed size.
    promise /= 1 + 8 * np.mean([one.has_zeros for one in group])
    return float(promise / (5 if len({len(one.subset) for one in group} - {0}) == 1 else 1))


class _Seeds:
    """The positions of one shape's readings, in the order in which they get to start a fit."""

    def __init__(self, group: Sequence[Reading], explained: Collection[Facet]) -> None:
        self._group = group
        goals = [position for position, reading in enumerate(group) if reading.target.is_goal]
        goals.sort(key=lambda k: (group[k].target[:2] in explained, *_oddity(group[k])))
        # Whether a sum is clipped or meant to run to the end, only seeds of both kinds can tell.
        kinds = [_clipped(group[position]) for position in goals]
        wanted = (
            [max(kinds, key=sum), Counter(kinds).most_common(1)[0][0], kinds[0]] if goals else []
        )
        self._first = list(dict.fromkeys(goals[kinds.index(kind)] for kind in wanted))
        if goals and group[0].subset:  # the smallest subsets follow the plainest rule
            sizes = {position: len(group[position].subset) for position in goals}
            self._first.insert(1, min(goals, key=lambda k: (sizes[k] < 3, sizes[k])))
            self._first = list(dict.fromkeys(self._first))
        self._others = [position for position in goals if position not in self._first]

    def __iter__(self) -> Iterator[int]:
        yield from self._first
        while self._others:
            yield self._others.pop(0)

    def pass_over(self, explained: Collection[Facet], alike: Sequence[Reading]) -> None:
        """Drop the explained ones, and put off those that would lead to the same template."""
        group, later = self._group, set(map(id, alike))
        left = (k for k in self._others if group[k].target[:2] not in explained)
        self._others = sorted(left, key=lambda k: id(group[k]) in later)


def _clipped(reading: Reading) -> tuple[bool, ...]:
    return tuple(
        any(math.isinf(one.high - one.low) for one in hole) for hole in reading.observations
    )


def _oddity(reading: Reading) -> tuple[int, int, int]:
    """A good seed is clipped nowhere, and has no two numbers equal by chance."""
    numbers = {hole[0].low for hole in reading.observations}
    numbers |= {
        one for one in reading.target.sample.instance.parameters.values() if type(one) is int
    }
    return sum(_clipped(reading)), -len(numbers), -int(np.count_nonzero(reading.target.row))
