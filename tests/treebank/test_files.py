"""Treebanks as people save them."""

import io
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk import Tree

from nltk_cky.models import LexicalizedParser, TreebankParser, load_parser
from nltk_cky.treebank import normalize, parseval, read_trees
from tests.command import run

FOUND = Path(__file__).parent.parent / "data" / "treebanks"
OWLS = "(S (NP (NNS Owls)) (VP (VBP hunt)))"
MICE = "(S (NP (NNS Mice)) (VP (VBP hide)))"
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def sentences(source, **options):
    return [" ".join(normalize(t).leaves()) for t in read_trees(source, **options)]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("sentence-then-tree.tsv", ["Owls hunt", "Mice hide"]),
        ("sgml-inline.fid", ["Owls hunt", "Mice hide"]),
        ("historical.psd", ["hunted mice that hid ."]),
        ("morphology.ptb", ["Owls hunt"]),
        ("bare-parentheses.mrg", ["Owls ( sic ) hunt"]),
        ("inner-unlabelled.mrg", ["Owls hunt"]),
        ("lemma-leaves.tbf", ["Búhos cazan ."]),
        ("no-break-spaces.mrg", ["Owls hunt"]),
        ("corenlp-text.out", ["Owls hunt"]),
    ],
)
def test_samples(tmp_path, name, expected):
    assert sentences(FOUND / name) == expected
    assert run("train", FOUND / name, "-o", tmp_path / "model").exit_code == 0
    parsed = load_parser(tmp_path / "model").parse_one(expected[0].split())
    assert parsed == normalize(next(read_trees(FOUND / name)))
    result = run("eval", "--normalize", FOUND / name, FOUND / name)
    assert f"Number of Valid sentence  = {len(expected):6}" in result.stdout


def test_morphology_leaves_the_tags():
    (tree,) = read_trees(FOUND / "morphology.ptb")
    assert normalize(tree).pos() == [("Owls", "N"), ("hunt", "V")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"1\t(Really) owls\t{OWLS}\tgood", ["Owls hunt"]),
        (f"(Owls) hunt\n{OWLS}", ["Owls hunt"]),
        (f"Parse 1: {OWLS}\n[main] done", ["Owls hunt"]),
        (f"Tree: (ROOT\n  {OWLS})", ["Owls hunt"]),
        (f"<s n='1 (a)'>{OWLS}</s> <s n=2>{MICE}</s>", ["Owls hunt", "Mice hide"]),
        ("(S\n(NP (N I))\n(VP (V say)\n(S (V go))\n))", ["I say go"]),
        ("(S\xa0(N\xa0I)\u3000(CD 1\xa0000))", ["I 1\xa0000"]),
        ("(S (N I) (( () (N a) () )) ($( -))", ["I ( a ) -"]),
        ("#1 text (a (b c))\n(S (N I)\n   (.))\n#2\n(N Go\n#3", ["I .", "Go"]),
        ("(S (NP the owl) (VP hunts mice))", ["the owl hunts mice"]),
        ("(S (SYM *) (CD 0) (CODE x) (JJ *very*))", ["* 0 x *very*"]),
        ("(S (A 0=a) (B 1=b=c))", ["a b=c"]),
        ("(S (A 0) (B 1))\ta b", ["a b"]),
    ],
)
def test_other_layouts(text, expected):
    assert sentences(io.StringIO(text)) == expected


def test_empty_nodes_are_not_parentheses():
    text = "(ROOT ())\n(S (NP (N I) (Det )) (V go))"
    assert list(read_trees(text)) == list(map(Tree.fromstring, text.splitlines()))


def test_one_bad_tree(tmp_path):
    path = FOUND / "one-bad-tree.mrg"
    with pytest.raises(ValueError, match="line 2: this tree lacks a closing"):
        sentences(path)
    with pytest.warns(UserWarning, match="line 2"):
        assert sentences(path, errors="skip") == ["Owls hunt", "Mice hide"]
    assert run("train", path, "-o", tmp_path / "model").exit_code == 2
    result = run("train", path, "-o", tmp_path / "model", "--skip-bad")
    assert (result.exit_code, "Skipped 1 bad tree." in result.stderr) == (0, True)


@given(
    st.lists(st.sampled_from(["", "", "lacks", "extra"]), min_size=1, max_size=8),
    st.sampled_from(["{}", "( {})", "(TOP {})"]),
    st.sampled_from([" ", "\n  "]),
)
def test_a_bad_tree_takes_no_good_one_with_it(faults, wrapper, space):
    texts, good = [wrapper.format(OWLS)], ["Owls hunt"]
    for number, fault in enumerate(faults):
        end = {"": "))", "lacks": ")", "extra": ")))"}[fault]
        texts += [
            wrapper.format(f"(S (NP (N w{number}{end}{space}(VP (V go)))"),
            texts[0],
        ]
        good += [f"w{number} go"] * (not fault) + good[:1]
    with pytest.warns(UserWarning) if any(faults) else io.StringIO():
        assert sentences("\n".join(texts), errors="skip") == good


def test_a_tree_that_cannot_be_trained_on_is_located(tmp_path):
    (tmp_path / "t.mrg").write_text(f"{OWLS}\n\n(S (NP the owl) (V hunts))\n")
    with pytest.raises(ValueError, match=r"t\.mrg, line 3: .* node 'NP'"):
        TreebankParser.train(map(normalize, read_trees(tmp_path / "t.mrg")))
    result = run("train", tmp_path / "t.mrg", "-o", tmp_path / "model", "--skip-bad")
    assert "line 3" in result.stderr and "Skipped 1" in result.stderr


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ((FOUND / "discontinuous.discbracket").read_text(), "are discontinuous"),
        ("#BOS 1\nEulen\tNN\t--\tSB\t500\n#EOS 1", "Negra"),
        ('<?xml version="1.0"?>\n<alpino_ds id="1">', "Alpino.*AlpinoCorpusReader"),
        (
            "#1:1.[1] NP(Head:Nab:貓)#。(PERIODCATEGORY)",
            "Sinica.*SinicaTreebankCorpusReader",
        ),
        (OWLS + "\nMice\t（S （N Mice））", "line 2: .* full-width"),
        ("doc 0 0 Owls NNS (TOP(S(NP*) -", "CoNLL"),
        ("ID=1\n(<T S 0 2> (<L N NN NN a N>) )", "CCGbank"),
    ],
)
def test_other_formats_are_named(text, expected):
    with pytest.raises(ValueError, match=expected):
        sentences(io.StringIO(text))


def test_folders(tmp_path):
    for name, text in ("changes.mrg", OWLS), ("README", "(a b)"), ("notes", "none"):
        (tmp_path / name).write_text(text)
    with pytest.warns(UserWarning, match="no bracketed tree in .*notes"):
        assert sentences(tmp_path) == ["Owls hunt"]
    for name in "combined", "parsed", "raw":
        (tmp_path / name).mkdir()
    assert (
        "Use " + str(tmp_path / "combined") in run("train", tmp_path, "-o", "m").stderr
    )


def test_parameter_files_with_comments_and_unknown_keys(tmp_path):
    (tmp_path / "p").write_text(
        "DELETE_LABEL #  # pounds\nDELETE_LABEL S # x\nDISC_ONLY 0"
    )
    tree = Tree.fromstring("(S (NP (# #)) (NP (N a)))")
    with pytest.warns(UserWarning, match="DISC_ONLY on line 3"):
        assert parseval([tree], [tree], tmp_path / "p").brackets == (1, 1, 1)


def test_strict_f1_deletes_punctuation_by_the_gold_tags():
    gold = Tree.fromstring("(S (NP (-NONE- *) (N a) (, ,)) (VP (V b)))")
    test = Tree.fromstring("(S (NP (N a)) (VP (N ,) (V b)))")
    scores = parseval([gold], [test])
    assert (scores.mismatched, scores.strict) == (1, (3, 3, 3))


@pytest.mark.parametrize("family", [TreebankParser, LexicalizedParser])
@pytest.mark.parametrize("trained", ["{ }", "-LCB- -RCB-", "-LRB- -RRB-"])
def test_brackets_are_one_word_in_every_spelling(family, trained):
    left, right = trained.split()
    trees = [Tree("S", [Tree("L", [left]), Tree("N", ["a"]), Tree("R", [right])])] * 5
    trees += [Tree.fromstring(f"(S (N {w}) (N a) (N {w}))") for w in "bcdefg"] * 2
    parser = family.train(trees)
    for words in "{ a }", "-LCB- a -RCB-", "[ a ]", "( a )":
        tagged = parser.parse_one(words.split()).pos()
        assert tagged == list(zip(words.split(), "LNR", strict=True))
