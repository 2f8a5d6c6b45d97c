"""`TreebankParser`."""

from collections.abc import Iterable
from functools import cached_property, partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

from nltk.grammar import PCFG
from nltk.tree import Tree

from nltk_cky.files import FilePath
from nltk_cky.forest.scored.graph import ScoredGraph
from nltk_cky.forest.scored.probabilities import MARGIN
from nltk_cky.grammar.traverse import tagged_words
from nltk_cky.models import storage
from nltk_cky.models.base import (
    Search,
    Tags,
    TrainedParser,
    training_trees,
)
from nltk_cky.models.brackets import Brackets, Labels
from nltk_cky.models.latent.product import Product
from nltk_cky.models.latent.training import train_latent
from nltk_cky.models.pcfg.induction import START, Induction
from nltk_cky.models.pcfg.language_model import TreebankLanguageModel
from nltk_cky.models.pcfg.model import Model
from nltk_cky.models.pcfg.scored import likely_trees
from nltk_cky.models.pcfg.soundness import require_sound
from nltk_cky.models.pcfg.splits import is_penn
from nltk_cky.models.progress import progress_bar
from nltk_cky.results.surprisal import Surprisal
from nltk_cky.treebank.heads import HeadRules, collins_rules

_TREES_TO_KNOW_THE_TAGS = 200


class TreebankParser(TrainedParser):
    """A PCFG read off a treebank, with a lexicon that guesses at unseen words.

    >>> from nltk_cky.treebank import read_trees
    >>> parser = TreebankParser.train(read_trees("(S (N owls) (VP (V hunt) (N mice)))"))
    >>> print(parser.parse_one(["cats", "hunt", "owls"]))
    (S (N cats) (VP (V hunt) (N owls)))

    Each word's very unlikely tags are left out. Over the rest the search is exact,
    unless `beam` is set to a share such as 1e-5. A `latent` model prunes by itself.
    """

    beam: float | None = None

    def __init__(self, data: dict[str, Any]) -> None:
        """Use `train` or `load_parser`."""
        self._model = Model(data)
        self._product = Product(self._model) if "latent" in data else None

    def __reduce__(self) -> tuple[Any, ...]:
        options = {"beam": self.beam, "max_length": self.max_length}
        return type(self), (self._model.data,), options

    @classmethod
    def train(
        cls,
        trees: Iterable[Tree],
        *,
        vertical: int = 2,
        horizontal: int | None = 1,
        splits: bool | None = None,
        head_rules: HeadRules | None = None,
        latent: bool = False,
        grammars: int = 8,
        cycles: int = 5,
        n_jobs: int | None = 1,
        progress: bool | None = None,
    ) -> "TreebankParser":
        """Count the rules and words of trees, which are used as they are.

        :param vertical: 1 for plain labels, 2 to add the parent's, and so on.
        :param horizontal: How many siblings a rule recalls; None keeps rules whole.
        :param splits: Klein and Manning's splits; by default if the tags are Penn's.
        :param head_rules: Long rules are taken apart outward from their heads.
        :param latent: Learn the splits of all labels by EM, in place of the first three
            options. It is slower, and far more accurate.
        :param grammars: How many latent grammars vote on each rule.
        :param cycles: How often each splits its labels in two.
        :param n_jobs: How many latent grammars train at once, on joblib workers.
        """
        heads = head_rules or collins_rules()
        if latent:
            if (vertical, horizontal, splits) != (2, 1, None):
                raise ValueError(
                    "latent learns what vertical, horizontal and splits set."
                )
            if grammars < 1 or not 1 <= cycles <= 7:
                raise ValueError("grammars must be 1 or more, and cycles from 1 to 7.")
            trees = training_trees(trees)
            return cls(train_latent(trees, heads, grammars, cycles, n_jobs, progress))
        if (grammars, cycles) != (8, 5):
            raise ValueError("grammars and cycles need latent=True.")
        if vertical < 1 or (horizontal or 0) < 0:
            raise ValueError("vertical must be 1 or more, and horizontal 0 or more.")
        remaining = training_trees(trees)
        first = list(islice(remaining, _TREES_TO_KNOW_THE_TAGS))
        if splits is None:
            splits = is_penn({tag for tree in first for _, tag in tagged_words(tree)})
        counts = Induction(vertical, horizontal, splits, heads)
        with progress_bar(progress, "counting", None, " trees") as bar:
            for tree in chain(first, remaining):
                counts.add(tree)
                bar.update()
        symbols = list(dict.fromkeys(chain([START], *counts.rules)))
        number = {symbol: place for place, symbol in enumerate(symbols)}
        rules = [[n, *map(number.get, rule)] for rule, n in counts.rules.items()]
        words = [
            [word, number[symbol], count, counts.first_words[word, symbol]]
            for (word, symbol), count in counts.words.items()
        ]
        return cls({"symbols": symbols, "rules": rules, "words": words})

    def grammar(self) -> PCFG:
        """The annotated rules and the words that were seen, by relative frequency.

        For a `latent` model, these are the rules before any split.
        """
        return self._model.pcfg

    def surprisal(self, tokens: Iterable[str]) -> Surprisal:
        """Minus the base-2 log of each word's probability after those before it.

        A `latent` model has none, since it prunes by the whole sentence.
        """
        if self._product:
            return super().surprisal(tokens)
        return self._language_model.surprisal(self._checked(tokens))

    @cached_property
    def _language_model(self) -> TreebankLanguageModel:
        return TreebankLanguageModel(self._model)

    def save(self, path: FilePath) -> None:
        storage.save_file(path, "treebank", self._model.data)

    def _labels(self) -> Labels:
        return self._model.known_labels

    def _search(
        self, words: list[str], tags: Tags, brackets: Brackets
    ) -> Search | None:
        if self._product and (found := self._product.search(words, tags, brackets)):
            return found
        if not brackets:
            return self._plain_search(words, tags)
        return None if self._product else self._search_within(words, tags, brackets)

    def _plain_search(self, words: list[str], tags: Tags) -> Search:
        model, beam = self._model, self.beam
        derivation, _ = next(model.ranked(words, tags, beam, 1), (None, 0.0))
        if derivation is None:
            return Search(model.fragments(words, tags), None)

        def scored() -> ScoredGraph:
            graph = likely_trees(model, words, tags, {}, MARGIN, beam)
            assert graph is not None  # its chart is that of the best derivation
            return graph

        return Search(model.tree(derivation, words), scored)

    def _search_within(
        self, words: list[str], tags: Tags, brackets: Brackets
    ) -> Search | None:
        within = partial(likely_trees, self._model, words, tags, brackets)
        only_best = within(margin=0.0)
        if only_best is None:
            return None
        return Search(only_best.best_tree(), lambda: within(margin=MARGIN) or only_best)


def model_of(parser: TreebankParser) -> Model:
    return parser._model


def load(data: dict[str, Any], path: Path) -> TreebankParser:
    require_sound(data)
    return TreebankParser(data)
