"""Lines around the rules that list symbols, words, the start symbol or a count.

They are known by what they hold, so their headings can be in any language.
"""

import re

from nltk_cky.notations.rules.spacing import is_wordy
from nltk_cky.notations.rules.tokens import RuleText
from nltk_cky.notations.source import Doubt, Draft, GrammarError, Line

KEYWORD = re.compile(r"(?i)grammar|lexicon|rules|productions|terminals|variables|start")
_START = re.compile(r"%\s*start\s+(\S+)(\s+#.*)?")
_LABEL = re.compile(
    r"[@#]?([^\W\d][\w '’()/-]{0,40}?)\s*[:=](?!=)"  # Terminales: or V =
    r"|(?i:start\w*(?: symbol)?|(?:non-?)?terminals)\s"
)
_WEIGHT_OF_ONE = re.compile(r"(?<=\w)(\s*[;#]\s*1|\s+1[.,])[.,]?0*$")  # S ; 1.0
_NO_SIGN = re.compile(r"(?i)%|(?!.*(terminals|variables))[-=*#{}` ]*([^\W\d]{4,}\W*)?$")
_TUPLE = re.compile(r"(\w+\s*[:=]\s*)*\((?=(.*?,){3}).*\)\W?")  # G = (V, T, P, S)
_HEADING = re.compile(r"[^|]*[:={]|[-=*_~`{}]{3}.*|[{}]")


def listed_names(text: RuleText) -> list[str]:
    """What stands in lists, and so is one name, such as `id` in `id + *`."""
    lists = [_items(line, set()) for line, _ in text.notes]
    return [item for items in lists if len(items) > 1 for item in items]


def missing_arrow(line: Line) -> GrammarError:
    if line.text[0] == "%":
        return line.error(0, "expected %start and one symbol")
    message = "expected an arrow, ->, or a header that agrees with the rules"
    return line.error(len(re.findall(r"\S*\s*", line.text)[0]), message)


def _items(line: Line, known: set[str]) -> list[str]:
    """Parted by commas, by spaces or by nothing: whichever gives most known ones."""
    label = _LABEL.match(line.text)
    text = line.text[label.end() :] if label else line.text
    text = _WEIGHT_OF_ONE.sub("", text).strip()
    unbracketed = re.sub(r"^[{(\[]|[})\]][;.]?$", "", text)
    ways = [re.findall(r"[^\s,;|]+", unbracketed), unbracketed.split(), text.split()]
    ways += [text.split(", "), re.findall(r"[^\s,;{}()]+", text)]
    if len(set(text)) == len(text) and known.issuperset(text):
        ways.append(list(text))
    ways = [[re.sub(r"""^(['"])(.+)\1$""", r"\2", i) for i in way] for way in ways]
    return max(ways, key=lambda items: len(known.intersection(items)))


class Header:
    def __init__(self, text: RuleText, draft: Draft) -> None:
        self.text, self.draft = text, draft
        names, is_bare = text.texts("name"), text.notation.has_bare_words
        self.words = text.texts("word", "empty") | (names if is_bare else set())
        self.symbols = text.defined | text.texts("symbol") | (names - self.words)
        self.known = self.words | self.symbols
        self.symbol_lists: dict[Line, list[str]] = {}
        self.word_lists: dict[Line, list[str]] = {}
        self.signs = {line for line, _ in text.notes if not _NO_SIGN.match(line.text)}
        # The first lines, which would be rules if the notation did not say otherwise.
        self.counted_off = {line for line, _ in text.notes[: int(text.notation.header)]}

    def read(self) -> None:
        """Accounts for each line that is no rule, or raises."""
        headed = {0}  # after so many rules, a list needs no label
        for line, rules_before in self.text.notes:
            if start := _START.fullmatch(line.text):
                self.draft.start = self.draft.symbols[start[1]]
            elif self.is_heading(line, rules_before):
                headed.add(rules_before)
            elif not self.take_list(line, is_headed=rules_before in headed):
                self.disagrees(line)
        self.use_word_lists()
        self.use_symbol_lists()

    def disagrees(self, line: Line) -> None:
        if line not in self.counted_off:
            raise missing_arrow(line)
        message = "expected a rule, or a header that agrees with the rules"
        rivals = ", ".join(f"header={len(self.counted_off) + k}" for k in (1, 2))
        self.draft.doubts[:] = self.draft.doubts or [Doubt(line, 0, message, rivals)]

    def is_heading(self, line: Line, rules_before: int) -> bool:
        if line.text == "P:" and line not in self.counted_off:
            return True  # the productions, even if P is a symbol too
        names = re.findall(r"[\w'<>-]+", line.text)
        if line.text in self.known or self.known.intersection(names):
            return False
        if len(names) == 1 and is_wordy(names[0].lower()) and not rules_before:
            return True
        is_title = 0 < len(names) < 4 and KEYWORD.search(names[-1])
        return bool(is_title or _HEADING.fullmatch(line.text))

    def take_list(self, line: Line, is_headed: bool) -> bool:
        """Whether the line lists symbols or words, which are noted, or counts them."""
        items, label = _items(line, self.known), _LABEL.match(line.text)
        name = label[1] if label else ""
        has_keyword = label and KEYWORD.search(label[0]) and name not in self.known
        if not has_keyword and self.may_be_rule(line, name, items):
            return False
        # One name alone may follow the rules, unless the last could go on with it.
        last = self.text.statements[-1]
        is_last = line == self.text.notes[-1][0] and [line.text] == items
        is_last &= line.number > last.line.number and bool(last.alternatives()[-1])
        is_labelled = label and name not in self.symbols
        if name in self.words or not (is_headed or is_labelled or is_last):
            return False
        # A list may have some spare items, if they look like the rest.
        spare = [item for item in items if item not in self.known and not has_keyword]
        if self.symbols.isdisjoint(items):
            is_second = label and any(_LABEL.match(n.text) for n in self.word_lists)
            self.word_lists[line] = items
            is_odd = spare == items or any(i[0].isupper() or i == "->" for i in spare)
            is_odd |= bool(is_second and not has_keyword)
            is_odd |= line in self.counted_off and not label and line.text[0].isupper()
            return not is_odd or len(line.text) == 1 or self.are_counts(items)
        if re.match("(?i)(pre)?terminals", line.text) and self.symbols >= {*items}:
            return True  # tokens, which have rules of their own
        self.symbol_lists[line] = items
        if len(items) == 1 or (_TUPLE.fullmatch(line.text) and name not in self.known):
            return True
        others = [item for item in items if item in self.words or item in spare]
        is_whole = self.text.defined <= set(items) and len(set(items)) == len(items)
        are_alike = all(item[0].isupper() or item[0] == "<" for item in others)
        return bool((is_whole or has_keyword) and are_alike) or self.is_long(items)

    def may_be_rule(self, line: Line, name: str, items: list[str]) -> bool:
        """With another arrow after that name, or with none."""
        if items == [name] or ("|" in line.text and self.symbols & {name, *items}):
            return items != [name]
        # Whether nothing else shows a header, and the symbols that it has listed.
        is_alone, lists = self.signs <= {line}, self.symbol_lists.values()
        if name and line in self.counted_off:
            is_rule = name in self.known and "{" not in line.text
            is_label = name[2:] and any(name not in each for each in lists)
            return is_alone or is_rule or (len(items) == 1 and not is_label)
        is_plain = not (re.search("[{,]", line.text) or self.is_long(items))
        are_words = line.text.islower() and {*items} == self.text.texts("name", "word")
        has_parts = name or (items[1:] and not (are_words or self.are_counts(items)))
        return bool(is_plain and (name in self.symbols or (is_alone and has_parts)))

    def are_counts(self, items: list[str]) -> bool:
        text = self.text
        rules = text.statements, list(text.alternatives())
        counted = *rules, self.symbols, self.words, text.texts("name", "word")
        return bool(items) and set(items) <= {str(len(each)) for each in counted}

    def is_long(self, names: list[str]) -> bool:
        """Too long to be a rule without its arrow, even if it misses a few symbols."""
        longest = max(len(tokens) for _, tokens in self.text.alternatives())
        return len(self.text.defined.intersection(names)) > max(2 * longest + 2, 9)

    def use_word_lists(self) -> None:
        lists = [w for w in self.word_lists.values() if not self.words.isdisjoint(w)]
        listed = {word for words in lists for word in words}
        if 2 * len(listed & self.words) >= len(self.words):
            self.text.listed_words = listed
            return
        for line, words in self.word_lists.items():  # they may be sentences to parse
            if not self.are_counts(words):
                self.disagrees(line)

    def use_symbol_lists(self) -> None:
        lists = self.symbol_lists
        listed = {name for names in lists.values() for name in names}
        whole = [n for n in lists if len(lists[n]) > 1 and "(" not in n.text]
        alone = [line for line in lists if len(lists[line]) == 1]
        names = [lists[line][0] for line in alone]
        if not whole and len(names) > 1 and self.text.defined <= listed:
            # One symbol on each line; the start symbol may come again.
            alone = [line for line in alone if names.count(lists[line][0]) > 1]
        for line in whole[1:] + [n for n in alone if lists[n] != lists[alone[0]]]:
            self.disagrees(line)
        for line in alone[:1]:
            if lists[line][0] not in self.text.defined:
                self.disagrees(line)
            self.draft.first = self.draft.symbols[lists[line][0]]
            # With no other sign of a header, it may be a slip: it must be the top.
            is_named = self.signs - {line} or [line.text] != lists[line]
            self.draft.start = self.draft.first if is_named else self.draft.start
        # A listed symbol is no word, even without a rule.
        without_rules = listed - self.text.listed_words if self.words - listed else ()
        for _, token in self.text.tokens("name"):
            if token.text in without_rules and token.text[0].isupper():
                token.kind = "symbol"
