"""Fast, exact CKY parsing and CNF conversion behind NLTK's parser interface."""

from nltk_cky.engine import COMPILED
from nltk_cky.forest.chart import Chart
from nltk_cky.forest.forest import Forest
from nltk_cky.grammar.examples import example_grammar
from nltk_cky.parsers.cky import CKYParser

__version__ = "0.1.0"

__all__ = [
    "COMPILED",
    "CKYParser",
    "Chart",
    "Forest",
    "example_grammar",
]
