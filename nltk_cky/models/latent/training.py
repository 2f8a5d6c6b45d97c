"""Split each substate in two, fit by EM, and merge back the splits that help least."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np
from nltk.tree import Tree

from nltk_cky.models.latent.backbone import Treebank, Word
from nltk_cky.models.latent.counts import Counts, stride_for
from nltk_cky.models.latent.hypergraph import Backbone, Hypergraph
from nltk_cky.models.latent.inside_outside import InsideOutside
from nltk_cky.models.latent.words import WordRows, summed
from nltk_cky.models.progress import progress_bar
from nltk_cky.treebank.heads import HeadRules

_AFTER_SPLITTING, _AFTER_MERGING = 30, 10  # iterations
_NEVER = 1e-4  # an expected count
_COARSE_CYCLE = 2  # whose grammar prunes for the rest

Stages = list[dict[str, Any]]  # a grammar as it is saved, after its coarse stage if any


def train_latent(
    trees: Iterable[Tree],
    heads: HeadRules,
    grammars: int,
    cycles: int,
    n_jobs: int | None,
    progress: bool | None,
) -> dict[str, Any]:
    """What a `Model` is made from, with what a `Product` needs under "latent"."""
    # Imported here because it takes longer to load than this whole package.
    import joblib

    treebank = Treebank(heads)
    for tree in trees:
        treebank.add(tree)
    data = treebank.plain_counts()
    jobs = (
        joblib.delayed(one_grammar)(treebank, data["words"], seed, cycles)
        for seed in range(grammars)
    )
    # Where the backend cannot give results one by one, the bar moves only at the end.
    backend, _ = joblib.parallel.get_active_backend()
    form = "generator" if backend.supports_return_generator else "list"
    found = []
    with progress_bar(progress, "splitting", grammars, " grammars") as bar:
        for stages in joblib.Parallel(n_jobs, return_as=form)(jobs):
            found.append(stages)
            bar.update()
    return data | {"latent": latent_data(treebank, found)}


def latent_data(treebank: Treebank, grammars: list[Stages]) -> dict[str, Any]:
    """Only the first grammar's coarse stage is kept."""
    coarse, fine = grammars[0][:-1], [stages[-1] for stages in grammars]
    return {"rules": treebank.rules(), "coarse": coarse, "fine": fine}


def one_grammar(
    treebank: Treebank, entries: list[Any], seed: int, cycles: int
) -> Stages:
    stages = enumerate(islice(Trainer(treebank, entries).cycles(seed), cycles), 1)
    return [counts.to_json() for n, counts in stages if n in (_COARSE_CYCLE, cycles)]


class Trainer:
    def __init__(self, treebank: Treebank, entries: list[Any]) -> None:
        steps = Counter(step for tree in treebank.trees for step in tree)
        self.rules = treebank.rules()
        self.children = np.array([rule[1:3] for rule in self.rules])
        size = len(treebank.symbols)
        self.backbone = Backbone(size, [rule[:3] for rule in self.rules])
        self.rows, self.graph = WordRows(entries, size), Hypergraph(self.backbone)
        self.words = self.rows.every_entry()
        codes: dict[Any, list[int]] = {rule: [n] for n, rule in enumerate(self.rules)}
        rules = np.zeros((len(self.rules), 8), np.float32)
        words = np.zeros((len(self.rows.tags), 8), np.float32)
        for step, count in steps.items():
            if isinstance(step, Word):
                codes[step] = [~step.tag, self.rows.entry(*step)[-1]]
            (words if isinstance(step, Word) else rules)[codes[step][-1], 0] += count
        for tree in treebank.trees:
            self.graph.add_tree([code for step in tree for code in codes[step]])
        pairs = np.zeros((len(self.rules), 3), int)
        pairs[:, 0] = range(len(self.rules))
        self.unsplit = Counts(np.ones(size, int), pairs, rules, words)

    def cycles(self, seed: int) -> Iterator[Counts]:
        """Ever finer grammars."""
        counts, generator = self.unsplit, np.random.default_rng(seed)
        while True:
            counts = self.fitted(self.split(counts, generator), _AFTER_SPLITTING)
            counts = self.fitted(self.merged(counts), _AFTER_MERGING)
            yield counts

    def fitted(self, counts: Counts, iterations: int) -> Counts:
        for iteration in range(iterations):
            rules, words = self.over_the_trees(counts).expected_counts()
            counts = counts._replace(rules=rules, words=words)
            if iteration % 5 == 4:
                counts = counts.without_rare_pairs(_NEVER)
        return counts

    def over_the_trees(self, counts: Counts) -> InsideOutside:
        return counts.grammar(self.backbone, self.rows).over(self.graph, self.words)

    def split(self, counts: Counts, generator: np.random.Generator) -> Counts:
        """Substate x becomes 2x and 2x + 1. Noise tells the two apart."""
        sizes = np.concatenate([[1], 2 * counts.sizes[1:]])
        halves = np.array([[0, 0, 0], [0, 1, 0], [0, 0, 1], [0, 1, 1]])
        pairs = (counts.pairs[:, None] * [1, 2, 2] + halves).reshape(-1, 3)
        kept = (self.children[pairs[:, 0], 1] >= 0) | (pairs[:, 2] == 0)
        pairs, sources = pairs[kept], np.flatnonzero(kept) // 4
        columns = np.arange(stride_for(sizes))
        parts = np.where(self.children[pairs[:, :1], 1] >= 0, 8, 4).astype(np.float32)
        rules = counts.rules[sources][:, columns // 2] / parts
        rules[pairs[:, 0] < sum(rule.parent == 0 for rule in self.rules), 1:] = 0
        words = counts.words[:, columns // 2] / 2
        for values in rules, words:
            values *= 0.5 + generator.random(values.shape, np.float32)
        return Counts(sizes, pairs, rules, words)

    def merged(self, counts: Counts) -> Counts:
        totals = summed(counts.words, self.rows.tags, len(counts.sizes))
        for parent, part in counts.by_parent(self.backbone):
            totals[parent] += counts.rules[part].sum(0)
        both = np.repeat(totals[:, ::2] + totals[:, 1::2], 2, 1)
        shares = totals / (both + 1e-20)
        losses = self.over_the_trees(counts).merging_losses(shares)[:, ::2]
        is_pair = 2 * np.arange(losses.shape[1]) + 1 < counts.sizes[:, None]
        stays = is_pair & (losses > np.median(losses[is_pair]))
        # By symbol and old substate, the new one.
        begins = np.stack([np.ones_like(stays), stays], 2).reshape(totals.shape)
        new = np.cumsum(begins, 1) - 1
        sizes = new[np.arange(len(new)), counts.sizes - 1] + 1
        joins = (new[:, :, None] == np.arange(stride_for(sizes))).astype(np.float32)
        parts = counts.by_parent(self.backbone)
        rules = np.concatenate([counts.rules[part] @ joins[s] for s, part in parts])
        words = np.zeros((len(counts.words), joins.shape[2]), np.float32)
        for tag in np.unique(self.rows.tags):
            has_tag = self.rows.tags == tag
            words[has_tag] = counts.words[has_tag] @ joins[tag]
        pairs = counts.pairs.copy()
        pairs[:, 1:] = new[self.children[pairs[:, 0]], pairs[:, 1:]]
        _, firsts, groups = np.unique(pairs @ [1 << 16, 1 << 8, 1], True, True)
        return Counts(sizes, pairs[firsts], summed(rules, groups, len(firsts)), words)
