"""The disjunctive graph of a shop: its longest paths, one-machine problems and time windows."""

from formulations.disjunctive.graph.job_shop import Floats, Integers, JobShop, whole
from formulations.disjunctive.graph.windows import Strength, Windows

__all__ = ["Floats", "Integers", "JobShop", "Strength", "Windows", "whole"]
