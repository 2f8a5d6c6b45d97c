"""A right side's text to tokens. A run of letters and marks is one "name" for now."""

import re

from nltk_cky.grammar import patterns
from nltk_cky.notations.lines import ARROW, NLTK_NAME
from nltk_cky.notations.rules.characters import CLASS, unescaped
from nltk_cky.notations.rules.notation import Notation
from nltk_cky.notations.rules.tokens import Statement, Token
from nltk_cky.notations.source import Line
from nltk_cky.notations.weights import ENCLOSED, LEADING, NUMBER

BARS = "|∣｜│¦"
_NEVER = "(?!)"

_PLAIN = r"""'[^']*'|"[^"]*\""""
_ESCAPED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_DOUBLED = r"""'(?:[^']|'')*'|"(?:[^"]|"")*\""""
_CURLY = r"[‘’].{0,200}?[‘’'](?!\w)|[“”„][^“”]{0,999}[”“]|(?<!`)`[^`\s]+`(?!`)"
# A plain word has no escapes, unless it could not end at its first quote: 'o\'clock'.
_CUT_SHORT = r"""(?=(?:'[^']*\\'|"[^"]*\\")[^\s|,;)\]}])"""

# What each setting matches.
_QUOTES = {
    "plain": f"(?P<escaped>{_CUT_SHORT}(?:{_ESCAPED}))|(?P<word>{_PLAIN}|{_CURLY})",
    "escapes": f"(?P<escaped>{_ESCAPED})|(?P<word>{_CURLY})",
    "doubled": f"(?P<doubled>{_DOUBLED})",
    "none": _NEVER,
}
_COMMENTS = {
    "usual": "#|//",
    "hash": "#",
    "none": _NEVER,
    "percent": "#|//|%(?!empty)",
    "dashes": "#|//|--",
}
_COMMAS = {"word": _NEVER, "join": ",", "bar": r"(?<=\S),(?!$|.*\|)"}

_CHUNK = re.compile(r"\s*(\S+)")
_PATTERN = re.compile(rf"{patterns.WRITTEN}(?![^\s|,;.*+?)\[\]{{}}])")
_PROSE = re.compile(r"<any[ _][^<>]{1,200}>|<\w+ [^<>]*['\"][^<>]*>|\?[^?]{3,200}\?")
_TOUCHING_WORD = re.compile(r"'[^\s']*'")
_LEADING_WEIGHT = re.compile(LEADING)


class Lexer:
    def __init__(
        self, notation: Notation, defined: set[str], lines: list[Line]
    ) -> None:
        self.notation = notation
        self.defined = defined
        self.pattern = _token_pattern(notation, defined, lines)

    def read(self, line: Line, offset: int, statement: Statement) -> None:
        """Adds the rest of the line to the statement."""
        statement.last_line = line
        while chunk := _CHUNK.match(line.text, offset):
            offset = chunk.start(1)
            if self.is_symbol(chunk, statement):
                token = Token("symbol", chunk[1], line, offset, chunk.end())
                statement.tokens.append(token)
                offset = token.end
            while offset < chunk.end():
                token = self.token(line, offset, statement)
                if token.kind == "comment":
                    statement.comments.append(token)
                else:
                    statement.tokens.append(token)
                offset = token.end

    def is_symbol(self, chunk: re.Match[str], statement: Statement) -> bool:
        """All between two spaces is one if it has a rule, even `ADVP|PRT` or `#`."""
        if chunk[1] not in self.defined:
            return False
        if chunk[1] == "#" and _last_kind(statement) == "weight":
            return False
        if self.notation.arrow == "equals":  # `digit` may begin the name `digit list`
            longer = self.pattern.match(chunk.string, chunk.start(1))
            return longer is None or longer.end() <= chunk.end()
        return True

    def token(self, line: Line, offset: int, statement: Statement) -> Token:
        if special := self.special(line.text, offset, _last_kind(statement)):
            kind, found = special
            return Token(kind, found[0], line, offset, found.end())
        match = self.pattern.match(line.text, offset)
        assert match and match.lastgroup  # since "stray" takes any character
        token = Token(match.lastgroup, match[0], line, offset, match.end())
        if token.kind in ("word", "escaped", "doubled"):
            token.text = self.unquoted(token)
            token.kind = "word"
        elif token.kind in ("code", "raw", "pound"):
            self.read_prefixed(token, statement)
        elif token.kind == "comma" and self.notation.comma == "bar":
            token.kind = "bar"
        elif token.kind == "stray" and token.text not in "[]":
            raise token.error("expected a closing quote for this word")
        elif token.kind in ("name", "stray"):
            self.read_name(token)
        return token

    def special(
        self, text: str, offset: int, last_kind: str
    ) -> tuple[str, re.Match[str]] | None:
        """A token that depends on what it holds, or on what comes before it."""
        first = text[offset]
        may_be_weight = self.notation.numbers == "first" and last_kind == "bar"
        if may_be_weight and (weight := _LEADING_WEIGHT.match(text, offset)):
            return "weight", weight
        may_be_class = first == "[" and text.find("]", offset, offset + 400) > 0
        if may_be_class and (found := CLASS.match(text, offset)):
            return ("class", found) if self.is_class(found[1]) else None
        if first == "/" and (found := _PATTERN.match(text, offset)):
            return ("pattern", found) if self.is_pattern(found[0]) else None
        if self.notation.is_ebnf and (prose := _PROSE.match(text, offset)):
            is_postfix = first == "?" and last_kind not in ("bar", "comma")
            if not is_postfix and prose[0] not in self.defined:
                return "prose", prose
        return None

    def is_pattern(self, text: str) -> bool:
        """One such as `/a/` is no more than a name, unless the notation says so."""
        if self.notation.slash == "marked":
            return not re.fullmatch(NLTK_NAME, text)
        return self.notation.slash == "pattern"

    def is_class(self, inside: str) -> bool:
        """`[a-z]` and `[^"]` are. `[else-part]`, `["-"]` and `[0.5]` are not."""
        if self.notation.brackets == "class":
            return True
        is_weight = re.fullmatch(rf"\s*(?!0\d){NUMBER}\s*", inside)
        if is_weight or self.notation.ranges == "word":
            return False
        if re.match(r"\^\S", inside):
            return True
        if re.search(r"""(['"]).+\1|\[""", inside):  # a word, or another bracket
            return False
        if re.search(r"\\\S|#x\w", inside):  # an escape
            return True
        if self.defined.intersection(re.findall(r"<[^<>]+>|\w[\w'-]*", inside)):
            return False
        beside_ranges, ranges = re.subn(r"\w-\w", " ", inside)
        holds_name = re.search(r"[^\W\d_]{3}", beside_ranges)
        return self.notation.brackets == "mixed" or (ranges > 0 and not holds_name)

    def unquoted(self, token: Token) -> str:
        quote, inside = token.text[0], token.text[1:-1]
        if token.kind == "word":
            return inside
        if token.kind == "doubled":
            return inside.replace(2 * quote, quote)
        if self.notation.quotes == "plain":
            return re.sub(r"""\\([\\'"])""", r"\1", inside)
        return unescaped(inside)

    def read_prefixed(self, token: Token, statement: Statement) -> None:
        """In EBNF, `#x20` is a class and `r"a+"` a pattern. `#` may be a word."""
        follows_name = _last_kind(statement) not in ("word", "weight")
        is_word = (
            token.kind == "pound" and self.notation.has_bare_words and follows_name
        )
        if token.kind == "code" and statement.is_bnf:
            token.kind = "class"
            token.text = f"[{token.text}]"
        elif token.kind == "raw" and statement.is_bnf:
            token.kind = "pattern"
            token.text = f"/{token.text[2:-1]}/"
        elif is_word or token.text[0] == "r":
            token.kind = "name"
            token.end = token.start + 1
            token.text = token.source
        else:
            token.kind = "comment"
            token.end = len(token.line.text)
            token.text = token.source

    def read_name(self, token: Token) -> None:
        if ARROW.fullmatch(token.text):
            raise token.error(
                "expected a symbol, not a second arrow: give each rule its own line"
            )
        if token.text[0] in "'\"" and not self.notation.has_bare_words:
            raise token.error("expected a closing quote for this word")
        name = token.text.partition("'")[0]
        if self.notation.quotes != "none" and self.is_before_word(name, token):
            token.text = name
            token.end = token.start + len(name)
        token.kind = "symbol" if token.text in self.defined else "name"

    def is_before_word(self, name: str, token: Token) -> bool:
        """The quote after `A` in `A'c'` is no prime, nor is that in `<A><B>'c'`."""
        last = name[name.rfind("<") :] if "><" in name else name
        if last not in self.defined or f"{last}'" in self.defined:
            return False
        return bool(_TOUCHING_WORD.match(token.line.text, token.start + len(name)))


def _last_kind(statement: Statement) -> str:
    return statement.tokens[-1].kind if statement.tokens else "bar"


def _token_pattern(
    notation: Notation, defined: set[str], lines: list[Line]
) -> re.Pattern[str]:
    comment = _COMMENTS[notation.comments]
    comma = _COMMAS[notation.comma]
    weight = _weight_pattern(notation, comment, lines)
    # Marks that only look like a bar are one if the file has no real bar.
    bars = "|" if any("|" in line.text for line in lines) else BARS
    if notation.slash == "bar":
        bars += "/"
    stop = f"{weight}|{comma}" if notation.numbers == "last" else comma
    operator = r"\|\|" if notation.bars == "word" else _NEVER
    parts = [*_names_with_spaces(defined), operator, _letter(notation, bars)]
    name_part = "|".join(parts)
    choices = [
        f"(?P<weight>{weight})",
        r"(?P<code>#x[0-9A-Fa-f]{1,6}\b)",
        f"(?P<raw>[r#](?:{_ESCAPED}))",
        r"(?P<pound>#(?=\s*(?:$|\|)))",
        f"(?P<comment>(?:{comment}).*)",
        _QUOTES[notation.quotes],
        f"(?P<bar>(?!{operator})[{bars}])",
        f"(?P<comma>{comma})",
        f"(?P<name>(?:(?!{stop})(?:{name_part}))+)",
        "(?P<stray>.)",
    ]
    return re.compile("|".join(choices))


def _letter(notation: Notation, bars: str) -> str:
    """One character of a name."""
    if notation.quotes == "none":
        return rf"[^\s{bars}\[\]]"
    # A prime follows a letter. After any other mark, a quotation begins.
    return rf"""[^\s{bars}\[\]'"‘’“”„]|(?<=[\w'’′>])['‘’]"""


def _names_with_spaces(defined: set[str]) -> list[str]:
    """A name holds spaces only if it has a rule, or stands in angle brackets."""
    phrases = [name for name in defined if " " in name and name[0] != "<"]
    phrases.sort(key=len, reverse=True)
    found = [rf"{re.escape(name)}(?![\w-])" for name in phrases]
    if any(name[0] == "<" for name in defined):
        found.append(r"<\w[\w '-]{0,80}>")
    return found


def _weight_pattern(notation: Notation, comment: str, lines: list[Line]) -> str:
    in_brackets = rf"\[\s*{NUMBER}\s*\]"
    if notation.numbers == "comment":
        return rf"{in_brackets}|#\s*(?:{ENCLOSED}|{NUMBER})(?=\s+#|$)"
    if notation.numbers != "last":
        return in_brackets
    is_last = rf"(?=\s*(?:$|\||[;.]$|(?<=\s)(?:{comment})))"
    before = r"""(?<![^\s'"])"""
    # In `Comma -> , 0.5` the comma is a word. It is a mark only if all weights have it.
    marked = re.compile(rf"([;:,@=]|->)?\s*(?<![\w.]){NUMBER}{is_last}")
    marks = {mark for line in lines[:1000] for mark in marked.findall(line.text)}
    if len(marks) == 1 and "" not in marks:
        before = rf"{re.escape(marks.pop())}\s*|{before}"
    return f"{in_brackets}|(?:{ENCLOSED}|(?:{before}){NUMBER}){is_last}"
