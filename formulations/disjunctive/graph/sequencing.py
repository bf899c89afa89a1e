"""One machine: sequence tasks (head, duration, tail) so that the last tail ends soonest."""

from collections.abc import Sequence
from heapq import heappop, heappush
from operator import itemgetter

Tasks = Sequence[Sequence[int]]

_MOST_NODES = 200


def preemptive_bound(tasks: Tasks) -> int:
    """The optimum if tasks may be interrupted, by Jackson's rule: longest tail first."""
    waiting = sorted(tasks, key=itemgetter(0), reverse=True)
    ready: list[list[int]] = []
    now = bound = 0
    while waiting or ready:
        now = now if ready else max(now, waiting[-1][0])
        while waiting and waiting[-1][0] <= now:
            _, duration, tail = waiting.pop()
            heappush(ready, [-tail, duration])
        if waiting and now + ready[0][1] > waiting[-1][0]:
            ready[0][1] -= waiting[-1][0] - now
            now = waiting[-1][0]
        else:
            priority, left = heappop(ready)
            now += left
            bound = max(bound, now - priority)
    return bound


def best_sequence(tasks: Tasks) -> tuple[int, list[int]]:
    """The value and the tasks' positions, by Carlier's branch and bound.

    It is optimal unless the search needs more than a few hundred nodes, which is rare.
    """
    best = _value(tasks, first := longest_tail_first(tasks)), first
    nodes = [(preemptive_bound(tasks), [list(task) for task in tasks])]
    for _ in range(_MOST_NODES):
        if not nodes or nodes[0][0] >= best[0]:
            break
        node = heappop(nodes)[1]
        order = longest_tail_first(node)
        best = min(best, (_value(tasks, order), order), key=lambda one: one[0])
        for child in _branches(node, order):
            heappush(nodes, (preemptive_bound(child), child))
    return best


def longest_tail_first(tasks: Tasks) -> list[int]:
    """Schrage's rule. It keeps every precedence that the heads and tails reflect."""
    waiting = sorted(range(len(tasks)), key=lambda k: -tasks[k][0])
    ready: list[tuple[int, int]] = []
    now, order = 0, []
    while waiting or ready:
        now = now if ready else max(now, tasks[waiting[-1]][0])
        while waiting and tasks[waiting[-1]][0] <= now:
            heappush(ready, (-tasks[waiting[-1]][2], waiting.pop()))
        order.append(heappop(ready)[1])
        now += tasks[order[-1]][1]
    return order


def _ends(tasks: Tasks, order: Sequence[int]) -> list[int]:
    now = 0
    return [now := max(now, tasks[k][0]) + tasks[k][1] for k in order]


def _value(tasks: Tasks, order: Sequence[int]) -> int:
    return max(end + tasks[k][2] for k, end in zip(order, _ends(tasks, order), strict=True))


def _branches(tasks: list[list[int]], order: Sequence[int]) -> list[list[list[int]]]:
    """A better sequence has the last task with a short tail before or after the critical rest."""
    ends = _ends(tasks, order)
    last = max(range(len(order)), key=lambda place: (ends[place] + tasks[order[place]][2], place))
    urgency, first = tasks[order[last]][2], last
    while first and ends[first - 1] >= tasks[order[first]][0]:
        first -= 1
    for place in reversed(range(first, last)):
        head, duration, tail = tasks[k := order[place]]
        if tail < urgency:
            rest = [tasks[other] for other in order[place + 1 : last + 1]]
            work = sum(task[1] for task in rest)
            after = [max(head, min(task[0] for task in rest) + work), duration, tail]
            before = [head, duration, max(tail, urgency + work)]
            return [[*tasks[:k], task, *tasks[k + 1 :]] for task in (after, before)]
    return []
