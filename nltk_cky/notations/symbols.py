"""A start symbol that a caller names."""

from typing import Any

from nltk.featstruct import TYPE
from nltk.grammar import CFG, FeatureGrammar, Nonterminal

from nltk_cky.grammar.building import new_grammar
from nltk_cky.grammar.kinds import as_category, require_rule_for


def with_start(grammar: CFG, symbol: Any) -> CFG:
    """The same rules with another start symbol, which may be given as text."""
    rules = grammar.productions()
    if isinstance(grammar, FeatureGrammar):
        from nltk_cky.notations.features import category_of  # slow to load

        start = category_of(symbol)
        names = {as_category(rule.lhs()).get(TYPE) for rule in rules}
        require_rule_for(start.get(TYPE), names)
        return new_grammar(FeatureGrammar, start, rules)
    start = symbol if isinstance(symbol, Nonterminal) else Nonterminal(symbol)
    require_rule_for(start.symbol(), {rule.lhs().symbol() for rule in rules})
    return new_grammar(CFG, start, rules)
