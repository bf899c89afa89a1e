"""Counterexamples beyond the samples, and the way down from one to the smallest."""

import inspect
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, combinations
from typing import Any

from polyhedra.runtime import Clock, InputError, LimitError, check_time, time_left
from tighten.families.checking import Counterexample, Instance
from tighten.language.descriptions.entries import Description
from tighten.language.descriptions.matching import meets_assumptions
from tighten.language.nodes import Statement
from tighten.model import Parameters, label
from tighten.sampling.probes import MAX_PROBE_POINTS, probes
from tighten.sources.loading import Builder, build

_DOUBLINGS = 10
_PROBE_SECONDS = 4.0


class Counterexamples:
    """Other models of one function, as far as they meet the assumptions and can be enumerated."""

    def __init__(self, function: Builder, samples: list[Instance], assumed: Description) -> None:
        self._function, self._assumed = function, assumed
        self._names = set(inspect.signature(function).parameters)
        self._samples = [self._arguments(one.parameters) for one in samples]
        self._built: dict[str, Instance | None] = {}
        self._probes: list[Instance] | None = None

    def beyond(self, statement: Statement) -> Counterexample | None:
        found = (self._refutation(statement, one) for one in self.others())
        return next(filter(None, found), None)

    def others(self) -> Iterator[Instance]:
        """Models at the least values, near the samples, and far beyond them."""
        with suppress(LimitError):
            for instance in chain(self._least(), self._near(), self._doubled()):
                check_time()
                if meets_assumptions(self._assumed, instance.rows.scope):
                    yield instance

    def at(self, statement: Statement, case: Parameters) -> Counterexample | None:
        instance = self._instance(self._arguments(case))
        return self._refutation(statement, instance) if instance else None

    def smallest(self, statement: Statement, found: Counterexample) -> Counterexample:
        """A counterexample that stops being one at each step down in its parameters."""
        while True:
            below = (self.at(statement, case) for case in self._below(found.parameters))
            if not (smaller := next(filter(None, below), None)):
                return found
            found = smaller

    def _least(self) -> Iterator[Instance]:
        for name, value in (case := self._samples[len(self._samples) // 2]).items():
            for least in (1, 0, -1):
                changed = self._instance(case | {name: _first_set(value, least)})
                yield from [changed] if changed else []

    def _near(self) -> Iterator[Instance]:
        if self._probes is None:
            seconds = min(_PROBE_SECONDS, time_left() / 2)
            self._probes = probes(self._function, self._samples, seconds)
        yield from self._probes

    def _doubled(self) -> Iterator[Instance]:
        largest = self._samples[-1]
        whole = [name for name, value in largest.items() if type(value) is int]
        for names in (*combinations(whole, 1), whole):
            for power in range(1, _DOUBLINGS + 1):
                case = {**largest, **{name: largest[name] << power for name in names}}
                if not (instance := self._instance(case)):
                    break
                yield instance

    def _below(self, parameters: Parameters) -> Iterator[Parameters]:
        case = self._arguments(parameters)
        vectors = {name: value for name, value in case.items() if isinstance(value, tuple)}
        for length in sorted({len(value) for value in vectors.values()} - {0, 1}):
            alike = {name: value for name, value in vectors.items() if len(value) == length}
            for k in range(length):
                yield case | {name: (*v[:k], *v[k + 1 :]) for name, v in alike.items()}
        for name, value in case.items():
            least = min([1, *(x for one in self._samples for x in integers_in(one.get(name)))])
            yield from (case | {name: less} for less in _lowered(value, max(least, 0)))
        whole = [name for name, value in case.items() if type(value) is int and value > 1]
        for pair in combinations(whole, 2):
            yield case | {name: case[name] - 1 for name in pair}

    def _refutation(self, statement: Statement, instance: Instance) -> Counterexample | None:
        try:
            is_meant = meets_assumptions(self._assumed, instance.rows.scope)
            return instance.counterexample(statement) if is_meant else None
        except (InputError, LimitError):
            return None

    def _instance(self, case: Parameters) -> Instance | None:
        if not (seconds := time_left()):
            return None
        if (key := label(case)) not in self._built:
            try:
                with Clock(min(seconds / 4, _PROBE_SECONDS)):
                    instance = Instance(build(self._function, case), MAX_PROBE_POINTS)
                    self._built[key] = instance if len(instance.points) else None
            except Exception:  # the user never promised that the function takes these values
                self._built[key] = None
        return self._built[key]

    def _arguments(self, parameters: Parameters) -> Parameters:
        return {name: value for name, value in parameters.items() if name in self._names}


def _first_set(value: object, number: int) -> object:
    if isinstance(value, tuple) and value:
        return _first_set(value[0], number), *value[1:]
    return number if type(value) is int else value


def _lowered(value: Any, least: int) -> Iterator[Any]:
    if isinstance(value, tuple):
        for k, entry in enumerate(value):
            yield from ((*value[:k], less, *value[k + 1 :]) for less in _lowered(entry, least))
    elif type(value) is int and value > least:
        yield from sorted({least, (least + value) // 2, value - 1})


def integers_in(value: object) -> list[int]:
    if isinstance(value, tuple):
        return [entry for part in value for entry in integers_in(part)]
    return [value] if type(value) is int else []
