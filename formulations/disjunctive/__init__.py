"""Cao's disjunctive, RLT and ATSP formulations of the job shop. Only these names are public."""

from formulations.disjunctive.models.one_machine import one_machine
from formulations.disjunctive.shop_model import job_shop

__all__ = ["job_shop", "one_machine"]
