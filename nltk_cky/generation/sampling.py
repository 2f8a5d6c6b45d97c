"""Random sentences: the parses of a sentence whose every token is any word."""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from itertools import accumulate
from typing import Any

from nltk.grammar import CFG

from nltk_cky.engine.cky.fill import prefix_chart
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.sentence import Sentence
from nltk_cky.forest.packed import PackedForest
from nltk_cky.forest.ranking import Sampler
from nltk_cky.grammar.equations import diverges
from nltk_cky.grammar.kinds import is_weighted
from nltk_cky.grammar.probabilities import normalized
from nltk_cky.native.limits import FIXED_LIMITS, Limits

LIMITS = FIXED_LIMITS._replace(advice="Ask for shorter sentences.")


def samples(grammar: CFG, longest: int, seed: int) -> Iterator[list[Hashable]]:
    """By probability among those of up to `longest` words. So none is ever endless."""
    weighted, weights = is_weighted(grammar), Counter[Any]()
    for rule in grammar.productions():
        key = rule.lhs(), rule.rhs()
        weights[key] = weights[key] + rule.prob() if weighted else 1
    if not +weights:
        raise _no_sentence(longest)
    # Probabilities stay as written, even if they sum to less than 1.
    productions = normalized(+weights)
    if weighted:
        productions = [rule for rule in grammar.productions() if rule.prob()]
    prepared = PreparedGrammar(CFG(grammar.start(), productions, False))
    words: defaultdict[int, dict[Hashable, float]] = defaultdict(dict)
    for word, seeds in prepared.binary.lexicon.items():
        for state, chance in seeds.items():
            words[state][word] = chance
    choices = {s: (list(words[s]), list(accumulate(words[s].values()))) for s in words}
    anything = {state: sums[-1] for state, (_, sums) in choices.items()}
    sentence = Sentence((None,) * longest, [anything] * longest)
    chart = prefix_chart(prepared, sentence, LIMITS)
    logs = [chart.log_total(length) for length in range(longest + 1)]
    if max(logs) == -math.inf:
        raise _no_sentence(longest)
    if diverges(max(logs)):
        raise ValueError(
            "No sentence can be drawn: a cycle's weights have no finite sum."
        )
    lengths = list(accumulate(2.0 ** (log - max(logs)) for log in logs))

    chart.limits = Limits(None, None)  # the draws go on for as long as they are read

    def drawn() -> Iterator[list[Hashable]]:
        generator, forest = random.Random(seed), PackedForest(chart, cut_cycles=False)
        while True:
            (length,) = generator.choices(range(longest + 1), cum_weights=lengths)
            sampler = Sampler(forest, prepared.binary.start, 0, length)
            rules = sampler.draw(generator).tolist()
            classes = (choices[~rule] for rule in reversed(rules) if rule < 0)
            yield [generator.choices(own, cum_weights=sums)[0] for own, sums in classes]

    return drawn()


def _no_sentence(longest: int) -> ValueError:
    return ValueError(
        f"There is no sentence to draw: none of at most {longest} words is possible. "
        "Raise max_length, or see nltk_cky.check_grammar(grammar)."
    )
