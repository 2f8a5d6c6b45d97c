"""From lines to rules, in one notation."""

import re
from collections import Counter

from nltk_cky.notations import weights
from nltk_cky.notations.rules import ebnf, empty, header, spacing
from nltk_cky.notations.rules.notation import Notation
from nltk_cky.notations.rules.operators import mark_operators
from nltk_cky.notations.rules.statements import read_statements
from nltk_cky.notations.rules.tokens import RuleText, Statement, Token
from nltk_cky.notations.source import BareWord, Draft, Line, WrittenRule

PASSES = 3  # statements, marks and header; after them, the rules are made
# A symbol without a rule. Any other mark among words in quotes must be an operator.
_UNDEFINED = re.compile(r"[-@$]?[^\W\d][\w'’$^/<>@|=-]*|\d+[^\W\d]\w*|<.+>")


def read_rules(lines: list[Line], notation: Notation, draft: Draft) -> RuleText:
    """The lines are `statements.prepared`."""
    tags = {str(rule.lhs) for rule in draft.lexicon}
    text = read_statements(lines, notation, tags)
    prose = sum(" " in line.text for line, _ in text.notes)
    if not text.statements or prose > 2 * len(text.statements) + 3:
        raise header.missing_arrow(text.notes[0][0])
    draft.passes += 1
    interpret(text, draft)
    return text


def interpret(text: RuleText, draft: Draft) -> None:
    """Finds what each name of the statements is, and adds their rules to the draft."""
    _read_numbers(text, draft)
    spacing.cut_names(text, header.listed_names(text))
    for statement in text.statements:
        if statement.has_marks():
            mark_operators(statement, text)
            if text.notation.spaces == "between":
                spacing.rejoin(statement, text.defined)
    _mark_empty(text)
    if text.notation.is_ebnf:
        _require_known_marks(text)
    draft.passes += 1
    if text.notes:
        header.Header(text, draft).read()
    draft.passes += 1
    _add_rules(text, draft)


def _read_numbers(text: RuleText, draft: Draft) -> None:
    """Numbers that rise only count the rules. Any others are weights."""
    led = [statement for statement in text.statements if statement.lead]
    leads = [statement.lead.removeprefix("Rule ") for statement in led]
    if leads in (["1"], ["1", "2"]):
        raise led[0].line.error(
            0,
            "this number may be a weight or the rule's number. Choose format "
            "'weights-first' if it is a weight, and else remove the numbers",
        )
    has_weights_first = leads and not weights.is_numbering(leads)
    if has_weights_first:
        draft.is_scaled = text.notation.arrow == "none"
        for statement in led:
            _add_lead_as_weight(statement)
    if _has_numbering_last(text):
        for statement in text.statements:
            statement.tokens = [t for t in statement.tokens if t.kind != "weight"]
    elif has_weights_first or text.notation.numbers != "word":
        draft.prefer_root(text.defined)


def _has_numbering_last(text: RuleText) -> bool:
    """`S -> A B (1)`, `A -> a (2)` and so on."""
    numbers = [token.text for _, token in text.tokens("weight")]
    is_one_each = len(numbers) == len(text.statements) > 1
    return is_one_each and numbers[0][0] == "(" and weights.is_numbering(numbers)


def _add_lead_as_weight(statement: Statement) -> None:
    number = statement.lead.strip("()[]:")
    if number.endswith(".") or weights.as_number(number) is None:
        raise statement.line.error(0, "expected a weight, or numbers that rise")
    for token in statement.tokens:
        if token.kind in ("bar", "weight"):
            raise token.error("expected one alternative after a weight")
    statement.tokens.append(Token("weight", number, statement.line, 0, 0))


def _mark_empty(text: RuleText) -> None:
    """ε is nothing anywhere. Its other spellings must be a whole alternative."""
    is_literal = text.notation.empty == "marks"
    marks = empty.MARKS
    if text.notation.has_bare_words and not is_literal:
        marks = marks - {"λ"}  # as in `Term -> λ x . Term`
    alphabets = set() if is_literal else _lists_of_greek(text)
    for statement, token in text.tokens("name"):
        if token.text in marks and statement.lhs not in alphabets:
            token.kind = "empty"
    if is_literal:
        return
    for statement, token in text.lone_tokens():
        if _spells_empty(token, text.notation) and statement.lhs not in alphabets:
            token.kind = "empty"
    _mark_empty_quotes(text)


def _lists_of_greek(text: RuleText) -> set[str]:
    """The left sides of rules such as `Letter -> alpha | beta | epsilon`."""
    counts = Counter(
        statement.lhs
        for statement, token in text.tokens("name")
        if token.text in empty.GREEK
    )
    return {lhs for lhs, count in counts.items() if count > 1}


def _spells_empty(token: Token, notation: Notation) -> bool:
    if token.kind != "name":
        return token.source == r"'\L'"
    is_chosen = notation.empty != "usual" and token.text.lower() == notation.empty
    return is_chosen or empty.is_spelling(token.text)


def _mark_empty_quotes(text: RuleText) -> None:
    """`''` is nothing, except as a treebank's closing quote or in a saved grammar."""
    is_treebank = "``" in text.defined or "``" in text.texts("name")
    # `write_grammar` lays a grammar out like this, and may have saved such a word.
    has_start = any(line.text[0] == "%" for line, _ in text.notes)
    is_saved = has_start and not text.has("bar")
    for _, token in text.tokens("word"):
        if not token.text and is_treebank:
            token.kind = "name"
            token.text = token.source
        elif not token.text and not is_saved:
            token.kind = "empty"


def _require_known_marks(text: RuleText) -> None:
    """In EBNF with quotes, a mark that is no operator has no meaning."""
    needs_quotes = text.has_quotes or not text.notation.has_bare_words
    for _, token in text.tokens("name"):
        is_stray = needs_quotes and not _UNDEFINED.fullmatch(token.text)
        if token.text == "." and text.notation.brackets == "class":  # GBNF's any
            token.kind = "pattern"
            token.text = "/./s"
        elif is_stray and token.text == "-":
            raise token.error("expected a symbol. For `A - B`, write a /pattern/")
        elif is_stray or token.is_mark(*"()[]{}"):
            raise token.error(
                "expected a symbol, a word in quotes, a /pattern/, or one of "
                "( ) [ ] { } ? * + with its match"
            )


def _add_rules(text: RuleText, draft: Draft) -> None:
    has_bare_words = text.notation.has_bare_words
    if text.has("operator", "class"):
        draft.notation.append("EBNF")
        ebnf.add_rules(text.statements, draft, has_bare_words)
    else:
        draft.notation.append("NLTK's syntax" if text.has_quotes else "plain rules")
        for statement in text.statements:
            _add_alternatives(statement, draft, has_bare_words)
    if has_bare_words:
        _note_bare_words(text, draft)
    is_gbnf = text.notation.brackets == "class" and text.statements[0].arrow == "::="
    if is_gbnf and "root" in text.defined and text.statements[0].lhs != "root":
        draft.start = draft.start or draft.symbols["root"]


def _note_bare_words(text: RuleText, draft: Draft) -> None:
    for statement, tokens in text.alternatives():
        draft.bare_words += [
            BareWord(token.text, token.line, statement.lhs, len(tokens) == 1)
            for token in tokens
            if token.kind == "name"
        ]
    for rule in draft.make_words_of_own_tags():
        if text.has_quotes and str(rule.lhs)[0].isalpha():
            draft.add_bare_word(str(rule.lhs), rule)
        if re.fullmatch("[A-HJ-Z]", name := str(rule.lhs)):
            draft.doubt(
                rule.line,
                f"the second {name} is read as a word, since {name} has no other rule. "
                "If it is the symbol, put the grammar's words in quotes.",
            )


def _add_alternatives(statement: Statement, draft: Draft, has_bare_words: bool) -> None:
    rule = WrittenRule(statement.line, draft.symbols[statement.lhs], [])
    draft.rules.append(rule)
    for token in statement.tokens:
        if token.kind == "bar":
            rule = WrittenRule(token.line, rule.lhs, [])
            draft.rules.append(rule)
        elif token.kind == "weight":
            _weigh(rule, token)
        elif token.kind not in ("empty", "comma"):
            rule.rhs.append(ebnf.symbol_of(token, draft, has_bare_words))


def _weigh(rule: WrittenRule, token: Token) -> None:
    number = re.search(weights.NUMBER, token.text)
    rule.weight = weights.as_number(number[0]) if number else None
    if number is None or rule.weight is None:
        raise token.error("expected a weight")
    rule.weight_offset = token.start + number.start()
