"""Treebanks as people save them."""

import io
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk import Tree
from nltk.data import SeekableUnicodeStreamReader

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


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("1. (S owls (VP hunt))", "owls hunt"),
        ("1. [S owls [VP hunt]]", "owls hunt"),
        ("(1) [S [NP owls] hunt]", "owls hunt"),
        ("[3] (S owls hunt)", "owls hunt"),
        ("b) (s owls (vp hunt))", "owls hunt"),
        ("#2 (S owls hunt)", "owls hunt"),
        ("- (UH Hello)", "Hello"),
        ("2\t(UH Hello)", "Hello"),
        ("2\t(uh hello)\tgood", "hello"),
        ("Hello\t[UH Hello]", "Hello"),
        ("wsj_0001.2: (UH Hello)", "Hello"),
        ("Tree: (s (np owls) hunt)", "owls hunt"),
        ("owls hunt [S owls [VP hunt]]", "owls hunt"),
        ("#owls hunt\t(S (NP #owls) hunt)", "#owls hunt"),
        ("(US only) owls\t(S (NP owls))", "owls"),
        ("(laughs loudly)\t(S (NP owls))", "owls"),
        ("1. (S owls\n   (VP hunt))", "owls hunt"),
        ("(S (NP owls)\n(VP hunt)\n(. .))", "owls hunt ."),
        ("( S ( NP owls ) ( VP hunt ) )", "owls hunt"),
        (r"(S (NN owl\(s\)) (UH :\)))", "owl(s) :)"),
        (r"(S (-LRB- \() (NN a) (-RRB- \)))", "( a )"),
        ("(S (SYM \\)\n  (NN a\\))", "\\ a\\"),
        ("(S (NP (Det) (N owls)))", "owls"),
        ("(NP the thing)", "the thing"),
    ],
)
def test_a_tree_is_read_between_its_neighbours(line, words):
    assert sentences(f"{OWLS}\n{line}\n{MICE}") == ["Owls hunt", words, "Mice hide"]
    assert sentences(f"{line}\n") == [words]


def test_each_column_is_read():
    assert sentences(f"1\t{OWLS}\tgood\t{MICE}") == ["Owls hunt", "Mice hide"]


@pytest.mark.parametrize(
    "line", ["Owls (the birds) hunt :(", "[main]", "(1)", "f(x, y)", "1) Owls (all)"]
)
def test_a_sentence_is_no_tree(line):
    assert sentences(f"{OWLS}\n{line}\n{MICE}") == ["Owls hunt", "Mice hide"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(S (NN (Kucing)) (VB (makan)))", "Indonesian"),
        ("(S (NP (NN\t(pesta olahraga))) (VB\t(usai)))", "Indonesian"),
        ("[S [NP [Owls]] [VP [hunt]]]", "forest"),
        ("( ( The owl ) ( eats . ) )", "unlabelled"),
        ("( Owls ( eat mice ) )", "unlabelled"),
        ("((The owl) (eats .))", "unlabelled"),
        ('(N :t "owls")', "CGEL"),
        ("(Clause\n  :Subj (NP (N owls)))", "CGEL"),
        ("(S (N (ORTHO owls) (LEMMA owl)))", "Annotald"),
        ('["S", ["NP", "owls"]]', "JSON"),
        ("Tree('S', [Tree('NP', ['owls'])])", "Python"),
        (r"\Tree [.S [.NP owls ] ]", "qtree"),
        ("Greeting: (UH Hello)", "may be a tree"),
        ("(UH Hello) world", "'world'"),
        ("(S (NP owls))\n  hunt)", "'hunt\\)'"),
        ("S (NP (N owls)) (VP (V hunt)))", "close too early"),
    ],
)
def test_what_would_lose_words_is_refused(text, expected):
    with pytest.raises(ValueError, match=f"line 2: .*{expected}"):
        sentences(f"{OWLS}\n{text}\n{MICE}")


@pytest.mark.parametrize("before", ["", f"{MICE}\n"])
@pytest.mark.parametrize("label", ["S", "NP", "VP", "FRAG"])
@pytest.mark.parametrize("gap", ["\n", "\n\n", "\n2. ", "\nMice hide\t", "\n# two\n"])
@pytest.mark.parametrize("space", [" ", "\n  "])
def test_a_bracket_over_does_not_mend_one_short(before, label, gap, space):
    short, over = f"(S{space}(NP a){space}(VP b)", f"({label}{space}(N c){space}(N d)))"
    with pytest.raises(ValueError, match="lacks a closing bracket"):
        sentences(before + short + gap + over)


def test_only_documents_are_left_out_of_a_folder(tmp_path):
    names = "changes_in_climate.txt", "license_plates.parse", "changes.txt", "readme/a"
    (tmp_path / "readme").mkdir()
    for name in names:
        (tmp_path / name).write_text(OWLS)
    (tmp_path / "README.md").write_text(f"An example:\n\n{MICE}")
    assert sentences(tmp_path) == ["Owls hunt"] * len(names)


def test_traces_and_lemmas_of_the_historical_corpora():
    keyaki = "( (FRAG (NP-SBJ *speaker*) (NP;*X* (N 猫)) (CONJ *) (P *を*)) (ID 1;JP))"
    assert normalize(*read_trees(keyaki)) == Tree.fromstring("(TOP (FRAG (NP (N 猫))))")
    assert sentences("(S (NP-SBJ *speaker+pro*) (PRO *con*-N) (V go))") == ["go"]
    icelandic = (
        "( (IP-MAT (NP-SBJ *con*-N) (VBDI veiddu-veiða) (NS-A mýs-mús) (NUM-A 0-0)"
        " (NPR-G Norður-Noregs-norður-noregur) (, ---) (. .-.)) (ID A-B,.1))"
    )
    assert sentences(icelandic) == ["veiddu mýs 0 Norður-Noregs - ."]
    assert sentences("(S (JJ so-so) (UH bye-bye))") == ["so-so bye-bye"]


def test_function_tags(tmp_path):
    text = "( (IP-MAT (NP-SBJ-1 (N owls)) (VP=2 (V hunt) (NP-OB1 *T*-1))) (ID A,1))"
    tree = Tree.fromstring("(TOP (IP-MAT (NP-SBJ (N owls)) (VP (V hunt))))")
    assert normalize(*read_trees(text), function_tags=True) == tree
    (tmp_path / "t.psd").write_text(text)
    run("train", tmp_path / "t.psd", "--function-tags", "-o", tmp_path / "model")
    assert load_parser(tmp_path / "model").parse_one(["owls", "hunt"]) == tree


def test_a_stream_of_nltks():
    stream = SeekableUnicodeStreamReader(io.BytesIO(f"{OWLS}\n{MICE}".encode()), "utf8")
    assert sentences(stream) == ["Owls hunt", "Mice hide"]


def test_bytes_are_not_guessed(tmp_path):
    (tmp_path / "t").write_bytes(f"{OWLS}\n(S (N człowiek))".encode("cp1250"))
    result = run("train", tmp_path / "t", "-o", tmp_path / "model")
    assert result.exit_code == 2 and not (tmp_path / "model").exists()
    assert "line 2" in result.stderr and "--encoding" in result.stderr
    assert sentences(tmp_path / "t", encoding="cp1250")[1] == "człowiek"


@pytest.mark.parametrize(
    ("gold", "test"),
    [
        (f"(ROOT {OWLS})", f"(TOP {OWLS})"),
        (OWLS, f"(S1 {OWLS})"),
        (f"( {OWLS.replace('(NP', '(NP-SBJ')})", f"(TOP {OWLS})"),
        ("(S (NP (NP (NNS Owls)) (SBAR (-NONE- *))) (VP (VBP hunt)))", OWLS),
    ],
)
def test_equal_trees_score_100_or_are_an_error(tmp_path, gold, test):
    paths = tmp_path / "gold", tmp_path / "test"
    for path, text in zip(paths, (gold, test), strict=True):
        path.write_text(text)
    result = run("eval", *paths)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "--normalize" in result.stderr and "--as-is" in result.stderr
    assert "FMeasure       = 100.00" in run("eval", *paths, "--normalize").stdout
    assert "FMeasure       =  85.71" in run("eval", *paths, "--as-is").stdout


def test_a_difference_of_form_that_costs_nothing_is_no_error():
    raw = Tree.fromstring("(S (NP-SBJ (NNS Owls)) (VP (VBP hunt) (NP (-NONE- *))))")
    assert parseval([raw], [normalize(raw)]).f1 == 100


def test_a_misspelt_parameter_is_an_error(tmp_path):
    (tmp_path / "p").write_text("LABELLED 0")
    with pytest.raises(ValueError, match="line 1: cannot read 'LABELLED 0'"):
        parseval([], [], tmp_path / "p")


def test_endless_openings_at_the_margin_are_refused_soon():
    with pytest.raises(ValueError, match=r"line 1: .* begins on line 201"):
        list(read_trees("(S\n" * 5_000))
