"""Lines without their comments, and with their continuations joined on."""

import re
from collections.abc import Iterator

from nltk_cky.notations.source import Line

NLTK_NAME = r"[\w/][\w/^<>-]*"
ARROW = re.compile(r"-{1,40}>|→|⟶|::=|=>")
MARK_TAG = r"[,.:$#]|``|''|-[A-Z]+-"  # the tags of a treebank that are no names
QUOTED = r"""(?<![\w'’])'[^'\n]{0,200}'|"[^"\n]{0,200}\""""
_POUND_RULE = re.compile(r"""#\s+->\s+(['"]?)#\1(\s|$)""")  # the treebank's tag
_BEGINS_RULE = re.compile(rf"\S+\s+(?:{ARROW.pattern}|:=)|\w+\s*(?:{ARROW.pattern})")
_OPENER = re.compile(rf"{QUOTED}|(?<![^\s;])(#|//|(?:/\*|\(\*)(?!\s*\|))")
_CLOSERS = {"/*": "*/", "(*": "*)"}


def is_comment(line: Line) -> bool:
    return line.text[0] == "#" and not _POUND_RULE.match(line.text)


def content_of(lines: list[Line]) -> list[Line]:
    """Those that are not comments."""
    return [line for line in lines if line.text[0] != "#" or not is_comment(line)]


def without_comment_lines(lines: list[Line]) -> list[Line]:
    """Those that begin with `#`. A final backslash joins the next line on."""
    has_backslash = any(line.text[-1] == "\\" for line in lines)
    lines = list(_join_continued(lines)) if has_backslash else content_of(lines)
    # NLTK takes `# -> '#'` for a comment, and so it is unless the tag is in use.
    rules = [line for line in lines if line.text[0] != "#"]
    if len(rules) < len(lines) and any("#" in n.text.split()[2:] for n in rules):
        return lines
    return rules


def _join_continued(lines: list[Line]) -> Iterator[Line]:
    parts: list[Line] = []
    for line in lines:
        follows_gap = parts and line.number > parts[-1].number + 1
        if parts and (
            _BEGINS_RULE.match(line.text) or (follows_gap and line.text[0] in "#%")
        ):
            yield from _joined(parts)
            parts = []
        if parts or not is_comment(line):
            parts.append(line)
            if not line.text.endswith("\\"):
                yield from _joined(parts)
                parts = []
    yield from _joined(parts)


def _joined(parts: list[Line]) -> list[Line]:
    """A backslash that nothing follows is a word, unless words have quotes."""
    if not parts or (len(parts) == 1 and not parts[0].text.endswith("\\")):
        return parts
    keeps_last = not any(re.search(QUOTED, part.text) for part in parts)
    joined, texts, offset = [], [], 0
    for part in parts:
        is_kept = keeps_last and part is parts[-1]
        if text := part.text if is_kept else part.text.removesuffix("\\").rstrip():
            joined.append((offset, part))
            texts.append(text)
            offset += len(text) + 1
    whole = parts[0]._replace(text=" ".join(texts), joined=tuple(joined))
    return [whole] if texts else []


def without_block_comments(lines: list[Line]) -> list[Line]:
    """Spaces take the place of `/* */` and `(* *)`, so that columns stay right."""
    whole = "\n".join(line.text for line in lines)
    if not any(opener in whole for opener in _CLOSERS):
        return lines
    last = {closer: whole.rfind(closer) for closer in _CLOSERS.values()}
    pieces, done, position = [], 0, 0
    while match := _OPENER.search(whole, position):
        position, closer = match.end(), _CLOSERS.get(match[1], "\n")
        if closer == "\n" and match[1]:  # within a line's comment, none begins
            position = whole.find("\n", position) % (len(whole) + 1)
        elif last.get(closer, -1) >= position:
            position = whole.index(closer, position) + len(closer)
            blank = re.sub(".", " ", whole[match.start() : position])
            pieces += [whole[done : match.start()], blank]
            done = position
    texts = "".join([*pieces, whole[done:]]).split("\n")
    return [
        Line(line.file, line.number, kept, line.indent + text.index(kept))
        for line, text in zip(lines, texts, strict=True)
        if (kept := text.strip())
    ]
