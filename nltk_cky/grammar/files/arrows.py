"""NLTK's syntax, and the ways in which people and programs stray from it."""

import re
from collections.abc import Iterator

from nltk_cky.grammar.files.source import Draft, Line, WrittenRule

NLTK_NAME = r"[\w/][\w/^<>-]*"
ARROW = re.compile(r"-+>|→|⟶|::=|=>")
_NUMBER = r"(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"

# A left side that holds an arrow needs space after it, as in NLTK.
_HEADS = [
    re.compile(rf"(\S+)\s+(?:{ARROW.pattern})"),
    re.compile(r"(\S+?)(?:--?>|→|⟶|::=|=>)"),
]
_NLTK_NAME = re.compile(NLTK_NAME)
_WEIGHT = rf"\[\s*(?P<weight>{_NUMBER})\s*\]"
_STRICT = re.compile(
    rf"""\s*(?:(?P<name>{NLTK_NAME})|(?P<word>'[^']*'|"[^"]*")|(?P<bar>\|)|{_WEIGHT})"""
)
_LOOSE = re.compile(
    rf"""(?P<escaped>'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
    rf"""|(?P<word>'[^']*'|"[^"]*"|[‘’].*?[’'](?![^\s|\[])|[“”„][^“”]*[”“])"""
    rf"""|(?P<bar>\|)|{_WEIGHT}|(?P<comment>\#.*)"""
    rf"""|(?P<name>[^\s|\[\]'"‘’“”„][^\s|\[\]"“”]*)"""
)
_CHUNK = re.compile(r"\s*(\S+)")
_POUND_RULE = re.compile(r"""#\s+->\s+(['"]?)#\1(\s|$)""")  # the treebank's tag
EMPTY_MARKS = {"ε", "ϵ", "λ"}

_Token = tuple[str, str, int]  # kind, text, offset


def is_comment(line: Line) -> bool:
    return line.text[0] == "#" and not _POUND_RULE.match(line.text)


def read_arrows(lines: list[Line], draft: Draft, quotes: bool = True) -> None:
    """Without `quotes`, a quotation mark is a letter like any other."""
    lines = list(_join_continued(lines))
    heads = [_head(line) for line in lines]
    defined = {head[1] for head in heads if head}
    unusual = {name for name in defined if not _NLTK_NAME.fullmatch(name)}
    # NLTK takes this line for a comment, and so it is unless the tag is in use.
    if "#" in defined and not any(
        "#" in line.text.split()[2:] for line in lines if line.text[0] != "#"
    ):
        return read_arrows([n for n in lines if n.text[0] != "#"], draft, quotes)
    reader = _RuleReader(draft, defined, unusual, quotes)
    for line, head in zip(lines, heads, strict=True):
        if head:
            reader.read(line, head[1], head.end())
        elif line.text[0] == "|" and draft.rules:
            reader.read(line, draft.rules[-1].lhs.symbol(), 1)
        elif start := re.fullmatch(r"%\s*start\s+(\S+)(\s+#.*)?", line.text):
            draft.start = draft.symbols[start[1]]
        elif line.text[0] == "%":
            raise line.error(0, "expected %start and one symbol")
        else:
            after = re.match(r"\S+\s*", line.text)
            raise line.error(after.end() if after else 0, "expected an arrow, ->")
    return None


def _head(line: Line) -> re.Match[str] | None:
    if line.text[0] == "|":
        return None
    return _HEADS[0].match(line.text) or _HEADS[1].match(line.text)


def _join_continued(lines: list[Line]) -> Iterator[Line]:
    parts: list[Line] = []
    for line in lines:
        # A blank line ends a continued one only where something new begins.
        after_gap = parts and line.number > parts[-1].number + 1
        if after_gap and (_head(line) or line.text[0] in "#%"):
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


class _RuleReader:
    def __init__(
        self, draft: Draft, defined: set[str], unusual: set[str], quotes: bool
    ) -> None:
        self.draft, self.defined, self.unusual, self.quotes = (
            draft,
            defined,
            unusual,
            quotes,
        )

    def read(self, line: Line, lhs: str, offset: int) -> None:
        symbols, rules = self.draft.symbols, self.draft.rules
        # Where all names are NLTK's, a line that NLTK can read means what it does
        # there.
        tokens = None if self.unusual or not self.quotes else _strict(line.text, offset)
        rules.append(WrittenRule(line, symbols[lhs], []))
        for kind, text, place in self.loose(line, offset) if tokens is None else tokens:
            if kind == "name":
                if text not in EMPTY_MARKS or text in self.defined:
                    rules[-1].rhs.append(symbols[text])
            elif kind == "word":
                rules[-1].rhs.append(text[1:-1])
            elif kind == "escaped":
                rules[-1].rhs.append(re.sub(r"""\\([\\'"])""", r"\1", text[1:-1]))
            elif kind == "bar":
                rules.append(WrittenRule(line, symbols[lhs], []))
            elif float(text) > 1:
                raise line.error(place, "expected a probability of at most 1")
            else:
                rules[-1].weight = float(text)

    def loose(self, line: Line, offset: int) -> Iterator[_Token]:
        kind, chunk_end = "", 0
        while offset < len(line.text):
            if offset >= chunk_end and (chunk := _CHUNK.match(line.text, offset)):
                offset, chunk_end = chunk.span(1)
                is_name = chunk[1] in self.defined and (chunk[1], kind) != (
                    "#",
                    "weight",
                )
                if is_name or (not self.quotes and chunk[1][0] in "'\""):
                    kind, offset = "name", chunk_end
                    yield kind, chunk[1], offset
                    continue
            match = _LOOSE.match(line.text, offset)
            if match is None:
                raise line.error(offset, _expectation(line.text[offset]))
            kind = match.lastgroup or ""
            if kind == "comment":
                return
            if kind == "name" and ARROW.fullmatch(match[0]):
                raise line.error(
                    offset,
                    "expected a symbol, not a second arrow: give each rule its own "
                    "line",
                )
            yield kind, match[kind], offset
            offset = match.end()


def _strict(text: str, offset: int) -> list[_Token] | None:
    tokens = []
    while offset < len(text):
        match = _STRICT.match(text, offset)
        if match is None:
            return None
        kind = match.lastgroup or ""
        tokens.append((kind, match[kind], match.start(kind)))
        offset = match.end()
    return tokens


def _expectation(character: str) -> str:
    if character in "[]":
        return (
            "expected a probability such as [0.5]; features such as [NUM=sg] need "
            "nltk.FeatureChartParser"
        )
    return "expected a closing quote for this word"
