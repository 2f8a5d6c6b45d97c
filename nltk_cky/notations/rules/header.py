"""Lines around the rules that list symbols, words, the start symbol or a count.

They are known by what they hold, so their headings can be in any language.
"""

import re
from itertools import groupby

from nltk_cky.notations.lines import ARROW
from nltk_cky.notations.rules.tokens import RuleText
from nltk_cky.notations.source import Draft, GrammarError, Level, Line

_START = re.compile(r"%\s*start\s+(\S+)(\s+#.*)?")
_LABEL = re.compile(
    r"([^\W\d][\w '’()/-]{0,40}?)\s*[:=]"  # Terminales: or V =
    r"|(?i:start\w*(?: symbol)?|(?:non-?)?terminals)\s"
)
_ALPHABET = re.compile(
    r"[A-Z](, ?[A-Z])+|[a-z](, ?[a-z])+"
    r"|[\w ]+[:=] *\{(([ ,]*[A-Z])+|([ ,]*[a-z\d])+) *\}"
)
_WEIGHT_OF_ONE = re.compile(r"(?<=\w)(\s*[;#]\s*1|\s+1[.,])[.,]?0*$")  # S ; 1.0
_HEADING = re.compile(r"\W*[^\W\d_]{2,}([ /-][^\W\d_]+){0,3}\W*")
# Among the rules, a heading must look like one. Else it may be a stray word.
_SURE_HEADING = re.compile(
    r"(?i)grammar|lexicon|rules|productions|.*[:=]( \{)?|[-=*_~`{}].*"
)


def listed_names(text: RuleText) -> list[str]:
    """What stands in lists, and so is one name, such as `id` in `id + *`."""
    lists = [_items(line, set()) for line, _ in text.notes]
    return [item for items in lists if len(items) > 1 for item in items]


def missing_arrow(line: Line) -> GrammarError:
    after = re.match(r"\S+\s*", line.text)
    return line.error(after.end() if after else 0, "expected an arrow, ->")


def _items(line: Line, known: set[str]) -> list[str]:
    """Parted by commas, by spaces or by nothing: whichever gives most known ones."""
    label = _LABEL.match(line.text)
    text = line.text[label.end() :] if label else line.text
    text = _WEIGHT_OF_ONE.sub("", text).strip()
    unbracketed = re.sub(r"^[{(\[]|[})\]][;.]?$", "", text)
    ways = [
        re.findall(r"[^\s,;|]+", unbracketed),
        text.split(),
        text.split(", "),
        re.findall(r"[^\s,;{}()]+", text),
    ]
    if len(set(text)) == len(text) and known.issuperset(text):
        ways.append(list(text))
    ways = [list(map(_unquoted, items)) for items in ways]
    return max(ways, key=lambda items: len(known.intersection(items)))


def _unquoted(item: str) -> str:
    return re.sub(r"""^(['"])(.+)\1$""", r"\2", item)


class Header:
    def __init__(self, text: RuleText, draft: Draft) -> None:
        self.text = text
        self.draft = draft
        self.words = text.texts("word", "empty")
        self.symbols = text.defined | text.texts("symbol")
        if text.notation.has_bare_words:
            self.words |= text.texts("name")
        else:
            self.symbols |= text.texts("name")
        self.known = self.words | self.symbols
        self.symbol_lists: dict[Line, list[str]] = {}
        self.word_lists: dict[Line, list[str]] = {}
        # Whether the first lines would be rules, if the notation did not say otherwise.
        self.is_counted_off = text.notation.header != "0"

    def read(self) -> None:
        """Accounts for each line that is no rule, or raises."""
        for rules_before, notes in groupby(self.text.notes, lambda note: note[1]):
            lines = [line for line, _ in notes]
            is_after_rules = rules_before == len(self.text.statements)
            is_among_rules = rules_before > 0 and not is_after_rules
            may_list = not is_among_rules  # there, a list needs a heading
            for line in lines:
                is_last = is_after_rules and line is lines[-1]
                if start := _START.fullmatch(line.text):
                    self.draft.start = self.draft.symbols[start[1]]
                elif self.is_heading(line, may_be_plain=may_list and not is_last):
                    may_list = True
                elif not self.take_list(line, needs_label=not may_list):
                    self.leave_out(line, is_among_rules)
        self.use_word_lists()
        self.use_symbol_lists()

    def is_heading(self, line: Line, may_be_plain: bool) -> bool:
        names = re.findall(r"[\w'<>-]+", line.text)
        if line.text == "P:" and may_be_plain and not self.is_counted_off:
            return True  # the productions, even if P is a symbol too
        if line.text in self.known or self.known.intersection(names):
            return False
        if _SURE_HEADING.fullmatch(line.text):
            return True
        if self.is_counted_off and " " in line.text:  # two words may be a rule
            return False
        return may_be_plain and bool(_HEADING.fullmatch(line.text))

    def take_list(self, line: Line, needs_label: bool) -> bool:
        """Whether the line lists symbols or words, which are noted, or counts them."""
        items, label = _items(line, self.known), _LABEL.match(line.text)
        if not items or (needs_label and not label):
            return False
        if label and label[1] in self.known and not self.is_set(line, label[1], items):
            return False
        if label and self.may_be_rule(line, label[1], items):
            if "|" in line.text:
                return False
            message = "this line is read as a list, and not as a rule."
            self.draft.doubts.append(line.doubt(Level.DOUBT, message, "header=0"))
        known = [item for item in items if item in self.known]
        # An exercise may declare more letters than it uses.
        is_alphabet = bool(known and _ALPHABET.fullmatch(line.text))
        is_alphabet |= self.has_every_symbol(items) and all(map(str.isupper, items))
        if 2 * len(known) <= len(items) and not is_alphabet:
            return self.are_counts(items)
        if (known if is_alphabet else items)[0] in self.symbols:
            self.symbol_lists[line] = items
            return len(set(items)) == len(items) or "(" in line.text
        is_like_rule = line.text[0].isupper() and "".join(items[1:]).islower()
        if self.symbols.isdisjoint(items) and (label or not is_like_rule):
            self.word_lists[line] = items
            return True
        return self.are_counts(items)

    def may_be_rule(self, line: Line, label: str, items: list[str]) -> bool:
        """`N: A B` may be one. `Names: A B`, `N = {A, B}` and `S = S` are none."""
        is_plain = "{" not in line.text and items != [label]
        return self.is_counted_off and len(label) < 3 and is_plain

    def is_set(self, line: Line, label: str, items: list[str]) -> bool:
        """`T = {a, b}` and `S = S` are no rules, though their labels are symbols."""
        if self.is_counted_off:
            return items == [label]
        lists_symbols = "," in line.text and self.has_every_symbol(items)
        is_whole = lists_symbols or self.words <= set(items)
        return "{" in line.text or items == [label] or is_whole

    def has_every_symbol(self, items: list[str]) -> bool:
        return len(self.text.defined) > 1 and self.text.defined <= set(items)

    def are_counts(self, items: list[str]) -> bool:
        counts = [
            len(self.text.statements),
            len(list(self.text.alternatives())),
            len(self.symbols),
            len(self.words),
            len(self.text.texts("name", "word")),
        ]
        return set(items) <= set(map(str, counts))

    def leave_out(self, line: Line, is_among_rules: bool) -> None:
        """With a warning; unless it may be a rule gone wrong."""
        if line.text[0] == "%":
            raise line.error(0, "expected %start and one symbol")
        first = re.split(r"[\s:=]", line.text)[0]
        is_capital = first in self.words and first[0].isupper()
        has_left_side = first in self.symbols or is_capital
        has_marks = re.search(rf"""\||['"].*['"]|{ARROW.pattern}""", line.text)
        is_lost = is_among_rules and not _HEADING.fullmatch(line.text)
        if has_left_side or has_marks or is_lost or self.is_counted_off:
            raise missing_arrow(line)
        message = "this line is left out: it is no rule, and lists no symbols or words."
        self.draft.doubt(line, message)

    def use_word_lists(self) -> None:
        listed = {word for words in self.word_lists.values() for word in words}
        if 2 * len(listed & self.words) >= len(self.words):
            self.text.listed_words = listed
            return
        for line in self.word_lists:  # they are rather sentences to parse
            self.leave_out(line, is_among_rules=False)

    def use_symbol_lists(self) -> None:
        listed = {name for names in self.symbol_lists.values() for name in names}
        unlisted = self.text.defined - listed
        starts = self.lone_symbols()
        for line, names in self.symbol_lists.items():
            if (
                set(names) == starts
                and len(starts) == 1
                and starts <= self.text.defined
            ):
                self.draft.start = self.draft.symbols[names[0]]
            elif len(starts) > 1 or (unlisted and not self.is_long_list(names)):
                raise missing_arrow(line)
        # A listed symbol is no word, even without a rule.
        if self.words - listed:
            without_rules = listed - self.text.listed_words
            for _, token in self.text.tokens("name"):
                if token.text in without_rules and token.text[0].isupper():
                    token.kind = "symbol"

    def is_long_list(self, names: list[str]) -> bool:
        """Too long to be a rule without its arrow, even if it misses a few symbols."""
        longest = max(len(tokens) for _, tokens in self.text.alternatives())
        return len(names) > 2 * longest + 2

    def lone_symbols(self) -> set[str]:
        """Those alone on a line, unless in a list with one on each line."""
        lone = [self.symbol_lists.get(line, []) for line, _ in self.text.notes]
        found = set()
        for is_alone, run in groupby(lone, lambda names: len(names) == 1):
            names = [name for [name] in run] if is_alone else []
            found |= {n for n in names if len(names) == 1 or names.count(n) > 1}
        return found
