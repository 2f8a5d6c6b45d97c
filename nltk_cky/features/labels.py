"""The labels of a derivation's tree."""

from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple

from nltk.featstruct import FeatDict, FeatList
from nltk.sem.logic import unique_variable

from nltk_cky.engine.binarize import NO_NODE
from nltk_cky.features import terms
from nltk_cky.features.rules import Rule
from nltk_cky.grammar.kinds import unified

if TYPE_CHECKING:
    from nltk_cky.features.instances import InstanceGrammar

_MOST_REMEMBERED = 20_000


class Style(NamedTuple):
    resolve: bool = False  # bindings also pass down
    instantiate: bool = False  # as NLTK's `InstantiateVarsChart` does


class Phrase(NamedTuple):
    """A node of a tree. Its spans count back from the tree's end."""

    place: int  # in the derivation
    rule: Rule | None  # None for a word
    children: list["Phrase"]
    start: int
    end: int

    def categories(self) -> list["Phrase"]:
        return [child for child in self.children if child.rule]


class Value:
    """A label, and the same with its expressions sealed."""

    def __init__(self, label: FeatDict, sealed: FeatDict) -> None:
        self.label, self.sealed = label, sealed
        self.is_ground = not sealed.variables()


def apply(
    rule: Rule, children: Sequence[Value], style: Style, left_out: frozenset[Any]
) -> Value | None:
    """The left side over these categories, if they unify with the right side."""
    bindings: terms.Bindings = {}
    for pattern, child in zip(rule.categories(), children, strict=True):
        found = None
        if child.is_ground:
            found = terms.match_ground(pattern, child.sealed, bindings)
        if found is None:
            found = terms.match(pattern, child.sealed, bindings, rule.variables())
        if found is None:
            return None
        bindings = found
    category = terms.bind(rule.lhs, bindings)
    if style.instantiate:
        marked = sorted(v for v in category.variables() if v.name.startswith("@"))
        fresh = {variable: unique_variable() for variable in marked}
        category, bindings = terms.bind(category, fresh), bindings | fresh
    # NLTK reduces a left side as soon as it binds a variable, or uses it as a child.
    reduced = category if bindings else terms.substituted(category, {})
    sealed = terms.seal(reduced, left_out)
    return Value(terms.finished(category), sealed)


class Labeller:
    """Gives a label for each rule of a derivation, or `NO_NODE`."""

    def __init__(self, grammar: "InstanceGrammar") -> None:
        self.grammar, self.style = grammar, grammar.style
        self.computes = bool(grammar.left_out) or self.style.instantiate
        # New individuals are new in each sentence.
        self.values = {} if self.style.instantiate else grammar.remembered

    def __call__(self, derivation: list[int]) -> list[Any]:
        if self.computes:
            labels = self.computed(derivation)
        else:
            labels = self.from_chart(derivation)
        if self.style.resolve:
            self.pass_down(derivation, labels)
        return labels

    def from_chart(self, derivation: list[int]) -> list[Any]:
        instances, label = self.grammar.instances, self.grammar.label
        return [label(r) if r >= 0 and instances[r] else NO_NODE for r in derivation]

    def phrases(self, derivation: list[int]) -> Iterator[Phrase]:
        """Children come before their parents."""
        stack: list[Phrase] = []
        position = 0
        for index, number in enumerate(derivation):
            if number < 0:
                position -= 1
                stack.append(Phrase(index, None, [], position, position + 1))
            elif instance := self.grammar.instances[number]:
                children = [stack.pop() for _ in instance.rule.rhs]
                end = children[-1].end if children else position
                stack.append(Phrase(index, instance.rule, children, position, end))
                yield stack[-1]

    def computed(self, derivation: list[int]) -> list[Any]:
        """Applies the rules again, with all their features."""
        if len(self.values) > _MOST_REMEMBERED:
            self.values.clear()
        values: list[Any] = [None] * len(derivation)
        # From the left, so that new variables are numbered in NLTK's order.
        for phrase in sorted(self.phrases(derivation), key=attrgetter("end")):
            below = [values[child.place] for child in phrase.categories()]
            rule = derivation[phrase.place]
            values[phrase.place] = self.value_of(rule, phrase.start, below)
        return [value.label if value else NO_NODE for value in values]

    def value_of(self, number: int, start: int, below: Sequence[Value]) -> Value:
        rule = self.grammar.rule_of(number)
        key = rule, self.style.instantiate and start, *below  # variables for each place
        value = self.values.get(key) or apply(
            rule, below, self.style, self.grammar.left_out
        )
        if value is None:  # the grammar's own features cannot do this
            raise ValueError(f"A tag does not unify in {rule.production()}.")
        self.values[key] = value
        return value

    def pass_down(self, derivation: list[int], labels: list[Any]) -> None:
        phrases = list(self.phrases(derivation))[::-1]
        top = phrases[0].place if phrases else 0
        if top < len(derivation) - 1:  # under the start symbol
            labels[top] = resolved(self.grammar.root, None, [labels[top]])[0]
        for phrase in phrases:
            assert phrase.rule is not None
            below = [child.place for child in phrase.categories()]
            children = [labels[index] for index in below]
            found = resolved(phrase.rule, labels[phrase.place], children)
            for index, label in zip(below, found, strict=True):
                labels[index] = label


def resolved(rule: Rule, parent: Any, children: list[Any]) -> list[Any]:
    """The children, with all that their parent, their rule and each other tell."""
    if not children:
        return []
    known, used = FeatList(), set(rule.variables())
    for label in parent or FeatDict(), *children:
        label = terms.seal(label.copy(), label)
        known.append(label.rename_variables(label.variables() & used, used))
        used |= known[-1].variables()
    wanted = FeatList([symbol.copy() for symbol in (rule.lhs, *rule.categories())])
    # Only an expression can differ, from its own reduced form.
    merged = unified(wanted, known, {}, fail=lambda _, own, __: own, rename_vars=False)
    return [terms.finished(child) for child in list(merged or known)[1:]]
