import gzip
import json
import pickle
import random
from pathlib import Path

import nltk
import pytest
from nltk import Tree

from nltk_cky import COMPILED, ViterbiCKYParser
from nltk_cky.models import LexicalizedParser, TreebankParser, load_parser
from nltk_cky.treebank import parseval, read_trees
from tests.command import run
from tests.corpora import wsj

DATA = Path(__file__).parent.parent / "data"
TOY = list(read_trees(DATA / "toy.mrg"))
GERMAN = """
    (Satz (Nominal-Gruppe (Art die) (N Eule)) (V jagt) (Nominal-Gruppe (N Mäuse)))
    (Frage (V jagt) (Nominal-Gruppe (Art die) (N Katze)))
"""


class Latent:
    """Stands for `TreebankParser` with the option."""

    @staticmethod
    def train(trees):
        return TreebankParser.train(trees, latent=True, grammars=1, cycles=1)


@pytest.fixture(params=[TreebankParser, LexicalizedParser, Latent])
def model(request):
    return request.param


def test_the_plain_grammar_is_nltks_relative_frequencies():
    ours = TreebankParser.train(
        TOY, vertical=1, horizontal=None, splits=False
    ).grammar()
    theirs = nltk.induce_pcfg(
        nltk.Nonterminal("TOP"), [rule for tree in TOY for rule in tree.productions()]
    )
    assert (ours.start(), set(ours.productions())) == (
        theirs.start(),
        set(theirs.productions()),
    )


def test_the_annotated_grammar_parses_by_itself():
    words = TOY[0].leaves()
    assert (
        ViterbiCKYParser(TreebankParser.train(TOY).grammar()).parse_one(words).leaves()
        == words
    )


def test_head_words_decide_an_attachment():
    plain, lexicalized = TreebankParser.train(TOY), LexicalizedParser.train(TOY)
    sentences = [tree.leaves() for tree in TOY]
    assert [lexicalized.parse_one(words) for words in sentences] == TOY
    assert [plain.parse_one(words) for words in sentences] != TOY


def test_another_language_keeps_its_labels_and_roots(model):
    trees = list(read_trees(GERMAN))
    parser = model.train(trees)
    assert [parser.parse_one(tree.leaves()) for tree in trees] == trees
    assert parser.parse_one(["die", "Maus", "jagt", "Käfer"]).label() == "Satz"


@pytest.mark.parametrize("words", [["with"], ["with"] * 4, ["", "\n", "(", "日本語"]])
def test_there_is_always_a_tree(model, words):
    tree = model.train(TOY).parse_one(words)
    assert (tree.label(), tree.leaves()) == ("TOP", words)
    assert {node.label() for node in tree.subtrees()} <= {
        node.label() for gold in TOY for node in gold.subtrees()
    }


def test_given_tags_are_kept(model):
    pairs = [("we", "NN"), ("fork", "VBD"), ("ate", "IN"), ("pasta", None)]
    (tree,) = model.train(TOY).tagged_parse(pairs)
    assert tree.pos()[:3] == pairs[:3]
    for unknown in "VERB", ["VERB", "NOUN"], 7:
        with pytest.raises(ValueError, match=r"word 1, 'ate', .* IN NN PRP VBD"):
            model.train(TOY).tagged_parse([("we", None), ("ate", unknown)])


def test_bad_input(model):
    parser = model.train(TOY)
    assert parser.parse_all([]) == []
    with pytest.raises(TypeError, match="tokenize"):
        parser.parse("we ate")
    with pytest.raises(ValueError, match="max_length=400"):
        parser.parse(["we"] * 401)
    with pytest.raises(ValueError, match="no trees"):
        model.train([])
    with pytest.raises(ValueError, match=r"Tree 1 .* 'VP'"):
        model.train([TOY[0], Tree.fromstring("(S (VP go (RB on)))")])


def test_saving_pickling_and_workers_keep_the_parses(model, tmp_path):
    parser = model.train(TOY)
    parser.save(tmp_path / "model")
    sentences = [tree.leaves() for tree in TOY] + [
        ["They", "zapped", "soup", "with", "us"]
    ]
    expected = list(map(parser.parse_all, sentences))
    for copy in load_parser(tmp_path / "model"), pickle.loads(pickle.dumps(parser)):
        assert type(copy) is type(parser)
        assert list(map(copy.parse_all, sentences)) == expected
    assert list(map(list, parser.parse_sents(sentences, n_jobs=2))) == expected


@pytest.mark.parametrize(
    ("name", "right"), [("treebank", False), ("lexicalized", True)]
)
def test_files_of_format_version_1_still_open(name, right):
    parser = load_parser(DATA / "format-1" / f"{name}.json")
    parses = [parser.parse_one(tree.leaves()) for tree in TOY]
    assert parses[0] == TOY[0]
    assert (parses == TOY) == right


def test_a_latent_model_of_format_version_2_still_opens():
    parser = load_parser(DATA / "format-2" / "latent.json")
    assert [parser.parse_one(tree.leaves()) for tree in TOY] == TOY


def test_running_text(model):
    parser = model.train(TOY)
    parser.max_length = 5
    with pytest.warns(UserWarning, match="Sentence 2 .* 7 words"):
        trees = parser.parse_text("We ate pasta. We ate it all with us.\nWe (ate).")
    assert [" ".join(tree.leaves()) for tree in trees] == [
        "We ate pasta .",
        "We ate it all with us .",
        "We ( ate ) .",
    ]
    assert (trees[1].label(), trees[1].parsed) == ("FRAGMENTS", False)


def test_damaged_and_newer_files(model, tmp_path):
    path = tmp_path / "model"
    model.train(TOY).save(path)
    whole = path.read_bytes()
    document = json.loads(gzip.decompress(whole))
    for content, message in [
        (whole[:-20], "damaged"),
        (b"S -> 'a'", "not a saved model"),
        (json.dumps(document | {"model": {}}).encode(), "damaged"),
        (json.dumps(document | {"version": 4}).encode(), "version 4.*Upgrade"),
    ]:
        path.write_bytes(content)
        with pytest.raises(ValueError, match=message):
            load_parser(path)


def test_an_interrupted_save_leaves_the_old_file(tmp_path, monkeypatch):
    def interrupted(descriptor):
        raise KeyboardInterrupt

    parser = TreebankParser.train(TOY)
    parser.save(tmp_path / "model")
    monkeypatch.setattr("os.fsync", interrupted)
    with pytest.raises(KeyboardInterrupt):
        parser.save(tmp_path / "model")
    assert [path.name for path in tmp_path.iterdir()] == ["model"]
    assert load_parser(tmp_path / "model").parse_one(TOY[0].leaves()) == TOY[0]


def test_three_commands_from_a_treebank_to_a_score(tmp_path):
    model, parses = tmp_path / "toy.model", tmp_path / "parses"
    assert (
        run("train", DATA / "toy.mrg", "-m", "lexicalized", "-o", model).exit_code == 0
    )
    text = "".join(" ".join(tree.leaves()) + "\n" for tree in TOY)
    assert run("parse", model, "--tokenize", "-o", parses, input=text).exit_code == 0
    report = run("eval", DATA / "toy.mrg", parses, "--by-label").stdout
    assert "FMeasure       = 100.00" in report
    assert "(unlabelled)" in report
    assert "gold" in run("eval", DATA / "toy.mrg", parses, "--diff", 1).stdout
    assert run("parse", model, "we ate", "--count").exit_code == 2
    assert run("train", DATA / "toy.mrg", "-o", model, "--epochs", 2).exit_code == 2


@pytest.mark.skipif(not COMPILED, reason="takes minutes without the compiled core")
def test_accuracy_on_the_development_set_and_the_example_in_the_docs():
    gold, lexicalized = wsj("dev", 25), LexicalizedParser.train(wsj("train"))
    bare = TreebankParser.train(wsj("train"), vertical=1, horizontal=None, splits=False)
    words = "The company bought a stake in the bank .".split()
    objects = [
        parser.parse_one(words)[0, 1, 1].leaves() for parser in (bare, lexicalized)
    ]
    assert objects == [words[3:5], words[3:8]]
    plain, better = (
        parseval(gold, [parser.parse_one(tree.leaves()) for tree in gold]).strict.f1
        for parser in (lexicalized._pcfg, lexicalized)
    )
    assert 81 < plain < better - 1.5


def test_candidates_are_an_option_that_is_saved(tmp_path):
    LexicalizedParser.train(TOY, candidates=1).save(tmp_path / "model")
    parser, plain = load_parser(tmp_path / "model"), TreebankParser.train(TOY)
    assert parser.candidates == 1
    for tree in TOY:
        assert parser.parse_one(tree.leaves()) == plain.parse_one(tree.leaves())
    with pytest.raises(ValueError, match="1 or more"):
        LexicalizedParser.train(TOY, candidates=0)


def numbers_in(data):
    """Each number's container, and its key there."""
    for key in data if isinstance(data, dict) else range(len(data)):
        if isinstance(data[key], dict | list):
            yield from numbers_in(data[key])
        elif isinstance(data[key], int):
            yield data, key


@pytest.mark.parametrize("name", ["format-1/lexicalized", "format-2/latent"])
def test_a_wrong_number_is_refused_at_once_or_does_no_harm(tmp_path, name):
    document = json.loads((DATA / f"{name}.json").read_bytes())
    places, refused = list(numbers_in(document["model"])), 0
    for container, key in random.Random(0).sample(places, 60):
        right = container[key]
        for container[key] in 0, -1, 10**6:
            (tmp_path / "model").write_text(json.dumps(document))
            try:
                parser = load_parser(tmp_path / "model")
            except ValueError as error:
                assert "damaged" in str(error)
                refused += 1
                continue
            for words in TOY[0].leaves(), ["unseen", "We", "with"]:
                assert parser.parse_one(words).leaves() == words
        container[key] = right
    assert refused > 60
