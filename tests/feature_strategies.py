"""Random feature grammars, as text, so that NLTK's own reader makes them."""

from hypothesis import strategies as st

NAMES = "SAB"
WORDS = ["a", "b"]
_VARIABLES = ["?x", "?y", "?x", "?z"]
_ATOMS = ["1", "2", "u", "True"]


def _structures(values):
    arcs = st.dictionaries(st.sampled_from("PQ"), values, max_size=2)
    return arcs.map(lambda found: f"[{', '.join(map('='.join, found.items()))}]")


_simple = st.sampled_from(_VARIABLES + _ATOMS)
ATOMIC = _simple
NESTED = st.one_of(
    _simple,
    _simple,
    _structures(_simple | _structures(_simple)),
    st.sampled_from(["[?x, 1]", "[2, ?y]", "[?z]", "(1, u)", "{u, 2}"]),
)
COMPUTED = _simple | st.sampled_from(["(?x + ?y)", "(?x + u)", "(?y, 1)", "{?x + ?z}"])


@st.composite
def categories(draw, values, names, meaning=""):
    arcs = draw(st.dictionaries(st.sampled_from("FG"), values, max_size=2))
    parts = [*map("=".join, arcs.items()), *[meaning] * bool(meaning)]
    if values is NESTED and not draw(st.integers(0, 9)):
        parts = [f"F=(1){draw(_structures(_simple))}", "G->(1)"]
    slash = draw(st.sampled_from([""] * 12 + ["/?s", "/A", "/B[F=?x]"]))
    return f"{draw(st.sampled_from(names))}[{', '.join(parts)}]{slash}"


@st.composite
def feature_grammars(draw, values, with_meanings=False):
    """No name derives itself over the same words, so NLTK's search ends."""
    lines = ["%start " + draw(st.sampled_from(["S", "S", "S", "S[F=1]"]))]
    for _ in range(draw(st.integers(2, 5))):
        level = draw(st.sampled_from([0, 0, 1]))
        length = draw(st.sampled_from([1, 2, 2, 3]))
        # The last child is lower, and only the lowest name can be empty.
        names = [NAMES[level + 1 :]] * length
        words = draw(st.sampled_from([[], [], ["'a'"]]))
        if words:
            names = [NAMES] * (length - 1)
        meanings = [f"SEM=?m{n}" * with_meanings for n in range(len(names))]
        pairs = zip(names, meanings, strict=True)
        rhs = [draw(categories(values, *pair)) for pair in pairs]
        rhs.insert(draw(st.integers(0, len(rhs))), " ".join(words))
        built = ["(?m0 + ?m1)", "(?m1 + ?m0)", "?m0", "[L=?m0, R=?m1]", "(?m0 + ?x)"]
        meaning = f"SEM={draw(st.sampled_from(built))}" * with_meanings
        line = f"{draw(categories(values, NAMES[level], meaning))} -> {' '.join(rhs)}"
        lines.append(line)
        if not draw(st.integers(0, 4)):  # a twin
            lines.append(line.replace("?x", draw(st.sampled_from(["1", "?w", "?x"]))))
    for word in ["'a'", "'b'"] * 2 + [""] * draw(st.integers(0, 1)):
        meaning = f"SEM={draw(st.sampled_from('mn'))}" * with_meanings
        names = "AABS" if word else "B"
        lines.append(f"{draw(categories(values, names, meaning))} -> {word}")
    return "\n".join(lines)
