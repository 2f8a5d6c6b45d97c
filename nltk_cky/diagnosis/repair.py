"""The fewest edits that give a sentence a parse."""

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from nltk_cky.engine import edits
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.sentence import Sentence
from nltk_cky.forest.parts import children_of
from nltk_cky.grammar.pattern_samples import token_for
from nltk_cky.native import COMPILED
from nltk_cky.native.budget import Budget
from nltk_cky.native.limits import Limits

# Rule applications that take a second or two.
_MOST_WORK = 1e9 if COMPILED else 2e7
_MOST_ENTRIES = 3e7


class Edit(NamedTuple):
    """`kind` is "insert", "delete" or "replace"; `position` is in the input."""

    kind: str
    position: int
    word: Hashable  # the new word, or the deleted one


class Repair(NamedTuple):
    edits: list[Edit]
    tokens: tuple[Hashable, ...]


def is_affordable(prepared: PreparedGrammar, length: int) -> bool:
    cells = length * (length + 1) / 2
    work = cells * (length / 3 + 10) * len(prepared.binary.rules)
    return work <= _MOST_WORK and cells * prepared.tables.size <= _MOST_ENTRIES


def smallest_repair(
    prepared: PreparedGrammar,
    sentence: Sentence,
    similar: Mapping[Hashable, Sequence[Hashable]],
    limits: Limits,
) -> Repair | None:
    """Among repairs of equal size, one that uses `similar` words wins."""
    grammar, tokens = prepared.binary, sentence.tokens
    respellings, word_costs = [], []  # by word, and then by state
    for token, seeds in zip(tokens, sentence.seeds, strict=True):
        alike = similar.get(token, ())[::-1]
        close = {state: word for word in alike for state in grammar.lexicon[word]}
        respellings.append(close)
        word_costs.append(dict.fromkeys(close, edits.RESPELL) | dict.fromkeys(seeds, 0))
    table = edits.EditTable(prepared.tables, word_costs)
    table.fill(Budget(limits))
    pending = [(grammar.start, 0, len(tokens))]
    if table.entry(*pending[0])[0] >= edits.TOO_COSTLY:
        return None
    entries = reversed(grammar.lexicon.items())
    examples = {state: word for word, seeds in entries for state in seeds}
    found, words = [], []
    while pending:
        state, i, j = pending.pop()
        if state < 0:
            found.append(Edit("delete", i, tokens[i]))
            continue
        cost, cause, k = table.entry(state, i, j)
        if cause == edits.DELETE_FIRST:
            pending += [(state, i + 1, j), (-1, i, i + 1)]
        elif cause == edits.DELETE_LAST:
            pending += [(-1, j - 1, j), (state, i, j - 1)]
        elif cause == edits.WORD and not cost:
            words.append(tokens[i])
        elif cause == edits.WORD:
            close = respellings[i] if i < j else {}
            words.append(token_for(close.get(state, examples[state])))
            found.append(Edit("replace" if i < j else "insert", i, words[-1]))
        elif cost or i < j:
            pending += reversed(children_of(grammar, cause, i, k, j))
    return Repair(found, tuple(words))
