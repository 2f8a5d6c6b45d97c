"""`SpanParser`, after Kitaev and Klein (2018)."""

import hashlib
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import asdict
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import torch
from nltk.tree import Tree
from numpy.typing import NDArray
from safetensors.torch import load_file, load_model, save_file, save_model

from nltk_cky.files import FilePath, replacing_folder
from nltk_cky.forest.scored.graph import ScoredGraph
from nltk_cky.forest.scored.probabilities import MARGIN
from nltk_cky.grammar.traverse import tagged_words
from nltk_cky.models import storage
from nltk_cky.models.base import Search, Tags, TrainedParser, training_trees
from nltk_cky.models.brackets import Brackets, Labels
from nltk_cky.models.decoder import SpanDecoder, chains_of
from nltk_cky.models.neural import adapters, network, pretrained
from nltk_cky.models.neural.network import SpanScorer, WordEncoder
from nltk_cky.models.neural.settings import Settings, choose
from nltk_cky.models.neural.training import Example, Trainer, by_length
from nltk_cky.models.span_graph import SpanGraph, keep_to
from nltk_cky.results.forest import Forest
from nltk_cky.text.tokens import has_typography, unescaped
from nltk_cky.treebank.scoring import parseval
from nltk_cky.treebank.writer import bracketed

_WEIGHTS = "model.safetensors"
_BATCH_WORDS = 1000
_SORTED_TOGETHER = 512  # sentences
# By loss, the score that makes a tree twice as likely. These calibrate the marginals on
# the WSJ development part.
_A_BIT = {"cross-entropy": 1.0, "margin": 0.45}


class SpanParser(TrainedParser):
    """A pretrained encoder scores every span, and CKY picks the best tree.

    `history` holds the development F1 after each epoch of its training.
    """

    max_length = 1000
    _learnt: dict[str, torch.Tensor] | None = None  # all to save, if it has adapters

    def __init__(
        self, words: WordEncoder, data: dict[str, Any], device: str | None = None
    ) -> None:
        """Use `train` or `load_parser`."""
        self._data, self._tags = data, data["tags"]
        self.decoder = SpanDecoder(data["labels"])
        self.history: list[float] = data["history"]
        settings = Settings(**data["settings"])
        words.respells = data.get("plain typography", False)
        scorer = SpanScorer(words, settings, len(data["labels"]), len(self._tags))
        self._scorer = scorer.to(device or network.best_device())
        numbers = np.arange(len(data["labels"]))
        self._not_root = ~np.isin(numbers, data["root_labels"])
        self._not_inner = ~np.isin(numbers, data["inner_labels"])

    @classmethod
    def train(
        cls,
        trees: Iterable[Tree],
        dev_trees: Iterable[Tree] | None = None,
        *,
        recipe: str = "default",
        checkpoint: FilePath | None = None,
        device: str | None = None,
        progress: bool | None = None,
        **settings: Any,
    ) -> "SpanParser":
        """Fine-tune an encoder on trees, and keep the epoch that scores best.

        :param dev_trees: To choose the epoch. Without them, every 20th tree is held
            out, unless there are fewer than 100.
        :param recipe: "default" or "quick".
        :param checkpoint: A file to write after each epoch, and to resume from.
        :param settings: Changes to the recipe: `encoder` (a name on Hugging Face, or
            a folder), `encoder_layers`, `extra_layers`, `width`, `epochs`,
            `batch_words`, `learning_rate`, `head_learning_rate`, `loss`, `seed`,
            and `adapter_rank`, which trains adapters for a small saved model.
        """
        chosen, trees = choose(recipe, settings), list(training_trees(trees))
        dev = trees if dev_trees is None else list(training_trees(dev_trees))
        if dev is trees and len(trees) >= 100:
            dev, trees = trees[::20], [tree for n, tree in enumerate(trees) if n % 20]
        data, examples = _inventory(trees)
        data |= {"settings": asdict(chosen), "history": []}
        run = repr([chosen, *map(bracketed, trees + dev)])
        if chosen.adapter_rank:
            run += f" with adapters of rank {chosen.adapter_rank}"
        with torch.random.fork_rng():
            torch.manual_seed(chosen.seed)
            words = pretrained.open_encoder(chosen.encoder, chosen.encoder_layers)
            if chosen.adapter_rank:
                data["origin"] = pretrained.origin_of(chosen.encoder, words)._asdict()
                data["revision"] = data["origin"].pop("revision")
                data["subwords"] = pretrained.subwords_digest(words)
                adapters.attach(words.encoder, chosen.adapter_rank)
            parser = cls(words, data, device)
            sentences = [[word for word, _ in tagged_words(tree)] for tree in dev]
            best_trees = partial(parser._best_of_each, sentences)
            trainer = Trainer(parser._scorer, chosen, examples)
            trainer.run(
                lambda: parseval(dev, best_trees(), as_is=True).strict.f1,
                None if checkpoint is None else Path(checkpoint),
                hashlib.sha256(run.encode(errors="replace")).hexdigest(),
                progress,
            )
        parser.history += trainer.history
        if chosen.adapter_rank:
            parser._merge(adapters.packed(parser._scorer))
        return parser

    def parse_sents(
        self, sents: Iterable[Iterable[str]], *, n_jobs: int | None = 1
    ) -> Iterator[Iterator[Tree]]:
        """In batches of like length. PyTorch's own threads do the work of `n_jobs`."""
        remaining = iter(sents)
        while group := list(islice(remaining, _SORTED_TOGETHER)):
            good = []
            try:
                for tokens in group:
                    good.append(self._checked(tokens))
            finally:  # an error comes in its turn, after the trees before it
                trees = iter(self._best_of_each([words for words in good if words]))
                for words in good:
                    yield iter([next(trees)] if words else [])

    def span_scores(self, tokens: Iterable[str]) -> NDArray:
        """The array `scores[i, j, label]`, for the labels of `self.decoder`."""
        words = self._checked(tokens)
        if not words:
            raise ValueError("A sentence needs a word to have spans.")
        return next(self._score([words]))[0]

    def rank(
        self, forest: Forest, names: Mapping[Hashable, Hashable] | None = None
    ) -> Tree | None:
        """The best tree that a grammar allows. See `SpanDecoder.rank`."""
        scores = self.span_scores(map(str, forest.tokens()))
        return self.decoder.rank(forest, scores, names)

    def save(self, path: FilePath) -> None:
        """Write a folder. It holds the encoder too, unless the model has adapters."""
        storage.require_replaceable(path, by_folder=True)
        with replacing_folder(path) as folder:
            if self._learnt:
                save_file(self._learnt, folder / _WEIGHTS)
            else:
                self._scorer.words.tokenizer.save_pretrained(folder)
                self._scorer.words.encoder.config.save_pretrained(folder)
                save_model(self._scorer, str(folder / _WEIGHTS))
            files = {file.name: _digest(file) for file in sorted(folder.iterdir())}
            description = storage.encode("span", self._data | {"files": files})
            (folder / storage.DESCRIPTION).write_bytes(description)

    def _merge(self, learnt: dict[str, torch.Tensor]) -> None:
        adapters.merge(self._scorer, learnt)
        self._learnt = learnt

    def _checked(self, tokens: Iterable[str]) -> list[str]:
        words = super()._checked(tokens)
        network.require_characters(words)
        return words

    def _score(self, sentences: list[list[str]]) -> Iterator[tuple[NDArray, NDArray]]:
        """Each sentence's scores of spans, and of each word's tags."""
        with torch.no_grad():
            spans, words = self._scorer.eval()(sentences)
        lengths = list(map(len, sentences))
        parts = spans.cpu().split([n * (n + 1) // 2 for n in lengths])
        tag_scores = words.cpu().split(lengths)
        for length, part, tags in zip(lengths, parts, tag_scores, strict=True):
            scores = np.zeros((length + 1, length + 1, part.shape[1]), np.float32)
            scores[tuple(network.span_order(length).numpy())] = part.numpy()
            yield scores, tags.numpy()

    def _labels(self) -> Labels:
        phrases = {str(label) for chain in self.decoder.labels for label in chain}
        return Labels(phrases, set(self._tags))

    def _search(
        self, words: list[str], tags: Tags, brackets: Brackets
    ) -> Search | None:
        return self._decode(*next(self._score([words])), words, tags, brackets)

    def _decode(
        self,
        scores: NDArray,
        tag_scores: NDArray,
        words: list[str],
        given: Tags,
        brackets: Brackets,
    ) -> Search | None:
        root = np.where(self._not_root, -np.inf, scores[0, -1])
        scores[:, :, self._not_inner] = -np.inf
        scores[0, -1] = root
        if brackets and not keep_to(brackets, scores, self.decoder.labels):
            return None
        choices = list(map(self._tag_choices, tag_scores, given))
        tags = [max(own, key=own.__getitem__) for own in choices]

        def graph() -> ScoredGraph:
            a_bit = _A_BIT[self._data["settings"]["loss"]]
            # The tagger learns by cross-entropy, whatever the spans' loss is.
            rate = a_bit / _A_BIT["cross-entropy"]
            odds = [{tag: rate * own[tag] for tag in own} for own in choices]
            spans = SpanGraph(scores, self.decoder.labels, odds)
            return spans.likely_trees(words, MARGIN * a_bit).softened(a_bit)

        return Search(self.decoder.decode(scores, words, tags), graph)

    def _tag_choices(self, scores: NDArray, given: tuple[str, ...]) -> dict[str, float]:
        if not given:
            return dict(zip(self._tags, scores.tolist(), strict=True))
        by_tag = dict(zip(map(unescaped, self._tags), scores.tolist(), strict=True))
        return {tag: by_tag[unescaped(tag)] for tag in given}

    def _best_of_each(self, sentences: list[list[str]]) -> list[Tree]:
        trees = {}
        for batch in by_length(self._scorer.words.lengths(sentences), _BATCH_WORDS):
            scored = self._score([sentences[index] for index in batch])
            for index, scores in zip(batch, scored, strict=True):
                words = sentences[index]
                found = self._decode(*scores, words, [()] * len(words), {})
                assert found is not None
                trees[index] = found.tree()
        return [trees[index] for index in range(len(sentences))]


def _inventory(trees: list[Tree]) -> tuple[dict[str, Any], list[Example]]:
    labels: dict[Any, int] = {(): 0}
    tags: dict[str, int] = {}
    examples = []
    roots, inner = set(), {0}
    for tree in trees:
        pairs = tagged_words(tree)
        numbered = {
            span: labels.setdefault(chain, len(labels))
            for span, chain in chains_of(tree).items()
        }
        roots.add(numbered.get((0, len(pairs)), 0))
        inner |= {label for span, label in numbered.items() if span != (0, len(pairs))}
        tag_numbers = [tags.setdefault(tag, len(tags)) for _, tag in pairs]
        examples.append(Example([word for word, _ in pairs], tag_numbers, numbered))
    data = {
        "labels": list(labels),
        "tags": list(tags),
        "root_labels": sorted(roots),
        "inner_labels": sorted(inner),
        "plain typography": not any(
            has_typography(word) for example in examples for word in example.words
        ),
    }
    return data, examples


def _digest(path: Path) -> str:
    digest = hashlib.sha256()
    with open(path, "rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()


def load(data: dict[str, Any], folder: Path, encoder: str | None = None) -> SpanParser:
    for name, digest in data["files"].items():
        if _digest(folder / name) != digest:
            raise ValueError(f"{name} has changed since it was saved")
    settings = Settings(**data["settings"])
    with torch.random.fork_rng():
        if not settings.adapter_rank:
            parser = SpanParser(pretrained.blank_encoder(folder), data)
            load_model(parser._scorer, folder / _WEIGHTS)
            return parser
        # Any weights that the encoder's files lack are drawn as they were in training.
        torch.manual_seed(settings.seed)
        origin = pretrained.Origin(**data["origin"], revision=data.get("revision"))
        subwords = data.get("subwords")
        words = pretrained.original_encoder(origin, settings, encoder, subwords)
        adapters.attach(words.encoder, settings.adapter_rank)
        parser = SpanParser(words, data)
    parser._merge(load_file(folder / _WEIGHTS))
    return parser
