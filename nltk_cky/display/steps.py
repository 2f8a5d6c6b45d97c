"""The stages of `to_cnf`: before and after, or in Sipser's order whole grammars."""

from collections import defaultdict
from collections.abc import Iterator

from nltk.grammar import CFG, Production

from nltk_cky.display import markup
from nltk_cky.display.markup import escape, escape_latex, visible
from nltk_cky.grammar.cnf.steps import Steps, written

_MOST_ROWS = 30
_MOST_RULES = 20
_UNCHANGED = "The grammar needed no change."

_Row = tuple[str, list[str], list[str]]  # the step's name in its first row alone


def text(steps: Steps) -> str:
    if not steps.grammars:
        return "\n\n".join(map(str, steps)) or _UNCHANGED
    return "\n\n".join(
        "\n".join(
            [name, *(part for n in lines for part in markup.wrapped(f"  {n}", " " * 6))]
        )
        for name, lines in _grammars(steps)
    )


def html(steps: Steps) -> str:
    if steps.grammars:
        rows = [
            [f"<b>{escape(name)}</b>", _lines(lines, 200)]
            for name, lines in _grammars(steps)
        ]
        return markup.frame(markup.table(["Step", "Grammar"], rows))
    rows = [
        [
            f"<b>{escape(name)}</b>",
            _lines(before, _MOST_RULES),
            _lines(after, _MOST_RULES),
        ]
        for name, before, after in _changes(steps, _MOST_ROWS)
    ]
    return markup.frame(
        markup.table(["Step", "Before", "After"], rows) if rows else _UNCHANGED
    )


def latex(steps: Steps) -> str:
    """As paragraphs, which can break across lines and pages."""
    parts = _grammars(steps) or [
        (
            step.name,
            [
                f"{sign} {_arrowed(r)}"
                for sign, rules in zip("-+", step[1:], strict=True)
                for r in rules
            ],
        )
        for step in steps
    ]
    lines = []
    for name, rules in parts:
        lines.append(rf"\par\medskip\noindent\textbf{{{escape_latex(name)}}}")
        lines += [rf"\par\noindent\hangindent4em\quad {escape_latex(n)}" for n in rules]
    return "\n".join(lines or [_UNCHANGED]) + "\n\\par\n"


def _grammars(steps: Steps) -> list[tuple[str, list[str]]]:
    names = ["The given grammar", *(f"{n}. {s.name}" for n, s in enumerate(steps, 1))]
    return [(name, _grouped(g)) for name, g in zip(names, steps.grammars, strict=False)]


def _grouped(grammar: CFG) -> list[str]:
    """A line for each symbol, as on a blackboard."""
    sides = defaultdict(list)
    for rule in grammar.productions():
        sides[rule.lhs()].append(written(rule).removeprefix(f"{rule.lhs()!r} -> "))
    order = sorted(sides, key=lambda symbol: symbol != grammar.start())
    return [visible(f"{symbol} → {' | '.join(sides[symbol])}") for symbol in order]


def _arrowed(rule: Production) -> str:
    return written(rule).replace(" -> ", " → ", 1)


def _changes(steps: Steps, most: int) -> Iterator[_Row]:
    for step in steps:
        by_symbol: defaultdict[object, tuple[list[str], list[str]]]
        by_symbol = defaultdict(lambda: ([], []))
        for side, rules in enumerate([step.removed, step.added]):
            for rule in rules:
                by_symbol[rule.lhs()][side].append(written(rule))
        for number, (before, after) in enumerate(list(by_symbol.values())[:most]):
            yield "" if number else step.name, before, after
        if len(by_symbol) > most:
            yield "", [], [f"… and the rules of {len(by_symbol) - most:,} more symbols"]


def _lines(lines: list[str], most: int) -> str:
    more = [f"… and {len(lines) - most:,} more"] if len(lines) > most else []
    body = "<br>".join([*map(escape, lines[:most]), *more])
    return f'<span style="word-spacing:.2em">{body}</span>'
