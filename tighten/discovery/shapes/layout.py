"""What the samples have in common: index sets, their ends as formulas, and the data along them."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import combinations, permutations

import numpy as np

from tighten.discovery.shapes.formulas import Atom, Feature, Formulas, doubles
from tighten.language.evaluation import Frame, Scope, Values
from tighten.language.nodes import Const, For, Item, Name, Node, Reduce
from tighten.language.trees import call, indices_of, total
from tighten.language.walking import free_names

Axis = tuple[str, int]  # a symbol, and a place in its index
Domain = tuple[Axis, ...]  # axes that run over the same things

SUBSET = "S#"
_INNER = "q#"


class Layout:
    def __init__(self, scopes: Sequence[Scope], symbols: Sequence[str]) -> None:
        self._scopes = scopes
        self.arity = {symbol: max(scopes[0].variables[symbol].arities) for symbol in symbols}
        axes = [(symbol, place) for symbol in symbols for place in range(self.arity[symbol])]
        self._values = {
            axis: [frozenset(scope.variables[axis[0]].axis(axis[1])) for scope in scopes]
            for axis in axes
        }
        self.domain: dict[Axis, Domain] = {axis: (axis,) for axis in axes}
        for a, b in combinations(axes, 2):
            if self._alike(a, b) and b not in self.domain[a]:
                merged = self.domain[a] + self.domain[b]
                self.domain.update(dict.fromkeys(merged, merged))
        self.domains = list(dict.fromkeys(self.domain.values()))
        self.core = {domain: self._core(domain) for domain in self.domains}
        self.depots = {domain: self._depots(domain) for domain in self.domains}
        self._data = [name for name in scopes[0].data if all(_has_numbers(s, name) for s in scopes)]
        self.constants = list(self._constants())
        self.ends = cache(self._ends)
        self.shifts = cache(self._shifts)
        self.sizes = cache(self._sizes)
        self.is_numeric = cache(self._is_numeric)

    def _is_numeric(self, axes: Domain) -> bool:
        return all(isinstance(value, int) for values in self._members(axes) for value in values)

    def collection(self, axes: Domain) -> Node:
        """Everything that the axes run over."""
        if self.is_numeric(axes) and all(_is_interval(values) for values in self._members(axes)):
            first, last = self.ends(axes)
            return span(first, last)
        return indices_of(*max(axes, key=lambda axis: sum(map(len, self._values[axis]))))

    def _sizes(self, domain: Domain) -> set[int]:
        return set(map(len, self._members(domain)))

    def has_data(self, domain: Domain) -> bool:
        return bool(self.shifts(domain))

    def atoms(self, indices: Mapping[str, Domain]) -> list[Atom]:
        """What a formula may be made of, where these indices are known."""
        plain = {name: domain for name, domain in indices.items() if name != SUBSET}
        atoms = [
            Atom(Name(name), 1, "label" if name[0] in "ik" else "position")
            for name in plain
            if self.is_numeric(plain[name])
        ]
        for data in self._data:
            places = [
                total(Name(name), shift) if shift else Name(name)
                for name, domain in plain.items()
                for aligned, shift in self.shifts(domain)
                if aligned == data
            ]
            arity = max(self._scopes[0].data[data][0].arities)
            atoms += [
                Atom(Item(data, index), 1.2, "entry") for index in permutations(places, arity)
            ]
            if arity == 1 and isinstance(self._scopes[0].given[data], tuple):
                atoms += self._partial_sums(data, plain)
        if SUBSET in indices:
            atoms.append(Atom(call("len", Name(SUBSET)), 1, "parameter"))
            atoms += [
                Atom(_sum(*pair, Name(SUBSET)), 1.9, "entry")
                for pair in self.shifts(indices[SUBSET])
            ]
        return [*atoms, *self.constants]

    def _partial_sums(self, data: str, indices: Mapping[str, Domain]) -> Iterator[Atom]:
        for name, domain in indices.items():
            for shift in (shift for aligned, shift in self.shifts(domain) if aligned == data):
                others = [Name(other) for other in indices if indices[other] == domain]
                first, last = Const(-shift), total(call("len", Name(data)), -shift - 1)
                ends: list[tuple[Node, Node]] = [(first, Name(name)), (Name(name), last)]
                ends += [(Name(name), other) for other in others if other != Name(name)]
                yield from (Atom(_sum(data, shift, span(*pair)), 2.5, "summary") for pair in ends)

    def _members(self, axes: Domain) -> list[frozenset[int | str]]:
        return [frozenset().union(*sets) for sets in zip(*map(self._values.get, axes), strict=True)]

    def _core(self, domain: Domain) -> Domain:
        """The axes of the symbol that has the fewest of the domain's members."""
        by_symbol = [tuple(axis for axis in domain if axis[0] == symbol) for symbol, _ in domain]
        core = min(by_symbol, key=lambda axes: len(self._members(axes)[-1]))
        lacking = {a - b for a, b in zip(self._members(domain), self._members(core), strict=True)}
        return core if len(lacking) == 1 else domain

    def _depots(self, domain: Domain) -> frozenset[int | str]:
        """Members that some symbol always lacks, and that no other label can stand in for."""
        return self._members(domain)[0] - self._members(self.core[domain])[0]

    def _alike(self, a: Axis, b: Axis) -> bool:
        """Equal sets, or sets that always differ by the same few members, such as a depot."""
        pairs = list(zip(self._values[a], self._values[b], strict=True))
        differences = {len(one ^ other) for one, other in pairs}
        shared = max(len(one & other) for one, other in pairs)
        return differences == {0} or (differences in ({1}, {2}) and shared >= 3)

    def _constants(self) -> Iterator[Atom]:
        for name in self._scopes[0].given:
            if all(type(scope.given.get(name)) in (int, Fraction) for scope in self._scopes):
                yield Atom(Name(name), 1, "parameter")
        for name in self._data:
            given = [scope.given[name] for scope in self._scopes]
            if all(
                isinstance(vector, tuple) and not isinstance(vector[0], tuple) for vector in given
            ):
                yield Atom(call("len", Name(name)), 2.1, "length")
                yield from (Atom(call(f, Name(name)), 2, "summary") for f in ("max", "min", "sum"))
                if len(lengths := set(map(len, given))) == 1 and max(lengths) <= 3:
                    yield from (
                        Atom(Item(name, (Const(k),)), 1.8, "entry") for k in range(max(lengths))
                    )

    def _ends(self, axes: Domain) -> tuple[Node, Node]:
        size = len(self._scopes)
        sizes = [
            atom for atom in self.constants if atom.kind != "summary" or len(self.sizes(axes)) > 1
        ]
        features = evaluated(sizes, [(scope, Frame(1, {})) for scope in self._scopes])
        formulas, ends = Formulas([*features, *doubles(features)], size, terms=2), []
        for extreme in (min, max):
            seen = np.array([extreme(values) for values in self._members(axes)], float)
            which, constants, _ = formulas.through(np.arange(size), seen, seen)
            widest = extreme(axes, key=lambda axis: extreme(self._values[axis][-1]))
            fallback = call(extreme.__name__, indices_of(*widest))
            # A last index that never varies here may still do so in the full model.
            fits = np.flatnonzero((which != 0) | (extreme is min))
            ends.append(
                formulas.node(which[fits[0]], constants[fits[0]]) if len(fits) else fallback
            )
        return ends[0], ends[1]

    def _shifts(self, domain: Domain) -> list[tuple[str, int]]:
        """The data that runs along the domain, each with what takes an index to its entry."""
        found = []
        for data in self._data:
            keys = [set(scope.data[data][0].axis(0)) for scope in self._scopes]
            for shift in (0, -1) if self.is_numeric(domain) else (0,):
                moved = (
                    [{v + shift if shift else v for v in values} for values in self._values[axis]]  # type: ignore[operator]
                    for axis in domain
                )
                if keys in moved or (not shift and keys == self._members(domain)):
                    found.append((data, shift))
        return found


def span(first: Node, last: Node) -> Node:
    return call("range", *([] if first == Const(0) else [first]), total(last, 1))


def evaluated(atoms: Sequence[Atom], frames: Sequence[tuple[Scope, Frame]]) -> list[Feature]:
    """The atoms' values at all the assignments, of one model after another."""
    sizes, features = [frame.size for _, frame in frames], []
    for atom in atoms:
        if any("#" in name for name in free_names(atom.node)):
            columns = [Values(scope, strict=False).of(atom.node, frame) for scope, frame in frames]
            features.append(Feature(*atom, np.concatenate(columns).astype(float)))
        else:
            constants = [_constant(atom.node, scope) for scope, _ in frames]
            features.append(Feature(*atom, np.repeat(constants, sizes)))
    return features


@lru_cache(maxsize=2048)
def _constant(node: Node, scope: Scope) -> float:
    return float(Values(scope, strict=False).of(node)[0])


def _sum(data: str, shift: int, over: Node) -> Node:
    return Reduce("sum", Item(data, (total(Name(_INNER), shift),)), (For((_INNER,), over),))


def _is_interval(values: frozenset[int | str]) -> bool:
    return int(max(values)) - int(min(values)) < len(values)


def _has_numbers(scope: Scope, name: str) -> bool:
    entries = scope.data[name][1].tolist() if name in scope.data else []
    return len(entries) > 1 and all(type(entry) in (int, Fraction) for entry in entries)
