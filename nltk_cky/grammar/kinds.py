"""Which objects count as grammars."""

from collections.abc import Collection, Hashable
from typing import Any

from nltk.featstruct import TYPE, unify
from nltk.grammar import (
    CFG,
    FeatStructNonterminal,
    FeatureGrammar,
    Nonterminal,
    ProbabilisticProduction,
    Production,
)


def require_cfg(grammar: object) -> None:
    if isinstance(grammar, FeatureGrammar):
        raise TypeError(
            "This works on grammars without features, and cannot take a "
            "FeatureGrammar. To parse with one, use nltk_cky.FeatureCKYParser."
        )
    if not isinstance(grammar, CFG):
        raise TypeError(
            f"Expected an nltk.CFG or nltk.PCFG, not {type(grammar).__name__}. "
            "Use nltk_cky.read_grammar(text) or nltk_cky.load_grammar(path) to "
            "make one."
        )


def require_features(grammar: object) -> None:
    if not isinstance(grammar, FeatureGrammar):
        advice = "Use nltk_cky.load_grammar(path) to make one."
        if isinstance(grammar, CFG):
            advice = "For a grammar without features, use nltk_cky.CKYParser."
        raise TypeError(
            f"Expected a FeatureGrammar, not {type(grammar).__name__}. {advice}"
        )


def require_rule_for(name: Hashable, left_sides: Collection[Hashable]) -> None:
    if name not in left_sides:
        from nltk_cky.grammar.spelling import did_you_mean  # slow to load

        hint = did_you_mean(name, left_sides)
        raise ValueError(f"The grammar has no rule for the symbol {name!r}.{hint}")


def as_category(symbol: Nonterminal) -> FeatStructNonterminal:
    if isinstance(symbol, FeatStructNonterminal):
        return symbol
    return FeatStructNonterminal({TYPE: symbol.symbol()})


def unified(*arguments: Any, **options: Any) -> Any:
    """As NLTK's `unify`, which raises for a list and a dictionary of one length."""
    try:
        return unify(*arguments, **options)
    except TypeError as error:
        if "feature name or path" not in str(error):
            raise
        return None


def skeleton(grammar: FeatureGrammar) -> CFG:
    """The grammar without its features, with each rule once."""

    def bare(symbol: Any) -> Any:
        if not isinstance(symbol, Nonterminal):
            return symbol
        return Nonterminal(str(as_category(symbol).get(TYPE, "[]")))

    rules = [
        Production(bare(rule.lhs()), list(map(bare, rule.rhs())))
        for rule in grammar.productions()
    ]
    # A left side such as `?x` may take any name.
    used = [
        part for rule in rules for part in rule.rhs() if isinstance(part, Nonterminal)
    ]
    names = dict.fromkeys([bare(grammar.start()), *used])
    for rule in [rule for rule in rules if rule.lhs().symbol().startswith("?")]:
        rules += [Production(name, rule.rhs()) for name in names]
    return CFG(bare(grammar.start()), list(dict.fromkeys(rules)), False)


def is_weighted(grammar: CFG) -> bool:
    rules = grammar.productions()
    return all(isinstance(rule, ProbabilisticProduction) for rule in rules)
