"""Counts and lists in sentences."""

import re
from collections.abc import Sequence


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def in_groups(names: Sequence[str]) -> list[str]:
    """Names of one group that count upwards in their last index, joined as in link[2..7]."""
    runs: list[list[str]] = []
    for name in names:
        last = re.fullmatch(r"(.*[\[(,_])([0-9]{1,18})([\])]?)", runs[-1][-1]) if runs else None
        if last and name == f"{last[1]}{int(last[2]) + 1}{last[3]}":
            runs[-1].append(name)
        else:
            runs.append([name])
    ends = (re.split(r"[\[(,_]", run[-1])[-1] for run in runs)
    return [
        f"{run[0].rstrip('])')}..{end}" if run[1:] else run[0]
        for run, end in zip(runs, ends, strict=True)
    ]


def listed(names: Sequence[str], most: int | None) -> str:
    shown = ", ".join(names[:most])
    return shown if most is None or len(names) <= most else f"{shown} and {len(names) - most} more"
