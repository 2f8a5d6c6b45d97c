"""What is left of a notation that we do not know, and would pass for words.

These rule no reading out, or a worse one might win. They stop the one that is chosen.
"""

import re
from collections.abc import Container, Iterator

from nltk_cky.notations.lines import MARK_TAG
from nltk_cky.notations.rules.lexer import BARS
from nltk_cky.notations.rules.tokens import RuleText, Token
from nltk_cky.notations.source import GrammarError

_MANY = "short for many words"
# The kind of token at which it begins, what it may be, and how it is known.
_SIGNS = [
    ("name", "markup", r"\\(\||\\$|[a-z]{2,})|&#?\w+;|<br\b|\$\$ ?=|[\u200b-\u200f]"),
    ("name", "a quotation", r"[«´`']\w+[»´']"),
    ("name", "an operator", r"(?<=[\w)>])(\^[*+]|[⁺∗＊](?!\S))"),
    ("name", _MANY, r"(\.\.\.|…|etc\.?)( \w)?\s*($|\|)|0\W?1\W?2\W?3|\\d\b"),
    ("name", _MANY, r"(?<![^\s|>])[aA01а]( ?[-–] ?| to )[f-zF-Z2-9я]\s*($|\|)"),
    ("name", "prose", r"<?any (digit|letter|char)|one of \S \S |empty string|e\.g\. "),
    ("word", "a quote, which needs other quotes", r"""(?<= )(['"])\1\1(?= )"""),
    ("word", "meant as empty", r"""(?<=[=|:] )['"](?i:epsilon|ε|λ)['"]\s*($|[|;])"""),
    ("bar", "meant as a bar", rf"(?<=\w )(or|[^\w\s/{BARS}])(?= \w)|(?<=\w; )\w"),
    ("operator", "a prefix", r"""(?<= )[*+?](?=[\w<'"(])"""),
    ("operator", _MANY, r"""(?<=['"] )(\.\.\.|…)|\[\s*['"].['"] ?(-|\.\.) ?..."""),
    ("class", "no class", r"\[([^]]*(-\w[ ,|]+\w-|\w\.\.\w|\w\w:? \w\w)|\d+-\d\d+])"),
]
_OPEN_LABEL = re.compile(r"""\w?[(\[{"'`]+[^\W\d]\w*""")  # `(S`, of `(S -> NP VP)`
_RULE_NUMBER = re.compile(r"(\s\(?[RrPp]\d+\)?|\s\([ivx]+\)|\.\(\d+\))$")
_FRACTION = re.compile(r"(?<![\w.])([01]?\.\d+(?![.\d])|\d+ %)")
_LEXICON = 20  # lines of one word each, among which anything is a word


def remnants(text: RuleText) -> Iterator[GrammarError]:
    alone = {token: each for each, token in text.lone_tokens() if token.kind == "name"}
    entries = {token for token, each in alone.items() if not each.has("bar")}
    entries = entries if len(entries) >= _LEXICON else set()
    entries |= {token for token in alone if re.fullmatch(MARK_TAG, alone[token].lhs)}
    for kind, what, sign in _SIGNS:
        match = re.compile(sign).match
        for _, token in text.tokens(kind):
            if token not in entries and (found := match(token.line.text, token.start)):
                yield token.error(f"{found[0].rstrip(' |')} may be {what}")
    for each in text.statements:
        if _OPEN_LABEL.fullmatch(each.lhs):
            yield each.line.error(0, "expected nothing round a rule")
    for token in _fractions(text, alone):
        yield token.error("this may be a weight. If so, write it last, as [0.5]")
    sides = [each.tokens for each in text.statements]
    if sides[2:] and all(side and side[0].text == str(len(side) - 1) for side in sides):
        yield sides[0][0].error("this may be the rule's length. If so, remove it")
    for token in _idle_marks(text) or _idle_tails(text):
        yield token.error(f"{token.source} may be no word. If so, remove it")


def _fractions(text: RuleText, alone: Container[Token]) -> list[Token]:
    """Beside weights, or in most rules."""
    found = [t for _, t in text.tokens("name") if _FRACTION.match(t.line.text, t.start)]
    if text.has("weight"):
        return [token for token in found if token not in alone]
    is_most = 1 < len({token.line for token in found}) > len(text.statements) / 2
    return found if is_most and text.has("symbol") else []


def _idle_marks(text: RuleText) -> list[Token]:
    """Those of `S -> NP + VP`, `S -> $A $B`, `A || B`, `Adj * N` and `L -> I +`."""
    pairs = list(text.neighbours())
    joints = [a for a, b in pairs if b.kind == "symbol" and a.kind != "bar"]
    marks = "+-^;·" * text.is_linguistic
    marks += "$@%" * (len(joints) == len(list(text.tokens("symbol"))) > 1)
    if any(all(joint.is_mark(mark) for joint in joints) for mark in marks) and joints:
        return joints
    if len(ors := [b for _, b in pairs if b.is_mark("||")]) > 3 and not text.has("bar"):
        return ors
    stars = [(a, b) for a, b in pairs if a.kind == "symbol" and b.is_mark(*"*+")]
    if text.is_linguistic:
        return [star for _, star in stars if star.text == "*"]
    lasts = {each.tokens[1] for each in text.statements if len(each.tokens) == 2}
    return [star for a, star in stars if star in lasts and a.text not in text.cycles]


def _idle_tails(text: RuleText) -> list[Token]:
    """What all rules end in, as in `S -> a S / 0.7` and `S -> a S (R1)`."""
    lasts = [t for each in text.statements for t in each.alternatives()[-1][1:][-1:]]
    if not 1 < len(lasts) == len(text.statements):
        return []
    tails = {re.sub(r"^\d+$", "#", t.text) if t.kind == "name" else "" for t in lasts}
    is_weighted = text.has("weight") and any(t.text not in "01" for t in lasts)
    idle = r"[^\w)\]};.,#]+|½" + r"|\w\w+|[w#]" * is_weighted
    is_idle = len(tails) == 1 and re.fullmatch(idle, min(tails))
    are_numbered = all(_RULE_NUMBER.search(token.line.text) for token in lasts)
    return lasts if is_idle or are_numbered else []
