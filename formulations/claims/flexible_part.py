"""Yan, Bragin and Luh's (16) and (19), on one operation with a choice of machines and speeds."""

from collections.abc import Sequence

from formulations.energy.models import operation
from formulations.shop.values import table, whole
from tighten import Linear, Model


def flexible_part(p: Sequence[Sequence[int]] = ((3, 2),), T: int = 8) -> Model:
    """The operation lasts p[m][s] of the slots 1..T on machine m at speed s: rows (2) to (8)."""
    p, T = table("p", p, least=1), whole("T", T, least=1)
    operation.refuse_huge(len(p) * T)
    model = Model("flexible-part", p=p, T=T, M=len(p), S=len(p[0]))
    machines, speeds, slots = range(len(p)), range(len(p[0])), range(1, T + 1)
    x, y = model.binary("x", machines, speeds), model.binary("y", machines)
    delta = model.binary("delta", machines, slots)
    b, c = model.integer("b", lower=1, upper=T), model.integer("c", lower=1, upper=T)
    durations = [sum((p[m][s] * x[m, s] for s in speeds), Linear()) for m in machines]
    status = {t: sum((delta[m, t] for m in machines), Linear()) for t in slots}
    model.add("one_speed", {m: y[m] == sum(x[m, s] for s in speeds) for m in machines})
    model.add("one_machine", sum(y.values()) == 1)
    model.add("completion_time", operation.completion_time(b, c, sum(durations)))
    model.add("idle_after_completion", operation.idle_after_completion(status, c, T))
    model.add("idle_before_beginning", operation.idle_before_beginning(status, b, T))
    for m in machines:
        on_machine = {t: delta[m, t] for t in slots}
        model.add("processing_time", {m: operation.processing_time(on_machine, durations[m])})
    return model


DESCRIPTION = """
given p[m, s], M, S, T
assume p[m, s] >= p[m, S - 1] >= 1  for m in range(M) for s in range(S)  # the last is the fastest
sample for p in [[[2, 1]], [[3, 2]], [[5, 3, 2]], [[2, 1], [4, 3]]] for T in (2, 3, 4, 7, 10)

let machine = sum(m * y[m] for m in range(M))
let speed = sum(s * x[m, s] for m in range(M) for s in range(S))
integer b
fact 0 <= machine < M and 0 <= speed < S
fact 1 <= b <= T - p[machine, speed] + 1
define c = b + p[machine, speed] - 1
define y[m] = m == machine  for m in range(M)
define x[m, s] = m == machine and s == speed  for m in range(M) for s in range(S)
define delta[m, t] = m == machine and b <= t <= c  for m in range(M) for t in range(1, T + 1)
"""

_RESIDUE = "sum(delta[m, t] for t in range(r, T + 1, p[m, s]))"
_EACH_RESIDUE = "for m in range(M) for s in range(S) for r in range(1, p[m, s] + 1)"
_STEPS = "sum((T - t) // p[m, S - 1] * delta[m, t] for m in range(M) for t in range(1, T + 1))"
_SHARE = "(p[m, q] / p[m, s]) * x[m, q] for q in range(S)"

VALID = f"""
residue_at_least_one: {_RESIDUE} >= x[m, s] {_EACH_RESIDUE}
residue_at_least: {_RESIDUE} >= sum(floor{_SHARE}) {_EACH_RESIDUE}
residue_at_most: {_RESIDUE} <= sum(ceil{_SHARE}) {_EACH_RESIDUE}
beginning_time: b >= T + 1 - sum(p[m, S - 1] * y[m] for m in range(M)) - {_STEPS}
"""

PRINTED = f"""
residue_at_most: {_RESIDUE} <= x[m, s] + p[m, s] * (1 - x[m, s]) {_EACH_RESIDUE}
beginning_time: b >= T + 1 - sum(p[m, S - 1] * x[m, S - 1] for m in range(M)) - {_STEPS}
"""
