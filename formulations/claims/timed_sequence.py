"""Cao's lifted row (11k), on a sequence of jobs with start times."""

from collections.abc import Sequence
from itertools import permutations

from formulations.claims.sequence import ORDER, OTHERS, PAIRS, job_sequence
from formulations.shop.values import job_data
from tighten import Model


def timed_sequence(
    p: Sequence[int] = (2, 3, 1),
    release: Sequence[int] = (0, 1, 0),
    latest: Sequence[int] = (6, 6, 7),
) -> Model:
    """Job j lasts p[j - 1] and starts at t[j], within its limits (11p), under the rows (11j)."""
    p, release, latest = job_data(p, release=release, latest=latest)
    model = job_sequence(len(p))
    model.name = "timed-sequence"
    jobs = range(1, len(p) + 1)
    t = model.continuous("t", jobs, lower=lambda j: release[j - 1], upper=lambda j: latest[j - 1])
    for i, j in permutations(jobs, 2):
        big = p[i - 1] + latest[i - 1] - release[j - 1]
        model.add("start", {(i, j): t[j] >= t[i] + p[i - 1] - big * (1 - model["y"][i, j])})
    return model


DESCRIPTION = f"""
given n, p[j], release[j], latest[j]
assume p[j] >= 0  for j in range(n)
sample for p in [[2, 3, 1], [1, 1, 4]] for release in [[3, 0, 2]] \
for latest in [[6, 6, 7], [9, 2, 4]]
sample for p in [[2, 1, 3, 2]] for release in [[0, 1, 0, 2]] for latest in [[9, 8, 9, 7]]
{ORDER}
real t[j]  for j in range(1, n + 1)
fact release[j - 1] <= t[j] <= latest[j - 1]  for j in range(1, n + 1)
fact t[j] >= t[i] + p[i - 1]  {PAIRS} if y[i, j]
"""

_NEXT = f"sum(p[k - 1] * x[i, k] {OTHERS})"
_BIG = f"p[i - 1] + latest[i - 1] - release[j - 1] + max(p[k - 1] {OTHERS})"

VALID = f"""
lifted_start: t[j] >= t[i] + p[i - 1] + {_NEXT} - (1 - y[i, j]) * ({_BIG}) {PAIRS} if n > 2  # (11k)
"""
