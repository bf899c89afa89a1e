"""Python expressions in a function that builds a model, as trees of the families' language."""

import ast
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from tighten.language.nodes import Call, Const, If, Item, Name, Node, Reduce
from tighten.language.trees import ZERO, all_of, call, minus, total
from tighten.language.walking import free_names
from tighten.proofs.smt import product
from tighten.proofs.source.functions import Function, Unread
from tighten.proofs.source.iterables import Collection, flat
from tighten.proofs.source.loops import Loops, Meanings

_SIGNS = {
    ast.Add: "+", ast.Sub: "+", ast.Mult: "*", ast.FloorDiv: "//", ast.Mod: "%",
    ast.LtE: "<=", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!=", ast.Lt: "<", ast.Gt: ">",
    ast.And: "and", ast.Or: "or",
}  # fmt: skip
_USED_UP = ("combinations", "permutations", "product", "enumerate")
_MAX_HELPERS = 5  # one inside the other


class Terms(Loops):
    variables: frozenset[str] = frozenset()
    _depth = 0

    def meaning(self, code: ast.expr, known: Meanings) -> Node | Collection:
        match code:
            case ast.Name(name) if name in known:
                return known[name]
            case ast.Constant(value) if type(value) is int:
                return Const(value)
            case ast.Name() | ast.Attribute() if type(fixed := self.function.outside(code)) is int:
                return Const(fixed)
            case ast.Subscript(base, ast.Slice(start, stop, None)):
                return self._sliced(base, start, stop, known)
            case ast.Subscript(base, key):
                return _entry(self.meaning(base, known), self.term(key, known))
            case ast.ListComp(member, loops) | ast.GeneratorExp(member, loops):
                members, inside = self.loops(loops, known)
                return replace(members, member=self.term(member, inside))
            case ast.DictComp(key, result, loops):
                members, inside = self.loops(loops, known)
                found = replace(members, member=self.term(key, inside))
                if set(map(Name, found.indices)) - set(flat(found.member)):
                    raise Unread  # one entry might take the place of another
                return replace(found, value=self.term(result, inside))
            case ast.Call(ast.Attribute(ast.Name(name) as base, method), given, []) if (
                name in known
            ):
                return self._method(base, method, given, known)
            case ast.Call(function, given, []) if name := self.function.standard_name(function):
                return self._standard(name, given, known)
            case ast.Call():
                with self.inside_helper(code, known) as (result, arguments):
                    return self.meaning(result, arguments)
        return self._arithmetic(code, known)

    def lasting(self, code: ast.expr, known: Meanings) -> Node | Collection:
        """The meaning of something that gets a name. An iterator is empty at its second use."""
        if _is_used_up(code, self.function):
            raise Unread
        return self.meaning(code, known)

    @contextmanager
    def inside_helper(self, code: ast.Call, known: Meanings) -> Iterator[tuple[ast.expr, Meanings]]:
        """The expression that another function returns, and the meanings of its arguments."""
        caller, helper = self.function, Function.of(self.function.outside(code.func))
        names, result = helper.formula(len(code.args))
        if code.keywords or self._depth >= _MAX_HELPERS or _is_used_up(result, helper):
            raise Unread
        arguments = dict(zip(names, (self.lasting(one, known) for one in code.args), strict=True))
        self.function, self._depth = helper, self._depth + 1
        try:
            yield result, arguments
        finally:
            self.function, self._depth = caller, self._depth - 1

    def _arithmetic(self, code: ast.expr, known: Meanings) -> Node:
        match code:
            case ast.UnaryOp(ast.USub(), inner):
                return call("neg", self.term(inner, known))
            case ast.UnaryOp(ast.Not(), inner):
                return call("not", self.term(inner, known))
            case ast.BinOp(left, ast.Div(), right):
                # Python's quotient of two numbers is a float, and so not the fraction.
                if self.variables.intersection(free_names(top := self.term(left, known))):
                    return call("/", top, self.term(right, known))
            case ast.BinOp(left, sign, right) if type(sign) in _SIGNS:
                second = ast.UnaryOp(ast.USub(), right) if isinstance(sign, ast.Sub) else right
                return call(_SIGNS[type(sign)], self.term(left, known), self.term(second, known))
            case ast.BoolOp(sign, parts):
                return call(_SIGNS[type(sign)], *(self.condition(part, known) for part in parts))
            case ast.Compare(member, [ast.In() | ast.NotIn() as sign], [whole]):
                inside = self.collection(whole, known).contains(self.term(member, known))
                return inside if isinstance(sign, ast.In) else call("not", inside)
            case ast.Compare(first, signs, rest) if all(type(sign) in _SIGNS for sign in signs):
                sides = [self.term(side, known) for side in (first, *rest)]
                links = zip(signs, sides, sides[1:], strict=False)
                return all_of(*(call(_SIGNS[type(sign)], a, b) for sign, a, b in links))
            case ast.IfExp(test, one, other):
                holds = self.condition(test, known)
                otherwise = product(call("not", holds), self.term(other, known))
                return total(product(holds, self.term(one, known)), otherwise)
            case ast.Tuple(parts) | ast.List(parts) if parts:
                return call("list", *(self.term(part, known) for part in parts))
        raise Unread

    def _method(
        self, base: ast.expr, method: str, given: list[ast.expr], known: Meanings
    ) -> Node | Collection:
        found = self.collection(base, known)
        match method, given, found.value:
            case "get", [key, ast.Constant(0)], _ if found.symbol:  # a missing variable is 0
                return found.at(self.term(key, known))
            case "keys" | "values" | "items", [], Item() | Name() | Call() | Reduce() as value:
                members = {"values": value, "items": call("list", found.member, value)}
                return Collection(found.indices, found.clauses, members.get(method, found.member))
        raise Unread

    def _standard(self, name: str, given: list[ast.expr], known: Meanings) -> Node | Collection:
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
            case "len", [members] if ends := _ends(self.term(members, known)):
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

    def _sliced(
        self, base: ast.expr, start: ast.expr | None, stop: ast.expr | None, known: Meanings
    ) -> Node | Collection:
        whole = self.term(base, known)
        low, high = (end and self.term(end, known) for end in (start, stop))
        match whole, _ends(whole), low, high:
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


def _is_used_up(code: ast.expr, function: Function) -> bool:
    is_call = isinstance(code, ast.Call) and function.standard_name(code.func) in _USED_UP
    return is_call or isinstance(code, ast.GeneratorExp)


def _entry(base: Node | Collection, key: Node) -> Node:
    match base, key:
        case Collection(), _:
            return base.at(key)
        case Name(symbol), _:
            return Item(symbol, tuple(flat(key)))
        case Item(symbol, first), _:
            return Item(symbol, (*first, *flat(key)))
        case _, Const(0) if ends := _ends(base):
            return ends[0]
        case _, Call("neg", (Const(1),)) if ends := _ends(base):
            return total(ends[1], -1)
    raise Unread


def _ends(node: Node) -> tuple[Node, Node] | None:
    """The start and the stop of a range in steps of 1."""
    match node:
        case Call("range", (stop,)):
            return ZERO, stop
        case Call("range", (start, stop)):
            return start, stop
    return None
