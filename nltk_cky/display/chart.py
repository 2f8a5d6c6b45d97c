"""The textbook's upper-triangular table."""

import json
from importlib.resources import files
from itertools import accumulate, zip_longest

from nltk_cky.display import markup
from nltk_cky.display.cells import Cells, Entry
from nltk_cky.display.markup import escape, escape_latex, pad, svg_text, width
from nltk_cky.forest.chart import Chart

# The lines of each cell, whether each is in a parse, and its label in full.
_Grid = dict[tuple[int, int], list[tuple[str, bool, str]]]


def _grid(cells: Cells) -> _Grid:
    grid = {}
    for span in cells.spans():
        entries, more = cells.entries(*span)
        grid[span] = [entry[1:] for entry in entries] + [(more, False, more)] * bool(
            more
        )
    return grid


def text(chart: Chart) -> str:
    cells = Cells(chart)
    notes, size = cells.notes("marked *"), cells.length
    if not cells.is_drawn:
        return "\n".join(notes)
    grid = {
        (i, j): [f"[{i},{j}]", *(label + "*" * marked for label, marked, _ in lines)]
        for (i, j), lines in _grid(cells).items()
    }
    widths = [
        max(width(line) for i in range(j) for line in [*grid[i, j], word])
        for j, word in enumerate(cells.words, 1)
    ]
    rows = ["  " + "   ".join(map(pad, cells.words, widths))]
    for i in range(size + 1):
        above = max(i - 1, 0)
        border = "+".join("-" * (w + 2) for w in widths[above:])
        rows.append(" " * (sum(widths[:above]) + 3 * above) + f"+{border}+")
        for line in zip_longest(
            *(grid[i, j] for j in range(i + 1, size + 1)), fillvalue=""
        ):
            body = " | ".join(map(pad, line, widths[i:]))
            rows.append(" " * (sum(widths[:i]) + 3 * i) + f"| {body} |")
    cut = [
        f"  [{i},{j}] {entry.in_full}"
        for i, j in cells.spans()
        for entry in cells.entries(i, j)[0]
        if entry.in_parse and entry.in_full != entry.label
    ]
    notes += ["In full:"] * bool(cut) + cut
    return "\n".join([row.rstrip() for row in rows] + notes)


def html(chart: Chart) -> str:
    cells = Cells(chart)
    notes = "".join(f"<div>{escape(note)}</div>" for note in cells.notes("in bold"))
    if not cells.is_drawn:
        return markup.frame(notes)
    step_of = {span: step for step, span in enumerate(cells.spans(), 1)}
    head = "".join(
        f"<th><sub>{j - 1}</sub> <bdi>{escape(word)}</bdi> <sub>{j}</sub></th>"
        for j, word in enumerate(cells.words, 1)
    )
    rows = [f"<tr>{head}</tr>"]
    for i in range(cells.length):
        row = [
            _html_cell(cells, i, j, step_of[i, j])
            for j in range(i + 1, cells.length + 1)
        ]
        rows.append(f"<tr>{'<td></td>' * i}{''.join(row)}</tr>")
    # The controls stay hidden unless the script runs.
    controls = (
        '<div class="cky-controls" hidden>'
        '<button aria-label="Previous cell">&lt;</button>'
        f'<input type="range" aria-label="Cells filled" '
        f'min="0" max="{len(step_of)}" value="{len(step_of)}">'
        '<button aria-label="Next cell">&gt;</button></div>'
    )
    style, script = (
        files(__package__).joinpath(f"chart.{kind}").read_text("utf-8")
        for kind in ("css", "js")
    )
    return markup.frame(
        f"<style>{style}</style>{controls}<table>{''.join(rows)}</table>{notes}"
        f'<div class="cky-status" aria-live="polite"></div><script>{script}</script>',
        "cky-chart",
    )


def _html_cell(cells: Cells, i: int, j: int, step: int) -> str:
    entries, more = cells.entries(i, j)
    lines = [_html_entry(cells, entry) for entry in entries] + [
        f"<div>{more}</div>"
    ] * bool(more)
    body = "".join([f"<small>[{i},{j}]</small>", *lines])
    return f'<td data-span="{i},{j}" data-step="{step}">{body}</td>'


def _html_entry(cells: Cells, entry: Entry) -> str:
    ways = cells.ways(entry.item)
    lines = [entry.in_full] * (entry.in_full != entry.label) + [
        rule for rule, _ in ways
    ]
    title = "&#10;".join(map(escape, lines))
    parts = json.dumps(
        sorted({part for _, parts in ways for part in parts}), separators=(",", ":")
    )
    tag = "b" if entry.in_parse else "i"
    return (
        f'<div tabindex="0" data-state="{entry.item[0]}" data-parts="{parts}" '
        f'title="{title}"><{tag}>{escape(entry.label)}</{tag}></div>'
    )


def svg(chart: Chart) -> str:
    cells = Cells(chart)
    notes, grid = cells.notes("in bold"), _grid(cells) if cells.is_drawn else {}
    words = cells.words if cells.is_drawn else []
    widths = [
        16
        + 10
        * max(
            5, width(word), *(width(line[0]) for i in range(j) for line in grid[i, j])
        )
        for j, word in enumerate(words, 1)
    ]
    heights = [
        26 + 17 * max(len(grid[i, j]) for j in range(i + 1, len(words) + 1))
        for i in range(len(words))
    ]
    xs, ys = list(accumulate(widths, initial=14)), list(accumulate(heights, initial=32))
    small = 'font-size="10" fill="#666"'
    parts = [
        svg_text(j, x, 28, f'{small} text-anchor="middle"')
        for j, x in enumerate(xs)
        if words
    ]
    parts += [
        svg_text(word, (xs[j] + xs[j + 1]) / 2, 22, 'text-anchor="middle"')
        for j, word in enumerate(words)
    ]
    for (i, j), lines in grid.items():
        x, y = xs[j - 1], ys[i]
        parts.append(
            f'<rect x="{x}" y="{y}" width="{widths[j - 1]}" height="{heights[i]}" '
            'fill="none" stroke="#999"/>'
        )
        parts.append(svg_text(f"[{i},{j}]", x + 6, y + 14, small))
        for number, (label, in_parse, in_full) in enumerate(lines):
            look = (
                'font-weight="bold"' if in_parse else 'font-style="italic" fill="#777"'
            )
            parts.append(svg_text(label, x + 6, y + 32 + 17 * number, look, in_full))
    parts += [
        svg_text(note, 14, ys[-1] + 20 + 16 * n, 'font-size="12"')
        for n, note in enumerate(notes)
    ]
    wide = max(xs[-1], *(14 + 6.5 * width(note) for note in notes)) + 14
    return markup.svg_file("".join(parts), wide, ys[-1] + 16 * len(notes) + 16)


def latex(chart: Chart) -> str:
    cells = Cells(chart)
    notes, size = list(map(escape_latex, cells.notes("in bold"))), cells.length
    if not cells.is_drawn:
        return "\n\n".join(notes) + "\n"
    grid = _grid(cells)
    rows = [" & ".join(map(escape_latex, cells.words)) + r" \\ \hline"]
    for i in range(size):
        row = [""] * i
        for j in range(i + 1, size + 1):
            lines = [rf"{{\tiny [{i},{j}]}}"] + [
                rf"\text{'bf' if in_parse else 'it'}{{{escape_latex(label)}}}"
                for label, in_parse, _ in grid[i, j]
            ]
            stack = (
                r"\begin{tabular}[t]{@{}l@{}}" + r" \\ ".join(lines) + r"\end{tabular}"
            )
            row.append(rf"\multicolumn{{1}}{{{'|' * (j == i + 1)}l|}}{{{stack}}}")
        rows.append(" & ".join(row) + rf" \\ \cline{{{i + 1}-{size}}}")
    comments = [f"% {note}" for note in notes]
    return "\n".join(
        [*comments, rf"\begin{{tabular}}{{{'c' * size}}}", *rows, "\\end{tabular}\n"]
    )
