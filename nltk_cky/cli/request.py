"""The options of the `parse` command, and the parser that they call for."""

from dataclasses import dataclass
from typing import Any, Literal

import click
from nltk.grammar import FeatureGrammar

from nltk_cky.cli.common import GrammarOptions, parser_for, refuse_features
from nltk_cky.cli.output import choose_format
from nltk_cky.models.base import TrainedParser
from nltk_cky.models.storage import load_parser, looks_like_model, names_english
from nltk_cky.parsers.earley import EarleyParser
from nltk_cky.parsers.grammar_parser import GrammarParser
from nltk_cky.parsers.probabilistic import ProbabilisticCKYParser

FORMATS = "brackets", "text", "json", "svg", "html", "latex", "png", "pdf", "conllu"
IMAGES = "svg", "png", "pdf"  # each holds one sentence
ONE_SENTENCE = "An SVG, PNG or PDF file holds one sentence. For more, use html."
_PLAIN_ONLY = "best", "kbest", "probability", "earley"
_GRAMMARS_ONLY = (
    "kbest",
    "probability",
    "earley",
    "count",
    "ambiguities",
    "skip",
    "beam",
    "max_time",
    "start",
    "resolve",
    "weights",
    "ignore_case",
)


@dataclass
class Request(GrammarOptions):
    sentence: str | None
    input: str | None
    output: str | None
    format: str
    limit: int
    count: bool
    best: bool
    kbest: int | None
    probability: bool
    tagged: bool
    tokenize: bool
    pretokenized: bool
    unknown: Literal["raise", "any"]
    ignore_case: bool
    fragments: bool
    beam: float | None
    earley: bool
    resolve: bool
    skip: int
    ambiguities: bool
    derivation: Literal["leftmost", "rightmost"] | None
    max_time: float | None
    jobs: int
    quiet: bool

    def __post_init__(self) -> None:
        formats: tuple[str, ...] = FORMATS
        if self.ambiguities or self.derivation:
            formats = ("text", "html", "latex") if self.derivation else ("text", "html")
            if self.format not in (None, *formats):
                raise click.UsageError(f"This result has no format {self.format}.")
        self.format = choose_format(self.output, self.format, formats)
        self.ranked = self.best or bool(self.kbest)
        self.most_trees = self.kbest or int(self.best) or self.limit or None
        is_split = self.tagged or self.tokenize or self.pretokenized
        self.reads_text = names_english(self.grammar) and not is_split
        self.has_many = self.sentence is None or self.reads_text
        if mistake := self._mistake():
            raise click.UsageError(mistake)

    def _mistake(self) -> str | None:
        wants_trees = self.ranked or self.derivation or self.skip
        if bool(wants_trees) + self.count + self.probability + self.ambiguities > 1:
            return (
                "Choose one of --count, --probability and --ambiguities, or options "
                "for trees, such as --best, --kbest and --derivation."
            )
        if (self.count or self.probability) and self.format not in FORMATS[:3]:
            return "--count and --probability give no trees."
        if (self.tagged or self.pretokenized) and self.tokenize:
            return "--tagged and --pretokenized input is split already."
        if self.input and self.sentence is not None:
            return "Give a sentence or --input, not both."
        if self.sentence is None and self.format in IMAGES:
            return ONE_SENTENCE
        if self.beam is not None and not self.ranked:
            return "--beam needs --best or --kbest."
        if self.earley and (self.ranked or self.probability):
            return "--earley does not use probabilities."
        return None

    def parser(self) -> GrammarParser | TrainedParser:
        if looks_like_model(self.grammar):
            for name in filter(self.__getattribute__, _GRAMMARS_ONLY):
                raise click.UsageError(
                    f"--{name.replace('_', '-')} needs a grammar. A model gives one "
                    "tree for each sentence."
                )
            return load_parser(self.grammar)
        grammar = self.open_grammar()
        options: dict[str, Any] = {
            "unknown": self.unknown,
            "fragments": self.fragments,
            "ignore_case": self.ignore_case,
            "max_time": self.max_time,
        }
        for name in filter(self.__getattribute__, _PLAIN_ONLY):
            refuse_features(grammar, f"--{name}")
        if self.resolve:
            if not isinstance(grammar, FeatureGrammar):
                raise click.UsageError("--resolve needs a feature grammar.")
            options["resolve"] = True
        if self.ranked or self.probability:
            return ProbabilisticCKYParser(grammar, beam=self.beam, **options)
        return (EarleyParser if self.earley else parser_for)(grammar, **options)
