"""Which objects count as grammars."""

from nltk.grammar import CFG, FeatureGrammar, ProbabilisticProduction


def require_cfg(grammar: object) -> None:
    if isinstance(grammar, FeatureGrammar):
        raise TypeError(
            "A FeatureGrammar needs unification, which nltk_cky does not do. "
            "Use nltk.FeatureChartParser, or write the grammar as an nltk.CFG."
        )
    if not isinstance(grammar, CFG):
        raise TypeError(
            f"Expected an nltk.CFG or nltk.PCFG, not {type(grammar).__name__}. "
            "Use nltk_cky.read_grammar(text) or nltk_cky.load_grammar(path) to "
            "make one."
        )


def is_weighted(grammar: CFG) -> bool:
    return all(
        isinstance(rule, ProbabilisticProduction) for rule in grammar.productions()
    )
