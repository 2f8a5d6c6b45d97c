"""Fast, exact CKY parsing and CNF conversion behind NLTK's parser interface."""

from nltk_cky.engine import COMPILED
from nltk_cky.forest.chart import Chart
from nltk_cky.forest.forest import Forest
from nltk_cky.grammar.check import check_grammar
from nltk_cky.grammar.cnf.convert import to_cnf
from nltk_cky.grammar.compare import compare_grammars
from nltk_cky.grammar.examples import example_grammar
from nltk_cky.grammar.files.reader import load_grammar, read_grammar
from nltk_cky.grammar.files.source import GrammarError
from nltk_cky.grammar.files.writer import write_grammar
from nltk_cky.grammar.probabilities import uniform_pcfg
from nltk_cky.parsers.cky import CKYParser
from nltk_cky.parsers.probabilistic import ProbabilisticCKYParser, ViterbiCKYParser

__version__ = "0.1.0"

__all__ = [
    "COMPILED",
    "CKYParser",
    "Chart",
    "Forest",
    "GrammarError",
    "ProbabilisticCKYParser",
    "ViterbiCKYParser",
    "check_grammar",
    "compare_grammars",
    "example_grammar",
    "load_grammar",
    "read_grammar",
    "to_cnf",
    "uniform_pcfg",
    "write_grammar",
]
