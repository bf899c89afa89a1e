"""Balas's disjunctive hull, with one case for each assignment of a block's integer variables.

A case has a weight and its own copy of each continuous variable, which obeys the rows with their
constants times the weight. The copies sum to the variable. All cases have the same recession cone,
so one without a point adds nothing.
"""

import math
from collections.abc import Iterator, Sequence

from polyhedra.runtime import InputError
from tighten.model import Column, Constraint, Terms

Case = dict[str, int]

_MOST_VALUES = 10**5


def cases(columns: Sequence[Column], rows: Sequence[Constraint]) -> Iterator[Case]:
    """Every assignment that satisfies the bounds, and the rows in integer variables alone."""
    domains = {}
    for name, _, lower, upper in (column for column in columns if column.integer):
        if lower is None or upper is None or upper - lower > _MOST_VALUES:
            raise InputError(f"{name} must have few values")
        domains[name] = range(math.ceil(lower), math.floor(upper) + 1)
    own, names = [row for row in rows if row.terms.keys() <= domains.keys()], list(domains)

    def may_hold(row: Constraint, case: Case) -> bool:
        ends = [
            (a * case[x],) if x in case else (a * domains[x].start, a * (domains[x].stop - 1))
            for x, a in row.terms.items()
        ]
        is_above = row.lower is None or sum(map(max, ends)) >= row.lower
        return is_above and (row.upper is None or sum(map(min, ends)) <= row.upper)

    waiting: list[Case] = [{}]
    while waiting:
        case = waiting.pop()
        if not all(may_hold(row, case) for row in own):
            continue
        if len(case) == len(names):
            yield case
        else:
            waiting += (
                {**case, names[len(case)]: value} for value in domains[names[len(case)]][::-1]
            )


def hull(
    columns: Sequence[Column],
    rows: Sequence[Constraint],
    found: Sequence[Case],
    names: Iterator[str],
) -> tuple[list[Column], list[Constraint]]:
    """The new columns, which take the next names, and the new rows."""
    loose = [column for column in columns if not column.integer]
    bounds = [Constraint({x.name: 1}, x.lower or None, x.upper or None) for x in loose]
    mixed = [row for row in (*rows, *bounds) if any(x.name in row.terms for x in loose)]
    sums: dict[str, Terms] = {column.name: {column.name: -1} for column in columns}
    weights: Terms = {}
    new_columns, new_rows = [], []
    for case in found:
        weight, copies = next(names), {column.name: next(names) for column in loose}
        weights[weight] = 1
        new_columns.append(Column(weight, False, 0, 1))
        for name, _, lower, upper in loose:  # a bound of 0 stays a bound
            new_columns.append(
                Column(copies[name], False, *(0 if x == 0 else None for x in (lower, upper)))
            )
            sums[name][copies[name]] = 1
        for name, value in case.items():
            sums[name] |= {weight: value} if value else {}
        for row in mixed:
            fixed = sum(value * case[name] for name, value in row.terms.items() if name in case)
            terms = {copies[name]: value for name, value in row.terms.items() if name in copies}
            sides = (
                [(row.lower, 0, 0)]
                if row.lower == row.upper
                else [(row.lower, 0, None), (row.upper, None, 0)]
            )
            for limit, *ends in sides:
                if limit is not None:
                    new_rows.append(
                        Constraint(
                            terms | ({weight: fixed - limit} if fixed != limit else {}), *ends
                        )
                    )
    new_rows += [Constraint(weights, 1, 1), *(Constraint(terms, 0, 0) for terms in sums.values())]
    return new_columns, new_rows
