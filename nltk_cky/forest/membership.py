"""Whether a given tree belongs to a forest."""

from collections.abc import Iterator

from nltk.tree import Tree

from nltk_cky.engine.items import Items
from nltk_cky.engine.machine import Sentence

# A finished subtree: its state, its width, and the rules applied over its whole span.
_Part = tuple[int | None, int, frozenset[int]]


def contains(chart: Items, sentence: Sentence, root: int, tree: object) -> bool:
    if not isinstance(tree, Tree):
        return False
    grammar = chart.tables.grammar
    tokens, seeds, tags = sentence.tokens, sentence.seeds, sentence.leaf_tags or {}
    parts: list[_Part] = []
    end = 0  # of the words read so far
    for node in _postorder(tree):
        if not isinstance(node, Tree):
            if end == len(tokens) or node != tokens[end]:
                return False
            end += 1
            parts.append((None, 1, frozenset()))
            continue
        children = parts[len(parts) - len(node) :]
        del parts[len(parts) - len(node) :]
        over_word = len(node) == 1 and children[0][0] is None
        if over_word and isinstance(node[0], Tree) != (end - 1 in tags):
            if node.label() != tags[end - 1]:
                return False
            parts.append(children[0])
            continue
        state = grammar.state_of_label.get(node.label())
        width = sum(child[1] for child in children)
        if state is None or not chart.contains(state, end - width, end):
            return False
        if over_word:
            if state not in seeds[end - 1]:
                return False
            parts.append((state, 1, frozenset()))
            continue
        rhs, position = [], end - width
        for child, child_width, _ in children:
            if child is None:
                terminals = seeds[position].keys() - grammar.nonterminal_states
                child = min(terminals, default=-1)
            rhs.append(child)
            position += child_width
        rule = grammar.rule_of_production.get((state, tuple(rhs)))
        below = frozenset().union(*(part[2] for part in children if part[1] == width))
        if rule is None or rule in below:
            return False
        parts.append((state, width, below | {rule}))
    return parts[0][0] == root and end == len(tokens)


def _postorder(tree: Tree) -> Iterator[object]:
    stack, order = [tree], []
    while stack:
        order.append(stack.pop())
        if isinstance(order[-1], Tree):
            stack.extend(order[-1])
    return reversed(order)
