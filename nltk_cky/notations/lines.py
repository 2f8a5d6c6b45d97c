"""Lines without their comments, and with their continuations joined on."""

import re
from itertools import accumulate

from nltk_cky.notations.source import Line

NLTK_NAME = r"[\w/][\w/^<>-]*"
ARROW = re.compile(r"-{1,40}>|→|⟶|::=|=>")
MARK_TAG = r"[,.:$#]|``|''|-[A-Z]+-"  # the tags of a treebank that are no names
QUOTED = r"""(?<![\w'’])'[^'\n]{0,200}'|"[^"\n]{0,200}\""""
_POUND_RULE = re.compile(  # the treebank's tag
    rf"""#\s+((?:{ARROW.pattern}|[=:])\s+(['"]?)#\2(\s+[^\s=:]|$)|#\s+[\d.]+$)"""
)
_BEGINS_RULE = re.compile(rf"\S+\s+(?:{ARROW.pattern}|:=)|\w+\s*(?:{ARROW.pattern})")
_BEGINS_BNF_RULE = re.compile(r"[\w<>'-]+\s*[:=]")
# One that is not closed stays. It takes the rest, so that no text is searched twice.
_BLOCKS = {"*/": r"/\*.*?(?:(\*/)|\Z)", "*)": r"\(\*.*?(?:(\*\))|\Z)"}


def content_of(lines: list[Line]) -> list[Line]:
    """Those that are not comments."""
    return [n for n in lines if n.text[0] != "#" or _POUND_RULE.match(n.text)]


def without_comment_lines(lines: list[Line]) -> list[Line]:
    """Those that begin with `#`. A final backslash joins the next line on."""
    if any(line.text[-1] == "\\" for line in lines):
        runs: list[list[Line]] = []
        has_arrows = any(_BEGINS_RULE.match(line.text) for line in lines)
        begins_rule = (_BEGINS_RULE if has_arrows else _BEGINS_BNF_RULE).match
        for line in lines:
            last = runs[-1][-1] if runs else line._replace(text="")
            is_new = line.number > last.number + 1 and line.text[0] in "#%"
            is_new = is_new or bool(begins_rule(line.text))
            if last.text[-1:] == "\\" and not is_new:
                runs[-1].append(line)
            else:
                runs += [[line]] if content_of([line]) else []
        is_bare = not any(re.search(QUOTED, line.text) for line in content_of(lines))
        lines = [whole for run in runs if (whole := _joined(run, is_bare)).text]
    lines = content_of(lines)
    # NLTK takes `# -> '#'` for a comment, and so it is unless the tag is in use.
    rules = [line for line in lines if line.text[0] != "#"]
    is_tag = len(rules) < len(lines) and any("#" in n.text.split()[1:] for n in rules)
    return lines if is_tag else rules


def _joined(parts: list[Line], is_bare: bool) -> Line:
    """Among bare words, a backslash that nothing follows is one."""
    texts = [part.text.removesuffix("\\").rstrip() for part in parts]
    texts[-1] = parts[-1].text if is_bare else texts[-1]
    offsets = accumulate((len(text) + 1 for text in texts), initial=0)
    joined = tuple(zip(offsets, parts, strict=False)) if parts[1:] else ()
    return parts[0]._replace(text=" ".join(texts).strip(), joined=joined)


def without_block_comments(lines: list[Line]) -> list[Line]:
    """Spaces take the place of `/* */` and `(* *)`, so that columns stay right."""
    whole = "\n".join(line.text for line in lines)
    if not (blocks := "|".join(b for closer, b in _BLOCKS.items() if closer in whole)):
        return lines
    # None begins within a quotation, or in a line's comment.
    found = re.compile(rf"{QUOTED}|(?<![^\s;])(?:#.*|//.*|(?!..\s*\|)(?s:{blocks}))")
    rest = found.sub(lambda m: re.sub(".", " ", m[0]) if m.lastindex else m[0], whole)
    return [
        Line(line.file, line.number, kept, line.indent + text.index(kept))
        for line, text in zip(lines, rest.split("\n"), strict=True)
        if (kept := text.strip())
    ]
