"""Python's loops and comprehensions as clauses."""

import ast
from abc import ABC, abstractmethod
from collections.abc import Collection as Names
from dataclasses import replace
from itertools import chain, count

from tighten.language.nodes import Call, Clause, If, Item, Name, Node, Reduce, Tree
from tighten.language.trees import call, is_condition
from tighten.language.walking import targets, walk
from tighten.proofs.source.functions import Function, Unread, stored_name
from tighten.proofs.source.iterables import Collection

Meanings = dict[str, Node | Collection]


class Loops(ABC):
    """Each index gets a name that no other in reach has, so that none is captured."""

    def __init__(self, function: Function, reserved: set[str], vectors: Names[str]) -> None:
        self.function, self.vectors = function, vectors
        self._reserved, self._taken = reserved, set(reserved)

    @abstractmethod
    def meaning(self, code: ast.expr, known: Meanings) -> Node | Collection: ...

    def term(self, code: ast.expr, known: Meanings) -> Node:
        """A collection stands for its members here, as a dict does for its keys."""
        found = self.meaning(code, known)
        return found.plain if isinstance(found, Collection) else found

    def condition(self, code: ast.expr, known: Meanings) -> Node:
        if not is_condition(condition := self.term(code, known)):
            raise Unread
        return condition

    def collection(self, code: ast.expr, known: Meanings, hints: Names[str] = ()) -> Collection:
        """The members, under new indices."""
        found = self.meaning(code, known)
        if isinstance(found, Name) and found.name in self.vectors:
            places = Collection.of(call("range", call("len", found)))
            found = replace(places, member=Item(found.name, (places.member,)))
        found = found if isinstance(found, Collection) else Collection.of(found)
        bases = zip(found.indices, chain(hints, "ijk" * len(found.indices)), strict=False)
        return found.renamed([self._fresh(base) for _, base in bases])

    def loop(
        self, target: ast.expr, over: ast.expr, known: Meanings
    ) -> tuple[Collection, Meanings]:
        names = [name for part in ast.walk(target) if (name := stored_name(part))]
        members = self.collection(over, known, names)
        return members, {**known, **_unpacked(target, members.member)}

    def loops(self, loops: list[ast.comprehension], known: Meanings) -> tuple[Collection, Meanings]:
        indices: list[str] = []
        clauses: list[Clause] = []
        for loop in loops:
            more, known = self.loop(loop.target, loop.iter, known)
            indices += more.indices
            clauses += [*more.clauses, *(If(self.condition(test, known)) for test in loop.ifs)]
        return Collection(tuple(indices), tuple(clauses), more.member), known

    def free_indices(self, known: Meanings) -> None:
        """Outside all loops, the only indices still in reach are those of remembered sums."""
        trees: list[Tree | None] = []
        for one in known.values():
            trees += (*one.clauses, one.member, one.value) if isinstance(one, Collection) else [one]
        sums = (part for tree in trees if tree for part in walk(tree) if isinstance(part, Reduce))
        self._taken = self._reserved.union(*(targets(one.clauses) for one in sums))

    def _fresh(self, base: str) -> str:
        base = base.strip("_") or "i"
        names = chain([base], (f"{base}{number}" for number in count(2)))
        self._taken.add(name := next(name for name in names if name not in self._taken))
        return name


def _unpacked(target: ast.expr, member: Node) -> Meanings:
    match target, member:
        case ast.Name(name), _:
            return {name: member}
        case ast.Tuple(names), Call("list", parts) if len(names) == len(parts):
            pairs = zip(names, parts, strict=True)
            return {name: one for pair in pairs for name, one in _unpacked(*pair).items()}
    raise Unread
