"""Graph algorithms over symbols and rules, all free of recursion."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def components(
    nodes: Iterable[Node], successors: Mapping[Node, Iterable[Node]]
) -> list[list[Node]]:
    """Strongly connected components, each listed after all that it leads to."""
    found: list[list[Node]] = []
    done: set[Node] = set()
    # Gabow's method: `roots` marks where on the path a component may begin.
    path: list[Node] = []
    depth: dict[Node, int] = {}
    roots: list[int] = []
    walk = [(-1, iter(nodes))]
    while walk:
        position, remaining = walk[-1]
        for node in remaining:
            if node in done:
                continue
            if node in depth:
                while roots[-1] > depth[node]:
                    roots.pop()
            elif node not in successors:
                done.add(node)
                found.append([node])
            else:
                depth[node] = len(path)
                roots.append(len(path))
                walk.append((len(path), iter(successors[node])))
                path.append(node)
                break
        else:
            walk.pop()
            if roots and roots[-1] == position:
                found.append(path[roots.pop() :])
                done.update(found[-1])
                del path[position:]
    return found


def is_cycle(group: Sequence[Node], successors: Mapping[Node, Iterable[Node]]) -> bool:
    """Whether a component of `components` leads back to itself."""
    return len(group) > 1 or group[0] in successors.get(group[0], ())


def cycles_in(successors: Mapping[Node, Iterable[Node]]) -> list[list[Node]]:
    """The components that lead back to themselves."""
    groups = components(successors, successors)
    return [group for group in groups if is_cycle(group, successors)]


def reachable(
    sources: Iterable[Node], successors: Mapping[Node, Iterable[Node]]
) -> list[Node]:
    """The sources and all that they lead to, nearest first."""
    order = list(dict.fromkeys(sources))
    seen = set(order)
    for node in order:
        for successor in successors.get(node, ()):
            if successor not in seen:
                seen.add(successor)
                order.append(successor)
    return order


def derivable(rules: Iterable[tuple[Node, Sequence[Node]]]) -> set[Node]:
    """The parents that (parent, children) rules derive, starting from nothing."""
    parents: list[Node] = []
    missing: list[int] = []
    waiting: defaultdict[Node, list[int]] = defaultdict(list)
    agenda: list[Node] = []
    for number, (parent, children) in enumerate(rules):
        parents.append(parent)
        missing.append(len(children))
        for child in children:
            waiting[child].append(number)
        if not children:
            agenda.append(parent)
    for node in agenda:
        for number in waiting.pop(node, ()):
            missing[number] -= 1
            if not missing[number]:
                agenda.append(parents[number])
    return set(agenda)


def better_start(start: Node, below: Mapping[Node, Iterable[Node]]) -> Node | None:
    """The node that reaches most, if that is more than the start does."""
    reached = set(reachable([start], below))
    unreached = {node: below[node] for node in below if node not in reached}
    order = {node: number for number, node in enumerate(unreached)}
    # Components come after all that they lead to, so the last ones reach most.
    groups = [group for group in components(unreached, unreached) if group[0] in order]
    tops = [min(group, key=order.__getitem__) for group in groups[-20:]]
    sizes = {top: len(reachable([top], below)) for top in tops}
    best = max(sizes, key=sizes.__getitem__, default=None)
    return best if best is not None and sizes[best] > len(reached) else None
