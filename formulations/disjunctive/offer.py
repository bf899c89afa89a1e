"""What Cao's formulations offer to the commands."""

from formulations.disjunctive.graph.job_shop import refusal
from formulations.disjunctive.names import ATSP, DUALS, LINEAR, MIXED_INTEGER, NONCONVEX, cuts_for
from formulations.offers import Formulation, Method, Offer, Option

_BOUNDING, _SEARCHING = [*LINEAR, *DUALS], ["rlt-bb", "milp"]

OFFER = Offer(
    formulations=[
        *(
            Formulation(one, "makespan", cuts=cuts_for(one), shrinks_horizon=True, refusal=refusal)
            for one in _BOUNDING
        ),
        *(Formulation(name, "makespan", refusal=refusal) for name in NONCONVEX),
    ],
    methods=[
        Method("rlt-bb", ["jlp", *DUALS], takes_cuts=True),
        Method("milp", MIXED_INTEGER, takes_cuts=True),
        Method("shifting-bottleneck", ["manne"]),
        Method("local", NONCONVEX),
    ],
    bound="formulations.disjunctive.bounding:bound",
    schedule="formulations.disjunctive.scheduling:schedule",
    options=[
        Option("--all-triplets", ATSP, "Put every ordered triplet into Γ, whatever the windows."),
        Option("--fixings", ["jlp", *DUALS], "Fix each order that a box settles (Remark 2)."),
        Option("--families", MIXED_INTEGER, "Families of one-machine, separated on each machine."),
        Option("--export", LINEAR, "Write the model with its cuts, as .lp or .mps."),
        Option("--shaving", _BOUNDING, "Narrow the windows under --shrink-horizon's deadlines."),
        Option("--published", ["rlt-bb"], "Cao's algorithm alone: no propagation or tabu search."),
        Option("--gap", _SEARCHING, "Cao's ε: stop this near to the optimum, such as 0.01."),
        Option("--improve", _SEARCHING, "Improve schedules by tabu search."),
        Option("--seed", [*_SEARCHING, "local"], "For the tabu search and the starting points."),
    ],
    compared=["manne", "jlp", "jld1", "jld2", *ATSP, "manne+all", "manne+all+shrink-horizon"],
)
