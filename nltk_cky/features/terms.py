"""Applying a rule with NLTK's own unification, for values that are not plain.

The steps are those of NLTK's chart parser, so even the names of variables agree.
"""

import copy
from collections.abc import Callable, Collection, Iterable
from typing import Any

from nltk.featstruct import (
    TYPE,
    FeatDict,
    FeatStruct,
    UnificationFailure,
    find_variables,
)
from nltk.sem.logic import Expression, SubstituteBindingsI, Variable

from nltk_cky.features.records import is_atom
from nltk_cky.grammar.kinds import unified

Bindings = dict[Variable, Any]
_UNSEAL = "unseal"


class Sealed(Expression):
    """An expression without variables. NLTK would copy it, and search it for some,
    several times in each step."""

    def __init__(self, inner: Expression, text: str) -> None:
        self.inner, self.text = inner, text

    def free(self) -> set[Variable]:
        return set()

    variables = constants = predicates = free

    def replace(self, *arguments: Any, **options: Any) -> "Sealed":
        return self

    substitute_bindings = replace

    def simplify(self) -> Expression:
        return self.inner

    def __deepcopy__(self, memo: dict[Any, Any]) -> Expression:
        return self.inner if _UNSEAL in memo else self

    def __eq__(self, other: object) -> bool:
        return type(other) is Sealed and bool(self.inner == other.inner)

    def __hash__(self) -> int:
        return hash(self.text)

    def __str__(self) -> str:
        return self.text


def seal(category: FeatDict, features: Collection[Any]) -> Any:
    """In place, under features that are reduced already, and never compared."""
    pending = [(category, name) for name in category if name in features]
    seen = {id(category)}
    for part, name in pending:
        value = part[name]
        # In other logics, such as DRT, a neighbour can capture a bound variable.
        if isinstance(value, Expression) and _is_logic(value) and not value.free():
            text = str(value)
            if {"?", "@"}.isdisjoint(text):
                part[name] = Sealed(value, text)
        elif isinstance(value, FeatDict) and id(value) not in seen:
            seen.add(id(value))
            pending += [(value, inner) for inner in value]
    return category


def _is_logic(value: object) -> bool:
    """Whether it is an expression of NLTK's own first-order logic."""
    return type(value).__module__ == Expression.__module__


def rebuilt(value: Any, change: Callable[[Any], Any], copies: dict[int, Any]) -> Any:
    """A changed copy of each structure, and the other values changed but not copied.

    `copy.deepcopy` would take many times as long.
    """
    value = value if type(value) is str else change(value)
    if not isinstance(value, FeatStruct):
        return value
    if id(value) not in copies:
        own = copies[id(value)] = type(value)()
        if isinstance(value, dict):
            dict.update(own, value)
            for name, part in dict.items(value):
                if type(part) is not str:
                    dict.__setitem__(own, name, rebuilt(part, change, copies))
        else:
            own.extend([rebuilt(part, change, copies) for part in value])
    return copies[id(value)]


def _as_it_is(value: Any) -> Any:
    return value


def _unsealed(value: Any) -> Any:
    if type(value) is Sealed:
        return value.inner
    if isinstance(value, FeatStruct | Variable) or _is_logic(value) or is_atom(value):
        return value
    return copy.deepcopy(value, {_UNSEAL: True})  # type: ignore[dict-item]


def finished(symbol: Any) -> Any:
    """A copy for users: unsealed, and frozen so that trees can share it."""
    if isinstance(symbol, FeatDict):
        symbol = rebuilt(symbol, _unsealed, {})
        symbol.freeze()
    return symbol


def without(symbol: Any, names: Collection[Any]) -> Any:
    if not names or not isinstance(symbol, FeatDict):
        return symbol
    return type(symbol)([arc for arc in symbol.items() if arc[0] not in names])


def variables_of(values: Iterable[Any]) -> set[Variable]:
    found: set[Variable] = find_variables(list(values), fs_class=FeatStruct)
    return found


def match(
    pattern: FeatStruct,
    category: FeatStruct,
    bindings: Bindings,
    taken: Collection[Variable],
    fail: Callable[[Any, Any, tuple[Any, ...]], Any] | None = None,
) -> Bindings | None:
    """The bindings after one more symbol of a rule whose own variables are `taken`."""
    used = variables_of([*bindings, *bindings.values()]).union(taken)
    renamed, bindings = category.rename_variables(used_vars=used), dict(bindings)
    result = unified(pattern, renamed, bindings, fail=fail, rename_vars=False)
    return None if result is None else bindings


def match_ground(
    pattern: FeatDict, category: FeatDict, bindings: Bindings
) -> Bindings | None:
    """`match` for a category without variables, by looking values up.

    None where that does not settle it, whether or not the two unify.
    """
    if not all(type(name) is str or name == TYPE for name in (*pattern, *category)):
        return None
    bindings = dict(bindings)
    copies: dict[int, Any] = {}
    for name, wanted in dict.items(pattern):
        found = dict.get(category, name, wanted)
        if found is wanted:
            continue
        if type(wanted) is Variable and wanted not in bindings:
            bindings[wanted] = rebuilt(found, _as_it_is, copies)
            continue
        value = bindings[wanted] if type(wanted) is Variable else wanted
        if not (is_atom(value) and is_atom(found) and value == found):
            return None
    return None if id(category) in copies else bindings


def free(
    pattern: FeatDict, paths: Iterable[tuple[Any, ...]], bindings: Bindings
) -> None:
    """Unbinds the variables through which these paths clashed."""
    for path in paths:
        for length in range(1, len(path) + 1):
            if isinstance(value := pattern.get(path[:length]), Variable):
                bindings.pop(value, None)


def bind(symbol: Any, bindings: Bindings) -> Any:
    """A copy of a rule's symbol with its variables filled in."""
    return substituted(symbol, bindings) if bindings else rebuilt(symbol, _as_it_is, {})


def substituted(symbol: Any, bindings: Bindings) -> Any:
    """As by `substitute_bindings`, which also reduces expressions."""

    def bound(value: Any) -> Any:
        while isinstance(value, Variable) and value in bindings:
            value = bindings[value]
        if isinstance(value, FeatStruct) or not isinstance(value, SubstituteBindingsI):
            return value
        return value.substitute_bindings(bindings)

    return rebuilt(symbol, bound, {}) if isinstance(symbol, FeatDict) else symbol


def packed(bindings: Bindings) -> FeatDict:
    """As something that can be hashed."""
    record = FeatDict({variable.name: value for variable, value in bindings.items()})
    record.freeze()
    return record


def unpacked(record: FeatDict, taken: Collection[Variable] = ()) -> Bindings:
    return {Variable(name): value for name, value in record.copy().items()}


class Clashes:
    """A `fail` for `match`, which forgives so many clashes and lists their paths."""

    def __init__(self, tolerance: int) -> None:
        self.tolerance = tolerance
        self.paths: list[tuple[Any, ...]] = []

    def __call__(self, wanted: Any, found: Any, path: tuple[Any, ...]) -> Any:
        self.paths.append(path)
        return wanted if len(self.paths) <= self.tolerance else UnificationFailure
