"""Parsers and grammars trained from data."""

from typing import TYPE_CHECKING, Any

from nltk_cky.models.decoder import SpanDecoder
from nltk_cky.models.lexicalized.parser import LexicalizedParser
from nltk_cky.models.pcfg.parser import TreebankParser
from nltk_cky.models.reestimate import inside_outside
from nltk_cky.models.storage import load_parser, model_class

if TYPE_CHECKING:
    from nltk_cky.models.neural.parser import SpanParser as SpanParser

# Without SpanParser, so that `import *` needs no PyTorch.
__all__ = [
    "LexicalizedParser",
    "SpanDecoder",
    "TreebankParser",
    "inside_outside",
    "load_parser",
]


def __getattr__(name: str) -> Any:
    if name != "SpanParser":
        raise AttributeError(f"module 'nltk_cky.models' has no attribute {name!r}")
    return model_class("span")
