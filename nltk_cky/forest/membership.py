"""Whether a given tree belongs to a forest."""

from collections.abc import Collection
from itertools import product

from nltk.tree import Tree

from nltk_cky.engine.binarize import BinaryGrammar
from nltk_cky.engine.chart import FilledChart
from nltk_cky.engine.sentence import Seeds
from nltk_cky.grammar.traverse import postorder

# A finished subtree: its state, its width, and the rules applied over its whole span.
_Part = tuple[int | None, int, frozenset[int]]


def contains(chart: FilledChart, tree: object) -> bool:
    if not isinstance(tree, Tree):
        return False
    grammar, sentence = chart.tables.grammar, chart.sentence
    tokens, seeds = sentence.tokens, sentence.seeds
    parts: list[_Part] = []
    end = 0  # of the words read so far
    for node in postorder(tree):
        if not isinstance(node, Tree):
            if end == len(tokens) or node != tokens[end]:
                return False
            end += 1
            parts.append((None, 1, frozenset()))
            continue
        children = parts[len(parts) - len(node) :]
        del parts[len(parts) - len(node) :]
        over_word = len(node) == 1 and children[0][0] is None
        state = grammar.state_of_label.get(node.label())
        width = sum(child[1] for child in children)
        if state is None or state in grammar.helpers:
            return False
        if not chart.contains(state, end - width, end):
            return False
        if over_word:
            if state not in seeds[end - 1]:
                return False
            parts.append((state, 1, frozenset()))
            continue
        rhs: list[Collection[int]] = []
        position = end - width
        for child, child_width, _ in children:
            if child is None:  # a word may match several terminals
                rhs.append(seeds[position].keys() - grammar.nonterminal_states)
            else:
                rhs.append([child])
            position += child_width
        starts_with_word = bool(children) and children[0][0] is None
        first = seeds[end - width] if starts_with_word else {}
        part = _parent(grammar, state, rhs, children, first)
        if part is None:
            return False
        parts.append(part)
    return parts[0][0] == grammar.start and end == len(tokens)


def _parent(
    grammar: BinaryGrammar,
    state: int,
    rhs: list[Collection[int]],
    children: list[_Part],
    first_word: Seeds,
) -> _Part | None:
    """The node over these children, by one rule or through a chain of helpers."""
    # Each way to have covered the first children: how many, and the helper over them.
    ways: list[tuple[int, list[list[int]], list[_Part]]] = [(0, [], [])]
    for helper in grammar.helpers & first_word.keys():
        ways.append((1, [[helper]], [(helper, 1, frozenset())]))
    for start, head, covered in ways:
        last = min(start + grammar.longest_rule, len(rhs))
        first = start if grammar.helpers else last
        for end in range(first, last + 1):
            below = covered + children[start:end]
            for key in product(*head, *rhs[start:end]):
                for helper, rule in grammar.helper_rules.get(key, ()):
                    if part := _apply(helper, rule, below):
                        ways.append((end, [[helper]], [part]))
                if end == len(rhs) and (state, key) in grammar.rule_of_production:
                    return _apply(state, grammar.rule_of_production[state, key], below)
    return None


def _apply(state: int, rule: int, children: list[_Part]) -> _Part | None:
    width = sum(child[1] for child in children)
    below = frozenset().union(*(part[2] for part in children if part[1] == width))
    return None if rule in below else (state, width, below | {rule})
