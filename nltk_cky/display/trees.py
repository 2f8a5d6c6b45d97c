"""Trees side by side, with the constituents that they do not share marked."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

import svgling
from nltk.tree import Tree

from nltk_cky.display import markup
from nltk_cky.display.markup import brief, escape, pad, phrase, svg_text, visible, width
from nltk_cky.display.text_tree import tree_lines
from nltk_cky.grammar.labels import without_names
from nltk_cky.treebank.traverse import leaves, spans

_MOST_NODES = 200
_DEEPEST = 32


class Gallery(NamedTuple):
    title: str
    trees: Sequence[Tree]
    captions: Sequence[str]


class _Sketch(NamedTuple):
    """A tree of printable strings and bounded size, and the paths to mark in it."""

    tree: Tree
    marked: list[tuple[int, ...]]
    in_full: dict[tuple[int, ...], str]  # the labels that were cut short


def _sketches(trees: Sequence[Tree]) -> list[_Sketch]:
    spanned = list(map(spans, trees))
    counts = [
        Counter((without_names(node.label()), i, j) for node, i, j in nodes)
        for nodes in spanned
    ]
    sketches = []
    for tree, nodes in zip(trees, spanned, strict=True):
        seen: Counter[Any] = Counter()
        differing = set()
        for node, i, j in nodes:
            key = without_names(node.label()), i, j
            seen[key] += 1
            if any(seen[key] > other[key] for other in counts):
                differing.add(id(node))
        sketches.append(_sketch(tree, differing))
    return sketches


def _sketch(tree: Tree, differing: set[int]) -> _Sketch:
    """A tree too large to read keeps only its top levels."""
    fits = len(spans(tree)) <= _MOST_NODES and tree.height() <= _DEEPEST
    deepest = _DEEPEST if fits else _DEEPEST // 4
    root, marked, size = Tree(brief(tree.label()), []), [], 0
    in_full = {}
    queue: list[tuple[Tree, Tree, tuple[int, ...]]] = [(tree, root, ())]
    for node, copy, path in queue:
        if copy.label() != visible(node.label()):
            in_full[path] = visible(node.label())
        is_cut = not node or size + len(node) > 2 * _MOST_NODES or len(path) == deepest
        hidden = [inner for inner, _, _ in spans(node)] if is_cut else [node]
        if not differing.isdisjoint(map(id, hidden)):
            marked.append(path)
        if is_cut:
            copy.append(phrase(leaves(node), 2))
            continue
        size += len(node)
        for place, child in enumerate(node):
            if isinstance(child, Tree):
                copy.append(Tree(brief(child.label()), []))
                queue.append((child, copy[-1], (*path, place)))
            else:
                copy.append(visible(child))
    return _Sketch(root, marked, in_full)


def _for_svgling(node: Any) -> Any:
    if isinstance(node, Tree):
        return tuple(map(_for_svgling, [node.label(), *node]))
    # svgling makes room by the number of characters, which wide ones outgrow.
    spare = (
        width(node) - len(node) + sum(c.isupper() + (c in "MWmw@%&") for c in node) // 2
    )
    margin = "\u200b" * max(spare, 0)
    return node + margin


def _draw(sketch: _Sketch) -> tuple[str, float, float]:
    layout = svgling.draw_tree(
        _for_svgling(sketch.tree), text_color="currentColor", leaf_padding=1.5
    )
    for path in sketch.marked:
        layout = layout.set_node_style(
            path,
            text_color=markup.ACCENT,
            font_style="font-family: times, serif; font-weight: bold;",
        )
    drawing = layout._repr_svg_().replace('<line stroke="black"', '<line stroke="gray"')
    if sketch.in_full:
        titles = map(sketch.in_full.get, sketch.tree.treepositions())
        drawing = re.sub(
            "</text>", lambda _: markup.tooltip(next(titles)) + "</text>", drawing
        )
    return drawing, layout.width(), layout.height()


def html(gallery: Gallery) -> str:
    figures = [
        f'<div style="opacity:.7">{escape(caption)}</div>{_draw(sketch)[0]}'
        for sketch, caption in zip(
            _sketches(gallery.trees), gallery.captions, strict=True
        )
    ]
    return markup.frame(f"<p>{escape(gallery.title)}</p>{markup.side_by_side(figures)}")


def svg(gallery: Gallery) -> str:
    parts, x, high = [svg_text(gallery.title, 12, 22)], 12.0, 0.0
    for sketch, caption in zip(_sketches(gallery.trees), gallery.captions, strict=True):
        drawing, its_width, its_height = _draw(sketch)
        parts.append(svg_text(caption, x, 46, 'font-size="12" fill="#666"'))
        parts.append(f'<g transform="translate({x:.0f} 52)">{drawing}</g>')
        x, high = x + max(its_width, 7 * width(caption)) + 24, max(high, its_height)
    return markup.svg_file(
        "".join(parts), max(x, 24 + 7.5 * width(gallery.title)), high + 56
    )


def text(gallery: Gallery, columns: int = 100) -> str:
    blocks, notes = [], []
    for sketch, caption in zip(_sketches(gallery.trees), gallery.captions, strict=True):
        notes += ["", f"{caption.split()[0]} in full:"] * bool(sketch.in_full)
        notes += [
            f"  {label} “{phrase(sketch.tree[path].leaves(), 6)}”"
            for path, label in sorted(sketch.in_full.items())
        ]
        for path in sketch.marked:
            sketch.tree[path].set_label(f"*{sketch.tree[path].label()}*")
        blocks.append([caption, *tree_lines(sketch.tree)])
    widths = [max(map(width, block)) + 4 for block in blocks]
    if sum(widths) > columns:
        body = "\n\n".join(map("\n".join, blocks))
    else:
        rows = zip_longest(*blocks, fillvalue="")
        body = "\n".join("".join(map(pad, row, widths)).rstrip() for row in rows)
    return "\n".join([visible(gallery.title), "", body, *notes]).rstrip()


def writers(gallery_of: Callable[[Any], Gallery]) -> list[Callable[[Any], str]]:
    """`text`, `html` and `svg` for anything that can be made a gallery."""
    return [
        lambda shown: text(gallery_of(shown)),
        lambda shown: html(gallery_of(shown)),
        lambda shown: svg(gallery_of(shown)),
    ]
