import random
from itertools import pairwise, permutations, product

import pytest

from formulations.disjunctive.graph.job_shop import JobShop
from formulations.shop import Job, Machine, Shop, read_shop


def make_shop(seed, jobs=3, machines=3, odd=True, longest=9):
    """If `odd`, jobs skip and revisit machines, have release times, and some steps take no time."""
    rng, names = random.Random(seed), [f"M{m}" for m in range(machines)]

    def job(number):
        if not odd:
            route = rng.sample(names, machines)
            return Job(f"J{number}", [{name: [rng.randint(1, longest)]} for name in route])
        route = rng.choices(names, k=rng.randint(1, machines))
        steps = [{name: [rng.randint(1, longest) * (rng.random() > 0.15)]} for name in route]
        return Job(f"J{number}", steps, release=rng.choice([0, 0, rng.randint(1, longest)]))

    horizon = longest * (jobs * machines + 1)
    return Shop([Machine(name) for name in names], [job(j) for j in range(jobs)], horizon)


def list_schedules(shop):
    """For every feasible choice of sequences: its makespan, earliest starts, and least tails."""
    steps = [(job, k, *one.items()) for job in shop.jobs for k, one in enumerate(job.operations)]
    time = [durations[0] for _, _, (_, durations) in steps]
    chains = [(o - 1, o) for o, (_, k, _) in enumerate(steps) if k]
    loads = [
        [o for o, (_, _, (name, _)) in enumerate(steps) if name == machine.name and time[o]]
        for machine in shop.machines
    ]
    for choice in product(*map(permutations, loads)):
        arcs = chains + [arc for one in choice for arc in pairwise(one)]
        starts, tails = [job.release for job, _, _ in steps], [0] * len(steps)
        for _ in range(len(steps) + 1):
            before = starts + tails
            for a, b in arcs:
                starts[b] = max(starts[b], starts[a] + time[a])
                tails[a] = max(tails[a], tails[b] + time[b])
            if before == starts + tails:
                yield max(map(sum, zip(starts, time, strict=True))), starts, tails
                break


@pytest.fixture
def tiny():
    return make_shop


@pytest.fixture
def schedules():
    return lambda shop: list(list_schedules(shop))


@pytest.fixture
def optimum():
    return lambda shop: min(list_schedules(shop))[0]


@pytest.fixture
def jsplib(reference_data):
    return lambda name: JobShop(read_shop(reference_data / "jsplib" / name))
