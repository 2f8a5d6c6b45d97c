"""Finds the mistakes that make a grammar parse less, or more, than was meant."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from nltk.grammar import CFG, FeatureGrammar, Nonterminal, Production

from nltk_cky.grammar import numbered
from nltk_cky.grammar.check_features import FeatureChecker
from nltk_cky.grammar.graphs import better_start, cycles_in, derivable
from nltk_cky.grammar.helpers import is_helper
from nltk_cky.grammar.kinds import is_weighted, skeleton
from nltk_cky.grammar.numbered import Symbols, reachable_symbols
from nltk_cky.grammar.reading import Reading, reading_of
from nltk_cky.grammar.spelling import Labels, did_you_mean

_MOST_SUGGESTIONS = 20  # each one searches all symbols
_MANY_TYPOS = 10
_RARELY = 10  # once in more than so many rules


class Problem(NamedTuple):
    """`kind` is one of "start", "undefined", "typo", "weight", "probability",
    "feature", "value", "unification", "unproductive", "unreachable", "cycle" and
    "duplicate"."""

    kind: str
    symbols: tuple[Nonterminal, ...]
    message: str

    def __str__(self) -> str:
        return f"{self.kind}: {self.message}"


def check_grammar(grammar: CFG) -> list[Problem]:
    """What looks wrong in a grammar, worst first; an empty list if nothing does.

    >>> from nltk import CFG
    >>> print(*check_grammar(CFG.fromstring("S -> Noun | Nuon 's'\\nNoun -> 'owl'")))
    undefined: Nuon has no rule, but stands in S -> Nuon 's'. Did you mean Noun?
    """
    if isinstance(grammar, FeatureGrammar):
        return _check_features(grammar)
    checker = _Checker(grammar, reading_of(grammar))
    return [
        *checker.wrong_start(),
        *checker.undefined(),
        *checker.typos_or_tags(),
        *checker.missing_weights(),
        *checker.bad_sums(),
        *checker.useless(),
        *checker.cycles(),
        *_duplicates(grammar),
    ]


def _check_features(grammar: FeatureGrammar) -> list[Problem]:
    """A cycle of names is not reported, since features may break it."""
    names = _Checker(skeleton(grammar), reading_of(grammar))
    features = FeatureChecker(grammar)
    findings = [*features.used_once(), *features.never_unified()]
    return [
        *names.wrong_start(),
        *names.undefined(),
        *names.typos(),
        *(Problem(kind, (symbol,), message) for kind, symbol, message in findings),
        *names.useless(),
        *_duplicates(grammar),
    ]


class _Checker:
    def __init__(self, grammar: CFG, reading: Reading) -> None:
        self.grammar, self.reading = grammar, reading
        self.symbols = Symbols()
        self.rules = numbered.number_rules(grammar, self.symbols)
        self.start = self.symbols.number(grammar.start())
        self.defined = numbered.by_left_side(self.rules)
        self.reached = reachable_symbols(self.rules, self.start)

    def problem(self, kind: str, numbers: Iterable[int], message: str) -> Problem:
        symbols = tuple(self.symbols.by_number[number] for number in numbers)
        return Problem(kind, symbols, ", ".join(map(str, symbols)) + message)

    def wrong_start(self) -> Iterator[Problem]:
        below = {lhs: set().union(*own) for lhs, own in self.defined.items()}
        best, advice = better_start(self.start, below), ""
        if best is not None:
            advice = f" {self.symbols.by_number[best]} reaches more of the grammar."
        fault = "" if self.start in self.defined else " has no rule."
        if fault or advice:
            message = f" is the start symbol, but{fault}{advice}"
            yield self.problem("start", [self.start], message)

    def undefined(self) -> Iterator[Problem]:
        first_use = {}
        for rule in reversed(self.rules):
            for part in rule[1]:
                if part >= 0 and part not in self.defined:
                    first_use[part] = rule
        names = [str(self.symbols.by_number[symbol]) for symbol in self.defined]
        for place, symbol in enumerate(sorted(first_use)):
            user = self.symbols.production(first_use[symbol])
            message = f" has no rule, but stands in {user}."
            name = str(self.symbols.by_number[symbol])
            may_suggest = place < _MOST_SUGGESTIONS
            if may_suggest and (hint := did_you_mean(name, names, str, 0.7)):
                message += hint
            elif name.islower():
                message += " If it is a word, put it in quotes."
            yield self.problem("undefined", [symbol], message)

    def typos_or_tags(self) -> list[Problem]:
        """If most words look like symbols, the grammar is one over tags or tokens."""
        typos = list(self.typos())
        words = [word for word in self.reading.bare_words if word[0].isalpha()]
        if len(typos) <= _MANY_TYPOS or 2 * len(typos) <= len(words):
            return typos
        symbols = tuple(typo.symbols[0] for typo in typos)
        names = ", ".join(map(str, symbols))
        message = (
            f"{names} have no rules, so they are read as words. If they are tags, "
            "parse tags, or give their words with lexicon= (--lexicon)."
        )
        return [Problem("typo", symbols, message)]

    def typos(self) -> Iterator[Problem]:
        """Without quotes, a misspelt symbol is a word."""
        words = self.reading.bare_words
        if not words:
            return
        rules = self.grammar.productions()
        labels = Labels(str(rule.lhs()) for rule in rules if not is_helper(rule.lhs()))
        used = {str(part) for rule in rules for part in rule.rhs() if part not in words}
        unused = labels.names - used - {str(self.grammar.start())}
        tags = _tags(rules, words)
        seen = set()
        for rule in rules:
            for word in rule.rhs():
                if word not in words or word in seen:
                    continue
                close = labels.close_to(word)
                # In a list of words, `Nate` is no slip for `Name`.
                in_phrase = rule.lhs() not in tags or len(rule) > 1
                is_own_name = close == str(rule.lhs()) and len(rule) == 1
                is_slip = close and (in_phrase or close in unused) and not is_own_name
                if is_slip or (in_phrase and labels.could_be(word)):
                    seen.add(word)
                    place = f"{word} on line {words[word]}"
                    hint = f" Did you mean {close}?" if close else ""
                    message = f"{place} has no rule, so it is read as a word.{hint}"
                    yield Problem("typo", (Nonterminal(word),), message)

    def missing_weights(self) -> Iterator[Problem]:
        for rule, line in self.reading.unweighted:
            message = f"{rule} on line {line} has no weight, so its probability is 0."
            yield Problem("weight", (rule.lhs(),), message)

    def bad_sums(self) -> Iterator[Problem]:
        if not is_weighted(self.grammar):
            return
        for symbol, own in self.defined.items():
            total = sum(own.values())
            if abs(total - 1) > 1e-4:
                message = f" has rules that sum to {total:.6g}, not 1."
                yield self.problem("probability", [symbol], message)

    def useless(self) -> Iterator[Problem]:
        productive = numbered.productive_symbols(self.rules)
        own = [s for s in self.defined if not is_helper(self.symbols.by_number[s])]
        for symbol in own:
            if symbol not in productive:
                message = " derives no string of words."
                yield self.problem("unproductive", [symbol], message)
        for symbol in own:
            if symbol not in self.reached:
                message = f" cannot be reached from {self.grammar.start()}."
                yield self.problem("unreachable", [symbol], message)

    def cycles(self) -> Iterator[Problem]:
        nullable = derivable(self.rules)
        same_span: defaultdict[int, list[int]] = defaultdict(list)
        for lhs, rhs in self.rules:
            solid = [part for part in rhs if part not in nullable]
            if len(solid) < 2:
                same_span[lhs] += solid or rhs
        for group in cycles_in(same_span):
            whom = "each other" if len(group) > 1 else "itself"
            message = (
                f" can derive {whom} over the same words, so a sentence can have "
                "infinitely many trees."
            )
            yield self.problem("cycle", sorted(group), message)


def _tags(rules: list[Production], words: Container[object]) -> set[Nonterminal]:
    """The symbols that list words. A treebank's may have a few other rules too."""
    with_symbols: Counter[Nonterminal] = Counter()
    for rule in rules:
        is_own_word = rule.rhs() == (str(rule.lhs()),)  # $ -> $
        if not is_own_word and any(part not in words for part in rule.rhs()):
            with_symbols[rule.lhs()] += 1
    totals = Counter(rule.lhs() for rule in rules)
    return {lhs for lhs in totals if _RARELY * with_symbols[lhs] < totals[lhs]}


def _duplicates(grammar: CFG) -> Iterator[Problem]:
    seen = Counter((rule.lhs(), rule.rhs()) for rule in grammar.productions())
    for (lhs, rhs), times in seen.items():
        if times > 1:
            message = f"{Production(lhs, rhs)} is given {times} times."
            yield Problem("duplicate", (lhs,), message)
