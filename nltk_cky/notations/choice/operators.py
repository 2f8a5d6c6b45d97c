"""Brackets and postfixes: `(Det) Adj* N` has operators, and `(E) * F` has words."""

import re

from nltk.grammar import Nonterminal

from nltk_cky.grammar.graphs import cycles_in
from nltk_cky.notations.rules.operators import OPTIONAL, SETTING_OF
from nltk_cky.notations.rules.spacing import KEYWORD, is_wordy
from nltk_cky.notations.rules.tokens import Pair, RuleText, Statement, Token, Verdict
from nltk_cky.notations.source import Doubts, Draft

_FORMAL_WORDS = {*"+-*/=<>;^", ":=", "==", "<=", ">=", "id", "num", "if", "while"}
_MEANINGS = {"(": ["optional", "marked"], "[": ["optional", "mixed"], "{": ["repeat"]}
_GOING_ON = *",;+-*/=", "else", "ELSE"
_NAME = re.compile(r"[A-Z_]{3,}|.*<\w.*>.*|(?i:[a-z]{2,}([-_][a-z]{2,})+|[a-z]{4,}\d)")
_LETTERS = re.compile(r"(?i)[aeiouy]+|[b-df-hj-np-tv-z]+|[ivxlcdm]{5,}|abc[a-z]*")
_WAYS = "a word or an operator"
_EBNF = "postfix=repeat parentheses=group"
_NO_OPERATORS = "postfix=word parentheses=word names=words spaces=symbols"


def doubts(text: RuleText, draft: Draft) -> Doubts:
    judge = _Judge(text)
    for statement in text.statements:
        for pair in statement.pairs:
            yield from judge.about_pair(pair, statement)
        for mark, before in statement.postfixes.items():
            yield from judge.about_postfix(mark, before, statement)
    for _, tokens in text.alternatives():  # `item ( , item ) *`, but not `( R ) *`
        if tokens[3:] and tokens[-2].source == ")" and tokens[-1].is_mark(*"*+?"):
            verdict = tokens[0].source != "(" and (tokens[-1].text != "?" or None)
            yield from tokens[-1].judge(_WAYS, _EBNF, verdict, False)
    for _, token in text.tokens("class"):
        yield from judge.about_class(token, token.text[1:-1])
    if judge.operators and not (text.has_quotes and text.statements[0].is_bnf):
        yield from _unit_cycles(text, draft)


def _unit_cycles(text: RuleText, draft: Draft) -> Doubts:
    """As an option, the `(E)` of `S -> S(E)` would only give `S -> S`."""
    written = {(each.lhs, token.text) for each, token in text.lone_tokens()}
    units: dict[str, set[str]] = {}
    for rule in draft.rules:
        if len(rule.rhs) == 1 and isinstance(rule.rhs[0], Nonterminal):
            units.setdefault(str(rule.lhs), set()).add(str(rule.rhs[0]))
    cycles = map(set, cycles_in(units))
    made = {a for c in cycles for a in c for b in units[a] & c if (a, b) not in written}
    for each, token in text.tokens("operator"):
        if each.lhs in made and token.source not in ")]}":
            rival = f"{SETTING_OF.get(token.source, 'postfix')}=word"
            rival = _NO_OPERATORS if text.notation.is_ebnf else rival
            yield token.doubt("as an operator, this makes a cycle of unit rules", rival)
            made.remove(each.lhs)


class _Judge:
    """Knows the writer's habits, which decide the unclear cases."""

    def __init__(self, text: RuleText) -> None:
        self.text, self.quoted = text, text.texts("word")
        self.is_formal = not _FORMAL_WORDS.isdisjoint(text.texts("name"))
        self.operators = [t for _, t in text.tokens("operator", "class", "comma")]
        self.spellings = {(token.source[0], token.text) for token in self.operators}
        self.has_postfix = any(mark in "*+?" for mark, _ in self.spellings)
        self.has_ranges = any(re.search(r"\w-\w", each) for each in text.texts("class"))
        pairs = text.neighbours() if self.operators else ()
        self.names = {right.text for left, right in pairs if left.source != "["}
        sides = ((s.lhs, [t.text for t in side]) for s, side in text.alternatives())
        twos = ((lhs, {*side}) for lhs, side in sides if len(side) == 2)
        self.lists = {lhs for lhs, side in twos if lhs in side and side <= text.defined}
        # BNF's symbols stand out by their angles, so it needs no quotes on any word.
        is_bare_bnf = text.statements[0].lhs[0] == "<" and text.notation.has_bare_words
        self.may_be_words = not text.notation.is_ebnf or is_bare_bnf

    def about_pair(self, pair: Pair, statement: Statement) -> Doubts:
        text, opener, mark = self.text, pair.opener, pair.mark
        inside = opener.line.text[opener.end : pair.closer.start]
        is_set = mark == "{" and (pair.is_whole or text.is_linguistic)
        is_set &= not text.has_quotes
        if is_set and re.fullmatch(r"\s*\w+(, ?\w+)+\s*", inside[:999]):
            yield opener.doubt("this may be a set", "braces=choice comma=bar")
        if self.may_be_words:
            others = ["word"] if pair.meaning else _MEANINGS[mark]
            rivals = ", ".join(f"{SETTING_OF[mark]}={other}" for other in others)
            rivals += ", ebnf" * pair.nests
            verdict = self.is_operator(pair, statement)
            yield from opener.judge(_WAYS, rivals, verdict, bool(pair.meaning))
        if mark == "[" and pair.meaning and all(t.kind == "name" for t in pair.inside):
            yield from self.about_class(opener, inside)
        if pair.postfix == "+" and text.is_linguistic and not pair.inside[1:]:
            yield opener.doubt("for one or more, write A+; for any, A*", "postfix=word")
        if not pair.meaning or pair.postfix or mark == "[":
            return
        # To linguists, `{A | B}` is one of the two, and `(A | B)` may be neither.
        has_habit = ("(", OPTIONAL) in self.spellings
        has_habit |= mark == "{" and (text.is_linguistic or pair.is_whole)
        if pair.has_bar and has_habit and not statement.is_bnf:
            setting = "braces=choice" if mark == "{" else "parentheses=linguist"
            yield from text.judge(opener, "as in EBNF, or a linguist's", setting, None)
        elif mark == "(" and not pair.has_bar and text.notation.is_ebnf:
            is_so, verdict = pair.meaning == OPTIONAL, self.is_option(pair, statement)
            rival = "parentheses=group" if is_so else "parentheses=optional"
            yield from opener.judge("a group or an option", rival, verdict, is_so)

    def is_operator(self, pair: Pair, statement: Statement) -> Verdict:
        """Where words need no quotes."""
        is_round, before, inside = pair.mark == "(", pair.before, pair.inside
        # `term { + term }`, `term { addop term }` and `[ else statement ]`
        last = inside[-1].text
        echoes = pair.mark == "{" and before and before.text == last
        goes_on = inside[1:] and (echoes or inside[0].text in _GOING_ON)
        is_inner = not (is_round or pair.is_whole or pair.has_bar)
        if pair.is_marked or (goes_on and is_inner):
            return True
        # `id(E)`, `x[i]`, `f(){S}`, `if (E)` and `owl(s)`
        if before and before.kind == "name":
            ends = before.text == ")" if pair.mark == "{" else before.text[-1].isalnum()
            is_condition = before.text in ("if", "while", "for") and pair.mark != "{"
            if is_condition or (ends and before.touches(pair.opener)):
                return None if self.text.is_linguistic else False
        is_idle = pair.mark == "{" and not pair.has_bar and last in self.lists
        if is_idle or pair.mark in self.text.listed_words:
            return False  # `{ stmts }` is repeated already
        if pair.has_bar or pair.nests:
            may_repeat = pair.nests and statement.is_bnf and not is_round and inside[1:]
            return None if may_repeat else False
        if self.text.is_linguistic:  # but Prolog has `np --> [owls]`
            is_part = not pair.is_whole or (is_round and not inside[1:])
            return (pair.is_tight and is_part) or None
        if is_round:
            is_formal = self.is_formal and not self.has_postfix
            return False if is_formal or not pair.is_tight else None
        has_signs = statement.is_bnf or pair.is_tight or echoes or self.has_postfix
        return False if self.is_formal and not (has_signs or pair.is_whole) else None

    def is_option(self, pair: Pair, statement: Statement) -> Verdict:
        """In `(A B)`, linguists mean an option, and programmers a group."""
        is_alternative = pair.is_whole and len(pair.inside) > 1
        marks = {mark for mark, _ in self.spellings}
        signs = [self.text.is_linguistic, not statement.is_bnf]  # of a linguist
        if any(signs):
            is_iso = "," in marks or (marks & {"?", "["} and not all(signs))
            return None if is_iso or (is_alternative and statement.has("bar")) else True
        is_gbnf = self.text.notation.brackets == "class"
        return False if marks & {*"?[,"} or is_gbnf or is_alternative else None

    def about_class(self, token: Token, inside: str) -> Doubts:
        """`[+-]` is one, as is `[eE]` beside `[0-9]`. `[NUMBER]` is none."""
        is_class, verdict = token.kind == "class", None
        has_symbol = len(inside) > 1 and self.text.defined & {*inside.split()}
        is_name = _NAME.fullmatch(inside) or is_wordy(inside)
        is_name = is_name and not _LETTERS.fullmatch(inside)
        is_name = is_name or (inside.isalpha() and inside in self.names)
        if has_symbol or re.match(r"""\s*(['"]).+\1""", inside):
            verdict = False
        elif self.text.notation.brackets == "class":
            verdict = True
        elif is_name or (" " in inside and not is_class):
            verdict = False
        elif not inside.isalpha() or (self.has_ranges and len(inside) < 4):
            verdict = None if KEYWORD.fullmatch(inside) else True
        rival = "brackets=optional" if is_class else "brackets=mixed"
        return token.judge("an option, or a class of letters", rival, verdict, is_class)

    def about_postfix(self, mark: Token, before: Token, statement: Statement) -> Doubts:
        text, line = self.text, mark.line.text
        if text.notation.is_ebnf:  # in `E -> E + E | 'x'`, the plus may lack its quotes
            after = re.match(r"""\s*([\w<'"][\w>-]*)""", line[mark.end : mark.end + 99])
            if after and (len(self.operators) == 1 or after[1] in text.defined):
                is_infix = (line[mark.start - 1] == " ") == (line[mark.end] == " ")
                is_infix &= mark.text in {"+", "*"} - self.quoted
                yield from mark.judge(_WAYS, _NO_OPERATORS, not is_infix, True)
            return
        # `you?` may be a question, `*V*` a head, and the plus of `aB+` a word.
        is_word = before.kind == "name" and not before.is_mark(*")]}")
        may_end_word = is_word and mark.text in "+?" and len(before.text) > 1
        encloses = line[max(before.start - 2, 0) : before.start] == f" {mark.text}"
        is_open = may_end_word or encloses or text.is_unspaced or mark.text[0] in ".…"
        verdict: Verdict = None if is_open or before.text == statement.lhs else True
        ends_word = is_word and not before.text[-1].isalnum()  # `C++`
        if ends_word or (before.text == statement.lhs and text.is_unspaced):  # `SS+`
            verdict = False
        yield from text.judge(mark, _WAYS, "postfix=attached", verdict)
