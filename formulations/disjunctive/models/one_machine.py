"""One machine with start times: the model that the cuts are stated and checked on."""

from collections.abc import Sequence
from itertools import combinations, permutations

from formulations.shop.values import job_data, whole
from tighten import Family, Model

# (1d) and (1e), each with the least K that the windows allow.
DISJUNCTION = Family(
    "t[j] >= t[i] + p[i] - (1 - y[i, j]) * (p[i] + latest[i] - release[j]) "
    "for i, j in permutations(range(n), 2)",
    "disjunction",
)


def one_machine(
    p: Sequence[int] = (3, 5, 4),
    release: Sequence[int] = (0, 2, 1),
    tail: Sequence[int] = (2, 0, 3),
    T: int = 20,
) -> Model:
    """Job j starts at t[j], before k if y[j, k]. The makespan C is minimised.

    Args:
        p: The durations.
        release: The earliest starts.
        tail: The least times from the ends to C.
        T: The limit on C.

    Examples:
        >>> one_machine(p=(3, 5), release=(0, 2), tail=(2, 0)).rows["makespan[0]"]
        Constraint(terms={'C': 1, 't[0]': -1}, lower=5, upper=None)
    """
    p, release, tail = job_data(p, release=release, tail=tail)
    jobs, T = range(len(p)), whole("T", T, least=1)
    latest = tuple(T - tail[j] - p[j] for j in jobs)
    model = Model("one-machine", n=len(p), p=p, release=release, tail=tail, latest=latest, T=T)
    t = model.continuous("t", jobs, lower=release.__getitem__)
    y, makespan = model.binary("y", permutations(jobs, 2)), model.continuous("C", upper=T)
    model.add("one_order", {(i, j): y[i, j] + y[j, i] == 1 for i, j in combinations(jobs, 2)})
    model.add("makespan", {j: makespan >= t[j] + p[j] + tail[j] for j in jobs})
    model.minimize(makespan)
    model.add(DISJUNCTION.name, DISJUNCTION.rows(model) if y else {})
    return model
