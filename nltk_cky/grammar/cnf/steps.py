"""The record of a conversion."""

from collections.abc import Sequence
from typing import NamedTuple

from nltk.grammar import CFG, Production

from nltk_cky.grammar.patterns import patterns_among, quoted
from nltk_cky.showable import Showable


def written(rule: Production) -> str:
    """With ε for nothing, and patterns between slashes."""
    text = str(rule) if rule.rhs() else str(rule).replace("-> ", "-> ε", 1)
    for pattern in patterns_among(rule.rhs()):
        text = text.replace(repr(pattern), quoted(pattern))
    return text


class Step(NamedTuple):
    """One stage of `to_cnf`. A rule whose probability changed is in both lists."""

    name: str
    removed: list[Production]
    added: list[Production]

    def __str__(self) -> str:
        return "\n  ".join([self.name, *signed(self)])


def signed(step: Step) -> list[str]:
    """A line for each rule that it removes or adds."""
    removed = [f"- {written(rule)}" for rule in step.removed]
    return removed + [f"+ {written(rule)}" for rule in step.added]


class Steps(Showable, list[Step]):
    """The stages of `to_cnf` that changed something, in order."""

    _picture = "steps"

    #: In Sipser's order: the given grammar, and then the whole one after each step.
    grammars: Sequence[CFG] = ()
