"""The CKY algorithm (Cocke, Kasami and Younger), as in Jurafsky and Martin.

    table[i, j][A] += weight(A -> B C) * table[i, k][B] * table[k, j][C]

The semiring says what + and * mean. The textbook loops over j, i and k. Here the loops
are i (last to first), k and j: all that starts at k is then known when cell [i, k] is
finished, so a rule is tried only if both its children exist.
"""

from nltk_cky.engine.cky.guard import Guard
from nltk_cky.engine.cky.joins import Joins
from nltk_cky.engine.cky.pruning import Pruner
from nltk_cky.engine.cky.row import Row
from nltk_cky.native.tasks import Task


class Fill(Task):
    def __init__(self, row: Row, joins: Joins, pruner: Pruner, guard: Guard) -> None:
        self.row = row
        self.joins = joins
        self.pruner = pruner
        self.guard = guard

    def run(self) -> bool:
        """False if a score left the range of the semiring."""
        for i in reversed(range(self.row.length)):
            self.row.enter_word(i)
            k = i + 1
            while k <= self.row.reach:  # no constituent from i ends further on
                self.pruner.prune(i, k)
                self.row.apply_unit_rules(k)  # A -> B finishes cell [i, k]
                self.joins.select(k)  # A -> B C, with B in [i, k] and C from k
                self.joins.combine(k)  # into [i, j], for every j
                self.guard.watch(k)
                k += 1
            if not self.row.store():
                return False
            self.joins.offer_right_children(i)
        return True
