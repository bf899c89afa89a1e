"""Parameter values to learn from, and values beyond them on which to try what was learnt."""

import operator
import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

from polyhedra.runtime import Clock, InputError, LimitError, located, time_left
from tighten.families.checking import Instance
from tighten.model import Model, Parameters, grid, label, title
from tighten.sources.loading import Builder, build

MAX_PROBE_POINTS, MAX_ENTRIES = 6_000, 100_000
_SHARE_FOR_ONE = 0.5  # of the time left, for listing the points of one sample among several
_MOST_SMALL = 24
_RANDOM = 16
_RANDOM_DATA = 50
_GROWTH = ((1, 1), (1, 2), (1, 3), (1.5, 2), (2, 3))


def around(case: Parameters) -> list[Parameters]:
    """Samples near the only one given."""
    whole = {name: value for name, value in case.items() if type(value) is int and value > 1}
    ranges = {name: range(max(value - 1, 2), value + 2) for name, value in whole.items()}
    cases = [{**case, **values} for values in grid(ranges)]
    return cases if len(cases) <= _MOST_SMALL else [case, *random.Random(0).sample(cases, _RANDOM)]


def feasible(found: list[Model], max_points: int, notes: list[str]) -> list[Instance]:
    """The models whose points can be listed. The notes tell of the others."""
    instances: list[Instance] = []
    left_out: list[tuple[Parameters, LimitError | None]] = []
    for model in found:
        try:
            with located(title(model)), Clock(time_left() * (_SHARE_FOR_ONE if found[1:] else 1)):
                instance = Instance(model, max_points)
                if len(instance.points):
                    instances.append(instance)
                    continue
            left_out.append((model.parameters, None))
        except LimitError as error:
            left_out.append((model.parameters, error))
    if not instances:
        limit = next((error for _, error in left_out if error), None)
        raise limit or InputError("no sample has a feasible point: choose other parameter values")
    notes += [f"left out {label(case)}: {error or 'no feasible point'}" for case, error in left_out]
    return instances


def held_back(instances: list[Instance]) -> tuple[list[Instance], list[Instance]]:
    """Samples, and models to hold out, from a fixed list: the largest one, and every fifth."""
    by_size = sorted(instances, key=lambda instance: instance.points.all.size, reverse=True)
    held_out = by_size[::5][: max(len(instances) - 2, 0)]
    return [one for one in instances if one not in held_out], held_out[::-1]


def with_a_larger(
    samples: list[Instance], held_out: list[Instance]
) -> tuple[list[Instance], list[Instance]]:
    """So few samples cannot show which facets stay facets, so a larger model joins them."""
    size = max(len(sample.relaxation.names) for sample in samples)
    larger = [one for one in held_out if len(one.relaxation.names) > size]
    if len(samples) > 3 or len(larger) < 3:
        return samples, held_out
    return [*samples, larger[0]], [one for one in held_out if one is not larger[0]]


def probes(function: Builder, cases: Sequence[Parameters], seconds: float) -> list[Instance]:
    """Small and boundary models first, then larger ones, as far as their points can be listed."""
    found: list[Instance] = []
    tried = list(cases)
    clock = Clock(seconds)
    too_large: list[Sequence[int]] = []
    variations = _Variations(cases)
    for sizes in variations.sizes():
        if not clock.left:
            break
        case = variations.case(sizes)
        if case in tried or any(all(map(operator.ge, sizes, limit)) for limit in too_large):
            continue
        tried.append(case)
        try:
            with Clock(seconds):
                instance = Instance(build(function, case), MAX_PROBE_POINTS, MAX_ENTRIES)
            with Clock(min(seconds / 6, 5)):
                found += [instance] if len(instance.points) else []
        except LimitError:
            too_large.append(sizes)
        except Exception:  # the user never promised that the function takes these values
            continue
    return sorted(found, key=lambda instance: instance.points.all.size)


class _Variations:
    """Only what varies among the samples is varied. Lengths that always agree keep agreeing."""

    def __init__(self, cases: Sequence[Parameters]) -> None:
        self._cases, self._random = cases, random.Random(0)
        seen: dict[str, list[Any]] = {name: [case.get(name) for case in cases] for name in cases[0]}
        self._entries = {
            name: [entry for vector in values for entry in vector]
            for name, values in seen.items()
            if all(_is_vector(value) for value in values)
        }
        sizes = {name: [len(v) for v in seen[name]] for name in self._entries}
        sizes |= {
            name: values for name, values in seen.items() if all(type(v) is int for v in values)
        }
        # Names with the same sizes in every sample turn as one dial, if one of them is a vector.
        self._dials: dict[tuple[str, ...], list[int]] = {}
        for name, values in sizes.items():
            names = tuple(other for other in sizes if sizes[other] == values)
            if len(set(values)) > 1:
                self._dials[names if self._entries.keys() & names else (name,)] = values
        self._varying = [name for name in self._entries if len(set(map(tuple, seen[name]))) > 1]

    def sizes(self) -> Iterator[Sequence[int]]:
        """Boundary values, then values near the samples', then ever larger ones."""
        ends = [(min(values), max(values)) for values in self._dials.values()]
        small = list(product(*(sorted({min(a, 1), 2, 3, a - 1 or 1, a, b}) for a, b in ends)))
        yield from self._random.sample(small, min(len(small), _MOST_SMALL))
        for _ in range(_RANDOM):
            yield [self._random.randint(low, high + 1) for low, high in ends]
        for factor, more in _GROWTH:
            for grown in [*([dial] for dial in range(len(ends))), range(len(ends))]:
                yield [
                    int(factor * high + more) if dial in grown else high
                    for dial, (_, high) in enumerate(ends)
                ]
        # Data has many more corners than sizes have, and small models find them cheaply.
        for _ in range(_RANDOM_DATA if self._varying else 0):
            yield [self._random.choice([low, low, high]) for low, high in ends]

    def case(self, sizes: Sequence[int]) -> Parameters:
        case = dict(self._random.choice(self._cases))
        lengths = {name: len(case[name]) for name in self._varying}
        for names, size in zip(self._dials, sizes, strict=True):
            for name in names:
                (lengths if name in self._entries else case)[name] = size
        for name, length in lengths.items():
            case[name] = self._vector(name, length)
        return case

    def _vector(self, name: str, length: int) -> tuple[Any, ...]:
        entries = self._entries[name]
        low, high = int(min(entries)), int(max(entries))
        high = self._random.choice([high, high + 2, 2 * high + 2])
        return tuple(self._random.randint(min(low, 1), high) for _ in range(length))


def _is_vector(value: object) -> bool:
    return (
        isinstance(value, tuple | list)
        and bool(value)
        and all(type(e) in (int, Fraction) for e in value)
    )
