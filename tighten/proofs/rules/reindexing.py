"""Rules that write a sum with one index fewer."""

from itertools import permutations

from tighten.language.nodes import Call, Const, Name, Node, Tree
from tighten.language.trees import call, minus, total
from tighten.language.walking import calls, mentions, rewritten, substituted
from tighten.proofs.smt import Sum, Theory, affine, product, root


def index_fixed(terms: Sum, theory: Theory) -> tuple[Node, Sum] | None:
    """The value of an index that one of the conditions gives away, and the sum without it."""
    for index in reversed(terms.indices):
        for condition in calls(terms.conditions, "=="):
            value = root(minus(*condition.arguments), index)
            if value and theory.is_integer(*condition.arguments):
                parts = (substituted(p, {index: value}) for p in terms.parts if p != condition)
                others = (other for other in terms.indices if other != index)
                return call("==", Name(index), value), Sum.of(others, parts)
    return None


def with_blocks_joined(terms: Sum, theory: Theory) -> Sum | None:
    """A sum over blocks of one size, and over the places in a block, as a sum over all places."""
    for block, place in permutations(terms.indices, 2):
        for condition in terms.conditions:
            match condition:
                case Call("<=", (Name(name), last)) if name == place and theory.is_integer(last):
                    limits = (call("<=", 0, Name(place)), condition)
                    if limits[0] in terms.conditions and not mentions(last, *terms.indices):
                        rest = [part for part in terms.parts if part not in limits]
                        if joined := _joined(terms, rest, block, place, total(last, 1), theory):
                            return joined
    return None


def _joined(
    terms: Sum, parts: list[Node], block: str, place: str, size: Node, theory: Theory
) -> Sum | None:
    """By division with remainder, each integer is block·size + place in exactly one way."""
    index = Name(theory.fresh("k"))

    def whole(part: Tree) -> Node | None:
        if not (isinstance(part, Call) and mentions(part, block) and mentions(part, place)):
            return None
        if (outer := affine(part, place)) and (inner := affine(outer[1], block)):
            slope, fits = outer[0], call("==", inner[0], product(outer[0], size))
            if isinstance(slope, Const) and theory.entails(fits):
                return total(product(slope, index), inner[1])
        return None

    if (shorter := [rewritten(part, whole) for part in parts]) == parts:
        return None
    digits = {block: call("//", index, size), place: call("%", index, size)}
    joined = Sum.of(
        (index.name, *(other for other in terms.indices if other not in digits)),
        (call(">", size, 0), *(substituted(part, digits) for part in shorter)),
    )
    theory.note(
        "Putting {} turns {} into {}.",
        *(call("==", index, total(product(Name(block), size), Name(place))), terms.shown),
        joined.shown,
    )
    return joined
