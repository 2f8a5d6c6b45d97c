"""The labels that unary rules put over a span, which brackets demand."""

from collections import defaultdict

from nltk_cky.models.brackets import Brackets, crossing_spans
from nltk_cky.models.latent.allowed import AllowedChains
from nltk_cky.models.latent.backbone import Rule
from nltk_cky.models.latent.hypergraph import Backbone


class Chains:
    def __init__(
        self, backbone: Backbone, rules: list[Rule], labels: list[str | None]
    ) -> None:
        """`labels` is by symbol."""
        self.backbone, self.labels = backbone, labels
        # By parent, each of its unary rules with the labels of its whole chain.
        self.by_parent = defaultdict(list)
        # By child, each rule for the root with the labels that it puts above that.
        self.under_root = defaultdict(list)
        for number, (parent, child, right, between) in enumerate(rules):
            if right < 0 and parent:
                own = {labels[symbol] for symbol in (parent, *between, child)}
                self.by_parent[parent].append((number, own))
            elif right < 0:
                self.under_root[child].append((number, {labels[s] for s in between}))

    def allowed_by(self, brackets: Brackets, length: int) -> AllowedChains:
        allowed = AllowedChains(self.backbone, length)
        if brackets:
            allowed.limit(list(crossing_spans(brackets, length)), [], [])
        for span, labels in brackets.items():
            if span == (0, length):
                root_rules, wanted = self._with_root(set(labels))
            else:
                root_rules = []
                wanted = {top: set(labels) for top in range(self.backbone.size)}
            rules, bare = self._having(wanted)
            allowed.limit([span], root_rules + rules, bare)
        return allowed

    def _having(self, wanted: dict[int, set[str]]) -> tuple[list[int], list[int]]:
        """The unary rules and the bare symbols with the labels wanted of their top."""
        rules, bare = [], []
        for top, labels in wanted.items():
            rules += [
                rule for rule, own in self.by_parent.get(top, ()) if labels <= own
            ]
            if self.labels[top] is not None and labels <= {self.labels[top]}:
                bare.append(top)
        return rules, bare

    def _with_root(self, labels: set[str]) -> tuple[list[int], dict[int, set[str]]]:
        """The root's rules with most of the labels, and by child those that remain."""
        rules, wanted = [], {}
        for child, own_rules in self.under_root.items():
            wanted[child] = min((labels - own for _, own in own_rules), key=len)
            rules += [rule for rule, own in own_rules if labels - own <= wanted[child]]
        return rules, wanted
