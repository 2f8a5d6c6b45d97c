"""Doubts about the likes of `e` and `#`, which may be words or the empty string."""

from collections import defaultdict
from collections.abc import Iterator

from nltk_cky.notations.choice.leaning import Choice, Leaning
from nltk_cky.notations.rules import empty
from nltk_cky.notations.rules.spacing import is_mark_tag
from nltk_cky.notations.rules.tokens import RuleText, Token
from nltk_cky.notations.source import Doubt, Level


def doubts(text: RuleText) -> Iterator[Doubt]:
    if text.has_quotes:
        yield from _spellings_in_quotes(text)
    usage = _Usage(text)
    for name, token in usage.first_alone.items():
        if empty.is_spelling(name) and name in usage.in_company:
            message = f"{name} is empty only where it stands alone."
            yield token.doubt(Level.DOUBT, message, "empty=marks")
        if usage.is_doubtful(token):
            choice = Choice("the empty string", f"empty={name.lower()}", "empty=usual")
            yield from choice.weigh(token, usage.leaning(name), token.kind == "empty")


def _spellings_in_quotes(text: RuleText) -> Iterator[Doubt]:
    """A word in quotes is a word, but some who write BNF quote `epsilon` too."""
    is_greek = not empty.GREEK.isdisjoint(text.texts("word"))
    for statement, token in text.lone_tokens():
        is_spelling = token.kind == "word" and token.text.lower() in ("epsilon", "ε")
        if is_spelling and statement.is_bnf and not is_greek:
            yield token.doubt(
                Level.DOUBT,
                f"{token.source} is read as a word. For the empty string, leave out "
                "the quotes.",
                "empty=marks",
            )


class _Usage:
    """Which names are whole alternatives, and what stands beside them."""

    def __init__(self, text: RuleText) -> None:
        self.text = text
        self.first_alone: dict[str, Token] = {}
        self.lone_names: defaultdict[str, set[str]] = defaultdict(set)  # by left side
        self.in_company: set[str] = set()  # names in longer alternatives
        self.phrasal: set[str] = set()  # left sides with those
        self.recursive: set[str] = set()
        # The words of a dictionary have no quotes to set them apart.
        kinds = ["name", "empty"] if text.has_quotes else ["name", "empty", "word"]
        for statement, tokens in text.alternatives():
            if len(tokens) == 1 and tokens[0].kind in kinds:
                self.first_alone.setdefault(tokens[0].text, tokens[0])
                self.lone_names[statement.lhs].add(tokens[0].text)
            elif tokens:
                self.in_company.update(t.text for t in tokens if t.kind == "name")
                self.phrasal.add(statement.lhs)
                if text.leads_back(tokens, statement.lhs):
                    self.recursive.add(statement.lhs)

    def is_doubtful(self, token: Token) -> bool:
        name = token.text
        if name == "E":  # among words in quotes, it is a symbol
            return self.text.notation.has_bare_words
        if name.lower() in empty.DOUBTFUL:
            return True
        if token.kind == "word" or name in self.in_company:
            return False
        return empty.is_mark(name) and not empty.is_spelling(name)

    def leaning(self, name: str) -> Leaning:
        """`S -> aSa | a | b | e` ends in nothing. `L -> c | d | e` lists letters."""
        if self.text.listed_words:
            return Leaning.WORD if name in self.text.listed_words else Leaning.MARK
        owners = {lhs for lhs, names in self.lone_names.items() if name in names}
        if all(self.is_in_list(name, lhs) for lhs in owners):
            return Leaning.WORD
        is_likely = name.lower() in empty.LIKELY and name not in {*self.in_company, "E"}
        ends_recursion = owners <= self.recursive or len(owners) > 1
        if is_likely and (ends_recursion or self.text.has_quotes):
            return Leaning.RATHER_MARK
        is_possible = name.lower() in empty.POSSIBLE and name not in self.in_company
        if is_possible and len(owners) > 1 and all(map(self.has_choices, owners)):
            return Leaning.RATHER_MARK
        may_be_empty = self.recursive if name in ("*", "-") else self.phrasal
        if name == "#" or owners & may_be_empty:
            return Leaning.RATHER_WORD
        is_odd = any(self.is_odd_one_out(name, lhs) for lhs in owners)
        return Leaning.RATHER_WORD if is_odd else Leaning.WORD

    def is_odd_one_out(self, name: str, lhs: str) -> bool:
        """As in `A -> a | $`, or in `A -> a | e` if the letters stop short of `e`."""
        others = self.lone_names[lhs] - {name}
        are_few_words = len(others) in (1, 2) and all(map(str.isalnum, others))
        if name in self.in_company or not are_few_words:
            return False
        if name == "e":
            is_next_letter = "d" in self.first_alone or "d" in self.in_company
            return not is_next_letter and all(len(other) == 1 for other in others)
        return empty.is_mark(name)

    def has_choices(self, lhs: str) -> bool:
        return lhs in self.phrasal or len(self.lone_names[lhs]) > 1

    def is_in_list(self, name: str, lhs: str) -> bool:
        names = [n for n in self.lone_names[lhs] if n.isalnum() == name.isalnum()]
        may_end_recursion = (
            lhs in self.recursive and len(name) == 1 and "d" not in names
        )
        return is_mark_tag(lhs) or (len(names) > 2 and not may_end_recursion)
