"""From lines to rules, in one notation."""

import re
from collections import Counter
from itertools import pairwise, starmap

from nltk_cky.notations import weights
from nltk_cky.notations.rules import empty, header, operators, spacing
from nltk_cky.notations.rules.notation import Notation
from nltk_cky.notations.rules.statements import read_statements
from nltk_cky.notations.rules.tokens import RuleText, Statement, Token
from nltk_cky.notations.source import Draft, Line, WrittenRule

PASSES = 3  # statements, marks and header; after them, the rules are made
# A symbol without a rule. Any other mark among words in quotes must be an operator.
_UNDEFINED = re.compile(r"[-@$]?[^\W\d][\w'’$^/<>@|=-]*|\d+[^\W\d]\w*|<.+>")


def read_rules(lines: list[Line], notation: Notation, draft: Draft) -> RuleText:
    """The lines are `statements.prepared`."""
    tags = {str(rule.lhs) for rule in draft.lexicon}
    text = read_statements(lines, notation, tags)
    prose = sum(" " in line.text for line, _ in text.notes[int(notation.header) :])
    if not text.statements or prose > 2 * len(text.statements) + 3:
        raise header.missing_arrow(text.notes[0][0])
    draft.passes += 1
    interpret(text, draft)
    return text


def interpret(text: RuleText, draft: Draft) -> None:
    """Finds what each name of the statements is, and adds their rules to the draft."""
    _read_numbers(text, draft)
    spacing.cut_names(text, header.listed_names(text))
    needs_spaces = text.notation.spaces == "between"
    for statement in text.statements:
        if text.notation.bars == "leading" and not statement.alternatives()[0]:
            del statement.tokens[:1]
        names = (token.text for token in statement.tokens if token.kind == "name")
        cuts = starmap(Token.is_cut_from, pairwise(statement.tokens))
        if not all(map(str.isalnum, names)) or (needs_spaces and any(cuts)):
            operators.mark_operators(statement, text)
            if needs_spaces:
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
    is_table = text.notation.arrow == "none" and leads[:3] == ["1", "2", "3"]
    if leads in (["1"], ["1", "2"]) or (is_table and weights.is_numbering(leads)):
        advice = "Remove it, or give format='weights-first' (--grammar-format)."
        raise led[0].line.error(0, "this may be a rule's number or a weight", advice)
    led = [] if leads and weights.is_numbering(leads) else led
    for statement in led:
        number = statement.lead.strip("()[]:")
        if number.endswith(".") or weights.as_number(number) is None:
            raise statement.line.error(0, "expected a weight, or numbers that rise")
        if statement.has("bar"):
            raise statement.line.error(0, "expected one alternative after a weight")
        statement.tokens.append(Token("weight", number, statement.line, 0, 0))
        draft.is_scaled = text.notation.arrow == "none"
    numbers = [token.text for _, token in text.tokens("weight")]
    is_one_each = len(numbers) == len(text.statements) > 1
    if is_one_each and numbers[0][0] == "(" and weights.is_numbering(numbers):
        for statement in text.statements:  # `S -> A B (1)`
            statement.tokens = [t for t in statement.tokens if t.kind != "weight"]
    elif led or text.notation.numbers != "word":
        draft.prefer_root(text.defined)


def _mark_empty(text: RuleText) -> None:
    """ε is nothing anywhere. Its other spellings must be a whole alternative."""
    chosen, is_bare = text.notation.empty, text.notation.has_bare_words
    # Not in `Term -> λ x . Term`, nor in `Letter -> alpha | beta | epsilon`.
    marks = empty.MARKS - {"λ"} if is_bare and chosen != "marks" else empty.MARKS
    greek = Counter(s.lhs for s, t in text.tokens("name") if t.text in empty.GREEK)
    lone = {token for _, token in text.lone_tokens()} if chosen != "marks" else set()
    is_treebank = "``" in text.defined or "``" in text.texts("name")
    for statement, token in text.tokens("name", "word"):
        if token.kind == "name" and (chosen == "marks" or greek[statement.lhs] < 2):
            is_chosen = token.text.lower() == chosen != "usual"
            is_spelt = token in lone and (is_chosen or empty.is_spelling(token.text))
            token.kind = "empty" if is_spelt or token.text in marks else "name"
        elif not token.text and chosen != "marks":  # `''`, which may be a closing quote
            token.kind = "name" if is_treebank else "empty"
            token.kind = "symbol" if token.source in text.defined else token.kind
            token.text = "" if token.kind == "empty" else token.source
        elif token in lone and token.source == r"'\L'":
            token.kind = "empty"


def _require_known_marks(text: RuleText) -> None:
    """In EBNF with quotes, a mark that is no operator has no meaning."""
    needs_quotes = text.has_quotes or not text.notation.has_bare_words
    for _, token in text.tokens("name"):
        is_stray = needs_quotes and not _UNDEFINED.fullmatch(token.text)
        if token.text == "." and text.notation.brackets == "class":  # GBNF's any
            token.kind, token.text = "pattern", "/./s"
        elif is_stray and token.text == "-":
            raise token.error("expected a symbol. For `A - B`, write a /pattern/")
        elif is_stray or token.is_mark(*"()[]{}"):
            raise token.error("expected a quoted word, or an operator with its match")


def _add_rules(text: RuleText, draft: Draft) -> None:
    has_bare_words = text.notation.has_bare_words
    if text.has("operator", "class"):
        draft.notation.append("EBNF")
        operators.add_rules(text.statements, draft, has_bare_words)
    else:
        draft.notation.append("NLTK's syntax" if text.has_quotes else "plain rules")
        for statement in text.statements:
            _add_alternatives(statement, draft, has_bare_words)
    if has_bare_words:
        for _, token in text.tokens("name"):
            draft.bare_words.setdefault(token.text, token.line)
        draft.make_words_of_own_tags(all_of_them=text.notation.names == "tags")
    is_gbnf = text.notation.brackets == "class" and text.statements[0].arrow == "::="
    if is_gbnf and "root" in text.defined and text.statements[0].lhs != "root":
        draft.start = draft.start or draft.symbols["root"]


def _add_alternatives(statement: Statement, draft: Draft, has_bare_words: bool) -> None:
    rule = WrittenRule(statement.line, draft.symbols[statement.lhs], [])
    draft.rules.append(rule)
    for token in statement.tokens:
        if token.kind == "bar":
            draft.rules.append(rule := WrittenRule(token.line, rule.lhs, []))
        elif token.kind == "weight":
            if rule.weight is not None:
                raise token.error("expected only one weight in an alternative")
            number = re.findall(weights.NUMBER, token.text)[0]
            rule.weight_offset = token.start + token.text.index(number)
            rule.weight = weights.weight_at(number, token.line, token.start)
        elif token.kind not in ("empty", "comma"):
            rule.rhs.append(operators.symbol_of(token, draft, has_bare_words))
