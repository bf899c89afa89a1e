"""Formulas as SMT-LIB text."""

from collections.abc import Iterable
from fractions import Fraction
from functools import reduce

from tighten.language.nodes import Call, Const, Item, Name, Node
from tighten.language.trees import call, is_condition
from tighten.proofs.smt.formulas import Unproved, is_real

_SIGNS = {"==": "=", "!=": "distinct", "neg": "-"}
_PRELUDE = """(set-logic ALL)
(define-fun floor_div ((a Int) (b Int)) Int (ite (> b 0) (div a b) (div (- a) (- b))))
(define-fun floor_mod ((a Int) (b Int)) Int (ite (> b 0) (mod a b) (- (mod (- a) (- b)))))"""


class Writer:
    """Writes formulas, and remembers the symbols that a script must declare for them."""

    def __init__(self, reals: set[str]) -> None:
        self._reals = reals
        self._declarations: dict[str, str] = {}
        self._sent: set[str] = set()

    def news(self, commands: Iterable[str]) -> str:
        """The commands, after the definitions that they need and that were not given before."""
        needs = [
            line for line in (_PRELUDE, *self._declarations.values()) if line not in self._sent
        ]
        self._sent.update(needs)
        return "\n".join([*needs, *commands])

    def copy(self, name: str, node: Node) -> str:
        """Commands for a constant that has the node's value."""
        sort = "Real" if is_real(node, self._reals) else "Int"
        return f"(declare-const {name} {sort}) (assert (= {name} {self.number(node)}))"

    def truth(self, node: Node) -> str:
        if not isinstance(node, Call) or not is_condition(node):
            return self.truth(call("!=", node, 0))
        if node.function in ("and", "or", "not"):
            return _applied(node.function, map(self.truth, node.arguments))
        real = any(is_real(side, self._reals) for side in node.arguments)
        return self._operation(node, real)

    def number(self, node: Node, real: bool = False) -> str:
        if real and not is_real(node, self._reals):
            return f"(to_real {self.number(node)})"
        match node:
            case Const(int() | Fraction() as value):
                size = f"(/ {abs(value.numerator)}.0 {value.denominator}.0)" if real else abs(value)
                return f"(- {size})" if value < 0 else str(size)
            case Name(name):
                return self._function(name, ())
            case Item(symbol, index):
                return self._function(symbol, index)
            case Call("len", (Name(name),)):
                return self._function(f"len${name}", ())
            case Call() if is_condition(node):
                return f"(ite {self.truth(node)} 1 0)"
            case Call("*", (left, right)):
                return self._product(left, right, real)
            case Call("+" | "neg" | "/"):
                return self._operation(node, real)
            case Call("//" | "%" as sign, pair) if not is_real(call("+", *pair), self._reals):
                return _applied(
                    "floor_div" if sign == "//" else "floor_mod", map(self.number, pair)
                )
            case Call("//", pair):
                return self.number(call("floor", Call("/", pair)))
            case Call("floor", (inner,)):
                return f"(to_int {self.number(inner, real=True)})"
            case Call("min" | "max" as function, parts):
                choice = f"(ite ({'<' if function == 'min' else '>'} a b) a b)"
                texts = (self.number(part, real) for part in parts)
                return reduce(lambda a, b: f"(let ((a {a}) (b {b})) {choice})", texts)
        raise Unproved("it uses an operation that the prover does not have")

    def _operation(self, node: Call, real: bool) -> str:
        sign = _SIGNS.get(node.function, node.function)
        return _applied(sign, (self.number(part, real) for part in node.arguments))

    def _product(self, left: Node, right: Node, real: bool) -> str:
        """A factor that is 0 or 1 becomes a choice, which keeps the arithmetic linear."""
        for one, other in ((left, right), (right, left)):
            if is_condition(one):
                zero = "0.0" if real else "0"
                return f"(ite {self.truth(one)} {self.number(other, real)} {zero})"
        for one, other in ((left, right), (right, left)):
            if isinstance(one, Call) and _has_choice(one):
                if one.function == "*":
                    first, second = sorted(one.arguments, key=_has_choice, reverse=True)
                    return self.number(call("*", first, call("*", second, other)), real)
                if one.function in ("+", "neg"):
                    parts = (call("*", part, other) for part in one.arguments)
                    return self.number(call(one.function, *parts), real)
        return self._operation(call("*", left, right), real)

    def _function(self, name: str, index: tuple[Node, ...]) -> str:
        if any(is_real(part, self._reals) for part in index):
            raise Unproved(f"an index of {name} may be a fraction")
        sorts, value = " ".join(["Int"] * len(index)), "Real" if name in self._reals else "Int"
        self._declarations[name] = f"(declare-fun {_symbol(name)} ({sorts}) {value})"
        return _applied(_symbol(name), map(self.number, index))


def _applied(function: str, arguments: Iterable[str]) -> str:
    listed = " ".join(arguments)
    return f"({function} {listed})" if listed else function


def _symbol(name: str) -> str:
    """The mark keeps a name such as `div` apart from the solver's own."""
    return f"${name}" if name.isascii() else f"|${name}|"


def _has_choice(node: Node) -> bool:
    if isinstance(node, Call) and node.function in ("+", "neg", "*"):
        return any(map(_has_choice, node.arguments))
    return is_condition(node)
