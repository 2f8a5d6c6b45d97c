"""Doubts about brackets: `NP (PP)` has an option, and `F -> (E)` has two words."""

import re
from collections.abc import Iterator

from nltk_cky.notations.choice.leaning import Choice, Leaning
from nltk_cky.notations.rules.operators import CLOSERS, OPTIONAL
from nltk_cky.notations.rules.spacing import is_wordy
from nltk_cky.notations.rules.tokens import (
    Pair,
    RuleText,
    Statement,
    Token,
    is_linguists,
)
from nltk_cky.notations.source import Doubt, Level

_FORMAL_WORDS = {*"+-*/=<>;^", ":=", "==", "<=", ">=", "id", "num", "if", "while"}
_BRACKETS = {
    "(": Choice(
        "an operator",
        "parentheses=marked parentheses=optional",
        "parentheses=word parentheses=marked",
        "words",
    ),
    "[": Choice("an option", "brackets=optional", "brackets=word", "words"),
    "{": Choice("a repetition", "braces=repeat", "braces=word", "words"),
}
_OPTION = Choice("an option", "parentheses=optional", "parentheses=group", "a group")
_CLASS = Choice(
    "any one of its letters", "brackets=mixed", "brackets=optional", "an option"
)


def doubts(text: RuleText) -> Iterator[Doubt]:
    judge = _Judge(text)
    for statement in text.statements:
        for pair in statement.pairs:
            yield from judge.about_pair(pair, statement)
    for statement, token in text.tokens("class"):
        yield from judge.about_class(token, token.text[1:-1], statement)


class _Judge:
    """Knows the writer's habits, which decide the unclear cases."""

    def __init__(self, text: RuleText) -> None:
        self.text = text
        # The left sides with words of a programming language, as brackets are too.
        self.formal = {
            statement.lhs
            for statement, token in text.tokens("name")
            if token.text in _FORMAL_WORDS
        }
        self.quotes_parentheses = "(" in text.texts("word")
        operators = [t.source for _, t in text.tokens("operator", "class", "comma")]
        self.has_one_pair = len(operators) <= 2
        self.has_other_options = any(mark[0] in "?[," for mark in operators)
        self.has_round_options = any(
            token.source == "(" and token.text == OPTIONAL
            for _, token in text.tokens("operator")
        )
        self.has_ranges = any(re.search(r"\w-\w", each) for each in text.texts("class"))
        # BNF's symbols stand out by their angles, so it needs no quotes on any word.
        is_bare_bnf = text.statements[0].lhs[0] == "<" and text.notation.has_bare_words
        self.may_be_words = not text.notation.is_ebnf or (
            is_bare_bnf and text.has("name")
        )

    def about_pair(self, pair: Pair, statement: Statement) -> Iterator[Doubt]:
        opener, mark = pair.opener, pair.opener.source
        name = f"the pair {mark} {CLOSERS[mark]} in the rule of {statement.lhs}"
        if self.may_be_words:
            leaning = self.words_or_operator(pair, statement)
            yield from _BRACKETS[mark].weigh(opener, leaning, bool(pair.meaning), name)
        if mark == "[":
            if all(token.kind == "name" for token in pair.inside):
                inside = opener.line.text[opener.end : pair.closer.start]
                yield from self.about_class(opener, inside, statement)
        elif pair.meaning and not pair.is_repeated:
            if pair.has_bar and not statement.is_bnf:
                yield from self.about_choice(opener, name)
            elif mark == "(" and not pair.has_bar and self.text.notation.is_ebnf:
                yield from self.about_parentheses(pair, statement, name)

    def words_or_operator(self, pair: Pair, statement: Statement) -> Leaning:
        is_round = pair.opener.source == "("
        is_formal = statement.lhs in self.formal
        if pair.is_marked or _continues_list(pair):
            return Leaning.MARK
        if pair.has_bar or _is_call(pair, statement):
            return Leaning.WORD
        if pair.nests:
            is_open = statement.is_bnf and not is_round
            return Leaning.RATHER_WORD if is_open else Leaning.WORD
        if self.text.is_linguistic:
            return Leaning.MARK if pair.is_tight else Leaning.RATHER_WORD
        if is_round and (is_formal or not pair.is_tight):
            return Leaning.WORD
        if not pair.is_tight:
            are_words = is_formal and not statement.is_bnf
            return Leaning.WORD if are_words else Leaning.EITHER
        if all(token.kind != "symbol" for token in pair.inside):
            return Leaning.RATHER_WORD
        if is_round and (self.formal or statement.is_bnf):
            are_words = bool(self.formal) or len(pair.inside) > 1
            return Leaning.RATHER_WORD if are_words else Leaning.RATHER_MARK
        is_sure = statement.is_bnf or not self.formal
        return Leaning.MARK if is_sure else Leaning.RATHER_MARK

    def about_choice(self, opener: Token, name: str) -> Iterator[Doubt]:
        """To linguists, `{A | B}` is one of the two, and `(A | B)` may be neither."""
        if opener.source == "{" and (self.text.is_linguistic or self.has_round_options):
            yield opener.doubt(
                Level.TIE,
                "these brackets have two readings. For a choice of one, choose format "
                "'linguist'. For any number, choose format 'ebnf'",
                "braces=repeat",
            )
        elif opener.source == "(" and self.has_round_options and not self.formal:
            message = f"{name} is read as a choice that must be made."
            yield opener.doubt(Level.DOUBT, message, "parentheses=linguist")

    def about_parentheses(
        self, pair: Pair, statement: Statement, name: str
    ) -> Iterator[Doubt]:
        may_lack_quotes = not (statement.is_bnf or self.quotes_parentheses)
        if pair.nests and len(pair.inside) == 1 and may_lack_quotes:
            yield pair.opener.doubt(
                Level.TIE,
                "these brackets have two readings. If they are words, put them in "
                "quotes. If they make a part optional, choose format 'linguist'",
                "parentheses=optional",
            )
        else:
            leaning = self.group_or_option(pair, statement)
            yield from _OPTION.weigh(
                pair.opener, leaning, pair.meaning == OPTIONAL, name
            )

    def group_or_option(self, pair: Pair, statement: Statement) -> Leaning:
        """In `(A B)`, linguists mean an option, and programmers a group."""
        notation = self.text.notation
        is_long = len(pair.inside) > 1
        is_alternative = pair.is_whole and is_long
        is_linguistic = self.text.is_linguistic or not statement.is_bnf
        if is_linguistic and notation.comma != "join":
            may_only_group = is_alternative and statement.has("bar")
            return Leaning.RATHER_WORD if may_only_group else Leaning.MARK
        if self.has_other_options or is_alternative or notation.brackets == "class":
            return Leaning.WORD
        return Leaning.RATHER_WORD if is_long else Leaning.RATHER_MARK

    def about_class(
        self, token: Token, inside: str, statement: Statement
    ) -> Iterator[Doubt]:
        """`[+-]` is one, as is `[eE]` beside `[0-9]`. `[NUMBER]` is none."""
        is_class = token.kind == "class"
        if self.holds_parts(inside) or (not is_class and " " in inside):
            leaning = Leaning.WORD
        elif not inside.isalpha() or self.text.notation.brackets == "class":
            leaning = Leaning.MARK
        elif self.has_ranges:
            leaning = Leaning.MARK if len(inside) < 4 else Leaning.EITHER
        else:
            leaning = Leaning.EITHER if is_class or statement.is_bnf else Leaning.WORD
            if self.text.has_quotes and self.has_one_pair and not statement.is_bnf:
                yield token.doubt(
                    Level.WRONG,
                    "expected a probability such as [0.5], a range such as [a-z], or "
                    "an optional part whose symbols have rules",
                    "brackets=optional",
                )
        if token.kind != "name":
            yield from _CLASS.weigh(token, leaning, is_class, f"[{inside}]")

    def holds_parts(self, inside: str) -> bool:
        """Names or words, that is, and not mere letters."""
        is_label = re.fullmatch(r"\s*[A-Z_]{3,}\s*|<.*>", inside)
        is_word = is_wordy(inside) and len(set(inside)) < len(inside)
        has_quotes = re.match(r"""\s*(['"]).+\1""", inside)
        has_symbol = len(inside) > 1 and self.text.defined.intersection(inside.split())
        return bool(is_label or is_word or has_quotes or has_symbol)


def _continues_list(pair: Pair) -> bool:
    """`term { + term }`, `term { addop term }` and `[ else statement ]`."""
    mark = pair.opener.source
    if mark == "(" or pair.is_whole or pair.has_bar or len(pair.inside) < 2:
        return False
    echoes = pair.before is not None and pair.before.text == pair.inside[-1].text
    return (mark == "{" and echoes) or pair.inside[0].text in (*",;+-*/=", "else")


def _is_call(pair: Pair, statement: Statement) -> bool:
    """`id(E)`, `if (E)` and `(S)S`."""
    if is_linguists(statement.lhs) or pair.opener.source == "{":
        return False
    before = pair.before
    if before and before.kind == "name":
        is_function = before.text[-1].isalnum() and before.touches(pair.opener)
        if is_function or before.text in ("if", "while", "for"):
            return True
    holds_itself = [token.text for token in pair.inside] == [statement.lhs]
    return holds_itself and not statement.is_bnf
