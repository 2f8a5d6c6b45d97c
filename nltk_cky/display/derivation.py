"""`derivation`, and its pictures."""

from collections.abc import Callable, Hashable, Iterator
from typing import Any, Literal

from nltk.grammar import Nonterminal
from nltk.tree import Tree

from nltk_cky.display import markup
from nltk_cky.display.markup import brief, escape, escape_latex, in_order, visible
from nltk_cky.showable import Showable

Form = tuple[Hashable, ...]
_ARROW = "display:inline-block;width:1.5em"


class Derivation(Showable, list[Form]):
    """From `derivation(tree)`: a list of tuples of `Nonterminal`s and words."""

    _picture = "derivation"

    #: For each form but the last, the place of the symbol that is rewritten next.
    places: list[int]


def derivation(
    tree: Tree, order: Literal["leftmost", "rightmost"] = "leftmost"
) -> Derivation:
    """The sentential forms from a tree's root to its words.

    >>> print(derivation(Tree.fromstring("(S (N owls) (V hunt))"), "rightmost"))
      S
    ⇒ N V
    ⇒ N hunt
    ⇒ owls hunt
    """
    if not isinstance(tree, Tree):
        raise TypeError(f"Expected an nltk.Tree, not {type(tree).__name__}.")
    if order not in ("leftmost", "rightmost"):
        raise ValueError(f"order takes 'leftmost' or 'rightmost', not {order!r}.")
    forms, nodes = Derivation(), [tree]
    forms.places = []
    while True:
        forms.append(tuple(map(_symbol, nodes)))
        places = [n for n, node in enumerate(nodes) if isinstance(node, Tree)]
        if not places:
            return forms
        place = places[0 if order == "leftmost" else -1]
        forms.places.append(place)
        nodes[place : place + 1] = nodes[place]


def _symbol(node: Any) -> Any:
    if not isinstance(node, Tree):
        return node
    label = node.label()
    return label if isinstance(label, Nonterminal) else Nonterminal(label)


def _lines(
    forms: Derivation, word: Callable[[Any], str], symbol: Callable[[str, bool], str]
) -> Iterator[tuple[str, str]]:
    """The arrow and the form. `symbol` is told whether it is rewritten next."""
    for number, (form, place) in enumerate(
        zip(forms, [*forms.places, -1], strict=True)
    ):
        parts = [
            symbol(brief(part), n == place)
            if isinstance(part, Nonterminal)
            else word(markup.word(part))
            for n, part in enumerate(form)
        ]
        yield "⇒" if number else "", " ".join(parts) or word("ε")


def text(forms: Derivation) -> str:
    lines = _lines(forms, lambda word: in_order(visible(word)), lambda name, _: name)
    return "\n".join(f"{arrow:1} {form}" for arrow, form in lines)


def html(forms: Derivation) -> str:
    lines = _lines(
        forms,
        lambda word: f'<i style="color:{markup.WORD}"><bdi>{escape(word)}</bdi></i>',
        lambda name, is_next: f"<u>{escape(name)}</u>" if is_next else escape(name),
    )
    return markup.frame(
        "".join(
            f'<div dir="ltr"><span style="{_ARROW}">{arrow}</span>{form}</div>'
            for arrow, form in lines
        )
    )


def latex(forms: Derivation) -> str:
    lines = _lines(
        forms,
        lambda word: rf"\textit{{{escape_latex(word)}}}",
        lambda name, is_next: (
            (r"\underline{%s}" if is_next else "{%s}") % escape_latex(name)
        ),
    )
    return (
        "".join(
            rf"\par\noindent\hangindent2em\makebox[2em][l]{{{escape_latex(arrow)}}}{form}"
            + "\n"
            for arrow, form in lines
        )
        + "\\par\n"
    )
