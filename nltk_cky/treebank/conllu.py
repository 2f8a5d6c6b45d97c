"""Dependencies as CoNLL-U. They follow head rules, not Universal Dependencies."""

import re
from itertools import count

from nltk.tree import Tree

from nltk_cky.grammar.labels import compact
from nltk_cky.treebank.heads import to_dependencies


def sentence(tree: Tree) -> str:
    """A word's relation is the label of the largest phrase that it heads."""
    nodes = to_dependencies(tree).nodes
    words = [nodes[address] for address in range(1, len(nodes))]
    lines = [f"# text = {' '.join(_field(word['word']) for word in words)}"]
    for word in words:
        relation = word["rel"] if word["head"] else "root"
        cells = word["address"], word["word"], "_", "_", word["tag"], "_", word["head"]
        lines.append("\t".join(map(_field, [*cells, relation, "_", "_"])))
    return "\n".join([*lines, "", ""]) if words else ""


def numbered(text: str, number: int) -> str:
    """With an identifier for each tree: `3`, then `3.2` for the sentence's second."""
    names = (f"{number}.{n}" if n > 1 else number for n in count(1))
    return re.sub("(?m)^(?=# text)", lambda _: f"# sent_id = {next(names)}\n", text)


def _field(value: object) -> str:
    return re.sub(r"\s", " ", compact(value)) or "_"
