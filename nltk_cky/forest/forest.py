"""All parses of one sentence, packed."""

import math
import operator
import random
from collections.abc import Hashable, Iterator
from functools import cached_property
from itertools import islice
from typing import Any, overload

from nltk.tree import Tree

from nltk_cky.engine.buffers import IntList
from nltk_cky.engine.items import Items
from nltk_cky.engine.limits import Limits
from nltk_cky.engine.machine import Machine, Sentence
from nltk_cky.forest import membership
from nltk_cky.forest.counting import Counter
from nltk_cky.forest.graph import Graph
from nltk_cky.forest.trees import TreeBuilder
from nltk_cky.forest.walk import Enumerator


class Forest:
    """Every parse of a sentence, from `parser.forest(tokens)`.

    Trees are built only when asked for, and each is the caller's own.

    >>> from nltk import CFG
    >>> from nltk_cky import CKYParser
    >>> forest = CKYParser(CFG.fromstring("S -> S S | 'a'")).forest(["a"] * 30)
    >>> forest.count()
    1002242216651368
    >>> forest[10**15] in forest
    True
    """

    def __init__(
        self, machine: Machine, sentence: Sentence, limits: Limits, chart: Items
    ) -> None:
        self._machine, self._sentence, self._limits = machine, sentence, limits
        self._chart = chart
        self._root = machine.grammar.start, 0, len(sentence.tokens)
        self._tree_class = Tree

    def tokens(self) -> tuple[Hashable, ...]:
        """The sentence."""
        return self._sentence.tokens

    def count(self) -> int | float:
        """The exact number of trees; `math.inf` if a cycle takes part."""
        count = self._counter.count_item(*self._root)
        return math.inf if count < 0 else count

    def __bool__(self) -> bool:
        return self._chart.contains(*self._root)

    def __iter__(self) -> Iterator[Tree]:
        return map(self._builder().build, self._derivations())

    def __contains__(self, tree: object) -> bool:
        return membership.contains(self._chart, self._sentence, self._root[0], tree)

    @overload
    def __getitem__(self, index: int) -> Tree: ...

    @overload
    def __getitem__(self, index: slice) -> list[Tree]: ...

    def __getitem__(self, index: int | slice) -> Tree | list[Tree]:
        """Trees by their place in the iteration, without building those before."""
        if isinstance(index, slice):
            if index.start is index.step is None and 0 < (index.stop or 0) < 2**31:
                return list(islice(self, index.stop))
            return [self[place] for place in range(self._finite_count())[index]]
        index = operator.index(index)
        if 0 <= index < 1000:
            # Walking there is quicker than counting the forest.
            derivation = next(islice(self._derivations(), index, None), None)
            if derivation is not None:
                return self._builder().build(derivation)
        count = self._finite_count()
        if not -count <= index < count:
            raise IndexError(
                f"No such tree: the forest yields {describe_count(count)}."
            )
        return self._builder().build(self._finite_counter.numbered(index % count))

    def sample(self, n: int, seed: int | None = 0) -> list[Tree]:
        """`n` independent draws, each tree as likely as any other."""
        if operator.index(n) < 0:
            raise ValueError(f"Cannot draw {n} trees.")
        if n and not self:
            raise ValueError("Cannot draw a tree: the sentence has no parse.")
        generator, count = random.Random(seed), self._finite_count()
        build, numbered = self._builder().build, self._finite_counter.numbered
        return [build(numbered(generator.randrange(count))) for _ in range(n)]

    def __repr__(self) -> str:
        return f"<Forest of {describe_count(self.count())} over {self._root[2]} words>"

    def _builder(self, tree_class: Any = None) -> TreeBuilder:
        return TreeBuilder(
            self._machine.tables,
            self._sentence,
            self._root[2],
            tree_class or self._tree_class,
        )

    def _derivations(self) -> Iterator[IntList]:
        return Enumerator(Graph(self._chart, self._limits), *self._root)

    @cached_property
    def _counter(self) -> Counter:
        return Counter(Graph(self._chart, self._limits, cut_cycles=False), *self._root)

    @cached_property
    def _finite_counter(self) -> Counter:
        if self.count() != math.inf:
            return self._counter
        return Counter(Graph(self._chart, self._limits), *self._root)

    def _finite_count(self) -> int:
        return self._finite_counter.count_item(*self._root)


def describe_count(count: int | float) -> str:
    if count == math.inf:
        return "infinitely many trees"
    if count >= 10**15:
        exponent, fraction = divmod(round(math.log10(count), 9), 1)
        return f"about {10**fraction:.2f}e{exponent:.0f} trees"
    return "1 tree" if count == 1 else f"{count:,} trees"
