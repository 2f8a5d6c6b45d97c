"""Which chains of unary rules may stand over each span of a sentence."""

from collections.abc import Sequence

from nltk_cky.models.latent.hypergraph import Backbone
from nltk_cky.native import buffers
from nltk_cky.native.buffers import IntList


class AllowedChains:
    """At first, all. A chain is a unary rule, or a bare symbol with none above it."""

    def __init__(self, backbone: Backbone, length: int) -> None:
        self.backbone = backbone
        self.posts = length + 1
        self.first_flag = buffers.zeros(self.posts * self.posts)
        self.flags = IntList()
        self.flags.pad(self.backbone.parent.size + self.backbone.size, True)

    def limit(
        self, spans: Sequence[tuple[int, int]], rules: list[int], bare: list[int]
    ) -> None:
        """Over these spans, only these rules and these bare symbols are allowed."""
        first, rule_count = self.flags.size, self.backbone.parent.size
        self.flags.pad(first + rule_count + self.backbone.size, False)
        for flag in rules + [rule_count + symbol for symbol in bare]:
            if not 0 <= flag < self.flags.size - first:
                raise IndexError("The backbone has no such rule or symbol.")
            self.flags.at[first + flag] = True
        for i, j in spans:
            if not 0 <= i < j < self.posts:
                raise IndexError(f"The sentence has no span [{i}:{j}].")
            self.first_flag.at[i * self.posts + j] = first

    def fits(self, backbone: Backbone, length: int) -> bool:
        return backbone is self.backbone and length + 1 == self.posts

    def is_free(self, i: int, j: int) -> bool:
        return not self.first_flag.at[i * self.posts + j]

    def allows(self, rule: int, i: int, j: int) -> bool:
        return self.flags.at[self.first_flag.at[i * self.posts + j] + rule] != 0

    def allows_bare(self, symbol: int, i: int, j: int) -> bool:
        return self.allows(self.backbone.parent.size + symbol, i, j)
