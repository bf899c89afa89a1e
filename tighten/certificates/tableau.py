"""A short proof without branching, set out as a paper would."""

from collections.abc import Iterator

from polyhedra.algebra.numbers import format_number
from tighten.certificates.prover.steps import Proof, Step
from tighten.certificates.prover.system import Fact, Sum, System, total
from tighten.certificates.prover.vectors import Vector, linear_part, times
from tighten.model import linear_text

_MOST_STEPS = 8
_MOST_LINES = 40
_MOST_BOUNDS = 4


def derivation_text(proofs: dict[int, Proof], system: System) -> str | None:
    """The proofs of a row's lower (1) and upper (-1) limit, if all are short."""
    texts = [_text(proof, system, sign) for sign, proof in proofs.items()]
    return "\n\n".join(filter(None, texts)) if all(texts) else None


def _text(proof: Proof, system: System, sign: int) -> str | None:
    """Every row is written with >=, or for the sign -1 with <=, so that the columns add up."""
    lines = sum(len(_shown(step.parts)) for step in proof)
    if len(proof) > _MOST_STEPS or not 0 < lines <= _MOST_LINES:
        return None
    if any(step.rule == "branch" for step in proof):
        return None
    if proof[1:] and proof[-1].parts == [(proof[-2].gives[0], 1)]:
        proof = proof[:-1]  # the last rounding gave the claim itself
    labels = {step.gives[0]: f"({n})" for n, step in enumerate(proof[:-1], 1)}
    return "\n\n".join("\n".join(_table(step, labels, system, sign)) for step in proof)


def _table(step: Step, labels: dict[Fact, str], system: System, sign: int) -> Iterator[str]:
    def row(form: Vector, equation: bool = False) -> str:
        terms = system.constraint(linear_part(form), sign=sign).terms
        relation = "=" if equation else ">=" if sign > 0 else "<="
        return f"{linear_text(terms)} {relation} {format_number(-sign * form.get(0, 0))}"

    lines = []
    for fact, factor in _shown(step.parts):
        source = labels.get(fact) or ("bound" if fact.kind == "bound" else fact.name)
        form = fact.form if factor > 0 else times(fact.form, -1)
        lines.append((f"{format_number(max(factor, -factor))} ×", row(form, fact.equation), source))
    whole = total(step.parts)
    lines.append(("sum", row(whole), "" if linear_part(whole) else "so there is no feasible point"))
    for cut in step.gives:
        lines.append(("rounded", row(cut.form), labels.get(cut, "")))
    first, second = (max(len(line[column]) for line in lines) for column in (0, 1))
    for position, (factor_text, text, source) in enumerate(lines):
        if position == len(_shown(step.parts)):
            yield "─" * min(first + second + 2, 80)
        yield f"{factor_text:>{first}}  {text:<{min(second, 60)}}   {source}".rstrip()


def _shown(parts: Sum) -> Sum:
    """The parts, with the bounds on one line if there are many."""
    bounds = [part for part in parts if part[0].kind == "bound"]
    if len(bounds) <= _MOST_BOUNDS:
        return parts
    others = [part for part in parts if part[0].kind != "bound"]
    return [*others, (Fact(total(bounds), name="sum of bounds"), 1)]
