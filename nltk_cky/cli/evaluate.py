"""nltk-cky eval"""

from collections import defaultdict
from collections.abc import Iterator

import click
from nltk.tree import Tree

from nltk_cky.cli import options
from nltk_cky.cli.common import report
from nltk_cky.cli.output import emit_picture, emit_text
from nltk_cky.treebank import TreeDiff, normalize, parseval
from nltk_cky.treebank.origin import origin_of
from nltk_cky.treebank.reader import file_trees, open_source
from nltk_cky.treebank.scoring import Counts, Scores


@click.command("eval")
@click.argument("gold", type=options.READ)
@click.argument("test", type=options.READ)
@options.read("-p parameters", "evalb's .prm file; Collins's by default.")
@options.number("-c cutoff", "The length cut-off.")
@click.option("-e", type=int, hidden=True, expose_value=False)  # evalb's error limit
@options.flag("--normalize normalized", "Normalise both sides, as train does.")
@options.flag("--as-is", "Score as evalb does, even sides that differ in form.")
@options.flag("--by-label", "Add scores for each label, and unlabelled ones.")
@options.number("--diff", "Draw sentence N's two trees instead.", least=1)
@options.encoding
@options.output
def evaluate(
    gold: str,
    test: str,
    parameters: str | None,
    cutoff: int | None,
    normalized: bool,
    as_is: bool,
    by_label: bool,
    diff: int | None,
    encoding: str | None,
    output: str | None,
) -> None:
    """Score the trees of TEST against those of GOLD, and print evalb's report.

    A blank line in TEST is a sentence with no parse. Coverage, and the F1 that counts
    such sentences too, go to standard error.
    """
    expected = [trees for trees in _sentences(gold, encoding) if trees]
    given = list(_sentences(test, encoding))
    if not expected:
        raise ValueError(f"There is no bracketed tree in {gold}.")
    # Blank lines that only space the trees out stand for nothing.
    while len(given) > len(expected) and not given[-1]:
        given.pop()
    if len(given) > len(expected):
        given = [trees for trees in given if trees]
    if normalized:
        expected = [list(map(normalize, trees)) for trees in expected]
        given = [list(map(normalize, trees)) for trees in given]
    scores = parseval(
        expected, given, parameters, as_is=as_is or normalized or bool(diff)
    )
    scores.cutoff = scores.cutoff if cutoff is None else cutoff
    if diff is not None:
        last = len(expected)
        if diff > last:
            raise ValueError(f"There is no sentence {diff}; the last is {last}.")
        picture = TreeDiff(*(_as_one(side[diff - 1]) for side in (expected, given)))
        emit_picture(picture, output)
        return
    for number, score in enumerate(scores.sentences, 1):
        if score.problem:
            report(f"{number} : {score.problem}")
    emit_text(scores.report() + (_label_table(scores) if by_label else ""), output)
    for name, part in ("all", scores), (f"len<={scores.cutoff}", scores.up_to()):
        strict = f"F1 counting every sentence {part.strict.f1:.2f}"
        report(f"{name}: coverage {part.coverage:.2f}, {strict}")
    if not normalized and any(not trees[0].label() for trees in expected):
        report("Unlabelled roots count as brackets, as in evalb. See --normalize.")


def _as_one(trees: list[Tree]) -> Tree:
    return trees[0] if len(trees) == 1 else Tree("", trees)


def _sentences(source: str, encoding: str | None) -> Iterator[list[Tree]]:
    """By lines where no tree has more than one, as evalb reads; otherwise by trees."""
    for name, stream in open_source(source, encoding):
        lines = list(stream)
        trees = list(file_trees(lines, name))
        by_line = defaultdict(list)
        for tree in trees:
            origin = origin_of(tree)
            if origin is None or origin.line != origin.last_line:
                yield from ([tree] for tree in trees)
                break
            by_line[origin.line].append(tree)
        else:
            for number, line in enumerate(lines, 1):
                if by_line[number] or not line.lstrip().startswith("#"):
                    yield by_line[number]


def _label_table(scores: Scores) -> str:
    def row(label: str, counts: Counts) -> str:
        figures = f"{counts.recall:8.2f}{counts.precision:8.2f}{counts.f1:8.2f}"
        return f"{label:14}{counts.gold:7}{counts.test:7}{figures}\n"

    rows = [*scores.by_label().items(), ("(unlabelled)", scores.unlabeled)]
    head = "\n-- By label --\nLabel            gold   test  Recall   Prec.      F1\n"
    return head + "".join(row(*pair) for pair in rows)
