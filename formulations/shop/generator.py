"""Seeded data: shops like Yan, Bragin and Luh's Examples 2 and 3, and due dates as in Leffler."""

import math
import random
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from formulations.shop.shop import Job, Machine, Shop
from formulations.shop.values import Number, price, whole
from tighten.plugin import exact

_COUNTS = (6, 4, 3, 2, 2, 2, 2, *[1] * 12)  # any number of types is spread evenly over these
_WEIGHTS = (1, 1, 1, 1, 1, 10, 10, 10, 10, 100)
_LENGTHS = (1, 1, 1, 2, 2, 2, 3, 3, 4, 5)
_SHORTEST = 4


def generate_shop(
    parts: int = 50,
    *,
    machine_types: int = 19,
    speeds: int = 3,
    horizon: int = 200,
    longest: int = 32,
    seed: int = 0,
) -> Shop:
    """A shop with tight due dates, the same for the same arguments.

    Args:
        parts: How many jobs.
        machine_types: Each has 1 to 6 machines.
        speeds: Speed s, from 1, divides a duration by s and multiplies the cost rate by s ** 1.5.
        horizon: It may be too short for any schedule.
        longest: The longest duration at the slowest speed.
        seed: For the random draws.

    Examples:
        >>> generate_shop(3, machine_types=2, speeds=2).jobs[0].operations[0]
        {'M1': (11, 6)}
    """
    for name, value in {"parts": parts, "machine_types": machine_types, "speeds": speeds}.items():
        whole(name, value, least=1)
    whole("longest", longest, least=1)
    draw = _Draw(whole("seed", seed, least=0))
    machines = [_machine(draw, m, machine_types, speeds) for m in range(machine_types)]
    units = [machine.name for machine in machines for _ in range(machine.count)]

    def operation() -> dict[str, list[int]]:
        work = draw.between(min(_SHORTEST, -(-longest // 4)), longest)
        able = {units[draw.between(0, len(units) - 1)]: work}
        if draw.between(1, 3) == 1:
            other = machines[draw.between(0, machine_types - 1)].name
            able.setdefault(other, max(1, min(work + draw.between(-2, 2), longest)))
        return {name: [-(-p // s) for s in range(1, speeds + 1)] for name, p in able.items()}

    def job(number: int) -> Job:
        operations = [operation() for _ in range(_LENGTHS[draw.between(0, 9)])]
        work = sum(max(map(max, one.values())) for one in operations)
        release = max(0, draw.between(-longest, longest) * 5 // 8)
        due = draw.between(0, release + (work + longest) // 2)
        weight = _WEIGHTS[draw.between(0, 9)]
        return Job(f"P{number}", operations, release=release, due=due, weight=weight)

    return Shop(machines, [job(number) for number in range(1, parts + 1)], horizon)


class _Draw(random.Random):
    def between(self, low: int, high: int) -> int:
        """Python promises the same numbers in every version for `random` alone."""
        return low + int(self.random() * (high - low + 1))


def _machine(draw: _Draw, position: int, types: int, speeds: int) -> Machine:
    cents = draw.between(40, 70)
    return Machine(
        f"M{position + 1}",
        count=_COUNTS[(2 * position + 1) * len(_COUNTS) // (2 * types)],
        standby_cost=Fraction(cents // 4, 100),
        running_cost=[Fraction(math.isqrt(cents**2 * s**3), 100) for s in range(1, speeds + 1)],
    )


def tardiness_weights(dues: Sequence[int], scale: Number) -> list[Number]:
    """scale * (1 - due / the largest |due|): 0 for the latest job, and at most twice the scale."""
    largest = max(map(abs, dues)) or 1
    return [exact(scale * (1 - Fraction(due, largest))) for due in dues]


def with_due_dates(shop: Shop, seed: int = 0, *, scale: Number = 10) -> Shop:
    """The shop with due dates and weights as in Leffler's section 3.2.5.

    Args:
        shop: A job gets due after its release by its least length times a factor from 1/2 to 3/2.
        seed: For those factors.
        scale: The weights fall from it, as the due dates rise.

    Examples:
        >>> [job.due for job in with_due_dates(generate_shop(3), seed=1).jobs]
        [25, 8, 53]
    """
    draw = random.Random(whole("seed", seed))
    lengths = [sum(min(map(min, one.values())) for one in job.operations) for job in shop.jobs]
    dues = [
        job.release + round(length * (0.5 + draw.random()))
        for job, length in zip(shop.jobs, lengths, strict=True)
    ]
    terms = zip(shop.jobs, dues, tardiness_weights(dues, price("scale", scale)), strict=True)
    return replace(shop, jobs=[replace(job, due=due, weight=weight) for job, due, weight in terms])
