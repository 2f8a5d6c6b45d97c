"""examples/build_english.py from start to end, on a few trees and a tiny encoder."""

from contextlib import suppress

import joblib
import pytest
from english import grammars, paragraphs, treebanks
from english.sources import Source
from english.texts import Text

from nltk_cky.models import load_parser
from nltk_cky.treebank import bracketed
from tests.models.test_models import TOY

TEXTS = {
    name: Text(Source("owls/texts", "0" * 40, [f"{name}.txt"]), paragraphs.lines, 100)
    for name in ("meals", "sights")
}
TREES = "\n".join(map(bracketed, TOY))
DOWNLOADS = {
    f"oanc/masc/{treebanks._FIRST_PART}/first.mrg": TREES,
    f"oanc/masc/{treebanks._LATER_PARTS}/later.mrg": TREES,
    f"oanc/masc/{treebanks._LATER_PARTS}/{treebanks.DEVELOPMENT[0]}.mrg": TREES,
    f"UCDenver-ccp/CRAFT/{treebanks._CRAFT_TRAINING}": "1",
    f"UCDenver-ccp/CRAFT/{treebanks._CRAFT_TREES}/1.tree": TREES,
    "owls/texts/meals.txt": "they ate soup\nwe ate soup with pepper",
    "owls/texts/sights.txt": "we saw cups\nthey saw pasta with tea",
}


@pytest.fixture
def build(encoder, monkeypatch):
    """It takes the folder for a build, and gives the files of the two models."""
    import build_english

    from nltk_cky.models.neural.settings import RECIPES, Settings

    monkeypatch.setitem(RECIPES, "default", Settings(encoder=str(encoder), width=64))
    monkeypatch.setattr(build_english, "TEXTS", TEXTS)
    monkeypatch.setattr(grammars, "_CYCLES", 3)

    def build_in(folder):
        for name, text in DOWNLOADS.items():
            file = folder / "work" / "downloads" / name
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(text, "utf-8")
        with joblib.parallel_config(backend="sequential"):
            build_english.build(folder / "work", folder / "output")
        files = (folder / "output").rglob("*.*")
        return {file.name: file.read_bytes() for file in files}

    return build_in


def test_a_build_that_is_interrupted_after_every_step_gives_the_same_models(
    build, tmp_path, monkeypatch
):
    from english import neural

    from nltk_cky.models.neural.training import Trainer

    def interrupt_after(owner, name, step):
        def interrupted(*arguments):
            finish(*arguments)
            steps.append(step)
            raise KeyboardInterrupt

        finish = getattr(owner, name)
        monkeypatch.setattr(owner, name, interrupted)

    unbroken = build(tmp_path / "unbroken")
    assert set(unbroken) == {"english.model", "model.safetensors", "parser.json"}
    for name in "english.model", "english-neural":
        parser = load_parser(tmp_path / "unbroken" / "output" / name)
        assert parser.parse_one(["we", "ate", "tea"])[0].label() == "S"

    steps, each_once = [], ["epoch"] * 4 + ["text"] * 3 + ["grammar"] * 4
    interrupt_after(Trainer, "save", "epoch")
    interrupt_after(neural, "write_text", "text")
    interrupt_after(grammars, "write_text", "grammar")
    for _ in each_once:
        with suppress(KeyboardInterrupt):
            build(tmp_path / "broken")
    assert steps == each_once
    assert build(tmp_path / "broken") == unbroken
