"""Where each rule begins and ends: lines to statements."""

import re
from typing import NamedTuple

from nltk_cky.notations import lines as plain_lines
from nltk_cky.notations.lines import ARROW, MARK_TAG, QUOTED
from nltk_cky.notations.rules.lexer import BARS, Lexer
from nltk_cky.notations.rules.notation import Notation
from nltk_cky.notations.rules.tokens import RuleText, Statement, Token
from nltk_cky.notations.source import Line
from nltk_cky.notations.weights import NUMBER

END_MARKS = {"semicolon": ";", "stop": ".", "comma": ","}

_ANY_ARROW = rf"{ARROW.pattern}|==>|[–—−]-?>|[⇒⟹➔➝➜➞⭢↦\uf0ae\uf0e0]|:="
_NAME = r"(?:<\w[\w '-]{0,80}>|[^\W\d][\w'’$-]{0,80})"
_TAG = rf"{MARK_TAG}|[A-Z]+\|[A-Z]+"
_PHRASE = rf"{_NAME}(?: \w+){{0,9}}"  # as ISO's names are

# Left sides with their arrows. As in NLTK, one that holds an arrow needs a space.
_SPACED = re.compile(rf"(\S+)\s+({ARROW.pattern})")
_NAMED = re.compile(rf"({_NAME})\s*({_ANY_ARROW})")
_UNSPACED = re.compile(r"(\S+?)(--?>|→|⟶|::=|=>)")
# By the setting `arrow`.
_HEADS = {
    "usual": [_SPACED, _NAMED, _UNSPACED],
    "equals": [re.compile(rf"({_PHRASE})\s*(=)(?![=>])"), _SPACED, _NAMED],
    "colon": [
        _SPACED,
        _NAMED,
        re.compile(rf"({_NAME})\s*(:[:-]?)"),
        re.compile(rf"({_TAG})\s+(:)(?=\s)"),
    ],
    "dash": [re.compile(r"([^\W\d]\w*['’]*)\s*([->])(?!>)")],
    "newline": [re.compile(rf"({_NAME})()$")],
    "none": [
        re.compile(rf"({_NAME})()(?![^\s,])(?!\s*\|)"),
        re.compile(rf"({_TAG})()(?=\s+\S+$)"),
    ],
}
_WITHOUT_ARROWS = "dash", "newline", "none"
_LEAD = re.compile(
    rf"([(\[]{NUMBER}[)\]]"  # (1) or [0.5]
    r"|(?:Rule |[Rr])?\d+[.):](?!\d)"  # 1. or R1:
    rf"|(?:Rule )?{NUMBER}:?(?=\s))\s*"  # 0.5
)
_COMMENT_LINE = re.compile(r"//|--(?!-*>)|%+(\s(?!\s*start\b)|$)|;.*\w")
_LEFT_SIDE_ALONE = re.compile(rf"({_NAME})\s*:?")
_RULE_OF_A_MARK = re.compile(rf"\W+\s({ARROW.pattern})\s")  # ; -> ;
_NEXT_RULE = re.compile(
    rf"{QUOTED}|\s(?:#|//).*"  # no rule begins within these
    rf"|[;,][;,\s]{{0,80}}(?={_NAME}\s{{0,9}}({_ANY_ARROW}))"
)
_ENOUGH = 500  # tokens in which to look for an open bracket


class Head(NamedTuple):
    lhs: str
    arrow: str
    end: int
    lead: str = ""


def head_of(line: Line, arrow: str = "usual") -> Head | None:
    """The left side with which a line begins, after any number."""
    beginnings = [(0, "")]
    if lead := _LEAD.match(line.text):
        beginnings.insert(0, (lead.end(), lead[1]))
    for offset, number in beginnings:
        for pattern in _HEADS[arrow]:
            head = pattern.match(line.text, offset)
            if head and head[0][0] != "|":
                return Head(head[1], head[2], head.end(), number)
    return None


def prepared(lines: list[Line]) -> list[Line]:
    """What all notations agree on: no lines of comment, and one rule a line."""
    lines = plain_lines.without_block_comments(lines)
    lines = plain_lines.without_comment_lines(lines)
    alone = (_LEFT_SIDE_ALONE.fullmatch(line.text) for line in lines)
    left_sides = {found[1] for found in alone if found}
    rules = []
    for line in lines:
        if not _is_comment(line, left_sides):
            rules += _one_rule_each(line)
        elif len(left_sides) > 1 and _may_be_alternative(line):
            line.warn(
                "this line is read as a comment. If it is an alternative, put the "
                "grammar's words in quotes; if not, begin it with #."
            )
    return rules


def _is_comment(line: Line, left_sides: set[str]) -> bool:
    """Below left sides that stand alone, an indented `-- Factor` is an alternative."""
    if not _COMMENT_LINE.match(line.text) or _RULE_OF_A_MARK.match(line.text):
        return False
    return not _may_be_alternative(line) or left_sides.isdisjoint(
        line.text.split()[1:2]
    )


def _may_be_alternative(comment: Line) -> bool:
    return comment.indent > 0 and comment.text.split()[0] in (";", "%", "--")


def _one_rule_each(line: Line) -> list[Line]:
    """`S -> aA; A -> b` is two lines."""
    head = head_of(line) if "," in line.text or ";" in line.text else None
    if head is None:
        return [line]
    # In `Loop -> for ( x ; i := y )`, the second arrow is a word.
    found = _NEXT_RULE.finditer(line.text, head.end)
    cuts = [cut for cut in found if cut[1] == head.arrow]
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
    heads = _heads(lines, notation)
    text = RuleText(notation, tags | {head.lhs for head in heads if head})
    lexer = Lexer(notation, text.defined, lines)
    arrow = _arrow_of(notation)
    current: Statement | None = None
    for line, previous, head in zip(lines, [lines[0], *lines], heads, strict=False):
        if head:
            current = Statement(line, head.lhs, head.arrow, head.lead)
            text.statements.append(current)
            lexer.read(line, head.end, current)
        elif current and _is_alternative(line, lines[0], notation):
            _add_alternative(line, current, lexer)
        elif current and (first := arrow.match(line.text)):
            if current.arrow:  # said again, it begins another alternative
                current.tokens.append(Token("bar", first[0], line, 0, first.end()))
            current.arrow = first[0]
            lexer.read(line, first.end(), current)
        elif current and _continues(current, line, notation):
            lexer.read(line, 0, current)
        elif current and _is_indented(current, line, previous, notation):
            current.indented.append(line)
            if notation.indent == "bar":
                current.tokens.append(Token("bar", "", line, 0, 0))
            lexer.read(line, 0, current)
        else:
            text.notes.append((line, len(text.statements)))
            current = None
    if notation.end != "none":
        _drop_ends(text, lines[0])
    return text


def _arrow_of(notation: Notation) -> re.Pattern[str]:
    other = {"equals": "|=", "colon": "|:"}.get(notation.arrow, "")
    return re.compile(_ANY_ARROW + other)


def _heads(lines: list[Line], notation: Notation) -> list[Head | None]:
    """For each line, the left side that it gives, if any."""
    arrow = _arrow_of(notation)
    heads: list[Head | None] = []
    for number, line in enumerate(lines):
        is_header = number < int(notation.header)
        if (is_header or notation.arrow in _WITHOUT_ARROWS) and head_of(line):
            raise line.error(0, "expected no arrow on this line")
        has_no_head = is_header or _is_alternative(line, lines[0], notation)
        head = None if has_no_head else head_of(line, notation.arrow)
        arrow_follows = number + 1 < len(lines) and arrow.match(lines[number + 1].text)
        if not head and arrow_follows and re.fullmatch(_PHRASE, line.text):
            head = Head(line.text, "", len(line.text))
        heads.append(head)
    return heads


def _is_alternative(line: Line, first_line: Line, notation: Notation) -> bool:
    """Below a left side that stands alone, each indented line is one."""
    return notation.arrow == "newline" and line.indent > first_line.indent


def _add_alternative(line: Line, statement: Statement, lexer: Lexer) -> None:
    """A bar at the break between two lines only repeats what the break says."""
    if statement.tokens and statement.tokens[-1].kind != "bar":
        statement.tokens.append(Token("bar", "", line, 0, 0))
    lexer.read(line, 1 if re.match(r"\|[^|]", line.text) else 0, statement)


def _has_end(statement: Statement, notation: Notation) -> bool:
    if not statement.tokens or notation.end == "none":
        return False
    last = statement.tokens[-1]
    return last.kind in ("name", "comma") and last.text[-1] == END_MARKS[notation.end]


def _drop_ends(text: RuleText, first_line: Line) -> None:
    ended = [each for each in text.statements if _has_end(each, text.notation)]
    if not ended:
        mark = END_MARKS[text.notation.end]
        raise first_line.error(0, f"expected rules that end in {mark}")
    for statement in ended:
        statement.has_end = True
        last = statement.tokens.pop()
        if rest := last.text[:-1]:
            kind = "symbol" if rest in text.defined else "name"
            token = Token(kind, rest, last.line, last.start, last.end - 1)
            statement.tokens.append(token)


def _continues(statement: Statement, line: Line, notation: Notation) -> bool:
    """Whether a mark shows that the line belongs to the rule."""
    if line.text[0] in BARS or line.text in (";", "."):
        return True
    if _is_over(statement, line, notation):
        return False
    if notation.end in ("semicolon", "stop"):
        return True
    wants_more = not statement.tokens or statement.tokens[-1].text in ("|", ",")
    if wants_more and line.indent > statement.line.indent:
        return True
    return notation.is_ebnf and _has_open_bracket(statement)


def _has_open_bracket(statement: Statement) -> bool:
    recent = statement.tokens[-_ENOUGH:]
    marks = "".join(token.text for token in recent if token.kind == "name")
    return sum(map(marks.count, "([{")) > sum(map(marks.count, ")]}"))


def _is_indented(
    statement: Statement, line: Line, previous: Line, notation: Notation
) -> bool:
    is_next = line.number == previous.number + 1 or statement.is_bnf
    is_deeper = line.indent > statement.line.indent
    return is_deeper and is_next and not _is_over(statement, line, notation)


def _is_over(statement: Statement, line: Line, notation: Notation) -> bool:
    return line.text[0] == "%" or _has_end(statement, notation)
