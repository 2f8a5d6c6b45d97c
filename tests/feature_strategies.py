"""Random feature grammars, as text for NLTK's own reader, and their trees compared."""

from functools import cache

from hypothesis import strategies as st
from nltk import Tree

from nltk_cky.grammar.labels import without_names
from tests.strategies import choice

NAMES = "SAB"
WORDS = ["a", "b"]
_VARIABLES = ["?x", "?y", "?x", "?z"]
_ATOMS = ["1", "2", "u", "True"]


@cache
def _arcs(features, values):
    return st.dictionaries(choice(features), values, max_size=2)


@cache
def _structures(values):
    arcs = _arcs("PQ", values)
    return arcs.map(lambda found: f"[{', '.join(map('='.join, found.items()))}]")


_simple = choice(_VARIABLES + _ATOMS)
ATOMIC = _simple
NESTED = st.one_of(
    _simple,
    _simple,
    _structures(_simple | _structures(_simple)),
    choice(["[?x, 1]", "[2, ?y]", "[?z]", "(1, u)", "{u, 2}"]),
)
COMPUTED = _simple | choice(["(?x + ?y)", "(?x + u)", "(?y, 1)", "{?x + ?z}"])


@st.composite
def categories(draw, values, names, meaning=""):
    arcs = draw(_arcs("FG", values))
    parts = [*map("=".join, arcs.items()), *[meaning] * bool(meaning)]
    if values is NESTED and not draw(st.integers(0, 9)):
        parts = [f"F=(1){draw(_structures(_simple))}", "G->(1)"]
    slash = draw(choice([""] * 12 + ["/?s", "/A", "/B[F=?x]"]))
    return f"{draw(choice(names))}[{', '.join(parts)}]{slash}"


@st.composite
def feature_grammars(draw, values, with_meanings=False):
    """No name derives itself over the same words, so NLTK's search ends."""
    lines = ["%start " + draw(choice(["S", "S", "S", "S[F=1]"]))]
    for _ in range(draw(st.integers(2, 5))):
        level = draw(choice([0, 0, 1]))
        length = draw(choice([1, 2, 2, 3]))
        # The last child is lower, and only the lowest name can be empty.
        names = [NAMES[level + 1 :]] * length
        words = draw(choice([[], [], ["'a'"]]))
        if words:
            names = [NAMES] * (length - 1)
        meanings = [f"SEM=?m{n}" * with_meanings for n in range(len(names))]
        pairs = zip(names, meanings, strict=True)
        rhs = [draw(categories(values, *pair)) for pair in pairs]
        rhs.insert(draw(st.integers(0, len(rhs))), " ".join(words))
        built = ["(?m0 + ?m1)", "(?m1 + ?m0)", "?m0", "[L=?m0, R=?m1]", "(?m0 + ?x)"]
        meaning = f"SEM={draw(choice(built))}" * with_meanings
        line = f"{draw(categories(values, NAMES[level], meaning))} -> {' '.join(rhs)}"
        lines.append(line)
        if not draw(st.integers(0, 4)):  # a twin
            lines.append(line.replace("?x", draw(choice(["1", "?w", "?x"]))))
    for word in ["'a'", "'b'"] * 2 + [""] * draw(st.integers(0, 1)):
        meaning = f"SEM={draw(choice('mn'))}" * with_meanings
        names = "AABS" if word else "B"
        lines.append(f"{draw(categories(values, names, meaning))} -> {word}")
    return "\n".join(lines)


def shape(tree):
    if not isinstance(tree, Tree):
        return tree
    return without_names(tree.label()), *map(shape, tree)


def shapes(trees):
    """Equal for lists of trees that differ only in the names of variables."""
    return [repr(shape(tree)) for tree in trees]
