"""What is true of every finite sum or maximum, said through indices chosen for the purpose.

Each fact holds under a suitable choice of the new symbols, so adding it rules out no point.
`outer` are the indices of enclosing clauses, on which the choice may depend.
"""

from collections.abc import Iterator

from tighten.language.nodes import Call, Const, Item, Name, Node
from tighten.language.trees import all_of, call, total
from tighten.language.walking import calls, substituted
from tighten.proofs.smt import Sum, Theory, implies, product, same


def bound_by_signs(value: Node, terms: Sum, outer: tuple[str, ...], theory: Theory) -> None:
    """Unless a term is negative, the sum is at least 0 and at least any two of its terms.

    The same goes for the other sign.
    """
    others = [theory.fresh(index) for index in terms.indices]
    apart = call("not", same(map(Name, terms.indices), map(Name, others)))
    two_terms = total(terms.term(), product(apart, terms.term(map(Name, others))))
    for sign in (">=", "<="):
        none = [call(sign, terms.term(witness(terms, outer, theory)), 0)]
        theory.add(implies(none, call(sign, value, 0)), outer)
        theory.add(implies(none, call(sign, value, terms.term())), (*outer, *terms.indices))
        theory.add(implies(none, call(sign, value, two_terms)), (*outer, *terms.indices, *others))


def equal_to_lone_term(value: Node, terms: Sum, outer: tuple[str, ...], theory: Theory) -> None:
    """The sum is one of its terms, unless two of them are not 0."""
    one, other = witness(terms, outer, theory), witness(terms, outer, theory)
    both = (call("!=", terms.term(at), 0) for at in (one, other))
    two = all_of(call("not", same(one, other)), *both)
    theory.add(call("or", call("==", value, terms.term(one)), two), outer)


def extreme_term(function: str, terms: Sum, outer: tuple[str, ...], theory: Theory) -> Node:
    """The least or the greatest term, as the one at an index where it is reached."""
    best = dict(zip(terms.indices, witness(terms, outer, theory), strict=True))
    body = product(*terms.factors)
    exists, value = substituted(all_of(*terms.conditions), best), substituted(body, best)
    beats = call(">=" if function == "max" else "<=", value, body)
    theory.add(implies(terms.conditions, all_of(exists, beats)), (*outer, *terms.indices))
    for first in _first_indices(terms):
        theory.add(implies([substituted(all_of(*terms.conditions), first)], exists), outer)
    extreme = new_symbol("M", outer, theory, real=not theory.is_integer(body))
    theory.add(call("==", extreme, product(exists, value)), outer)
    return extreme


def _first_indices(terms: Sum) -> Iterator[dict[str, Node]]:
    """Where to look for a term at all: from a lower limit on, with one try more for each `!=`."""
    gaps = len(calls(terms.conditions, "!="))
    for condition in terms.conditions:
        match condition:
            case Call("<=", (Const() as low, Name(index))) if (index,) == terms.indices:
                yield from ({index: total(low, step)} for step in range(gaps + 1))


def witness(terms: Sum, outer: tuple[str, ...], theory: Theory) -> list[Node]:
    return [new_symbol(index, outer, theory) for index in terms.indices]


def new_symbol(
    base: str, outer: tuple[str, ...], theory: Theory, real: bool = False
) -> Item | Name:
    name = theory.fresh(base, real)
    return Item(name, tuple(map(Name, outer))) if outer else Name(name)
