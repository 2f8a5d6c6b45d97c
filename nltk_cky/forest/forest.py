"""All parses of one sentence, packed."""

import math
import operator
import random
import sys
from collections.abc import Callable, Hashable, Iterator
from functools import cached_property
from itertools import islice
from typing import Any, overload

from nltk.tree import ProbabilisticTree, Tree

from nltk_cky.engine.buffers import IntList
from nltk_cky.engine.expectations import Expectations, sentence_logprob
from nltk_cky.engine.items import Items
from nltk_cky.engine.limits import Limits
from nltk_cky.engine.machine import Machine, Sentence
from nltk_cky.engine.runs import Runs
from nltk_cky.forest import membership
from nltk_cky.forest.ambiguity import Ambiguities, find_ambiguities
from nltk_cky.forest.counting import Counter
from nltk_cky.forest.graph import Graph
from nltk_cky.forest.marginals import Marginals
from nltk_cky.forest.ranking import Ranker, Sampler
from nltk_cky.forest.rescoring import best_scoring
from nltk_cky.forest.trees import TreeBuilder
from nltk_cky.forest.walk import Enumerator
from nltk_cky.grammar.equations import diverges
from nltk_cky.showable import Showable


class Forest(Showable):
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

    _picture = "forest"

    def __init__(
        self,
        machine: Machine,
        sentence: Sentence,
        limits: Limits,
        fill: Callable[[Sentence], Items],
        tree_class: Any,
    ) -> None:
        self._machine, self._sentence, self._limits = machine, sentence, limits
        # Each question fills the chart that it needs, when it is first asked.
        self._fill = fill
        self._root = machine.grammar.start, 0, len(sentence.tokens)
        self._tree_class = tree_class

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        parts = (
            self._machine,
            self._sentence,
            self._limits,
            self._fill,
            self._tree_class,
        )
        return Forest, parts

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

    def sample(
        self, n: int, seed: int | None = 0, *, weighted: bool | None = None
    ) -> list[Tree]:
        """`n` independent draws: by probability if `weighted`, and else uniformly.

        They are weighted by default in the forest of a probabilistic parser.
        """
        if operator.index(n) < 0:
            raise ValueError(f"Cannot draw {n} trees.")
        if n and not self:
            raise ValueError("Cannot draw a tree: the sentence has no parse.")
        generator = random.Random(seed)
        if self._tree_class is ProbabilisticTree if weighted is None else weighted:
            self._require_probability("draw a tree")
            sampler = Sampler(Graph(self._inside, self._limits, False), *self._root)
            build = self._builder(ProbabilisticTree).build
            return [build(sampler.draw(generator)) for _ in range(n)]
        count = self._finite_count()
        build, numbered = self._builder().build, self._finite_counter.numbered
        return [build(numbered(generator.randrange(count))) for _ in range(n)]

    def ambiguities(self) -> Ambiguities:
        """Each constituent that can be built in more than one way, with those ways."""
        items = Graph(self._chart, self._limits, False).items_under(*self._root)
        return find_ambiguities(self._chart, items, self._counter, self.tokens())

    def best(self) -> ProbabilisticTree | None:
        """The most probable tree, or None if there is no parse."""
        return next(self.kbest(1), None)

    def kbest(self, k: int | None) -> Iterator[ProbabilisticTree]:
        """The `k` most probable trees, best first and lazily; all if `k` is None."""
        if k is not None and operator.index(k) < 0:
            raise ValueError(f"Cannot give the {k} best trees.")
        build = self._builder(ProbabilisticTree).build_ranked
        return map(
            build, islice(self._ranked(), k if k is None else min(k, sys.maxsize))
        )

    def logprob(self) -> float:
        """The base-2 log of the sentence's probability, over all derivations."""
        return sentence_logprob(self._inside)

    def marginals(self) -> Marginals:
        """A mapping from (label, i, j) to that constituent's posterior probability.

        Where a cycle can repeat a constituent, this is its expected count.
        """
        if self.logprob() == -math.inf and self:
            self._require_probability("find marginals")
        return Marginals(self._expectations)

    def most_expected_brackets(self, penalty: float = 0.0) -> Tree | None:
        """The tree whose constituents have the highest total of marginals.

        `penalty` is charged for each constituent, which trades recall for precision.
        """
        marginals = self.marginals()
        return self.best_by(lambda i, j, label: marginals[label, i, j] - penalty)

    def best_by(self, score: Callable[[int, int, Any], float]) -> Tree | None:
        """The tree with the highest total of `score(i, j, label)`; None if no parse.

        Empty constituents score nothing, and no label stands twice over one span.
        """
        if not self:
            return None
        return self._builder().build(
            best_scoring(self._chart, self._root, score, self._limits)
        )

    def __repr__(self) -> str:
        return f"<Forest of {self._describe_size()} over {self._root[2]} words>"

    def _describe_size(self) -> str:
        if self._root[2] > 30 and isinstance(self._chart, Runs):
            log = self._machine.log_count(self._sentence, self._limits)
            if log > 50 and not diverges(log):
                return describe_count(round(2 ** (log % 1 + 50)) << int(log) - 50)
        return describe_count(self.count())

    def _builder(self, tree_class: Any = None) -> TreeBuilder:
        return TreeBuilder(
            self._machine.tables,
            self._sentence,
            self._root[2],
            tree_class or self._tree_class,
        )

    def _derivations(self) -> Iterator[IntList]:
        return Enumerator(Graph(self._chart, self._limits), *self._root)

    def _ranked(self) -> Iterator[IntList]:
        self._machine.require_weights("Ranking by probability")
        chart = self._chart
        if not chart.weights.weighted:
            chart = self._machine.best_chart(self._sentence, self._limits)
        return Ranker(Graph(chart, self._limits), *self._root)

    def _require_probability(self, purpose: str) -> None:
        if self.logprob() == -math.inf:
            raise ValueError(f"Cannot {purpose}: the sentence has probability zero.")

    @cached_property
    def _chart(self) -> Items:
        return self._fill(self._sentence)

    @cached_property
    def _inside(self) -> Runs:
        self._machine.require_weights("A sentence's probability")
        return self._machine.inside_chart(self._sentence, self._limits)

    @cached_property
    def _expectations(self) -> Expectations:
        return Expectations(self._inside, self._limits)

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
