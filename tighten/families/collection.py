"""Several families, which are stored, printed and applied together."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from os.path import isdir
from pathlib import Path
from typing import Any, TypeVar

from polyhedra.runtime import FilePath, InputError, located, read_text, write_text
from tighten.bridges.bindings import Translator
from tighten.bridges.libraries import bridge_to
from tighten.families import storage
from tighten.families.applying.emission import Emission, emit, emit_in_place, forget_namesakes
from tighten.families.applying.parts import Bindings, part_scopes, whole_scope
from tighten.families.export.code import python_module
from tighten.families.export.latex import latex_document
from tighten.families.family import Family
from tighten.language.evaluation import Rows, Scope
from tighten.language.walking import free_names
from tighten.model import Index, Model, Parameters, label, summary

Target = TypeVar("Target", bound=Any)  # our model, or another library's


class Families:
    """Several families, by position or by name.

    Args:
        families: Each is a `Family` or its statement. A repeated name gets a number.

    Examples:
        >>> tighten.Families(["x + y <= 1", "x <= z"]).save("families.json")
        >>> tighten.Families.load("families.json")["family_2"].statement
        'x <= z'
    """

    def __init__(self, families: Iterable[Family | str] | Family = ()) -> None:
        self._origin = storage.Origin()
        self._families: list[Family] = []
        seen: Counter[str] = Counter()
        for entry in [families] if isinstance(families, Family | str) else families:
            family = entry if isinstance(entry, Family) else Family(entry)
            while seen[family.name]:
                seen[family.name] += 1
                family = replace(family, name=f"{family.name}_{seen[family.name]}")
            seen[family.name] = 1
            self._families.append(family)

    @staticmethod
    def load(path: FilePath) -> Families:
        """Read `path`: families.json, its folder, or text with one statement to a line."""
        if isdir(path):
            path = Path(path, "families.json")
        if (suffix := Path(path).suffix.lower()) in (".py", ".tex", ".lp", ".mps"):
            raise InputError(
                f"{path}: families are read from families.json or from text with a statement to "
                f"a line, and not from a {suffix} file"
            )
        text = read_text(path)
        with located(path):
            members, origin = storage.parse(text)
        families = Families(members)
        families._origin = origin
        return families

    def save(self, path: FilePath) -> None:
        """Write the families to `path` as JSON, with their checks and proofs."""
        write_text(path, [storage.json_text(self._families, self._origin)])

    def apply(
        self,
        model: Target,
        /,
        *,
        bindings: Bindings | None = None,
        separate: bool = False,
        **names: Any,
    ) -> Target:
        """The `model` with the families' constraints: a copy of ours, another library's in place.

        `bindings` maps a label for each part of the model to what the families' names mean there:
        a variable or expression, a mapping or function from indices to those, or a parameter's
        value. `names` do so for the whole model, and other names are the model's own.
        With `separate`, inequalities add only violated constraints, in SCIP during its search.
        """
        if refuted := [family for family in self if family.counterexample]:
            raise InputError(f"{refuted[0].name} is refuted: {refuted[0].counterexample}")
        if bridge := None if isinstance(model, Model) else bridge_to(model):
            forget_namesakes(bridge.model, self)
            names, bindings = map(Translator(bridge), (names, bindings))
        ours = bridge.model if bridge else model
        scope = Scope(ours).bound(names)
        scopes: dict[Index, Scope]
        if bindings is None:
            scopes = {(): whole_scope(scope, self, self._origin.sizes)}
        else:
            scopes = part_scopes(scope, bindings, self, self._origin.sizes)
        emissions = [
            Emission(family, part, Rows(scope)) for family in self for part, scope in scopes.items()
        ]
        if bridge:
            emit_in_place(bridge, emissions, separate)
        strong: Any = model if bridge else emit(model, emissions, separate)
        self._warn_of_unchecked(scopes.values())
        self._warn_of_another_model(ours, scopes.values(), is_whole=bindings is None)
        return strong

    def latex(self) -> str:
        """A whole LaTeX document."""
        return latex_document(self._families)

    def python(self, library: str | None = None) -> str:
        """A module with a function for each family, which needs no package of ours.

        It is in the idiom of a `library`, such as "pyomo", or else has generators of rows for any.
        """
        return python_module(self._families, library)

    def __len__(self) -> int:
        return len(self._families)

    def __iter__(self) -> Iterator[Family]:
        return iter(self._families)

    def __getitem__(self, key: int | str) -> Family:
        return {f.name: f for f in self}[key] if isinstance(key, str) else self._families[key]

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self)) or "no families"

    def _repr_latex_(self) -> str:
        return "\n\n".join(family._repr_latex_() for family in self) or "no families"

    def _warn_of_unchecked(self, scopes: Iterable[Scope]) -> None:
        for scope in scopes:
            case = scope.given
            beyond = [f for f in self if not _was_checked(f, case) and not _is_proved(f, scope)]
            if beyond:
                limits = {f"; the proof is for {f.proof.scope}" for f in beyond if f.proof}
                checked = summary(values for family in beyond for values in family.checked_on)
                warnings.warn(
                    f"not proved, and not checked {f'at {label(case)}' if case else 'here'}: "
                    f"{', '.join(family.name for family in beyond)}"
                    f"{checked and f' (checked on {checked})'}{''.join(sorted(limits))}",
                    stacklevel=3,
                )
                return

    def _warn_of_another_model(
        self, model: Model, scopes: Collection[Scope], is_whole: bool
    ) -> None:
        # Rows are known by their content in any part, but groups only by their names.
        proofs = {f.name: f.proof for f in self if f.proof and (is_whole or f.proof.from_rows)}
        for proof in {(one.description, one.groups): one for one in proofs.values()}.values():
            names = [name for name, one in proofs.items() if one.description == proof.description]
            covered = (one for one in scopes if any(_is_proved(self[name], one) for name in names))
            if lacking := proof.lacking(model, covered):
                warnings.warn(
                    f"not proved for this model: {', '.join(names)}; the proof is for "
                    f"{proof.model}, and this one lacks {lacking}",
                    stacklevel=3,
                )


def _was_checked(family: Family, case: Parameters) -> bool:
    return any(values and values.items() <= case.items() for values in family.checked_on)


def _is_proved(family: Family, scope: Scope) -> bool:
    return family.proof is not None and family.proof.covers(scope, free_names(family._tree))
