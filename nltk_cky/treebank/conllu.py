"""Dependencies as CoNLL-U. They follow head rules, not Universal Dependencies."""

from itertools import pairwise
from typing import Any

from nltk.tree import Tree

from nltk_cky.grammar.labels import compact
from nltk_cky.text.places import have_places, text_under
from nltk_cky.text.tokens import INVISIBLE
from nltk_cky.treebank.heads import to_dependencies


def sentences(trees: list[Tree], number: int, file: str | None) -> str:
    """The trees of one sentence, each with an identifier: `3`, then `3.2` and so on."""
    source = "" if file is None else f"# file = {' '.join(file.splitlines())}\n"
    return "".join(
        f"# sent_id = {number}{f'.{n}' if n > 1 else ''}\n{source}{text}"
        for n, text in enumerate(filter(None, map(sentence, trees)), 1)
    )


def sentence(tree: Tree) -> str:
    """The format has a fixed set of relations, so each is `root` or `dep`.

    The last column names the largest phrase that the word heads.
    """
    nodes = to_dependencies(tree).nodes
    words = [nodes[address] for address in range(1, len(nodes))]
    forms = _as_written([word["word"] for word in words])
    lines = [f"# text = {_field(''.join(forms))}"]
    for word, form in zip(words, forms, strict=True):
        relation, notes = "root", []
        if word["head"]:
            label = _field(word["rel"]).replace("|", r"\p")  # which separates notes
            relation, notes = "dep", [f"Phrase={label}"]
        if not form[-1:].isspace():
            notes.append("SpaceAfter=No")
        tag = _field(word["tag"]).replace(" ", "_")
        cells = [word["address"], form, "_", "_", tag, "_", word["head"], relation]
        lines.append("\t".join(map(_field, [*cells, "_", "|".join(notes)])))
    return "\n".join([*lines, "", ""]) if words else ""


def _as_written(words: list[Any]) -> list[str]:
    """Each word with the space after it. The format wants them to spell the text."""
    if not have_places(words):
        return [f"{_field(word)} " for word in words]
    text = text_under(words) + " "
    starts = [word.start - words[0].start for word in words]
    forms = (text[start:end] for start, end in pairwise([*starts, len(text)]))
    return [INVISIBLE.sub("", form) for form in forms]


def _field(value: object) -> str:
    return " ".join(compact(value).split()) or "_"
