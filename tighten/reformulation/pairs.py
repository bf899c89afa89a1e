"""Two models, and the variables that they share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from polyhedra.runtime import InputError
from tighten.certificates.prover.system import Fact, System
from tighten.certificates.prover.vectors import Vector, linear_part, times
from tighten.model import Model, split_name


@dataclass(frozen=True)
class Pair:
    """Asks whether `inner` lies in `outer`. `places` takes shared variables from outer to inner."""

    inner: System
    outer: System
    places: dict[int, int]

    @classmethod
    def of(cls, inner: Model, outer: Model, shared: Iterable[str] | None) -> Pair:
        first, second = System.of(inner), System.of(outer)
        places = _matched(first, second)
        if shared is not None:
            wanted = [shared] if isinstance(shared, str) else list(shared)
            own, other = (chosen(wanted, system.names, "variable") for system in (first, second))
            matched = {first.names[place - 1] for place in places.values()}
            lonely = [name for name in own if name not in matched]
            lonely += [name for name in other if second.places[name] not in places]
            if lonely:
                raise InputError(f"only one of the models has the variable {lonely[0]}")
            places = {second.places[name]: places[second.places[name]] for name in other}
        if not places:
            raise InputError("the models share no variable, so there is nothing to compare")
        return cls(first, second, places)

    def reversed(self) -> Pair:
        return Pair(self.outer, self.inner, {inner: outer for outer, inner in self.places.items()})

    def widened(self) -> Pair:
        """The pair that shares every variable which both have."""
        return Pair(self.inner, self.outer, _matched(self.inner, self.outer))

    @property
    def shares_all_of_outer(self) -> bool:
        return len(self.places) == len(self.outer.names)

    def claims(self, facts: Iterable[Fact]) -> Iterator[tuple[Fact, Vector]]:
        """Outer's facts in shared variables, each with the one or two forms that it is in inner."""
        for fact in facts:
            if self.places.keys() >= linear_part(fact.form).keys():
                form = {self.places.get(place, 0): value for place, value in fact.form.items()}
                yield from ((fact, times(form, sign)) for sign in (1, -1)[: 1 + fact.equation])


def chosen(wanted: Iterable[str], names: Iterable[str], kind: str) -> list[str]:
    """The names that are wanted, each by itself or by its symbol."""
    keys = {name: split_name(name) for name in names}
    found: list[str] = []
    for word in wanted:
        key = split_name(str(word))
        fitting = (
            [word] if word in keys else [n for n in keys if word == keys[n][0] or key == keys[n]]
        )
        if not fitting:
            raise InputError(f"there is no {kind} {word}")
        found += fitting
    return list(dict.fromkeys(found))


def _matched(inner: System, outer: System) -> dict[int, int]:
    """Equal names match first, and then x[1,2] matches x(1,2) and x_1_2."""
    places = {j: inner.places[name] for name, j in outer.places.items() if name in inner.places}
    rest = {split_name(name): j for name, j in inner.places.items() if name not in outer.places}
    for name, place in outer.places.items():
        if place not in places and split_name(name) in rest:
            places[place] = rest.pop(split_name(name))
    return places
