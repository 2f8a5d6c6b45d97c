"""Each notation, on the shared samples and on texts whose meaning is written beside."""

# ruff: noqa: E501 (a case reads best on one line)

import re
import warnings
from functools import partial
from pathlib import Path

import nltk
import pytest
from click.testing import CliRunner

from nltk_cky import (
    CKYParser,
    GrammarError,
    ViterbiCKYParser,
    check_grammar,
    compare_grammars,
    generate,
    load_grammar,
    read_grammar,
    write_grammar,
)
from nltk_cky.cli import main
from tests.corpora import nltk_resource
from tests.notations.reading import nltks, read_or_none, readings, rules

FOUND = Path(__file__).parent.parent / "data" / "as-found"
pytestmark = pytest.mark.filterwarnings("error")


def command(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


@pytest.mark.parametrize(
    "name",
    "weight-last.pcfg decimal-commas.pcfg weight-in-parentheses.pcfg "
    "weight-after-hash.pcfg counts.txt".split(),
)
def test_weighted_samples(name):
    tree = ViterbiCKYParser(load_grammar(FOUND / name)).parse_one(
        "owls hunt mice".split()
    )
    assert (tree.label(), tree.prob()) == ("S", pytest.approx(0.1875))
    result = command("parse", FOUND / name, "owls hunt mice", "--probability")
    assert 2 ** float(result.output) == pytest.approx(0.1875)


@pytest.mark.parametrize(
    ("name", "sentence", "count"),
    [
        ("unspaced.txt", "aabb", 1),
        ("unspaced.txt", "aab", 0),
        ("unspaced-cnf.txt", "baaba", 2),
        ("unspaced-arithmetic.txt", "id+id*(id)", 1),
        ("angle-brackets.bnf", "101", 1),
        ("operators.cfg", "the small grey owls hunt mice in fields", 2),
        ("operators-quoted.ebnf", "[x,[x],[]]", 1),
        ("brackets-as-words.cfg", "[ x + x ] * ( x )", 1),
        ("epsilon-spelled.cfg", "a a b b", 1),
        ("empty-quotes.cfg", "a a b b", 1),
        ("final-semicolons.cfg", "owls hunt mice", 1),
        ("printed.cfg", "owls hunt mice", 1),
        ("prolog.pl", "owls hunt mice", 1),
        ("phrases.cfg", "barn owls hunt in New Mexico", 1),
        ("decomposed-accents.cfg", "el b\u00faho", 1),
    ],
)
def test_samples(name, sentence, count):
    parser = CKYParser(load_grammar(FOUND / name))
    assert parser.count(parser.tokenize(sentence)) == count
    assert command("parse", FOUND / name, sentence, "--count").stdout == f"{count}\n"


def test_samples_with_faults():
    with pytest.warns(UserWarning, match="line 3: NP -> 'mice' has no weight"):
        grammar = load_grammar(FOUND / "weight-missing.pcfg")
    assert [problem.kind for problem in check_grammar(grammar)] == ["weight"]
    with pytest.raises(ValueError, match=r"line 2, column 19: .*encoding="):
        load_grammar(FOUND / "one-stray-byte.cfg")
    result = command("check", FOUND / "misspelt-symbol.cfg")
    assert result.exit_code == 1
    assert re.match(
        r"Notation: .*without quotes\nStart symbol: S\nWords: 'Nuon' .*\n"
        r"typo: Nuon on line 3 .* Did you mean Noun\?",
        result.output,
    )


ANBN = "S -> 'a' S 'b' | "
OWLS = "S -> N V [1.0] ; N -> 'owls' [0.25] | 'mice' [0.75] ; V -> 'hunt' [1.0]"
PLAIN_OWLS = "S -> N V ; N -> 'owls' | 'mice' ; V -> 'hunt'"
SUMS = "E -> E '+' T | T ; T -> '(' E ')' | 'id'"


def owls(one, quarter, rest, form="{rule} {weight}"):
    parts = "S -> N V", "N -> owls", "N -> mice", "V -> hunt"
    return "\n".join(
        form.format(rule=rule, row=rule.replace("-> ", ""), weight=weight)
        for rule, weight in zip(parts, [one, quarter, rest, one], strict=True)
    )


SAME_RULES = [
    *(
        (owls("1.0", "0.25", "0.75", form), OWLS)
        for form in [
            *("{rule} : {weight}", "{rule}, {weight}", "{rule};{weight}"),
            *("{rule} <{weight}>", "{rule} {{{weight}}}", "{rule} (p={weight})"),
            *("{weight} {rule}", "[{weight}] {rule}", "{weight}: {rule}"),
            *("{row} {weight}", "{rule} [{weight}];", "{rule} {weight} # why"),
            *("{rule}({weight})", "{rule} @ {weight}", "{rule} {weight} // why"),
            *("{rule} p={weight}", "{rule} prob: {weight}"),
        ]
    ),
    *(
        (owls(*numbers, form), OWLS)
        for form in ("{rule} {weight}", "{rule} [{weight}]", "{rule} ; {weight}")
        for numbers in [
            ("1", "1/4", "3/4"),
            ("100%", "25%", "75%"),
            ("1", ".25", "7.5e-1"),
            ("1,0", "0,25", "0,75"),
            ("0.0", "-2.0", "-0.4150374993"),
            ("0", "-1.3862943611", "-0.2876820725"),
        ]
    ),
    (owls(4, 2, 6, "{rule} [{weight}]"), OWLS),
    (owls(4, 2, 6, "{weight} {rule}"), OWLS),
    (owls(4, 2, 6, "{rule} ({weight})"), OWLS),
    ("S -> N V 1\nN -> 'owls' 1 | 'mice' 3\nV -> 'hunt' 1", OWLS),
    ("S -> 1.0 N V\nN -> 0.25 owls | 0.75 mice\nV -> 1.0 hunt", OWLS),
    ("S -> N V ; 1\nN -> 'owls' ; .25\nN -> 'mice' ; .75\nV -> 'hunt' ; 1", OWLS),
    ("S -> , 0.5 | : 0.25 | 7 0.25", "S -> ',' [.5] | ':' [.25] | '7' [.25]"),
    *(
        (owls("1.0", "0.25", "0.75", form).replace("->", arrow), OWLS)
        for form, arrow in [
            *(("{weight} {rule}", ":"), ("{rule} {weight}", ">")),
            *(("{weight} {row};", ""), ("{weight} {row} .", ""), ("{weight} {row} // why", "")),
        ]
    ),
    *(
        (form.format(nothing), "S -> 'a' S [.25] | [.75]")
        for form in ["S -> a S ; .25\nS -> {} ; .75", "1 S a S\n3 S {}", "S a S .25\nS {} .75"]
        for nothing in ["ε", "epsilon"]
    ),
    ("S a S, 0.25\nS ε, 0.75", "S -> 'a' S [.25] | [.75]"),
    ("S > a S 0.25\n  | 0.75", "S -> 'a' S [.25] | [.75]"),
    ("3 S N N\n3 N 'barn owls'", "S -> N N [1] ; N -> 'barn owls' [1]"),
    ("3 S C C\n3 C and\n1 C &", "S -> C C [1] ; C -> 'and' [.75] | '&' [.25]"),
    ("S -> a S 0.5 | 0.5", "S -> 'a' S [.5] | [.5]"),
    # Numbers that are words
    ("Digit -> 0 | 1", "Digit -> '0' | '1'"),
    ("N -> route 66", "N -> 'route' '66'"),
    ("S -> 0 S 1 | 0 1", "S -> '0' S '1' | '0' '1'"),
    ("S -> A 1 | A 0\nA -> A 0 | 1", "S -> A '1' | A '0' ; A -> A '0' | '1'"),
    ("N -> 0.5 | 1.5", "N -> '0.5' | '1.5'"),
    ("V -> python 3.11 | python 2.7", "V -> 'python' '3.11' | 'python' '2.7'"),
    ("S -> V\nV -> python 3.11 | python 2.7", "S -> V ; V -> 'python' '3.11' | 'python' '2.7'"),
    ("S -> A # 1\nA -> B # 2\nB -> b # 3", "S -> A ; A -> B ; B -> 'b'"),
    # Layout
    ("1. S -> N V\n2. N -> owls | mice\n3. V -> hunt", PLAIN_OWLS),
    ("(1) S -> N V\n(2) N -> owls | mice\n(3) V -> hunt", PLAIN_OWLS),
    ("S -> N V (1)\nN -> owls (2)\nN -> mice (3)\nV -> hunt (4)", PLAIN_OWLS),
    *((f"S{arrow}N V\nN{arrow}owls|mice\nV{arrow}hunt", PLAIN_OWLS) for arrow in ["-->", "--->", "==>"]),
    ("1. S N V\n2. N owls\n3. N mice\n4. V hunt", PLAIN_OWLS),
    ("1. S:N V\n2. N:owls\n3. N:mice\n4. V:hunt", PLAIN_OWLS),
    ("1. S -> N V 1.0\n2. N -> owls 0.25 | mice 0.75\n3. V -> hunt 1.0", OWLS),
    ("S -> N V # 1.0 // why\nN -> owls # 0.25\nN -> mice # 0.75\nV -> hunt # 1.0", OWLS),
    ("S -> f(A){S} | b\nA -> a", "S -> 'f' '(' A ')' '{' S '}' | 'b' ; A -> 'a'"),
    ("S -> NP VBZ\nNP -> NNP | Noun\nNoun -> owls", "S -> NP 'VBZ' ; NP -> 'NNP' | Noun ; Noun -> 'owls'"),
    ("S -> IF F\nF -> x | y", "S -> 'IF' F ; F -> 'x' | 'y'"),
    ("start : sum ;\nsum : sum OP id | id ;\nOP : plus ;", "start -> sum ; sum -> sum OP 'id' | 'id' ; OP -> 'plus'"),
    ("G = (V, T, P, S)\nS -> aSb | ε", ANBN),
    ("S -> N V; N -> owls | mice; V -> hunt", PLAIN_OWLS),
    ("S -> N V.\nN -> owls | mice.\nV -> hunt.", PLAIN_OWLS),
    ("S -> N\n  V ;\nN -> owls\n  | mice\n  ;\nV -> hunt ;", PLAIN_OWLS),
    ("S -> N V\nN -> owls |\n  mice\nV ->\n  hunt", PLAIN_OWLS),
    ("S\n  -> N V\nN -> owls\n  -> mice\nV -> hunt", PLAIN_OWLS),
    ("Grammar\nS -> N V\nLexicon:\nN -> owls | mice\nV -> hunt", PLAIN_OWLS),
    ("// one\nS -> N V /* two\n-> */\n% three\nN -> owls | mice // four\nV -> hunt", PLAIN_OWLS),
    ("(* a *)\nS = N V (* b *)\nN = owls | mice\nV = hunt", PLAIN_OWLS),
    ("S ⇒ N V\nN := owls | mice\nV –> hunt", PLAIN_OWLS),
    ("E -> ‘(‘ E ‘)’ | “”", "E -> '(' E ')' | "),
    ("```\nS -> N V\nN -> owls ∣ mice\nV -> hunt\n```", PLAIN_OWLS),
    ("E -> E || E 丨 E && E 丨 x", "E -> E '||' E | E '&&' E | 'x'"),
    ("E -> E // E | E % E | x", "E -> E '//' E | E '%' E | 'x'"),
    ("S -> x = E ;\nE -> y", "S -> 'x' '=' E ';' ; E -> 'y'"),
    ("P -> 's | o'clock\nN -> owls | mice", "P -> \"'s\" | \"o'clock\" ; N -> 'owls' | 'mice'"),
    ("P -> 's | 'll\nN -> owls | mice | voles", "P -> \"'s\" | \"'ll\" ; N -> 'owls' | 'mice' | 'voles'"),
    # The empty string
    *(
        (f"S -> {start} | {mark}", ANBN)
        for start in ("aSb", "a S b", "'a' S 'b'")
        for mark in [*"ε ϵ λ Λ ɛ eps EPSILON lambda lamda Îµ <empty> %empty '' \"\"".split(), "\\epsilon", ""]
    ),
    ("T -> λ x . T | x", "T -> 'λ' 'x' '.' T | 'x'"),
    ("G -> alpha | beta | epsilon", "G -> 'alpha' | 'beta' | 'epsilon'"),
    ("S -> aA | $\nA -> bS | $", "S -> 'a' A | ; A -> 'b' S | "),
    ("Terminals: a, b\nS -> aSb | e", ANBN),
    ("A -> 0A1 | B\nB -> #", "A -> '0' A '1' | B ; B -> '#'"),
    ("A -> full | empty", "A -> 'full' | 'empty'"),
    ("L -> c | d | e | L L", "L -> 'c' | 'd' | 'e' | L L"),
    # No spaces
    ("S0 -> S\nS->aSb|ab", "S0 -> S ; S -> 'a' S 'b' | 'a' 'b'"),
    ("0.5 S aSb\n0.5 S c", "S -> 'a' S 'b' [.5] | 'c' [.5]"),
    ("S -> 0S1 | 01", "S -> '0' S '1' | '0' '1'"),
    ("bits -> 0bits | 1bits | ε", "bits -> '0' bits | '1' bits | "),
    ("S -> A1A2\nA1 -> a\nA2 -> bc", "S -> A1 A2 ; A1 -> 'a' ; A2 -> 'b' 'c'"),
    ("S -> aSb/ε", ANBN),
    ("S -> aA, A -> b", "S -> 'a' A ; A -> 'b'"),
    ("S -> aS | aB | a", "S -> 'a' S | 'a' B | 'a'"),
    ("S -> (S)S | ε", "S -> '(' S ')' S | "),
    ("S -> (S) S | ε", "S -> '(' S ')' S | "),
    ("S -> SS | [S] | ()", "S -> S S | '[' S ']' | '(' ')'"),
    ("S -> SS+ | SS* | a", "S -> S S '+' | S S '*' | 'a'"),
    ("R -> R+R | R* | (R) | a", "R -> R '+' R | R '*' | '(' R ')' | 'a'"),
    ("S -> iEtSeS | a\nE -> b", "S -> 'i' E 't' S 'e' S | 'a' ; E -> 'b'"),
    ("E -> E+T | T\nT -> (E) | id", SUMS),
    ("E -> E + T | T\nT -> (E) | id", SUMS),
    ("E -> E+T/T\nT -> (E)/id", SUMS),
    ("sum -> sum-one | one\none -> (sum) | 1", "sum -> sum '-' one | one ; one -> '(' sum ')' | '1'"),
    ("S -> NV\nN -> owls | mice\nV -> hunt", PLAIN_OWLS),
    ("S -> N V\nN -> Sam | Nancy | N/A\nV -> C++ | U.S. | S-curve", "S -> N V ; N -> 'Sam' | 'Nancy' | 'N/A' ; V -> 'C++' | 'U.S.' | 'S-curve'"),
    ("S -> A B\nA -> ab\nB -> ba", "S -> A B ; A -> 'ab' ; B -> 'ba'"),
    ("S -> if ( E ) { S } | x [ E ]\nE -> x", "S -> 'if' '(' E ')' '{' S '}' | 'x' '[' E ']' ; E -> 'x'"),
    ("S -> SI-S x | NP-TMP y\nS -> NP\nNP -> z", "S -> 'SI-S' 'x' | 'NP-TMP' 'y' | NP ; NP -> 'z'"),
    ("S -> TO go\nTO -> TO\nTO -> to", "S -> TO 'go' ; TO -> 'TO' | 'to'"),
    ("S -> N V\nN -> owls, mice\nV -> hunt, sleep", "S -> N V ; N -> 'owls' | 'mice' ; V -> 'hunt' | 'sleep'"),
    ("S ->\n  | a S\n  | ε", "S -> 'a' S | "),
    ('c = " "|"!" ;', "c -> ' ' | '!'"),
    ("F -> '('e')' | 'x'\ne -> F", "F -> '(' e ')' | 'x' ; e -> F"),
    ("E -> E+T T\nT -> (E) id", SUMS),
    ("a b\nS -> aSb | ε", ANBN),
    ("S -> AB\nA -> a | e\nB -> b | e", "S -> A B ; A -> 'a' | ; B -> 'b' | "),
    ("S -> in >> V, V\nV -> x | y", "S -> 'in' '>>' V ',' V ; V -> 'x' | 'y'"),
    # Other programs
    ("s --> n, (v ; []).\nn --> [owls, 'O''Neil'] | \"ab\". % c\nv --> [','].", "s -> n v | n ; n -> 'owls' \"O'Neil\" | 'a' 'b' ; v -> ','"),
    ("[S -> N V, N -> 'owls',\n N -> 'mice', V -> 'hunt']", PLAIN_OWLS),
    (str(nltks(OWLS)), OWLS),
]  # fmt: skip


@pytest.mark.parametrize(("text", "meant"), SAME_RULES)
def test_texts_and_their_meaning(text, meant):
    grammar, expected = read_grammar(text), nltks(meant)
    assert (grammar.start(), rules(grammar)) == (expected.start(), rules(expected))
    assert rules(read_grammar(write_grammar(grammar))) == rules(grammar)


def test_in_a_long_list_of_a_table_epsilon_is_a_word():
    words = ["α", "ε", "lambda", "|", *(f"w{k}" for k in range(20))]
    grammar = read_grammar("\n".join(["2 S N N", *(f"2 N {word}" for word in words)]))
    assert [rule.rhs() for rule in grammar.productions()[1:]] == [(w,) for w in words]


@pytest.mark.parametrize(
    "text",
    [
        "Nonterminals: S A\nTerminals: 0 1\nStart: S\n  S = 0 S 1\n    | A\n  A = 1 A\n    | 0",
        "1. S = B b a : 0.5 # the first rule\n2. S = a A B b : 0.5\n3. A = epsilon : 1.0\n4. B = B c : 1.0",
    ],
)
def test_no_far_fetched_reading_stands_in_for_the_plain_one(text):
    grammar = read_or_none(text)
    assert grammar is None or (str(grammar.start()), len(grammar.productions())) == (
        "S",
        4,
    )


def test_a_list_of_counted_words_is_no_table_even_by_name():
    with pytest.raises(GrammarError, match="only one name and a number"):
        read_grammar("12 owls\n7 mice", format="weights-first")


def test_labels_keep_their_primes_and_angle_brackets():
    grammar = read_grammar("E -> TE'\nE' -> +TE' | ε\nT -> id")
    assert str(grammar.productions()[1]) == "E' -> '+' T E'"
    grammar = read_grammar(
        '<a list> ::= <an item>","<a list> | <an item>\n<an item> ::= "x"'
    )
    assert str(grammar.productions()[0]) == "<a list> -> <an item> ',' <a list>"


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("S -> a* b+", "S -> 'a' S | B ; B -> 'b' | 'b' B"),
        ("S -> a (NP) c\nNP -> b", "S -> 'a' 'c' | 'a' 'b' 'c'"),
        ("NP -> (D)(A)N\nD -> d\nA -> a\nN -> n", "S -> 'n' | 'd' 'n' | 'a' 'n' | 'd' 'a' 'n'"),
        ("NP -> (very big) N\nN -> n", "S -> 'n' | 'very' 'big' 'n'"),
        ("S -> ('a' | 'b')+ 'c'?", "S -> X | X 'c' | X S ; X -> 'a' | 'b'"),
        ("S -> 'a'{2,3} 'b'{2}", "S -> 'a' 'a' B | 'a' 'a' 'a' B ; B -> 'b' 'b'"),
        ("S -> [a-c] 0..1", "S -> L '0' | L '1' ; L -> 'a' | 'b' | 'c'"),
        ("S ::= [+-]? [0-1]", "S -> D | '+' D | '-' D | ; D -> '0' | '1'".replace("| ;", ";")),
        ("S ::= 'a'..'c' | 'x' | ... | 'z'", "S -> 'a' | 'b' | 'c' | 'x' | 'y' | 'z'"),
        ("E -> T { + T }\nT -> ( E ) | id", SUMS),
        ("<e> ::= <t> {+ <t>}\n<t> ::= (<e>) | id", SUMS),
        ("E -> T (+ T)*\nT -> (E) | id", SUMS),
        ('E = T {"+" T} .\nT = "(" E ")" | "id" .', SUMS),
        ("a sum = a term, {'+', a term};\na term = '(', a sum, ')'\n | 'id';", SUMS),
        ("E ::= T ( '+' T ) *\nT ::= ( '(' E ')' ) | 'id'", SUMS),
        ("S -> if x S [ else S ] | y", "S -> 'if' 'x' S | 'if' 'x' S 'else' S | 'y'"),
        ("S -> NP, VP\nNP -> a\nVP -> b, NP", "S -> 'a' 'b' 'a'"),
    ],
)  # fmt: skip
def test_operators(text, meant):
    assert compare_grammars(read_grammar(text), nltks(meant), max_length=7)


def test_the_subject_is_flat_in_both_trees():
    parser = CKYParser(load_grammar(FOUND / "operators.cfg"))
    trees = parser.parse("the small grey owls hunt mice in fields".split())
    assert [[child.label() for child in tree[0]] for tree in trees] == 2 * [
        ["Det", "Adj", "Adj", "N"]
    ]


@pytest.mark.parametrize(
    "text", ["S -> {}'a'{}", "S -> {}a{}", "s --> {}[a]{}.", "S[A={}x{}] -> 'a'"]
)
def test_deep_nesting_is_refused(text):
    opener, closer = ("B[A=", "]") if "[A=" in text else "()"
    with pytest.raises(GrammarError, match="line 1"):
        read_grammar(text.format(opener * 100_000, closer * 100_000))


def test_a_large_bound_is_no_weight():
    sentences = generate(read_grammar("S -> 'a'{1,1000}"))
    assert sorted(map(len, sentences)) == list(range(1, 1001))


@pytest.mark.parametrize(
    ("text", "meant", "warning"),
    [
        ("%start S\nS -> ''", "S -> ''", "word of no letters"),
        ("S -> 'a' S | null", "S -> 'a' S | null", "null is a symbol with no rule"),
    ],
)
def test_an_oddity_in_nltks_syntax_keeps_its_meaning(text, meant, warning):
    with pytest.warns(UserWarning, match=rf"<text>, line \d: .*{warning}"):
        assert rules(read_grammar(text)) == rules(nltks(meant))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("N -> owls 0.6 | mice 0.6", "sum to 1.2, not 1"),
        ("S -> N\nN -> owls 0.6 | mice 0.4", "weight.* each rule of S"),
        ("S -> N 1.0\nN -> owls | mice", "1.0 may be a word or a weight"),
        ("S a S 0.5\nS e 0.5", "e may be a word or the empty string"),
        ("3 S a | b\n3 S c", "one alternative after a weight"),
        ("S ~> A A 1.0\nA ~> a 1.0", "an arrow"),
        ("1 S A A\n2 A a\n3 A b", "a rule's number or a weight"),
        ("S A A\nA a\nA b\nedited", "an arrow"),
        ("E:E+E\nE:-E\nE:x", "an arrow"),
        ("S = f(A, B)\nA -> a B\nB -> b", "an arrow"),
        ("Rules:\n  S ~ a S\n  S ~ b", "part of a header"),
        ("int main (int n)\n{\n  return n + 1;\n}", "an arrow"),
        ("S -> a A;\nA -> b;\n;", "an arrow"),
        ("a cat saw the dog\nthe dog saw a cat\na dog saw a cat", "a has no sentence"),
        ("E>E+T|T T>F|TxF F>(E)|a", "an arrow"),
        ("S -> (Op) id (+ id)*\nOp -> + | -", "a word or an operator"),
        ("S -> 'a'* [1.0]", "no weights in a grammar with operators"),
        ("S -> 'a'* ('b'", "with its match"),
        ("root ::= 'a' [^z-a]", "rising range"),
        ("S = 'a'*, S - 'b';", "expected a symbol"),
        ("S -> ('a'|'b')* 'a' ('a'|'b'){30}", "too many rules"),
        ("S -> 'a'{1,999999999}", "too many rules"),
        ("S -> " + "(" * 51 + "'a'" + ")*" * 51, "at most 50 nested"),
        ("S -> a [0.5] [0.5]", "only one weight"),
        ("S ; 0.5\nA ; 0.5\nS -> A ; 1\nA -> a ; 1", "only one start"),
        ("S -> owls hunt\nwritten on a rainy day", "an arrow"),
        ("S -> A A\nA b | c\nA -> a", "an arrow"),
        ("S -> aS | b\n\nS -> cS | d", "second grammar"),
        ("S\n  a T\nT\n  ; id\n  b", "alternative or a comment"),
        ("owls 0.5\nmice 0.25", "only one name and a number"),
        ("12 owls\n7 mice", "only one name and a number"),
        ("# S = A 'b'\n# A = 'a'", "a comment of each line"),
        ("Grammar with 2 productions (start state = S)\n S -> 'a'", "2 rules, but 1"),
        ("s --> d, [a].\nd([the|X], X).", "plain clause for d"),
        ("[S] ||| [N] [V] ||| 0.5", "a table with"),
        ("[X] ||| a [X,1] ||| [X,1] b ||| 0.5", "synchronous"),
        ("byte = 8 * bit ;\nbit = '0' | '1' ;", "repetition"),
        ("byte = '#', 8*bit;\nbit = '0' | '1';", "repetition"),
        ("ROOT->[A _b] : 1.0\nA->[_a] : 1.0", "EarleyX"),
        ('start: "a" b\nb: /x+/\n%ignore " "', "Lark"),
        ('?start: "a" b\n  | b', "Lark"),
        ("%token NUM\n%%\ne : e '+' NUM | NUM ;", "yacc"),
        ('{"origin": ["#owl# hunts"], "owl": ["Bubo"]}', "Tracery"),
        ("grammar E;\ne : 'x' ;", "ANTLR"),
        ('<?xml version="1.0"?><structure><type>grammar</type>', "JFLAP"),
        ("Sum <- Num '+' Sum / Num", "PEG"),
        ("word = 1*ALPHA / %x30-39", "ABNF"),
        ("ROOT_0 -> S_0 1.0\nS_0 -> NP_1 VP_0 2.5E-4", "Berkeley"),
        (", , [1.0]\nPRP$ its [0.5]\nNN owl [0.25, 1.0E-4]", "Berkeley"),
        ("S\tNP\tVP\t01\t1/2\nVP_2\tV\tNP\t0,1\t1/1", "PLCFRS"),
        ("1 RCG:S([X][Y]) --> A([X]) B([Y])", "PLCFRS"),
        ("s --> np(N), vp(N).\nnp(sg) --> [it].", "DCG with arguments"),
        ("s --> [a], {true}.", "DCG with goals"),
    ],
)
def test_refusals(text, expected):
    with pytest.raises(GrammarError, match=rf"line \d, column \d+: .*{expected}"):
        read_grammar(text)


@pytest.mark.parametrize(
    ("format", "text", "meant"),
    [
        ("bare", "S -> aSb (S) 0.5 | epsilon", "S -> 'aSb' '(S)' '0.5' | 'epsilon'"),
        ("nltk", "S -> '' eps", "S -> '' eps"),
        ("unspaced", "S -> ab | (c)", "S -> 'a' 'b' | '(' 'c' ')'"),
        ("ebnf", "S -> ( a ) [ b ]", "S -> 'a' | 'a' 'b'"),
        ("linguist", "S -> {a | b} ( c )", "S -> 'a' | 'b' | 'a' 'c' | 'b' 'c'"),
        (
            "weights-last",
            "N -> route 66 | road 22",
            "N -> 'route' [.75] | 'road' [.25]",
        ),
    ],
)
def test_an_explicit_format_is_taken_literally(format, text, meant):
    assert rules(read_grammar(text, format=format)) == rules(nltks(meant))


@pytest.mark.parametrize("format", ["bare", "nltk"])
@pytest.mark.parametrize("mark", ["#", ""])
def test_an_explicit_format_drops_no_weights(format, mark):
    word = "'a'" if format == "nltk" else "a"
    text = f"S -> {word} S {mark} 0.25\nS -> {word} {mark} 0.75"
    weighted, *_ = sorted(
        readings(text, partial(read_grammar, format=format)),
        key=lambda grammar: not isinstance(grammar, nltk.PCFG),
    )
    assert rules(weighted) == rules(nltks("S -> 'a' S [0.25] | 'a' [0.75]"))


@pytest.mark.parametrize(
    "grammar", ["S -> N V 1.0", "S -> N V [1.0]", "S N V 1.0", "2 S N V"]
)
@pytest.mark.parametrize(
    "lexicon",
    [
        "N -> owls 0.25 | mice 0.75\nV -> hunt 1.0",
        "N -> 'owls' [0.25] | 'mice' [0.75]\nV -> 'hunt' [1.0]",
        "N owls 0.25\nN mice 0.75\nV hunt 1.0",
        "0.25 N owls\n0.75 N mice\n1 V hunt",
        "owls\tN 1\nmice\tN 3\nhunt\tV 5",
    ],
)
def test_a_separate_lexicon(tmp_path, grammar, lexicon):
    (tmp_path / "g.rules").write_text(grammar)
    (tmp_path / "g.lexicon").write_text(lexicon)
    assert rules(load_grammar(tmp_path / "g.rules")) == rules(nltks(OWLS))


def test_lines_and_names_of_nltks_resources():
    assert rules(read_grammar(["S -> 'a' S 'b'\n", "S ->"])) == rules(nltks(ANBN))
    name = "grammars/sample_grammars/toy.cfg"
    nltk_resource("sample_grammars", name)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ResourceWarning)
        assert rules(load_grammar(name)) == rules(nltk.data.load(name))
        assert command("parse", name, "the dog sat a cat").exit_code == 0
    with pytest.raises(FileNotFoundError, match=r"nltk.download\('no_grammars'\)"):
        load_grammar("grammars/no_grammars/toy.cfg")


@pytest.mark.parametrize(
    ("text", "typos"),
    [
        ("S -> Np VP\nNP -> owls\nVP -> hunt NP PP", ["Np", "PP"]),
        ("expr -> trem | expr + term\nterm -> id", ["trem"]),
        ("S -> Name saw I\nName -> Nate | Sam | name", []),
    ],
)
def test_typos(text, typos):
    problems = check_grammar(read_grammar(text, format="names=words"))
    assert [str(p.symbols[0]) for p in problems if p.kind == "typo"] == typos
