"""All parses of one sentence, packed."""

import math
import operator
import random
from collections.abc import Callable, Hashable, Iterator
from itertools import islice
from typing import Any, overload

from nltk.tree import ProbabilisticTree, Tree

from nltk_cky.engine.cky.expectations import sentence_logprob
from nltk_cky.forest import membership
from nltk_cky.forest.answers import Answers, describe_count
from nltk_cky.forest.packed import PackedForest
from nltk_cky.forest.ranking import Sampler
from nltk_cky.native.buffers import IntList
from nltk_cky.native.iterators import KeepsRaising
from nltk_cky.results.marginals import Marginals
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

    _tree_class: Any = Tree
    _samples_by_probability = False

    def __init__(self, answers: Answers, diagnose: Callable[[Answers], Any]) -> None:
        self._answers, self._diagnose = answers, diagnose

    def tokens(self) -> tuple[Hashable, ...]:
        """The sentence."""
        return self._answers.sentence.tokens

    def count(self) -> int | float:
        """The exact number of trees; `math.inf` if a cycle takes part."""
        return self._answers.count()

    def __bool__(self) -> bool:
        return self._answers.has_parse()

    def __iter__(self) -> Iterator[Tree]:
        build = self._answers.builder(self._tree_class).build
        return KeepsRaising(map(build, self._answers.derivations()))

    def __contains__(self, tree: object) -> bool:
        return membership.contains(
            self._answers.chart, self._answers.sentence, self._answers.root[0], tree
        )

    @overload
    def __getitem__(self, index: int) -> Tree: ...

    @overload
    def __getitem__(self, index: slice) -> list[Tree]: ...

    def __getitem__(self, index: int | slice) -> Tree | list[Tree]:
        """Trees by their place in the iteration, without building those before."""
        if isinstance(index, slice):
            if index.start is index.step is None and 0 < (index.stop or 0) < 2**31:
                return list(islice(self, index.stop))
            return [self[place] for place in range(self._answers.finite_count())[index]]
        index = operator.index(index)
        if 0 <= index < 1000:
            # Walking there is quicker than counting the forest.
            derivation = next(islice(self._answers.derivations(), index, None), None)
            if derivation is not None:
                return self._build(derivation)
        count = self._answers.finite_count()
        if not -count <= index < count:
            raise IndexError(
                f"No such tree: the forest yields {describe_count(count)}."
            )
        return self._build(self._answers.numbered(index % count))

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
            sampler = Sampler(
                PackedForest(self._answers.inside, self._answers.limits, False),
                *self._answers.root,
            )
            build = self._answers.builder(ProbabilisticTree).build
            return [build(sampler.draw(generator)) for _ in range(n)]
        count = self._answers.finite_count()
        build, numbered = (
            self._answers.builder(self._tree_class).build,
            self._answers.numbered,
        )
        return [build(numbered(generator.randrange(count))) for _ in range(n)]

    def ambiguities(self) -> Any:
        """A list of the constituents that can be built in several ways, with those."""
        return self._diagnose(self._answers)

    def best(self) -> ProbabilisticTree | None:
        """The most probable tree, or None if there is no parse."""
        return next(self.kbest(1), None)

    def kbest(self, k: int | None) -> Iterator[ProbabilisticTree]:
        """The `k` most probable trees, best first and lazily; all if `k` is None."""
        if k is not None and operator.index(k) < 0:
            raise ValueError(f"Cannot give the {k} best trees.")
        build = self._answers.builder(ProbabilisticTree).build_ranked
        return KeepsRaising(map(build, self._answers.ranked(k)))

    def logprob(self) -> float:
        """The base-2 log of the sentence's probability, over all derivations."""
        return sentence_logprob(self._answers.inside)

    def marginals(self) -> Marginals:
        """A mapping from (label, i, j) to that constituent's posterior probability.

        Where a cycle can repeat a constituent, this is its expected count.
        """
        if self.logprob() == -math.inf and self:
            self._require_probability("find marginals")
        return Marginals(self._answers.expectations)

    def most_expected_brackets(self, penalty: float = 0.0) -> Tree | None:
        """The tree whose constituents have the highest total of marginals.

        `penalty` is charged for each constituent, which trades recall for precision.
        """
        from nltk_cky.forest.rescoring import ByMarginals

        self.marginals()
        answers = self._answers
        expected = answers.expectations.outside
        return self._best_by(
            ByMarginals(answers.chart, answers.limits, expected, penalty)
        )

    def best_by(self, score: Callable[[int, int, Any], float]) -> Tree | None:
        """The tree with the highest total of `score(i, j, label)`; None if no parse.

        Empty constituents score nothing, and no label stands twice over one span.
        """
        # Loaded on first use, which keeps `import nltk_cky` quick.
        from nltk_cky.forest.rescoring import Rescorer

        return self._best_by(Rescorer(self._answers.chart, self._answers.limits, score))

    def _best_by(self, rescorer: Any) -> Tree | None:
        return self._build(rescorer.derivation(*self._answers.root)) if self else None

    def __repr__(self) -> str:
        size = self._answers.describe_size()
        return f"<Forest of {size} over {len(self.tokens())} words>"

    def _require_probability(self, purpose: str) -> None:
        if self.logprob() == -math.inf:
            raise ValueError(f"Cannot {purpose}: the sentence has probability zero.")

    def _build(self, derivation: IntList) -> Tree:
        return self._answers.builder(self._tree_class).build(derivation)


class ProbabilisticForest(Forest):
    """The forest of a probabilistic parser."""

    _tree_class, _samples_by_probability = ProbabilisticTree, True


def answers_of(forest: Forest) -> Answers:
    return forest._answers
