"""Comments as other languages write them: `//`, `/* */`, `(* *)` and `%`."""

import re
from collections.abc import Callable

from nltk_cky.grammar.files.source import Line

QUOTED = r"""(?<![\w'’])'[^']{0,200}'|"[^"]{0,200}\""""
OPENER = re.compile(rf"{QUOTED}|(?<![^\s;])(//|/\*|\(\*|#|%(?= (?!\s*start\b)))")
_CLOSERS = {"/*": "*/", "(*": "*)"}


def blanked(lines: list[Line], left_side: Callable[[Line], str | None]) -> list[Line]:
    """The lines without them, but with the words of `E -> E // T | E % T`."""
    whole = "\n".join(line.text for line in lines)
    if not any(opener in whole for opener in ("//", "/*", "(*", "% ")):
        return lines
    defined = set(filter(None, map(left_side, lines)))
    last = {closer: whole.rfind(closer) for closer in _CLOSERS.values()}
    kept, closer, position = [], "", 0
    for line in lines:
        text, pieces, offset = line.text, [], 0
        while offset < len(text):
            start = inside = offset
            if not closer:
                start, closer = _next_comment(text, offset, defined)
                inside = start + 2
                if last.get(closer, len(whole)) < position + start:
                    start, closer = len(text), ""
            end = text.find(closer, inside) if closer else -1
            end, closer = (len(text), closer.strip()) if end < 0 else (end + 2, "")
            pieces += [text[offset:start], " " * (end - start)]
            offset = end
        position += len(text) + 1
        if text := "".join(pieces).rstrip():
            indent = line.indent + len(text) - len(text.lstrip())
            kept.append(Line(line.file, line.number, text.lstrip(), indent))
    return kept


def _next_comment(text: str, offset: int, defined: set[str]) -> tuple[int, str]:
    """Its start, and what will close it."""
    for match in OPENER.finditer(text, offset):
        if match[1] == "#":
            break
        if match[1]:
            closer = _CLOSERS.get(match[1], "\n")
            tail = text[match.end() : match.end() + 200].partition(closer)[0].split()
            if not _is_word(match, tail, defined):
                return match.start(), closer
    return len(text), ""


def _is_word(opener: re.Match[str], tail: list[str], defined: set[str]) -> bool:
    if opener.start() == 0:
        return opener[1] in defined and tail[:1] == ["->"]
    prose = [part for part in tail if part not in defined and part not in ("id", "num")]
    if opener[1] == "%":
        return "|" in tail or sum(map(str.isalpha, prose)) < 2
    return "|" in tail or (not prose and (bool(tail) or opener[1] == "//"))
