"""The offers of all packages, and the choice among them of what the user has left open."""

from dataclasses import dataclass
from typing import Any

from formulations.commands.flags import FLAGS, spelled
from formulations.disjunctive import offer as disjunctive
from formulations.energy import offer as energy
from formulations.offers import Formulation, Method, Objective, Offer, Request, Wish
from formulations.shop import Shop
from formulations.time_indexed import offer as time_indexed
from tighten import InputError

# From the narrowest kind of shop to the widest, which is the order of preference.
OFFERS = [disjunctive.OFFER, time_indexed.OFFER, energy.OFFER]
FORMULATIONS = {one.name: one for offer in OFFERS for one in offer.formulations}
OPTIONS = [option for offer in OFFERS for option in offer.options]
METHODS = list(dict.fromkeys(method.name for offer in OFFERS for method in offer.methods))


@dataclass(frozen=True)
class Plan:
    """A formulation, and a method if a schedule is wanted."""

    offer: Offer
    formulation: Formulation
    method: Method | None = None

    def __str__(self) -> str:
        method = f"the method {self.method.name} with " if self.method else ""
        return f"{method}the formulation {self.formulation.name}"

    def objection(self, wish: Wish) -> str | None:
        """Why it cannot do all that is wished for."""
        names = {self.formulation.name, self.method and self.method.name}
        taken = {one.name for one in self.offer.options if names & set(one.takers)}
        for one in (one for one in OPTIONS if one.name in wish.options.keys() - taken):
            return f"{spelled(one.flag)} is not an option of {self}"
        if wish.shrink_horizon and not self.formulation.shrinks_horizon:
            return f"--shrink-horizon is not an option of {self}"
        cuts = self.formulation.cuts if self.method is None or self.method.takes_cuts else ()
        for cut in (cut for cut in wish.cuts if cut not in cuts):
            return f"{self} has no cuts " + (f"{cut!r}; it has {', '.join(cuts)}" if cuts else "")
        return None

    def request(self, shop: Shop, wish: Wish) -> Request:
        flags = FLAGS["schedule" if self.method else "bound"]
        own = [one for one in self.offer.options if one.flag in flags]
        options = {**{one.name: flags[one.flag].get("default") for one in own}, **wish.options}
        chosen: dict[str, Any] = {"formulation": self.formulation.name, "options": options}
        chosen["method"] = self.method and self.method.name
        return Request(shop=shop, **vars(wish) | chosen)


def objective_of(shop: Shop) -> Objective:
    """What the shop's data says is to be minimised."""
    if any(machine.standby_cost or any(machine.running_cost) for machine in shop.machines):
        return "cost"
    return "tardiness" if any(job.due is not None for job in shop.jobs) else "makespan"


def measures(formulation: Formulation, objective: Objective) -> bool:
    """A shop whose objective is tardiness has no energy, so its cost is the same."""
    return objective == formulation.objective or (
        objective == "tardiness" and formulation.objective == "cost"
    )


def choose(shop: Shop, wish: Wish, *, scheduling: bool) -> Plan:
    """The first plan that has the shop's objective, can model it and takes the options given."""
    objective = objective_of(shop)

    def faults(plan: Plan) -> tuple[bool, ...]:
        return (
            not measures(plan.formulation, objective),
            bool(plan.formulation.refusal(shop)),
            bool(plan.objection(wish)),
            plan.method is not None and not plan.method.suits(shop),
        )

    plans = [one for one in _plans(scheduling) if wish.formulation in (None, one.formulation.name)]
    named = [plan for plan in plans if wish.method in (None, plan.method and plan.method.name)]
    if not named:
        methods = ", ".join(plan.method.name for plan in plans if plan.method)
        others = f"its methods are {methods}" if methods else "it gives only bounds"
        subject = f"the method {wish.method} does not" if wish.method else "no method can"
        raise InputError(f"{subject} work on the formulation {wish.formulation}; {others}")
    best = min(named, key=faults)
    if objection := best.objection(wish):
        raise InputError(objection.rstrip())
    if refusal := best.formulation.refusal(shop):
        raise InputError(f"{best} cannot model this shop: {refusal}{_remedy(shop)}")
    return best


def _remedy(shop: Shop) -> str:
    """The time-indexed models take any shop, though not with any objective."""
    objective = objective_of(shop)
    able = [one for one in FORMULATIONS.values() if not one.refusal(shop)]
    dated = any(job.due is not None for job in shop.jobs)
    one = min(
        able, key=lambda f: (not measures(f, objective), dated == (f.objective == "makespan"))
    )
    return f"; --formulation {one.name} can, and minimises {one.objective}"


def _plans(scheduling: bool) -> list[Plan]:
    if not scheduling:
        return [Plan(offer, formulation) for offer in OFFERS for formulation in offer.formulations]
    methods = [(offer, method) for offer in OFFERS for method in offer.methods]
    return [Plan(o, FORMULATIONS[name], one) for o, one in methods for name in one.formulations]
