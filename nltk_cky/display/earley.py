"""Earley's dotted rules, column by column."""

from nltk_cky.display import markup
from nltk_cky.display.markup import escape, pad, visible, width
from nltk_cky.teaching.dotted import EarleyStates

_MOST_COLUMNS = 40
_MOST_STATES = 60


def _columns(states: EarleyStates) -> list[tuple[str, list[list[str]]]]:
    shown = []
    for j, column in enumerate(states[:_MOST_COLUMNS]):
        rows = [
            [visible(s), f"[{s.start},{s.end}]", s.operation]
            for s in column[:_MOST_STATES]
        ]
        if len(column) > _MOST_STATES:
            rows.append([f"… and {len(column) - _MOST_STATES:,} more", "", ""])
        shown.append(
            (
                f"Column {j}" + (f": {markup.word(states.tokens[j - 1])}" if j else ""),
                rows,
            )
        )
    if len(states) > _MOST_COLUMNS:
        shown.append((f"… and {len(states) - _MOST_COLUMNS:,} more columns", []))
    return shown


def text(states: EarleyStates) -> str:
    lines = []
    for title, rows in _columns(states):
        wide = max((width(row[0]) for row in rows), default=0)
        lines += [
            title,
            *(
                f"  {pad(rule, wide)}  {span} {how}".rstrip()
                for rule, span, how in rows
            ),
        ]
    return "\n".join(lines)


def html(states: EarleyStates) -> str:
    tables = [
        markup.table([escape(title), "", ""], [list(map(escape, row)) for row in rows])
        for title, rows in _columns(states)
    ]
    return markup.frame(markup.side_by_side(tables))
