"""What the tests of notations share."""

import re

from nltk import CFG, PCFG

from nltk_cky import GrammarError, read_grammar


def rules(grammar):
    return sorted(
        (str(r.lhs()), repr(r.rhs()), round(r.prob(), 6) if hasattr(r, "prob") else 1)
        for r in grammar.productions()
    )


def nltks(text):
    text = text.replace(" ; ", "\n")
    return (PCFG if re.search(r"\[[\d.]+\]", text) else CFG).fromstring(text)


def offers(error):
    """The options that an error names, for each reading that it shows."""
    advice = str(error).partition("^\n")[2]
    found = [
        re.findall(r"(format|weights|start)=(['\"])(.+?)\2", line.split(" reads ")[0])
        for line in re.split(r"\n| or (?=start=)", advice)
    ]
    return [{name: value for name, _, value in each} for each in found if each]


def readings(source, read=read_grammar):
    """The one grammar of a text, or else all that its error offers."""
    try:
        return [read(source)]
    except GrammarError as error:
        assert error.line > 0
        return [read(source, **options) for options in offers(error)]


def read_or_none(text):
    try:
        return read_grammar(text)
    except GrammarError:
        return None
