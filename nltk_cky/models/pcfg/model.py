"""A treebank PCFG with its lexicon, ready to rank the parses of any words."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, partial
from itertools import islice
from typing import Any

from nltk.grammar import CFG, PCFG, Nonterminal
from nltk.tree import Tree

from nltk_cky.diagnosis.fragments import best_cover
from nltk_cky.engine.binarize import NO_NODE
from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.cky.fill import best_chart, fill, whole_chart
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.sentence import Sentence
from nltk_cky.forest.derivations import best_by_shortcut, best_derivation
from nltk_cky.forest.packed import PackedForest
from nltk_cky.forest.ranking import Ranker
from nltk_cky.forest.trees import RuleNodes, TreeBuilder
from nltk_cky.grammar.building import new_grammar
from nltk_cky.grammar.probabilities import normalized
from nltk_cky.grammar.traverse import is_preterminal
from nltk_cky.models.base import Tags
from nltk_cky.models.brackets import Labels
from nltk_cky.models.pcfg.induction import START, Symbol
from nltk_cky.models.pcfg.lexicon import Lexicon
from nltk_cky.models.pcfg.rare_words import Family
from nltk_cky.native.buffers import IntList
from nltk_cky.native.limits import FIXED_LIMITS
from nltk_cky.text.tokens import as_trained, unescaped

# Tags less likely than this share of a word's best are tried only if all else fails.
_TAG_FLOOR = 2e-3
# Above that floor, so that each tag in a caller's list gets its turn.
_CHANCE_OF_A_LISTED_TAG = 1e-2
_MOST_CACHED_WORDS = 50_000

Emissions = dict[int, float]  # by symbol: how likely a word is, against its best


class Model:
    """What only the engine needs is made on first use. A latent model seldom does."""

    def __init__(self, data: dict[str, Any]) -> None:
        self.data = data
        self._symbols = [Symbol(*symbol) for symbol in data["symbols"]]
        self.lexicon = Lexicon(self._symbols, data["words"])
        self._roots: Counter[str | None] = Counter()
        for count, lhs, child, *_ in data["rules"]:
            if self._symbols[lhs] == START:
                self._roots[self._symbols[child].label] += count
        self._emissions: dict[tuple[str, bool, tuple[str, ...]], Emissions] = {}

    @cached_property
    def prepared(self) -> PreparedGrammar:
        # Numbers for names, since a label could look like another's annotation.
        names = list(map(Nonterminal, range(len(self._symbols))))
        rules = {
            (names[lhs], tuple(names[s] for s in rhs)): count
            for count, lhs, *rhs in self.data["rules"]
        }
        return PreparedGrammar(CFG(names[0], normalized(rules), False))

    @cached_property
    def states(self) -> list[int]:
        """By symbol."""
        state_of = self.prepared.binary.state_of_label
        return [state_of[symbol] for symbol in range(len(self._symbols))]

    @cached_property
    def labels(self) -> list[Any]:
        """By state: its label in a tree, or `NO_NODE`."""
        return [
            NO_NODE if symbol is NO_NODE else self._symbols[symbol].tree_label()
            for symbol in self.prepared.binary.labels
        ]

    @cached_property
    def nodes(self) -> RuleNodes:
        tables = self.prepared.tables
        return RuleNodes(tables.parents, tables.child_counts, self.labels)

    @cached_property
    def known_labels(self) -> Labels:
        parents = {self._symbols[rule[1]].label for rule in self.data["rules"]}
        tags = {tag for tag, _ in self.lexicon.members if tag is not None}
        return Labels({label for label in parents if label is not None}, tags)

    @cached_property
    def pcfg(self) -> PCFG:
        names = [Nonterminal(str(symbol)) for symbol in self._symbols]
        counts: Counter[Any] = Counter()
        for count, lhs, *rhs in self.data["rules"]:
            counts[names[lhs], tuple(names[part] for part in rhs)] += count
        for word, symbol, count, _ in self.data["words"]:
            counts[names[symbol], (word,)] += count
        roots = [rhs[0] for lhs, rhs in counts if lhs == names[0]]
        if len(roots) == 1:
            del counts[names[0], (roots[0],)]
        start = roots[0] if len(roots) == 1 else names[0]
        return new_grammar(PCFG, start, normalized(counts))

    def _word_emissions(
        self, word: str, is_first: bool, tags: tuple[str, ...], floor: float
    ) -> Emissions:
        lexicon = self.lexicon
        word = as_trained(word, lexicon.by_word)
        chances = lexicon.tag_chances(word, is_first)
        # Any tag at all is the last resort, and given tags are the only choice.
        if tags or not floor:
            least = _CHANCE_OF_A_LISTED_TAG if len(tags) > 1 else 1e-7
            chances = {f: chances.get(f, 0.0) + least for f in self._families_of(tags)}
        emissions = lexicon.emissions(word, chances, floor)
        best = max(emissions.values())
        return {symbol: chance / best for symbol, chance in emissions.items()}

    def _families_of(self, tags: tuple[str, ...]) -> list[Family]:
        """Those of each tag, or else of another spelling of it. With no tags, all."""
        every, found = list(self.lexicon.members), []
        for tag in tags:
            own = [family for family in every if family[0] == tag]
            found += own or [
                f for f in every if unescaped(f[0] or "") == unescaped(tag)
            ]
        return found or every

    def _likely_emissions(
        self, word: str, is_first: bool, tags: tuple[str, ...]
    ) -> Emissions:
        key = str(word), is_first, tags  # a token would keep its sentence in the cache
        found = self._emissions.get(key)
        if found is None:
            if len(self._emissions) > _MOST_CACHED_WORDS:
                self._emissions.clear()
            found = self._emissions[key] = self._word_emissions(*key, _TAG_FLOOR)
        return found

    def emissions(self, words: list[str], tags: Tags, is_wide: bool) -> list[Emissions]:
        """With each word's likely tags, or with all."""
        of_word = self._likely_emissions
        if is_wide:
            of_word = partial(self._word_emissions, floor=0.0)
        return [of_word(word, n == 0, tags[n]) for n, word in enumerate(words)]

    def sentence(self, words: list[str], tags: Tags, is_wide: bool = False) -> Sentence:
        states = self.states
        seeds = [
            {states[symbol]: chance for symbol, chance in emissions.items()}
            for emissions in self.emissions(words, tags, is_wide)
        ]
        return Sentence(tuple(words), seeds)

    def ranked(
        self, words: list[str], tags: Tags, beam: float | None, most: int
    ) -> Iterator[tuple[IntList, float]]:
        """Derivations, best first, each with the bits that it loses to the best."""
        prepared, likely = self.prepared, self.sentence(words, tags)
        if most == 1 and (
            best := best_by_shortcut(prepared, likely, FIXED_LIMITS, beam)
        ):
            yield best, 0.0
            return
        chart = CKYChart(prepared, likely, FIXED_LIMITS, prepared.best_semiring)
        fill(chart, beam=beam)
        if not chart.has_parse():
            with suppress(MemoryError):
                wide = self.sentence(words, tags, is_wide=True)
                chart = best_chart(prepared, wide, FIXED_LIMITS)
        if not chart.has_parse():
            return
        if most == 1:
            yield best_derivation(chart, chart.root()), 0.0
        else:
            ranker = Ranker(PackedForest(chart), *chart.root())
            for derivation in islice(ranker, most):
                yield derivation, ranker.loss

    def fragments(self, words: list[str], tags: Tags) -> Tree:
        """The largest, under the usual root, for a sentence with no derivation."""
        chart = whole_chart(self.prepared, self.sentence(words, tags), FIXED_LIMITS)
        pieces = [best_derivation(chart, item) for item in best_cover(chart)]
        steps = [step for piece in reversed(pieces) for step in piece.tolist()]
        return self.tree(IntList(steps), words)

    def tree(self, derivation: IntList, words: list[str]) -> Tree:
        builder = TreeBuilder(self.nodes, Sentence(tuple(words), []), len(words), Tree)
        return self._rooted(builder.build_pieces(derivation))

    def _rooted(self, tops: list[Tree]) -> Tree:
        if len(tops) == 1 and tops[0].label() in self._roots:
            return tops[0]
        root = max(self._roots, key=self._roots.__getitem__)
        children: list[Tree] = []
        for top in tops:
            is_root = top.label() == root and not is_preterminal(top)
            children.extend(top if is_root else [top])
        return Tree(root, children)
