"""The tree of a family's statement, and ways to build one."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, TypeVar, cast

from polyhedra.algebra.numbers import Number
from tighten.model import Constraint, split_name


@dataclass(frozen=True)
class Const:
    value: Number | str


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Item:
    """An indexed variable, or an entry of data."""

    symbol: str
    index: tuple[Node, ...]


@dataclass(frozen=True)
class Call:
    """A function or an operator. "+" takes any number of arguments, and "neg" negates one."""

    function: str
    arguments: tuple[Node, ...]


@dataclass(frozen=True)
class For:
    targets: tuple[str, ...]
    over: Node


@dataclass(frozen=True)
class If:
    condition: Node


@dataclass(frozen=True)
class Reduce:
    """The sum, min or max of `body` over the clauses."""

    function: str
    body: Node
    clauses: tuple[Clause, ...]


@dataclass(frozen=True)
class Statement:
    """One row, left `relation` right, for each assignment of indices that the clauses allow."""

    left: Node
    relation: str
    right: Node
    clauses: tuple[Clause, ...] = ()


Node = Const | Name | Item | Call | Reduce
Clause = For | If
Tree = Node | Clause | Statement
AnyTree = TypeVar("AnyTree", Node, Statement)

COMPARISONS = ("<=", ">=", "==", "!=", "<", ">", "in", "not in")
# The least and the greatest number of arguments of each function.
FUNCTIONS = {
    **dict.fromkeys(["abs", "ceil", "floor", "len", "sum"], (1, 1)),
    **dict.fromkeys(["max", "min"], (1, 100)),
    **dict.fromkeys(["combinations", "permutations"], (2, 2)),
    **dict.fromkeys(["range", "subsets"], (1, 3)),
    "indices": (1, 2),
}


def call(function: str, *arguments: Node | int) -> Call:
    return Call(function, tuple(Const(a) if isinstance(a, int) else a for a in arguments))


def negated(node: Node) -> Node:
    match node:
        case Const(value) if not isinstance(value, str):
            return Const(-value)
        case Call("neg", (inner,)):
            return inner
        case Call("+", parts):
            return total(*map(negated, parts))
    return call("neg", node)


def total(*parts: Node | int) -> Node:
    """The sum with its constants merged, opposite terms cancelled, and a positive term first."""
    constant: Number = 0
    terms: list[Node] = []
    for part in call("+", *parts).arguments:
        for term in summands(part):
            match term:
                case Const(int() | Fraction() as value):
                    constant += value
                case Call("neg", (Const(int() | Fraction() as value),)):
                    constant -= value
                case _ if negated(term) in terms:
                    terms.remove(negated(term))
                case _:
                    terms.append(term)
    if constant or not terms:
        terms.append(Const(constant))
    first = next((term for term in terms if not is_negative(term)), terms[0])
    terms.insert(0, terms.pop(terms.index(first)))
    return terms[0] if len(terms) == 1 else Call("+", tuple(terms))


def statement_of(row: Constraint) -> Statement:
    left, relation, right, constant = row._sides()
    sides = ([times(Const(a), variable(x)) for x, a in terms.items()] for terms in (left, right))
    return Statement(
        total(*next(sides)), relation.ljust(2, "="), total(*next(sides), Const(constant))
    )


def variable(name: str) -> Item | Name:
    symbol, index = split_name(name)
    return Item(symbol, tuple(map(Const, index))) if index else Name(symbol)


def times(factor: Node, node: Node) -> Node:
    return node if factor == Const(1) else call("*", factor, node)


def summands(node: Node) -> tuple[Node, ...]:
    return node.arguments if isinstance(node, Call) and node.function == "+" else (node,)


def is_negative(node: Node) -> bool:
    """Whether the node is written with a leading minus sign."""
    if isinstance(node, Const):
        return not isinstance(node.value, str) and node.value < 0
    return isinstance(node, Call) and node.function == "neg"


def walk(tree: Tree) -> Iterator[Tree]:
    """The tree and everything in it."""
    yield tree
    for field in vars(tree).values():
        for child in field if isinstance(field, tuple) else (field,):
            if isinstance(child, Tree):
                yield from walk(child)


def rewritten(tree: AnyTree, rule: Callable[[Tree], Tree | None]) -> AnyTree:
    """The tree with each outermost part replaced for which the rule gives a replacement."""

    def visit(field: Any) -> Any:
        if isinstance(field, tuple):
            return tuple(map(visit, field))
        if not isinstance(field, Tree):
            return field
        return rule(field) or replace(field, **{k: visit(v) for k, v in vars(field).items()})

    return cast(AnyTree, visit(tree))


def free_names(tree: Tree) -> list[str]:
    """The symbols and parameters that the tree refers to, in order of appearance."""
    parts = list(walk(tree))
    bound = {target for part in parts if isinstance(part, For) for target in part.targets}
    names = (
        part.name if isinstance(part, Name) else part.symbol
        for part in parts
        if isinstance(part, Name | Item)
    )
    return [name for name in dict.fromkeys(names) if name not in bound]
