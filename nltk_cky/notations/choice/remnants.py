"""What is left of a notation that we do not know, and would pass for words.

These rule no reading out, or a worse one might win. They stop the one that is chosen.
"""

import re
from collections.abc import Iterator
from itertools import pairwise, takewhile

from nltk_cky.notations.lines import ARROW, MARK_TAG
from nltk_cky.notations.rules.lexer import BARS
from nltk_cky.notations.rules.tokens import RuleText, Statement, Token
from nltk_cky.notations.source import GrammarError

_MANY, _LIST = "short for many words", "a list of alternatives, which needs bars"
# The kind of token at which it begins, what it may be, and how it is known.
_SIGNS = [
    ("name", "markup", r"\\(\||\\$|[a-z]{2,})|&#?\w+;|<br\b|\$\$ ?=|[\u200b-\u200f]"),
    ("name", "part of a pattern", r"[*+?]?\\+[.*+?()\[\]]|(?<=\w])[*+?][^\w\s|),;]"),
    ("name", "an attribute", r"[A-Z]\w*\.[a-z]{3}"),
    ("name", _LIST, r"(?<=[>→=] )[a-z]{3,}(( ?[,/] ?[a-z]{3,}){2,}|( or [a-z]{3,})+)$"),
    ("name", "a second rule", rf"[\w'’<>]{{0,80}}(?<=[\w'’>])({ARROW.pattern})"),
    ("name", "a class with a slip", r"(?<!\w)\[\w-\w[^\s\]]{0,80}]"),
    ("name", "a choice, which needs ( )", r"<\w+( ?\| ?\w+)+>"),
    ("name", "a quotation", r"[«´`']\w+[»´']|\*\*\w+\*\*"),
    ("name", "an operator", r"(?<=\w>)(_?opt|_\w)\b|[a-c01](\^[\dnm]|[²³ⁿ])"),
    ("name", "an operator", r"(?<=[\w)>])(\^[*+]|[⁺∗＊](?!\S))"),
    ("name", "an operator", r"""(?<=\) )[*+?](?= ?[)}])|(?<=['"] )[*+?](?= )"""),
    ("name", "an operator", r"(?<=[\w)] )[*+?](?= ?])|(?<=\[ )\[(?=.{1,200}] ])"),
    ("name", _MANY, r"(\.\.\.|…|etc\.?)( \w)?\s*($|[|,])|0\W?1\W?2\W?3|\\d\b"),
    ("name", _MANY, r"(?<![^\s|>])[aA01а]( ?[-–] ?| to )[f-zF-Z2-9я]\s*($|[|;.])"),
    ("name", "prose", r"any (digit|letter|char)|one of \S \S |empty string|e\.g\. "),
    ("name", "prose", r"<any[ _]|<\w+ (of|that|which|except|from|in|with) "),
    ("name", "prose", r"""(?<=['"] )(to|except) ['"]|(or|except) ['"]|0x\w\w|U\+\w"""),
    ("name", "meant as empty", r"(?<![|>=:] )(?<=\s)epsilon\b|epsilon(?= [^|])"),
    ("name", "meant as empty", r"(?i:[_$@#<]+(eps|empty|blank)[_>]*(?!\S)|empty_str)"),
    (
        "name",
        "meant as empty",
        r"(?i:(?!epsilon\b)[_$@]*e[psi]{1,4}l\w{1,3}[nm][e_]*\b)",
    ),
    ("word", "a quote, which needs other quotes", r"""(?<= )("{3}|'{3})(?= )"""),
    ("word", "meant as empty", r"""['"](?i:epsilon|ε|λ)['"](?=\s*($|[|;.]))"""),
    ("bar", "meant as a bar", rf"(?<=\w )(or|[vlI]|[^\w\s/{BARS}])(?= \w)|(?<=\w; )\w"),
    ("comma", "a word", r"(?<=[=|>] ),"),
    ("weight", "no weight", r"""((?<=['"])|(?<=[\w'"] ))\[\S+](?= ?[\w'"<])"""),
    ("operator", _LIST, r"""(?<=[>→=:] )[(\[{] ?['"]\w+.(, ?['"]\w+.)+ ?[)\]}]$"""),
    ("class", "a weight with a slip", r"\[\w*\. ?\d+\w?]"),
    ("operator", "a prefix", r"""(?<= )[*+?](?=[\w<'"(])"""),
    ("operator", _MANY, r"""(?<=['"] )(\.\.\.|…)|\[\s*['"].['"] ?(-|\.\.) ?..."""),
    ("operator", "a count or a range", r"\{(,\d+|\d+(-|\.\.)\d+)}|\[\w\.\.\w]"),
    ("class", "no class", r"\[([\w+*<]( ?[-,|–] | ?[,|–]| )[-\w/>]]|(\w-n|[a-z]\d)])"),
    ("class", "no class", r"\[(?![^]]*(\\|#x))[^]]*(?P<c>[^]-])[^]]*(?<!-)(?P=c)"),
    ("class", "no class", r"\[([^]]*(-\w[ ,|]+\w-|\w\.\.\w|\w\w:? \w\w)|\d+-\d\d+])"),
]
_ANY_SIGN = {
    kind: re.compile("|".join(sign for own, _, sign in _SIGNS if own == kind)).match
    for kind, _, _ in _SIGNS
}
_OPEN_LABEL = re.compile(r"""\w?[(\[{"'`]+[^\W\d]\w*""")  # `(S`, of `(S -> NP VP)`
_HAS_ARGUMENTS = re.compile(r"\w+[(\[{]\S")
_ARROWS_END = re.compile(r"[-=:<~]{0,9}[=>→]")
_ROUND_ARROW = re.compile(r"[\w>][-=:<~|]+\n|\s\n[-=:>~→]{1,3}\s")  # \n for the arrow
_RULE_NUMBER = re.compile(r"(\s\(?[RrPp]\d+\)?|\s\([ivx]+\)|\.\(\d+\))$")
_FRACTION = re.compile(r"(?<![\w.])([01]?\.\d+(?![.\d])|\d+ %)")
_ASIDE = re.compile(r"(\s\s+| [-–:;] )[^\s|]+ [^|]{0,200}[a-z]{3}\W?$")
_LEXICON = 20  # lines of one word each, among which anything is a word


def remnants(text: RuleText) -> Iterator[GrammarError]:
    for token in _marked(text):
        for kind, what, sign in _SIGNS:
            found = re.compile(sign).match(token.line.text, token.start)
            if found and kind == token.kind:
                yield token.error(f"{found[0].rstrip(' |')} may be {what}")
    used = {text.statements[0].lhs, *text.texts("symbol")}
    for each in text.statements:
        if _OPEN_LABEL.fullmatch(each.lhs):
            yield each.line.error(0, "expected nothing round a rule")
        if _HAS_ARGUMENTS.match(each.lhs) and each.lhs not in used:
            yield each.line.error(0, "nothing uses this. Write features as NP[NUM=sg]")
        is_joined = not text.has_quotes and any(t.line.joined for t in each.tokens)
        if is_joined and not all(each.alternatives()):
            yield each.line.error(each.offset, "a final \\ in this rule may be a word")
    for each in _long_arrows(text):
        yield each.line.error(each.offset, "this may be part of the arrow. Write ->")
    for token in _numbers(text):
        yield token.error("this may be a weight or a count. Write a weight as [0.5]")
    for token in _joints(text) or _postfixes(text) or _tails(text) or _asides(text):
        yield token.error(f"{token.source} may be no word. If so, remove it")


def _marked(text: RuleText) -> list[Token]:
    """The tokens with a sign, but for the words of a treebank."""
    tokens = text.tokens(*_ANY_SIGN)
    found = [(s, t) for s, t in tokens if _ANY_SIGN[t.kind](t.line.text, t.start)]
    lone = text.lone_tokens() if found else ()
    entries = {t for each, t in lone if t.kind == "name" and not each.has("bar")}
    entries = entries if len(entries) >= _LEXICON else set()
    return [t for s, t in found if not (t in entries or re.fullmatch(MARK_TAG, s.lhs))]


def _long_arrows(text: RuleText) -> list[Statement]:
    """`::==` and `|->`, of which only a part is known."""
    rules = text.statements
    if all(_ARROWS_END.match(s.line.text, s.offset + (not s.arrow)) for s in rules):
        return rules
    heads = {s.line.text[:99].replace(s.arrow, "\n", 1): s for s in rules if s.arrow}
    return [each for head, each in heads.items() if _ROUND_ARROW.search(head)]


def _numbers(text: RuleText) -> list[Token]:
    """Fractions beside weights or in most rules, and the length of each rule."""
    sides = [each.tokens for each in text.statements]
    if sides[2:] and all(side and side[0].text == str(len(side) - 1) for side in sides):
        return sides[0]
    found = [t for _, t in text.tokens("name") if _FRACTION.match(t.line.text, t.start)]
    if found and text.has("weight"):
        lone = {token for _, token in text.lone_tokens()}
        return [token for token in found if token not in lone]
    is_most = 1 < len({token.line for token in found}) > len(sides) / 2
    return found if is_most and text.has("symbol") else []


def _joints(text: RuleText) -> list[Token]:
    """The marks of `S -> NP + VP`, `S -> $A $B` and `S : a b : column`."""
    again = ([t for t in s.tokens if t.is_mark(s.arrow)] for s in text.statements)
    if 1 < len(columns := list(takewhile(bool, again))) == len(text.statements):
        return columns[0]
    joints = (a for a, b in text.neighbours() if b.kind == "symbol" and a.kind != "bar")
    first, marks = next(joints, None), "$@%" + "+-^;·" * text.is_linguistic
    if not (first and first.is_mark(*marks)):
        return []
    others, symbols = [joint.text for joint in joints], list(text.tokens("symbol"))
    is_each = first.text not in "$@%" or len(symbols) == len(others) + 1 > 1
    return [first] if is_each and {*others} <= {first.text} else []


def _postfixes(text: RuleText) -> list[Token]:
    """Read as words, as in `Det Adj * N`, `List -> Item +` and `<d>+.<d>+`."""
    marks = {*("*+?" if text.has("operator") else "*+")} & text.texts("name")
    if not marks:
        return []
    found, cycle = [], text.cycles.get
    for each, side in text.alternatives():
        has_postfix = any(t.kind == "operator" and t in each.postfixes for t in side)
        for part, mark in pairwise(side):
            is_last = mark is side[-1] and cycle(each.lhs, -1) != cycle(part.text)
            is_odd = has_postfix if part.touches(mark) else is_last
            is_odd |= text.is_linguistic and mark.text == "*"
            if is_odd and part.kind == "symbol" and mark.is_mark(*marks):
                found.append(mark)
    return found


def _tails(text: RuleText) -> list[Token]:
    """What all rules end in, as in `S -> a S / 0.7` and `S -> a S (R1)`."""
    sides = (each.alternatives()[-1] for each in text.statements)
    lasts = [side[-1] for side in takewhile(lambda side: side[1:], sides)]
    if not 1 < len(lasts) == len(text.statements):
        return []
    tails = {re.sub(r"^\d+$", "0", t.text) if t.kind == "name" else "" for t in lasts}
    is_weighted = text.has("weight") and any(t.text not in "01" for t in lasts)
    idle = r"[^\w)\]};.,]+|½" + r"|\w\w+|[w0]" * is_weighted
    is_idle = len(tails) == 1 and re.fullmatch(idle, min(tails))
    are_numbered = all(_RULE_NUMBER.search(token.line.text) for token in lasts)
    return lasts if is_idle or are_numbered else []


def _asides(text: RuleText) -> list[Token]:
    """Prose beside a linguist's rule, as in `S -> NP VP   owls hunt`."""
    pairs, kinds = text.neighbours() if text.is_linguistic else (), ("name", "operator")
    firsts = ((a, b) for a, b in pairs if a.kind == "symbol" and b.kind in kinds)
    return [b for a, b in firsts if _ASIDE.match(a.line.text, a.end)]
