"""`TreebankParser`."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import chain, islice
from pathlib import Path
from typing import Any

from nltk.grammar import CFG, PCFG, Nonterminal
from nltk.tree import Tree

from nltk_cky.engine.binarize import Seeds
from nltk_cky.engine.limits import Limits
from nltk_cky.engine.machine import Machine, Sentence
from nltk_cky.forest.fragments import best_cover
from nltk_cky.forest.graph import Graph
from nltk_cky.forest.ranking import Ranker
from nltk_cky.grammar.probabilities import normalized
from nltk_cky.models import storage
from nltk_cky.models.base import Tags, TrainedParser, training_trees
from nltk_cky.models.pcfg.induction import START, Induction, Symbol
from nltk_cky.models.pcfg.lexicon import Lexicon
from nltk_cky.models.pcfg.splits import is_penn
from nltk_cky.models.progress import progress_bar
from nltk_cky.textfiles import FilePath
from nltk_cky.treebank.heads import HeadRules, collins_rules
from nltk_cky.treebank.tokens import as_trained, unescaped
from nltk_cky.treebank.traverse import is_preterminal, tagged_words

# Tags less likely than this share of a word's best are tried only if all else fails.
_TAG_FLOOR = 2e-3
_TREES_TO_KNOW_THE_TAGS = 200
_MOST_CACHED_WORDS = 50_000


class TreebankParser(TrainedParser):
    """A PCFG read off a treebank, with a lexicon that guesses at unseen words.

    >>> from nltk_cky.treebank import read_trees
    >>> parser = TreebankParser.train(read_trees("(S (N owls) (VP (V hunt) (N mice)))"))
    >>> print(parser.parse_one(["cats", "hunt", "owls"]))
    (S (N cats) (VP (V hunt) (N owls)))

    Each word's very unlikely tags are left out. Over the rest the search is exact,
    unless `beam` is set to a share such as 1e-5.
    """

    beam: float | None = None

    def __init__(self, data: dict[str, Any]) -> None:
        """Use `train` or `load_parser`."""
        self._data = data
        self._symbols = [Symbol(*symbol) for symbol in data["symbols"]]
        self._lexicon = Lexicon(self._symbols, data["words"])
        # Numbers for names, since a label could look like another's annotation.
        names = list(map(Nonterminal, range(len(self._symbols))))
        rules = {
            (names[lhs], tuple(names[s] for s in rhs)): count
            for count, lhs, *rhs in data["rules"]
        }
        self._machine = Machine(
            CFG(names[0], normalized(rules), calculate_leftcorners=False)
        )
        grammar = self._machine.grammar
        self._states = [grammar.states[name] for name in names]
        self._labels = dict(
            zip(self._states, (symbol.label for symbol in self._symbols), strict=True)
        )
        # For each of the engine's rules: the label that it builds, and its children.
        self._builds = [
            (self._labels.get(rule.parent), len(rule.children))
            for rule in grammar.rules
        ]
        self._roots: Counter[str | None] = Counter()
        for count, lhs, child, *_ in data["rules"]:
            if self._symbols[lhs] == START:
                self._roots[self._symbols[child].label] += count
        self._seeds: dict[tuple[str, bool, str | None], Seeds] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        options = {"beam": self.beam, "max_length": self.max_length}
        return type(self), (self._data,), options

    @classmethod
    def train(
        cls,
        trees: Iterable[Tree],
        *,
        vertical: int = 2,
        horizontal: int | None = 1,
        splits: bool | None = None,
        head_rules: HeadRules | None = None,
        progress: bool | None = None,
    ) -> "TreebankParser":
        """Count the rules and words of trees, which are used as they are.

        :param vertical: 1 for plain labels, 2 to add the parent's, and so on.
        :param horizontal: How many siblings a rule recalls; None keeps rules whole.
        :param splits: Klein and Manning's splits; by default if the tags are Penn's.
        :param head_rules: Long rules are taken apart outward from their heads.
        """
        if vertical < 1 or (horizontal or 0) < 0:
            raise ValueError("vertical must be 1 or more, and horizontal 0 or more.")
        remaining = training_trees(trees)
        first = list(islice(remaining, _TREES_TO_KNOW_THE_TAGS))
        if splits is None:
            splits = is_penn({tag for tree in first for _, tag in tagged_words(tree)})
        counts = Induction(vertical, horizontal, splits, head_rules or collins_rules())
        with progress_bar(progress, "counting", None, " trees") as bar:
            for tree in chain(first, remaining):
                counts.add(tree)
                bar.update()
        symbols = list(dict.fromkeys(chain([START], *counts.rules)))
        number = {symbol: place for place, symbol in enumerate(symbols)}
        rules = [
            [count, *map(number.get, rule)] for rule, count in counts.rules.items()
        ]
        words = [
            [word, number[symbol], count, counts.first_words[word, symbol]]
            for (word, symbol), count in counts.words.items()
        ]
        return cls({"symbols": symbols, "rules": rules, "words": words})

    def grammar(self) -> PCFG:
        """The annotated rules and the words that were seen, by relative frequency."""
        return self._pcfg

    def save(self, path: FilePath) -> None:
        storage.save_file(path, "treebank", self._data)

    @classmethod
    def _from_data(cls, data: dict[str, Any], path: Path) -> "TreebankParser":
        return cls(data)

    @cached_property
    def _pcfg(self) -> PCFG:
        names = [Nonterminal(str(symbol)) for symbol in self._symbols]
        counts: Counter[Any] = Counter()
        for count, lhs, *rhs in self._data["rules"]:
            counts[names[lhs], tuple(names[part] for part in rhs)] += count
        for word, symbol, count, _ in self._data["words"]:
            counts[names[symbol], (word,)] += count
        roots = [rhs[0] for lhs, rhs in counts if lhs == names[0]]
        if len(roots) == 1:
            del counts[names[0], (roots[0],)]
        return PCFG(roots[0] if len(roots) == 1 else names[0], normalized(counts))

    def _best(self, words: list[str], tags: Tags) -> Tree:
        return self._tree(next(self._ranked(words, tags))[0], words, tags)

    def _word_seeds(
        self, word: str, is_first: bool, tag: str | None, floor: float
    ) -> Seeds:
        lexicon = self._lexicon
        word = as_trained(word, lexicon.by_word)
        chances = lexicon.tag_chances(word, is_first)
        # Any tag at all is the last resort, and a given tag is the only choice.
        if tag is not None or not floor:
            allowed = (
                [family for family in lexicon.members if family[0] == tag]
                or [
                    family
                    for family in lexicon.members
                    if tag and unescaped(family[0] or "") == unescaped(tag)
                ]
                or lexicon.members
            )
            chances = {family: chances.get(family, 0.0) + 1e-7 for family in allowed}
        emissions = lexicon.emissions(word, chances, floor)
        best = max(emissions.values())
        return {
            self._states[symbol]: chance / best for symbol, chance in emissions.items()
        }

    def _likely_seeds(self, word: str, is_first: bool, tag: str | None) -> Seeds:
        seeds = self._seeds.get((word, is_first, tag))
        if seeds is None:
            if len(self._seeds) > _MOST_CACHED_WORDS:
                self._seeds.clear()
            seeds = self._seeds[word, is_first, tag] = self._word_seeds(
                word, is_first, tag, _TAG_FLOOR
            )
        return seeds

    def _ranked(
        self, words: list[str], tags: Tags
    ) -> Iterator[tuple[list[int], float]]:
        """Derivations, best first, each with the bits that it loses to the best.

        There is always one, if only of fragments.
        """
        machine, limits = self._machine, Limits()
        entries = [
            (word, not place, tag)
            for place, (word, tag) in enumerate(zip(words, tags, strict=True))
        ]
        likely = Sentence(
            tuple(words), [self._likely_seeds(*entry) for entry in entries]
        )
        root = machine.grammar.start, 0, len(words)
        chart = machine.best_chart(likely, limits, beam=self.beam)
        if not chart.contains(*root):
            wide = likely._replace(
                seeds=[self._word_seeds(*entry, 0.0) for entry in entries]
            )
            with suppress(MemoryError):
                chart = machine.best_chart(wide, limits)
        if chart.contains(*root):
            ranker = Ranker(Graph(chart, limits), *root)
            return ((derivation.tolist(), ranker.loss) for derivation in ranker)
        chart = machine.best_chart(likely, limits, filtered=False)
        pieces = [
            next(Ranker(Graph(chart, limits), *item)) for item in best_cover(chart)
        ]
        return iter(
            [([rule for piece in reversed(pieces) for rule in piece.tolist()], 0.0)]
        )

    def _assemble(
        self, derivation: list[int], length: int, word: Any, phrase: Any
    ) -> list[Any]:
        """The top nodes of a derivation in the treebank's labels, as made by
        `word(tag, position)` and `phrase(label, children)`."""
        stack: list[list[Any]] = []
        for rule in derivation:
            if rule < 0:
                length -= 1
                stack.append([word(self._labels[~rule], length)])
                continue
            label, children = self._builds[rule]
            nodes = stack.pop() + stack.pop() if children == 2 else stack.pop()
            stack.append(nodes if label is None else [phrase(label, nodes)])
        return [node for nodes in reversed(stack) for node in nodes]

    def _tree(self, derivation: list[int], words: list[str], tags: Tags) -> Tree:
        tops = self._assemble(
            derivation,
            len(words),
            lambda tag, i: Tree(tags[i] or tag, [words[i]]),
            Tree,
        )
        if len(tops) == 1 and tops[0].label() in self._roots:
            return tops[0]
        root = max(self._roots, key=self._roots.__getitem__)
        parts = [
            top if top.label() == root and not is_preterminal(top) else [top]
            for top in tops
        ]
        return Tree(root, list(chain(*parts)))
