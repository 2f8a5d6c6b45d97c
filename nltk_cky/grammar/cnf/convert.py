"""`to_cnf`, and the grammars that it returns."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal

from nltk.grammar import CFG, PCFG, Production
from nltk.tree import Tree

from nltk_cky.grammar import numbered
from nltk_cky.grammar.cnf import transforms
from nltk_cky.grammar.cnf.factoring import Factoring
from nltk_cky.grammar.cnf.restore import Restorer
from nltk_cky.grammar.cnf.steps import Step, Steps
from nltk_cky.grammar.graphs import derivable
from nltk_cky.grammar.kinds import is_weighted, require_cfg
from nltk_cky.grammar.numbered import Rules, Symbols, productive_rules
from nltk_cky.grammar.overlaps import Separation
from nltk_cky.grammar.patterns import patterns_of

_MOST_NULLABLE = 16


def to_cnf(
    grammar: CFG,
    factor: Literal["left", "right", "compact"] | None = None,
    *,
    keep_empty: bool = True,
    order: Literal["textbook", "sipser"] = "textbook",
) -> "CNFGrammar":
    """An equivalent grammar in Chomsky normal form; a PCFG for a PCFG.

    >>> from nltk import CFG
    >>> for rule in to_cnf(CFG.fromstring("S -> 'to' V V\\nV -> 'go'")).productions():
    ...     print(rule)
    S -> X1 V
    X1 -> TO V
    V -> 'go'
    TO -> 'to'

    :param factor: Split long rules from the "left" as the textbook does, from the
        "right" as Sipser does, or wherever gives few rules ("compact"). By default,
        as the `order` has it.
    :param keep_empty: Whether a language that holds the empty string keeps it, by
        one empty rule on the start symbol.
    :param order: With "sipser", the steps are those of theory courses: a new start
        symbol, empty rules, unit rules, and then the rest.
    """
    if order not in ("textbook", "sipser"):
        raise ValueError(f"order takes 'textbook' or 'sipser', not {order!r}.")
    if factor is None:
        factor = "right" if order == "sipser" else "left"
    if factor not in ("left", "right", "compact"):
        raise ValueError(f"factor takes 'left', 'right' or 'compact', not {factor!r}.")
    conversion = _Conversion(grammar)
    run = conversion.as_sipser if order == "sipser" else conversion.as_textbook
    run(factor, keep_empty)
    conversion.finish()
    return (_CNFProbabilistic if conversion.weighted else CNFGrammar)(conversion)


class _Conversion:
    def __init__(self, grammar: CFG) -> None:
        require_cfg(grammar)
        if patterns_of(grammar):  # or two trees could stand for one of the original's
            separated = Separation(grammar.productions()).productions
            grammar = CFG(grammar.start(), separated, False)
        self.symbols = Symbols()
        self.rules = numbered.number_rules(grammar, self.symbols)
        self.start = self.symbols.number(grammar.start())
        self.symbols.show_helpers()  # or the new grammar's trees would not be binary
        self.weighted = is_weighted(grammar)
        self.stages = [("", self.rules, self.start)]
        self.is_sipsers = False
        self.remove_barren_rules("no derivation from its start symbol ends in words")

    def stage(self, name: str, rules: Rules) -> None:
        self.rules = rules
        self.stages.append((name, rules, self.start))

    def as_sipser(self, factor: str, keep_empty: bool) -> None:
        symbols, self.is_sipsers = self.symbols, True
        self.add_start_symbol()
        before, nullable = self.rules, derivable(self.rules)
        for rule in before:
            if sum(part in nullable for part in rule[1]) > _MOST_NULLABLE:
                raise ValueError(
                    f"In Sipser's order, {symbols.production(rule)} becomes too many "
                    "rules: each part that can be empty doubles them."
                )
        self.remove_empty_rules(nullable, keep_empty)
        self.remove_unit_rules()
        after, early = self.rules, set(symbols.invented)
        split = Factoring(symbols, factor).binarize(after)
        named = transforms.name_terminals(
            split, lambda _: symbols.invent("U", numbered=True)
        )
        self.stage("Split long rules, and name the words in pairs", named)
        late = symbols.invented - early
        self.restorer = Restorer(symbols, before, after, nullable, late)

    def as_textbook(self, factor: str, keep_empty: bool) -> None:
        symbols, compact = self.symbols, factor == "compact"
        named = transforms.name_terminals(self.rules, symbols.invent_for)
        self.stage("Name the words in long rules", named)
        nullable = derivable(self.rules)
        # Splitting first keeps a rule of n nullable symbols from becoming 2**n rules.
        split = Factoring(symbols, factor).binarize(
            self.rules, lambda rhs: compact or not nullable.isdisjoint(rhs)
        )
        which = "" if compact else " with parts that can be empty"
        self.stage(f"Split long rules{which}", split)
        if self.start in nullable and any(self.start in rhs for _, rhs in self.rules):
            self.add_start_symbol()
        before, nullable = self.rules, derivable(self.rules)
        if nullable:
            self.remove_empty_rules(nullable, keep_empty)
        self.remove_unit_rules()
        after, early = self.rules, set(symbols.invented)
        if compact:
            reached = numbered.reachable_rules(after, self.start)
            self.stage("Remove unreachable rules", reached)
        else:
            self.stage("Split long rules", Factoring(symbols, factor).binarize(after))
        late = symbols.invented - early
        self.restorer = Restorer(symbols, before, after, nullable, late)

    def finish(self) -> None:
        if self.weighted:
            self.require_finite_weights()
            rules = transforms.add_dead_ends(self.rules, self.symbols)
            self.stage("Keep the probability that leads to no sentence", rules)

    def remove_empty_rules(self, nullable: set[int], keep_empty: bool) -> None:
        rules = transforms.remove_empty_rules(
            self.rules, nullable, self.start, self.weighted
        )
        if not keep_empty:
            rules.pop((self.start, ()), None)
        if not self.is_sipsers:
            rules = productive_rules(rules)
        self.stage("Remove empty rules", rules)
        self.remove_barren_rules(
            "its only sentence is the empty one, which was dropped"
        )

    def add_start_symbol(self) -> None:
        old, self.start = self.start, self.symbols.invent("S0")
        self.stage("Add a start symbol", {(self.start, (old,)): 1.0} | self.rules)

    def remove_unit_rules(self) -> None:
        rules = transforms.remove_unit_rules(self.rules, self.weighted)
        self.stage("Remove unit rules", rules)

    def remove_barren_rules(self, reason: str) -> None:
        """The reason is why the language is empty, if it is."""
        self.stage("Remove rules that derive no words", productive_rules(self.rules))
        if all(lhs != self.start for lhs, _ in self.rules):
            raise ValueError(
                f"The language of this grammar is empty: {reason}. "
                "nltk_cky.check_grammar(grammar) lists its problems."
            )

    def require_finite_weights(self) -> None:
        for rule, weight in self.rules.items():
            if not math.isfinite(weight):
                raise ValueError(
                    f"The probabilities under {self.symbols.by_number[rule[0]]} have "
                    "no finite sum: a cycle of unit or empty rules has probability 1."
                )

    def productions(self, rules: Rules) -> list[Production]:
        return [
            self.symbols.production(rule, _tidy(weight) if self.weighted else None)
            for rule, weight in rules.items()
        ]

    def lacking(self, rules: Rules, others: Rules) -> list[Production]:
        changed = {
            rule: weight
            for rule, weight in rules.items()
            if rule not in others
            or (self.weighted and _tidy(others[rule]) != _tidy(weight))
        }
        return self.productions(changed)


def _tidy(probability: float) -> float:
    """Without the noise of rounding, which could also take it past one."""
    return 1.0 if 1 < probability < 1 + 1e-6 else float(f"{probability:.15g}")


class CNFGrammar(CFG):
    """An `nltk.CFG` from `to_cnf`, which remembers where it came from."""

    def __init__(self, conversion: _Conversion) -> None:
        self._conversion = conversion
        start = conversion.symbols.by_number[conversion.start]
        productions = conversion.productions(conversion.rules)
        # PCFG's own check is skipped: a sum that was near one can drift further off.
        CFG.__init__(self, start, productions, calculate_leftcorners=False)

    def __getattr__(self, name: str) -> Any:
        # NLTK's left corners can take longer than the conversion, and few need them.
        if "leftcorner" in name and "_leftcorners" not in vars(self):
            self._calculate_leftcorners()
        return object.__getattribute__(self, name)

    def restore(self, tree: Tree) -> Iterator[Tree]:
        """The original grammar's trees behind a tree of this one."""
        return self._conversion.restorer.restore(tree, self._conversion.rules)

    @cached_property
    def steps(self) -> Steps:
        """Each stage of the conversion, with the rules that it removed and added."""
        conversion, steps = self._conversion, Steps()
        lacking, stages = conversion.lacking, conversion.stages[:1]
        for (_, before, _), (name, after, start) in pairwise(conversion.stages):
            step = Step(name, lacking(before, after), lacking(after, before))
            if step.removed or step.added:
                steps.append(step)
                stages.append((name, after, start))
        if conversion.is_sipsers:
            symbols = conversion.symbols.by_number
            steps.grammars = [
                CFG(symbols[start], conversion.productions(rules), False)
                for _, rules, start in stages
            ]
        return steps

    @classmethod
    def fromstring(cls, input: str, encoding: str | None = None) -> CFG:
        return (PCFG if issubclass(cls, PCFG) else CFG).fromstring(input, encoding)


class _CNFProbabilistic(CNFGrammar, PCFG):
    pass
