"""All that parsing needs of one grammar, worked out once."""

from collections.abc import Hashable
from functools import cached_property

from nltk.grammar import CFG

from nltk_cky.engine.binarize import BinaryGrammar
from nltk_cky.engine.corners import CornerFlags
from nltk_cky.engine.rough.grammar import RoughGrammar, rough_grammar_of
from nltk_cky.engine.semirings import BEST, RECOGNITION, Semiring
from nltk_cky.engine.tables import Index, Relation, Tables
from nltk_cky.engine.weights import Weights, log_priors
from nltk_cky.grammar.graphs import derivable
from nltk_cky.grammar.patterns import patterns_among
from nltk_cky.native.budget import Budget
from nltk_cky.native.buffers import FloatList
from nltk_cky.native.collector import collector_paused
from nltk_cky.native.limits import FIXED_LIMITS, Limits
from nltk_cky.notations.symbols import with_start

_WORTH_RELEASING_THE_GIL = 2_000_000  # rules, times the words cubed


class PreparedGrammar:
    """Threads can share it: its caches hold only what any of them would compute."""

    @collector_paused
    def __init__(
        self,
        cfg: CFG | None,
        binary: BinaryGrammar | None = None,
        ignore_case: bool = False,
    ) -> None:
        """For a `cfg`, or else for a grammar that is `binary` already."""
        self.cfg = cfg
        self.binary = binary or BinaryGrammar(cfg, ignore_case)
        self.vocabulary = self.binary  # where words and tags are looked up
        self.tables = tables = Tables(self.binary)
        self.best_semiring = BEST if self.binary.weighted else RECOGNITION
        self.every_state = b"\1" * tables.size
        self._weights: dict[Semiring, Weights] = {}
        if not self.binary.cycles and not self.binary.nullable:  # so they are quick
            best = self.best_semiring
            self._weights[best] = Weights(tables, best, Budget(FIXED_LIMITS))

    def __reduce__(self) -> tuple[object, ...]:
        binary = self.binary if self.cfg is None else None
        return PreparedGrammar, (self.cfg, binary, self.binary.case.is_ignored)

    def starting_at(self, symbol: Hashable) -> "PreparedGrammar":
        grammar = with_start(self.cfg, symbol)
        return PreparedGrammar(grammar, ignore_case=self.binary.case.is_ignored)

    def with_whole_patterns(self) -> "PreparedGrammar":
        """For sums over all words, in which a pattern counts once.

        A parser splits patterns that share tokens, so as to give each tree once.
        """
        if not patterns_among(self.binary.lexicon):
            return self
        ignore_case = self.binary.case.is_ignored
        binary = BinaryGrammar(self.cfg, ignore_case, splits_patterns=False)
        return PreparedGrammar(None, binary)

    def require_weights(self, user: str) -> None:
        if not self.binary.weighted:
            message = f"{user} needs a PCFG, and this grammar has no probabilities."
            if self.cfg is not None:
                message += " nltk_cky.uniform_pcfg(grammar) gives it uniform ones."
            raise ValueError(message)

    def weights(self, semiring: Semiring, limits: Limits) -> Weights:
        """Found within the limits of their first use: large cycles can take long."""
        if semiring not in self._weights:
            limits = limits.blaming(
                "The grammar's cycles of unit or empty rules are too large to solve.",
                "Checking the grammar lists them.",
            )
            self._weights[semiring] = Weights(self.tables, semiring, Budget(limits))
        return self._weights[semiring]

    def rough_grammar(self, limits: Limits) -> RoughGrammar | None:
        """Made on first use, since only the search for one best tree needs it."""
        if not hasattr(self, "_rough"):
            self._rough = rough_grammar_of(self.weights(BEST, limits))
        return self._rough

    def is_worth_releasing_the_gil(self, length: int) -> bool:
        """To fill a chart of this many words."""
        return len(self.binary.rules) * length**3 >= _WORTH_RELEASING_THE_GIL

    @cached_property
    def corners(self) -> CornerFlags:
        return CornerFlags(self.tables)

    @cached_property
    def has_rule_of_probability_zero(self) -> bool:
        return any(rule.probability == 0 for rule in self.binary.rules)

    @cached_property
    def priors(self) -> FloatList:
        return log_priors(self.tables)

    @cached_property
    def productive(self) -> tuple[Index, bytes]:
        """The left corners by rules that derive words, and flags for such states."""
        binary, size = self.binary, self.binary.size
        lexical = [(state, ()) for state in set().union(*binary.lexicon.values())]
        usable = derivable([*lexical, *(rule[:2] for rule in binary.rules)])
        pairs = Relation()
        for parent, children, _, _ in binary.rules:
            if children and usable.issuperset(children):
                pairs.add(parent, children[0])
                if children[0] in binary.nullable:
                    pairs.add(parent, children[-1])
        return pairs.index(size), bytes(state in usable for state in range(size))
