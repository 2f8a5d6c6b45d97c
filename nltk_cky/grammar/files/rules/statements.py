"""Where each rule with an arrow begins and ends: lines to statements."""

import re
from collections import Counter
from collections.abc import Iterator

from nltk_cky.grammar.files import comments
from nltk_cky.grammar.files.source import Draft, Line, Statement
from nltk_cky.grammar.files.weights import NUMBER

ARROW = re.compile(r"-{1,40}>|→|⟶|::=|=>")
_ANY_ARROW = rf"{ARROW.pattern}|==>|[–—−]-?>|[⇒⟹➔➝➜➞⭢↦\uf0ae\uf0e0]|:="
_NAME = r"(?:<\w[\w '-]{0,80}>|[^\W\d][\w'’$-]{0,80})"
# A left side that holds an arrow needs space after it, as in NLTK.
_LITERAL_HEADS = [
    re.compile(rf"(\S+)\s+({ARROW.pattern})"),
    re.compile(r"(\S+?)(--?>|→|⟶|::=|=>)"),
]
_HEADS = [
    _LITERAL_HEADS[0],
    re.compile(rf"({_NAME})\s*({_ANY_ARROW})"),
    _LITERAL_HEADS[1],
]
_EQUALS_HEADS = [re.compile(rf"({_NAME}(?: \w+){{0,9}})\s*(=)(?![=>])"), *_HEADS[:2]]
_LEAD = re.compile(rf"([(\[]{NUMBER}[)\]]|[Rr]?\d+[.):](?!\d)|{NUMBER}:?(?=\s))\s*")
_NEXT_RULE = re.compile(
    rf"{comments.QUOTED}|[;,]\s{{0,80}}(?={_NAME}\s{{0,9}}({_ANY_ARROW}))"
)
_OTHER_BAR = re.compile(rf"{comments.QUOTED}|([∣｜│¦])")
_START = re.compile(r"%\s*start\s+(\S+)(\s+#.*)?")
_NAMED_START = re.compile(
    rf"(?:start(?: symbol)?\s*[:=]\s*)?({_NAME})(?:\s*[;#]?\s*1(?:[.,]0*)?)?",
    re.IGNORECASE,
)
_HEADING = re.compile(r"(grammar|lexicon|rules|productions):?|[-=*_]{3,}|```\w*", re.I)
_POUND_RULE = re.compile(r"""#\s+->\s+(['"]?)#\1(\s|$)""")  # the treebank's tag


def is_comment(line: Line) -> bool:
    return line.text[0] == "#" and not _POUND_RULE.match(line.text)


def has_arrow(line: Line) -> bool:
    lead = _LEAD.match(line.text)
    return bool(_head(line, _HEADS) or (lead and _head(line, _HEADS, lead.end())))


def literal_statements(lines: list[Line], draft: Draft) -> list[Statement]:
    """One rule a line, which a backslash or a leading bar continues."""
    found: list[Statement] = []
    for line in without_comment_lines(lines):
        if head := _head(line, _LITERAL_HEADS):
            found.append(Statement(line, head[1], head[2], [(line, head.end())]))
        elif line.text[0] == "|" and found:
            found[-1].parts.append((line, 0))
        else:
            _read_directive(line, draft)
    return found


def statements(lines: list[Line], draft: Draft) -> list[Statement]:
    """As `literal_statements`, with the layouts of slides, books and EBNF."""
    lines = without_comment_lines(comments.blanked(lines, _left_side))
    if not any("|" in line.text for line in lines):
        lines = [
            line._replace(text=_OTHER_BAR.sub(_as_bar, line.text)) for line in lines
        ]
    lines = [part for line in lines for part in _one_rule_each(line)]
    patterns = _HEADS
    heads = [_head(line, patterns) for line in lines]
    if not all(heads):
        with_equals = sum(bool(_EQUALS_HEADS[0].match(line.text)) for line in lines)
        if with_equals > sum(map(bool, heads)):
            patterns = _EQUALS_HEADS
            heads = [_head(line, patterns) for line in lines]
    ends = sum(line.text[-1] in ";." for line in lines)
    has_ends = ends >= max(sum(map(bool, heads)) - 1, 1)
    found: list[Statement] = []
    lone: Line | None = None  # a name that an arrow may follow on the next line
    for line, head in zip(lines, heads, strict=True):
        lead = _LEAD.match(line.text) if line.text[0] in "0123456789.([-Rr" else None
        if lead and (led := _head(line, patterns, lead.end())):
            head = led
        arrow = not head and re.match(rf"{_ANY_ARROW}|=", line.text)
        if lone and arrow:
            found.append(Statement(lone, lone.text, arrow[0], [(line, arrow.end())]))
            lone = None
            continue
        if lone:
            _read_lone(lone, found, draft)
        lone = None
        if head:
            number = lead[1] if lead and head.start() else ""
            found.append(
                Statement(line, head[1], head[2], [(line, head.end())], number)
            )
        elif found and arrow and arrow[0] == found[-1].arrow:
            bar = "|".ljust(arrow.end()) + line.text[arrow.end() :]
            found[-1].parts.append((line._replace(text=bar), 0))
        elif found and _continues(found[-1], line, has_ends):
            found[-1].parts.append((line, 0))
        else:
            lone = line
    if lone:
        _read_lone(lone, found, draft)
    if draft.start and all(rule.lhs != draft.start.symbol() for rule in found):
        for line in lines[:1] if lines[0].text[0] != "%" else ():
            raise _missing_arrow(line)
    return found


def drop_final_marks(found: list[Statement], quoted: bool, draft: Draft) -> None:
    """The `;` or `.` that ends each rule, and not the word that ends a few."""
    defined = {statement.lhs for statement in found}
    ended = [
        statement
        for statement in found
        if statement.tokens
        and (last := statement.tokens[-1]).kind == "name"
        and last.text[-1] in ";."
        and last.text not in defined
    ]
    marks = Counter(statement.tokens[-1].text[-1] for statement in ended)
    for mark, count in marks.most_common(1):
        missing = len(found) - count
        if not (
            missing == 0 or (missing == 1 and count > 2) or (quoted and mark == ";")
        ):
            return
        if len(found) == 1 and not quoted and found[0].arrow != "=":
            if mark == ".":
                return
            draft.doubt(found[0].line, "the final ; is read as the end of the rule.")
        draft.notation.append(f"a final {mark}")
        for statement in ended:
            last = statement.tokens[-1]
            if last.text == mark:
                statement.tokens.pop()
            elif last.text[-1] == mark:
                last.text, last.end = last.text[:-1], last.end - 1


def _head(
    line: Line, patterns: list[re.Pattern[str]], offset: int = 0
) -> re.Match[str] | None:
    for pattern in patterns if not line.text.startswith("|", offset) else ():
        if head := pattern.match(line.text, offset):
            return head
    return None


def _as_bar(match: re.Match[str]) -> str:
    return "|" if match[1] else match[0]


def _left_side(line: Line) -> str | None:
    head = _head(line, _HEADS)
    return head[1] if head else None


def _continues(statement: Statement, line: Line, has_ends: bool) -> bool:
    before, offset = statement.parts[-1]
    last = before.text[offset:].rstrip()[-1:]
    if line.text[0] in "|;":
        return line.text[0] == "|" or line.text == ";"
    if line.text[0] == "%" or (has_ends and last in (";", ".")):
        return False
    return has_ends or (line.indent > statement.line.indent and last in "|,([{")


def _read_lone(line: Line, before: list[Statement], draft: Draft) -> None:
    """A line that is no part of a rule."""
    if _HEADING.fullmatch(line.text) or re.match(r"%+(\s(?!\s*start\b)|$)", line.text):
        return
    if not before and not draft.start and (name := _NAMED_START.fullmatch(line.text)):
        draft.start = draft.symbols[name[1]]
    else:
        _read_directive(line, draft)


def _read_directive(line: Line, draft: Draft) -> None:
    if start := _START.fullmatch(line.text):
        draft.start = draft.symbols[start[1]]
    elif line.text[0] == "%":
        raise line.error(0, "expected %start and one symbol")
    else:
        raise _missing_arrow(line)


def _missing_arrow(line: Line) -> ValueError:
    after = re.match(r"\S+\s*", line.text)
    return line.error(after.end() if after else 0, "expected an arrow, ->")


def _one_rule_each(line: Line) -> list[Line]:
    """`S -> aA; A -> b` is two lines."""
    if ("," not in line.text and ";" not in line.text) or not has_arrow(line):
        return [line]
    end = next((m.start() for m in comments.OPENER.finditer(line.text) if m[1]), None)
    cuts = [cut for cut in _NEXT_RULE.finditer(line.text[:end]) if cut[1]]
    if not cuts:
        return [line]
    spans = zip(
        [0, *(cut.end() for cut in cuts)],
        [*(cut.start() for cut in cuts), None],
        strict=True,
    )
    return [
        Line(line.file, line.number, text, line.indent + i)
        for i, j in spans
        if (text := line.text[i:j].rstrip().removesuffix(cuts[0][0][0]).rstrip())
    ]


def without_comment_lines(lines: list[Line]) -> list[Line]:
    lines = list(_join_continued(lines))
    # NLTK takes `# -> '#'` for a comment, and so it is unless the tag is in use.
    rules = [line for line in lines if line.text[0] != "#"]
    if len(rules) < len(lines) and any("#" in n.text.split()[2:] for n in rules):
        return lines
    return rules


def _join_continued(lines: list[Line]) -> Iterator[Line]:
    parts: list[Line] = []
    for line in lines:
        # A blank line ends a continued one only where something new begins.
        after_gap = parts and line.number > parts[-1].number + 1
        if after_gap and (_head(line, _LITERAL_HEADS) or line.text[0] in "#%"):
            yield from _joined(parts)
            parts = []
        if parts or not is_comment(line):
            parts.append(line)
            if not line.text.endswith("\\"):
                yield from _joined(parts)
                parts = []
    yield from _joined(parts)


def _joined(parts: list[Line]) -> list[Line]:
    if not parts or (len(parts) == 1 and not parts[0].text.endswith("\\")):
        return parts
    pieces = [(part.text.removesuffix("\\").rstrip(), part) for part in parts]
    pieces = [piece for piece in pieces if piece[0]]
    joined, offset = [], 0
    for text, part in pieces:
        joined.append((offset, part))
        offset += len(text) + 1
    text = " ".join(text for text, _ in pieces)
    return [parts[0]._replace(text=text, joined=tuple(joined))] if text else []
