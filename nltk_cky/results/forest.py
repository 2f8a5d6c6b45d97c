"""All parses of one sentence, packed."""

import math
import operator
import random
from collections.abc import Callable, Hashable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any, overload

from nltk.tree import ProbabilisticTree, Tree

from nltk_cky.engine.chart import FilledChart
from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.cky.expectations import Expectations, sentence_logprob
from nltk_cky.engine.cky.fill import best_chart, inside_chart
from nltk_cky.engine.earley import EarleyChart, earley_chart
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.sentence import Sentence
from nltk_cky.forest import membership
from nltk_cky.forest.counting import TreeCounts, describe_count
from nltk_cky.forest.derivations import (
    all_derivations,
    best_by_shortcut,
    ranked_derivations,
)
from nltk_cky.forest.packed import PackedForest
from nltk_cky.forest.ranking import Sampler
from nltk_cky.forest.trees import TreeBuilder, TreeClass, tree_builder
from nltk_cky.grammar.equations import diverges
from nltk_cky.native.buffers import IntList
from nltk_cky.native.lazy import lazy
from nltk_cky.native.limits import Limits
from nltk_cky.results.marginals import Marginals
from nltk_cky.showable import Showable

# `import nltk_cky` stays quick by loading the rarer questions on first use.
if TYPE_CHECKING:
    from nltk_cky.diagnosis.ambiguity import Ambiguities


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

    _tree_class: TreeClass = Tree
    _samples_by_probability = False

    def __init__(self, chart: FilledChart) -> None:
        self._chart = chart
        self._prepared = chart.prepared
        self._sentence = chart.sentence
        self._limits = chart.limits

    def __reduce__(self) -> tuple[object, ...]:
        is_earley = isinstance(self._chart, EarleyChart)
        parts = self._prepared, self._sentence, self._limits
        return parsed_again, (type(self), *parts, is_earley)

    def tokens(self) -> tuple[Hashable, ...]:
        """The sentence."""
        return self._sentence.tokens

    def count(self) -> int | float:
        """The exact number of trees; `math.inf` if a cycle takes part."""
        return self._counts.total()

    def __bool__(self) -> bool:
        return self._chart.has_parse()

    def __iter__(self) -> Iterator[Tree]:
        derivations = all_derivations(self._chart)
        return self._builder(self._tree_class).stream(derivations, ranked=False)

    def __contains__(self, tree: object) -> bool:
        return membership.contains(self._chart, tree)

    @overload
    def __getitem__(self, index: int) -> Tree: ...

    @overload
    def __getitem__(self, index: slice) -> list[Tree]: ...

    def __getitem__(self, index: int | slice) -> Tree | list[Tree]:
        """Trees by their place in the iteration, without building those before."""
        build = self._builder(self._tree_class).build
        if isinstance(index, slice):
            if index.start is index.step is None and 0 < (index.stop or 0) < 2**31:
                return list(islice(self, index.stop))
            places = range(self._counts.finite_total())[index]
            return [build(self._counts.iterated_at(place)) for place in places]
        index = operator.index(index)
        if 0 <= index < 1000:
            # Walking there is quicker than counting the forest.
            derivation = next(islice(all_derivations(self._chart), index, None), None)
            if derivation is not None:
                return build(derivation)
        count = self._counts.finite_total()
        if not -count <= index < count:
            size = describe_count(count)
            raise IndexError(f"No such tree: the forest yields {size}.")
        return build(self._counts.iterated_at(index % count))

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
        if self._samples_by_probability if weighted is None else weighted:
            self._require_probability("draw a tree")
            forest = PackedForest(self._inside, cut_cycles=False)
            sampler = Sampler(forest, *self._inside.root())
            build = self._builder(ProbabilisticTree).build
            return [build(sampler.draw(generator)) for _ in range(n)]
        count = self._counts.finite_total()
        indexes = [generator.randrange(count) for _ in range(n)]
        build = self._builder(self._tree_class).build
        return [build(self._counts.derivation_at(index)) for index in indexes]

    def ambiguities(self) -> "Ambiguities":
        """A list of the constituents that can be built in several ways, with those."""
        from nltk_cky.diagnosis.ambiguity import find_ambiguities

        return find_ambiguities(self._counts)

    def best(self) -> ProbabilisticTree | None:
        """The most probable tree, or None if there is no parse."""
        return next(self.kbest(1), None)

    def kbest(self, k: int | None) -> Iterator[ProbabilisticTree]:
        """The `k` most probable trees, best first and lazily; all if `k` is None."""
        if k is not None and operator.index(k) < 0:
            raise ValueError(f"Cannot give the {k} best trees.")
        self._prepared.require_weights("Ranking by probability")
        return self._builder(ProbabilisticTree).stream(self._ranked(k), ranked=True)

    def _ranked(self, k: int | None) -> Iterator[IntList]:
        chart = self._chart
        if not isinstance(chart, CKYChart):  # Earley's has no scores
            chart = best_chart(self._prepared, self._sentence, self._limits)
        return ranked_derivations(chart, k)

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
        from nltk_cky.forest.rescoring import ByMarginals

        self.marginals()  # which raises if there are none
        chart = self._chart_to_rescore()
        if not chart.has_parse():
            return None
        rescorer = ByMarginals(chart, self._expectations.outside, penalty)
        return self._builder(self._tree_class).build(rescorer.derivation())

    def _chart_to_rescore(self) -> FilledChart:
        return self._chart

    def best_by(self, score: Callable[[int, int, Any], float]) -> Tree | None:
        """The tree with the highest total of `score(i, j, label)`; None if no parse.

        Empty constituents score nothing, and no label stands twice over one span.
        """
        from nltk_cky.forest.rescoring import Rescorer

        if not self:
            return None
        rescorer = Rescorer(self._chart, score)
        return self._builder(self._tree_class).build(rescorer.derivation())

    def __repr__(self) -> str:
        return f"<Forest of {describe_size(self)} over {len(self.tokens())} words>"

    @lazy
    def _counts(self) -> TreeCounts:
        return TreeCounts(self._chart)

    @lazy
    def _inside(self) -> CKYChart:
        self._prepared.require_weights("A sentence's probability")
        return inside_chart(self._prepared, self._sentence, self._limits)

    @lazy
    def _expectations(self) -> Expectations:
        return Expectations(self._inside)

    def _require_probability(self, purpose: str) -> None:
        if sentence_logprob(self._inside) == -math.inf:
            raise ValueError(f"Cannot {purpose}: the sentence has probability zero.")

    def _builder(self, tree_class: TreeClass) -> TreeBuilder:
        return tree_builder(self._prepared, self._sentence, tree_class)


class ProbabilisticForest(Forest):
    """The forest of a probabilistic parser.

    It fills no chart until a question shows which it needs: best scores, or sums.
    """

    _tree_class = ProbabilisticTree
    _samples_by_probability = True

    def __init__(
        self,
        prepared: PreparedGrammar,
        sentence: Sentence,
        limits: Limits,
        beam: float | None,
    ) -> None:
        self._prepared, self._sentence = prepared, sentence
        self._limits, self._beam = limits, beam

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self._prepared, self._sentence, self._limits, self._beam)

    @lazy
    def _chart(self) -> CKYChart:  # type: ignore[override]
        return best_chart(self._prepared, self._sentence, self._limits, self._beam)

    def _chart_to_rescore(self) -> FilledChart:
        """The chart of sums is filled already, and usually has the same parses."""
        if self._beam is None and self._inside.holds_every_parse():
            return self._inside
        return self._chart

    def _ranked(self, k: int | None) -> Iterator[IntList]:
        if k == 1 and "_chart" not in vars(self):
            best = best_by_shortcut(
                self._prepared, self._sentence, self._limits, self._beam
            )
            if best is not None:
                return iter([best])
        return super()._ranked(k)


def parsed_again(
    kind: type[Forest],
    prepared: PreparedGrammar,
    sentence: Sentence,
    limits: Limits,
    by_earley: bool,
) -> Forest:
    """A pickled forest holds no chart."""
    return kind((earley_chart if by_earley else best_chart)(prepared, sentence, limits))


def chart_of(forest: Forest) -> FilledChart:
    return forest._chart


def describe_size(forest: Forest) -> str:
    """A long sentence's count is estimated in floats, which is far quicker."""
    chart = forest._chart
    if chart.length > 30 and isinstance(chart, CKYChart):
        counts = inside_chart(chart.prepared, chart.sentence, chart.limits, False)
        log = counts.log_total(chart.length)
        if log > 50 and not diverges(log):
            return describe_count(round(2 ** (log % 1 + 50)) << int(log) - 50)
    return describe_count(forest.count())
