"""What tells NLTK's edges apart where they have one rule instance and one span."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from nltk.featstruct import FeatDict
from nltk.sem.logic import Variable

if TYPE_CHECKING:
    from nltk_cky.features.instances import InstanceGrammar


@dataclass(frozen=True, slots=True)
class EdgeBindings:
    meanings: tuple[str, ...] = ()  # from the children's features outside the chart
    names: tuple[Any, ...] = ()  # the children's own variables that have been bound
    children: tuple[Any, ...] = field(default=(), compare=False)  # their values


class Binder:
    nothing = EdgeBindings()

    def __init__(self, grammar: "InstanceGrammar") -> None:
        self.grammar, self.labeller = grammar, grammar.labeller()

    def extended(
        self,
        rule: int,
        before: EdgeBindings,
        child: int,
        start: int,
        below: EdgeBindings,
        with_names: bool,
    ) -> EdgeBindings:
        """Those of a rule's edge once it takes a complete edge of the rule `child`."""
        pattern = self.grammar.rule_of(rule).categories()[len(before.children)]
        meanings, names, value = before.meanings, before.names, None
        if self.grammar.left_out:
            value = self.labeller.value_of(child, start, below.children)
            features = filter(self.grammar.left_out.__contains__, pattern)
            # As text, since not every value can be hashed.
            meanings += (repr([*_opposite(value.sealed, pattern, features)]),)
        if with_names:
            met = _opposite(self.grammar.label(child), pattern, pattern)
            names += (tuple(own if type(own) is Variable else None for own in met),)
        return EdgeBindings(meanings, names, (*before.children, value))

    def completed(self, bindings: EdgeBindings) -> EdgeBindings:
        """A complete edge has its variables filled in, and forgets their names."""
        return EdgeBindings(bindings.meanings, (), bindings.children)


def _opposite(label: Any, pattern: Any, features: Iterable[Any]) -> Iterator[Any]:
    """What a label has at the end of each path of a pattern, under these features."""
    pending, seen = [(label, pattern, name) for name in features], set()
    for label, pattern, name in pending:
        found, wanted = dict.get(label, name), dict.get(pattern, name)
        if not (isinstance(found, FeatDict) and isinstance(wanted, FeatDict)):
            yield found
        elif id(wanted) not in seen:
            seen.add(id(wanted))
            pending += [(found, wanted, inner) for inner in wanted]
