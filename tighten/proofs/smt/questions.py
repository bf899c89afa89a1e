"""Ways to show that formulas contradict the facts. Each ends in one script without quantifiers."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import count, islice, product
from typing import NamedTuple

from tighten.language.nodes import Call, Const, Item, Name, Node, Tree
from tighten.language.walking import calls, rewritten, walk
from tighten.proofs.smt.guesses import Guess
from tighten.proofs.smt.instantiation import Fact, Instances, Use
from tighten.proofs.smt.scripts import Writer
from tighten.proofs.smt.solver import Budget, Solver

_MAX_LOCAL_USES = 30  # of one fact
_USES_PER_ROUND = (12, 7, 30, 18)


class _Stalled(Exception):
    pass


class Contradiction(NamedTuple):
    script: str
    lines: set[str]


class Question(NamedTuple):
    denial: list[Node]
    facts: list[Fact]
    reals: set[str]
    budget: Budget
    is_index: Callable[[Node], bool]

    def easily(self, rounds: int) -> Contradiction | None:
        with suppress(_Stalled):
            return self._by_rounds(rounds, _USES_PER_ROUND[0])
        return None

    def by_all_means(self, rounds: int) -> Contradiction | None:
        """Whether z3 stalls is a matter of luck, so after a stall this starts anew."""
        for pace in _USES_PER_ROUND:
            try:
                return self._by_rounds(rounds, pace) or self._over_the_reals()
            except _Stalled:
                if pace == _USES_PER_ROUND[0] and (found := self._over_the_reals()):
                    return found
        return None

    def _by_rounds(self, rounds: int, pace: int) -> Contradiction | None:
        solver, writer = Solver(self.budget), Writer(self.reals)
        instances, numbers = Instances(self.facts, self.is_index), count()
        used: dict[str, tuple[Node, str]] = {}
        constants: dict[str, Node] = {}
        new = [(formula, "") for formula in self.denial]
        new += [(fact.formula, fact.line) for fact in self.facts if not fact.variables]
        for left in reversed(range(rounds)):
            commands = []
            for formula, line in new:
                used[name := f"use{next(numbers)}"] = formula, line
                commands.append(f"(assert (! {writer.truth(formula)} :named {name}))")
                for unknown in instances.meet(formula) if left else ():
                    constants[name := f"value{next(numbers)}"] = unknown
                    commands.append(writer.copy(name, unknown))
            if (answer := solver.answer(writer.news(commands))) == "unsat":
                needed = solver.needed()
                return self._written([pair for name, pair in used.items() if name in needed])
            if answer != "sat":
                raise _Stalled
            if not left:
                break
            values = solver.values()
            guess = Guess({node: values.get(name, 0.0) for name, node in constants.items()})
            if not (new := [(use.formula, use.fact.line) for use in instances.broken(guess, pace)]):
                break
        return None

    def _over_the_reals(self) -> Contradiction | None:
        """Locality: the facts at the question's own indices, with each item as one real unknown.

        That forgets much, but z3 decides polynomials over the reals, such as products of signs.
        """
        products = calls((part for one in self.denial for part in walk(one)), "*")
        if all(any(isinstance(factor, Const) for factor in one.arguments) for one in products):
            return None
        names: dict[Tree, Name] = {}

        def real(part: Tree) -> Name | None:
            is_opaque = isinstance(part, Call) and part.function in ("//", "%", "floor", "len")
            if is_opaque or isinstance(part, Name | Item):
                return names.setdefault(part, Name(f"r{len(names)}"))
            return None

        used = [(rewritten(formula, real), line) for formula, line in self._local()]
        found = self._replace(reals={name.name for name in names.values()})._written(used)
        return found if Solver(self.budget, real=True).answer(found.script) == "unsat" else None

    def _local(self) -> Iterator[tuple[Node, str]]:
        items = (part for one in self.denial for part in walk(one) if isinstance(part, Item))
        terms = list(dict.fromkeys(term for item in items for term in item.index))
        yield from ((formula, "") for formula in self.denial)
        for fact in self.facts:
            places = islice(product(terms, repeat=len(fact.variables)), _MAX_LOCAL_USES)
            yield from ((Use(fact, at).formula, fact.line) for at in places)

    def _written(self, used: list[tuple[Node, str]]) -> Contradiction:
        writer = Writer(self.reals)
        commands = [f"(assert {writer.truth(formula)})" for formula, _ in used]
        return Contradiction(f"{writer.news(commands)}\n(check-sat)\n", {line for _, line in used})
