"""The proof of one statement from one description, with no model and no samples in sight."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache

from tighten.language.descriptions.entries import Description
from tighten.language.syntax import Call, For, Name, Node, Statement, Tree, call, rewritten, total
from tighten.proofs.rules.clauses import Place
from tighten.proofs.rules.lemmas import with_structure
from tighten.proofs.rules.subsets import any_subset, with_sizes_as_sums
from tighten.proofs.rules.summation import summed
from tighten.proofs.rules.unfolding import Unfolding
from tighten.proofs.smt.effort import Effort
from tighten.proofs.smt.formulas import Unproved, all_of, as_condition, implies, product, same
from tighten.proofs.smt.theory import Step, Theory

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
        statement = with_sizes_as_sums(statement)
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
    loops = [clause for clause in statement.clauses if isinstance(clause, For)]
    if not any(isinstance(one.over, Call) and one.over.function == "subsets" for one in loops):
        names = [name for loop in loops for name in loop.targets]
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
                conditions, place = any_subset(name, arguments, place, unfolding)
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
