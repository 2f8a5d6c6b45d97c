"""Notations that we do not know are errors, and never words."""

import pytest

from nltk_cky import GrammarError, compare_grammars, read_grammar
from tests.notations.reading import nltks, offers, readings, rules

pytestmark = pytest.mark.filterwarnings("error")

WORDS = "\nNP -> owls\nVP -> hunt"
DIGITS = "N -> D N | D\nD -> "


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"S -> a S b \mid c", r"column 12: \\mid may be markup"),
        (r"S -> aSb \| c", "markup"),
        ("S -&gt; a S b | c", "&gt; may be markup"),
        ("S -> A B <br>\nA -> a\nB -> b", "markup"),
        ("E -> E + T { $$ = $1 + $3 } | T\nT -> id", "markup"),
        ("S -> A \u200b B\nA -> a\nB -> b", "markup"),
        ("S -> «owls» S | «hunt»", "a quotation"),
        ('{"S": ["NP NP"], "NP": ["\'owls\'"]}', "a quotation"),
        ("S -> A^* b\nA -> a", "an operator"),
        ("S -> A⁺ b\nA -> a", "an operator"),
        ("S -> N N\nN -> owls | mice | ...\nV -> hunt", "line 2.*short for many words"),
        ("S -> N N\nN -> owls | mice | etc.\nV -> hunt", "short for many words"),
        (DIGITS + "1 | 2 | ... | 20", "short for many words"),
        (DIGITS + "0 1 2 3 4", "short for many words"),
        (DIGITS + "0-7", "short for many words"),
        (DIGITS + "a to z", "short for many words"),
        (DIGITS + r"\d", "short for many words"),
        (DIGITS + "any digit", "prose"),
        ("S -> 'a' S [O.3] | 'b' [O.7]", "a weight with a slip"),
        ("S -> 'a' S [p1] | 'b' [p2]", "no class"),
        ("S -> NP{N=?n} VP{N=?n}\nNP{N=sg} -> 'he'\nVP{N=sg} -> 'runs'", "features"),
        ("<c> ::= <any printable character> | 'x'", "prose"),
        ("<c> ::= <string of letters> | x", "prose"),
        ("S -> a S b | empty string", "prose"),
        ("S::='a'S|'epsilon'", "meant as empty"),
        (r"N ::= [0-9]+\.[0-9]+", "part of a pattern"),
        ("<s> ::= <a> b\n<a> ::== a | c", "line 2, column 8.*part of the arrow"),
        ("S->>aA|b\nA->>aS|c", "part of the arrow"),
        ("S|->a S|b", "part of the arrow"),
        ("S <=> a S | b", "part of the arrow"),
        ("S→AB A→a B→b", "column 6: A→ may be a second rule"),
        ("E->E+T|T T->i\nT->(E)|n", "-> may be a second rule"),
        ("S -> L S | L\nL -> [a-Z]", r"\[a-Z] may be a class with a slip"),
        ("S N N 1.0\nN owls 0.5 V hunt 0.5\nN mice 0.5", "line 2, column 8.*a weight"),
        ("S -> aSb or ab", "or may be meant as a bar"),
        ("S -> aSb; ab", "meant as a bar"),
        ("S ::= 'a' *T\nT ::= 'b'", "a prefix"),
        ("S ::= 'a' | 'b' ... | 'z'", "short for many words"),
        ("S ::= ['a'-'z']", "short for many words"),
        ("S ::= [a-z, A-Z]", "no class"),
        ("S ::= [1-12]", "no class"),
        ("S -> N N\nN -> ['owls', 'mice']", "a list of alternatives"),
        ("S -> N N | N\nN -> owls, mice, voles", "a list of alternatives"),
        ("S -> N N | N\nN -> owls or mice", "a list of alternatives"),
        ("S -> NP VP {S.sem = VP.sem}" + WORDS, "S.sem may be an attribute"),
        ("S -> NP VP   owls hunt mice" + WORDS, "column 14: owls may be no word"),
        ("S -> NP VP - a sentence" + WORDS, "- may be no word"),
        ("S -> NP VP*NP" + WORDS, r"\* may be no word"),
        ("<n> ::= <d>+.<d>+\n<d> ::= 0|1", r"column 12: \+ may be no word"),
        ("<n> ::= <d>_opt x\n<d> ::= 0|1", "an operator"),
        ("<n> ::= <d> , ... , <d>\n<d> ::= 0|1", "short for many words"),
        ("S -> a^2 S | b", "an operator"),
        ("S -> **if** S | x", "a quotation"),
        ("S -> aS v b", "meant as a bar"),
        ("S -> a S b | episilon", "meant as empty"),
        ("S -> a S b | __EPS__", "meant as empty"),
        ("S ::= 'a' [0, 1]", "no class"),
        ("S ::= 'a' [0 - 9]", "no class"),
        ("S ::= 'a' [1,2,3]", "no class"),
        ("S ::= 'a' [[:alpha:]]", "no class"),
        ("S ::= 'a' [0..9]", "a count or a range"),
        ("S ::= 'a' {2..3}", "a count or a range"),
        ("S ::= 'a'[2] 'b'", r"\[2] may be no weight"),
        ("S ::= 'a' to 'z'", "prose"),
        ("S ::= 'a' or 'b'", "prose"),
        ("S ::= 'a' | 0x41", "prose"),
        ("S ::= [+|-] '1'", "no class"),
        ("S ::= 'a' [WFC: Unique]", "no class"),
        ("(S -> NP VP)\n(NP -> owls)\n(VP -> hunt)", "nothing round a rule"),
        ("P(S -> a S) = 0.7\nP(S -> b) = 0.3", "nothing round a rule"),
        ("S -> a S | 0.7\nS -> b | 0.3", "a weight"),
        ("S -> a S 70 %\nS -> b 30 %", "a weight"),
        ("S -> N N 1.0\nN -> owls 0.5 mice 1.0", "line 2, column 11.*a weight"),
        ("S -> NP + VP" + WORDS, r"\+ may be no word"),
        ("S -> $A $B\nA -> a\nB -> b", r"\$ may be no word"),
        ("S -> NP * VP" + WORDS, r"\* may be no word"),
        ("E : T x : id\nT : id : id", ": may be no word"),
        ("S -> a S | b epsilon", "meant as empty"),
        ("list -> item +\nitem -> a | b", r"\+ may be no word"),
        ("S -> a S / 0.7\nS -> b / 0.3", "/ may be no word"),
        ("S -> a S prob 0.7\nS -> b prob 0.3", "prob may be no word"),
        ("S NP VP 12 1.0\nNP owls 3 1.0\nVP hunt 4 1.0", "12 may be no word"),
        ("E -> E + T r1\nE -> T r2\nT -> id r3", "r1 may be no word"),
    ],
)
def test_the_error_offers_to_take_it_as_written(text, message):
    with pytest.raises(GrammarError, match=message) as caught:
        read_grammar(text)
    [options] = offers(caught.value)
    assert "names=" in options["format"]
    assert read_grammar(text, **options).productions()


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("S -> N : N\nN -> owls\n: -> ...", "..."),
        ("S -> N N\nN -> 1-2" + "".join(f"\nN -> n{k}" for k in range(20)), "1-2"),
        ("S -> NP '*' VP\nNP → 'owls'\nVP → '...'", "..."),
        ("E -> E * | E + E | x", "*"),
        ("E->- E|x", "-"),
        ("E -> E?E:E | x", "?"),
        ("S->xR\nR->=x|>x", "="),
        ("E -> E + E | x | 0.5", "0.5"),
        (r"T -> \x . T | x", "."),
        ("S -> a S b 0.5\nS -> a b 0.5", "b"),
    ],
)  # fmt: skip
def test_words_that_only_look_so(text, word):
    assert any(word in rule.rhs() for rule in read_grammar(text).productions())


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("S ::= {'a'}+", "S -> 'a' | 'a' S"),
        ("S ::= ['a']+", "S -> 'a' | 'a' S"),
        ("S ::= {'a' 'b'}? 'c'", "S -> 'c' | 'a' 'b' 'c'"),
        ("S ::= {'a'}* 'c'", "S -> 'c' | 'a' S"),
        ("<n> ::= [+-]?<d>\n<d> ::= 1", "S -> '1' | '+' '1' | '-' '1'"),
        ("<n> ::= <s>?<d>\n<s> ::= -\n<d> ::= 1", "S -> '1' | '-' '1'"),
    ],
)
def test_what_a_postfix_applies_to(text, meant):
    assert compare_grammars(read_grammar(text), nltks(meant), max_length=5)


@pytest.mark.parametrize("name", ["decl_specs", "else-part", "ident1"])
def test_a_name_without_a_rule_in_brackets_is_no_class(name):
    grammar = read_grammar(f"f ::= [{name}] 'x'")
    assert rules(grammar) == rules(nltks(f"f -> 'x' | {name} 'x'"))


@pytest.mark.parametrize("members", [".,;", "-+*/", "eE+-"])
def test_each_character_of_a_class_is_a_word(members):
    grammar = read_grammar(f"s ::= 'x' [{members}]")
    assert {rule.rhs() for rule in grammar.productions()} == {("x", c) for c in members}


def test_a_weight_with_a_leading_zero_is_one_in_nltks_syntax():
    assert rules(read_grammar("S -> 'a' [01]")) == rules(nltks("S -> 'a' [01]"))


def test_tokens_in_angles_need_no_spaces():
    [rule] = read_grammar("<e> ::= <id><op>x").productions()
    assert rule.rhs() == ("<id>", "<op>", "x")


def test_braces_repeat_before_a_plus_that_is_a_word():
    grammar = read_grammar("S -> {a}+", format="braces=repeat postfix=word")
    assert compare_grammars(grammar, nltks("S -> '+' | 'a' S"), max_length=5)


@pytest.mark.parametrize(
    "text",
    [
        "A, B -> a\nS -> A B",
        "S -> NP VP\nowls -> NP\nhunt -> VP",
        "S -> A B\nB\nA -> a\nB -> b",
        "S -> A B\n\u0410 -> a\nB -> b",
        "E -> T E'\nE\u2019 -> + T E\u2019 | ε\nT -> id",
        "E -> E1 + T | T\nT -> id",
        "<n> ::= <d> | <n> <d\n<d> ::= 0 | 1",
        "stmt -> expr_opt ;\nexpr -> id | expr + id",
        "R -> R|R | RR | a",
        "S -> aA | a",
        "TOP ; 1.0\nS -> N N ; 1.0\nN -> owls ; 1.0",
        "S -> (NP VP)" + WORDS,
        "S -> NP VP\nNP -> owl(s)\nVP -> hunt",
        "S -> NP_1 VP NP_2" + WORDS,
        "S -> NP VP" + WORDS + "\nInput: owls hunt",
        "S -> N N\nN -> {owls | mice}",
        "S = N N\nN = 'owls', 'mice'",
        "S -> (ab)* | c",
        "<n> ::= <if stmt> x | <if_stmt>\n<if_stmt> ::= 0|1",
        "bit ::= [01]",
        "s ::= x:'a' y:'b'",
        "s ::= 'a'^2 'b'",
        "NP -> NP PP\nP -> from",
        "w ::= v | 'x' w\nv ::= [aeiou]",
        "w ::= [IVXLCDM]+ '.'",
        "w ::= [NBKQR] [a-h]",
        "w ::= [id] 'x' | [0-9]",
        "S -> ab | ba",
        "VALUE -> a | PAIR | LIST\nPAIR -> VALUE , VALUE\nL -> xL | x",
        "S->a,SA|b,B\nA->c,A|c\nB->b,B|b",
        "S->A|B\nA->\na\nB->a",
        "S->A|B\nB->a\nA->\na",
        "V = {S, A}\nS -> A +\nA\nA -> a | ( S )",
        "S -> I\n := E | x\nI -> i\nE -> y",
        "S -> Arg-list ; | Arg-List\nArg-list -> x",
        "E -> T || x || y\nT -> y || z && w",
        "E -> E+T || T\nT -> i",
        "<s> ::= <item> | other\n<item> ::= a\n<other> ::= b",
        "list -> [ ( item ( , item ) * ) ? ]\nitem -> id | list",
        "VP -> V NP ?\nNP -> (Det) N\nDet -> the\nN -> owls\nV -> hunt",
        "A-1A : 0.75\n  | 0 : 0.25",
        "top 2 pair pair\npair 2 one one\none 1 TK_A\none 1 eps",
        "expr: x | sum of two\n  sum of two: expr + expr",
        "S A\na b\nS':S\nS:aA\nA:b",
        "S ::= T % ','\nT ::= 'x'",
        "S ::= T ** ','\nT ::= 'x'",
        'S ::= """ C """\nC ::= "x"',
        "S -> NP NP\nNP -> 'owls', 'mice'",
        "s --> np, vp\nnp --> [owls]\nvp --> [hunt]",
        "VP -> V {NP, PP}\nV -> hunt\nNP -> owls\nPP -> here",
        "NP -> (Det) (Adj)+ N\nDet -> the\nAdj -> old\nN -> owls",
        "list -> [ [item (, item)*] ]\nitem -> id | list",
        "top seq stmt\n; = id\ntop\ntop seq\nseq stmt ; seq\nseq stmt\nstmt id = id",
    ],
)
def test_what_may_be_meant_otherwise_is_refused(text):
    with pytest.raises(GrammarError, match=r"line \d+, column \d+"):
        read_grammar(text)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("S -> a S b | ab", "S -> 'a' S 'b' | 'a' 'b'"),
        ('E -> x X\nX -> + E | "', "E -> 'x' X ; X -> '+' E | "),
        ("S -> A A\nA -> a | NULL", "S -> A A ; A -> 'a' | "),
        ("S -> aS | bG\nG -> &", "S -> 'a' S | 'b' G ; G -> "),
        ("S -> aSb | φ", "S -> 'a' S 'b' | "),
        ("S -> a S 0.7,\nS -> b 0.3,", "S -> 'a' S [.7] | 'b' [.3]"),
        ("num -> 0num | 1num | digit\ndigit -> 2 | F", "num -> '0' num | '1' num | digit ; digit -> '2' | 'F'"),  # noqa: E501
    ],
)  # fmt: skip
def test_what_was_meant_is_read_or_offered(text, meant):
    assert rules(nltks(meant)) in map(rules, readings(text))
