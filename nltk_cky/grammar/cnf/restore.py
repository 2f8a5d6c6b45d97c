"""From a tree of the converted grammar back to the trees of the original."""

from collections.abc import Hashable, Iterator
from functools import cached_property
from itertools import compress
from typing import Any, NamedTuple

from nltk.grammar import Nonterminal
from nltk.tree import Tree

from nltk_cky.grammar.cnf.transforms import is_unit, omissions
from nltk_cky.grammar.numbered import Rhs, Rule, Rules, Symbols, by_left_side
from nltk_cky.grammar.patterns import Pattern, matches, patterns_among
from nltk_cky.grammar.traverse import fold
from nltk_cky.text.case import caseless, folded


class _Node(NamedTuple):
    """A node of the converted tree, with the last step's factoring undone."""

    symbol: int
    rhs: Rhs
    children: list[Any]  # nodes, or under a terminal its word
    terminals: frozenset[int] = frozenset()  # over a word: all that match it


class _Goal(NamedTuple):
    """To derive, from `symbol`, the children of `node`; or nothing if it is None."""

    symbol: int
    node: _Node | None
    used: frozenset[Rule] = frozenset()  # above, over the same span


class _Choice(NamedTuple):
    symbol: int
    goals: list[_Goal]
    words: list[Hashable]


class Restorer:
    """Searches for the derivations that lost their unit and empty rules.

    `before` is the grammar that still had those rules and `after` is the one just
    without them; `late` holds the symbols that were invented later still.
    """

    def __init__(
        self,
        symbols: Symbols,
        before: Rules,
        after: Rules,
        nullable: set[int],
        late: set[int],
    ) -> None:
        self.symbols, self.before, self.after = symbols, before, after
        self.nullable, self.late = nullable, late
        self.hidden = symbols.invented | symbols.helpers

    @cached_property
    def patterns(self) -> list[Pattern]:
        return patterns_among(self.symbols.numbers)

    @cached_property
    def terminals(self) -> dict[Hashable, int]:
        return {symbol: n for symbol, n in self.symbols.numbers.items() if n < 0}

    def terminals_of(self, leaf: Hashable) -> frozenset[int]:
        word, ignores_case = getattr(leaf, "read_as", (leaf, False))
        if word is None and leaf is not None:
            return frozenset(self.terminals.values())
        found = [word]
        found += [pattern for pattern in self.patterns if matches(pattern, word)]
        if ignores_case and isinstance(word, str):
            plain = folded(word)
            found += [
                t for t in self.terminals if isinstance(t, str) and folded(t) == plain
            ]
            found += [
                pattern
                for pattern in self.patterns
                if any(map(caseless(pattern).fullmatch, (word, plain)))
            ]
        return frozenset(self.terminals[t] for t in found if t in self.terminals)

    @cached_property
    def options(self) -> dict[int, dict[Rhs, float]]:
        return by_left_side(self.before)

    def restore(self, tree: Tree, final: Rules) -> Iterator[Tree]:
        root = self.read(tree, final)
        if root.symbol in self.hidden and not self.is_new_start(root.symbol):
            raise ValueError(
                f"{tree.label()!r} stands for no one node of the original."
            )
        return self.search(_Goal(root.symbol, root if root.rhs else None))

    def is_new_start(self, symbol: int) -> bool:
        return symbol in self.options and all(map(is_unit, self.options[symbol]))

    def read(self, tree: Tree, final: Rules) -> _Node:

        def read_node(subtree: Tree, below: list[Any]) -> _Node:
            parts = [_symbol_of(part) for part in [subtree, *subtree]]
            lhs, *rhs = (self.symbols.numbers.get(part, -(2**62)) for part in parts)
            is_word = len(rhs) == 1 and not isinstance(subtree[0], Tree)
            terminals = self.terminals_of(subtree[0]) if is_word else frozenset()
            rhs = [t for t in terminals if (lhs, (t,)) in final][:1] or rhs
            if (lhs, tuple(rhs)) not in final:
                raise ValueError(
                    "This is not a tree of the converted grammar, which has no rule "
                    f"{parts[0]!r} -> {' '.join(map(repr, parts[1:]))}."
                )
            children = [_Node(rhs[0], (), below)] if len(rhs) == 1 else []
            if len(rhs) == 2:
                for node in below:
                    children += node.children if node.symbol in self.late else [node]
            symbols = tuple(node.symbol for node in children)
            return _Node(lhs, symbols, children, terminals)

        return fold(tree, read_node)

    def choices(self, goal: _Goal) -> Iterator[_Choice]:
        symbol, node, used = goal
        if node is not None and symbol < 0:
            yield _Choice(symbol, [], node.children)
        terminals = frozenset() if node is None else node.terminals
        right_sides: set[Rhs] = {(terminal,) for terminal in terminals}
        if node is not None and not terminals:
            right_sides = {node.rhs}
        # A word and a pattern that both match would give the same tree twice.
        matching = [rhs for rhs in self.options.get(symbol, ()) if rhs in right_sides]
        repeated = set(matching[1:])
        for rhs in self.options.get(symbol, ()):
            if (symbol, rhs) in used or rhs in repeated:
                continue
            # An invented symbol may serve many productions, and is none of them.
            is_invented = symbol in self.symbols.invented
            now_used = used if is_invented else used | {(symbol, rhs)}
            if node is None:
                if self.nullable.issuperset(rhs):
                    yield _Choice(symbol, [_Goal(s, None, now_used) for s in rhs], [])
                continue
            for stays in omissions(rhs, self.nullable):
                kept = tuple(compress(rhs, stays))
                if kept in right_sides:
                    inner = [_Goal(child.symbol, child) for child in node.children]
                elif is_unit(kept) and any(
                    (kept[0], r) in self.after for r in right_sides
                ):
                    inner = [_Goal(kept[0], node, now_used)]
                else:
                    continue
                goals = [
                    inner.pop(0) if stay else _Goal(part, None)
                    for part, stay in zip(rhs, stays, strict=True)
                ]
                yield _Choice(symbol, goals, [])

    def search(self, root: _Goal) -> Iterator[Tree]:
        """Backtracking. Pending goals are a linked list, which frames can share."""
        frames: list[tuple[Iterator[_Choice], Any]] = [(self.choices(root), None)]
        chosen: list[_Choice] = []
        while frames:
            choices, pending = frames[-1]
            del chosen[len(frames) - 1 :]
            choice = next(choices, None)
            if choice is None:
                frames.pop()
                continue
            chosen.append(choice)
            for goal in reversed(choice.goals):
                pending = goal, pending
            if pending is None:
                yield self.build(chosen)
            else:
                frames.append((self.choices(pending[0]), pending[1]))

    def build(self, preorder: list[_Choice]) -> Tree:
        stack: list[list[Any]] = []
        for symbol, goals, words in reversed(preorder):
            children = words + [child for _ in goals for child in stack.pop()]
            nonterminal: Nonterminal = self.symbols.by_number[symbol]
            if symbol >= 0 and symbol not in self.hidden:
                children = [Tree(nonterminal.symbol(), children)]
            stack.append(children)
        return stack[0][0]


def _symbol_of(node: Any) -> Hashable:
    return Nonterminal(node.label()) if isinstance(node, Tree) else node
