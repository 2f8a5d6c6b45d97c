"""An nltk.CFG without empty rules as a Lark parser over ready-made tokens."""

import lark
from nltk import Nonterminal

from nltk_cky.grammar.graphs import derivable


def lark_parser(grammar, algorithm):
    """A function that tells whether Lark parses a list of words."""
    rules = list(dict.fromkeys(grammar.productions()))
    # Lark refuses a rule that names an undefined symbol.
    parts = [[s for s in rule.rhs() if isinstance(s, Nonterminal)] for rule in rules]
    defined = derivable(zip((rule.lhs() for rule in rules), parts, strict=True))
    names, bodies = {}, {}

    def name(symbol):
        prefix = "n" if isinstance(symbol, Nonterminal) else "W"
        return names.setdefault(symbol, f"{prefix}{len(names)}")

    for rule, needed in zip(rules, parts, strict=True):
        if defined.issuperset(needed):
            body = " ".join(map(name, rule.rhs()))
            bodies.setdefault(name(rule.lhs()), []).append(body)
    lines = [f"{lhs}: {' | '.join(options)}" for lhs, options in bodies.items()]
    lines.append("%declare " + " ".join(n for n in names.values() if n[0] == "W"))

    class Lexer(lark.lexer.Lexer):
        def __init__(self, configuration):
            pass

        def lex(self, text):
            for word in text.split():
                yield lark.Token(names.get(word, "UNKNOWN"), word)

    options = {"ambiguity": "forest"} if algorithm == "earley" else {}
    parser = lark.Lark(
        "\n".join(lines),
        start=name(grammar.start()),
        parser=algorithm,
        lexer=Lexer,
        **options,
    )

    def parses(words):
        try:
            parser.parse(" ".join(words))
        except lark.exceptions.LarkError:
            return False
        return True

    return parses
