"""One grammar's tables, built once, and the calls that fill charts with them."""

from collections.abc import Hashable
from functools import cached_property
from typing import Any, NamedTuple

from nltk.grammar import CFG

from nltk_cky.engine.binarize import BinaryGrammar, Seeds
from nltk_cky.engine.cky.beam import priors
from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.cky.fill import fill
from nltk_cky.engine.corners import around, closure
from nltk_cky.engine.earley import EarleyChart
from nltk_cky.engine.semirings import (
    BEST,
    COUNT,
    LOG_COUNT,
    LOG_PROBABILITY,
    PROBABILITY,
    RECOGNITION,
    Semiring,
)
from nltk_cky.engine.tables import Index, Tables, relation
from nltk_cky.engine.weights import Weights
from nltk_cky.grammar.graphs import derivable
from nltk_cky.native.buffers import FloatList
from nltk_cky.native.limits import Budget, Limits

# Filters repay their cost from this many words on. A weighted grammar usually comes
# from a treebank, and fills its cells sooner.
_DENSE_FROM = {False: 25, True: 5}
# They also repay it where the average word has more classes than this.
_MANY_CLASSES = 4
_LONGEST_TO_PLAN_FOR = 60
_CORNER_CACHE_BYTES = 32 * 1024**2


class Sentence(NamedTuple):
    tokens: tuple[Hashable, ...]
    seeds: list[Seeds]
    # By position: a tag that matched as a terminal, to be shown above its word.
    leaf_tags: dict[int, Hashable] | None = None


class PreparedGrammar:
    """Its caches only gain entries that any thread would compute alike."""

    def __init__(self, cfg: CFG | None, grammar: BinaryGrammar | None = None) -> None:
        """For a `cfg`, or else for a `grammar` that is in the engine's form already."""
        self.binary = grammar or BinaryGrammar(cfg)
        self.cfg = cfg
        self.tables = Tables(self.binary)
        self._weights: dict[Semiring, Weights] = {}
        self._corners: dict[tuple[int, ...], tuple[bytes, bytes]] = {}
        tables = self.tables
        self._at_start = (
            bytes(tables.size),
            closure(tables, [tables.start], tables.left_corners),
        )
        self._unfiltered = (b"\1" * self.tables.size,) * 2
        self._best = BEST if self.binary.weighted else RECOGNITION
        if not self.binary.cycles and not self.binary.nullable:  # so it is quick
            for semiring in self._best, COUNT:
                self.weights(semiring, Budget(Limits()))

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return PreparedGrammar, (self.cfg, self.binary if self.cfg is None else None)

    def require_weights(self, user: str) -> None:
        if not self.binary.weighted:
            advice = " nltk_cky.uniform_pcfg(grammar) gives it uniform ones."
            raise ValueError(
                f"{user} needs a PCFG, and this grammar has no probabilities."
                + advice * (self.cfg is not None)
            )

    def weights(self, semiring: Semiring, budget: Budget) -> Weights:
        """Found within the limits of their first use: large cycles can take long."""
        if semiring not in self._weights:
            self._weights[semiring] = Weights(self.tables, semiring, budget)
        return self._weights[semiring]

    def best_chart(
        self,
        sentence: Sentence,
        limits: Limits,
        filtered: bool = True,
        beam: float | None = None,
    ) -> CKYChart:
        """Every item with the score of its best derivation.

        A `filtered` chart lacks some items that no parse of the sentence uses.
        """
        chart = self._fill(sentence, self._best, Budget(limits), filtered, beam)
        assert chart is not None
        return chart

    def inside_chart(self, sentence: Sentence, limits: Limits) -> CKYChart:
        """Every item with the summed probability of its derivations."""
        return self._sums(sentence, limits, PROBABILITY, LOG_PROBABILITY)

    def counting_chart(self, sentence: Sentence, limits: Limits) -> CKYChart:
        """Every item with its number of trees, where floating point has the range."""
        budget, chart = Budget(limits), None
        if not self.binary.cycles and not self.binary.nullable:
            chart = self._fill(sentence, COUNT, budget)
        return chart or self.best_chart(sentence, limits)

    def log_count(self, sentence: Sentence, limits: Limits) -> float:
        """The base-2 log of the number of trees, which needs no big integers."""
        return self._sums(sentence, limits, COUNT, LOG_COUNT).log_total(
            self.binary.start
        )

    def columns(self, sentence: Sentence | None = None) -> EarleyChart:
        """An empty Earley chart, which predicts only what a sentence can complete."""
        left_corners, usable = self._productive
        # A tag can stand for a symbol that derives no word of the grammar's own.
        if sentence and not all(usable[s] for seeds in sentence.seeds for s in seeds):
            left_corners, usable = self.tables.left_corners, self._unfiltered[0]
        return EarleyChart(
            self.tables,
            self.weights(RECOGNITION, Budget(Limits())),
            left_corners,
            usable,
        )

    def words_among(self, flags: bytes) -> list[Hashable]:
        """The words that can be one of the flagged states."""
        lexicon = self.binary.lexicon
        return [word for word in lexicon if any(map(flags.__getitem__, lexicon[word]))]

    @cached_property
    def _productive(self) -> tuple[Index, bytes]:
        """The left corners by rules that derive words, and flags for such states."""
        grammar = self.binary
        lexical = [(state, ()) for state in set().union(*grammar.lexicon.values())]
        usable = derivable([*lexical, *(rule[:2] for rule in grammar.rules)])
        pairs = [
            (parent, child)
            for parent, children, _, _ in grammar.rules
            if children and usable.issuperset(children)
            for child in (children if children[0] in grammar.nullable else children[:1])
        ]
        size = self.tables.size
        return relation(pairs, size), bytes(state in usable for state in range(size))

    def _sums(
        self, sentence: Sentence, limits: Limits, quick: Semiring, safe: Semiring
    ) -> CKYChart:
        budget = Budget(limits)
        chart = self._fill(sentence, quick, budget) or self._fill(
            sentence, safe, budget
        )
        assert chart is not None
        return chart

    def _fill(
        self,
        sentence: Sentence,
        semiring: Semiring,
        budget: Budget,
        filtered: bool = True,
        beam: float | None = None,
    ) -> CKYChart | None:
        """None where a score would leave the range of the semiring."""
        weights = self.weights(semiring, budget)
        if not weights.in_range:
            return None
        seeds = sentence.seeds
        budget.check(len(seeds) * len(self.binary.rules) / 8)  # the rules' masks
        dense = filtered and len(seeds) >= _DENSE_FROM[self.binary.weighted]
        filtered = dense or (
            filtered and sum(map(len, seeds)) > _MANY_CLASSES * len(seeds)
        )
        if filtered:
            corners = [self._at_start, *map(self._after, seeds[:-1])]
        else:
            corners = [self._unfiltered] * len(seeds)
        chart = CKYChart(self.tables, weights, seeds)
        chart.is_whole = semiring is self._best and not filtered and beam is None
        if dense and len(seeds) <= _LONGEST_TO_PLAN_FOR:
            runs = len(seeds) * min(self.tables.size, 150)
            chart.expect(runs, runs * (len(seeds) + 10) // 2)
        pruning = None if beam is None else (beam, self._priors)
        return chart if fill(chart, corners, dense, budget, pruning) else None

    @cached_property
    def _priors(self) -> FloatList:
        return priors(self.tables)

    def _after(self, word: Seeds) -> tuple[bytes, bytes]:
        key = tuple(word)
        flags = self._corners.get(key)
        if flags is None:
            if 2 * len(self._corners) * self.tables.size > _CORNER_CACHE_BYTES:
                self._corners.clear()
            flags = self._corners[key] = around(self.tables, key)
        return flags
