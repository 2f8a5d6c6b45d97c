"""Choosing a notation: doubts, settings, headers, dictionaries and large files."""

# ruff: noqa: E501 (a case reads best on one line)

import re
import tracemalloc

import pytest
from nltk import CFG

from nltk_cky import CKYParser, GrammarError, check_grammar, generate, read_grammar
from nltk_cky.notations.rules.notation import SETTINGS
from tests.corpora import wsj
from tests.notations.reading import nltks, offers, readings, rules

pytestmark = pytest.mark.filterwarnings("error")
ANBN = "S -> 'a' S 'b' | "


@pytest.mark.parametrize(
    ("text", "meanings"),
    [
        *((f"S -> aSb | {e}", [f"{ANBN}'{e}'", ANBN]) for e in "e.?£$#"),
        ("S -> b | e", ["S -> 'b' | 'e'", "S -> 'b' | "]),
        ("S -> owls | @", ["S -> 'owls' | '@'", "S -> 'owls' | "]),
        ("S -> a S b | E", [f"{ANBN}'E'", ANBN]),
        ("N -> mu 0.5 | lambda 0.5", ["N -> 'mu' [.5] | [.5]", "N -> 'mu' [.5] | 'lambda' [.5]"]),
        ("<s> ::= 'epsilon'", None),
        ("S -> a || b", ["S -> 'a' | | 'b'", "S -> 'a' '||' 'b'"]),
        ("S ->\n | a", ["S -> | 'a'", "S -> 'a'"]),
        ("S -> & | | | ^", ["S -> '&' | | | '^'"]),
        ("VP -> run / sit", ["VP -> 'run' '/' 'sit'", "VP -> 'run' | 'sit'"]),
        ("S -> owls, mice", ["S -> 'owls' | 'mice'", "S -> 'owls' ',' 'mice'"]),
        ("S -> a # S | a", ["S -> 'a'", "S -> 'a' '#' S | 'a'"]),
        ("S -> a\n  b", ["S -> 'a' 'b'", "S -> 'a' | 'b'"]),
        ("S -> a ;", ["S -> 'a' ';'", "S -> 'a'"]),
        ("S -> N 3\nN -> owls 1 | mice 3", ["S -> N '3' ; N -> 'owls' '1' | 'mice' '3'", "S -> N [1] ; N -> 'owls' [.25] | 'mice' [.75]"]),
        ("N -> owls 0.6 | mice | voles", ["N -> 'owls' '0.6' | 'mice' | 'voles'"]),
        ("Q -> are you?", ["Q -> 'are' 'you?'", "Q -> 'are' | 'are' 'you'"]),
        ("S -> a (B)\nB -> b", ["S -> 'a' '(' B ')' ; B -> 'b'", "S -> 'a' | 'a' B ; B -> 'b'"]),
        ("E -> (E) | 'x'", ["E -> | E | 'x'", "E -> '(' E ')' | 'x'"]),
        ("E -> E + E | 'x'", None),
        ("NP -> {D | P} N\nD -> d\nP -> p\nN -> n", None),
        ("S -> NP *VP*\nNP -> owls\nVP -> hunt", None),
        ("S -> a | B\nB -> B", ["S -> 'a' | B ; B -> B", "S -> 'a' | B ; B -> 'B'"]),
        ("S -> aSb | A\nA -> owlA | owl", None),
        ("S = <A> <B>\nA = a\nB = b", ["S -> '<A>' '<B>' ; A -> 'a' ; B -> 'b'"]),
        ("S -> a S | Np | ε\nNP -> b", ["S -> 'a' S | 'Np' | ; NP -> 'b'"]),
        ("N -> 'tis | owls", ["N -> \"'tis\" | 'owls'"]),
        ("N: S A\nT: a b\nS: a A\nA: b", ["N -> S A ; T -> 'a' 'b' ; S -> 'a' A ; A -> 'b'", "S -> 'a' A ; A -> 'b'"]),
        ("S: S A\nS -> A\nA -> a", ["S -> S A | A ; A -> 'a'", "S -> A ; A -> 'a'"]),
        ("F -> id | ( E )\nT -> T * F | F\nE -> E + T | T", None),
        ("S -> A B\nA -> #\nB -> #", ["S -> A B ; A -> '#' ; B -> '#'", "S -> A B ; A -> ; B -> "]),
        ("0.5 S ROOT s\n0.5 S ROOT\n1 ROOT owl", None),
        ("My first grammar of owls\nS -> owls", None),
        ("3 NP owls\n2 NP that S\n4 S NP VP\n5 VP hunt", None),
        *((f"S -> a S b | {e}", [f"{ANBN}'{e}'", ANBN]) for e in ["ξ", "空", "vazio", "<vazio>"]),
        ("S -> A ~0.5\nA -> a ~1.0", ["S -> A '~0.5' ; A -> 'a' '~1.0'"]),
        ("S -> A %pro0.8\nA -> a %pro0.8", ["S -> A '%pro0.8' ; A -> 'a' '%pro0.8'"]),
        ("NP -> the N\nN -> owl vole hare", ["NP -> 'the' N ; N -> 'owl' 'vole' 'hare'"]),
        ("S -> A A\nA -> a or b", ["S -> A A ; A -> 'a' 'or' 'b'"]),
        ("S -> a S I b", ["S -> 'a' S 'I' 'b'"]),
        ("S -> NP + VP\nNP -> owls | mice\nVP -> hunt", ["S -> NP '+' VP ; NP -> 'owls' | 'mice' ; VP -> 'hunt'"]),
        (":- use_module(x).\ns --> [a].", ["s -> 'a'"]),
    ],
)  # fmt: skip
def test_a_doubt_is_an_error_with_an_option_for_each_reading(text, meanings):
    with pytest.raises(GrammarError, match=r"<text>, line \d, column"):
        read_grammar(text)
    found = list(map(rules, readings(text)))
    assert found == [rules(nltks(each)) for each in meanings] if meanings else found


def test_the_error_shows_the_rule_both_ways():
    with pytest.raises(GrammarError) as caught:
        read_grammar("# the rule\nS -> aS | B+\nB -> b")
    assert (caught.value.line, caught.value.column) == (2, 12)
    assert str(caught.value).splitlines()[-2:] == [
        "    format='postfix=word' reads S -> 'a' S | B '+'",
        "    format='postfix=attached' reads S -> 'a' S | B +",
    ]


def test_one_format_settles_several_doubts_and_the_start():
    text = "A -> a || b\nS -> A S | e"
    with pytest.raises(GrammarError) as caught:
        read_grammar(text)
    assert len(offers(caught.value)) == 2
    for options in offers(caught.value):
        declared = f"# format: {options['format']}\n{text}"
        assert options["start"] == "S"
        assert rules(read_grammar(declared, start="S")) == rules(
            read_grammar(text, **options)
        )


@pytest.mark.parametrize("text", ["S -> d | e", "S -> + | -", "S -> S = S | ="])
def test_a_word_among_its_like_is_not_doubted(text):
    assert all(rule.rhs() for rule in read_grammar(text).productions())


@pytest.mark.parametrize(
    ("format", "message"),
    [
        ("colour=red", "has the settings arrow, header"),
        ("comma=never", "comma takes one of word, join, bar; not 'never'"),
        ("header=-1", "header takes one of 0, 1, …, 99"),
        ("dcg comma=word", "'dcg' has no settings"),
    ],
)
def test_a_bad_setting(format, message):
    with pytest.raises(ValueError, match=message):
        read_grammar("S -> a", format=format)


def test_each_setting_is_in_the_manual(pytestconfig):
    manual = (pytestconfig.rootpath / "docs" / "notations.md").read_text("utf-8")
    for setting, values in SETTINGS.items():
        row = re.findall(rf"^\| `{setting}` \|.*", manual, re.MULTILINE)[-1]
        if setting not in ("header", "empty"):
            assert all(f"`{value}`" in row for value in values), row


@pytest.mark.parametrize(
    "text",
    [
        "1\nS\n2\na b\nS -> aSb | ε",
        "Переменные: S\nАлфавит: a, b\nПравила:\nS -> aSb | ε",
        "V = {S, T, U}\nΣ = {a, b}\nS -> aSb | ε",
        "VARIABLES: { S T U }\nALPHABET: { a b c }\nSTART: S\nRULES:\nS -> aSb | &",
        "S -> a S b\nS -> ε\nS",
        "S -> ε\nS -> a S b\n.",
        "{'S': [('a', 'S', 'b'), ()]}",
        '{"S": "a S b | ε"}',
        '```json\n// why\n{"S": ["aSb", ""]}\n```',
        '["S -> a S b", "S -> ε"]',
    ],
)
def test_headers_and_dictionaries(text):
    grammar = read_grammar(text)
    assert (rules(grammar), str(grammar.start())) == (rules(nltks(ANBN)), "S")


@pytest.mark.parametrize(
    "text",
    [
        "S\na b\nS P X Y\nS -> P b\nP -> a",
        "P: S, P\nT: a, b\nS: S\nP:\nS -> P b\nP -> a",
    ],
)
def test_a_header_with_spare_symbols_or_with_symbols_as_labels(text):
    assert rules(read_grammar(text)) == rules(nltks("S -> P 'b' ; P -> 'a'"))


def test_the_names_of_tokens_are_not_cut_into_symbols_without_rules():
    grammar = read_grammar(
        'list = KW_each "(" NAME ")" list\n| item\n;\nitem = NUMERAL | KW_none\n;'
    )
    meant = (
        "list -> 'KW_each' '(' 'NAME' ')' list | item ; item -> 'NUMERAL' | 'KW_none'"
    )
    assert rules(grammar) == rules(nltks(meant))


def test_useless_symbols_in_an_exercise_are_still_cut():
    grammar = read_grammar("S -> aSb | AB | c")
    assert rules(grammar) == rules(nltks("S -> 'a' S 'b' | A B | 'c'"))


def test_left_sides_on_lines_of_their_own():
    grammar = read_grammar("List\n\tItem List\n\tepsilon\n\nItem\n\tid\n\tList\n\t;")
    meant = "List -> Item List | \nItem -> 'id' | List | ';'"
    assert grammar.productions() == CFG.fromstring(meant).productions()


def test_the_tags_of_a_grammar_without_words_are_one_problem():
    tags = "CC CD DT IN JJ MD NN NNS PRP RB TO VB".split()
    grammar = read_grammar("S -> NP NP\nNP -> " + " NP | ".join(tags))
    [problem] = check_grammar(grammar)
    assert list(map(str, problem.symbols)) == tags
    assert "--lexicon" in problem.message


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("E -> E || E | E && E | id", "E -> E '||' E | E '&&' E | 'id'"),
        ("E -> E||E | E&&E | id", "E -> E '||' E | E '&&' E | 'id'"),
        ("Op -> &&\nOp -> ||", "Op -> '&&' | '||'"),
    ],
)
def test_a_double_bar_beside_a_double_ampersand_is_a_word(text, meant):
    assert rules(read_grammar(text)) == rules(nltks(meant))


def test_a_slash_on_a_line_of_its_own_is_a_word():
    grammar = read_grammar("E\n  id Op id\nOp\n  +\n  /\n  *")
    assert rules(grammar) == rules(nltks("E -> 'id' Op 'id' ; Op -> '+' | '/' | '*'"))


def test_two_quotes_part_words_unless_they_are_an_apostrophe():
    grammar = read_grammar("<s> ::= 'INT''ID'<s> | 'if''('")
    assert [rule.rhs()[:2] for rule in grammar.productions()] == [
        ("INT", "ID"),
        ("if", "("),
    ]
    assert read_grammar("<s> ::= 'i''d'").productions()[0].rhs() == ("i", "d")
    grammar = read_grammar("<s> ::= 'don''t' 'o''clock'")
    assert grammar.productions()[0].rhs() == ("don't", "o'clock")


def test_a_quote_after_a_symbol_may_open_a_word():
    [rule, _] = read_grammar("<t> ::= '['<t>']' | 'int'").productions()
    assert rule.rhs() == ("[", rule.lhs(), "]")
    [rule, _] = read_grammar("<t> ::= <t><t>'end' | 'int'").productions()
    assert rule.rhs() == (rule.lhs(), rule.lhs(), "end")


@pytest.mark.parametrize("colon", ["", ":"])
@pytest.mark.parametrize("mark", [";", "--"])
def test_an_alternative_may_begin_like_a_comment(colon, mark):
    text = f"List{colon}\n  Item\n  {mark} List\nItem{colon}\n  id\n  num"
    grammar = read_grammar(text)
    assert (mark, grammar.start()) in [rule.rhs() for rule in grammar.productions()]


def test_iso_commas_that_begin_after_the_first_rule():
    grammar = read_grammar('S = "s" | A;\nA = | "a", S, B, "b";\nB = ;')
    meant = "S -> 's' | A ; A -> | 'a' S B 'b' ; B -> "
    assert rules(grammar) == rules(nltks(meant))


def test_an_unknown_arrow_is_no_word():
    with pytest.raises(GrammarError, match="line 1, column 3: expected an arrow"):
        read_grammar("S ~> A B\nA ~> a\nB ~> b")
    brackets = read_grammar("S ( S )\nS ( )")
    assert rules(brackets) == rules(nltks("S -> '(' S ')' | '(' ')'"))


def test_a_context_sensitive_rule_is_refused():
    with pytest.raises(GrammarError, match=r"line 2.*CB may be several symbols"):
        read_grammar("S -> aSBC | aBC\nCB -> BC\nB -> b\nC -> c")


def test_a_fault_in_a_rule_is_not_blamed_on_a_header():
    with pytest.raises(GrammarError, match="line 2, column 9: expected a closing"):
        read_grammar('s = a b\na = "x" "\nb = "y"\nc = "z"')


def test_keys_that_values_put_in_angles():
    grammar = read_grammar('{"bird": ["owl"], "start": ["the bird <bird>"]}')
    assert list(generate(grammar)) == [["the", "bird", "owl"]]


def test_a_missing_quote_is_found_on_its_own_line():
    with pytest.raises(GrammarError, match="line 2, column 7: expected a closing"):
        read_grammar("S ::= '{' A\nA ::= 'a")


@pytest.mark.parametrize("line", ["{} -> {}", "{} -> {} [{}]", "{2} {0} {1}"])
def test_a_treebank_grammar_with_bare_words(line):
    productions = dict.fromkeys(p for tree in wsj("dev") for p in tree.productions())
    rows = [(str(p.lhs()), " ".join(map(str, p.rhs()))) for p in productions]
    rows += [("NNP", "NP"), ("NNP", "IPO"), ("$", "US$"), (":", "..."), (".", "!")]
    grammar = read_grammar("\n".join(line.format(*row, 2) for row in rows))
    found = [(str(p.lhs()), " ".join(map(str, p.rhs()))) for p in grammar.productions()]
    assert found == rows
    assert [p for p in check_grammar(grammar) if p.kind == "typo"] == []


def test_memory_is_linear_in_categories_and_words():
    chain = [f"C{k} -> C{k + 1} W | W" for k in range(500)]
    text = "\n".join([*chain, "C500 -> W", *(f"W -> 'w{k}'" for k in range(5000))])
    tracemalloc.start()
    try:
        grammar = read_grammar(text)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 20_000_000  # the left corners alone would take ten times as much
    assert CKYParser(grammar).count(["w1", "w4999"]) == 1


def test_a_very_long_rule_is_a_plain_production():
    grammar = read_grammar("S -> " + "[" * 500)
    [rule] = grammar.productions(rhs="[")
    assert type(rule.rhs()) is tuple and len(rule) == 500
    assert rule in grammar._lexical_index["["]


def test_a_first_rule_with_a_colon_is_not_taken_for_a_list():
    grammar = read_grammar("S:SS|Sa|aABb\nA:ε\nB:SS|Sa")
    assert len(grammar.productions()) == 6
