"""The ways in which one numeric row can be read as a shape.

An index set is either ordered, like time, or a set of labels, like jobs, of which a row singles out
a few and treats the rest alike. Nothing says which sets are which, so each choice is tried.
"""

from collections.abc import Iterator
from functools import cache
from itertools import chain, product
from typing import Any

from tighten.discovery.hulls.samples import Sample, Target
from tighten.discovery.shapes.cells import Cells, Label, Part, Row, coefficients
from tighten.discovery.shapes.layout import Domain, Layout
from tighten.discovery.shapes.pieces import ordered_parts, styles_for
from tighten.discovery.shapes.shape import Reading, Role, Term
from tighten.discovery.shapes.subset_sums import subset_readings
from tighten.language.nodes import Const
from tighten.model import Index

Groups = dict[tuple[Role, ...], list[Index]]

_MOST_TERMS = 8
_MOST_LABELS = 4
_MOST_ENDS = 7
_FEW_LABELS = 5


class Reader:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._groups = cache(self._grouped)
        self._may_be_ordered = cache(self._has_order)

    def readings(self, target: Target) -> list[Reading]:
        row = Row(target, self._layout)
        if not row.is_regular:
            return []
        every = self._of_mode(row) if target.about else chain(self._of(row), subset_readings(row))
        found = {(one.shape, one.labels, one.subset): one for one in every}
        return [one for one in found.values() if _ends(one) <= _MOST_ENDS]

    def _of(self, row: Row) -> Iterator[Reading]:
        sample = row.target.sample
        options = [
            (True, False) if self._may_be_ordered(sample, d) else (True,) for d in row.domains
        ]
        for choice in product(*options):
            labelled = tuple(
                domain for domain, is_in in zip(row.domains, choice, strict=True) if is_in
            )
            for picks in product(*(self._singled_out(row, d, all(choice)) for d in labelled)):
                if len(labels := tuple(chain(*picks))) <= _MOST_LABELS:
                    for style in ("values",) if all(choice) else styles_for(row.cells):
                        if parts := self._parts(row, labelled, labels, style):
                            yield row.reading(parts, labels)

    def _has_order(self, sample: Sample, domain: Domain) -> bool:
        """False for words, and for labels that can be exchanged without changing the points."""
        if not self._layout.is_numeric(domain):
            return False
        values = {index[k] for symbol, k in domain for index in sample.indices(True)[symbol]}
        values -= self._layout.depots[domain]
        return len(values) < 3 or not sample.is_symmetric(domain, *sorted(values)[1:3])

    def _of_mode(self, row: Row) -> Iterator[Reading]:
        """A lifted row sums over all the modes, and depends on the one that it came from."""
        assert row.target.about
        symbol, index = row.target.about
        cells = row.cells.pop(symbol, {})
        sign = 1 if sum(cells.values()) > 0 else -1
        every: tuple[Role, ...] = ("all",)
        term = Term(symbol, sign, every * len(index))
        modes = term, [coefficients(row.live[symbol], cells, sign)]
        labels = tuple((self._layout.domain[symbol, k], value) for k, value in enumerate(index))
        for style in styles_for(row.cells):
            if parts := self._parts(row, (), (), style):
                yield row.reading([*parts, modes], labels)

    def _singled_out(self, row: Row, domain: Domain, only_labels: bool) -> list[tuple[Label, ...]]:
        """The sets of labels outside which the row might treat all labels alike."""
        depots, sizes = self._layout.depots[domain], self._layout.sizes(domain)
        touched = [value for value in row.touched(domain) if value not in depots]
        choices: list[list[Any]] = [touched]
        if only_labels:
            uses = {value: row.uses(domain, value) for value in touched}
            choices += [[v for v in touched if uses[v] != usual] for usual in uses.values()]
        if (self._layout.has_data(domain) or not only_labels) and max(sizes) <= _FEW_LABELS:
            choices += [[], *([value] for value in touched)]
        elif self._layout.has_data(domain):
            choices.append([])
        # "The rest" must not be one and the same label in every sample.
        choices = [one for one in choices if one is touched or sizes != {len(one) + 1}]
        unique = dict.fromkeys(tuple(one) for one in choices if len(one) <= _MOST_LABELS)
        return [tuple((domain, value) for value in one) for one in unique]

    def _parts(
        self, row: Row, labelled: tuple[Domain, ...], labels: tuple[Label, ...], style: str
    ) -> list[Part]:
        """The row's terms, or none if it does not treat the other labels alike."""
        parts: list[Part] = []
        for symbol, cells in row.cells.items():
            groups = self._groups(
                row.target.sample, row.target.is_equation, symbol, labelled, labels
            )
            for roles, members in groups.items():
                if cells.keys().isdisjoint(members):
                    continue
                if "at" in roles:
                    found = ordered_parts(symbol, roles, members, cells, style)
                else:
                    found = self._label_part(symbol, roles, members, cells)
                if not found or len(parts := parts + found) > _MOST_TERMS:
                    return []
        return parts

    def _grouped(
        self,
        sample: Sample,
        is_equation: bool,
        symbol: str,
        labelled: tuple[Domain, ...],
        labels: tuple[Label, ...],
    ) -> Groups:
        known: dict[Label, Role] = {label: number for number, label in enumerate(labels)}
        known |= {(d, value): Const(value) for d in labelled for value in self._layout.depots[d]}
        domains = [self._layout.domain[symbol, k] for k in range(self._layout.arity[symbol])]
        groups: Groups = {}
        for index in sample.indices(is_equation)[symbol]:
            roles: tuple[Role, ...] = tuple(
                known.get(label, "rest") if label[0] in labelled else "at"
                for label in zip(domains, index, strict=False)
            )
            groups.setdefault(roles, []).append(index)
        return dict(sorted(groups.items(), key=lambda item: ("rest" in item[0], str(item[0]))))

    def _label_part(
        self, symbol: str, roles: tuple[Role, ...], members: list[Index], cells: Cells
    ) -> list[Part]:
        values = {cells.get(index, 0) for index in members}
        summed = (self._layout.domain[symbol, k] for k, role in enumerate(roles) if role == "rest")
        if len(values) > 1 and not any(map(self._layout.has_data, summed)):
            return []
        sign = 1 if max(values) > 0 else -1
        return [(Term(symbol, sign, roles), [coefficients(members, cells, sign)])]


def _ends(reading: Reading) -> int:
    return len(reading.observations) - len(reading.shape.terms) - 1
