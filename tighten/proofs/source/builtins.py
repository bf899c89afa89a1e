"""Calls of the functions that Python comes with, and slices."""

import ast
from abc import ABC
from dataclasses import replace

from tighten.language.syntax import Call, Const, If, Name, Node, Reduce, call, total
from tighten.proofs.smt.formulas import ZERO, minus, product
from tighten.proofs.source.collections import Collection
from tighten.proofs.source.functions import Unread
from tighten.proofs.source.loops import Loops, Meanings


class Builtins(Loops, ABC):
    def standard(self, name: str, given: list[ast.expr], known: Meanings) -> Node | Collection:
        match name, given:
            case "Linear", []:
                return ZERO
            case "sum", [members, start]:
                return total(self.term(start, known), self._reduced(name, members, known))
            case "sum" | "min" | "max", [members]:
                return self._reduced(name, members, known)
            case "list" | "tuple", [members]:
                return replace(self.collection(members, known), value=None, symbol="")
            case "product", _:
                return Collection.product([self.collection(one, known) for one in given])
            case "enumerate", [ast.Name(vector)] if known.get(vector) in [*map(Name, self.vectors)]:
                entries = self.collection(given[0], known)
                return replace(entries, member=call("list", Name(*entries.indices), entries.member))
            case "ceil" | "floor", [ast.BinOp(top, ast.Div(), bottom)]:
                return call(name, call("/", self.term(top, known), self.term(bottom, known)))
            case "len", [members] if ends := ends_of(self.term(members, known)):
                return call("max", minus(ends[1], ends[0]), 0)
            case "Fraction", [top, bottom]:
                return call("/", self.term(top, known), self.term(bottom, known))
            case "enumerate" | "Linear" | "Fraction" | "list" | "tuple", _:
                raise Unread
        return call(name, *(self.term(one, known) for one in given))

    def _reduced(self, function: str, code: ast.expr, known: Meanings) -> Node:
        if isinstance(code, ast.Name) and isinstance(vector := known.get(code.id), Name):
            return call(function, vector)
        members = self.collection(code, known)
        return Reduce(function, members.member, members.clauses)

    def sliced(
        self, base: ast.expr, start: ast.expr | None, stop: ast.expr | None, known: Meanings
    ) -> Node | Collection:
        whole = self.term(base, known)
        low, high = (end and self.term(end, known) for end in (start, stop))
        match whole, ends_of(whole), low, high:
            case _, (first, last), Const(int(skipped)), None if skipped >= 0:
                return call("range", total(first, skipped), last)
            case Name(vector), _, _, _ if vector in self.vectors:
                entries = self.collection(base, known)
                place, length = Name(*entries.indices), call("len", whole)
                tests = (
                    If(call(sign, place, total(end, product(call("<", end, 0), length))))
                    for sign, end in ((">=", low), ("<", high))
                    if end
                )
                return replace(entries, clauses=(*entries.clauses, *tests))
        raise Unread


def ends_of(node: Node) -> tuple[Node, Node] | None:
    """The start and the stop of a range in steps of 1."""
    match node:
        case Call("range", (stop,)):
            return ZERO, stop
        case Call("range", (start, stop)):
            return start, stop
    return None
