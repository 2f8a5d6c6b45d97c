"""Escaping, measuring, and the frames around every picture."""

import html
import unicodedata
from collections.abc import Callable, Container, Iterable, Sequence
from typing import Any

from nltk.grammar import Production, is_nonterminal

from nltk_cky.grammar.labels import compact, shortened

# Legible on white and on black; everything else takes the page's own text colour.
ACCENT = "#d9480f"
_RULE = "1px solid rgba(128,128,128,.5)"
_LONGEST_LABEL = 30

_LATEX = {character: "\\" + character for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "ε": r"$\varepsilon$",
}


def visible(value: object) -> str:
    """Text without the control characters that break terminals and XML."""
    return "".join(
        ascii(c)[1:-1]
        if unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff"
        else c
        for c in compact(value)
    )


def brief(label: object, first: Container[object] = ()) -> str:
    """A label for a place with little room. Its features may be cut short."""
    return visible(shortened(label, _LONGEST_LABEL, first))


def rule(production: Production, spell: Callable[[Any], str] = visible) -> str:
    """Without its probability."""
    rhs = [spell(s if is_nonterminal(s) else repr(s)) for s in production.rhs()]
    return f"{spell(production.lhs())} -> {' '.join(rhs)}"


def escape(value: object) -> str:
    return html.escape(visible(value))


def escape_latex(value: object) -> str:
    return "".join(_LATEX.get(character, character) for character in visible(value))


def width(text: str) -> int:
    """In terminal columns."""
    return sum(
        2
        if unicodedata.east_asian_width(c) in "WF"
        else unicodedata.category(c) not in ("Mn", "Me", "Cf")
        for c in text
    )


def pad(text: str, columns: int) -> str:
    return text + " " * (columns - width(text))


def phrase(words: Sequence[object], most: int = 12) -> str:
    shown = (
        [*words[: most // 2], "…", *words[-most // 2 :]] if len(words) > most else words
    )
    return " ".join(map(visible, shown)) or "ε"


def listing(values: Sequence[object], most: int = 10) -> str:
    more = f" and {len(values) - most:,} more" if len(values) > most else ""
    return ", ".join(map(visible, values[:most])) + more


def frame(body: str, name: str = "") -> str:
    # These classes keep notebooks from reading text between dollar signs as a formula.
    classes = f"tex2jax_ignore mathjax_ignore {name}".strip()
    return f'<div class="{classes}" style="overflow-x:auto">{body}</div>'


def side_by_side(parts: Iterable[str]) -> str:
    body = "".join(f'<div style="flex:none">{part}</div>' for part in parts)
    return f'<div style="display:flex;flex-wrap:wrap;gap:12px 24px">{body}</div>'


def preformatted(text: str) -> str:
    lines = "\n".join(map(escape, text.split("\n")))
    return frame(f'<pre style="white-space:pre-wrap">{lines}</pre>')


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """The cells are HTML already."""
    look = f"text-align:left;vertical-align:top;padding:3px 12px;border-bottom:{_RULE}"
    style = f'style="{look}"'
    lines = ["".join(f"<th {style}>{cell}</th>" for cell in head)]
    lines += ["".join(f"<td {style}>{cell}</td>" for cell in row) for row in rows]
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    return f'<table style="border-collapse:collapse">{body}</table>'


def page(body: str) -> str:
    return (
        '<!DOCTYPE html>\n<html><head><meta charset="utf-8"><title>nltk_cky</title>'
        '<meta name="color-scheme" content="light dark"></head>\n'
        f'<body style="font-family:sans-serif">{body}</body></html>\n'
    )


def svg_file(body: str, wide: float, high: float) -> str:
    """On its own white ground, since a file cannot know the page behind it."""
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" '
        f'width="{wide:.0f}" height="{high:.0f}" '
        f'viewBox="0 0 {wide:.0f} {high:.0f}" color="#222" fill="currentColor" '
        'font-family="sans-serif" font-size="14">'
        f'<rect width="100%" height="100%" fill="white"/>{body}</svg>\n'
    )


def svg_text(
    text: object, x: float, y: float, attributes: str = "", in_full: str = ""
) -> str:
    body = escape(text) + tooltip(in_full if in_full != text else "")
    return f'<text x="{x:.0f}" y="{y:.0f}" {attributes}>{body}</text>'


def tooltip(text: str | None) -> str:
    """For an element of SVG."""
    return f"<title>{escape(text)}</title>" if text else ""
