"""The span decoder, and the neural parser on a tiny real encoder."""

import json
import shutil
import subprocess
import sys
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk import Tree

from nltk_cky import CKYParser, read_grammar
from nltk_cky.models import SpanDecoder, load_parser
from nltk_cky.models.decoder import chains_of
from tests.command import run
from tests.models.test_forests import assert_is_sound, brackets_of, has_all
from tests.models.test_models import DATA, TOY

DECODER = SpanDecoder([None, "A", ("B", "A")])


def bracketings(i, j):
    if j == i + 1:
        return [[(i, j)]]
    return [
        [(i, j), *left, *right]
        for k in range(i + 1, j)
        for left in bracketings(i, k)
        for right in bracketings(k, j)
    ]


def gold_scores(tree, decoder):
    size = len(tree.leaves()) + 1
    scores = np.full((size, size, len(decoder.labels)), -1.0)
    scores[:, :, 0] = 0
    for span, chain in chains_of(tree).items():
        scores[span][decoder.labels.index(chain)] = 1
    return scores


@given(
    st.integers(0, 10**6),
    st.lists(st.integers(1, 6), min_size=1, max_size=3),
    st.integers(1, 10),
    st.sampled_from(["f4", "f8"]),
)
def test_decoding_equals_brute_force(seed, lengths, labels, dtype):
    shape = len(lengths), 7, 7, labels
    scores = np.random.default_rng(seed).normal(size=shape).astype(dtype)
    decoded = SpanDecoder(range(labels)).best_spans(scores, lengths)
    for table, length, found in zip(scores, lengths, decoded, strict=True):
        best = max(
            bracketings(0, length), key=lambda spans: sum(table[s].max() for s in spans)
        )
        assert found == [(*span, table[span].argmax()) for span in best]


def test_chains_and_flat_nodes_come_back():
    tree = Tree.fromstring("(B (A (T a) (A (T b)) (B (A (T c) (T d) (T e)))))")
    for decode in DECODER.decode, DECODER.greedy:
        assert decode(gold_scores(tree, DECODER), "abcde", "TTTTT") == tree


def test_greedy_fails_where_spans_cross():
    scores = np.zeros((4, 4, 3))
    scores[0, 2, 1], scores[1, 3, 1] = 1, 2
    assert DECODER.greedy(scores, "abc") is None
    assert DECODER.decode(scores, "abc") == Tree("TOP", ["a", Tree("A", ["b", "c"])])


def test_scores_pick_each_tree_of_a_forest(park):
    forest = CKYParser(park).forest("Bob saw a cat with a man by my park".split())
    decoder = SpanDecoder([None, "S", "NP", "VP", "PP"])
    assert forest.count() == 3
    for tree in forest:
        assert decoder.rank(forest, gold_scores(tree, decoder)) == tree


def test_bad_scores():
    with pytest.raises(ValueError, match=r"shape \(3, 3, 3\)"):
        DECODER.decode(np.zeros((2, 2, 3)), "ab")
    for dtype, label in product(["f4", "f8"], range(6)):
        scores = np.zeros((2, 2, 6), dtype)
        scores[0, 1, label] = np.nan
        with pytest.raises(ValueError, match=r"\[0:1\] is not a number"):
            SpanDecoder("ABCDEF").decode(scores, "a")


def test_pytorch_is_imported_only_for_the_neural_parser():
    program = """if True:
        import sys
        sys.modules["torch"] = sys.modules["transformers"] = None
        import nltk_cky.cli
        from nltk_cky.models import *
        from nltk_cky.models import SpanParser
    """
    error = subprocess.run([sys.executable, "-c", program], capture_output=True).stderr
    assert b"pip install 'nltk-cky[neural]'" in error.splitlines()[-1]


def train(encoder, **options):
    from nltk_cky.models import SpanParser

    settings = {"width": 64, "extra_layers": 1, "epochs": 2, "batch_words": 20}
    rates = {"learning_rate": 3e-3, "head_learning_rate": 3e-3}
    return SpanParser.train(TOY, encoder=encoder, **settings | rates | options)


@pytest.mark.parametrize("loss", ["cross-entropy", "margin"])
def test_it_fits_a_few_trees_and_saves_and_loads(encoder, tmp_path, loss):
    parser, sentences = (
        train(encoder, loss=loss, epochs=60),
        [tree.leaves() for tree in TOY],
    )
    assert [next(trees) for trees in parser.parse_sents(sentences)] == TOY
    for _ in range(2):
        parser.save(tmp_path / "model")
    loaded = load_parser(tmp_path / "model")
    assert np.array_equal(
        loaded.span_scores(sentences[0]), parser.span_scores(sentences[0])
    )
    assert [path.name for path in tmp_path.iterdir()] == ["model"]
    grammar = read_grammar("""
        TOP -> S
        S -> NP VP
        VP -> VBD NP | VBD NP PP
        NP -> PRP | NN | NP PP
        PP -> IN NP
        PRP -> we | they
        VBD -> ate | saw
        IN -> with | of
        NN -> pasta | soup | pepper | gusto | joy | tea | cups
    """)
    assert [loaded.rank(CKYParser(grammar).forest(words)) for words in sentences] == TOY


@pytest.mark.parametrize("loss", ["cross-entropy", "margin"])
def test_its_forest_and_brackets(encoder, loss):
    parser, words = train(encoder, loss=loss, epochs=5), TOY[0].leaves()
    labels = {node.label() for tree in TOY for node in tree.subtrees()}
    assert parser.forest(words).count() > 1
    for brackets in None, [(0, 3)], [(1, 3, "PP"), (1, 2, "NN")], brackets_of(TOY[0]):
        forest = parser.forest(words, brackets=brackets)
        assert_is_sound(forest, parser.parse_one(words, brackets=brackets), labels)
        assert all(has_all(tree, brackets or []) for tree in forest[:30])


def test_odd_and_long_sentences(encoder):
    parser, long = train(encoder), ["unseen", "", "[SEP]", "日本"] * 15
    results = parser.parse_sents([long, [], ["we"], "not split"])
    assert [[tree.leaves() for tree in next(results)] for _ in range(3)] == [
        [long],
        [],
        [["we"]],
    ]
    with pytest.raises(TypeError, match="list of words"):
        next(results)
    with pytest.raises(ValueError, match="'X' of word 0"):
        parser.tagged_parse([("we", "X")])
    ((_, tag),) = parser.parse_one(["we"]).pos()
    assert next(parser.tagged_parse([("we", ["X", tag])])).pos() == [("we", tag)]


def test_windows_give_each_word_its_own_vector(encoder):
    words = train(encoder)._scorer.words

    def echo(input_ids, attention_mask):
        return type("Output", (), {"last_hidden_state": input_ids[:, :, None]})

    words.encoder.forward = echo
    for length in range(1, 40):
        sentence = (["we", "xyz", "pasta", "qq"] * 10)[:length]
        firsts = [pieces[0] for pieces in words.subwords(sentence)]
        assert words([sentence]).flatten().tolist() == [
            words.start,
            *firsts,
            words.stop,
        ]


def test_resuming_equals_an_unbroken_run(encoder, tmp_path, monkeypatch):
    unbroken = train(encoder, epochs=4)
    from nltk_cky.models.neural.training import Trainer

    epoch, ran = Trainer.epoch, []

    def interrupted_once(self, number):
        ran.append(number)
        if ran == [0, 1, 2]:
            raise KeyboardInterrupt
        return epoch(self, number)

    monkeypatch.setattr(Trainer, "epoch", interrupted_once)
    with pytest.raises(KeyboardInterrupt):
        train(encoder, epochs=4, checkpoint=tmp_path / "state")
    resumed = train(encoder, epochs=4, checkpoint=tmp_path / "state")
    assert ran == [0, 1, 2, 2, 3]
    assert np.array_equal(
        resumed.span_scores(["we", "ate"]), unbroken.span_scores(["we", "ate"])
    )
    with pytest.raises(ValueError, match="other trees or settings"):
        train(encoder, epochs=5, checkpoint=tmp_path / "state")


def test_saving_spares_other_files_and_loading_notices_damage(encoder, tmp_path):
    parser = train(encoder)
    parser.save(tmp_path / "model")
    with pytest.raises(FileExistsError, match="other than a model"):
        parser.save(tmp_path)
    weights = tmp_path / "model" / "model.safetensors"
    weights.write_bytes(weights.read_bytes()[:-4] + b"oops")
    with pytest.raises(ValueError, match=r"damaged.*model\.safetensors"):
        load_parser(tmp_path / "model")


def test_the_commands(encoder, tmp_path):
    train(encoder, epochs=1)
    options = [
        "-m",
        "span",
        "--encoder",
        encoder,
        "--epochs",
        1,
        "-o",
        tmp_path / "model",
    ]
    assert run("train", DATA / "toy.mrg", *options).exit_code == 0
    assert [path.name for path in tmp_path.iterdir()] == ["model"]
    output = run("parse", tmp_path / "model", input="we ate\n\nthey saw tea\n").stdout
    assert [line[:4] for line in output.splitlines()] == ["(TOP", "", "(TOP"]


def test_the_command_batches_and_goes_on_after_a_bad_line(
    encoder, tmp_path, monkeypatch
):
    parser, sizes = train(encoder, epochs=1), []
    parser.save(tmp_path / "model")
    score = type(parser)._score

    def counted(self, sentences):
        sizes.append(len(sentences))
        return score(self, sentences)

    monkeypatch.setattr(type(parser), "_score", counted)
    result = run(
        "parse", tmp_path / "model", input="we ate\n" * 3 + "a " * 1001 + "\ngo"
    )
    assert [line[:4] for line in result.stdout.splitlines()] == [
        *["(TOP"] * 3,
        "",
        "(TOP",
    ]
    assert sizes == [3, 1] and "line 4: error" in result.stderr
    with pytest.raises(ValueError, match=r"Token 1, 'a\\udc80'.*U\+DC80"):
        parser.parse(["we", "a\udc80"])


def test_an_encoder_that_is_cut_and_widened_is_saved_as_it_now_is(encoder, tmp_path):
    import torch
    import transformers

    shutil.copytree(encoder, tmp_path / "encoder")
    marks = dict.fromkeys(["pad", "bos", "eos", "cls", "sep"], 0)
    config = transformers.ModernBertConfig(
        vocab_size=transformers.AutoConfig.from_pretrained(encoder).vocab_size,
        hidden_size=32,
        intermediate_size=64,
        num_hidden_layers=4,
        num_attention_heads=2,
        **{f"{mark}_token_id": number for mark, number in marks.items()},
    )
    narrow = transformers.AutoModel.from_config(config).to(torch.bfloat16)
    narrow.save_pretrained(tmp_path / "encoder")
    parser = train(tmp_path / "encoder", encoder_layers=2, epochs=1)
    parser.save(tmp_path / "model")
    saved = json.loads((tmp_path / "model" / "config.json").read_text("utf-8"))
    assert saved.get("dtype", saved.get("torch_dtype")) == "float32"
    assert saved["num_hidden_layers"] == len(saved.get("layer_types", "ab")) == 2
    words = TOY[0].leaves()
    loaded = load_parser(tmp_path / "model")
    assert np.array_equal(loaded.span_scores(words), parser.span_scores(words))


def test_curly_marks_are_respelt_unless_training_saw_some(encoder):
    from nltk_cky.models import SpanParser

    curly, plain = ["“", "we", "—", "n’t", "”"], ["``", "we", "--", "n't", "''"]
    parser = train(encoder, epochs=1)
    assert np.array_equal(parser.span_scores(curly), parser.span_scores(plain))
    assert parser.parse_one(curly).leaves() == curly
    trees = [Tree("S", [Tree("X", [word]) for word in curly])]
    parser = SpanParser.train(trees, encoder=encoder, width=64, epochs=1)
    assert not np.array_equal(parser.span_scores(curly), parser.span_scores(plain))
