import copy
import gzip
import pickle
import re
from pathlib import Path

import nltk
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk import CFG, PCFG, Nonterminal, ProbabilisticProduction, Production

from nltk_cky import CKYParser, GrammarError, load_grammar, read_grammar, write_grammar
from nltk_cky.grammar.building import new_grammar
from nltk_cky.grammar.patterns import patterns_of
from tests.corpora import large_grammar, large_grammar_bytes, nltk_resource
from tests.oracle import BruteForce

FOUND = Path(__file__).parent.parent / "data" / "as-found"


def content(grammar):
    return isinstance(grammar, PCFG), grammar.start(), grammar.productions()


@pytest.mark.parametrize(
    ("name", "sentence", "probability"),
    [
        ("treebank-labels.pcfg", "its nest .", 0.499995),
        ("typed-by-hand.cfg", "owls hunt grey mice", 1),
        ("bare-words.cfg", "owls hunt mice", 1),
        ("semicolon.pcfg", "owls hunt mice", 0.1875),
        ("weights-first.gr", "owls hunt mice", 0.1875),
        ("bitpar.rules", "owls hunt mice", 0.1875),
    ],
)
def test_files_as_found(name, sentence, probability):
    grammar = load_grammar(FOUND / name)
    assert CKYParser(grammar).count(sentence.split()) == 1
    assert BruteForce(grammar, sentence.split()).probability() == pytest.approx(
        probability
    )
    assert content(read_grammar(write_grammar(grammar))) == content(grammar)


def test_quotes_primes_and_epsilon():
    rules = set(map(str, load_grammar(FOUND / "typed-by-hand.cfg").productions()))
    assert {
        "NP -> 'owls'",
        "Det -> 'the'",
        "Det -> ",
        'N -> "o\'clock"',
        "N' -> Adj N'",
    } < rules


@pytest.mark.parametrize("name", ["atis", "commandtalk"])
def test_large_grammars_read_as_in_nltk(name):
    assert content(read_grammar(large_grammar_bytes(f"{name}.cfg"))) == content(
        large_grammar(name)
    )


def test_a_sample_grammar_reads_as_in_nltk():
    with nltk_resource(
        "sample_grammars", "grammars/sample_grammars/toy.cfg"
    ).open() as stream:
        text = stream.read().decode()
    assert content(read_grammar(text)) == content(CFG.fromstring(text))


@pytest.mark.parametrize(
    "text",
    [
        "S -> A|'a''b'|A'c'\nA -> ' ' | '#' | '\\' | \"'\" |",
        "# -> '#'\n% start A\nS -> 'a' \\\n  'b' \\\n\nA->B -> 'x' S",
        "S -> ε 'a'\nε -> 'e'",
        "1 -> 2 'a'\n2 -> '; 1'",
        "S -> 'a' [1.0] | 'b'",
        "s -> 'a'b",
        "s -> 'a' eps A\nA -> \\\n\nA -> 'b'",
        "%start S\nS -> 'a' 2",
        "N -> 'owls'\nS -> N 'hunt'",
    ],
)
@pytest.mark.filterwarnings("ignore:.*has no weight")
def test_corners_of_nltks_syntax(text):
    expected = (PCFG if "[" in text else CFG).fromstring(text)
    assert content(read_grammar(text)) == content(expected)


def test_printed_treebank_productions():
    text = "(QP (# #) (CD 1\\/2) ('' '') (-LRB- -LRB-) (, ,) (POS 's) (ADVP|PRT up))"
    grammar = nltk.induce_pcfg(
        Nonterminal("QP"), nltk.Tree.fromstring(text).productions()
    )
    assert content(read_grammar("\n".join(map(str, grammar.productions())))) == content(
        grammar
    )


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "latin-1"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\n\n"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_encodings_and_line_ends(tmp_path, encoding, line_end, pack):
    text = "S -> 'café' \\\n  À\nÀ -> 'x'\n"
    path = tmp_path / ("g" if pack is bytes else "g.gz")
    path.write_bytes(pack(text.replace("\n", line_end).encode(encoding)))
    expected = content(CFG.fromstring(text))
    assert content(load_grammar(path, encoding=encoding)) == expected
    if encoding.startswith("utf-8"):
        assert content(load_grammar(path)) == expected
    else:
        with pytest.raises(ValueError, match=r"line 1\b.*encoding="):
            load_grammar(path)


@pytest.mark.parametrize(
    ("text", "line", "column", "expected"),
    [
        ("S -> A\n\n  A 'a'", 3, 5, "an arrow"),
        ("S -> A \\\n  'a", 2, 3, "a closing quote"),
        ("S -> 'a' [x]", 1, 10, "an option, or a class"),
        ("S -> 'a' [1.5]", 1, 11, "sum to 1.5"),
        ("S -> 'a' [0.5] | 'b' [0.6]", 1, 1, "sum to 1.1"),
        ("S -> A [1]\nA -> 'a'", 2, 9, "on each rule of A"),
        ("S -> A B -> 'b'", 1, 10, "second arrow"),
        ("S -> a ; 1\nS -> b ; x", 2, 9, "a weight"),
        ("1 S a\n-1 S b", 2, 1, "not negative"),
        ("1 S -> a", 1, 1, "number or a weight"),
        ("# nothing", 1, 1, "at least one rule"),
    ],
)
def test_errors_give_the_place(tmp_path, text, line, column, expected):
    (tmp_path / "bad.cfg").write_text(text)
    with pytest.raises(
        GrammarError, match=f"bad.cfg, line {line}, column {column}: .*{expected}"
    ):
        load_grammar(tmp_path / "bad.cfg")


def test_bitpar_rules_without_a_lexicon_name_the_choice(tmp_path):
    (tmp_path / "g.rules").write_bytes((FOUND / "bitpar.rules").read_bytes())
    with pytest.raises(GrammarError, match=r"g\.lex.*weights-first"):
        load_grammar(tmp_path / "g.rules")
    grammar = load_grammar(tmp_path / "g.rules", lexicon=FOUND / "bitpar.lex")
    assert content(grammar) == content(load_grammar(FOUND / "bitpar.rules"))


def test_overrides():
    assert read_grammar("S -> NP", format="nltk").productions()[0].is_nonlexical()
    assert read_grammar("S -> 's", format="bare").productions()[0].rhs() == ("'s",)
    assert read_grammar("S -> A\nA -> 'a'", start="A").start() == Nonterminal("A")
    with pytest.raises(GrammarError, match="no rule for the start symbol B"):
        read_grammar("S -> 'a'", start="B")


@pytest.mark.parametrize("label", ["0", "2/3", "1e5", "x<1>"])
@pytest.mark.parametrize("has_rule", [True, False])
def test_a_saved_label_that_ends_in_a_number_is_no_weight(label, has_rule):
    symbol = Nonterminal(label)
    lhs = symbol if has_rule else Nonterminal("S")
    grammar = CFG(lhs, [Production(lhs, [re.compile("[a-z]+"), lhs, symbol])])
    assert read_grammar(write_grammar(grammar)).productions() == grammar.productions()


@pytest.mark.parametrize(
    "text",
    [
        "%start S\nS -> /NP 'b'\n",
        "# format: nltk\n%start S\nS -> /NP '#'\n/ -> NP\nNP -> 'a'\n",
        "# format: nltk\n%start S\nS -> /a/i\n/a/ -> 'a'\n",
        "# format: nltk\n%start S\nS -> /a/i '0.5' 0\n",
    ],
)
def test_a_saved_label_may_begin_with_a_slash(text):
    assert content(read_grammar(text)) == content(CFG.fromstring(text))


AWKWARD = st.text("ab '\"\\|#%[]->=εu{}\n\r\u2028;1", max_size=4)
VALUES = AWKWARD | st.text(max_size=3) | st.integers(-1, 2) | st.tuples(AWKWARD)


NAMES = st.sampled_from(
    ["S", "a", "1", "/a", "b/", "/", "ε", "e", "eps", "0-9", "A->B"]
)
PATTERNS = st.builds(
    re.compile,
    st.sampled_from(["a", "cat|dog", "a b", "[0-9]+", "'", "#", "a | b", "[0.5]", "/"]),
    st.sampled_from([0, re.IGNORECASE]),
)
WEIGHTS = st.floats(0, 1) | st.sampled_from([0.3, 0.5, 1.0, 1.001, 2.0, 50.0, 1e300])


@pytest.mark.filterwarnings("error")
@given(st.data(), st.sampled_from([VALUES, AWKWARD, NAMES, NAMES]), st.booleans())
def test_whatever_is_written_reads_back_equal(data, values, weighted):
    labels = values.map(Nonterminal)
    sides = st.lists(labels | values | PATTERNS, max_size=3)
    rules = data.draw(st.lists(st.tuples(labels, sides), min_size=1, max_size=4))
    productions = [
        ProbabilisticProduction(*rule, prob=data.draw(WEIGHTS))
        if weighted
        else Production(*rule)
        for rule in rules
    ]
    grammar = new_grammar(PCFG if weighted else CFG, data.draw(labels), productions)
    text = write_grammar(grammar)
    assert content(read_grammar(text.encode())) == content(grammar)
    is_beyond_nltk = patterns_of(grammar) or re.search(
        "^# (weights|format: e)", text, re.M
    )
    if not is_beyond_nltk and all(rule.prob() <= 1 for rule in productions if weighted):
        assert content(type(grammar).fromstring(text)) == content(grammar)


def test_a_failed_write_leaves_the_old_file(tmp_path, l1):
    write_grammar(l1, tmp_path / "g.cfg")
    start = Nonterminal("S")
    with pytest.raises(TypeError, match="Cannot write"):
        write_grammar(CFG(start, [Production(start, [object()])]), tmp_path / "g.cfg")
    assert content(load_grammar(tmp_path / "g.cfg")) == content(l1)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("N -> 'człowiek'", "cp1250"),
        ("N -> 'сова'", "cp1251"),
        ("N -> a N | ε", "gbk"),
        ("N → 'a'", "gbk"),
        ("N -> “a”", "cp1252"),
        ("N -> '#é' | 'x' # é", "latin-1"),
        ("N -> '!' /[à-ÿ]/", "latin-1"),
        ("N[CASE='%é'] -> 'a'", "latin-1"),
    ],
)
def test_a_stray_byte_in_a_rule_is_an_error(tmp_path, text, encoding):
    (tmp_path / "g").write_bytes(b"# \xe9\nS -> N\n" + text.encode(encoding))
    with pytest.raises(GrammarError, match=r"line 3, .*encoding="):
        load_grammar(tmp_path / "g")


@pytest.mark.parametrize("comment", ["\n# é", " # é", " // é", "\n/* a\né\n*/"])
def test_a_stray_byte_in_a_comment_does_no_harm(tmp_path, comment):
    (tmp_path / "g").write_bytes("S -> 'ż'".encode() + comment.encode("latin-1"))
    assert content(load_grammar(tmp_path / "g")) == content(CFG.fromstring("S -> 'ż'"))


def test_nltk_decodes_its_own_names(tmp_path, monkeypatch):
    monkeypatch.setattr("nltk.data.path", [str(tmp_path)])
    (tmp_path / "own.cfg").write_bytes("S -> 'café'".encode("latin-1"))
    assert load_grammar("own.cfg").productions()[0].rhs() == ("café",)


def test_left_corners_wait_for_their_first_use(l1):
    text = write_grammar(l1)
    theirs, words = CFG.fromstring(text), "book that flight".split()
    for ours in read_grammar(text), pickle.loads(pickle.dumps(read_grammar(text))):
        assert type(ours) is CFG
        assert not any(
            isinstance(v, dict) for k, v in vars(ours).items() if "corner" in k
        )
        assert ours.is_leftcorner(ours.start(), "book")
        assert ours.leftcorners(ours.start()) == theirs.leftcorners(ours.start())
        assert list(nltk.LeftCornerChartParser(ours).parse(words)) == list(
            nltk.LeftCornerChartParser(theirs).parse(words)
        )


@pytest.mark.parametrize("copied", [lambda g: g, copy.copy, copy.deepcopy])
def test_nltks_indexes_wait_for_their_first_use(l1, copied):
    text = write_grammar(l1) + "\nNP ->"
    ours, theirs = copied(read_grammar(text)), CFG.fromstring(text)
    assert not any(isinstance(value, dict) for value in vars(ours).values())
    assert list(ours.productions(empty=True)) == list(theirs.productions(empty=True))
    for symbol in theirs.start(), Nonterminal("NP"), "book":
        assert ours.productions(lhs=symbol) == theirs.productions(lhs=symbol)
        assert ours.productions(rhs=symbol) == theirs.productions(rhs=symbol)
    with pytest.raises(ValueError, match="does not cover"):
        ours.check_coverage(["zebra"])


def test_a_program_may_write_to_an_index_of_nltks():
    grammar = read_grammar("S -> 'a'")
    grammar._lexical_index["b"] = set(grammar.productions())
    del grammar._lexical_index["a"]
    assert list(grammar._lexical_index) == ["b"]
