"""Where each rule begins and ends: lines to statements."""

import math
import re
from itertools import zip_longest

from nltk_cky.notations import lines as plain_lines
from nltk_cky.notations.lines import ARROW, MARK_TAG, QUOTED
from nltk_cky.notations.rules.lexer import BARS, Lexer
from nltk_cky.notations.rules.notation import Notation
from nltk_cky.notations.rules.operators import DEEPEST, TOO_DEEP
from nltk_cky.notations.rules.tokens import RuleText, Statement, Token
from nltk_cky.notations.source import Line
from nltk_cky.notations.weights import NUMBER

END_MARKS = {"semicolon": ";", "stop": ".", "comma": ","}

_ANY_ARROW = rf"{ARROW.pattern}|===?>|[–—−]-?>|[⇒⟹➔➝➜➞⭢↦\uf0ae\uf0e0]|:="
_MORE_ARROWS = {"equals": "|=", "colon": "|:"}
_NAME = r"(?:<\w[\w '-]{0,80}>|[^\W\d][\w'’$-]{0,80})"
_TAG = rf"{MARK_TAG}|[A-Z]+\|[A-Z]+"
_PHRASE = rf"{_NAME}(?: \w+){{0,9}}"  # as ISO's names are

# Left sides with their arrows. As in NLTK, one that holds an arrow needs a space.
_SPACED, _NAMED = rf"(\S+)\s+({ARROW.pattern})", rf"({_NAME})(?<!-)\s*({_ANY_ARROW})"
_BARE = rf"({_NAME})()(?![^\s,])(?!\s*\|)"
# By the setting `arrow`.
_FORMS = {
    "usual": [_SPACED, _NAMED, rf"((?:{MARK_TAG})(?=->)|\S+?)(==>|{ARROW.pattern})"],
    "equals": [rf"({_PHRASE})\s*(=)(?![=>])", _SPACED, _NAMED, rf"({_TAG})\s+(=)\s"],
    "colon": [_SPACED, _NAMED, rf"({_NAME})\s*(:[:-]?)", rf"({_TAG})\s+(:)(?=\s)"],
    "dash": [_SPACED, _NAMED, r"([^\W\d]\w*['’]*|<\w[^<>]*>)\s*([->])(?!>)"],
    "newline": [rf"({_NAME})()$"],
    "none": [_SPACED, _NAMED, _BARE, rf"({_TAG})()(?=\s+\S+$)"],
}
_HEADS = {arrow: list(map(re.compile, forms)) for arrow, forms in _FORMS.items()}
_LEAD = re.compile(
    rf"([(\[]{NUMBER}[)\]]"  # (1) or [0.5]
    r"|(?:Rule |[Rr])?\d+[.):](?!\d)"  # 1. or R1:
    rf"|(?:Rule )?{NUMBER}:?(?=\s))\s*"  # 0.5
)
_COMMENT_LINE = re.compile(r"//|--(?!-*>)|%+(\s(?!\s*start\b)|$)|;(?! [^\w\s;] ).*\w")
_LEFT_SIDE = re.compile(rf"{_NAME}\s*:?")
_RULE_OF_A_MARK = re.compile(rf"\W+\s({ARROW.pattern})(\s|$)")  # ; -> ;
_NEXT_RULE = re.compile(
    rf"{QUOTED}|\s(?:#|//).*"  # no rule begins within these
    rf"|[;,][;,\s]{{0,80}}(?={_NAME}\s{{0,9}}({_ANY_ARROW}))"
)
_BRACKET = re.compile(rf"{QUOTED}|([(\[{{])|([)\]}}])")
_ENOUGH = 500  # tokens in which to look for an open bracket


def head_of(line: Line, arrow: str = "usual") -> Statement | None:
    """The rule that a line begins, after any number, but without its tokens."""
    beginnings = [(0, "")]
    if lead := _LEAD.match(line.text):
        beginnings.insert(0, (lead.end(), lead[1]))
    for offset, number in beginnings:
        for pattern in _HEADS[arrow]:
            head = pattern.match(line.text, offset)
            if head and head[0][0] != "|":
                return Statement(line, line, head[1], head[2], number, head.end())
    return None


def prepared(lines: list[Line]) -> list[Line]:
    """What all notations agree on: no lines of comment, and one rule a line."""
    lines = plain_lines.without_block_comments(lines)
    lines = plain_lines.without_comment_lines(lines)
    lefts = {n.text.rstrip(" :") for n in lines if _LEFT_SIDE.fullmatch(n.text)}
    rules, depth = [], 0
    for line in lines:
        if _COMMENT_LINE.match(line.text) and not _RULE_OF_A_MARK.match(line.text):
            # Below left sides that stand alone, `-- Factor` is an alternative.
            mark, *rest = line.text.split()
            if not (len(lefts) > 1 and line.indent and mark in (";", "%", "--")):
                continue
            if lefts.isdisjoint(rest[:1]):
                message = "this may be an alternative or a comment. Quote it, or use #"
                raise line.error(0, message)
        rules += _one_rule_each(line)
        depth = 0 if depth and head_of(line) else depth
        for bracket in _BRACKET.finditer(line.text):  # once, and not for each notation
            if bracket[2] and depth > DEEPEST:
                raise line.error(bracket.start(), TOO_DEEP)
            depth = max(depth + bool(bracket[1]) - bool(bracket[2]), 0)
    return rules


def _one_rule_each(line: Line) -> list[Line]:
    """`S -> aA; A -> b` is two lines."""
    head = head_of(line) if "," in line.text or ";" in line.text else None
    # In `Loop -> for ( x ; i := y )`, the second arrow is a word.
    found = _NEXT_RULE.finditer(line.text, head.offset) if head else ()
    cuts = [cut for cut in found if head and cut[1] == head.arrow]
    if not cuts:
        return [line]
    separator = line.text[cuts[0].start()]
    starts = [0, *(cut.end() for cut in cuts)]
    ends = [*(cut.start() for cut in cuts), len(line.text.removesuffix(separator))]
    return [
        Line(line.file, line.number, line.text[i:j].rstrip(), line.indent + i)
        for i, j in zip(starts, ends, strict=True)
    ]


def read_statements(lines: list[Line], notation: Notation, tags: set[str]) -> RuleText:
    """The lines are `prepared`. `tags` have their rules in another file."""
    arrow = re.compile(_ANY_ARROW + _MORE_ARROWS.get(notation.arrow, ""))
    # Below a left side that stands alone, each line that is deeper is an alternative.
    margin = lines[0].indent if notation.arrow == "newline" else math.inf
    heads: list[Statement | None] = []
    for number, (line, below) in enumerate(zip_longest(lines, lines[1:])):
        is_header = number < int(notation.header)
        if (is_header or notation.arrow == "newline") and head_of(line):
            raise line.error(0, "expected no arrow on this line")
        head = head_of(line, notation.arrow)
        head = None if is_header or line.indent > margin else head
        if below and arrow.match(below.text) and re.fullmatch(_PHRASE, line.text):
            head = head or Statement(line, line, line.text, offset=len(line.text))
        heads.append(head)
    text = RuleText(notation, tags | {head.lhs for head in heads if head})
    lexer = Lexer(notation, text.defined, lines)
    # A line that begins where the rules do may be one that has lost its arrow.
    margins = {line.indent for line, head in zip(lines, heads, strict=True) if head}
    current: Statement | None = None
    for line, head in zip(lines, heads, strict=True):
        bar, offset = Token("bar", "", line, 0, 0), head.offset if head else 0
        again = None if head else arrow.match(line.text)
        if head:
            text.statements.append(current := head)
        elif current and line.indent > margin:  # a bar only repeats what the break says
            is_open = current.tokens and current.tokens[-1].kind != "bar"
            current.tokens += [bar] if is_open else []
            offset = 1 if re.match(r"\|[^|]", line.text) else 0
        elif current and again and current.arrow in ("", again[0]):  # an alternative
            current.tokens += [bar] if current.arrow else []
            current.arrow, offset = again[0], again.end()
        elif (
            current and not again and (way := _way_on(current, line, notation, margins))
        ):
            if way == "indent":
                current.indented.append(line)
                current.tokens += [bar] if notation.indent == "bar" else []
        else:
            text.notes.append((line, len(text.statements)))
            current = None
            continue
        lexer.read(line, offset, current)
    for statement in text.statements:
        statement.has_end = _has_end(statement, notation)
        if statement.has_end and (last := statement.tokens.pop()).text[:-1]:
            kind = "symbol" if last.text[:-1] in text.defined else "name"
            token = Token(kind, last.text[:-1], last.line, last.start, last.end - 1)
            statement.tokens.append(token)
    return text


def _has_end(statement: Statement, notation: Notation) -> bool:
    lasts = [t.text[-1] for t in statement.tokens[-1:] if t.kind in ("name", "comma")]
    return lasts == [END_MARKS.get(notation.end)]


def _way_on(rule: Statement, line: Line, notation: Notation, margins: set[int]) -> str:
    """What shows that the line goes on the rule: a "mark", an "indent" or nothing."""
    is_end = line.text in (";", ".") and not re.search(r"\w[;.]$", rule.last_line.text)
    if line.text[0] in BARS or is_end:
        return "mark"
    if line.text[0] == "%" or _has_end(rule, notation):
        return ""
    marks = "".join(t.text for t in rule.tokens[-_ENOUGH:] if t.kind == "name")
    is_open = sum(map(marks.count, "([{")) > sum(map(marks.count, ")]}"))
    if notation.end in ("semicolon", "stop") or (notation.is_ebnf and is_open):
        return "mark"
    if line.indent <= rule.line.indent or re.match(r"[\w ]{1,80}\w: ", line.text):
        return ""
    if not rule.tokens or rule.tokens[-1].text in ("|", ","):
        return "mark"
    is_next = line.number == rule.last_line.number + 1 or rule.is_bnf
    return "indent" if is_next and line.indent not in margins else ""
