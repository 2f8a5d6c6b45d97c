"""`nlp.add_pipe("nltk_cky")`: a trained parser, on spaCy's tokens and sentences."""

import json
import os
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc, Token
from spacy.util import minibatch

from nltk_cky.files import FilePath, replacing_folder
from nltk_cky.grammar.traverse import tagged_words
from nltk_cky.models.base import TrainedParser
from nltk_cky.models.spacy import extensions
from nltk_cky.models.storage import BUNDLED, load_parser, place_of
from nltk_cky.text.sentences import sentence_spans
from nltk_cky.text.tokens import as_in_the_treebank

_SETTINGS = "settings.json"


@Language.factory("nltk_cky", default_config={"model": "english", "encoder": None})
def make_component(
    nlp: Language, name: str, model: str, encoder: str | None = None
) -> "Component":
    """`model` and `encoder` are what `load_parser` takes."""
    return Component(model, encoder)


class Component:
    def __init__(self, model: str, encoder: str | None = None) -> None:
        self.model = str(place_of(model).absolute())
        self.encoder = encoder and os.path.abspath(encoder)
        extensions.register()
        # `spacy.load` gives the path that was once typed, and only then the model.
        with suppress(OSError, ValueError):
            _ = self.parser

    @cached_property
    def parser(self) -> TrainedParser:
        return load_parser(self.model, encoder=self.encoder)

    def to_disk(self, path: FilePath, *, exclude: Iterable[str] = ()) -> None:
        """A pipeline holds its model, unless that comes with the package."""
        parser, names = self.parser, {str(p): name for name, p in BUNDLED.items()}
        settings = {"bundled": names.get(self.model), "encoder": self.encoder}
        with replacing_folder(path) as folder:
            (folder / _SETTINGS).write_text(json.dumps(settings))
            if not settings["bundled"]:
                parser.save(folder / "model")

    def from_disk(self, path: FilePath, *, exclude: Iterable[str] = ()) -> "Component":
        """A pipeline with no folder for the component has only its model's path."""
        if os.path.exists(path):
            saved = json.loads(Path(path, _SETTINGS).read_text())
            model = str(BUNDLED.get(saved["bundled"]) or Path(path, "model").absolute())
            if (model, saved["encoder"]) != (self.model, self.encoder):
                self.model, self.encoder = model, saved["encoder"]
                vars(self).pop("parser", None)
        _ = self.parser
        return self

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        extensions.register()  # a new process has none

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], batch_size: int = 128) -> Iterator[Doc]:
        for batch in minibatch(docs, batch_size):
            sentences = [words for doc in batch for words in self.sentences_of(doc)]
            spellings = (list(map(_spelling, words)) for words in sentences)
            parses = self.parser.parse_sents(spellings)
            for words, (tree,) in zip(sentences, parses, strict=True):
                extensions.store(words, tree)
                for token, (_, tag) in zip(words, tagged_words(tree), strict=True):
                    token.tag_ = token.tag_ or tag  # an earlier tagger's stays
            yield from batch

    def sentences_of(self, doc: Doc) -> Iterator[list[Token]]:
        """The words of each that the parser can take. White space is no word."""
        if not doc.has_annotation("SENT_START"):
            _mark_sentences(doc)
        extensions.clear(doc)
        for sentence in doc.sents:
            words = [token for token in sentence if not token.is_space]
            if len(words) > self.parser.max_length:
                extensions.store(words, None)
                warnings.warn(
                    f"The sentence at character {sentence.start_char}, "
                    f"“{sentence[:5].text} …”, gets no tree: its {len(words)} words "
                    f"are over max_length={self.parser.max_length}.",
                    stacklevel=1,
                )
            elif words:
                yield words


def _mark_sentences(doc: Doc) -> None:
    """For a pipeline that has no component for it."""
    starts = {start for start, _ in list(sentence_spans(doc.text))[1:]}
    for token in doc[1:]:
        token.is_sent_start = not starts.isdisjoint(
            range(token.idx, token.idx + len(token))
        )


def _spelling(token: Token) -> str:
    before = token.nbor(-1).text_with_ws[-1] if token.i else " "
    return as_in_the_treebank(token.text, before)
