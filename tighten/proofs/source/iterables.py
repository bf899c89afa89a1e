"""What a Python loop runs over, as indices with clauses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from tighten.language.nodes import Call, Clause, Const, For, If, Name, Node
from tighten.language.trees import all_of, call
from tighten.language.walking import substituted
from tighten.proofs.source.functions import Unread


@dataclass(frozen=True)
class Collection:
    """One `member` for each assignment of `indices` that the clauses allow.

    In a dict that is the key, and `value` goes with it. `symbol` is set in one of variables.
    """

    indices: tuple[str, ...]
    clauses: tuple[Clause, ...]
    member: Node
    value: Node | None = None
    symbol: str = ""

    @staticmethod
    def of(over: Node) -> Collection:
        match over:
            case Call("permutations" | "combinations", (_, Const(int(size)))) if size > 1:
                names = tuple(f"#{place}" for place in range(size))
                return Collection(names, (For(names, over),), call("list", *map(Name, names)))
            case Call("range" | "list"):
                return Collection(("#",), (For(("#",), over),), Name("#"))
        raise Unread

    @staticmethod
    def product(factors: Sequence[Collection]) -> Collection:
        indices = tuple(name for one in factors for name in one.indices)
        clauses = tuple(clause for one in factors for clause in one.clauses)
        return Collection(indices, clauses, call("list", *(one.member for one in factors)))

    @property
    def key(self) -> list[str]:
        """The indices in the order of the member, which must consist of just those."""
        names = [part.name if isinstance(part, Name) else "" for part in flat(self.member)]
        if sorted(names) != sorted(self.indices):
            raise Unread
        return names

    @property
    def plain(self) -> Node:
        """The range or the list, if it is no more than that."""
        match self.clauses:
            case [For((name,), over)] if self.member == Name(name):
                return over
        raise Unread

    def renamed(self, indices: Sequence[str]) -> Collection:
        new = dict(zip(self.indices, indices, strict=True))
        names = {old: Name(name) for old, name in new.items()}
        clauses = tuple(
            For(tuple(new[name] for name in one.targets), substituted(one.over, names))
            if isinstance(one, For)
            else If(substituted(one.condition, names))
            for one in self.clauses
        )
        member, value = substituted(self.member, names), self.value
        value = value and substituted(value, names)
        return replace(self, indices=tuple(indices), clauses=clauses, member=member, value=value)

    def at(self, key: Node) -> Node:
        if self.value is None:
            raise Unread
        return substituted(self.value, self._assignment(key))

    def contains(self, key: Node) -> Node:
        tests = []
        for one in self.clauses:
            match one:
                case If(condition):
                    tests.append(condition)
                case For((name,), over):
                    tests.append(call("in", Name(name), over))
                case _:
                    raise Unread
        return substituted(all_of(*tests), self._assignment(key))

    def _assignment(self, key: Node) -> dict[str, Node]:
        if len(parts := list(flat(key))) != len(self.indices):
            raise Unread
        return dict(zip(self.key, parts, strict=True))


def flat(node: Node) -> Iterator[Node]:
    if isinstance(node, Call) and node.function == "list":
        yield from (part for member in node.arguments for part in flat(member))
    else:
        yield node
