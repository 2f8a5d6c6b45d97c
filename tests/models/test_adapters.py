"""Span parsers that learn adapters, and the encoder that they are opened on."""

import copy
import json
import pickle
import re
import shutil
from types import SimpleNamespace

import numpy as np
import pytest

from nltk_cky.models import TreebankParser, load_parser
from tests.command import run
from tests.models.test_models import DATA, TOY
from tests.models.test_spans import train

WORDS = TOY[0].leaves()


@pytest.fixture(scope="module")
def parser(encoder):
    return train(encoder, adapter_rank=4, epochs=60)


@pytest.fixture
def saved(parser, tmp_path):
    parser.save(tmp_path / "model")
    return tmp_path / "model"


def edit_description(folder, change):
    document = json.loads((folder / "parser.json").read_bytes())
    change(document)
    (folder / "parser.json").write_text(json.dumps(document), "utf-8")


def test_it_fits_a_few_trees(parser):
    assert [parser.parse_one(tree.leaves()) for tree in TOY] == TOY


def test_copies_have_the_same_scores(parser, saved, tmp_path):
    load_parser(saved).save(tmp_path / "again")
    copies = [load_parser(saved), load_parser(tmp_path / "again")]
    for other in *copies, pickle.loads(pickle.dumps(parser)):
        assert np.array_equal(other.span_scores(WORDS), parser.span_scores(WORDS))


def test_only_what_it_learnt_is_saved(saved):
    from safetensors.numpy import load_file

    assert {file.name for file in saved.iterdir()} == {
        "parser.json",
        "model.safetensors",
    }
    tensors = load_file(saved / "model.safetensors")
    of_encoder = [name for name in tensors if name.startswith("words.")]
    assert of_encoder and all(".adapter." in name for name in of_encoder)
    assert tensors["span_in.weight"].dtype == np.int8
    assert any(tensors[name].any() for name in of_encoder if name.endswith(".up"))


def test_merging_keeps_the_function_and_leaves_plain_layers(encoder):
    import torch

    from nltk_cky.models.neural import adapters

    plain = torch.nn.Sequential(torch.nn.Linear(8, 6), torch.nn.Linear(6, 3))
    adapted, vectors = copy.deepcopy(plain), torch.randn(5, 8)
    adapters.attach(adapted, 2)
    assert torch.equal(adapted(vectors), plain(vectors))
    for layer in adapted:
        torch.nn.init.normal_(layer.adapter.up)
    before = adapted(vectors)
    adapters.merge(adapted, adapters.packed(adapted))
    assert (before - plain(vectors)).abs().max() > 0.5
    assert (before - adapted(vectors)).abs().max() < 0.05
    assert adapted.state_dict().keys() == plain.state_dict().keys()
    assert not any(layer._forward_hooks for layer in adapted)


def test_a_checkpoint_restores_adapters_of_its_own_rank(encoder, tmp_path):
    options = {"adapter_rank": 2, "checkpoint": tmp_path / "state"}
    first, resumed = train(encoder, **options), train(encoder, **options)
    assert np.array_equal(first.span_scores(WORDS), resumed.span_scores(WORDS))
    for rank in 3, None:
        with pytest.raises(ValueError, match="other trees or settings"):
            train(encoder, **options | {"adapter_rank": rank})


def test_an_encoder_that_has_moved_can_be_named(encoder, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(encoder, "here")
    parser = train("here", adapter_rank=2)
    parser.save("model")
    shutil.move("here", "there")
    with pytest.raises(ValueError, match=r"here is not a folder.*--encoder FOLDER"):
        load_parser("model")
    loaded = load_parser("model", encoder=tmp_path / "there")
    assert np.array_equal(loaded.span_scores(WORDS), parser.span_scores(WORDS))
    assert run("parse", "model", "we ate", "--encoder", "there").exit_code == 0


def test_another_encoder_is_refused(encoder, saved, tmp_path):
    import transformers

    tuned, renumbered, cut = [
        shutil.copytree(encoder, tmp_path / name) for name in ("a", "b", "c")
    ]
    model = transformers.AutoModel.from_pretrained(encoder)
    model.encoder.layer[0].output.dense.weight.data[3, 5] += 1e-3
    model.save_pretrained(tuned)
    vocabulary = renumbered / "tokenizer.json"
    vocabulary.write_bytes(vocabulary.read_bytes().replace(b'"pasta"', b'"pizza"'))
    (cut / "model.safetensors").write_bytes(b"")
    for folder, message in [
        (tuned, "has other weights or words"),
        (renumbered, "has other weights or words"),
        (cut, "does not open"),
        (tmp_path, "has no config.json"),
    ]:
        with pytest.raises(ValueError, match=f"^The encoder .*{message}.*encoder="):
            load_parser(saved, encoder=folder)


def test_a_tokeniser_with_other_rules_is_refused(encoder, saved, tmp_path):
    folder = shutil.copytree(encoder, tmp_path / "copy")
    tokeniser = json.loads((folder / "tokenizer.json").read_bytes())
    tokeniser["normalizer"] = {"type": "Lowercase"}
    (folder / "tokenizer.json").write_text(json.dumps(tokeniser), "utf-8")
    with pytest.raises(ValueError, match=r"^The encoder .*other subwords.*encoder="):
        load_parser(saved, encoder=folder)


def test_a_model_with_no_digest_of_its_subwords_opens(saved):
    edit_description(saved, lambda saved: saved["model"].pop("subwords"))
    assert load_parser(saved).parse_one(WORDS) == TOY[0]


def test_a_download_is_announced_and_its_failure_explained(
    encoder, saved, monkeypatch, capsys
):
    from nltk_cky.models.neural import pretrained

    open_encoder, has_network = pretrained.open_encoder, False

    def metadata(address):
        assert f"/{'a' * 40}/" in address
        if not has_network:
            raise OSError
        return SimpleNamespace(size=9_000_000)

    def hub(name, layers, offline=False, shows_progress=False, revision=None):
        assert revision == "a" * 40
        if offline or not has_network:
            raise OSError("No connection.\nMore advice")
        return open_encoder(str(encoder), layers)

    monkeypatch.setattr(pretrained, "open_encoder", hub)
    monkeypatch.setattr(pretrained, "get_hf_file_metadata", metadata)
    edit_description(saved, lambda saved: saved["model"].update(revision="a" * 40))
    on_the_hub = {"name": "owls/tiny", "megabytes": 7}
    edit_description(saved, lambda saved: saved["model"]["origin"].update(on_the_hub))
    with pytest.raises(ValueError, match=r"downloaded.*No connection\..*a network"):
        load_parser(saved)
    has_network = True
    assert load_parser(saved).parse_one(WORDS) == TOY[0]
    assert re.findall(r"owls/tiny \((\d+) MB", capsys.readouterr().err) == ["7", "9"]


def test_an_encoder_for_a_model_that_takes_none(tmp_path):
    TreebankParser.train(TOY).save(tmp_path / "model")
    with pytest.raises(ValueError, match=r"^\S+ has no adapters"):
        load_parser(tmp_path / "model", encoder=tmp_path)
    result = run("parse", "l1", "book", "--encoder", tmp_path)
    assert result.exit_code == 2 and "--encoder needs a trained model" in result.stderr


def test_the_rank_and_the_learning_rate(encoder):
    from nltk_cky.models.neural.settings import choose

    assert choose("default", {"adapter_rank": 8}).learning_rate == pytest.approx(8e-4)
    assert choose("quick", {"adapter_rank": 8, "learning_rate": 1}).learning_rate == 1
    for rank in 0, -1, 2.5, "8", True:
        with pytest.raises(ValueError, match="adapter_rank takes a whole number"):
            train(encoder, adapter_rank=rank)


def test_the_command_trains_adapters(encoder, tmp_path):
    options = "-m", "span", "--encoder", encoder, "--epochs", 1, "--adapter-rank", 2
    assert run("train", DATA / "toy.mrg", *options, "-o", tmp_path / "m").exit_code == 0
    assert not (tmp_path / "m" / "config.json").exists()
    assert run("parse", tmp_path / "m", "we ate").stdout.startswith("(TOP")


def test_a_folder_and_a_checkpoint_of_version_2_still_open(encoder, tmp_path):
    from nltk_cky.models.neural.settings import Settings

    def as_version_2(document):
        document["version"] = 2
        del document["model"]["settings"]["adapter_rank"]
        del document["model"]["plain typography"]

    parser = train(encoder)
    parser.save(tmp_path / "model")
    edit_description(tmp_path / "model", as_version_2)
    loaded = load_parser(tmp_path / "model")
    assert np.array_equal(loaded.span_scores(WORDS), parser.span_scores(WORDS))
    # A checkpoint holds a digest of this text.
    assert repr(Settings()) == (
        "Settings(encoder='FacebookAI/roberta-base', encoder_layers=8, extra_layers=2, "
        "width=384, epochs=5, batch_words=300, learning_rate=8e-05, "
        "head_learning_rate=0.001, loss='cross-entropy', seed=0)"
    )
