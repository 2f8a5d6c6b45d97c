"""Parsing as plain search: slow on purpose, to show what a chart saves."""

from collections import Counter, deque
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from nltk.grammar import CFG, Nonterminal, Production
from nltk.tree import Tree

from nltk_cky.grammar.helpers import is_helper
from nltk_cky.grammar.kinds import require_cfg
from nltk_cky.grammar.pattern_samples import matching, with_tokens
from nltk_cky.grammar.patterns import patterns_of


@dataclass(repr=False)
class SearchResult:
    trees: list[Tree] = field(default_factory=list)
    steps: int = 0
    #: How often each (symbol, i, j) was built.
    built: Counter[tuple[Nonterminal, int, int]] = field(default_factory=Counter)
    #: Why the search stopped early, if it did.
    stopped: str | None = None

    @property
    def rebuilt(self) -> int:
        """Constituents built again, which a chart would have looked up."""
        return self.built.total() - len(self.built)

    def __repr__(self) -> str:
        lines = [
            f"Trees: {len(self.trees)}. Steps: {self.steps:,}. Constituents built "
            f"again: {self.rebuilt:,}."
        ]
        lines += [
            f"  {symbol} over [{i}:{j}] was built {times:,} times"
            for (symbol, i, j), times in self.built.most_common(3)
            if times > 1
        ]
        return "\n".join([*lines, self.stopped] if self.stopped else lines)


class _Piece(NamedTuple):
    """A word, or a constituent with the pieces under it."""

    symbol: Hashable
    start: int
    children: tuple["_Piece", ...] = ()


class _Open(NamedTuple):
    """Marks the end of a rule's symbols among the goals."""

    rule: Production
    start: int


class _State(NamedTuple):
    position: int
    pieces: tuple[_Piece, ...]
    goals: tuple[Any, ...]  # top-down only


def search_parse(
    grammar: CFG,
    tokens: Iterable[Hashable],
    direction: Literal["top-down", "bottom-up"] = "top-down",
    order: Literal["depth-first", "breadth-first"] = "depth-first",
    max_steps: int = 10_000,
) -> SearchResult:
    """Find a sentence's trees without a chart, and count the repeated work.

    >>> from nltk_cky import example_grammar
    >>> search_parse(example_grammar("park"), "Bob saw a cat".split())
    Trees: 1. Steps: ... Constituents built again: ...
    """
    require_cfg(grammar)
    is_direction = direction in ("top-down", "bottom-up")
    if not is_direction or order not in ("depth-first", "breadth-first"):
        raise ValueError(
            "direction takes 'top-down' or 'bottom-up', and order takes 'depth-first' "
            f"or 'breadth-first'; not {direction!r} and {order!r}."
        )
    search = _Search(grammar, tuple(tokens))
    result, top_down = search.result, direction == "top-down"
    agenda = deque([_State(0, (), (grammar.start(),) if top_down else ())])
    while agenda and result.steps < max_steps:
        state = agenda.pop() if order == "depth-first" else agenda.popleft()
        result.steps += 1
        if search.is_parse(state):
            result.trees.append(_tree(state.pieces[0]))
        successors = list((search.top_down if top_down else search.bottom_up)(state))
        if search.left_recursion is not None and order == "depth-first":
            break
        agenda += reversed(successors) if order == "depth-first" else successors
    if search.left_recursion is not None:
        result.stopped = (
            f"Stopped: {search.left_recursion} is left-recursive, so top-down search "
            "expands it for ever without reading a word. CKYParser and EarleyParser "
            "have no such trouble."
        )
    elif agenda:
        result.stopped = f"Stopped: max_steps={max_steps} ran out."
    return result


class _Search:
    def __init__(self, grammar: CFG, tokens: tuple[Hashable, ...]) -> None:
        if patterns_of(grammar):
            grammar = with_tokens(grammar, matching(dict.fromkeys(tokens)))
        grammar.check_coverage(tokens)
        self.start, self.tokens = grammar.start(), tokens
        self.result = SearchResult()
        plain = (Production(rule.lhs(), rule.rhs()) for rule in grammar.productions())
        self.rules = list(dict.fromkeys(plain))
        self.left_recursion: Production | None = None

    def is_parse(self, state: _State) -> bool:
        done = state.position == len(self.tokens) and not state.goals
        return done and len(state.pieces) == 1 and state.pieces[0].symbol == self.start

    def top_down(self, state: _State) -> Iterator[_State]:
        if not state.goals:
            return
        goal, rest = state.goals[0], state._replace(goals=state.goals[1:])
        if isinstance(goal, _Open):
            yield self.reduce(rest, goal.rule)
        elif isinstance(goal, Nonterminal):
            for above in rest.goals:
                is_here = isinstance(above, _Open) and above.start == state.position
                if is_here and above.rule.lhs() == goal:
                    self.left_recursion = self.left_recursion or above.rule
            for rule in self.rules:
                if rule.lhs() == goal:
                    opened = _Open(rule, state.position)
                    yield rest._replace(goals=(*rule.rhs(), opened, *rest.goals))
        elif self.tokens[state.position :][:1] == (goal,):
            yield self.shift(rest)

    def bottom_up(self, state: _State) -> Iterator[_State]:
        for rule in self.rules:
            top = state.pieces[max(len(state.pieces) - len(rule), 0) :]
            if tuple(piece.symbol for piece in top) == rule.rhs():
                yield self.reduce(state, rule)
        if state.position < len(self.tokens):
            yield self.shift(state)

    def shift(self, state: _State) -> _State:
        word = _Piece(self.tokens[state.position], state.position)
        return _State(state.position + 1, (*state.pieces, word), state.goals)

    def reduce(self, state: _State, rule: Production) -> _State:
        kept = len(state.pieces) - len(rule)
        children = state.pieces[kept:]
        start = children[0].start if children else state.position
        self.result.built[rule.lhs(), start, state.position] += 1
        parent = _Piece(rule.lhs(), start, children)
        return state._replace(pieces=(*state.pieces[:kept], parent))


def _tree(root: _Piece) -> Tree:
    holder = Tree("", [])
    pending = [(holder, root)]
    while pending:
        parent, piece = pending.pop()
        if is_helper(piece.symbol):
            pending += [(parent, child) for child in reversed(piece.children)]
        elif isinstance(piece.symbol, Nonterminal):
            parent.append(Tree(piece.symbol.symbol(), []))
            pending += [(parent[-1], child) for child in reversed(piece.children)]
        else:
            parent.append(piece.symbol)
    return holder[0]
