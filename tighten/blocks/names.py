"""What names say about structure, however they are spelled: x[1,2], Make_SKUA_1, On(G1_t_7)."""

import re
from collections.abc import Sequence

Tokens = tuple[int | str, ...]

_ORDINALS = ("first", "second", "third", "fourth", "fifth")


def tokens(name: str) -> Tokens:
    """The words and numbers of a name. Digits that end its only word are a number, as in x12."""
    words = re.findall(r"[^\W_]+", name)
    if len(words) == 1:
        words = re.findall(r"\d+$|.*\D", name)
    return tuple(int(word) if re.fullmatch("[0-9]{1,18}", word) else word for word in words)


def natural_key(name: str) -> tuple[tuple[bool, int | str], ...]:
    """Sorts x_2 before x_10."""
    return tuple((isinstance(token, str), token) for token in tokens(name))


def group_of(name: str) -> str:
    """The name without its indices: what stands before its brackets, or its first word."""
    if bracketed := re.match(r"(.+?)[\[(].*[\])](.*)", name):
        return bracketed[1] + bracketed[2]
    words = [token for token in tokens(name) if isinstance(token, str)]
    return "_".join(words[: 1 + (len(words[0]) == 1)]) if words else ""


def telling_indices(blocks: Sequence[Sequence[str]]) -> str | None:
    """Which indices tell the blocks apart, given their variables, as in "first index of x"."""
    groups = [group_of(name) for name in blocks[0]]
    group = max(groups, key=groups.count)
    skipped = len(tokens(group))
    members = [[tokens(x)[skipped:] for x in names if group_of(x) == group] for names in blocks]
    if not all(members):
        return None
    places = range(min(len(_ORDINALS), *(len(index) for own in members for index in own)))
    fixed = [k for k in places if all(len({index[k] for index in own}) == 1 for own in members)]
    fixed = [k for k in fixed if len({own[0][k] for own in members}) > 1]
    if not fixed or len({tuple(own[0][k] for k in fixed) for own in members}) < len(blocks):
        return None
    return f"{' and '.join(_ORDINALS[k] for k in fixed)} index of {group}"
