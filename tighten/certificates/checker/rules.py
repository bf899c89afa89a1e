"""The three rules of a proof: round a sum of facts, branch, and conclude a case."""

import math
from typing import Any

from polyhedra.algebra.numbers import Number
from polyhedra.runtime import InputError, located
from tighten.certificates.checker.format import field, number, values
from tighten.model import Constraint, Model, Terms

Facts = dict[int, Constraint]  # what earlier steps give in the present case, by their number


def check_valid(row: Constraint, entry: object, model: Model) -> None:
    """Check the proof of each limit of the row."""
    if row.lower is not None:
        with located("lower"):
            _check_proof(field(entry, "lower", list), row.terms, row.lower, model)
    if row.upper is not None:
        opposite = {name: -value for name, value in row.terms.items()}
        with located("upper"):
            _check_proof(field(entry, "upper", list), opposite, -row.upper, model)


def _check_proof(steps: list[Any], goal: Terms, least: Number, model: Model) -> None:
    facts: Facts = {}
    waiting: list[tuple[int, Constraint]] = []  # the second cases of the open branches
    for position, step in enumerate(steps, 1):
        with located(f"step {position}"):
            match field(step, "rule", str):
                case "round":
                    terms, side = _sum(step, facts, model)
                    facts[position] = Constraint(_integral(terms, model), math.ceil(side), None)
                case "branch":
                    terms = _integral(values(field(step, "terms", dict), model), model)
                    at = math.floor(number(field(step, "at", str)))
                    facts[position] = Constraint(terms, None, at)
                    waiting.append((position, Constraint(terms, at + 1, None)))
                case "conclude":
                    terms, side = _sum(step, facts, model)
                    if not ((terms == goal and side >= least) or (not terms and side > 0)):
                        raise InputError("the sum gives neither the claim nor a contradiction")
                    if not waiting:
                        if position < len(steps):
                            raise InputError("the proof is complete, but more steps follow")
                        return
                    branch, second_case = waiting.pop()
                    while facts.popitem()[0] != branch:
                        pass
                    facts[branch] = second_case
                case _:
                    raise InputError('"rule" must be "round", "branch" or "conclude"')
    raise InputError("the proof ends with a case still open")


def _sum(step: object, facts: Facts, model: Model) -> tuple[Terms, Number]:
    """The row terms >= side. A positive factor takes a lower limit, and a negative one an upper."""
    terms: Terms = {}
    side: Number = 0
    for part in field(step, "sum", list):
        fact, factor = _fact(part, facts, model), number(field(part, "times", str))
        if (limit := fact.lower if factor > 0 else fact.upper) is None:
            raise InputError(f"{fact} cannot be multiplied by {factor}")
        side += factor * limit
        for name, value in fact.terms.items():
            terms[name] = terms.get(name, 0) + factor * value
    return {name: value for name, value in terms.items() if value}, side


def _fact(part: object, facts: Facts, model: Model) -> Constraint:
    match part:
        case {"row": str(name)} if name in model.rows:
            return model.rows[name]
        case {"bound": str(name)} if name in model.columns:
            return Constraint({name: 1}, model.columns[name].lower, model.columns[name].upper)
        case {"step": int(position)} if position in facts:
            return facts[position]
    raise InputError(f"{str(part)[:80]} names no row, no bound and no step that holds in this case")


def _integral(terms: Terms, model: Model) -> Terms:
    for name, value in terms.items():
        if value.denominator != 1 or not model.columns[name].integer:
            raise InputError(f"{value} times {name} need not be an integer")
    return terms
