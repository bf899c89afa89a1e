"""What the time-indexed models offer to the commands."""

from formulations.offers import Formulation, Method, Objective, Offer, Option
from formulations.shop import Shop
from formulations.time_indexed.models.printed import MAKESPAN, TARDINESS

_CUTS = ("clique", "job-clique", "pair", "across")
_ALL = (*MAKESPAN, *TARDINESS)


def _formulation(name: str) -> Formulation:
    by_makespan = name in MAKESPAN
    objective: Objective = "makespan" if by_makespan else "completion+tardiness"
    cuts = (*_CUTS, "precedence") if name.endswith("-prec") else _CUTS
    return Formulation(name, objective, cuts=cuts, shrinks_horizon=by_makespan)


def _has_due_dates(shop: Shop) -> bool:
    return any(job.due is not None for job in shop.jobs)


def _methods(name: str, takes_cuts: bool) -> list[Method]:
    return [
        Method(name, MAKESPAN, takes_cuts=takes_cuts, suits=lambda shop: not _has_due_dates(shop)),
        Method(name, TARDINESS, takes_cuts=takes_cuts, suits=_has_due_dates),
    ]


OFFER = Offer(
    formulations=[_formulation(name) for name in _ALL],
    methods=[*_methods("iterative", takes_cuts=True), *_methods("milp", takes_cuts=False)],
    bound="formulations.time_indexed.bounding:bound",
    schedule="formulations.time_indexed.scheduling:schedule",
    options=[
        Option("--thesis-rules", _ALL, "Choose cuts and stop as Leffler does."),
        Option("--skip", _ALL, "Leave out N values of Δ between two that are tried."),
        Option("--max-rounds", _ALL, "Stop after N rounds of cuts."),
        Option("--max-cuts", _ALL, "Stop after N cuts."),
        Option("--max-cosine", _ALL, "Skip a cut whose cosine with one of its round is above C."),
        Option("--best", _ALL, "Give piogap and mipgap for a schedule of this value."),
        Option("--export", _ALL, "Write the model as printed, as .lp or .mps."),
        Option("--export-by", _ALL, "Index its variables by tasks, or by operations and jobs."),
        Option("--shaving", MAKESPAN, "Narrow the windows under --shrink-horizon's deadlines."),
        Option("--gap", ["iterative"], "Stop once the gap is at most this share of the objective."),
        Option("--improve", ["iterative"], "Anneal the schedule between levels."),
    ],
    compared=["ti-make-prec", "ti-make", "ti-make+clique", "ti-make+job-clique+shrink-horizon"],
)
