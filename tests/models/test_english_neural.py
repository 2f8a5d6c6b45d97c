"""The bundled neural model, on the real encoder."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from nltk_cky import phrases
from nltk_cky.cli import request
from nltk_cky.models import load_parser, storage
from nltk_cky.treebank import parseval
from tests.command import run
from tests.corpora import masc_dev, missing, require_pytorch
from tests.models.test_english import (
    SENTENCES,
    TEXT,
    assert_reads_everyday_sentences,
    assert_reads_typeset_tokens,
    sentences_in,
)
from tests.test_package import commands_in_the_docs


@pytest.fixture(scope="session")
def roberta():
    """Its folder in the hub's cache."""
    require_pytorch()
    from huggingface_hub import try_to_load_from_cache

    saved = json.loads(
        (storage.BUNDLED["english-neural"] / "parser.json").read_bytes()
    )["model"]
    weights = try_to_load_from_cache(
        saved["origin"]["name"], "model.safetensors", revision=saved["revision"]
    )
    if not isinstance(weights, str):
        missing("the encoder, 500 MB: nltk-cky parse english-neural Go")
    return Path(weights).parent


@pytest.fixture(scope="session")
def neural(roberta):
    return load_parser("english-neural")


@pytest.fixture
def loaded_once(neural, monkeypatch):
    def load_once(name, encoder):
        assert (name, encoder) == ("english-neural", None)
        return neural

    monkeypatch.setattr(request, "load_parser", load_once)


def test_everyday_sentences(neural):
    assert_reads_everyday_sentences(neural)


def test_typeset_tokens(neural):
    assert_reads_typeset_tokens(neural)


def test_running_text_keeps_its_places(neural):
    assert [phrase.text for phrase in phrases(neural.parse_text(TEXT), "NP")] == [
        "Dr. Lee",
        "the owls",
        "they",
    ]


def test_the_command_takes_running_text(loaded_once):
    result = run("parse", "english-neural", input=f"{TEXT}\n\n{'A ' * 1001}\n\nGo.")
    *text, too_long, last = result.stdout.splitlines()
    assert sentences_in("\n".join([*text, last])) == [*SENTENCES, "Go ."]
    assert (too_long, result.exit_code) == ("", 2)
    assert "sentence 3: error: This sentence has 1001 words" in result.stderr


def test_commands_in_the_docs(loaded_once):
    for command, output in commands_in_the_docs(neural=True):
        assert run(*shlex.split(command)).stdout.rstrip() == output.rstrip()


def test_accuracy_on_masc(neural):
    gold = masc_dev(40)[::5]
    parses = [tree for (tree,) in neural.parse_sents(each.leaves() for each in gold)]
    assert parseval(gold, parses).strict.f1 > 93


def test_a_copy_of_the_encoder_that_was_cut_short_is_refused(roberta, tmp_path):
    for name in "config.json", "model.safetensors", "vocab.json":
        (tmp_path / name).symlink_to(roberta / name)
    merges = (roberta / "merges.txt").read_bytes().splitlines(keepends=True)
    (tmp_path / "merges.txt").write_bytes(b"".join(merges[:-500]))
    with pytest.raises(ValueError, match=r"merges\.txt .* cut short"):
        load_parser("english-neural", encoder=tmp_path)


def test_its_size():
    files = storage.BUNDLED["english-neural"].iterdir()
    assert sum(file.stat().st_size for file in files) < 6e6


def test_without_the_extra_the_error_says_what_to_install():
    program = """if True:
        import sys
        sys.modules["torch"] = sys.modules["transformers"] = None
        from nltk_cky.cli import main
        main(["parse", "english-neural", "Go."])
    """
    result = subprocess.run([sys.executable, "-c", program], capture_output=True)
    assert result.returncode == 2 and b"Traceback" not in result.stderr
    assert b"pip install 'nltk-cky[neural]'" in result.stderr


def test_a_command_for_grammars_downloads_nothing(monkeypatch):
    monkeypatch.delattr("nltk_cky.cli.common.load_parser")
    assert "is a neural model" in run("check", "english-neural").stderr
