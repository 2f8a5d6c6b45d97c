"""Choosing a notation: settings, warnings, headers, dictionaries and large files."""

import re
import tracemalloc

import pytest
from nltk import CFG

from nltk_cky import CKYParser, GrammarError, check_grammar, generate, read_grammar
from nltk_cky.notations.rules.notation import SETTINGS
from tests.corpora import wsj
from tests.notations.test_notation_properties import with_warnings
from tests.notations.test_notations import nltks, rules

pytestmark = pytest.mark.filterwarnings("error")
ANBN = "S -> 'a' S 'b' | "


@pytest.mark.parametrize(
    ("text", "taken", "other"),
    [
        ("S -> aSb | e", ANBN, "S -> 'a' S 'b' | 'e'"),
        ("S -> aSb | .", "S -> 'a' S 'b' | '.'", ANBN),
        (
            "S -> aA | $\nA -> a | $",
            "S -> 'a' A | ; A -> 'a' | ",
            "S -> 'a' A | '$' ; A -> 'a' | '$'",
        ),
        ("S -> ? | aSb", "S -> 'a' S 'b' | '?'", ANBN),
        ("S -> aSb | £", "S -> 'a' S 'b' | '£'", ANBN),
        ("S -> b | e", "S -> 'b' | 'e'", "S -> 'b' | "),
        ("S -> owls | @", "S -> 'owls' | '@'", "S -> 'owls' | "),
        ("S -> a S b | E", "S -> 'a' S 'b' | 'E'", ANBN),
        ("S -> a || b", "S -> 'a' | | 'b'", "S -> 'a' '||' 'b'"),
        ("S -> a || b | c", "S -> 'a' '||' 'b' | 'c'", "S -> 'a' | | 'b' | 'c'"),
        ("VP -> run / sit", "VP -> 'run' | 'sit'", "VP -> 'run' '/' 'sit'"),
        ("S -> owls, mice", "S -> 'owls' | 'mice'", "S -> 'owls,' 'mice'"),
    ],
)
def test_a_warning_names_a_format_for_each_reading(text, taken, other):
    grammar, [warning] = with_warnings(f"# the rule\n{text}")
    assert rules(grammar) == rules(nltks(taken))
    assert warning.startswith("<text>, line 2: ")
    formats = re.findall("format '(.*?)'", warning)
    readings = [rules(with_warnings(text, format=each)[0]) for each in formats]
    assert readings == [rules(nltks(other)), rules(grammar)]
    assert rules(read_grammar(f"# format: {formats[1]}\n{text}")) == rules(grammar)


@pytest.mark.parametrize(
    "text",
    ["S -> d | e", "S -> e | and", "S -> + | -", "S -> S = S | =", "S -> a | '$'"],
)
def test_a_word_among_its_like_is_not_doubted(text):
    grammar, warned = with_warnings(text)
    assert all(rule.rhs() for rule in grammar.productions())
    assert not any("empty=" in warning for warning in warned)


def test_a_lone_loop_of_a_capital_is_not_a_word_in_silence():
    with pytest.warns(UserWarning, match="line 2: the second B is read as a word"):
        read_grammar("S -> a | SB\nB -> B")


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
        [row] = re.findall(rf"^\| `{setting}` \|.*", manual, re.MULTILINE)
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


def test_a_list_of_symbols_is_no_rule_though_rules_have_no_arrow():
    with pytest.warns(UserWarning, match="'header=2' for S -> X Y"):
        grammar = read_grammar("S\na b\nS X Y\nS YX\nX a\nY b")
    assert rules(grammar) == rules(nltks("S -> Y X ; X -> 'a' ; Y -> 'b'"))


def test_a_symbol_after_a_word_is_not_swallowed_in_silence():
    with pytest.warns(UserWarning, match="line 2: owlA is read as one word"):
        read_grammar("S -> aSb | A\nA -> owlA | owl")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("owls 0.5\nmice 0.25", "line 1, column 1: .*only one name and a number"),
        ("12 owls\n7 mice", "line 1, column 1: .*only one name and a number"),
        ("\n# S = A 'b'\n# A = 'a'", "line 2, column 1: .*a comment of each line"),
    ],
)
def test_a_file_without_rules_is_refused(text, message):
    with pytest.raises(GrammarError, match=message):
        read_grammar(text)


def test_the_names_of_tokens_are_not_cut_into_symbols_without_rules():
    grammar, _ = with_warnings(
        'list = KW_each "(" NAME ")" list\n| item\n;\nitem = NUMERAL | KW_none\n;'
    )
    meant = (
        "list -> 'KW_each' '(' 'NAME' ')' list | item ; item -> 'NUMERAL' | 'KW_none'"
    )
    assert rules(grammar) == rules(nltks(meant))


def test_useless_symbols_in_an_exercise_are_still_cut():
    grammar = read_grammar("S -> aSb | AB | c")
    assert rules(grammar) == rules(nltks("S -> 'a' S 'b' | A B | 'c'"))


def test_angles_round_every_symbol_are_not_words_in_silence():
    with pytest.warns(UserWarning, match="line 1: the angles of <A> are read as words"):
        read_grammar("S = <A> <B>\nA = a\nB = b")
    brackets = read_grammar("S -> <S> | SS | ε")
    assert rules(brackets) == rules(nltks("S -> '<' S '>' | S S | "))


def test_a_sorted_table_does_not_start_from_its_first_symbol_in_silence():
    text = "3 NP owls\n2 NP that S\n4 S NP VP\n5 VP hunt"
    with pytest.warns(UserWarning, match="line 1: the start symbol is NP and not S"):
        read_grammar(text)
    assert str(read_grammar(text, start="S").start()) == "S"


def test_left_sides_on_lines_of_their_own():
    grammar, _ = with_warnings(
        "List\n\tItem List\n\tepsilon\n\nItem\n\tid\n\tList\n\t;"
    )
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


@pytest.mark.parametrize("rest", ["More -> & | | | ^", "More -> | E\nMore -> ε"])
def test_a_bar_that_may_be_a_word_is_not_empty_in_silence(rest):
    with pytest.warns(UserWarning, match="line 2: a bar with nothing beside it"):
        read_grammar(f"E -> id More\n{rest}")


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
    grammar, _ = with_warnings(text)
    assert (mark, grammar.start()) in [rule.rhs() for rule in grammar.productions()]


def test_an_epsilon_in_quotes_is_not_a_word_in_silence():
    with pytest.warns(UserWarning, match="line 1: 'epsilon' is read as a word"):
        read_grammar("<s> ::= 'a' <s> | 'epsilon'")


def test_iso_commas_that_begin_after_the_first_rule():
    grammar = read_grammar('S = "s" | A;\nA = | "a", S, B, "b";\nB = ;')
    meant = "S -> 's' | A ; A -> | 'a' S B 'b' ; B -> "
    assert rules(grammar) == rules(nltks(meant))


def test_a_rule_for_a_comma_does_not_make_words_of_counts():
    with pytest.warns(UserWarning, match="line 1: 3 is read as its weight"):
        grammar = read_grammar(
            "S -> N , N 3\nS -> N 1\nN -> owls 1\nN -> mice 3\n, -> , 3"
        )
    assert [rule.prob() for rule in grammar.productions()] == [
        0.75,
        0.25,
        0.25,
        0.75,
        1,
    ]


@pytest.mark.parametrize("line", ["; id", "%"])
def test_an_alternative_is_not_taken_for_a_comment_in_silence(line):
    with pytest.warns(UserWarning, match="line 4: this line is read as a comment"):
        read_grammar(f"S\n  a T\nT\n  {line}\n  b")


def test_a_list_labelled_n_is_not_a_rule_in_silence():
    with pytest.warns(UserWarning, match="line 1: this line is read as a"):
        read_grammar("N: S A\nT: a b\nS: a A\nA: b")


def test_a_tag_that_may_be_its_own_word_is_not_a_loop_in_silence():
    with pytest.warns(UserWarning, match="line 2: the second TO is read as the symbol"):
        read_grammar("S -> TO go\nTO -> TO\nTO -> to")


def test_an_unknown_arrow_is_no_word():
    with pytest.raises(GrammarError, match="line 1, column 3: expected an arrow"):
        read_grammar("S ~> A B\nA ~> a\nB ~> b")
    brackets, _ = with_warnings("S ( S )\nS ( )")
    assert rules(brackets) == rules(nltks("S -> '(' S ')' | '(' ')'"))


def test_a_fault_in_a_rule_is_not_blamed_on_a_header():
    with pytest.raises(GrammarError, match="line 2, column 9: expected a closing"):
        read_grammar('s = a b\na = "x" "\nb = "y"\nc = "z"')


def test_keys_that_values_put_in_angles():
    grammar = read_grammar('{"bird": ["owl"], "start": ["the bird <bird>"]}')
    assert list(generate(grammar)) == [["the", "bird", "owl"]]
    with pytest.warns(UserWarning, match="<bird> is read as a word"):
        read_grammar("start ::= the <bird>\nbird ::= owl")


def test_stars_around_a_head_do_not_repeat_it_in_silence():
    assert with_warnings("S -> NP *VP*\nNP -> owls\nVP -> hunt")[1]


def test_a_missing_quote_is_found_on_its_own_line():
    with pytest.raises(GrammarError, match="line 2, column 7: expected a closing"):
        read_grammar("S ::= '{' A\nA ::= 'a")


def test_a_line_that_is_no_rule_is_not_dropped_in_silence():
    with pytest.warns(UserWarning, match="line 2: this line is left out"):
        read_grammar("S -> owls hunt\nwritten on a rainy day in May")
    with pytest.raises(GrammarError, match="line 2, column 3: expected an arrow"):
        read_grammar("S -> A A\nA b | c\nA -> a")
    with pytest.warns(UserWarning, match="line 1: this line is read as a rule"):
        read_grammar("S: S A\nS -> A A\nS -> b\nA -> a\nA -> c")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{'S': [open('made', 'w')]}", "column 8: .*Nothing in this file is run"),
        ('{"S": ["a"],\n "A": ["b" ', "line 2.*expected JSON or a Python literal"),
        ('{"name": "owl", "version": "two"}', "expected a grammar"),
        ('{"origin": ["#bird# hunts"], "bird": ["owl"]}', "Tracery"),
    ],
)
def test_other_dictionaries_are_refused(text, message):
    with pytest.raises(GrammarError, match=message):
        read_grammar(text)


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
    grammar, _ = with_warnings("S:SS|Sa|aABb\nA:ε\nB:SS|Sa")
    assert len(grammar.productions()) == 6
