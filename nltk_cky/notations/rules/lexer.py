"""A right side's text to tokens. A run of letters and marks is one "name" for now."""

import re

from nltk_cky.grammar import patterns
from nltk_cky.notations.lines import ARROW, NLTK_NAME
from nltk_cky.notations.rules.characters import CLASS, unescaped
from nltk_cky.notations.rules.notation import Notation
from nltk_cky.notations.rules.tokens import Statement, Token
from nltk_cky.notations.source import Line
from nltk_cky.notations.weights import ENCLOSED, LEADING, MARK, NUMBER

BARS = "|∣｜│¦丨"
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
_COMMENTS = {"usual": "#|//", "hash": "#", "none": _NEVER}
_COMMENTS |= {"percent": "#|//|%(?!empty| ?['\"])", "dashes": "#|//|--"}
_COMMAS = {"word": _NEVER, "join": r"(?<!\d),|,(?!\d*\})", "bar": r"(?<=\S),(?!$)"}

# `'a'..'z'`, `a | ... | z` and `0-9`
_DOTS = r"(?:\s*\|\s*(?:\.{2,3}|…)\s*\|\s*|\s*(?:\.{2,3}|…)\s*)"
_END = r"""(?:'(?:[^']|\\\w+)'|"(?:[^"]|\\\w+)"|[‘“].[’”])"""
_BARE_RANGE = "|".join(f"[{s}]{_DOTS}[{s}]" for s in ("a-zа-я", "A-ZА-Я", "0-9"))
_RANGE = rf"(?<![\w.-])(?:{_BARE_RANGE}|a-z|A-Z|[01]-9)(?![\w-]|\.\S)"
_RANGE += rf"|{_END}(?:{_DOTS}|\s*-\s*){_END}"

_CHUNK = re.compile(r"\s*(\S+)")
_PATTERN = re.compile(rf"{patterns.WRITTEN}(?![^\s|,;.*+?)\[\]{{}}])")
_PROSE = re.compile(
    r"<any[ _][^<>]{1,200}>|<\w+ [^<>]{0,200}['\"][^<>]{0,200}>"
    r"|\(?\?\s*\w[^?|]{2,200}\?"
)
_ISO_BRACKET = re.compile(r"\([/:](?=[\s'\"])|(?<=[\s'\"])[/:]\)")
_ISO_BRACKETS = {"(/": "[", "/)": "]", "(:": "{", ":)": "}"}
_PREFIXED = re.compile(
    rf"(#x[0-9A-Fa-f]{{1,6}}\b)|[r#](?:{_ESCAPED})"
)  # `#x20`, `r"a+"`
_LAST_POUND = re.compile(r"#\s*($|\|)")
_TOUCHING_WORD = re.compile(r"'[^\s']*'")
_LEADING_WEIGHT = re.compile(LEADING)


class Lexer:
    def __init__(self, notation: Notation, defined: set[str], lines: list[Line]):
        self.notation, self.defined = notation, defined
        self.pattern = re.compile(_token_pattern(notation, defined, lines))

    def read(self, line: Line, offset: int, statement: Statement) -> None:
        """Adds the rest of the line to the statement."""
        statement.last_line = line
        while chunk := _CHUNK.match(line.text, offset):
            offset = chunk.start(1)
            if chunk[1] in self.defined and self.is_symbol(chunk, statement):
                statement.tokens.append(Token("symbol", chunk[1], line, *chunk.span(1)))
                offset = chunk.end()
            while offset < chunk.end():
                token = self.special(line, offset, statement) or self.next(line, offset)
                is_comment, offset = token.kind == "comment", token.end
                (statement.comments if is_comment else statement.tokens).append(token)

    def is_symbol(self, chunk: re.Match[str], statement: Statement) -> bool:
        """All between two spaces is one if it has a rule, even `ADVP|PRT` or `#`."""
        if chunk[1] == "#":
            return all(token.kind != "weight" for token in statement.tokens[-1:])
        has_phrases = self.notation.arrow == "equals"  # `digit` may begin `digit list`
        longer = has_phrases and self.pattern.match(chunk.string, chunk.start(1))
        return not longer or longer.end() <= chunk.end()

    def special(self, line: Line, offset: int, statement: Statement) -> Token | None:
        """A token that depends on what it holds, or on what comes before it."""
        text, first, notation = line.text, line.text[offset], self.notation
        last_kind = statement.tokens[-1].kind if statement.tokens else "bar"
        is_iso = notation.is_ebnf and statement.arrow == "="
        if is_iso and (found := _ISO_BRACKET.match(text, offset)):
            return Token("name", _ISO_BRACKETS[found[0]], line, *found.span())
        may_be_weight = notation.numbers == "first" and last_kind == "bar"
        if may_be_weight and (found := _LEADING_WEIGHT.match(text, offset)):
            return Token("weight", found[0], line, *found.span())
        may_be_class = first == "[" and text.find("]", offset, offset + 400) > 0
        found = CLASS.match(text, offset) if may_be_class else None
        if found and self.is_class(found[1]):
            return Token("class", found[0], line, *found.span())
        if first == "/" and (found := _PATTERN.match(text, offset)):
            is_name = re.fullmatch(NLTK_NAME, found[0])  # as `/a/` may be
            if notation.slash in (["pattern"] if is_name else ["pattern", "marked"]):
                return Token("pattern", found[0], line, *found.span())
        if statement.is_bnf and (found := _PREFIXED.match(text, offset)):
            meant = f"[{found[1]}]" if found[1] else f"/{found[0][2:-1]}/"
            return Token("class" if found[1] else "pattern", meant, line, *found.span())
        may_be_word = notation.has_bare_words and last_kind not in ("word", "weight")
        if first == "#" and may_be_word and _LAST_POUND.match(text, offset):
            return Token("name", "#", line, offset, offset + 1)
        may_be_prose = notation.is_ebnf or (statement.is_bnf and first != "<")
        may_be_prose &= first != "?" or last_kind in ("bar", "comma")
        found = _PROSE.match(text, offset) if may_be_prose else None
        if found and found[0] not in self.defined:
            raise line.error(offset, "expected a word or a /pattern/, not prose")
        return None

    def is_class(self, inside: str) -> bool:
        """`[a-z]` and `[^"]` are. `[else-part]`, `["-"]` and `[0.5]` are not."""
        if self.notation.brackets == "class" or self.notation.ranges == "word":
            return self.notation.brackets == "class"
        # A word, another bracket, or a weight
        if re.search(rf"""(['"]).+\1|\[|^\s*(?!0\d){NUMBER}\s*$""", inside):
            return inside[0] == "^"
        if re.search(r"^\^\S|\\\S|#x\w", inside):  # a negation, or an escape
            return True
        if self.defined.intersection(re.findall(r"<[^<>]+>|\w[\w'-]*", inside)):
            return False
        beside_ranges, ranges = re.subn(r"\w-\w", " ", inside)
        holds_name = re.search(r"[^\W\d_]{3}", beside_ranges)
        return self.notation.brackets == "mixed" or (ranges > 0 and not holds_name)

    def next(self, line: Line, offset: int) -> Token:
        match = self.pattern.match(line.text, offset)
        assert match and match.lastgroup  # since "stray" takes any character
        kind, text, inside = match.lastgroup, match[0], match[0][1:-1]
        needs_quote = text[0] in "'\"" and not self.notation.has_bare_words
        if kind == "word":
            text = inside
        elif kind == "range":
            ends = re.findall(_END, text) or [text[0], text[-1]]
            first, last = (ord(unescaped(end[1:-1] or end)[0]) for end in ends)
            kind, text = "class", rf"[\U{first:08x}-\U{last:08x}]"
        elif kind == "doubled":
            kind, text = "word", inside.replace(2 * text[0], text[0])
        elif kind == "escaped" and self.notation.quotes == "plain":
            kind, text = "word", re.sub(r"""\\([\\'"])""", r"\1", inside)
        elif kind == "escaped":
            kind, text = "word", unescaped(inside)
        elif kind == "comma" and self.notation.comma == "bar":
            kind = "bar"
        elif (kind == "stray" and text not in "[]") or needs_quote:
            raise line.error(offset, "expected a closing quote for this word")
        elif kind in ("name", "stray"):
            return self.name(text, line, offset)
        return Token(kind, text, line, offset, match.end())

    def name(self, text: str, line: Line, offset: int) -> Token:
        if ARROW.fullmatch(text):
            raise line.error(offset, "expected one rule a line, and no second arrow")
        # The quote after `A` in `A'c'` is no prime, nor is that in `<A><B>'c'`.
        head = text.partition("'")[0]
        last = head[head.rfind("<") :] if "><" in head else head
        may_end = last in self.defined and f"{last}'" not in self.defined
        if may_end and self.notation.quotes != "none":
            text = head if _TOUCHING_WORD.match(line.text, offset + len(head)) else text
        kind = "symbol" if text in self.defined else "name"
        return Token(kind, text, line, offset, offset + len(text))


def _token_pattern(notation: Notation, defined: set[str], lines: list[Line]) -> str:
    comment, comma = _COMMENTS[notation.comments], _COMMAS[notation.comma]
    weight = _weight_pattern(notation, comment, lines)
    # Marks that only look like a bar are one if the file has no real bar.
    bars = "|" if any("|" in line.text.replace("||", "") for line in lines) else BARS
    bars += "/" if notation.slash == "bar" else ""
    stop = f"{weight}|{comma}" if notation.numbers == "last" else comma
    span = _RANGE if notation.ranges == "range" else _NEVER
    stop += f"|{span}"
    operator = r"\|\|" if notation.bars == "word" else _NEVER
    # A name holds spaces only if it has a rule, or stands in angle brackets.
    phrases = sorted((n for n in defined if " " in n and n[0] != "<"), key=len)
    parts = [rf"{re.escape(name)}(?![\w-])" for name in reversed(phrases)]
    parts += [r"<\w[\w '-]{0,80}>"] if any(name[0] == "<" for name in defined) else []
    # A prime follows a letter. After any other mark, a quotation begins.
    letter = rf"""[^\s{bars}\[\]'"‘’“”„]|(?<=[\w'’′>])['‘’]"""
    parts += [operator, rf"[^\s{bars}\[\]]" if notation.quotes == "none" else letter]
    return (
        f"(?P<range>{span})|(?P<weight>{weight})|(?P<comment>(?:{comment}).*)"
        f"|{_QUOTES[notation.quotes]}"
        f"|(?P<bar>(?!{operator})[{bars}])|(?P<comma>{comma})"
        f"|(?P<name>(?:(?!{stop})(?:{'|'.join(parts)}))+)|(?P<stray>.)"
    )


def _weight_pattern(notation: Notation, comment: str, lines: list[Line]) -> str:
    in_brackets = rf"\[\s*(?!0\d){NUMBER}\s*\]"
    if notation.numbers == "comment":
        return rf"{in_brackets}|#\s*(?:{ENCLOSED}|{NUMBER})(?=\s+#|\s+//|$)"
    if notation.numbers != "last":
        return in_brackets
    is_last = rf"(?=\s*(?:$|\||[;.,]$|(?<=\s)(?:{comment})))"
    before = r"""(?<![^\s'"])"""
    # In `Comma -> , 0.5` the comma is a word. It is a mark only if all weights have it.
    marked = re.compile(rf"({MARK})?\s*(?<![\w.]){NUMBER}{is_last}")
    marks = {mark for line in lines[:1000] for mark in marked.findall(line.text)}
    if len(marks) == 1 and "" not in marks:
        before = rf"{re.escape(marks.pop())}\s*|{before}"
    return f"{in_brackets}|(?:{ENCLOSED}|(?:{before}){NUMBER}){is_last}"
