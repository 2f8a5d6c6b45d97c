"""Dependencies as CoNLL-U. They follow head rules, not Universal Dependencies."""

import re
from itertools import count

from nltk.tree import Tree

from nltk_cky.grammar.labels import compact
from nltk_cky.treebank.heads import to_dependencies


def sentence(tree: Tree) -> str:
    """The format has a fixed set of relations, so each is `root` or `dep`.

    The last column names the largest phrase that the word heads.
    """
    nodes = to_dependencies(tree).nodes
    words = [nodes[address] for address in range(1, len(nodes))]
    lines = [f"# text = {' '.join(_field(word['word']) for word in words)}"]
    for word in words:
        relation, notes = "root", "_"
        if word["head"]:
            label = _field(word["rel"]).replace("|", r"\p")  # which separates notes
            relation, notes = "dep", f"Phrase={label}"
        tag = _field(word["tag"]).replace(" ", "_")
        cells = [word["address"], word["word"], "_", "_", tag, "_", word["head"]]
        lines.append("\t".join(map(_field, [*cells, relation, "_", notes])))
    return "\n".join([*lines, "", ""]) if words else ""


def numbered(text: str, number: int) -> str:
    """With an identifier for each tree: `3`, then `3.2` for the sentence's second."""
    names = (f"{number}.{n}" if n > 1 else number for n in count(1))
    return re.sub("(?m)^(?=# text)", lambda _: f"# sent_id = {next(names)}\n", text)


def _field(value: object) -> str:
    return " ".join(compact(value).split()) or "_"
