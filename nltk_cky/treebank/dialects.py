"""The ways in which treebanks write their leaves, brought to one."""

import re
from collections.abc import Iterator
from itertools import chain

from nltk.tree import Tree

from nltk_cky.grammar.traverse import is_preterminal, spans
from nltk_cky.treebank.brackets import BRACKET_TAG, BadTree, WrittenTree
from nltk_cky.treebank.normalization import RECORDS, is_historical
from nltk_cky.treebank.origin import origin_of
from nltk_cky.treebank.surroundings import CATEGORY

_SAMPLE = 10  # trees that show a file's dialect
_NUMBERED = re.compile(r"(\d{1,9})=(.*)")
_ALONE_IN_BRACKETS = re.compile(r"\(([^\s()]+)\)|\[([^\s\[\]]+)\]")
# A quick test for what `_mended` looks for: a mark alone in brackets, or word 0.
_MAY_BE_ODD = re.compile(r"[(\[]\s*[^\w\s]{1,200}\s*[)\]]|\s(?<!-NONE- )0+\b")
_ATTRIBUTE = re.compile(r' :(?:[A-Za-z]{3,}\S*\s+\(|[a-z]+ ")|\(ORTHO ')


def in_common_form(found: Iterator[WrittenTree | BadTree]) -> Iterator[Tree | BadTree]:
    head, sample = [], []
    checked = (own if isinstance(own, BadTree) else _checked(own) for own in found)
    for own in checked:
        head.append(own)
        if isinstance(own, WrittenTree) and not _is_markup(own.tree):
            sample.append(own.tree)
        if len(sample) == _SAMPLE or len(head) > 100 * _SAMPLE:
            break
    historical = any(map(is_historical, sample))
    has_lemmas = _has_lemmas(sample, historical)
    for own in chain(head, checked):
        if isinstance(own, BadTree):
            yield own
        elif not (historical and _is_markup(own.tree)):
            may_be_odd = has_lemmas or _MAY_BE_ODD.search(own.text)
            yield _mended(own.tree, has_lemmas) if may_be_odd else own.tree


def _checked(written: WrittenTree) -> WrittenTree | BadTree:
    """Refuses dialects whose words would pass for labels, or marks for words."""
    tree, text = written
    if mark := _ATTRIBUTE.search(text):
        return _refused(
            tree,
            f"its nodes have attributes such as {mark[0].strip(' (')!r}, as in CGEL's "
            "format or Annotald's deep one, which are not read. Convert it to plain "
            "brackets first.",
        )
    if _lacks_labels(tree, text):
        return _refused(
            tree,
            "its brackets are unlabelled, as in SNLI's binary parses, so words would "
            "be read as labels. Put a label straight after each opening bracket.",
        )
    if word := _word_in_brackets(tree, text):
        return _refused(
            tree,
            f"{word!r} has brackets of its own, as words have in the Indonesian "
            "Treebank and in LaTeX's forest, which are not read. Write a word as in "
            f"(NN {word}), and an empty node with a space, as in ({word} ).",
        )
    return written


def _lacks_labels(tree: Tree, text: str) -> bool:
    is_spaced = text[1].isspace() and bool(tree.label())
    if not is_spaced and (tree.label() or len(tree) < 2):
        return False
    labels = [node.label() for node, _, _ in spans(tree)]
    is_worded = any(map(str.islower if text[1] in "([" else _has_small_letter, labels))
    return is_worded and not any(
        own not in "AI" and CATEGORY.match(own) for own in labels
    )


def _has_small_letter(label: str) -> bool:
    return label != label.upper()


def _word_in_brackets(tree: Tree, text: str) -> str | None:
    """`(NN (owl))`, but not the empty node in `(NP (Det) (N owls))`."""
    alone = {round or square for round, square in _ALONE_IN_BRACKETS.findall(text)}
    if not alone:
        return None
    nodes = spans(tree)
    has_words = nodes[-1][2] > 0
    for parent, _, _ in nodes:
        for node in parent:
            if isinstance(node, Tree) and not node and (label := node.label()) in alone:
                is_label = CATEGORY.match(label) or (
                    len(parent) > 1 and label.istitle()
                )
                if not (has_words and is_label) and not re.fullmatch(
                    BRACKET_TAG, label
                ):
                    return label
    return None


def _refused(tree: Tree, fault: str) -> BadTree:
    origin = origin_of(tree)
    return BadTree(origin.line if origin else 0, fault)


def _lowest(tree: Tree) -> list[Tree]:
    """The nodes without subtrees, in order."""
    return [node for node, _, _ in spans(tree) if Tree not in map(type, node)]


def _is_markup(tree: Tree) -> bool:
    """`( (CODE <P_1>))`"""
    parts = [tree] if tree.label() else tree
    return all(isinstance(p, Tree) and p.label() in RECORDS for p in parts)


def _with_lemmas(tree: Tree) -> tuple[list[tuple[Tree, str, str]], int]:
    """Nodes such as `(vm cazan cazar)` and `(VB veiða-veiða)`, each with its word and
    its lemma. Also the number of all nodes that hold words."""
    found, count = [], 0
    for node in _lowest(tree):
        first, *others = node or ["*"]
        is_trace = not others and (first[0] == "*" or first == "0")
        if is_trace or node.label() in RECORDS:
            continue
        count += 1
        if len(others) == 1:
            found.append((node, first, *others))
        elif not others and len(parts := first.split("-")) > 1:
            half = (len(parts) + 1) // 2  # a word's own hyphens are in its lemma too
            word, lemma = "-".join(parts[:half]), "-".join(parts[half:])
            found += [(node, word, lemma)] if word and lemma else []
    return found, count


def _has_lemmas(sample: list[Tree], is_historical: bool) -> bool:
    """Throughout, and not the odd `(NP the thing)` or `(UH bye-bye)`."""
    each = list(map(_with_lemmas, sample))
    pairs = [(w.lower(), lemma.lower()) for own, _ in each for _, w, lemma in own]
    if len(pairs) < 3 - is_historical or len(pairs) <= 0.8 * sum(n for _, n in each):
        return False
    return 3 * sum(word.startswith(lemma[:3]) for word, lemma in pairs) > len(pairs)


def _mended(tree: Tree, has_lemmas: bool) -> Tree | BadTree:
    if has_lemmas:
        pairs, count = _with_lemmas(tree)
        if 2 * len(pairs) >= count:
            for node, word, _ in pairs:
                node[:] = [word]
    lowest = _lowest(tree)
    for node in lowest:
        if not node and node is not tree and re.fullmatch(r"\W+", node.label()):
            node.append(node.label())  # Floresta's `(.)`
    if not all(is_preterminal(node) and _NUMBERED.match(node[0]) for node in lowest):
        return tree
    places = [int(node[0].partition("=")[0]) for node in lowest]
    if sorted(places) != list(range(len(places))):
        return tree
    if places != sorted(places):
        return _refused(
            tree,
            "the words are numbered out of order, so these trees are discontinuous, "
            "which a context-free parser cannot build. disco-dop's treetransforms can "
            "make them continuous.",
        )
    for node in lowest:
        node[0] = node[0].partition("=")[2]
    return tree
