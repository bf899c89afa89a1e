"""The proof of one statement from one description, with no model and no samples in sight."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache

from tighten.language.descriptions.entries import Description
from tighten.language.nodes import Call, For, If, Item, Name, Node, Reduce, Statement, Tree
from tighten.language.trees import ONE, all_of, as_condition, call, total
from tighten.language.walking import calls, rewritten, targets
from tighten.proofs.rules.clauses import Place
from tighten.proofs.rules.lemmas import with_structure
from tighten.proofs.rules.summation import summed
from tighten.proofs.rules.unfolding import Unfolding
from tighten.proofs.smt import Effort, Step, Theory, Unproved, implies, product, same

_MEMBER = "k'"  # no statement can have this name
Induction = tuple[str, int]  # an index of the rows, and the step to the row before


class Arguments:
    """Proofs from one description, which share its lemmas."""

    def __init__(self, description: Description) -> None:
        self._description = description
        self._structure: tuple[Description, list[Step]] | None = None

    def steps(self, statement: Statement, effort: Effort) -> list[Step]:
        """Steps which show that every row holds at every point as described. Raises Unproved."""
        if self._structure is None:
            self._structure = with_structure(self._description, effort._replace(thorough=True))
        description, lemmas = self._structure
        statement = _with_sizes_as_sums(statement)
        if lemmas:
            with suppress(Unproved), effort.budget.half():
                return _argued(statement, self._description, effort)
        inductions = list(_inductions(statement)) if effort.thorough else []
        *earlier, last = [None, *inductions]
        for induction in earlier:
            with suppress(Unproved), effort.budget.half():
                return [*lemmas, *_argued(statement, description, effort, induction)]
        return [*lemmas, *_argued(statement, description, effort, last)]


def _inductions(statement: Statement) -> Iterator[Induction]:
    if not calls((one.over for one in statement.clauses if isinstance(one, For)), "subsets"):
        names = targets(statement.clauses)
        yield from ((name, step) for name in reversed(names[-2:]) for step in (-1, 1))


def _argued(
    statement: Statement,
    description: Description,
    effort: Effort,
    induction: Induction | None = None,
) -> list[Step]:
    unfolding, place = Unfolding(description, effort), Place()
    theory = unfolding.theory
    theory.note("Take any parameters, any point as described, and any row of the family.")
    for clause in statement.clauses:
        match clause:
            case For((name,), Call("subsets", arguments)):
                conditions, place = _any_subset(name, arguments, place, unfolding)
            case _:
                _, conditions, place = unfolding.bind([clause], place)
        place = place._replace(bound=())  # the row's own indices are fixed, at any values
        theory.add(all_of(*conditions))
    if induction:
        _assume_row_before(statement, induction, place, unfolding)
    claim = _claim(statement, place, unfolding)
    if not theory.entails(claim, hard=True):
        raise Unproved("the row does not follow from the description by the prover's rules")
    theory.note("The row now reads {}. It has no sums, and z3 finds that it cannot fail.", claim)
    theory.steps[-1] = theory.steps[-1]._replace(formulas=(_tidied(claim, theory),))
    return theory.steps


def _claim(statement: Statement, place: Place, unfolding: Unfolding) -> Node:
    sides = [statement.left, statement.right]
    if not unfolding.theory.effort.thorough:
        values = (summed(list(unfolding.sums(side, place)), unfolding.totals) for side in sides)
        return call(statement.relation, *values)
    # Two readings of one number: with all sums joined term by term, and with each on its own.
    difference = call("+", sides[0], call("neg", sides[1]))
    value = summed(list(unfolding.sums(difference, place)), unfolding.totals)
    unfolding.theory.add(call("==", value, unfolding.formula(difference, place)))
    return call(statement.relation, value, 0)


def _assume_row_before(
    statement: Statement, induction: Induction, place: Place, unfolding: Unfolding
) -> None:
    """There are finitely many rows, so if any fails, there is one whose neighbour does not."""
    (name, step), theory = induction, unfolding.theory
    before = Place()
    conditions: list[Node] = []
    for clause in statement.clauses:
        _, more, before = unfolding.bind([clause], before)
        before, conditions = before._replace(bound=()), [*conditions, *more]
    moved = (total(Name(own), step * (key == name)) for key, own in place.names.items())
    theory.add(same((Name(before.names[key]) for key in place.names), moved))
    sides = (unfolding.formula(side, before) for side in (statement.left, statement.right))
    theory.add(implies(conditions, call(statement.relation, *sides)))
    own = Name(place.names[name])
    words = "By induction on {}, the row for {} holds if there is one."
    theory.note(words, own, total(own, step))


def _tidied(claim: Node, theory: Theory) -> Node:
    """The claim without the conditions in it that plainly hold, which makes it readable."""

    is_evident = cache(theory.is_evident)

    def shorter(part: Tree) -> Node | None:
        match part:
            case Call("and", conditions):
                return all_of(*(as_condition(c) for c in conditions if not is_evident(c)))
            case Call("*", factors):
                return product(*(rewritten(factor, shorter) for factor in factors))
        return None

    try:
        return rewritten(claim, shorter)
    except Unproved:
        return claim


def _with_sizes_as_sums(statement: Statement) -> Statement:
    loops = (clause for clause in statement.clauses if isinstance(clause, For))
    sizes: dict[Tree, Tree] = {
        call("len", Name(loop.targets[0])): _size(loop.targets[0])
        for loop in loops
        if isinstance(loop.over, Call) and loop.over.function == "subsets"
    }
    return rewritten(statement, sizes.get)


def _any_subset(
    name: str, arguments: tuple[Node, ...], place: Place, unfolding: Unfolding
) -> tuple[list[Node], Place]:
    """The limits on the size of the subset, and the place in which the name stands for it:
    an unknown function with values 0 and 1."""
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
