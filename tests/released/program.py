"""A user's program, written for release 0.1.0. It must run unchanged, and print what it did."""

import tempfile
from contextlib import chdir

import polyhedra
import tighten
from formulations.disjunctive import job_shop
from formulations.energy import EnergyModel, decompose, example1
from formulations.shop import Job, Machine, Shop, check, read_shop, write_shop
from formulations.time_indexed import time_indexed
from tighten.testing import assert_equivalent, assert_ideal, assert_valid

PATIENT = 3000


def facility(n):
    model = tighten.Model("facility", n=n)
    y, x = model.binary("y"), model.binary("x", range(n))
    model.add("link", sum(x.values()) <= n * y)
    model.minimize(2 * n * y - 3 * x[0] - sum(x.values()))
    return model


def bound(model, relax=True):
    return round(tighten.solve(model, relax=relax).objective, 4) + 0.0


def tighten_a_model():
    analysis = tighten.analyze(facility(3))
    print("hull:", analysis.dimension, analysis.counts["facets"], analysis.ideal)
    print("new:", sorted(str(facet.constraint) for facet in analysis.facets if facet.new))
    print("cut:", tighten.separate(facility(3)).row)

    derived = tighten.derive(facility, n=range(2, 5), time_limit=PATIENT)
    tighten.prove(derived, facility, n=[2, 3], time_limit=PATIENT).save("families.json")
    families = tighten.Families.load("families.json")
    print("families:", derived.whole_hull, [family.status for family in families])
    assert_valid(families, facility, n=range(1, 6))
    assert_ideal(lambda n: families.apply(facility(n)), n=[5, 6])
    assert_equivalent(facility, lambda n: families.apply(facility(n)), n=4)

    tighten.write(families.apply(facility(40)), "strong.lp")
    weak, strong = facility(40), tighten.read("strong.lp")
    print("rows:", len(weak.rows), len(strong.rows))
    print("bounds:", bound(weak), bound(strong), bound(weak, relax=False))
    print("rlt:", tighten.contrast(tighten.rlt(facility(3)), facility(3)).relation)

    tighten.certify(facility(3), "x[1] <= y").save("proof.json")
    print("verified:", [bool(tighten.verify("proof.json", facility(n))) for n in (3, 4)])
    false = "x[0] + x[1] <= 1"
    print("false:", tighten.check(facility(3), false).valid)
    print("repaired:", *tighten.repair(false, facility, n=3).right_hand_sides)
    try:
        tighten.check(facility(3), "z <= 1")
    except tighten.InputError:
        print("z is refused")


def convert_a_polytope():
    cube = polyhedra.Polyhedron.from_points([(k & 1, k >> 1 & 1, k >> 2) for k in range(8)])
    polyhedra.write(cube, "cube.ine")
    print("cube:", polyhedra.read("cube.ine") == cube, cube.facets.tolist())


def schedule_shops():
    jobs = [Job("A", [{"Saw": [3]}, {"Drill": [2]}]), Job("B", [{"Saw": [4]}, {"Drill": [1]}])]
    write_shop(Shop([Machine("Saw"), Machine("Drill")], jobs, horizon=12), "shop.json")
    shop = read_shop("shop.json")
    print("makespan:", [bound(build(shop), relax=False) for build in (job_shop, time_indexed)])
    energy = EnergyModel(example1(), cuts=["part-status"])
    schedules = [
        energy.schedule(tighten.solve(energy.model)),
        decompose(example1(), gap=0).schedule,
    ]
    print("cost:", *(check(example1(), schedule).total for schedule in schedules))


with tempfile.TemporaryDirectory() as folder, chdir(folder):
    tighten_a_model()
    convert_a_polytope()
    schedule_shops()
