"""All that parsing keeps of one feature grammar, and the way from words to a chart."""

from functools import cached_property
from typing import Any

from nltk.grammar import FeatureGrammar

from nltk_cky.engine.cky.chart import CKYChart
from nltk_cky.engine.cky.fill import best_chart, whole_chart
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.sentence import Sentence
from nltk_cky.features.deferral import sort_features
from nltk_cky.features.flat import FlatUnifier
from nltk_cky.features.instances import InstanceGrammar
from nltk_cky.features.labels import Style
from nltk_cky.features.network import Network
from nltk_cky.features.rules import Rule, Rules
from nltk_cky.features.search import Search
from nltk_cky.features.unifier import Unifier
from nltk_cky.grammar.kinds import require_features, skeleton
from nltk_cky.native.budget import Budget
from nltk_cky.native.limits import Limits
from nltk_cky.notations.symbols import with_start

# A network that has grown past this is dropped after its sentence.
CACHE_BYTES = 64 * 1024**2
_MOST_CARRIED_OVER = 2_000  # labels and twins, from one sentence to the next
_SUSPICIOUS = 8  # categories by one rule over one span


class PreparedFeatureGrammar:
    def __init__(
        self, cfg: FeatureGrammar, style: Style, ignore_case: bool = False
    ) -> None:
        require_features(cfg)
        self.cfg = cfg
        self.style = style
        self.vocabulary = self.rules = Rules(cfg, ignore_case)
        self.left_out, self._rich = sort_features(self.rules)
        self._networks: dict[tuple[frozenset[Any], int], Network] = {}

    def __reduce__(self) -> tuple[object, ...]:
        return PreparedFeatureGrammar, (
            self.cfg,
            self.style,
            self.rules.case.is_ignored,
        )

    def starting_at(self, symbol: Any) -> "PreparedFeatureGrammar":
        grammar = with_start(self.cfg, symbol)
        return PreparedFeatureGrammar(grammar, self.style, self.rules.case.is_ignored)

    @cached_property
    def skeleton(self) -> PreparedGrammar:
        """For the grammar without its features."""
        return PreparedGrammar(
            skeleton(self.cfg), ignore_case=self.rules.case.is_ignored
        )

    def chart(
        self,
        sentence: Sentence,
        limits: Limits,
        whole: bool = False,
        defer: bool = True,
        tolerance: int = 0,
    ) -> CKYChart:
        """That of the sentence's own plain grammar.

        With `defer`, features stay out of it where they can.
        """
        left_out = self.left_out if defer else frozenset()
        grammar = self.instances(sentence, Budget(limits), whole, left_out, tolerance)
        states = grammar.word_states
        seeds = [
            {states[kind]: 1.0 for kind in kinds if kind in states}
            for kinds in sentence.seeds
        ]
        leaf_tags = {
            (position, states[kind]): tag
            for (position, kind), tag in (sentence.leaf_tags or {}).items()
            if kind in states
        }
        own = PreparedGrammar(None, grammar)
        words = Sentence(sentence.tokens, seeds, leaf_tags)
        return (whole_chart if whole else best_chart)(own, words, limits)

    def instances(
        self,
        sentence: Sentence,
        budget: Budget,
        whole: bool,
        left_out: frozenset[Any],
        tolerance: int = 0,
    ) -> InstanceGrammar:
        """A grammar for this sentence alone: the rules of all its parses, or of the
        `whole` chart. A parse may have up to `tolerance` clashes."""
        # A network is out of the cache while it is in use. So no two threads share
        # one, and none that an exception left in pieces is used again.
        network = self._networks.pop((left_out, tolerance), None)
        if network is None:
            unifier = FlatUnifier if self._rich <= left_out else Unifier
            network = Network(self.rules, unifier(left_out), tolerance)
        if len(network.remembered) > _MOST_CARRIED_OVER:
            network.remembered = {}
        search = Search(network, list(sentence.seeds), budget)
        try:
            search.fill()
        except (TimeoutError, MemoryError, RecursionError) as error:
            raise _with_cause(error, *search.busiest_rule()) from None
        grammar = InstanceGrammar(network, *search.instances(whole), self.style, budget)
        if network.size <= CACHE_BYTES and tolerance <= 1:
            self._networks[left_out, tolerance] = network
        if grammar.cycles and left_out and not tolerance:
            # With the features left out, what looks like a cycle may be none.
            return self.instances(sentence, budget, whole, frozenset())
        return grammar


def _with_cause(error: Exception, rule: Rule, i: int, j: int, count: int) -> Exception:
    if isinstance(error, RecursionError):
        error = MemoryError(
            "A feature's value is nested too deeply for Python's stack."
        )
    if count < _SUSPICIOUS:
        return error
    reason = str(error).partition(". ")[0].rstrip(".")  # its advice would not help
    return type(error)(
        f"The features of {rule.production()} seem to grow without end: it was applied "
        f"in {count:,} ways over [{i}:{j}]. {reason}."
    )
