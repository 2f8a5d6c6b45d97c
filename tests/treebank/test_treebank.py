import gzip
import io

import pytest
from nltk import Tree

from nltk_cky.treebank import (
    HeadRules,
    TreeDiff,
    annotate_heads,
    find_head,
    normalize,
    parseval,
    read_trees,
    to_dependencies,
    tokenize,
)
from nltk_cky.treebank.writer import bracketed
from tests.command import run
from tests.corpora import WSJ_FILES, evalb_file, head_agreement, wsj, wsj_file

ONE, TWO = "(S (NP (NN café)) (VP (VBZ opens)))", "(NP (DT the) (SYM [))"
TREES = [Tree.fromstring(ONE), Tree.fromstring(TWO)]


class TestReading:
    @pytest.mark.parametrize(
        "text",
        [
            f"{ONE}\n{TWO}\n",
            f"{ONE} {TWO}",
            f"*x* Copyright (C) 1990 *x*\n\n( {ONE.replace(' (', chr(10) + '(')} "
            f")\n<S ID=2>\n({TWO})",
            f"# two trees\n1\t{ONE} (p=0.5)\n2\t{TWO}\n",
        ],
    )
    @pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
    def test_layouts(self, tmp_path, text, encoding):
        (tmp_path / "t.gz").write_bytes(
            gzip.compress(text.replace("\n", "\r\n").encode(encoding))
        )
        assert list(read_trees(tmp_path / "t.gz", encoding)) == TREES
        assert list(read_trees(io.StringIO(text))) == TREES

    def test_folders(self, tmp_path):
        (tmp_path / "b").mkdir()
        for name, text in {
            "b/1.mrg": TWO,
            "a.mrg": ONE,
            "README": "(see the site",
        }.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        assert list(read_trees(tmp_path)) == TREES

    @pytest.mark.parametrize("bad", [ONE[:-1], f"{ONE})", f"( {ONE}", "(S (NP a)) b)"])
    def test_an_unbalanced_tree_is_located(self, tmp_path, bad):
        (tmp_path / "t.mrg").write_text(f"{TWO}\n{bad}\n( {TWO} )\n", encoding="utf-8")
        with pytest.raises(ValueError, match=r"t\.mrg, line 2"):
            list(read_trees(tmp_path / "t.mrg"))

    def test_no_trees(self):
        with pytest.raises(ValueError, match="no bracketed tree"):
            list(read_trees(io.StringIO("plain text")))

    def test_a_deep_tree(self):
        text = "(A (B " * 1500 + "(T w)" + "))" * 1500
        (tree,) = read_trees(text)
        assert bracketed(normalize(tree)) == f"(TOP {text})"
        assert to_dependencies(tree).root["word"] == "w"

    def test_the_sample_reads_as_in_nltk(self):
        assert [len(wsj(part)) for part in WSJ_FILES] == [3396, 273, 245]
        with wsj_file(3).open() as stream:
            text = stream.read().decode()
        assert list(read_trees(text)) == [
            tree[0] for tree in Tree.fromstring(f"(ALL {text})")
        ]

    def test_normalising_gives_the_published_gold_trees(self):
        gold = list(read_trees(evalb_file("wsj.gld")))
        assert wsj("test", 40) == gold == list(map(normalize, gold))


class TestScoring:
    @pytest.mark.parametrize(
        ("name", "parameters"),
        [("sample", "sample.prm"), ("wsj", "COLLINS.prm"), ("wsj", None)],
    )
    def test_the_report_is_evalbs(self, name, parameters):
        options = ["-p", evalb_file(parameters)] if parameters else []
        result = run(
            "eval", *options, evalb_file(f"{name}.gld"), evalb_file(f"{name}.tst")
        )
        assert result.stdout == evalb_file(f"{name}.rsl").read_text()
        assert "coverage" in result.stderr

    def test_figures(self):
        gold = Tree.fromstring(
            "(TOP (S (NP (D a) (N b)) (VP (V c) (PRT (R d))) (. .)))"
        )
        test = Tree.fromstring("(TOP (X (D a) (VP (N b) (N c)) (ADVP (R d) (. .))))")
        scores = parseval(
            [gold, gold, gold], [test, None, Tree.fromstring("(S (D z))")]
        )
        assert (scores.brackets, scores.unlabeled, scores.strict) == (
            (1, 4, 3),
            (2, 4, 3),
            (1, 12, 4),
        )
        assert (scores.recall, scores.tagging_accuracy, scores.average_crossing) == (
            25,
            75,
            1,
        )
        assert (scores.skipped, scores.mismatched, scores.exact_match) == (1, 1, 0)
        assert scores.by_label()["PRT"] == (1, 1, 1)
        assert scores.up_to(4).sentences == []
        assert "*X*" in str(TreeDiff(gold, test))

    def test_a_quote_that_one_side_takes_for_punctuation(self, tmp_path):
        gold, test = (
            Tree.fromstring(f"(S (NP (N a) ({tag} ')) (N b))") for tag in ("POS", "''")
        )
        (tmp_path / "q.prm").write_text(
            "DELETE_LABEL ''\nQUOTE_LABEL ''\nQUOTE_LABEL POS\n"
        )
        assert parseval([gold], [test]).mismatched == 1
        assert parseval([gold], [test], tmp_path / "q.prm").f1 == 100

    def test_mistakes(self, tmp_path):
        with pytest.raises(ValueError, match="2 gold trees but 1 test"):
            parseval(TREES, TREES[:1])
        with pytest.raises(TypeError, match="list of trees"):
            parseval(*TREES)
        (tmp_path / "bad.prm").write_text("LABELED 1\nEQ_LABEL A\n")
        with pytest.raises(ValueError, match=r"bad\.prm, line 2"):
            parseval(TREES, TREES, tmp_path / "bad.prm")


class TestHeads:
    @pytest.mark.parametrize(
        ("text", "place"),
        [
            ("(NP (NN a) (POS b))", 1),
            ("(NP-SBJ (NP a) (PP b) (NP c))", 0),
            ("(NP (DT a) (CD b) (JJ c))", 1),
            ("(NP (DT a) (DT b) (, c))", 1),
            ("(NP (NN a) (, b) (CC c) (NN d))", 0),
            ("(VP (ADVP a) (VBN b) (VBD c))", 2),
            ("(UNKNOWN (`` a) (X b) (Y c))", 1),
        ],
    )
    def test_collins_rules(self, text, place):
        tree = Tree.fromstring(text)
        assert find_head(tree) is tree[place]

    def test_other_rules(self, tmp_path):
        (tmp_path / "r.heads").write_text("S left NP\n")
        assert (
            annotate_heads(TREES[0], HeadRules.load(tmp_path / "r.heads")).label()
            == "S[café/NN]"
        )
        with pytest.raises(ValueError, match="line 2"):
            HeadRules("S left NP\nVP upward V")
        with pytest.raises(ValueError, match="no head rules"):
            HeadRules("")

    def test_dependencies_with_bare_words_and_empty_constituents(self):
        graph = to_dependencies(Tree.fromstring("(VP (E ) (NP (NN a)) to (VB b))"))
        assert [graph.nodes[n]["head"] for n in (1, 2, 3)] == [3, 3, 0]
        assert graph.tree() == Tree("b", ["a", "to"])

    def test_agreement_with_the_dependency_treebank(self):
        # Its rules differ from Collins's on "to", "$" and coordination.
        assert head_agreement(WSJ_FILES["dev"]) > 85


def test_tokenize():
    expected = [
        "``",
        "It",
        "'s",
        "(",
        "nearly",
        ")",
        "3.5",
        "%",
        ",",
        "''",
        "Mr.",
        "Lee",
        "said",
        ".",
    ]
    assert tokenize("“It’s (nearly) 3.5%,” Mr. Lee said.") == expected
