"""The spellings of the empty string."""

from collections import defaultdict

from nltk_cky.grammar.files.source import Draft, Statement, Token, drop

MARKS = {"ε", "ϵ", "λ"}  # in every format with arrows
_SURE = {
    *MARKS,
    *["ɛ", "є", "Ɛ", "𝜀", "𝜖", "𝛆", "𝜆", "Λ", "ℇ", "϶", "\uf065", "\uf06c"],
    *[
        r"epsilon",
        r"eps",
        r"lambda",
        r"\epsilon",
        r"\varepsilon",
        r"\lambda",
        r"\e",
        r"%empty",
    ],
    *("<empty>", "<epsilon>", "<eps>", "<lambda>", "<null>", "<ε>", "*e*", "<e>"),
}
# Each of these is as often a word.
_DOUBTFUL_WORDS = {"e", "empty", "null", "none", "nothing", "∈", "€", "∊", "#"}
_DOUBTFUL_MARKS = {"$", "@", "&", "^", "_", "~", "!", "%", "nil", "∅", "ø"}
_GREEK = {"alpha", "beta", "gamma", "delta", "α", "β", "γ", "δ"}


def is_spelling(name: str) -> bool:
    return name in _SURE or name.lower() in _SURE


def might_be_spelling(name: str) -> bool:
    return is_spelling(name) or name.lower() in _DOUBTFUL_WORDS | _DOUBTFUL_MARKS


def drop_marks(statements: list[Statement], defined: set[str]) -> None:
    marks = MARKS - defined
    drop(statements, lambda token: token.kind == "name" and token.text in marks)


def drop_spellings(
    statements: list[Statement], defined: set[str], quoted: bool, draft: Draft
) -> None:
    """A word such as `lambda` or `e` is empty only if it always stands alone."""
    alone: defaultdict[str, dict[str, Token]] = defaultdict(dict)
    in_company: set[str] = set()
    recursive = set()
    choices: defaultdict[str, int] = defaultdict(int)
    words: defaultdict[str, set[str]] = defaultdict(set)
    for statement in statements:
        lhs = statement.lhs
        for tokens in statement.alternatives():
            tokens = [token for token in tokens if token.kind != "weight"]
            names = [t for t in tokens if t.kind == "name" and t.text not in defined]
            choices[lhs] += 1
            if len(tokens) == len(names) == 1:
                alone[names[0].text].setdefault(lhs, names[0])
                words[lhs].add(names[0].text)
            elif tokens:
                in_company.update(token.text for token in names)
                if any(t.kind == "name" and t.text == lhs for t in tokens):
                    recursive.add(lhs)
    # In the lambda calculus, λ is a word.
    empty = ({"ε", "ϵ"} | {"λ"} - (set() if quoted else in_company)) - defined
    greek = not quoted and len(_GREEK & alone.keys()) > 1
    for name in alone.keys() - in_company:
        if is_spelling(name):
            empty.add(name)
    if greek:
        empty = {
            name
            for name in empty
            if not any(_GREEK & words[lhs] for lhs in alone.get(name, ()))
        }
    for name, owners in list(alone.items()):
        is_word = name.lower() in _DOUBTFUL_WORDS and name != "E"
        if name in in_company or not (is_word or name.lower() in _DOUBTFUL_MARKS):
            continue
        # `S -> aSa | bSb | a | b | e` is no list of words, but `c | d | e` is.
        may_end_recursion = len(name) == 1 and recursive.issuperset(owners)
        if all(
            len(words[lhs]) > 2 and (not may_end_recursion or "d" in words[lhs])
            for lhs in owners
        ):
            continue
        likely = len(owners) > 1 or (is_word and recursive.issuperset(owners))
        line = next(iter(owners.values())).line
        if (quoted and is_word) or (likely and all(choices[s] > 1 for s in owners)):
            empty.add(name)
            draft.doubt(
                line,
                f"{name} is read as the empty string. Write ε for that, or choose "
                "format 'bare' or use quotes if it is a word.",
            )
        elif not quoted and (name == "#" or recursive.intersection(owners)):
            draft.doubt(
                line, f"{name} is read as a word. Write ε for the empty string."
            )
    drop(statements, lambda token: token.kind == "name" and token.text in empty)
