"""Results as JSON, put together by hand: `json` recurses, and trees can be deep."""

import json
import math

from nltk.featstruct import FeatStruct
from nltk.tree import Tree

from nltk_cky.grammar.labels import in_full
from nltk_cky.grammar.traverse import fold


def value(plain: object) -> str:
    """JSON has no infinity, so that is null."""
    if isinstance(plain, float) and not math.isfinite(plain):
        return "null"
    return json.dumps(plain, ensure_ascii=False, default=str)


def label(name: object) -> str:
    return value(in_full(name) if isinstance(name, FeatStruct) else name)


def tree(root: Tree) -> str:
    """A list: its label, then its children."""
    return fold(root, lambda node, parts: array([label(node.label()), *parts]), value)


def array(items: list[str]) -> str:
    return f"[{', '.join(items)}]"


def record(fields: dict[str, str]) -> str:
    return "{" + ", ".join(f'"{name}": {own}' for name, own in fields.items()) + "}"
