"""Rows for every subset of a range. The subset becomes an unknown function with values 0 and 1."""

from tighten.language.syntax import (
    Call,
    For,
    If,
    Item,
    Name,
    Node,
    Reduce,
    Statement,
    Tree,
    call,
    rewritten,
)
from tighten.proofs.rules.clauses import Place
from tighten.proofs.rules.unfolding import Unfolding
from tighten.proofs.smt.formulas import ONE

_MEMBER = "k'"  # no statement can have this name


def with_sizes_as_sums(statement: Statement) -> Statement:
    loops = (clause for clause in statement.clauses if isinstance(clause, For))
    sizes: dict[Tree, Tree] = {
        call("len", Name(loop.targets[0])): _size(loop.targets[0])
        for loop in loops
        if isinstance(loop.over, Call) and loop.over.function == "subsets"
    }
    return rewritten(statement, sizes.get)


def any_subset(
    name: str, arguments: tuple[Node, ...], place: Place, unfolding: Unfolding
) -> tuple[list[Node], Place]:
    """The limits on the size of the subset, and the place in which the name stands for it."""
    whole, *sizes = arguments
    place = unfolding.bind_set(name, whole, place)
    # A proof about a set often turns on the member, or the outsider, that comes first or last.
    for entry in unfolding.declared.values() if unfolding.theory.effort.thorough else ():
        if entry.kind in ("integer", "real") and len(entry.index) == 1:
            for sign, function in (("in", "max"), ("not in", "min")):
                among = (For((_MEMBER,), whole), If(call(sign, Name(_MEMBER), Name(name))))
                value = Item(entry.symbol, (Name(_MEMBER),))
                unfolding.formula(Reduce(function, value, among), place)
    limits = (
        call(sign, _size(name), size) for sign, size in zip((">=", "<="), sizes, strict=False)
    )
    return [unfolding.formula(limit, place) for limit in limits], place


def _size(name: str) -> Node:
    return Reduce("sum", ONE, (For((_MEMBER,), Name(name)),))
