"""What the right sides of rules with arrows mean, question by question."""

import re

from nltk_cky.grammar.files import arrows, marks, unspaced
from nltk_cky.grammar.files.choice import operators
from nltk_cky.grammar.files.choice.evidence import Evidence
from nltk_cky.grammar.files.choice.numbers import read_weights
from nltk_cky.grammar.files.choice.spacing import Spacing
from nltk_cky.grammar.files.choice.style import Style, style_of
from nltk_cky.grammar.files.rules import ebnf, empty
from nltk_cky.grammar.files.rules.statements import drop_final_marks, statements
from nltk_cky.grammar.files.source import Draft, Line, drop


def read_arrows(
    lines: list[Line], draft: Draft, format: str | None, all_words: bool = False
) -> None:
    file = Evidence(statements(lines, draft), draft, format)
    draft.notation.append("NLTK's syntax" if file.quoted else "arrows")
    drop_final_marks(file.statements, file.quoted, draft)
    read_weights(file)
    _read_empty_quotes(file)
    _doubt_comments(file)
    if not all_words and file.unexplained():
        _read_marks(file)
        empty.drop_spellings(file.statements, file.defined, file.quoted, draft)
    tokens = file.tokens()
    has_operators = any(token.kind in ("operator", "range") for token in tokens)
    for token in tokens if not file.quoted else ():
        is_word = all_words or (has_operators and token.text not in file.defined)
        if (token.kind == "name" and is_word) or marks.is_mark(token, "[]"):
            token.kind = "word"
    if has_operators:
        draft.notation[0] = "EBNF"
        _refuse_other_marks(file)
        ebnf.add_rules(file.statements, draft, file.defined)
    else:
        for statement in file.statements:
            arrows.add_rules(statement, draft)
    if not file.quoted:
        draft.make_words_of_undefined()


def _read_empty_quotes(file: Evidence) -> None:
    tokens = file.tokens()
    blanks = [token for token in tokens if not token.text]
    if blanks and any(token.text == "``" for token in tokens):  # a treebank's marks
        for token in blanks:
            token.kind, token.text = "name", token.line.text[token.start : token.end]
    elif blanks and file.draft.start and all(token.kind != "bar" for token in tokens):
        # Laid out as by `write_grammar`, which may have saved such a word.
        file.quoted = True
        file.draft.doubt(
            blanks[0].line,
            "'' is read as a word with no letters, as in NLTK. For the empty string, "
            "write ε or nothing.",
        )
    elif blanks:
        drop(file.statements, lambda token: not token.text)


def _doubt_comments(file: Evidence) -> None:
    """Among bare words, `S -> a # S` and `A -> #action B` may hold no comment."""
    commented = [s for s in file.statements if s.comment and not file.quoted]
    known = (
        {"|", *file.defined, *(t.text for t in file.tokens())} if commented else set()
    )
    for statement in commented:
        assert statement.comment is not None
        rest = statement.comment.text.split()[1:]
        if (
            rest
            and known.issuperset(rest)
            and not (statement.tokens and statement.tokens[-1].kind == "weight")
        ):
            file.draft.doubt(
                statement.comment.line,
                "what follows # is read as a comment. If it belongs to the rule, put "
                "the words in quotes.",
            )


def _read_marks(file: Evidence) -> None:
    if any(not name[0].isalnum() and len(name) < 3 for name in file.defined):
        return  # punctuation has rules, as in a treebank: all is as it stands
    spacing = Spacing(file)
    spacing.cut()
    style = style_of(file)
    for statement in file.statements:
        marks.fold_ranges(statement, file.defined)
        if style.linguistic and not style.commas:
            marks.commas_as_bars(statement, file.defined, file.draft)
    if _slashes_are_bars(file, style, spacing.by_letters):
        marks.slashes_as_bars(file.statements)
    if file.format in ("ebnf", "linguist"):
        operators.mark_all(file.statements, style, file.format == "linguist")
    elif file.format != "unspaced":
        operators.Judge(file.statements, style, file.draft).mark()
    if style.commas:
        drop(file.statements, lambda token: marks.is_mark(token, ","))
    if spacing.by_letters:
        unspaced.keep_capitals(file.statements, file.defined, file.draft)
    if spacing.by_letters or spacing.mend():
        file.draft.notation.append("symbols without spaces")


def _slashes_are_bars(file: Evidence, style: Style, by_letters: bool) -> bool:
    tokens = file.tokens()
    slash = next((token for token in tokens if marks.is_mark(token, "/")), None)
    if not slash or file.format or any(token.kind == "bar" for token in tokens):
        return False
    if len({statement.lhs for statement in file.statements}) < len(file.statements):
        return False
    # With one alternative for each symbol, a recursive one would derive nothing.
    if style.cycles or file.quoted:
        return True
    if style.linguistic or by_letters:
        file.draft.doubt(
            slash.line, "/ is read as a bar. Choose format 'bare' if it is a word."
        )
    return style.linguistic or by_letters


def _refuse_other_marks(file: Evidence) -> None:
    """Exceptions, regular expressions and other operators that are not read."""
    for token in file.unexplained() if file.quoted else ():
        if token.kind == "name" and not re.fullmatch(r"\w[\w '’$-]*|<.+>", token.text):
            raise token.error(
                "expected a symbol, a word in quotes, or one of ( ) [ ] { } ? * + "
                "with its match"
            )
