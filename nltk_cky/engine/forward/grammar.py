"""What prefix probabilities need of a PCFG, worked out once. Weights are logarithms."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from nltk_cky.engine import corners
from nltk_cky.engine.forward.table import Closure
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.semirings import LOG_PROBABILITY, PROBABILITY, is_moderate
from nltk_cky.engine.sentence import Seeds
from nltk_cky.engine.tables import Relation
from nltk_cky.grammar import equations
from nltk_cky.grammar.equations import NOTHING, Step, WeightedRule, log2, log_add
from nltk_cky.grammar.graphs import reachable
from nltk_cky.native.budget import Budget
from nltk_cky.native.collector import collector_paused
from nltk_cky.native.limits import Limits


class NoProbability(ValueError):
    """The next word has none, as when all sentences together weigh infinitely much."""


class ForwardGrammar:
    """A state's *total* is the weight of all its trees, whatever their words.

    In most PCFGs each is one. It is less where derivations can go on for ever.
    """

    @collector_paused
    def __init__(
        self, prepared: PreparedGrammar, vocabulary: Iterable[Seeds], limits: Limits
    ) -> None:
        self.prepared = prepared
        self.empty = prepared.weights(LOG_PROBABILITY, limits).empty_logs
        cause = "The grammar's symbols call each other in too many ways to solve."
        spend = Budget(limits.blaming(cause, "Give it a higher limit.")).spend
        self.rules = [(*rule[:2], log2(rule[2])) for rule in prepared.binary.rules]
        lexical = [rule for rule in _lexical_rules(vocabulary) if rule[2] > NOTHING]
        all_rules: list[WeightedRule[int]] = [*self.rules, *lexical]
        self.totals = equations.total_weights(all_rules, log_add, spend)
        self.total = self.totals.get(prepared.binary.start, NOTHING)
        if equations.diverges(self.total):
            raise NoProbability(self._why_it_diverges(all_rules))
        upwards = equations.steps_through(self._links(), spend)
        downwards = equations.steps_through(self._left_corners(), spend)
        self._require_finite(upwards + downwards, [own[0] for own in lexical])
        parents = Relation()
        for parent, child, _ in downwards:
            parents.add(child, parent)
        self.left_corner_of = parents.index(prepared.binary.size)
        semirings = PROBABILITY, LOG_PROBABILITY
        self.links = {each: Closure(upwards, each) for each in semirings}
        self.left_corners = {each: Closure(downwards, each) for each in semirings}
        logs = [*self.totals.values(), *(log for *_, log in upwards + downwards)]
        self.is_in_range = all(map(is_moderate, logs))
        self.is_in_range &= prepared.weights(PROBABILITY, limits).in_range

    def beginning_with(self, word: Seeds) -> bytes:
        """A flag for each state that can."""
        return corners.closure(self.prepared.tables, word, self.left_corner_of)

    def _require_finite(self, steps: list[Step[int]], lexical: list[int]) -> None:
        """A cycle that weighs one does no harm unless it holds words of a sentence."""
        endless = {state for state, _, log in steps if equations.diverges(log)}
        if not endless:
            return
        above: defaultdict[int, list[int]] = defaultdict(list)
        below: defaultdict[int, list[int]] = defaultdict(list)
        for parent, children, weight in self.rules:
            if weight > NOTHING and all(child in self.totals for child in children):
                below[parent] += children
                for child in children:
                    above[child].append(parent)
        used = reachable([self.prepared.binary.start], below)
        if endless.intersection(used, reachable(lexical, above)):
            raise NoProbability(
                "The weights of this grammar's sentences have no finite sum, so a word "
                "has no probability: a cycle of unit or empty rules has probability 1, "
                "to a float's precision. Checking the grammar lists the cycles."
            )

    def _why_it_diverges(self, rules: list[WeightedRule[int]]) -> str:
        sums: defaultdict[int, float] = defaultdict(float)
        for parent, _, weight in rules:
            sums[parent] += 2.0**weight
        binary = self.prepared.binary
        heaviest = max(sorted(binary.nonterminal_states), key=sums.__getitem__)
        return (
            "The weights of this grammar's sentences have no finite sum, so a word has "
            f"no probability. Those of the rules of {binary.symbols[heaviest]} add up "
            f"to {sums[heaviest]:.10g}. To scale each symbol's to 1, read the grammar "
            "with weights='counts' (--weights counts)."
        )

    def _links(self) -> Iterator[Step[int]]:
        """From a child to a parent over the same words."""
        for child, parent, rule, sibling, _ in self.prepared.binary.links:
            beside = 0.0 if sibling is None else self.empty.get(sibling, NOTHING)
            yield child, parent, self.rules[rule][2] + beside

    def _left_corners(self) -> Iterator[Step[int]]:
        """From a parent to a child that begins where it does. Any words may follow."""
        for parent, children, weight in self.rules:
            if not all(child in self.totals for child in children):
                continue
            if len(children) == 1:
                yield parent, children[0], weight
            elif children:
                left, right = children
                yield parent, left, weight + self.totals[right]
                yield parent, right, weight + self.empty.get(left, NOTHING)


def _lexical_rules(vocabulary: Iterable[Seeds]) -> list[WeightedRule[int]]:
    """For each state, one rule that stands for all its words."""
    totals: defaultdict[int, float] = defaultdict(lambda: NOTHING)
    for seeds in vocabulary:
        for state, probability in seeds.items():
            totals[state] = log_add(totals[state], log2(probability))
    return [(state, (), total) for state, total in totals.items()]
