"""Whether two sets of rules differ only in the names of their nonterminals."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable

from nltk_cky.grammar.numbered import Rule

# A nonterminal of one side. Those with one colour cannot yet be told apart.
_Vertex = tuple[int, int]
_Colours = dict[_Vertex, int]


def same_but_for_names(
    sides: tuple[Collection[Rule], Collection[Rule]], starts: tuple[int, int]
) -> bool:
    """Colour refinement, with a search wherever it leaves a tie."""
    colours = {
        (side, lhs): int(lhs == starts[side])
        for side in (0, 1)
        for lhs, _ in sides[side]
    }
    attempts = [colours]
    while attempts:
        colours = _refine(sides, attempts.pop())
        sizes = [
            Counter(c for (s, _), c in colours.items() if s == side) for side in (0, 1)
        ]
        if sizes[0] != sizes[1]:
            continue
        tied = [vertex for vertex in colours if sizes[0][colours[vertex]] > 1]
        if not tied:
            return True
        for other in tied:
            if other[0] != tied[0][0] and colours[other] == colours[tied[0]]:
                attempts.append(colours | {tied[0]: -1, other: -1})
    return False


def _refine(
    sides: tuple[Collection[Rule], Collection[Rule]], colours: _Colours
) -> _Colours:
    while True:
        places = defaultdict(list)
        for side, rules in enumerate(sides):
            for lhs, rhs in rules:
                parts = (lhs, *rhs)
                pattern = [(s >= 0, colours.get((side, s), s)) for s in parts]
                for place, symbol in enumerate(parts):
                    places[side, symbol].append((place, *pattern))
        names: dict[Hashable, int] = {}
        refined = {
            vertex: names.setdefault((colour, *sorted(places[vertex])), len(names))
            for vertex, colour in colours.items()
        }
        if len(names) == len(set(colours.values())):
            return refined
        colours = refined
