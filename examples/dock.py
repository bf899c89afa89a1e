"""A day of appointments at a cross-dock, modelled as most people would.

tighten strengthen examples/dock.py:appointments -o strong.lp --race highs
"""

import random

import tighten

SLOTS = 44  # quarters of an hour


def appointments(trucks: int = 24, doors: int = 6, seed: int = 0) -> tighten.Model:
    """Each truck takes a door and some forklifts for a while. Waiting and hired forklifts cost."""
    draw, model = random.Random(seed), tighten.Model("dock", trucks=trucks)
    fleet, slots = range(trucks), range(SLOTS)
    length = [draw.randint(4, 10) for _ in fleet]
    arrival = [draw.randint(0, SLOTS // 2) for _ in fleet]
    forklifts = [draw.randint(1, 3) for _ in fleet]
    urgency = [draw.randint(2, 9) for _ in fleet]

    start = model.integer(
        "start", fleet, lower=lambda k: arrival[k], upper=lambda k: SLOTS - length[k]
    )
    docked = model.binary("docked", fleet, slots)
    hired = model.continuous("hired", slots)

    model.add("length", {k: sum(docked[k, t] for t in slots) == length[k] for k in fleet})
    model.add("not_before", {(k, t): start[k] <= t + SLOTS * (1 - docked[k, t]) for k, t in docked})
    model.add(
        "not_after",
        {(k, t): t <= start[k] + length[k] - 1 + SLOTS * (1 - docked[k, t]) for k, t in docked},
    )
    model.add("doors", {t: sum(docked[k, t] for k in fleet) <= doors for t in slots})
    model.add(
        "forklifts",
        {t: sum(forklifts[k] * docked[k, t] for k in fleet) <= 9 + hired[t] for t in slots},
    )
    waiting = sum(urgency[k] * (start[k] - arrival[k]) for k in fleet)
    model.minimize(waiting + 12 * sum(hired.values()))
    return model
