"""The stages of `to_cnf` as a before-and-after table."""

from collections import defaultdict

from nltk_cky.display import markup
from nltk_cky.display.markup import escape
from nltk_cky.grammar.cnf.steps import Steps

_MOST_ROWS = 30
_MOST_RULES = 20
_UNCHANGED = "The grammar needed no change."


def text(steps: Steps) -> str:
    return "\n\n".join(map(str, steps)) or _UNCHANGED


def html(steps: Steps) -> str:
    rows = []
    for step in steps:
        by_symbol: defaultdict[object, tuple[list[object], list[object]]] = defaultdict(
            lambda: ([], [])
        )
        for side, rules in enumerate([step.removed, step.added]):
            for rule in rules:
                by_symbol[rule.lhs()][side].append(rule)
        for number, sides in enumerate(list(by_symbol.values())[:_MOST_ROWS]):
            rows.append(
                ["" if number else f"<b>{escape(step.name)}</b>", *map(_rules, sides)]
            )
        if len(by_symbol) > _MOST_ROWS:
            rows.append(
                [
                    "",
                    "",
                    f"… and the rules of {len(by_symbol) - _MOST_ROWS:,} more symbols",
                ]
            )
    return markup.frame(
        markup.table(["Step", "Before", "After"], rows) if rows else _UNCHANGED
    )


def _rules(rules: list[object]) -> str:
    more = [f"… and {len(rules) - _MOST_RULES:,} more"] * (len(rules) > _MOST_RULES)
    return "<br>".join([escape(rule) for rule in rules[:_MOST_RULES]] + more)
