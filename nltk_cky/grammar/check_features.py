"""The mistakes that only a feature grammar can have."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain

from nltk.featstruct import TYPE, FeatDict
from nltk.grammar import FeatureGrammar, Nonterminal, Production

from nltk_cky.grammar.kinds import as_category, unified
from nltk_cky.grammar.spelling import did_you_mean

_Finding = tuple[str, Nonterminal, str]  # the kind, the category and the message


class _Use:
    """A category where it stands."""

    def __init__(self, symbol: Nonterminal, rule: Production | None) -> None:
        self.category, self.rule = as_category(symbol), rule
        self.name = self.category.get(TYPE)
        arcs = self.category.items()
        self.atoms = {arc for arc in arcs if type(arc[1]) in (str, int, bool)}
        self.features = {feature for feature, _ in self.atoms}

    def unifies(self, other: "_Use") -> bool:
        if len(self.features & other.features) != len(self.atoms & other.atoms):
            return False
        renamed = other.category.rename_variables(used_vars=self.category.variables())
        try:
            return unified(self.category, renamed, rename_vars=False) is not None
        except ValueError:  # from an expression, after they have unified
            return True

    @property
    def place(self) -> str:
        return "the start symbol" if self.rule is None else str(self.rule)


class FeatureChecker:
    def __init__(self, grammar: FeatureGrammar) -> None:
        rules = grammar.productions()
        # The alternatives of one line share their left side, which was written once.
        self.left = list({id(r.lhs()): _Use(r.lhs(), r) for r in rules}.values())
        self.right = [
            _Use(symbol, rule)
            for rule in rules
            for symbol in rule.rhs()
            if isinstance(symbol, Nonterminal)
        ]
        self.start = _Use(grammar.start(), None)

    def used_once(self) -> Iterator[_Finding]:
        features: defaultdict[str, list[_Use]] = defaultdict(list)
        values: defaultdict[str, defaultdict[str | int, list[_Use]]]
        values = defaultdict(lambda: defaultdict(list))
        written = self.left + self.right
        if all(use.category is not self.start.category for use in self.left):
            written.append(self.start)
        for use in written:
            parts = [part for part in use.category.walk() if isinstance(part, FeatDict)]
            for feature, value in chain.from_iterable(part.items() for part in parts):
                if isinstance(feature, str):
                    features[feature].append(use)
                    if type(value) in (str, int):
                        values[feature][value].append(use)
        for feature, (use, *others) in features.items():
            if not others:
                common = [name for name in features if len(features[name]) > 1]
                advice = did_you_mean(feature, common, str, 0.5)
                message = f"{feature} is used only once, in {use.place}.{advice}"
                yield "feature", use.category, message
        for feature, uses in values.items():
            rare = [value for value in uses if len(uses[value]) == 1]
            # Where most values are rare, as with PRED='owl', they are no slips.
            if len(features[feature]) > 1 and not len(rare) > max(len(uses) / 2, 2):
                common = [str(value) for value in uses if len(uses[value]) > 1]
                for value in rare:
                    (use,) = uses[value]
                    message = f"{feature}={value!r} is used only once, in {use.place}."
                    advice = did_you_mean(str(value), common, str, 0.5)
                    yield "value", use.category, message + advice

    def never_unified(self) -> Iterator[_Finding]:
        """Names that are missing altogether are reported as such."""
        right = [self.start, *self.right]
        for use in _without_partner(right, self.left):
            message = f"{use.category!r} in {use.place} unifies with no left side."
            yield "unification", use.category, message
        for use in _without_partner(self.left, right):
            message = f"No right side unifies with the left side of {use.place}."
            yield "unification", use.category, message


def _without_partner(uses: list[_Use], others: list[_Use]) -> Iterator[_Use]:
    by_name = defaultdict(list)
    for other in others:
        by_name[other.name].append(other)
    for use in uses:
        partners = by_name.get(use.name, [])
        if partners and not any(map(use.unifies, partners)):
            yield use
