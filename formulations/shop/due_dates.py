"""Due dates for shops that have none, and the tardiness weights of Leffler's section 3.2.5."""

import random
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from formulations.shop.shop import Shop
from formulations.shop.values import price, whole
from polyhedra.algebra.numbers import Number, exact


def tardiness_weights(dues: Sequence[int], scale: Number) -> list[Number]:
    """scale * (1 - due / the largest |due|): 0 for the latest job, and at most twice the scale."""
    largest = max(map(abs, dues)) or 1
    return [exact(scale * (1 - Fraction(due, largest))) for due in dues]


def with_due_dates(shop: Shop, seed: int = 0, *, scale: Number = 10) -> Shop:
    """The shop with due dates drawn from a seed, and weights that fall from `scale` with them.

    A job is due after its release by its least length times a factor from 1/2 to 3/2.
    """
    draw = random.Random(whole("seed", seed))
    lengths = [sum(min(map(min, one.values())) for one in job.operations) for job in shop.jobs]
    dues = [
        job.release + round(length * (0.5 + draw.random()))
        for job, length in zip(shop.jobs, lengths, strict=True)
    ]
    terms = zip(shop.jobs, dues, tardiness_weights(dues, price("scale", scale)), strict=True)
    return replace(shop, jobs=[replace(job, due=due, weight=weight) for job, due, weight in terms])
