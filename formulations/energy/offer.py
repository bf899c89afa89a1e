"""What the energy model offers to the commands."""

from formulations.energy.examples import BUILT_IN
from formulations.energy.models.by_name import FORMULATIONS, SWITCH_OFF
from formulations.energy.models.fitness import refusal
from formulations.energy.models.stored_cuts import FAMILIES
from formulations.offers import Formulation, Method, Offer, Option

_DECOMPOSING = ["savlr", "slr"]

OFFER = Offer(
    formulations=[
        Formulation("energy", "cost", cuts=FAMILIES, refusal=refusal),
        Formulation("energy-tight", "cost", refusal=refusal),
        Formulation("energy-hull", "cost", cuts=[SWITCH_OFF], refusal=refusal),
    ],
    methods=[
        *(Method(name, ["energy-tight", "energy", "energy-hull"]) for name in _DECOMPOSING),
        Method("milp", ["energy-hull", "energy-tight", "energy"], takes_cuts=True),
    ],
    bound="formulations.energy.bounding:bound",
    schedule="formulations.energy.scheduling:schedule",
    options=[
        Option("--families", ["energy"], "Families of single-part, on operations of one duration."),
        Option("--gap", FORMULATIONS, "Stop once the bound is this near the cost, such as 0.01."),
        Option("--trade-off", FORMULATIONS, "Draw tardiness against energy, at several prices."),
        Option("--subproblems", _DECOMPOSING, "Solve them by dynamic programming, or as MILPs."),
        Option("--improve", _DECOMPOSING, "Follow the method by branching and annealing."),
        Option("--seed", _DECOMPOSING, "For the annealing."),
    ],
    compared=[
        "energy",
        "energy+part-status",
        "energy+part-status+beginning-time",
        "energy-tight",
        "energy-hull",
        f"energy-hull+{SWITCH_OFF}",
    ],
    shops=BUILT_IN,
)
