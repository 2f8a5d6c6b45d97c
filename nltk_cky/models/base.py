"""What all trained parsers share."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from typing import Any, NamedTuple

from nltk.parse.api import ParserI
from nltk.tree import Tree

from nltk_cky.diagnosis.fragments import FRAGMENTS
from nltk_cky.files import FilePath
from nltk_cky.forest.scored.graph import Constituent, ScoredGraph, graph_of_trees
from nltk_cky.forest.scored.probabilities import distribution
from nltk_cky.grammar.traverse import is_preterminal, leaves, spans, tagged_words
from nltk_cky.models.brackets import Brackets, Labels, imposed, read_brackets
from nltk_cky.models.progress import progress_bar
from nltk_cky.native.collector import collector_paused
from nltk_cky.native.iterators import KeepsRaising
from nltk_cky.parsers.parallel import Work, map_in_order
from nltk_cky.parsers.tags import checked_pairs, tags_of
from nltk_cky.results.forest import Forest
from nltk_cky.results.model_forest import MakeshiftForest, ModelForest
from nltk_cky.results.surprisal import Surprisal
from nltk_cky.text.sentences import split_sentences
from nltk_cky.text.tokens import unescaped
from nltk_cky.treebank.origin import origin_of

# For each word, the tags that it may have; none if the parser is free to choose.
Tags = Sequence[tuple[str, ...]]

_SHORT_TEXT = 20  # sentences, which get no progress bar unless it is asked for


class Search(NamedTuple):
    """What a model found in one sentence."""

    best: Tree
    # Made only if asked for. In it, one bit more makes a tree twice as likely.
    # None if the model's rules make no tree, so that `best` was only pieced together.
    likely_trees: Callable[[], ScoredGraph] | None

    def tree(self) -> Tree:
        self.best.parsed = self.likely_trees is not None
        return self.best

    @collector_paused
    def forest(self) -> ModelForest:
        if self.likely_trees is None:
            return MakeshiftForest(graph_of_trees(leaves(self.best), [(self.best, 0)]))
        return ModelForest(distribution(self.likely_trees(), self.best))


class TrainedParser(ParserI):
    """Yields one tree for each sentence of one to `max_length` words.

    That tree's `parsed` is false if the model's rules make none, and it was pieced
    together from fragments or around the caller's brackets.
    """

    max_length = 400

    def parse(
        self, tokens: Iterable[str], brackets: Iterable[Any] | None = None
    ) -> Iterator[Tree]:
        """The best tree, or the best that has all the `brackets`.

        A bracket `(i, j)` makes `tokens[i:j]` a constituent, and `(i, j, label)` gives
        it a label too. Over one word, that may be its tag.
        """
        search = self._search_words(self._checked(tokens), brackets)
        return iter([search.tree()] if search else [])

    def forest(
        self, tokens: Iterable[str], brackets: Iterable[Any] | None = None
    ) -> Forest:
        """The trees that the model finds likely, beginning with that of `parse`."""
        return _forest(self._search_words(self._checked(tokens), brackets))

    def tagged_parse(self, pairs: Iterable[tuple[str, Any]]) -> Iterator[Tree]:
        """`parse` for (word, tag) pairs. A tag of None is left to the parser, which
        also chooses from a list of tags."""
        search = self._search_pairs(pairs)
        return iter([search.tree()] if search else [])

    def parse_sents(
        self, sents: Iterable[Iterable[str]], *, n_jobs: int | None = 1
    ) -> Iterator[Iterator[Tree]]:
        """`parse` for each sentence, in order, on `n_jobs` joblib workers."""
        if n_jobs == 1:
            return KeepsRaising(map(self.parse, sents))
        jobs = (list(s) if isinstance(s, Iterator) else s for s in sents)
        work = Work(here=self.parse, remote=ParserI.parse_all, finish=iter)
        return map_in_order(work, self, jobs, n_jobs)

    def parse_text(
        self, text: str, *, n_jobs: int | None = 1, progress: bool | None = None
    ) -> list[Tree]:
        """A tree for each sentence of running English text, on `n_jobs` workers.

        A sentence past `max_length` gets a node FRAGMENTS over its words.
        """
        sentences = split_sentences(text)
        if progress is None and len(sentences) <= _SHORT_TEXT:
            progress = False
        fitting = (words for words in sentences if len(words) <= self.max_length)
        parses = self.parse_sents(fitting, n_jobs=n_jobs)
        found: list[Tree] = []
        with progress_bar(progress, "parsing", len(sentences)) as bar:
            for number, words in enumerate(sentences, 1):
                if len(words) <= self.max_length:
                    found += next(parses)
                else:
                    warnings.warn(
                        f"Sentence {number} is not parsed: its {len(words)} words are "
                        f"over max_length={self.max_length}.",
                        stacklevel=2,
                    )
                    found.append(Search(Tree(FRAGMENTS, words), None).tree())
                bar.update()
        return found

    def surprisal(self, tokens: Iterable[str]) -> Surprisal:
        """Minus the base-2 log of each word's probability after those before it."""
        raise ValueError(
            "This model has no surprisal: it weighs its choices by the whole sentence, "
            "so a word's figure would depend on later words. Use a TreebankParser that "
            "is not latent: TreebankParser.train(trees), or nltk-cky train."
        )

    def save(self, path: FilePath) -> None:
        """Write the model, for `load_parser`."""
        raise NotImplementedError

    def _search(
        self, words: list[str], tags: Tags, brackets: Brackets
    ) -> Search | None:
        """None if the model has no tree with these brackets. With none, it has one."""
        raise NotImplementedError

    def _labels(self) -> Labels:
        raise NotImplementedError

    def _search_words(
        self, words: list[str], given: Iterable[Any] | None
    ) -> Search | None:
        """None only for no words."""
        if given is None:
            return self._search(words, [()] * len(words), {}) if words else None
        brackets, tag_at = read_brackets(given, len(words), self._labels())
        if not words:
            return None
        tags = [(tag_at[i],) if i in tag_at else () for i in range(len(words))]
        if found := self._search(words, tags, brackets):
            return found
        unlabelled: Brackets = {
            (i, j): () for i, j in brackets if 1 < j - i < len(words)
        }
        nearest = self._search(words, tags, unlabelled) or self._search(words, tags, {})
        assert nearest is not None
        return Search(imposed(nearest.best, brackets), None)

    def _search_pairs(self, pairs: Iterable[tuple[str, Any]]) -> Search | None:
        pairs = list(checked_pairs(pairs))
        words = self._checked([word for word, _ in pairs])
        given = [tags_of(tag, n, word) for n, (word, tag) in enumerate(pairs)]
        tags = [tuple(own) if all(own) else () for own in given]
        if any(tags):
            tags = _known_among(tags, self._labels().tags, words)
        found = self._search(words, tags, {}) if words else None
        return _with_given_tags(found, tags) if found and any(tags) else found

    def _checked(self, tokens: Iterable[str]) -> list[str]:
        if isinstance(tokens, str):
            raise TypeError(
                "Expected a list of words, not a string. Use text.split(), or "
                "nltk_cky.treebank.tokenize(text), or else parse_text."
            )
        words = list(tokens)
        for position, word in enumerate(words):
            if not isinstance(word, str):
                raise TypeError(
                    f"Token {position}, {word!r}, is not a string. For (word, tag) "
                    "pairs use tagged_parse, and for many sentences parse_sents."
                )
        if len(words) > self.max_length:
            raise ValueError(
                f"This sentence has {len(words)} words, which is over the limit "
                f"max_length={self.max_length}. Split it. In Python, you can also "
                "raise parser.max_length."
            )
        return words


def tagged_forest(parser: TrainedParser, pairs: Iterable[tuple[str, Any]]) -> Forest:
    """`forest`, for the input of `tagged_parse`."""
    return _forest(parser._search_pairs(pairs))


def _forest(search: Search | None) -> Forest:
    if search:
        return search.forest()
    no_trees = ScoredGraph([])
    no_trees.add(None, 0, 0, [])
    return ModelForest(no_trees)


def _known_among(
    tags: Tags, known: Set[str], words: list[str]
) -> list[tuple[str, ...]]:
    spellings = set(map(unescaped, known))
    kept = [tuple(t for t in own if unescaped(str(t)) in spellings) for own in tags]
    for position, own in enumerate(tags):
        if own and not kept[position]:
            raise ValueError(
                f"The tag {own[0]!r} of word {position}, {words[position]!r}, is not "
                f"one of this model's: {' '.join(sorted(known))}. In Python, the tag "
                "None leaves a word to the parser."
            )
    return kept


def _with_given_tags(found: Search, tags: Tags) -> Search:
    """A tag that the caller gave stays, even if the model knows it by another name."""
    for node, position, _ in spans(found.best):
        if is_preterminal(node) and tags[position]:
            node.set_label(as_given(node.label(), tags[position]))

    if (untagged := found.likely_trees) is None:
        return found

    def likely_trees() -> ScoredGraph:
        graph = untagged()
        for node, (label, i, j) in enumerate(graph.constituents):
            if tags[i] and any(edge.children == (i,) for edge in graph.edges[node]):
                graph.constituents[node] = Constituent(as_given(label, tags[i]), i, j)
        return graph

    return Search(found.best, likely_trees)


def as_given(tag: str, given: tuple[str, ...]) -> str:
    """The given spelling of the model's `tag`."""
    spellings = (own for own in given if unescaped(own) == unescaped(tag))
    return tag if tag in given else next(spellings)


def parses_in_batches(parser: object) -> bool:
    """Whether `parse_sents` is faster than `parse`, even on one job."""
    own = getattr(type(parser), "parse_sents", None)
    return isinstance(parser, TrainedParser) and own is not TrainedParser.parse_sents


def training_trees(trees: Iterable[Tree]) -> Iterator[Tree]:
    """The trees that have words, once each is seen to be fit for training."""
    count, has_traces = 0, False
    for number, tree in enumerate(trees):
        if not isinstance(tree, Tree):
            raise TypeError(
                f"Item {number} is not an nltk.Tree. Use nltk_cky.treebank.read_trees "
                "for a file."
            )
        if fault := unfit_for_training(tree, number):
            raise ValueError(fault)
        has_traces = has_traces or any(tag == "-NONE-" for _, tag in tagged_words(tree))
        if tree:
            count += 1
            yield tree
    if not count:
        raise ValueError("There are no trees to train on.")
    if has_traces:
        warnings.warn(
            "The trees hold traces, which will be learnt as words. Pass them through "
            "normalize first.",
            stacklevel=3,
        )


def unfit_for_training(tree: Tree, number: int) -> str:
    """Where the tree is and what is wrong with it, or nothing."""
    if not tree:
        return ""
    for node, _, _ in spans(tree):
        parts = [node.label(), *(node if is_preterminal(node) else ())]
        is_phrase = bool(node) and all(isinstance(child, Tree) for child in node)
        is_text = all(isinstance(part, str) for part in parts)
        if not is_text or not (is_phrase or is_preterminal(node)):
            origin = origin_of(tree)
            place = f"Tree {number}"
            if origin:
                place = f"{origin.file}, line {origin.line}: this tree"
            return (
                f"{place} cannot be trained on: its node {node.label()!r} must hold "
                "either one word or only subtrees, with strings for labels and words."
            )
    return ""
