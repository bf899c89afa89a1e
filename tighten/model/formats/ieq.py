"""PORTA's .ieq files as models: every variable is an integer, and free unless bounds are given."""

import math

from polyhedra.formats import porta
from polyhedra.runtime import InputError
from tighten.model.formats.draft import Declaration, Draft
from tighten.model.names import join_name


def read_ieq(text: str) -> Draft:
    contents = porta.parse(text, has_porta_ending=True)
    (inequalities, equations), has_generators = contents.representation
    if has_generators:
        raise InputError("a model needs inequalities, and this file holds points")
    draft, names = Draft(), contents.names
    free = [None] * len(names)
    bounds = contents.lower_bounds or free, contents.upper_bounds or free
    for name, lower, upper in zip(names, *bounds, strict=True):
        draft.variables[name] = Declaration(integer=True, lower=lower, upper=upper)
    for group, rows in ("equation", equations), ("inequality", inequalities):
        for number, (limit, *negated) in enumerate(rows.tolist(), 1):
            terms = {name: -value for name, value in zip(names, negated, strict=True)}
            least = limit if group == "equation" else -math.inf
            draft.add_row(join_name(group, (number,)), terms, least, limit)
    return draft
