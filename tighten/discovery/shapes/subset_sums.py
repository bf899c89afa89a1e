"""Rows read as sums over a subset of an index set, and over the members outside it."""

from collections.abc import Iterable, Iterator
from typing import Any

from tighten.discovery.shapes.cells import Cells, Label, Part, Row, coefficients
from tighten.discovery.shapes.layout import Domain
from tighten.discovery.shapes.shape import Reading, Role, Term
from tighten.model import Index, in_order

_MOST_LABELS = 2

_Block = tuple[str, int, Cells]  # a symbol, a sign, and the coefficients that have both


def subset_readings(row: Row) -> Iterator[Reading]:
    if row.target.is_equation:  # a hull has too few of them for one to each subset
        return
    blocks = [
        (symbol, sign, chosen)
        for symbol, cells in row.cells.items()
        for sign in (1, -1)
        if (chosen := {index: value for index, value in cells.items() if value * sign > 0})
    ]
    for domain in row.domains:
        # A few periods of data give few larger subsets, so there a single member counts too.
        least = 1 if row.layout.has_data(domain) and blocks[1:] else 2
        for subset in dict.fromkeys(one for one in _subsets(blocks, domain) if len(one) >= least):
            # Along time, the subset's first or last member often bounds the rest of the row.
            ends = (subset[0], subset[-1]) if row.layout.has_data(domain) else ()
            for labels in ([], *([(domain, end)] for end in ends)):
                parts = [_part(row, block, domain, subset, labels) for block in blocks]
                if all(parts) and len(labels) <= _MOST_LABELS:
                    reading = row.reading(list(filter(None, parts)), labels)
                    # The constant may grow with the subset, so it sets no row apart.
                    plain = 0 if row.has_units else None
                    shape = reading.shape._replace(subset=domain, plain_constant=plain)
                    yield reading._replace(shape=shape, subset=subset)


def _subsets(blocks: list[_Block], domain: Domain) -> Iterator[tuple[Any, ...]]:
    for symbol, _, cells in blocks:
        sides = [_along(cells, axis) for own, axis in domain if own == symbol]
        yield from (*sides, in_order({value for side in sides for value in side}))


def _part(
    row: Row, block: _Block, domain: Domain, subset: tuple[Any, ...], labels: list[Label]
) -> Part | None:
    """The block as one term, if it is one. Labels that it singles out are appended to `labels`."""
    symbol, sign, cells = block
    roles: list[Role] = []
    members = list(row.live[symbol])
    for axis in range(row.layout.arity[symbol]):
        own, values = row.layout.domain[symbol, axis], _along(cells, axis)
        outside = [value for value in _along(members, axis) if value not in subset]
        options: dict[Role, Iterable[Any]] = {}
        if labels[:1] == [(own, subset[-1])] and row.layout.has_data(own):
            options["before"] = [value for value in outside if value < subset[-1]]
        if labels[:1] == [(own, subset[0])] and row.layout.has_data(own):
            options["after"] = [value for value in outside if value > subset[0]]
        options = {role: some for role, some in options.items() if tuple(some) == values}
        if not options and len(values) == 1 and (own, values) != (domain, subset):
            labels += [] if (own, values[0]) in labels else [(own, values[0])]
            options[labels.index((own, values[0]))] = values
        if own == domain:
            options |= {"inside": subset, "outside": outside}
        options["all"] = _along(members, axis)
        role = next(role for role, allowed in options.items() if set(values) <= set(allowed))
        roles.append(role)
        members = [index for index in members if index[axis] in options[role]]
    if len(members) != len(cells):
        return None
    return Term(symbol, sign, tuple(roles)), [coefficients(members, cells, sign)]


def _along(indices: Iterable[Index], axis: int) -> tuple[Any, ...]:
    return in_order({index[axis] for index in indices})
