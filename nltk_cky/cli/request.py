"""The options of the `parse` command, and the parser that they call for."""

import os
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
_PLAIN_ONLY = "best", "kbest", "probability", "surprisal", "earley"
_MODELS_ONLY = "confidence", "encoder"
_GRAMMARS_ONLY = (
    "probability",
    "earley",
    "count",
    "beam",
    "max_time",
    "start",
    "resolve",
    "weights",
    "lexicon",
    "grammar_format",
    "ignore_case",
)


@dataclass
class Request(GrammarOptions):
    sentence: str | None
    input: tuple[str, ...]
    output: str | None
    format: str
    short_labels: bool
    limit: int
    count: bool
    best: bool
    kbest: int | None
    confidence: bool
    probability: bool
    surprisal: bool
    tagged: bool
    tokenize: bool
    pretokenized: bool
    unknown: str
    ignore_case: bool
    fragments: bool
    beam: float | None
    earley: bool
    resolve: bool
    skip: int
    ambiguities: bool
    derivation: Literal["leftmost", "rightmost"] | None
    max_time: float | None
    encoder: str | None
    jobs: int
    quiet: bool

    def __post_init__(self) -> None:
        formats = self._formats()
        if self.format not in (None, *formats):
            raise click.UsageError(f"This result has no format {self.format}.")
        self.format = choose_format(self.output, self.format, formats)
        self.ranked = self.best or bool(self.kbest)
        self.most_trees = self.kbest or int(self.best) or self.limit or None
        self.needs_forest = bool(  # of a model, whose best tree alone is quicker
            self.kbest or self.skip or self.ambiguities or self.confidence
        )
        is_split = self.tagged or self.tokenize or self.pretokenized
        self.reads_text = names_english(self.grammar) and not is_split
        self.has_many = self.sentence is None or self.reads_text
        self.has_many_files = len(self.input) > 1 or any(map(os.path.isdir, self.input))
        if mistake := self._mistake():
            raise click.UsageError(mistake)

    def _formats(self) -> tuple[str, ...]:
        """Those of the result that is asked for. The first is the default."""
        if self.surprisal:
            return "tsv", "text", "json", "html", "latex", *IMAGES
        if self.confidence:
            return ("json",)
        if self.derivation:
            return "text", "html", "latex"
        return ("text", "html") if self.ambiguities else FORMATS

    def _mistake(self) -> str | None:
        wants_trees = any([self.ranked, self.derivation, self.skip, self.confidence])
        others = self.count, self.probability, self.surprisal, self.ambiguities
        if wants_trees + sum(others) > 1:
            return (
                "Choose one of --count, --probability, --surprisal and --ambiguities, "
                "or options for trees, such as --best, --kbest and --derivation."
            )
        if self.confidence and self.derivation:
            return "--confidence is written as JSON, and --derivation is not."
        if self.surprisal and self.tagged:
            return "--surprisal is that of words, so it takes no tags."
        if (self.count or self.probability) and self.format not in FORMATS[:3]:
            return "--count and --probability give no trees."
        if (self.tagged or self.pretokenized) and self.tokenize:
            return "--tagged and --pretokenized input is split already."
        if self.input and self.sentence is not None:
            return "Give a sentence or --input, not both. Each file takes its own -i."
        if self.sentence and os.path.exists(self.sentence):
            return (
                f"{self.sentence} is the name of a file or folder. Read it with -i "
                f"{self.sentence}, or to parse the name, send that to standard input."
            )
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
                    f"--{name.replace('_', '-')} needs a grammar, and "
                    f"{self.grammar} is a trained model."
                )
            if self.unknown not in ("raise", "any"):
                raise click.UsageError(
                    f"--unknown {self.unknown} needs a grammar. A trained model "
                    "guesses at unseen words by itself."
                )
            return load_parser(self.grammar, encoder=self.encoder)
        for name in filter(self.__getattribute__, _MODELS_ONLY):
            raise click.UsageError(
                f"--{name} needs a trained model, and {self.grammar} is not one."
            )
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
