"""Fast, exact CKY parsing and CNF conversion behind NLTK's parser interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from nltk_cky.grammar.examples import example_grammar
from nltk_cky.grammar.probabilities import uniform_pcfg
from nltk_cky.native import COMPILED
from nltk_cky.parsers.cky import CKYParser
from nltk_cky.parsers.probabilistic import ProbabilisticCKYParser, ViterbiCKYParser
from nltk_cky.results.chart import Chart
from nltk_cky.results.forest import Forest

if TYPE_CHECKING:
    from nltk_cky.display.derivation import derivation
    from nltk_cky.display.drawing import draw
    from nltk_cky.generation.generate import generate
    from nltk_cky.grammar.check import check_grammar
    from nltk_cky.grammar.cnf.convert import to_cnf
    from nltk_cky.grammar.compare import compare_grammars
    from nltk_cky.notations.reader import load_grammar, read_grammar
    from nltk_cky.notations.source import GrammarError
    from nltk_cky.notations.writer import write_grammar
    from nltk_cky.parsers.earley import EarleyParser
    from nltk_cky.parsers.features import FeatureCKYParser
    from nltk_cky.parsers.suite import run_suite
    from nltk_cky.results.phrases import phrases
    from nltk_cky.teaching.search import search_parse

__version__ = "0.1.0"

__all__ = [
    "COMPILED",
    "CKYParser",
    "Chart",
    "EarleyParser",
    "FeatureCKYParser",
    "Forest",
    "GrammarError",
    "ProbabilisticCKYParser",
    "ViterbiCKYParser",
    "check_grammar",
    "compare_grammars",
    "derivation",
    "draw",
    "example_grammar",
    "generate",
    "load_grammar",
    "phrases",
    "read_grammar",
    "run_suite",
    "search_parse",
    "to_cnf",
    "uniform_pcfg",
    "write_grammar",
]

# Loaded on first use, which keeps `import nltk_cky` quick.
_MODULE_OF = {
    "EarleyParser": "parsers.earley",
    "FeatureCKYParser": "parsers.features",
    "GrammarError": "notations.source",
    "check_grammar": "grammar.check",
    "compare_grammars": "grammar.compare",
    "derivation": "display.derivation",
    "draw": "display.drawing",
    "generate": "generation.generate",
    "load_grammar": "notations.reader",
    "phrases": "results.phrases",
    "read_grammar": "notations.reader",
    "run_suite": "parsers.suite",
    "search_parse": "teaching.search",
    "to_cnf": "grammar.cnf.convert",
    "write_grammar": "notations.writer",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'nltk_cky' has no attribute {name!r}")
    return getattr(import_module(f"nltk_cky.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
