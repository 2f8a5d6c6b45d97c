"""The `parse` command's work on one line of input. It may run in another process."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice
from typing import Any

from nltk.tree import ProbabilisticTree, Tree

from nltk_cky.cli import json_text, tsv
from nltk_cky.cli.common import ERROR, FAILURE, SUCCESS, USER_ERRORS, describe
from nltk_cky.cli.inputs import Input
from nltk_cky.cli.output import part_of_page
from nltk_cky.cli.request import Request
from nltk_cky.diagnosis.explanation import Explanation, explain
from nltk_cky.diagnosis.fragments import as_whole, fragment_tree
from nltk_cky.display.derivation import derivation
from nltk_cky.display.forest import gallery_of
from nltk_cky.engine.chart import FilledChart
from nltk_cky.engine.sentence import Sentence
from nltk_cky.forest.counting import describe_count
from nltk_cky.grammar.traverse import spans_in_preorder
from nltk_cky.models.base import TrainedParser, tagged_forest
from nltk_cky.parsers.grammar_parser import (
    GrammarParser,
    language_model_of,
    split_words,
    word_reader_of,
)
from nltk_cky.results.forest import Forest, chart_of
from nltk_cky.results.marginals import Marginals
from nltk_cky.results.model_forest import NOT_PARSED, MakeshiftForest
from nltk_cky.results.surprisal import Surprisal
from nltk_cky.showable import Showable
from nltk_cky.text.places import have_places, split_at_spaces
from nltk_cky.text.tokens import require_short, tokenize
from nltk_cky.treebank import conllu
from nltk_cky.treebank.writer import bracketed

Word = tuple[str, str | None]  # with its tag, if the input is tagged


@dataclass
class Result:
    source: Input
    tokens: list[Any] = field(default_factory=list)
    status: int = SUCCESS
    trees: list[Tree] = field(default_factory=list)
    count: int | float | None = None
    logprob: float | None = None
    surprisal: Surprisal | None = None
    ambiguities: Showable | None = None
    confidences: Marginals | None = None
    message: str = ""


@dataclass
class Task:
    parser: GrammarParser | TrainedParser
    request: Request

    def run(self, source: Input) -> tuple[int, str, str]:
        """The exit status, the output, and what to say on standard error."""
        request, result = self.request, self.result(source)
        message = result.message
        if message and request.has_many:
            file = f"{source.file}, " if request.has_many_files and source.file else ""
            unit = "sentence" if request.reads_text else "line"
            space = "\n" if "\n" in message else " "
            message = f"{file}{unit} {source.number}:{space}{message}"
        return result.status, self.write(result), message

    def result(self, source: Input) -> Result:
        result = Result(source)
        try:
            self.answer(self.split(source.text), result)
        except USER_ERRORS as error:
            message = f"error: {describe(error)}"
            result = Result(source, result.tokens, ERROR, message=message)
        return result

    def run_batch(self, sources: list[Input]) -> list[tuple[int, str, str]]:
        """`run` for each. A line that raises is run alone, for its message."""
        done: list[tuple[int, str, str]] = []
        while len(done) < len(sources):
            remaining, sentences = sources[len(done) :], []
            with suppress(ValueError):
                for source in remaining:
                    sentences.append([word for word, _ in self.split(source.text)])
            with suppress(*USER_ERRORS):
                parses = self.parser.parse_sents(sentences)
                for source, words, trees in zip(
                    remaining, sentences, parses, strict=False
                ):
                    result = Result(source, list(words), trees=list(trees))
                    done.append((SUCCESS, self.write(result), ""))
            done += map(self.run, sources[len(done) :][:1])
        return done

    def split(self, line: str | list[str]) -> list[Word]:
        if isinstance(line, str) and isinstance(self.parser, TrainedParser):
            require_short(len(line))
        if isinstance(line, list) or not self.request.tagged:
            return [(word, None) for word in self.words(line)]
        pairs = [item.rpartition("/") for item in line.split()]
        for word, slash, tag in pairs:
            if not word or not tag:
                raise ValueError(f"{word + slash + tag!r} is not of the form word/TAG.")
        return [(word, tag) for word, _, tag in pairs]

    def words(self, line: str | list[str]) -> list[str]:
        if isinstance(line, list):
            return line
        if self.request.tokenize:
            return tokenize(line)
        if isinstance(self.parser, GrammarParser) and not self.request.pretokenized:
            return split_words(self.parser, line)
        return split_at_spaces(line)

    def answer(self, words: list[Word], result: Result) -> None:
        result.tokens = [word for word, _ in words]
        if self.request.surprisal:
            self.take_surprisal(result)
        elif isinstance(self.parser, GrammarParser):
            self.ask_grammar(self.parser, words, result)
        elif self.request.needs_forest:
            self.ask_model(tagged_forest(self.parser, words), result)
        else:
            result.trees = list(self.parser.tagged_parse(words))
            if not all(tree.parsed for tree in result.trees):
                result.status, result.message = FAILURE, NOT_PARSED
        if result.status == FAILURE and not words:
            result.status, result.message = SUCCESS, ""  # a blank line

    def take_surprisal(self, result: Result) -> None:
        parser = self.parser
        if isinstance(parser, GrammarParser):
            model = language_model_of(parser)
            result.surprisal = model.surprisal(model.words.read(result.tokens))
        else:
            result.surprisal = parser.surprisal(result.tokens)
        if result.surprisal.end == math.inf:
            result.status, result.message = FAILURE, "the sentence has probability zero"
            if isinstance(parser, GrammarParser) and not self.request.quiet:
                explanation = parser.explain(result.tokens)
                if not explanation.parsed:
                    result.message = str(explanation)

    def ask_model(self, forest: Forest, result: Result) -> None:
        request = self.request
        if isinstance(forest, MakeshiftForest):
            result.status, result.message = FAILURE, NOT_PARSED
            result.trees = list(forest)
            return
        if request.ambiguities:
            result.ambiguities = forest.ambiguities() if forest else None
            return
        ranked = forest.kbest(request.skip + (request.kbest or 1))
        result.trees = list(islice(ranked, request.skip, None))
        if forest and not result.trees:
            raise ValueError(f"--skip {request.skip} passes the last of its trees.")
        if request.confidence:
            result.confidences = forest.marginals()

    def ask_grammar(
        self, parser: GrammarParser, words: list[Word], result: Result
    ) -> None:
        request, reader = self.request, word_reader_of(parser)
        # Read here, a word that the grammar lacks is no error, but leaves no parse.
        if request.tagged:
            sentence = reader.read_tagged(words).best
        else:
            sentence = reader.read(result.tokens)
        chart = None
        if request.count:
            result.count = parser.count(sentence)
            parsed = bool(result.count)
        elif request.probability:
            result.logprob = parser.forest(sentence).logprob()
            parsed = result.logprob > -math.inf
        else:
            forest = parser.forest(sentence)
            parsed, chart = bool(forest), chart_of(forest)
            if request.fragments and not parsed:
                chart = as_whole(chart)  # once, for the pieces and the explanation
            if not request.ambiguities:
                self.take_trees(forest, chart, result)
            elif parsed:
                result.ambiguities = forest.ambiguities()
        if not parsed:
            result.status, result.message = FAILURE, "no parse"
            if not request.quiet:
                result.message = str(_explanation(parser, sentence, chart))

    def take_trees(self, forest: Forest, chart: FilledChart, result: Result) -> None:
        skip, limit = self.request.skip, self.request.most_trees
        is_ranked = self.request.ranked
        trees: Iterable[Tree] = forest.kbest(None) if is_ranked else forest
        if self.request.fragments and result.tokens and not forest:
            tree_class = ProbabilisticTree if is_ranked else Tree
            trees = [fragment_tree(chart, tree_class)]
        result.trees = list(islice(trees, skip, limit and skip + limit))
        if is_ranked:
            return
        result.count = forest.count()
        if forest and not result.trees:
            raise ValueError(f"--skip {skip} passes the last of its trees.")
        seen = skip + len(result.trees)
        if limit == len(result.trees) and result.count > seen:
            more = describe_count(result.count - seen).replace(" tree", " more tree")
            result.message = f"{more}; see --limit and --skip"

    def write(self, result: Result) -> str:
        request, format, source = self.request, self.request.format, result.source
        if format == "json":
            return _json_line(result)
        if request.count or request.probability:
            value = result.count if request.count else result.logprob
            return "" if value is None else _number(value)
        if format == "conllu":
            return conllu.sentences(result.trees, source.overall_number, source.file)
        if format == "brackets":
            separator = "\t" if request.has_many else "\n"
            return separator.join(map(bracketed, result.trees))
        if format == "tsv":
            file = source.file or "-" if request.has_many_files else None
            return tsv.rows(result.surprisal or Surprisal(), source.number, file)
        to_file = request.output not in (None, "-")
        parts = (
            part_of_page(picture, format, to_file, request.short_labels)
            for picture in self.pictures(result)
        )
        return ("<br>" if format == "html" else "\n").join(parts)

    def pictures(self, result: Result) -> list[Showable]:
        request = self.request
        if request.surprisal or request.ambiguities:
            found = result.surprisal if request.surprisal else result.ambiguities
            return [] if found is None else [found]
        if request.derivation:
            return [derivation(tree, request.derivation) for tree in result.trees]
        count = len(result.trees) if result.count is None else result.count
        size = describe_count(count)
        if result.status == FAILURE and result.trees:
            size = "no parse, only pieces,"
        return [gallery_of(size, result.tokens, result.trees, request.skip)]


def _explanation(
    parser: GrammarParser, sentence: Sentence, chart: FilledChart | None
) -> Explanation:
    # A feature parser's chart has the sentence's own grammar, which shows no clash.
    if chart is None or chart.prepared.cfg is None:
        return parser.explain(sentence)
    return explain(chart.prepared, sentence, chart.limits, chart)


def _number(value: int | float) -> str:
    # str() refuses an integer of more than 4,300 digits.
    return str(Decimal(value) if isinstance(value, int) else value)


def _json_line(result: Result) -> str:
    value, trees = json_text.value, result.trees
    has_answer = trees or result.count or result.logprob not in (None, -math.inf)
    if result.surprisal is not None:
        has_answer = result.surprisal.end < math.inf
    fields = {} if result.source.file is None else {"file": value(result.source.file)}
    fields["tokens"] = value(result.tokens)
    if have_places(result.tokens):
        fields["offsets"] = value([[word.start, word.end] for word in result.tokens])
    fields["parsed"] = value(result.status == SUCCESS and bool(has_answer))
    fields["trees"] = json_text.array(list(map(json_text.tree, trees)))
    if result.count is not None:
        is_infinite = result.count == math.inf
        fields["count"] = '"infinite"' if is_infinite else _number(result.count)
    if result.logprob is not None:
        fields["logprob"] = value(result.logprob)
    if result.surprisal is not None:
        fields["surprisal"] = json_text.array(list(map(value, result.surprisal)))
        fields["end"] = value(result.surprisal.end)
    if trees and isinstance(trees[0], ProbabilisticTree):
        fields["logprobs"] = json_text.array([value(tree.logprob()) for tree in trees])
    if result.confidences is not None:
        fields["confidences"] = value([_brackets(t, result.confidences) for t in trees])
    if result.status != SUCCESS:
        fields["message"] = value(result.message)
    return json_text.record(fields)


def _brackets(tree: Tree, confidences: Marginals) -> list[tuple[Any, int, int, float]]:
    return [
        (node.label(), i, j, round(confidences[node.label(), i, j], 6))
        for node, i, j in spans_in_preorder(tree)
    ]
