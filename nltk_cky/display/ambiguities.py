"""Competing rules, span by span."""

from itertools import pairwise

from nltk_cky.diagnosis.ambiguity import Alternative, Ambiguities, Ambiguity
from nltk_cky.diagnosis.doubts import Doubts
from nltk_cky.display import markup
from nltk_cky.display.markup import escape, phrase, visible
from nltk_cky.forest.counting import describe_count

_MOST_SPANS = 30
_MOST_SPLITS = 3


def _span(found: Ambiguity) -> str:
    return f"{visible(found.symbol)}[{found.start},{found.end}] “{phrase(found.words)}”"


def _splits(found: Ambiguity, way: Alternative) -> list[str]:
    shown = [
        " ".join(
            f"[{phrase(found.words[i - found.start : j - found.start], 6)}]"
            for i, j in pairwise(posts)
        )
        for posts in way.splits[:_MOST_SPLITS]
    ]
    return [*shown, "…"] if len(way.splits) > _MOST_SPLITS else shown


def _share(ambiguities: Ambiguities, way: Alternative) -> str:
    if isinstance(ambiguities, Doubts):
        return f"{way.rule.prob():.0%}"
    return describe_count(way.trees)


def _none(ambiguities: Ambiguities) -> str:
    if isinstance(ambiguities, Doubts):
        return "No constituent has a second likely way to be built."
    return "No constituent can be built in more than one way."


def _rest(ambiguities: Ambiguities) -> str:
    return "".join(markup.and_more(len(ambiguities), _MOST_SPANS, "longer spans"))


def text(ambiguities: Ambiguities) -> str:
    lines = []
    for found in ambiguities[:_MOST_SPANS]:
        lines.append(_span(found))
        for way in found.alternatives:
            lines.append(f"  {markup.rule(way.rule)}: {_share(ambiguities, way)}")
            lines += [f"    {split}" for split in _splits(found, way) if split]
    return "\n".join([*lines, _rest(ambiguities)]).rstrip() or _none(ambiguities)


def html(ambiguities: Ambiguities) -> str:
    rows = [
        [
            "" if number else f"<b>{escape(_span(found))}</b>",
            escape(markup.rule(way.rule)),
            "<br>".join(map(escape, _splits(found, way))),
            _share(ambiguities, way),
        ]
        for found in ambiguities[:_MOST_SPANS]
        for number, way in enumerate(found.alternatives)
    ]
    share = "Probability" if isinstance(ambiguities, Doubts) else "Trees"
    table = markup.table(["Constituent", "Rule", "Parts", share], rows)
    return markup.frame(table + _rest(ambiguities) if rows else _none(ambiguities))
