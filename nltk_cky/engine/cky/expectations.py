"""How often the parses of a sentence use each item and rule, on average."""

from collections import defaultdict
from functools import cached_property

from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.cky.outside import Outside
from nltk_cky.grammar import equations
from nltk_cky.native.budget import Budget


def sentence_logprob(chart: CKYChart) -> float:
    log = chart.log_total(chart.length)
    if equations.diverges(log):
        raise ValueError(
            "The probabilities of this sentence's derivations have no finite sum: a "
            "cycle of unit or empty rules has probability 1 or more. "
            "nltk_cky.check_grammar(grammar) lists the cycles."
        )
    return log


class Expectations:
    """The outside pass, completed for the empty spans that it leaves aside."""

    def __init__(self, chart: CKYChart, with_rules: bool = False) -> None:
        self.chart, self.grammar = chart, chart.tables.grammar
        self.has_parse = sentence_logprob(chart) > equations.NOTHING
        with_rules = with_rules or bool(self.grammar.nullable)
        self.outside = Outside(chart, with_rules)
        self.outside.fill()

    def uses(self, state: int, i: int, j: int) -> float:
        if i == j:
            return self.empty_uses.get((state, i), 0.0)
        return self.outside.uses(state, i, j)

    def rule_counts(self) -> list[float]:
        counts = self.outside.rule_counts.tolist()
        for (state, _), uses in self.empty_uses.items():
            for rule, share in self._empty_rules[state]:
                counts[rule] += uses * 2.0**share
        return counts

    @cached_property
    def empty_uses(self) -> dict[tuple[int, int], float]:
        """By (state, fencepost), with the items nested in other empty ones."""
        outermost = dict(self.outside.empty_uses)
        if self.has_parse and not self.chart.length:
            outermost[self.grammar.start, 0] = 1.0
        if not any(outermost.values()):
            return {}
        links = [
            (state, child, share)
            for state, rules in self._empty_rules.items()
            for rule, share in rules
            for child in self.grammar.rules[rule].children
        ]
        states = list(self._empty_rules)
        budget = Budget(self.chart.limits)
        steps = equations.closure_steps(states, links, equations.log_add, budget.spend)
        found: dict[tuple[int, int], float] = {}
        for post in sorted({post for _, post in outermost}):
            budget.check(0)
            logs = {s: equations.log2(outermost.get((s, post), 0.0)) for s in states}
            equations.run_steps(steps, logs, equations.log_add)
            if any(map(equations.diverges, logs.values())):
                raise ValueError(
                    "On average, this sentence's trees have infinitely many empty "
                    "nodes: a cycle of empty rules has probability 1."
                )
            found |= {(s, post): 2.0**log for s, log in logs.items() if log > -1000}
        return found

    @cached_property
    def _empty_rules(self) -> dict[int, list[tuple[int, float]]]:
        """Each state's rules for nothing, with the logs of their shares."""
        empty = self.chart.weights.empty_logs
        shares = defaultdict(list)
        for number, (parent, children, probability, _) in enumerate(self.grammar.rules):
            if parent in empty and all(child in empty for child in children):
                log = equations.log2(probability) + sum(empty[c] for c in children)
                # No parse uses a state whose sum diverges, or the sentence's would.
                is_usable = not equations.diverges(empty[parent])
                share = log - empty[parent] if is_usable else equations.NOTHING
                shares[parent].append((number, share))
        return shares
