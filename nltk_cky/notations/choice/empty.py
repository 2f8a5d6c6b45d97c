"""The likes of `e`, `#` and a bare bar, which may or may not be the empty string."""

import re
from collections import defaultdict

from nltk_cky.notations.lines import MARK_TAG
from nltk_cky.notations.rules import empty
from nltk_cky.notations.rules.tokens import RuleText, Token, Verdict
from nltk_cky.notations.source import Doubt, Doubts, Draft

_WAYS = "a word or the empty string"
_OPERATORS = "&^~!%*-.?"  # one more mark beside them shows a list of such
_WORDS = "()[]{}<>=+/\\,;:|"  # no course writes these for nothing


def doubts(text: RuleText, draft: Draft) -> Doubts:
    usage = _Usage(text)
    for name, token in usage.first_alone.items():
        is_mark = empty.is_mark(name) and name not in _WORDS
        if empty.is_spelling(name):
            if token.kind == "empty" and usage.may_be_word(name):
                yield from text.judge(token, _WAYS, "empty=marks", None)
        elif is_mark or name.lower() in empty.DOUBTFUL:
            setting = f"empty={name.lower()}"
            yield from text.judge(token, _WAYS, setting, usage.is_empty(name))
    has_and = any("&&" in name for name in text.texts("name"))
    for _, token in text.tokens("name", "bar"):
        if token.text and token.line.text.startswith("||", token.start):
            ways = "a bar beside nothing, or part of a word"
            yield from text.judge(token, ways, "bars=word", has_and or None)
    is_bare, has_spelling = text.notation.has_bare_words, usage.has_spelling
    for statement in filter(lambda each: each.has("bar"), text.statements):
        first = statement.tokens[0]
        if first.kind == "bar" and first.line is not statement.line:
            ways, verdict = "idle, or after an empty alternative", has_spelling or None
            yield from text.judge(first, ways, "bars=leading", verdict)
        elif is_bare and statement.alternatives().count([]) > 1 - has_spelling:
            message = "a bar with nothing beside it may be a word. If so, quote it"
            yield Doubt(statement.line, 0, message, "bars=two")


class _Usage:
    """Which names are whole alternatives, and what stands beside them."""

    def __init__(self, text: RuleText) -> None:
        self.listed, self.is_weighted = text.listed_words, text.has("weight")
        self.first_alone: dict[str, Token] = {}
        self.lone_names: defaultdict[str, set[str]] = defaultdict(set)  # by left side
        self.in_company: set[str] = set()  # names in longer alternatives
        self.phrasal: set[str] = set()  # left sides with those, or with a symbol
        # The words of a dictionary have no quotes to set them apart.
        kinds = ["name", "empty"] if text.has_quotes else ["name", "empty", "word"]
        for statement, tokens in text.alternatives():
            if len(tokens) == 1 and tokens[0].kind in kinds:
                self.first_alone.setdefault(tokens[0].text, tokens[0])
                self.lone_names[statement.lhs].add(tokens[0].text)
            elif tokens:
                self.in_company.update(t.text for t in tokens if t.kind in kinds)
                self.phrasal.add(statement.lhs)
        self.has_spelling = any(map(empty.is_spelling, self.first_alone))

    def owners(self, name: str) -> set[str]:
        return {lhs for lhs, names in self.lone_names.items() if name in names}

    def may_be_word(self, name: str) -> bool:
        """Of a spelling such as `epsilon`, or of `λ`, which may begin a function."""
        entries = [self.lone_names[lhs] for lhs in self.owners(name) - self.phrasal]
        is_keyword = name == "lambda" and any(len(names) > 3 for names in entries)
        is_entry = entries and self.is_weighted and name.isascii()
        return bool(is_keyword or is_entry or name in self.in_company - {"ε", "ϵ"})

    def is_empty(self, name: str) -> Verdict:
        """It is in `A -> aA | $` and `B -> bB | $`, and not in `L -> c | d | e`."""
        owners, is_customary = self.owners(name), name.lower() in empty.CUSTOMARY
        phrasal = owners & self.phrasal
        if self.listed and name not in self.listed:
            return is_customary or None
        is_in_lists = all(self.is_in_list(name, lhs) for lhs in owners)
        if name in self.in_company or is_in_lists:
            return False
        letters = {*"abcxyz01", name}  # of an exercise, as in `A -> a | e`
        choices = {lhs for lhs in owners if {name} < self.lone_names[lhs] <= letters}
        is_word = self.listed or self.has_spelling
        words = {*self.first_alone, *self.in_company}
        is_letter = name == "E" or (name == "e" and "d" in words)
        if len(phrasal | choices) > 1:
            return (is_customary and not (is_word or is_letter)) or None
        is_entry = not phrasal and (self.is_weighted or len(name) > 1)
        has_others = phrasal or sum(len(self.lone_names[lhs]) for lhs in owners) > 1
        is_odd = has_others or (name == "e" and not is_letter and "E" not in owners)
        return None if is_odd and not (is_word or is_entry) else False

    def is_in_list(self, name: str, lhs: str) -> bool:
        """Whether it stands among its like."""
        alike = {n for n in self.lone_names[lhs] if n.isalnum() == name.isalnum()}
        if name.isalnum():
            return {"d", "e"} <= alike or (len(alike) > 3 and lhs not in self.phrasal)
        fewest = 2 if name in _OPERATORS else 4
        return len(alike) >= fewest or bool(re.fullmatch(MARK_TAG, lhs))
