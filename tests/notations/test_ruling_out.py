"""The manual's table of what rules a reading out, in the order of its rows."""

# ruff: noqa: E501 (a case reads best on one line)

import pytest

from nltk_cky import GrammarError, compare_grammars, read_grammar
from tests.notations.reading import nltks, offers, readings, rules

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        # arrow, header
        ("S: a S 0.25\nS: b 0.75", "S -> 'a' S [.25] | 'b' [.75]"),
        ("S\nA\nB\na\nb\nS\nA -> a\nS -> A B\nB -> b", "S -> A B ; A -> 'a' ; B -> 'b'"),
        ("Variables: S, X\nS -> a X | b", "S -> 'a' X | 'b'"),
        ("S -> a A\nA -> a | b\n\nS -> A A", "S -> 'a' A | A A ; A -> 'a' | 'b'"),
        ("variaveis:S,A\ninicial:S\nterminais:a,b\nproducoes\nS: aA\nS: b\nA: a", "S -> 'a' A | 'b' ; A -> 'a'"),
        ("Variables = E, T\nTerminals = ID\nE -> T T\nT -> ID\nID -> x", "E -> T T ; T -> ID ; ID -> 'x'"),
        ("top list\nlist item list\nlist item\nitem ID", "top -> list ; list -> item list | item ; item -> 'ID'"),
        ("Gramática: G = ({S, A}, {a, b}, R, S)\nS → aA\nA → b", "S -> 'a' A ; A -> 'b'"),
        # names
        ("sum ::= sum '+' NUM | NUM", "sum -> sum '+' 'NUM' | 'NUM'"),
        ("s ::= ID '=' NUM | BOOL\nBOOL ::= 'true'", "s -> 'ID' '=' 'NUM' | BOOL ; BOOL -> 'true'"),
        ("S -> TO N\nTO -> TO\nN -> owls | mice", "S -> TO N ; TO -> 'TO' ; N -> 'owls' | 'mice'"),
        ("NP -> NP | N\nN -> owls", "NP -> NP | N ; N -> 'owls'"),
        ("S -> X X\nX -> or\nOR -> or", "S -> X X ; X -> 'or' ; OR -> 'or'"),
        ("S ===> a S | b", "S -> 'a' S | 'b'"),
        # spaces
        ("Terminals: id, ab\nS -> Sab | id", "S -> S 'ab' | 'id'"),
        ("S -> aSb | ifS | ε", "S -> 'a' S 'b' | 'if' S | "),
        # quotes
        ("S -> owls POS 1.0\nPOS -> 's 0.5 | ' 0.5", """S -> 'owls' POS [1.0] ; POS -> "'s" [.5] | "'" [.5]"""),
        # empty
        ("S -> a S $ | $\nT -> b | $", "S -> 'a' S '$' | '$' ; T -> 'b' | '$'"),
        # numbers
        ("S -> 'a' S 3 | 'b' 1", "S -> 'a' S [.75] | 'b' [.25]"),
        ("S -> NP 1.0\nNP -> owls 1.0\nROOT -> S 1.0", "ROOT -> S [1.0] ; S -> NP [1.0] ; NP -> 'owls' [1.0]"),
        # comma, slash, indent
        ("S: AB, BA\nA: a\nB: b", "S -> A B | B A ; A -> 'a' ; B -> 'b'"),
        ("S -> 'a' / 'b'", "S -> 'a' | 'b'"),
        ("S -> a | b\n  c\nT -> d", "S -> 'a' | 'b' 'c' ; T -> 'd'"),
        ("S:\n  a S\n  b", "S -> 'a' S | 'b'"),
        # end, comments
        ("S -> A A\nA -> a | ,", "S -> A A ; A -> 'a' | ','"),
        ("S : a B\nB : b | \\\nB : c", "S -> 'a' B ; B -> 'b' | '\\' | 'c'"),
        ("S -> A B;\nA -> a;\nB -> b;\nB -> c", "S -> A B ; A -> 'a' ; B -> 'b' | 'c'"),
        ("S -> # | a S\nT -> b | #", "S -> | 'a' S ; T -> 'b' | "),
        # brackets
        ("S -> if (E) S | go\nE -> x", "S -> 'if' '(' E ')' S | 'go' ; E -> 'x'"),
        ("S -> f(A) | b\nA -> a", "S -> 'f' '(' A ')' | 'b' ; A -> 'a'"),
        ("S ::= ('a' 'b') 'c'?", "S -> 'a' 'b' | 'a' 'b' 'c'"),
        ("S -> 'a' ('b' 'c')", "S -> 'a' | 'a' 'b' 'c'"),
        ("S ::= 'a' [else-part]\nelse-part ::= 'b'", "S -> 'a' | 'a' else-part ; else-part -> 'b'"),
        ("S ::= 'a' [NUMBER]", "S -> 'a' | 'a' NUMBER"),
        ("S ::= 'a' [+-]", "S -> 'a' '+' | 'a' '-'"),
        ("B -> { L }\nL -> I L | I\nI -> go", "B -> '{' L '}' ; L -> I L | I ; I -> 'go'"),
        ("{A, B}\n{a, b, (, )}\n{A}\nA -> (A)B | a\nB -> b", "A -> '(' A ')' B | 'a' ; B -> 'b'"),
        # postfix
        ("R -> ( R ) * | a", "R -> '(' R ')' '*' | 'a'"),
        ("S -> a?b? | c", "S -> | 'a' | 'b' | 'a' 'b' | 'c'"),
        ("S -> (a|b)?c", "S -> 'c' | 'a' 'c' | 'b' 'c'"),
        # the rest of the page
        ('word ::= "a"\nroot ::= word "."', "root -> word '.' ; word -> 'a'"),
        ("S = 'a', (/ 'b' /);", "S -> 'a' | 'a' 'b'"),
        ("S ::= #x41 | 'x'-'z'", "S -> 'A' | 'x' | 'y' | 'z'"),
        ("S = D D.\nD = 0..1.", "S -> D D ; D -> '0' | '1'"),
        ("S -> a | b | ... | d", "S -> 'a' | 'b' | 'c' | 'd'"),
    ],
)  # fmt: skip
def test_one_reading_stands(text, meant):
    grammar, expected = read_grammar(text), nltks(meant)
    assert (grammar.start(), rules(grammar)) == (expected.start(), rules(expected))


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("S -> a S | b\n\nS -> A\nA -> c", "S -> 'a' S | 'b' | A ; A -> 'c'"),
        ("S -> A N\nA -> An | big\nN -> owl | hare", "S -> A N ; A -> 'An' | 'big' ; N -> 'owl' | 'hare'"),
        ("S:book|prefer|VN|EN\nV:ate\nN:owls", "S -> 'book' | 'prefer' | V N | E N ; V -> 'ate' ; N -> 'owls'"),
        ("K -> if | else | while | lambda", "K -> 'if' | 'else' | 'while' | 'lambda'"),
        ("S -> C | e\nC -> c d | e", "S -> C | 'e' ; C -> 'c' 'd' | 'e'"),
        ("S -> owls | mice | (N)\nN -> hares", "S -> 'owls' | 'mice' | N | ; N -> 'hares'"),
        ("S -> x [ i ] | y", "S -> 'x' '[' 'i' ']' | 'y'"),
        ("S ::= [eE] [0-1]", "S -> 'e' '0' | 'e' '1' | 'E' '0' | 'E' '1'"),
        ("NP -> Det N\nDet -> {the, a}\nN -> owl", "NP -> Det N ; Det -> 'the' | 'a' ; N -> 'owl'"),
        ("S -> a H\nH -> #include File H | b", "S -> 'a' H ; H -> '#include' 'File' H | 'b'"),
        ("S -> A_B | A B\nA -> a\nB -> b", "S -> 'A_B' | A B ; A -> 'a' ; B -> 'b'"),
        ("S -> aSb | aT\nT -> e", "S -> 'a' S 'b' | 'a' T ; T -> "),
        ("S -> '(' S ')' | SS | ε", "S -> '(' S ')' | S S | "),
        ("S -> NP VP\nNP -> N\nN -> S&P\nVP -> hunt", "S -> NP VP ; NP -> N ; N -> 'S&P' ; VP -> 'hunt'"),
        ("L -> S L | S\nS -> a ;\nS -> b ;\nS -> c ;", "L -> S L | S ; S -> 'a' ';' | 'b' ';' | 'c' ';'"),
        ("T -> T # F\n  | F ;\nF -> x ;", "T -> T '#' F | F ; F -> 'x'"),
        ("S -> -- open Expr close\nS -> b\nExpr -> x", "S -> '--' 'open' Expr 'close' | 'b' ; Expr -> 'x'"),
        ("S -> A B | a\nA -> a", "S -> A B | 'a' ; A -> 'a'"),
        ("S -> A B | a\nA -> a", "S -> A 'B' | 'a' ; A -> 'a'"),
        ("S -> a S | b .", "S -> 'a' S | 'b'"),
        ("S -> a S 3 | 1", "S -> 'a' S [.75] | [.25]"),
        ("S -> a S # 3\nS -> b # 3\nS -> # 2", "S -> 'a' S [.375] | 'b' [.375] | [.25]"),
        ("S\nS a S b\nS c", "S -> | 'a' S 'b' | 'c'"),
        ("S -> A S 1.0\nA -> epsilon 1.0", "S -> A S [1.0] ; A -> [1.0]"),
        ("S -> if x S [ x S ] | x?", "S -> 'if' 'x' S | 'if' 'x' S 'x' S | 'x' | "),
        ("NP = (Det), N;\nDet = 'a';\nN = 'owl';", "NP -> N | Det N ; Det -> 'a' ; N -> 'owl'"),
        ("S -> a ( b c ) ?", "S -> 'a' | 'a' 'b' 'c'"),
        ("s ::= 'if' (conj) 'go'?\nconj ::= 'x'", "s -> 'if' conj | 'if' conj 'go' ; conj -> 'x'"),
        ("A -> a | S\nB -> b | A\nS -> A B", "S -> A B ; A -> 'a' | S ; B -> 'b' | A"),
        ("S -> a\nS0 -> S S", "S0 -> S S ; S -> 'a'"),
    ],
)  # fmt: skip
def test_the_error_offers_what_was_meant(text, meant):
    with pytest.raises(GrammarError):
        read_grammar(text)
    expected = nltks(meant)
    found = [(grammar.start(), rules(grammar)) for grammar in readings(text)]
    assert (expected.start(), rules(expected)) in found


@pytest.mark.parametrize(
    ("arrow", "word"), [("->", "Mr."), (":", "1,000"), ("=", "v.")]
)
def test_a_word_is_not_cut_at_a_mark_that_has_a_rule(arrow, word):
    text = f"S -> NP , VP .\nNP -> {word}\nVP -> hunt\n. -> .\n, -> ,"
    text = text.replace("->", arrow)
    assert read_grammar(text).productions()[1].rhs() == (word,)


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("S -> N ''|N\n'' -> ''\nN -> owls\n`` -> ``", "S -> N ''"),
        ("QP = # CD\n# = '#'\nCD = 'one'", "QP -> # CD"),
        ("QP # CD 1.0\n# # 1.0\nCD one 1.0", "QP -> # CD [1.0]"),
        ("S -> CC , .\nCC -> and | &\n, -> ,\n. -> .", "CC -> '&'"),
        ("2 S SYM N\n2 SYM #\n2 N owls", "SYM -> '#' [1.0]"),
        ('{"S": [["N", "."]], "N": [["owls"]], ".": [["."]]}', ". -> '.'"),
    ],
)
def test_the_marks_of_a_treebank(text, rule):
    assert rule in map(str, read_grammar(text).productions())


@pytest.mark.parametrize(
    "text",
    [
        "S -> /NP 'b'",
        "S -> 'a' S /",
        "2 S a S\n3 S #",
        "list -> item list #\nlist -> item #\nitem -> ID #",
        "<s> -> a <id>\n<id> -> <letter><letter|digit>*",
        "S -> Op x\nOp -> +\n  | \\\n  | *",
        "S = A ;\nA = , A\n  | ε ;",
        "S->-LRB- N\n-LRB-->[\nN->owls",
        "S -> N POS .\nN -> owls\nPOS -> 's|'\n. -> .",
        "S -> Q NP Q 1.0\nNP -> owls 1.0\nQ -> “ 0.5 | ” 0.5",
    ],
)
def test_a_stray_mark_is_refused(text):
    with pytest.raises(GrammarError):
        read_grammar(text)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("S -> 'a' S # 3\nS -> 'b' # 3\nS -> 'c' # 2", "nltk"),
        ("S -> a S 3\nS -> b 3\nS -> c 2", "bare"),
    ],
)
def test_the_name_of_a_format_drops_no_counts(text, name):
    with pytest.raises(GrammarError) as caught:
        read_grammar(text, format=name)
    _, weighted = offers(caught.value)
    grammar = read_grammar(text, **weighted)
    assert [rule.prob() for rule in grammar.productions()] == [3, 3, 2]


def test_symbols_in_angles_are_no_prose():
    grammar = read_grammar("<s> -> % <cond> <rest>\n<cond> -> c\n<rest> -> d")
    assert str(grammar.productions()[0]) == "<s> -> '%' <cond> <rest>"


def test_a_final_star_after_a_group_repeats_it():
    grammar = read_grammar("S -> a ( , a ) *")
    assert compare_grammars(grammar, nltks("S -> 'a' | S ',' 'a'"), max_length=7)


def test_escapes_count_in_bnf_alone():
    assert read_grammar(r"S ::= '\n'").productions()[0].rhs() == ("\n",)
    assert read_grammar(r"S → '\n'").productions()[0].rhs() == (r"\n",)


def test_a_name_with_spaces_may_begin_with_another():
    [rule, *_] = read_grammar("a sum = a, '+', a sum | a;\na = 'x';").productions()
    assert list(map(str, rule.rhs())) == ["a", "+", "a sum"]


def test_a_pattern_without_its_end():
    with pytest.raises(GrammarError, match="column 6: expected a pattern"):
        read_grammar("S -> /[a-z]+ | b")
