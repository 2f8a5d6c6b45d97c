"""The record of a conversion."""

from typing import NamedTuple

from nltk.grammar import Production

from nltk_cky.showable import Showable


class Step(NamedTuple):
    """One stage of `to_cnf`. A rule whose probability changed is in both lists."""

    name: str
    removed: list[Production]
    added: list[Production]

    def __str__(self) -> str:
        lines = [f"  - {rule}".rstrip() for rule in self.removed]
        lines += [f"  + {rule}".rstrip() for rule in self.added]
        return "\n".join([self.name, *lines])


class Steps(Showable, list[Step]):
    """The stages of `to_cnf` that changed something, in order."""

    _picture = "steps"
