"""A file of rules with arrows, while it is being made sense of."""

from collections.abc import Iterator
from itertools import pairwise

from nltk_cky.grammar.files import arrows
from nltk_cky.grammar.files.source import Draft, Statement, Token


class Evidence:
    def __init__(
        self, found: list[Statement], draft: Draft, format: str | None
    ) -> None:
        self.statements, self.draft, self.format = found, draft, format
        self.defined = {statement.lhs for statement in found}
        self.defined.update(rule.lhs.symbol() for rule in draft.lexicon)
        arrows.read_tokens(found, self.defined, quotes=True, literal=False)
        if self._quotes_are_letters():
            arrows.read_tokens(found, self.defined, quotes=False, literal=False)
        self.quoted = any(t.kind == "word" and t.text for t in self.tokens())

    def tokens(self) -> list[Token]:
        return [token for statement in self.statements for token in statement.tokens]

    def neighbours(self) -> Iterator[tuple[Token, Token]]:
        for statement in self.statements:
            yield from pairwise(statement.tokens)

    def unexplained(self) -> list[Token]:
        """A name that has a rule needs no explaining, nor does a word in quotes."""
        return [
            token
            for token in self.tokens()
            if (token.kind == "name" and token.text not in self.defined)
            or token.kind in ("stray", "range")
        ]

    def _quotes_are_letters(self) -> bool:
        """As in `Pos -> 's | 'll` among bare words."""
        unknown = self.unexplained()
        if sum(token.text.isalpha() and token.text.islower() for token in unknown) < 3:
            return False
        words = sum(
            token.kind == "word" and bool(token.text) for token in self.tokens()
        )
        run_on = sum(
            left.kind == "word" and left.touches(right) and right.text.isalpha()
            for left, right in self.neighbours()
        )
        unclosed = any(t.kind == "stray" and t.text not in "[]" for t in unknown)
        return words == run_on and (unclosed or words > 0)
