"""The points of the small models with speeds, as `tighten prove` needs them described."""


def _operation(p: str, n: str) -> str:
    return f"""
assume {p}[s] >= 1  for s in range(len({p}))
let speed{n} = sum(s * x{n}[s] for s in range(len({p})))
integer b{n}
fact 0 <= speed{n} < len({p})
fact 1 <= b{n} <= T - {p}[speed{n}] + 1
define c{n} = b{n} + {p}[speed{n}] - 1
define x{n}[s] = s == speed{n}  for s in range(len({p}))
define delta{n}[t] = b{n} <= t <= c{n}  for t in range(1, T + 1)
"""


PART_WITH_SPEEDS = f"""
given p[s], T, a
assume a >= 0
sample for p in [[2], [2, 1], [2, 4], [5, 3, 2]] for T in (2, 3, 7, 14) for a in (0, 3)
{_operation("p", "")}
fact b >= a + 1
"""

TWO_OPERATIONS = f"""
given p[s], q[s], T
sample for p in [[2], [3, 1], [2, 4]] for q in [[3], [4, 3, 2]] for T in (5, 8, 12)
{_operation("p", "")}{_operation("q", "_next")}
fact b_next >= c + 1
"""
