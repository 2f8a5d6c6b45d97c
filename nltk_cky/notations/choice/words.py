"""Suspect words: they may hold a quote or a symbol, be cut in vain, or be nothing."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from string import ascii_uppercase

from nltk.grammar import Nonterminal

from nltk_cky.grammar.spelling import Labels, shape_of
from nltk_cky.notations.lines import MARK_TAG, NLTK_NAME
from nltk_cky.notations.rules import empty, spacing
from nltk_cky.notations.rules.spacing import Cutter, is_vocabulary, is_wordy
from nltk_cky.notations.rules.tokens import LINGUISTS_LABEL, RuleText, Token, Verdict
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
_CLITIC = re.compile(r"(?i)'(s|ll|re|ve|d|m|em|\d\ds?)?|''|\"")
_WORD_OR_EMPTY = "a word or the empty string"
_OPERATORS = "&^~!%*-.?"  # one more mark beside them shows a list of such
_WORDS = "()[]{}<>=+/\\,;:|"  # no course writes these for nothing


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
    names = text.texts("name")
    if text.listed_words:
        unlisted = names - text.listed_words
        for token in (t for _, t in text.tokens("name") if t.text in unlisted):
            yield token.doubt(f"the header does not list {token.text}", "spaces=none")
    elif len(set("".join(names))) < 5:
        yield from _runs_of_letters(text, names)
    if not text.has_quotes and len(draft.rules) > len(text.defined):
        yield from _capitals(text, names)
    yield from _empty_strings(text)


def _runs_of_letters(text: RuleText, names: set[str]) -> Doubts:
    """An exercise's `ab`, in `S -> a S b | ab` and in `S -> ab | ba`."""
    pairs = (pair for _, tokens in text.alternatives() for pair in pairwise(tokens))
    has_spaces = not all(left.touches(right) for left, right in pairs)
    letters = names if has_spaces else {*names, *"abc", *ascii_uppercase}
    for _, token in text.tokens("name"):
        if token.text[1:].isalnum() and letters.issuperset(token.text):
            yield token.doubt("this may be one word or several", "spaces=none", False)


def _capitals(text: RuleText, names: set[str]) -> Doubts:
    """The `B` of `S -> A B | a` may be an exercise's useless symbol."""
    capitals = names.intersection(ascii_uppercase) - text.listed_words
    is_formal = 2 * sum(map(len, text.defined)) < 3 * len(text.defined)
    if 0 < len(capitals) < 4 and is_formal and not any(map(is_vocabulary, names)):
        token = next(t for _, t in text.tokens("name") if t.text in capitals)
        message = f"{token.text} may be a word, or a symbol without a rule"
        yield token.doubt(message, "names=words, spaces=none", rules_out=False)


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
    for statement, token in text.tokens("word", "empty"):
        source, rest = token.source, token.line.text[token.end : token.end + 99]
        if escape := token.kind == "word" and re.search(r"\\[\\nrtxu]", source):
            is_ebnf = statement.is_bnf or statement.pairs or statement.postfixes
            verdict: Verdict = bool(is_ebnf or (is_printed and escape[0] == "\\\\"))
            yield from text.judge(token, "plain or escaped", "quotes=escapes", verdict)
        if text.notation.has_bare_words and re.match(r"('s\b|[‘“] ).*\|", source):
            yield token.doubt("this may be two words, as 's and ' are", "quotes=none")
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


def _names_among_quotes(text: RuleText) -> Doubts:
    """A name without a rule is a symbol or a word, whichever it looks like."""
    with_rules = Counter(map(shape_of, text.defined))
    without = Counter(map(shape_of, text.texts("name")))
    in_angles = set(with_rules) == {"angles"}  # then words need no quotes to stand out
    # A lexer's tokens are no symbols just because a few, such as BOOLEAN, have rules.
    shapes = {shape for shape, count in with_rules.items() if count >= without[shape]}
    shapes.add(shape_of(text.statements[0].lhs))
    has_words, cutter = text.has("word", "pattern", "class"), Cutter(text.defined, [])
    is_symbol = not text.notation.has_bare_words
    marks = r"^\W+$|" + ("[(){};,]" if is_symbol else r"^[^\w<]|[^\w>'’]$")
    for statement, token in text.tokens("name"):
        if re.search(marks, token.text):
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
    uses = dict.fromkeys((p, r.lhs.symbol(), len(r.rhs) == 1) for p, r in parts)
    twins = {_plainly(name): name for name in defined}
    cutter = Cutter(defined, [(lhs, word) for word, lhs, is_alone in uses if is_alone])
    for word, lhs, is_alone in uses:
        is_alone &= f"<{word}>" not in unused.names  # or it has lost its angles
        if word in defined or (is_alone and cutter.is_entry(lhs, word)):
            continue
        is_plain = is_wordy(word) and not word.endswith("opt")
        is_plain |= bool(re.fullmatch(r"/\w[^/]*/|\d+\.\d+(e-\d+)?", word))
        held = (("holds a mark", marks[m]) for m in marks if re.search(m, word))
        faults = [] if is_plain else [*_held(word, cutter, unused.names), *held]
        close = None if faults or (is_plain and is_alone) else unused.close_to(word)
        if not (is_plain or word.isupper()):
            close = close or twins.get(_plainly(word))
        if close not in (None, lhs) and (word, close, True) not in uses:
            faults = [(f"may be a slip for {close}", "names=words")]
        if lhs in unused.names and is_alone and LINGUISTS_LABEL.fullmatch(word):
            faults = [(f"may be the tag of {lhs}. Put the tag first", "names=words")]
        for fault, rivals in faults:
            offset = max(bare[word].text.find(word), 0)
            yield Doubt(bare[word], offset, f"{word} has no rule, but {fault}", rivals)


def _plainly(name: str) -> str:
    """The same for `Vp` and `VP`, and for `<if stmt>` and `<if_stmt>`."""
    return name[:1] + re.sub("[_ ]", "-", name[1:].lower())


def _held(word: str, cutter: Cutter, unused: set[str]) -> Iterator[tuple[str, str]]:
    """A symbol in a word, and the format that would free it."""
    small = word.lower()  # `NUM`, `IF` and `NNS` are tags
    is_tag = is_wordy(small) or spacing.KEYWORD.fullmatch(small) or "NP" in cutter.names
    stem = re.sub(r"^<|>$|[-_]?opt$|_\d$|(?<=^[A-Z])[₀-₉'’′]$", "", word)
    alike = cutter.defined & {stem, f"<{stem}>", f"<{stem.lower()}>"}
    angled = re.findall(r"(?<=.)<\w+>|<\w+>(?=.)", word) if cutter.has_angles else []
    if alike and stem != word:
        yield f"{min(alike)} has one. Is it a slip?", "names=words"
    elif symbols := cutter.symbols_in(word) or angled:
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
    has_long_names = any(len(name) > 4 and name.isupper() for name in text.defined)
    ways, runs_are_cut = "one word or several", None if is_prose else True
    if text.is_linguistic:
        yield from _cut_entries(text)
    for _, tokens in text.alternatives():
        pairs = list(pairwise(tokens))
        letters = {t for t in tokens if t.text.isalnum() and not is_wordy(t.text)}
        has_spaces = any({a, b} <= letters and not a.touches(b) for a, b in pairs)
        for left, right in ((a, b) for a, b in pairs if a.shares_word_with(b)):
            name, kinds = left.text + right.text, {left.kind, right.kind}
            near = left.line.text[max(left.start - 3, 0) : right.end + 3]
            is_indexed = right.text.isdigit() and " + " in near  # `E1 + T`
            may_be_one = has_spaces or is_indexed or (is_prose and name.istitle())
            may_be_one |= has_long_names and not {left.text, right.text} & text.defined
            if "symbol" in kinds and may_be_one:
                yield left.doubt(f"{name} may be one name or two", "spaces=between")
    used = text.texts("symbol") if text.is_unspaced else set()
    runs = [s for s in text.statements[1:] if re.fullmatch("[a-zA-Z]{2,3}", s.lhs)]
    if rule := next((s for s in runs if s.lhs not in used and used & {*s.lhs}), None):
        message = f"{rule.lhs} may be several symbols, which is not context-free"
        yield Doubt(rule.line, 0, message, "names=words")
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


def _cut_entries(text: RuleText) -> Doubts:
    """Where phrases have spaces, the `S&P` of `NNP -> S&P` may be one word."""
    pairs = ((s, *pair) for s in text.statements for pair in pairwise(s.tokens))
    pairs = ((s, a, b) for s, a, b in pairs if not a.touches(b))
    phrasal = {s.lhs for s, a, b in pairs if a.kind == b.kind == "symbol"}
    for each, tokens in text.alternatives():
        is_run = tokens[1:] and all(a.is_cut_from(b) for a, b in pairwise(tokens))
        is_entry = phrasal and not (each.lhs in phrasal or each.pairs or each.postfixes)
        if is_run and is_entry:
            yield tokens[0].doubt("this may be one word or several", "spaces=between")


def _empty_strings(text: RuleText) -> Doubts:
    """The likes of `e`, `#` and a bare bar."""
    usage = _Usage(text)
    for name, token in usage.first_alone.items():
        is_mark = empty.is_mark(name) and name not in _WORDS
        if empty.is_spelling(name):
            if token.kind == "empty" and usage.may_be_word(name):
                yield from text.judge(token, _WORD_OR_EMPTY, "empty=marks", None)
        elif is_mark or name.lower() in empty.DOUBTFUL:
            setting = f"empty={name.lower()}"
            yield from text.judge(token, _WORD_OR_EMPTY, setting, usage.is_empty(name))
    marks = (token for _, token in text.tokens("name", "bar") if token.text)
    doubles = [mark for mark in marks if mark.line.text.startswith("||", mark.start)]
    has_and = doubles and any("&&" in name for name in text.texts("name"))
    is_word = has_and and (len(doubles) < 3 or text.has("bar"))
    for token in (token for token in doubles if token.kind == "bar" or not is_word):
        rival = "bars=word" if token.kind == "bar" else "bars=two"
        yield token.doubt("|| may be a word, one bar, or two beside nothing", rival)
    is_bare, has_spelling = text.notation.has_bare_words, usage.has_spelling
    for statement in filter(lambda each: each.has("bar"), text.statements):
        first = statement.tokens[0]
        sides = [[token.text for token in side] for side in statement.alternatives()]
        loops = sides.count([statement.lhs])  # as in `R -> R|R`
        if first.kind == "bar" and first.line is not statement.line:
            ways, verdict = "idle, or after an empty alternative", has_spelling or None
            yield from text.judge(first, ways, "bars=leading", verdict)
        elif is_bare and (sides.count([]) > 1 - has_spelling or loops > 1):
            message = "a bar in this rule may be a word. If so, quote it"
            yield Doubt(statement.line, 0, message, "bars=two")


class _Usage:
    """Which names are whole alternatives, and what stands beside them."""

    def __init__(self, text: RuleText) -> None:
        self.listed = text.listed_words
        # No one writes the empty string among weighted words, or a treebank's.
        self.is_counted = text.has("weight") or text.defined >= {".", ","}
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
        is_entry = entries and self.is_counted and name.isascii()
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
        is_null = name.lower() == "null" and "true" not in map(str.lower, words)
        is_entry = not phrasal and (self.is_counted or (name[1:] and not is_null))
        has_others = phrasal or sum(len(self.lone_names[lhs]) for lhs in owners) > 1
        is_state = name in "&@^~_" and re.fullmatch("<?[A-Z]>?", min(owners))
        is_idle = (name == "e" or is_state) and not (is_letter or "E" in owners)
        is_odd = has_others or is_idle or name in ("∅", "∈")
        return None if is_odd and not (is_word or is_entry) else False

    def is_in_list(self, name: str, lhs: str) -> bool:
        """Whether it stands among its like."""
        alike = {n for n in self.lone_names[lhs] if n.isalnum() == name.isalnum()}
        if name.isalnum():
            return {"d", "e"} <= alike or (len(alike) > 3 and lhs not in self.phrasal)
        fewest = 2 if name in _OPERATORS else 4
        return len(alike) >= fewest or bool(re.fullmatch(MARK_TAG, lhs))
