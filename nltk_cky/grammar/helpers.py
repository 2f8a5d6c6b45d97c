"""The symbols that stand in for repetition, and never show in a tree."""

from nltk.grammar import Nonterminal


class Helper(str):
    """The name of such a symbol. It stands only at the start of a right side.

    The mark is on the name so that it survives whatever copies a grammar's rules.
    """

    __slots__ = ()


def is_helper(symbol: object) -> bool:
    return isinstance(symbol, Nonterminal) and isinstance(symbol.symbol(), Helper)
