"""A statement rewritten so that Python, given the user's own containers, finds the same rows."""

from collections.abc import Set
from dataclasses import replace

from tighten.families.family import Family
from tighten.language.evaluation import PREFIXES
from tighten.language.nodes import Call, Const, If, Item, Name, Node, Reduce, Tree
from tighten.language.trees import call, factors_of, is_condition, summands
from tighten.language.walking import calls, free_names, names_in, renamed, rewritten, walk
from tighten.model import identifier


class Runnable:
    """Of the `arguments`, those known to be `data` come last.

    `flattened` gives, for each local dict that the code needs, its argument and its depth,
    which is 0 where the statement does not show it.
    """

    def __init__(self, family: Family, reserved: Set[str], sum_function: str) -> None:
        tree = family._tree
        names = dict.fromkeys(names_in(tree))
        self._taken = {*reserved, *names}
        unfit = (name for name in names if name != identifier(name) or name in reserved)
        spelling = {name: fresh(name, self._taken) for name in unfit}
        data = {name for values in family.checked_on for name in values}
        data |= {name for name in names if name.startswith(PREFIXES)}
        tree = renamed(tree, spelling)
        parts = list(walk(tree))
        axes = [one.arguments[0] for one in calls(parts, "indices")]
        # Only data is used whole, as in len(d), and it must then stay what it is.
        self._whole = {p.name for p in parts if isinstance(p, Name) and p not in axes}
        self.data = {spelling.get(name, name) for name in data}
        self.arguments = sorted(free_names(tree), key=self.data.__contains__)
        self._aliases: dict[str, str] = {}
        self.flattened = {one.name: (one.name, 0) for one in axes if isinstance(one, Name)}
        terms = [_unsigned(term) for side in (tree.left, tree.right) for term in summands(side)]
        self.may_be_constant = not any(
            sum_function != "sum" if _is_sum(term) else family.checked_on and self._is_symbol(term)
            for term in terms
            if _is_sum(term) or isinstance(term, Item | Name)
        )
        tree = rewritten(rewritten(tree, self._outside_sums), _with_numbers)
        sides = (_with_sum(side, sum_function) for side in (tree.left, tree.right))
        self.tree = replace(tree, left=next(sides), right=next(sides))

    def _is_symbol(self, node: Node) -> bool:
        """Whether the node may be a variable. Until a family is checked, data may be one too."""
        if isinstance(node, Name):
            return node.name in self.arguments and node.name not in self.data
        return isinstance(node, Item) and node.symbol not in self.data | self._whole

    def _flat(self, item: Item) -> Item:
        if (local := item.symbol) in self._whole:
            local = self._aliases.get(local) or fresh(f"{local}_at", self._taken)
            self._aliases[item.symbol] = local
        self.flattened[local] = item.symbol, len(item.index)
        return Item(local, tuple(rewritten(part, self._outside_sums) for part in item.index))

    def _outside_sums(self, node: Tree) -> Node | None:
        if isinstance(node, Item) and (node.index[1:] or node.symbol in self.flattened):
            return self._flat(node)
        return self._passing_over(node) if isinstance(node, Reduce) and _is_sum(node) else None

    def _passing_over(self, node: Reduce) -> Reduce:
        """The sum, made to pass over variables that do not exist."""
        factors = [f for f in factors_of(node.body) if isinstance(f, Item) and self._is_symbol(f)]

        def rule(part: Tree) -> Node | None:
            if not isinstance(part, Item) or not self._is_symbol(part):
                return self._outside_sums(part)
            item = self._flat(part)
            return item if part in factors else call(f"{item.symbol}.get", _key(item), Const(0))

        tests = (If(call("in", _key(item), Name(item.symbol))) for item in map(self._flat, factors))
        clauses = rewritten(replace(node, function="", body=Const(0)), self._outside_sums).clauses  # type: ignore[union-attr]
        return Reduce("sum", rewritten(node.body, rule), (*clauses, *tests))


def fresh(name: str, taken: set[str]) -> str:
    """An identifier like the name that was not taken, and now is."""
    name = identifier(name)
    while name in taken:
        name += "_"
    taken.add(name)
    return name


def _is_sum(node: Node) -> bool:
    return isinstance(node, Reduce) and node.function == "sum"


def _unsigned(node: Node) -> Node:
    return node.arguments[0] if isinstance(node, Call) and node.function == "neg" else node


def _key(item: Item) -> Node:
    return Call("list", item.index) if item.index[1:] else item.index[0]


def _with_numbers(node: Tree) -> Node | None:
    """Pyomo does no arithmetic with True and False."""
    if not isinstance(node, Call) or node.function not in ("*", "+"):
        return None
    parts = (rewritten(part, _with_numbers) for part in node.arguments)
    return call(node.function, *(call("int", p) if is_condition(p) else p for p in parts))


def _with_sum(node: Node, function: str) -> Node:
    """The library's sum gives an expression, so it takes over only where a number is not needed."""
    if isinstance(node, Call) and node.function in ("+", "neg"):
        return Call(node.function, tuple(_with_sum(part, function) for part in node.arguments))
    return replace(node, function=function) if isinstance(node, Reduce) and _is_sum(node) else node
