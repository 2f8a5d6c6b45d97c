"""A PCFG's best trees as a `ScoredGraph`, with or without brackets.

Brackets are parsed from the inside out. Each gets a chart of its own, and then stands
as one word in the chart around it, with a seed for each state that it may be.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from nltk_cky.engine.binarize import NO_NODE
from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.cky.fill import fill
from nltk_cky.engine.sentence import Sentence
from nltk_cky.forest.packed import PackedForest
from nltk_cky.forest.scored.exploring import Expansion, Way, explored
from nltk_cky.forest.scored.graph import Constituent, ScoredGraph
from nltk_cky.grammar.equations import log2
from nltk_cky.models.base import Tags
from nltk_cky.models.brackets import Brackets
from nltk_cky.models.pcfg.model import Model
from nltk_cky.native.limits import FIXED_LIMITS


class _Piece(NamedTuple):
    """A word, or a bracket that is parsed already."""

    start: int
    end: int
    logs: dict[int, float]  # by state: its best score
    regions: "dict[int, _Region]"  # by state: where it was built, unless it is a tag


class _Region:
    """A chart over some pieces."""

    def __init__(
        self,
        model: Model,
        pieces: list[_Piece],
        is_inner: bool,
        beam: float | None = None,
    ) -> None:
        self.model, self.pieces = model, pieces
        tops = [max(piece.logs.values()) for piece in pieces]
        self.offset = sum(tops)  # that the seeds lack, so that none underflows
        seeds = [
            {state: 2.0 ** (log - top) for state, log in piece.logs.items()}
            for piece, top in zip(pieces, tops, strict=True)
        ]
        sentence = Sentence(tuple(range(len(pieces))), seeds)
        prepared = model.prepared
        self.chart = CKYChart(prepared, sentence, FIXED_LIMITS, prepared.best_semiring)
        # Filters keep only what a whole sentence can use.
        fill(self.chart, may_filter=not is_inner, beam=beam)
        self.forest = PackedForest(self.chart)

    def labelled_states(self) -> Iterator[tuple[int, Any, float]]:
        """Those over all the pieces, each with its label and its score."""
        whole = 0, len(self.pieces)
        for state in self.chart.cell(*whole):
            if (label := self.model.labels[state]) is not NO_NODE:
                yield state, label, self.chart.log_score(state, *whole) + self.offset

    def top(self, state: int) -> tuple["_Region", int]:
        return self, self.forest.root(state, 0, len(self.pieces))


def likely_trees(
    model: Model,
    words: list[str],
    tags: Tags,
    brackets: Brackets,
    margin: float,
    beam: float | None = None,
) -> ScoredGraph | None:
    """Those within `margin` bits of the best. None if the rules make no tree.

    With no brackets, the charts are those of `Model.ranked`, and so is the best tree.
    """
    for is_wide in False, True:
        pieces = [
            _Piece(i, i + 1, {state: log2(own) for state, own in seeds.items()}, {})
            for i, seeds in enumerate(model.sentence(words, tags, is_wide).seeds)
        ]
        if not _join_brackets(model, pieces, brackets):
            continue
        region = _Region(model, pieces, is_inner=False, beam=None if is_wide else beam)
        if region.chart.has_parse():
            root = region.top(model.prepared.binary.start)
            return explored(words, root, _expand, margin)
    return None


def _join_brackets(model: Model, pieces: list[_Piece], brackets: Brackets) -> bool:
    """Makes one piece of each, in place. False if the rules cannot build one."""
    for i, j in sorted(brackets, key=lambda span: span[1] - span[0]):
        within = [n for n, piece in enumerate(pieces) if i <= piece.start < j]
        place = slice(within[0], within[-1] + 1)
        region = _Region(model, pieces[place], is_inner=True)
        piece = _with_labels(region, frozenset(brackets[i, j]))
        if not piece.logs:
            return False
        pieces[place] = [piece]
    return True


def _with_labels(region: _Region, labels: frozenset[str]) -> _Piece:
    """The region's states whose chains of unit rules have all the labels.

    The labels may come in any order. Each is taken from a chart that has those before.
    """
    start, end = region.pieces[0].start, region.pieces[-1].end
    regions = {labels: region}  # by the labels that are still to come
    while regions:
        pieces: dict[frozenset[str], _Piece] = {}
        for missing, own in regions.items():
            for state, label, log in own.labelled_states():
                if label in missing or not missing:
                    new = _Piece(start, end, {}, {})
                    piece = pieces.setdefault(missing - {label}, new)
                    piece.logs[state], piece.regions[state] = log, own
        if frozenset() in pieces:
            return pieces[frozenset()]
        regions = {
            missing: _Region(region.model, [piece], is_inner=True)
            for missing, piece in pieces.items()
        }
    return _Piece(start, end, {}, {})


def _expand(name: tuple[_Region, int], slack: float) -> Expansion:
    region, node = name
    state, i, j = region.forest.item(node)
    piece = region.pieces[i]
    ways: list[Way] = []
    for loss, children in region.forest.ways_within(node, slack):
        if children:
            ways.append(Way(loss, [(region, child) for child in children]))
        elif state in piece.regions:
            _, inner = _expand(piece.regions[state].top(state), slack - loss)
            ways += [Way(loss + way.loss, way.children) for way in inner]
        else:
            ways.append(Way(loss, [piece.start]))
    label, end = region.model.labels[state], region.pieces[j - 1].end
    return Constituent(None if label is NO_NODE else label, piece.start, end), ways
