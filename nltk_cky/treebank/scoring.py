"""PARSEVAL."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from nltk.tree import Tree

from nltk_cky.files import Source
from nltk_cky.treebank import comparison
from nltk_cky.treebank.comparison import MISMATCHED, SKIPPED, VALID, SentenceScore
from nltk_cky.treebank.normalization import ROOT_LABELS, is_raw, normalize
from nltk_cky.treebank.parameters import Parameters, read_parameters

_Side = list[list[Tree]]  # the trees of each sentence


def percent(part: float, whole: float) -> float:
    return 100.0 * part / whole if whole else 0.0


class Counts(NamedTuple):
    """Numbers of brackets, and the percentages that follow from them."""

    matched: int
    gold: int
    test: int

    @property
    def precision(self) -> float:
        return percent(self.matched, self.test)

    @property
    def recall(self) -> float:
        return percent(self.matched, self.gold)

    @property
    def f1(self) -> float:
        total = self.precision + self.recall
        return 2 * self.precision * self.recall / total if total else 0.0


class Scores:
    """The result of `parseval`. Figures are percentages unless they count something.

    `precision`, `recall` and `f1` are evalb's, and leave out sentences that have no
    parse or other words than the gold tree. `strict` counts those as wholly wrong,
    and lets the gold tags alone decide which words are deleted as punctuation.
    """

    def __init__(self, sentences: Sequence[SentenceScore], cutoff: int) -> None:
        self.sentences, self.cutoff = sentences, cutoff
        self._valid = valid = [score for score in sentences if score.status == VALID]
        self.skipped = sum(score.status == SKIPPED for score in sentences)
        self.mismatched = sum(score.status == MISMATCHED for score in sentences)
        self.coverage = percent(len(valid), len(sentences))
        self.brackets = _totals(valid)
        self.strict = _totals([score.by_gold_tags or score for score in sentences])
        unlabeled_matches = sum(s.unlabeled_matches for s in valid)
        self.unlabeled = self.brackets._replace(matched=unlabeled_matches)
        self.precision, self.recall = self.brackets.precision, self.brackets.recall
        self.f1 = self.brackets.f1
        exact = sum(len(s.matched) == len(s.gold) == len(s.test) for s in valid)
        self.exact_match = percent(exact, len(valid))
        self.average_crossing = sum(s.crossing for s in valid) / max(len(valid), 1)
        self.no_crossing = percent(sum(s.crossing == 0 for s in valid), len(valid))
        few_crossing = sum(s.crossing <= 2 for s in valid)
        self.at_most_two_crossing = percent(few_crossing, len(valid))
        correct_tags = sum(s.correct_tags for s in valid)
        self.tagging_accuracy = percent(correct_tags, sum(s.words for s in valid))

    def up_to(self, length: int | None = None) -> "Scores":
        """For sentences of at most this many words; by default the cut-off."""
        longest = self.cutoff if length is None else length
        return Scores([s for s in self.sentences if s.length <= longest], longest)

    def by_label(self) -> dict[str, Counts]:
        """Most frequent first. A matched bracket counts under its gold label."""
        gold: Counter[str] = Counter()
        test: Counter[str] = Counter()
        matched: Counter[str] = Counter()
        for score in self._valid:
            gold.update(bracket.label for bracket in score.gold)
            test.update(bracket.label for bracket in score.test)
            for expected, given in score.matched:
                matched[expected.label] += 1
                test[given.label] -= 1
                test[expected.label] += 1
        return {
            label: Counts(matched[label], gold[label], test[label])
            for label, _ in (gold + test).most_common()
        }

    def report(self) -> str:
        """evalb's output."""
        bar = "=" * 76
        lines = [
            "  Sent.                        Matched  Bracket   Cross        Correct "
            "Tag",
            " ID  Len.  Stat. Recal  Prec.  Bracket gold test Bracket Words  Tags "
            "Accracy",
            bar,
            *(_row(number, score) for number, score in enumerate(self.sentences, 1)),
            bar,
        ]
        matched, gold, test = self.brackets
        crossing = sum(sentence.crossing for sentence in self._valid)
        words = sum(sentence.words for sentence in self._valid)
        tags = sum(sentence.correct_tags for sentence in self._valid)
        total = f"{self.recall:22.2f} {self.precision:6.2f} "
        total += f"{matched:6} {gold:5} {test:5}  {crossing:5}"
        tagging = f"  {words:5} {tags:5}   {self.tagging_accuracy:6.2f}"
        lines.append(total + tagging if gold and test else tagging)
        lines += ["=== Summary ===", "", "-- All --", *self._summary()]
        lines += ["", f"-- len<={self.cutoff} --", *self.up_to()._summary()]
        return "\n".join(lines) + "\n"

    def _summary(self) -> list[str]:
        counts = {
            "sentence": len(self.sentences),
            "Error sentence": self.mismatched,
            "Skip  sentence": self.skipped,
            "Valid sentence": len(self._valid),
        }
        figures = {
            "Bracketing Recall": self.recall,
            "Bracketing Precision": self.precision,
            "Bracketing FMeasure": self.f1,
            "Complete match": self.exact_match,
            "Average crossing": self.average_crossing,
            "No crossing": self.no_crossing,
            "2 or less crossing": self.at_most_two_crossing,
            "Tagging accuracy": self.tagging_accuracy,
        }
        lines = [f"Number of {name:16}= {count:6}" for name, count in counts.items()]
        return lines + [f"{name:26}= {value:6.2f}" for name, value in figures.items()]

    def __repr__(self) -> str:
        return (
            f"<Scores precision={self.precision:.2f} recall={self.recall:.2f} "
            f"f1={self.f1:.2f} coverage={self.coverage:.2f} "
            f"strict.f1={self.strict.f1:.2f}>"
        )


def _totals(scores: Sequence[SentenceScore]) -> Counts:
    return Counts(
        sum(len(score.matched) for score in scores),
        sum(len(score.gold) for score in scores),
        sum(len(score.test) for score in scores),
    )


def _row(number: int, score: SentenceScore) -> str:
    shown = score if score.status == VALID else SentenceScore(score.length, [], [])
    counts = _totals([shown])
    return (
        f"{number:4}  {score.length:3}    {score.status}  {counts.recall:6.2f} "
        f"{counts.precision:6.2f}   {counts.matched:3}    {counts.gold:3}  "
        f"{counts.test:3}    {shown.crossing:3}   {shown.words:4}  "
        f"{shown.correct_tags:4}   {percent(shown.correct_tags, shown.words):6.2f}"
    )


def parseval(
    gold_trees: Iterable[Tree | list[Tree]],
    test_trees: Iterable[Tree | list[Tree] | None],
    parameters: Source | None = None,
    *,
    as_is: bool = False,
) -> Scores:
    """Score parses against gold trees. None stands for a sentence with no parse.

    >>> gold = Tree.fromstring("(S (NP (PRP I)) (VP (VBD saw) (NP (PRP it))))")
    >>> test = Tree.fromstring("(S (NP (PRP I)) (VP (VBD saw) (PRP it)))")
    >>> parseval([gold, gold], [test, None])
    <Scores precision=100.00 recall=75.00 f1=85.71 coverage=50.00 strict.f1=54.55>

    :param parameters: One of evalb's `.prm` files; Collins's settings by default.
    :param as_is: Score as evalb would, even if the two sides are in different forms,
        such as raw and normalised, and that alone costs brackets.
    """
    settings = read_parameters(parameters)
    gold, test = _sentences(gold_trees, "gold"), _sentences(test_trees, "test")
    if len(gold) != len(test):
        raise ValueError(
            f"There are {len(gold)} gold trees but {len(test)} test trees. A sentence "
            "with no parse needs None, or a blank line in a file."
        )
    pairs = zip(gold, test, strict=True)
    sentences = [comparison.compare(*pair, settings) for pair in pairs]
    if not as_is:
        _require_one_form(gold, test, sentences, settings)
    return Scores(sentences, settings.cutoff)


def _require_one_form(
    gold: _Side, test: _Side, scores: list[SentenceScore], settings: Parameters
) -> None:
    """What only `normalize` has done to one side must not count as mistakes."""
    raw = [any(map(is_raw, chain(*side))) for side in (gold, test)]
    for number, (score, *pair) in enumerate(zip(scores, gold, test, strict=True), 1):
        roots = [own[0].label() if own else None for own in pair]
        if raw[0] != raw[1]:
            side = "gold" if raw[0] else "test"
            fault = f"Only the {side} trees have traces or function tags"
        elif roots[0] != roots[1] and not ROOT_LABELS.isdisjoint(roots):
            fault = f"The gold root is {roots[0]!r} and the test root {roots[1]!r}"
        else:
            continue
        expected, given = (list(map(normalize, own)) for own in pair)
        if _mistakes(comparison.compare(expected, given, settings)) < _mistakes(score):
            raise ValueError(
                f"{fault}, which would count against sentence {number}. Pass both "
                "sides through normalize (--normalize), or insist with as_is=True "
                "(--as-is)."
            )


def _mistakes(score: SentenceScore) -> tuple[bool, int]:
    unmatched = len(score.gold) + len(score.test) - 2 * len(score.matched)
    return score.status == MISMATCHED, unmatched if score.status == VALID else 0


def _sentences(trees: Iterable[Tree | list[Tree] | None], name: str) -> _Side:
    if isinstance(trees, Tree | str):
        raise TypeError(
            f"{name}_trees must be a list of trees. read_trees reads a file."
        )
    sentences = [[tree] if isinstance(tree, Tree) else tree or [] for tree in trees]
    for number, parts in enumerate(sentences):
        is_list = isinstance(parts, list)
        if not is_list or not all(isinstance(part, Tree) for part in parts):
            raise TypeError(f"Item {number} of {name}_trees is not a tree: {parts!r}")
    return sentences
