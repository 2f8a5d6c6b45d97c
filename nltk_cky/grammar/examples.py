"""The small grammars that come with the package."""

from pathlib import Path

from nltk.grammar import CFG

_FOLDER = Path(__file__).parent.parent / "data"


def example_paths() -> dict[str, Path]:
    return {path.stem: path for path in sorted(_FOLDER.glob("*cfg"))}


def example_grammar(name: str) -> CFG:
    """A bundled grammar: "l1" from the textbook, or "park".

    >>> example_grammar("l1")
    <Grammar with 37 productions>
    """
    paths = example_paths()
    if name not in paths:
        raise ValueError(f"No example grammar {name!r}. There are: {', '.join(paths)}.")
    return CFG.fromstring(paths[name].read_text(encoding="utf-8"))
