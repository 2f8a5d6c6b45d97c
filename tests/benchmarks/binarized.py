"""A PCFG for peers that need binary rules and plain names."""

from nltk import Nonterminal


class Binarized:
    """Sharing prefixes keeps the rules few. A helper's name has a `|`."""

    def __init__(self, grammar):
        self.names = {}
        self.rules = {}  # by parent and children
        self.words = {}  # by tag and word
        for rule in grammar.productions():
            self.add(self.name(rule.lhs()), rule.rhs(), rule.prob())
        self.start = self.name(grammar.start())

    def name(self, symbol):
        is_helper = isinstance(symbol, tuple) or "|" in str(symbol)
        return self.names.setdefault(symbol, f"N{'|' * is_helper}{len(self.names)}")

    def add(self, lhs, rhs, probability):
        if not isinstance(rhs[0], Nonterminal):
            self.words[lhs, rhs[0]] = probability
            return
        children = [self.name(symbol) for symbol in rhs[:2]]
        for end in range(2, len(rhs)):
            prefix = self.name(rhs[:end])
            self.rules[(prefix, *children)] = 1.0
            children = [prefix, self.name(rhs[end])]
        self.rules[(lhs, *children)] = probability
