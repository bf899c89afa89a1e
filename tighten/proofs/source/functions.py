"""What the source of a function says, and what the names outside it stand for."""

import ast
import builtins
import inspect
import itertools
import math
import textwrap
from fractions import Fraction
from types import FunctionType, ModuleType
from typing import NamedTuple

from tighten.model import Linear
from tighten.sources import scripts

_STANDARD = (
    *(abs, enumerate, len, list, max, min, range, sum, tuple, Fraction, Linear),
    *(math.ceil, math.floor, itertools.combinations, itertools.permutations, itertools.product),
)


class Unread(Exception):
    """The code is more than this reader understands."""


class Function(NamedTuple):
    definition: ast.FunctionDef
    surroundings: dict[str, object]

    @staticmethod
    def of(function: object) -> "Function":
        if isinstance(function, FunctionType) and function.__globals__ is vars(scripts):
            function = vars(function).get("__wrapped__")  # our own guard around a user's script
        if not isinstance(function, FunctionType) or "__wrapped__" in vars(function):
            raise Unread
        try:
            [definition] = ast.parse(textwrap.dedent(inspect.getsource(function))).body
            closure = inspect.getclosurevars(function).nonlocals
        except (OSError, TypeError, SyntaxError, ValueError) as error:
            raise Unread from error
        if not isinstance(definition, ast.FunctionDef) or definition.decorator_list:
            raise Unread
        own = {*function.__code__.co_varnames, *map(stored_name, ast.walk(definition))}
        own.update(function.__code__.co_cellvars)
        names = {**vars(builtins), **function.__globals__, **closure}
        return Function(definition, {name: names[name] for name in names.keys() - own})

    @property
    def arguments(self) -> list[str]:
        return [one.arg for one in (*self.definition.args.args, *self.definition.args.kwonlyargs)]

    def outside(self, code: ast.expr) -> object:
        """The object that a name such as `math.ceil` stands for, or None."""
        match code:
            case ast.Name(name):
                return self.surroundings.get(name)
            case ast.Attribute(base, name) if isinstance(module := self.outside(base), ModuleType):
                return getattr(module, name, None)
        return None

    def standard_name(self, code: ast.expr) -> str:
        """The name of a well-known function, however it was imported, or else nothing."""
        found = self.outside(code)
        return next((one.__name__ for one in _STANDARD if one is found), "")

    def formula(self, given: int) -> tuple[list[str], ast.expr]:
        """The arguments and the result of a function that only returns an expression."""
        definition, names = self.definition, [one.arg for one in self.definition.args.args]
        match definition.body[ast.get_docstring(definition) is not None :]:
            case [ast.Return(ast.expr() as result)] if len(names) == given:
                if not definition.args.posonlyargs:
                    return names, result
        raise Unread


def stored_name(part: ast.AST) -> str:
    """The name that the code gives a value to, by assignment, def, class, import, as or case."""
    match part:
        case ast.Name(name, context):
            return "" if isinstance(context, ast.Load) else name
        case ast.alias(name, other):
            return other or name.partition(".")[0]
    return getattr(part, "name", None) or getattr(part, "rest", None) or ""
