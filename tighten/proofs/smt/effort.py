"""How hard the prover tries, and when it gives up."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from polyhedra.runtime import Clock, LimitError, time_left
from tighten.proofs.smt.formulas import Unproved

TIME_IS_UP = "the time limit is up"


@dataclass
class Budget:
    """`work` is counted in z3's own steps, so it ends at the same place on every machine."""

    work: float = math.inf

    def seconds_left(self) -> float:
        """Raises Unproved once the work or the time is used up."""
        if not (seconds := time_left()) or self.work <= 0:
            raise Unproved(TIME_IS_UP)
        return seconds

    @contextmanager
    def half(self) -> Iterator[None]:
        """Keep half of what is left, of the work and of the time, for after the block."""
        kept = self.work / 2 if self.work < math.inf else 0
        self.work -= kept
        try:
            with Clock().share(1 / 2):
                yield
        except LimitError as error:
            raise Unproved(TIME_IS_UP) from error
        finally:
            self.work += kept


class Effort(NamedTuple):
    """A `thorough` proof knows more about sums, tries induction, and asks the solver for longer."""

    thorough: bool
    budget: Budget
