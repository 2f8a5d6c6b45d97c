"""Suspect words: their quotes, the symbols that they hold, and names cut in vain."""

import re
from collections.abc import Iterator
from itertools import pairwise

from nltk.grammar import Nonterminal

from nltk_cky.grammar.spelling import Labels, shape_of
from nltk_cky.notations.lines import NLTK_NAME
from nltk_cky.notations.rules import spacing
from nltk_cky.notations.rules.spacing import Cutter, is_vocabulary, is_wordy
from nltk_cky.notations.rules.tokens import RuleText, Token, Verdict
from nltk_cky.notations.source import Doubt, Doubts, Draft

# What no word holds, and the formats that would make use of it.
_MARKS = {
    r"^(?=.*\w).*[(){}]|\w;$|\\\w\w": "spaces=symbols",
    r"[^\W\d],|,[^\W\d]": "comma=join, comma=bar, spaces=symbols",
    r"\w(\.\.|…)": "postfix=attached",
    r"^--\w": "comments=dashes",
    r"\w->|->\w|[^\w+.-][a-z]*[01]\.\d+$": "numbers=last",
}
_APOSTROPHE = re.compile(r"\w\w''(s|t|d|m|ll|re|ve)'|'I''|'[odlODL]''\w\w")
_QUOTATION = re.compile(r"""[^\s'"]*(['"])[^\s'"]+\1(?!\w)""")
_QUOTED_EMPTY = "epsilon", "Epsilon", "EPSILON", "ε", "λ"
_CLITIC = re.compile(r"(?i)'(s|ll|re|ve|d|m|em|\d\ds?)?|''|\"")


def doubts(text: RuleText, draft: Draft) -> Doubts:
    if text.notation.quotes == "none":
        yield from _quotes_as_letters(text)
    elif text.has_quotes:
        yield from _quoted_words(text)
    if text.has_quotes or not text.notation.has_bare_words:
        yield from _names_among_quotes(text)
    yield from suspect_words(draft, _MARKS)
    if text.notation.spaces != "between":
        yield from _cuts(text)
    for _, token in text.tokens("name"):
        if text.listed_words and token.text not in text.listed_words:
            yield token.doubt(f"the header does not list {token.text}", "spaces=none")


def _quotes_as_letters(text: RuleText) -> Doubts:
    """They can be that only among bare words, as in `Pos -> 's | 'll`."""
    is_bare = text.notation.has_bare_words and any(map(str.isalpha, text.texts("name")))
    for _, token in text.tokens("name"):
        is_clitic = is_bare and _CLITIC.fullmatch(token.text)
        opens = token.text[0] in "'\"‘“" and not is_clitic
        if opens or _QUOTATION.match(token.line.text, token.start):
            yield token.doubt("expected a closing quote for this word", "quotes=plain")


def _quoted_words(text: RuleText) -> Doubts:
    # Labels such as PRP$ come from Python's print, which doubles each backslash.
    is_printed = not all(re.fullmatch(NLTK_NAME, name) for name in text.defined)
    lone = {token for _, token in text.lone_tokens()}
    for statement, token in text.tokens("word", "empty"):
        source, rest = token.source, token.line.text[token.end : token.end + 99]
        if escape := token.kind == "word" and re.search(r"\\[\\nrtxu]", source):
            is_ebnf = statement.is_bnf or statement.pairs or statement.postfixes
            verdict: Verdict = bool(is_ebnf or (is_printed and escape[0] == "\\\\"))
            yield from text.judge(token, "plain or escaped", "quotes=escapes", verdict)
        # `'o''clock'` is one word, and `'if''('` two. Wrong pairs leave letters behind.
        written = source + rest if rest.startswith(source[-1]) else source
        after = re.match(r"""[^\W\d]\w*|['"]""", rest)
        if statement.is_bnf and re.match(r"""(['"])[^'"]+\1\1[^'"]""", written):
            verdict = bool(_APOSTROPHE.search(written))
            verdict = None if re.match('"[^"]* ""', written) else verdict
            yield from text.judge(token, "two words or one", "quotes=doubled", verdict)
        elif after and source[-1] in "'\"" and not text.defined & {after[0], rest[0]}:
            rivals = "quotes=doubled, quotes=escapes, quotes=none"
            is_plain = not (statement.is_bnf or after[0].isalpha())
            yield from token.judge("a word, or only begin one", rivals, is_plain, True)
        is_spelling = token.kind == "word" and token.text in _QUOTED_EMPTY
        if is_spelling and statement.is_bnf and token in lone:
            message = f"{source} is a word. For the empty string, leave out the quotes"
            yield token.doubt(message, "empty=usual")


def _names_among_quotes(text: RuleText) -> Doubts:
    """A name without a rule is a symbol or a word, whichever it looks like."""
    shapes = set(map(shape_of, text.defined))
    in_angles = shapes == {"angles"}  # then words need no quotes to stand out
    has_words, cutter = text.has("word", "pattern", "class"), Cutter(text.defined, [])
    for statement, token in text.tokens("name"):
        is_symbol = not text.notation.has_bare_words
        if re.search(r"^\W+$|[(){};,]" if is_symbol else r"^\W+$", token.text):
            around = token.line.text[token.start - 1 : token.end + 1]
            if is_symbol or not in_angles or re.search("['\"]", around):
                yield token.doubt("expected a symbol or a quoted word", "names=words")
        elif is_symbol and text.defined.issuperset(cutter.letters(token.text)):
            yield token.doubt("this may be several symbols", "spaces=symbols", False)
        elif shape_of(token.text) not in shapes or not has_words:
            verdict = False if in_angles or statement.is_bnf or not has_words else None
            ways = "a word, or a symbol without a rule"
            yield from text.judge(token, ways, "names=symbols", verdict)


def suspect_words(draft: Draft, marks: dict[str, str]) -> Doubts:
    """Bare ones that hold a symbol or a mark, or look like a slip."""
    rules, bare = draft.rules if draft.bare_words else [], draft.bare_words
    defined = {rule.lhs.symbol() for rule in rules + draft.lexicon}
    used = {p.symbol() for r in rules for p in r.rhs if isinstance(p, Nonterminal)}
    unused = Labels(defined - used - {str(draft.start or draft.rules[0].lhs)})
    parts = ((p, r) for r in rules for p in r.rhs if isinstance(p, str) and p in bare)
    uses = [(part, rule.lhs.symbol(), len(rule.rhs) == 1) for part, rule in parts]
    cutter = Cutter(defined, [(lhs, word) for word, lhs, is_alone in uses if is_alone])
    for word, lhs, is_alone in dict.fromkeys(uses):
        if word in defined or (is_alone and cutter.is_entry(lhs, word)):
            continue
        is_plain = is_wordy(word) or re.fullmatch(r"/\w[^/]*/|\d+\.\d+(e-\d+)?", word)
        held = [("holds a mark", marks[m]) for m in marks if re.search(m, word)]
        faults = [] if is_plain else [*_held(word, cutter, unused.names), *held]
        close = None if faults or (is_plain and is_alone) else unused.close_to(word)
        if close not in (None, lhs):
            faults = [(f"may be a slip for {close}, which no rule uses", "names=words")]
        for fault, rivals in faults:
            offset = max(bare[word].text.find(word), 0)
            yield Doubt(bare[word], offset, f"{word} has no rule, but {fault}", rivals)


def _held(word: str, cutter: Cutter, unused: set[str]) -> Iterator[tuple[str, str]]:
    """A symbol in a word, and the format that would free it."""
    is_tag = is_wordy(word.lower()) or "NP" in cutter.defined  # as `NUM` and `NNS` are
    if word[0] + word[-1] == "<>" and word[1:-1] in cutter.defined:
        yield f"{word[1:-1]} has one. Write both alike", "names=words"
    elif symbols := cutter.symbols_in(word):
        yield f"holds the symbol {symbols[0]}", "spaces=symbols"
    elif "_" in word and cutter.defined.issuperset(word.split("_")):
        yield "its parts have. Write a space between them", "names=words"
    elif word.isalpha() and word.isupper() and not is_tag:
        capitals = list(cutter.letters(word))  # some of which have no rule
        symbols = [capital for capital in capitals if capital in cutter.defined]
        if not unused.isdisjoint(symbols) or 2 * len(symbols) >= len(capitals):
            yield f"holds the symbol {symbols[0]}", "spaces=none"


def _cuts(text: RuleText) -> Doubts:
    """Those who write `aSb` leave out the spaces everywhere, and use no real words."""
    is_prose = sum(map(is_vocabulary, text.texts("name"))) > 1
    ways, runs_are_cut = "one word or several", None if is_prose else True
    for _, tokens in text.alternatives():
        has_spaces = any(_are_spaced(*pair) for pair in pairwise(tokens))
        for left, right in (p for p in pairwise(tokens) if p[0].shares_word_with(p[1])):
            name, kinds = left.text + right.text, {left.kind, right.kind}
            if "symbol" in kinds and (has_spaces or (is_prose and name.istitle())):
                yield left.doubt(f"{name} may be one name or two", "spaces=between")
    used = text.texts("symbol")
    runs = [s for s in text.statements[1:] if re.fullmatch("[a-zA-Z]{2,3}", s.lhs)]
    for rule in [s for s in runs if s.lhs not in used and used & {*s.lhs}][:1]:
        message = f"{rule.lhs} may be several symbols, which is not context-free"
        yield from [Doubt(rule.line, 0, message, "names=words")] * text.is_unspaced
    # Beside `aSb`, `ab` is two words, and `owlA` may hold a symbol.
    for _, token in text.tokens("name"):
        word = token.text if text.is_unspaced else ""
        is_word = is_wordy(word) or spacing.KEYWORD.fullmatch(word)
        is_run = (len(word) > 1 and word.isalnum()) or spacing.CAPITAL.fullmatch(word)
        if is_run and not is_word and word not in text.listed_words:
            is_cut = text.notation.spaces != "symbols"
            yield from token.judge(ways, "spaces=none", runs_are_cut, is_cut)
        if text.defined.intersection(re.findall("(?<=[a-z])[A-Z]", word)):
            yield token.doubt(f"{word} may hold a symbol. Add a space", "spaces=none")


def _are_spaced(left: Token, right: Token) -> bool:
    are_letters = all(t.text.isalnum() and not is_wordy(t.text) for t in (left, right))
    return are_letters and not left.touches(right)
