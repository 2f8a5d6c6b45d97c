"""Fitting a span scorer, with checkpoints."""

import json
import random
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import torch
from safetensors import SafetensorError, safe_open
from safetensors.torch import load_file, save_file
from torch import Tensor
from torch.nn.functional import cross_entropy, one_hot

from nltk_cky.engine.spans import best_bracketing
from nltk_cky.files import replacing
from nltk_cky.models.neural.network import SpanScorer, fast_arithmetic, span_order
from nltk_cky.models.neural.settings import Settings
from nltk_cky.models.progress import progress_bar

_WARM_UP = 0.06  # of all steps


class Example(NamedTuple):
    words: list[str]
    tags: list[int]
    labels: dict[tuple[int, int], int]


def by_length(lengths: Sequence[float], most_words: int) -> list[list[int]]:
    """Batches of indexes, each of about one length, so that little is padding."""
    batches: list[list[int]] = [[]]
    for index in sorted(range(len(lengths)), key=lengths.__getitem__):
        if batches[-1] and (len(batches[-1]) + 1) * lengths[index] > most_words:
            batches.append([])
        batches[-1].append(index)
    return batches if lengths else []


def _gold_labels(example: Example) -> Tensor:
    table = torch.zeros((len(example.words) + 1,) * 2, dtype=torch.long)
    for span, label in example.labels.items():
        table[span] = label
    return table[tuple(span_order(len(example.words)))]


def margin_loss(scores: Tensor, gold: Tensor, lengths: Sequence[int]) -> Tensor:
    """How far the gold tree falls short of beating each other by its mistakes."""
    augmented, _ = (scores + 1 - one_hot(gold, scores.shape[1])).max(1)
    gold_scores = scores.gather(1, gold[:, None])[:, 0]
    sizes = [length * (length + 1) // 2 for length in lengths]
    total = scores.new_zeros(())
    parts = zip(lengths, augmented.split(sizes), gold_scores.split(sizes), strict=True)
    for length, best, wanted in parts:
        order = tuple(span_order(length).numpy())
        table = np.zeros((length + 1, length + 1))
        chosen = np.zeros(table.shape, bool)
        table[order] = best.detach().cpu().numpy()
        chosen[tuple(np.reshape(best_bracketing(table), (-1, 2)).T)] = True
        shortfall = best[torch.from_numpy(chosen[order])].sum() - wanted.sum()
        total = total + shortfall.clamp(min=0)
    return total


class Trainer:
    def __init__(
        self, scorer: SpanScorer, settings: Settings, examples: list[Example]
    ) -> None:
        self.scorer = scorer
        self.settings, self.examples = settings, examples
        encoder = scorer.words.encoder
        # A small treebank sees few of the words, and their table is costly to update.
        encoder.get_input_embeddings().requires_grad_(False)
        pretrained = [weight for weight in encoder.parameters() if weight.requires_grad]
        named = scorer.named_parameters()
        new = [weight for name, weight in named if not name.startswith("words.")]
        self.weights = pretrained + new
        self.rates = settings.learning_rate, settings.head_learning_rate
        fused = encoder.device.type in ("cpu", "cuda")
        self.optimizer = torch.optim.AdamW(
            [{"params": pretrained}, {"params": new}], betas=(0.9, 0.98), fused=fused
        )
        self.lengths = scorer.words.lengths([example.words for example in examples])
        self.history: list[float] = []  # the development F1 after each epoch
        self.best: list[Tensor] = []

    def run(
        self,
        evaluate: Callable[[], float],
        checkpoint: Path | None,
        fingerprint: str,
        progress: bool | None,
    ) -> None:
        if checkpoint is not None and checkpoint.exists():
            self.resume(checkpoint, fingerprint)
        total = self.settings.epochs * len(self.examples)
        with progress_bar(progress, "training", total) as bar:
            bar.update(len(self.history) * len(self.examples))
            for epoch in range(len(self.history), self.settings.epochs):
                for batch in self.epoch(epoch):
                    bar.update(len(batch))
                f1 = evaluate()
                self.history.append(f1)
                if f1 >= max(self.history):
                    self.best = [each.detach().cpu().clone() for each in self.weights]
                bar.set_postfix(epoch=epoch + 1, f1=f"{f1:.2f}", refresh=False)
                if checkpoint is not None:
                    self.save(checkpoint, fingerprint)
        self.optimizer.zero_grad()
        for weight, best in zip(self.weights, self.best, strict=True):
            weight.data.copy_(best)

    def epoch(self, epoch: int) -> Iterator[list[int]]:
        # Seeding each epoch makes a resumed run the same as an unbroken one.
        shuffler = random.Random(f"{self.settings.seed} {epoch}")
        torch.manual_seed(shuffler.getrandbits(32))
        lengths = [length + shuffler.random() for length in self.lengths]
        batches = by_length(lengths, self.settings.batch_words)
        shuffler.shuffle(batches)
        self.scorer.train()
        for step, batch in enumerate(batches):
            done = (epoch + (step + 0.5) / len(batches)) / self.settings.epochs
            groups = self.optimizer.param_groups
            for group, rate in zip(groups, self.rates, strict=True):
                group["lr"] = rate * min(done / _WARM_UP, (1 - done) / (1 - _WARM_UP))
            self.optimizer.zero_grad()
            self.loss([self.examples[index] for index in batch]).backward()
            torch.nn.utils.clip_grad_norm_(self.weights, 1.0)
            self.optimizer.step()
            yield batch

    def loss(self, batch: list[Example]) -> Tensor:
        device = self.scorer.words.encoder.device
        with fast_arithmetic(device):
            span_scores, tag_scores = self.scorer([example.words for example in batch])
        gold = torch.cat(list(map(_gold_labels, batch))).to(device)
        tags = torch.tensor([tag for each in batch for tag in each.tags], device=device)
        if self.settings.loss == "margin":
            loss = margin_loss(span_scores, gold, [len(each.words) for each in batch])
        else:
            loss = cross_entropy(span_scores, gold, reduction="sum")
        return (loss + cross_entropy(tag_scores, tags, reduction="sum")) / len(tags)

    def save(self, path: Path, fingerprint: str) -> None:
        tensors: dict[str, Tensor] = {}
        for number, weight in enumerate(self.weights):
            parts = {"now": weight.detach(), "best": self.best[number]}
            parts |= self.optimizer.state.get(weight, {})
            for name, part in parts.items():
                tensors[f"{number}.{name}"] = part.cpu().contiguous()
        notes = {"run": fingerprint, "history": json.dumps(self.history)}
        with replacing(path) as temporary:
            save_file(tensors, temporary, notes)

    def resume(self, path: Path, fingerprint: str) -> None:
        try:
            with safe_open(path, "pt") as file:
                notes = file.metadata() or {}
        except SafetensorError as error:
            raise ValueError(
                f"{path} is damaged, or not a checkpoint: {error}"
            ) from None
        if notes.get("run") != fingerprint:
            raise ValueError(
                f"The checkpoint {path} is from other trees or settings. Use the same "
                "ones to resume, or delete it to start again."
            )
        state: dict[int, dict[str, Any]] = {}
        for key, tensor in load_file(path).items():
            number, name = key.split(".")
            state.setdefault(int(number), {})[name] = tensor.clone()
        for place, weight in enumerate(self.weights):
            weight.data.copy_(state[place].pop("now"))
            self.best.append(state[place].pop("best"))
        moments = {place: parts for place, parts in state.items() if parts}
        self.optimizer.load_state_dict(self.optimizer.state_dict() | {"state": moments})
        self.history = json.loads(notes["history"])
