import random

import pytest

from formulations.shop import Entry, Schedule, as_shop, check, read_shop
from tighten import InputError

FJS = "2 3 1.5\n2 2 1 4 3 5 1 2 0\n3 1 3 2 2 2 6 1 7 1 1 1\n"


@pytest.fixture
def pyjobshop():
    return pytest.importorskip("pyjobshop")


def test_fjsplib_reads_what_we_read(tmp_path, pyjobshop):
    fjsplib = pytest.importorskip("fjsplib")
    (path := tmp_path / "two.fjs").write_text(FJS)
    instance, ours = fjsplib.read(path), read_shop(path)
    assert as_shop(instance) == ours
    routes = [[list(one.values()) for one in job.operations] for job in ours.jobs]
    theirs = as_shop(pyjobshop.read(path)).jobs
    assert [[list(one.values()) for one in job.operations] for job in theirs] == routes
    instance.precedences.append((0, 4))
    with pytest.raises(InputError, match="operations 0 and 4"):
        as_shop(instance)


@pytest.mark.parametrize("seed", range(3))
def test_pyjobshops_schedule_passes_our_checker_at_its_cost(pyjobshop, seed):
    draw, model = random.Random(seed), pyjobshop.Model()
    resources = [model.add_machine(name="saw"), model.add_machine(), model.add_renewable(2)]
    routes = []
    for _ in range(3):
        job = model.add_job(draw.randint(1, 3), draw.randint(0, 4), due_date=draw.randint(3, 6))
        routes.append(draw.sample([model.add_task(job) for _ in range(3)], 3))
        for before, after in zip(routes[-1], routes[-1][1:], strict=False):
            model.add_end_before_start(before, after)
        for task in routes[-1]:
            for resource in draw.sample(resources, 2):
                model.add_mode(task, resource, draw.randint(1, 5), int(resource is resources[2]))
    model.set_objective(weight_total_tardiness=1 + seed)
    # CP-SAT would leave Ctrl-C fatal for the tests that follow.
    result = model.solve(display=False, num_workers=1, catch_sigint_signal=False)
    shop = as_shop(model)
    placed = dict(zip(map(id, model.tasks), result.best.tasks, strict=True))
    schedule = Schedule(
        Entry(job.name, shop.machines[at.resources[0]].name, k, 0, at.start, at.end)
        for job, route in zip(shop.jobs, routes, strict=True)
        for k, at in enumerate(placed[id(task)] for task in route)
    )
    assert [(one.name, one.count) for one in shop.machines] == [("saw", 1), ("M1", 1), ("M2", 2)]
    assert check(shop, schedule).tardiness == result.objective > 0
    model.set_objective(weight_makespan=1)
    assert {job.due for job in as_shop(model).jobs} == {None}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda m, a, b: m.add_setup_time(m.resources[0], a, b, 2), "setup_times"),
        (lambda m, a, b: m.add_end_before_start(a, b, 3), "has a delay"),
        (lambda m, a, b: m.add_end_before_start(b, a), "tasks 0, 1 are in no one order"),
        (lambda m, a, b: m.add_mode(m.add_task(m.jobs[0]), m.resources[0], 1), "tasks 0, 2"),
        (lambda m, a, b: m.add_mode(m.add_task(name="x"), m.resources[0], 1), "task x belongs"),
        (lambda m, a, b: m.add_mode(a, m.resources[0], 9), "task 0: an operation has two"),
        (lambda m, a, b: m.add_mode(b, [m.resources[0], m.add_machine()], 9), "2 resources"),
        (lambda m, a, b: m.add_mode(b, m.add_renewable(3), 9, 2), "demand for M1"),
        (lambda m, a, b: m.add_consumable(3, name="gas"), "gas is a Consumable"),
        (lambda m, a, b: m.add_machine([(1, 2)]), "M1 has breaks"),
        (lambda m, a, b: setattr(m.jobs[0], "deadline", 9), "job 0: it has deadline"),
        (lambda m, a, b: setattr(b, "optional", True), "task 1 has optional"),
        (lambda m, a, b: m.set_objective(weight_total_flow_time=1), "weight_total_flow_time"),
    ],
)
def test_what_a_shop_cannot_express_is_named(pyjobshop, change, message):
    model = pyjobshop.Model()
    job, machine = model.add_job(), model.add_machine()
    tasks = model.add_task(job), model.add_task(job)
    for task in tasks:
        model.add_mode(task, machine, 2)
    model.add_end_before_start(*tasks)
    assert len(as_shop(model.data()).jobs[0].operations) == 2
    change(model, *tasks)
    with pytest.raises(InputError, match=message):
        as_shop(model)


def test_two_objectives_at_once_are_refused(pyjobshop):
    model = pyjobshop.Model()
    model.add_mode(model.add_task(model.add_job(due_date=1)), model.add_machine(), 2)
    model.set_objective(weight_makespan=1, weight_total_tardiness=1)
    with pytest.raises(InputError, match="both weight_makespan and"):
        as_shop(model)
