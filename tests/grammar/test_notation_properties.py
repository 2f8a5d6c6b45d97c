"""Random grammars, written in every notation and read back."""

import re
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk import CFG, PCFG, Nonterminal, ProbabilisticProduction, Production, Tree

from nltk_cky import (
    CKYParser,
    EarleyParser,
    GrammarError,
    read_grammar,
    to_cnf,
    write_grammar,
)
from tests.grammar.test_notations import rules

LABELS, WORDS = "SAB", "abc"
RIGHT_SIDES = st.lists(
    st.text(LABELS + WORDS, max_size=3), min_size=1, max_size=3, unique=True
)
# The last alternative of S shows that its letters are symbols.
TABLES = st.fixed_dictionaries(
    {
        "S": RIGHT_SIDES.map(lambda sides: list(dict.fromkeys([*sides, "aABb"]))),
        "A": RIGHT_SIDES,
        "B": RIGHT_SIDES,
    }
).filter(  # among bare words, a lone `A -> A` is a word under its own tag
    lambda table: all(sides != [lhs] for lhs, sides in table.items())
)


def grammar_of(table, weighted=False, label=str):
    productions = []
    for lhs, sides in table.items():
        for side in sides:
            rule = (
                Nonterminal(label(lhs)),
                [Nonterminal(label(c)) if c in LABELS else c for c in side],
            )
            productions.append(
                ProbabilisticProduction(*rule, prob=1 / len(sides))
                if weighted
                else Production(*rule)
            )
    return (PCFG if weighted else CFG)(Nonterminal(label("S")), productions)


def written(
    table, line="{} -> {}", bar=" | ", space=" ", word="{}", label=str, empty="ε"
):
    def side(text):
        return (
            space.join(label(c) if c in LABELS else word.format(c) for c in text)
            or empty
        )

    return "\n".join(
        line.format(label(lhs), bar.join(map(side, table[lhs]))) for lhs in table
    )


@pytest.mark.parametrize(
    "style",
    [
        {},
        {"word": "'{}'", "empty": "''"},
        {"word": "“{}”", "line": "{} → {} ;", "empty": "epsilon"},
        {"space": "", "bar": "|", "line": "{}->{}", "empty": "λ"},
        {"space": "", "label": "{}'".format},
        {"space": "", "label": "{}1".format, "bar": "\n  | "},
        {
            "space": "",
            "word": "{} ",
            "label": "<{} phrase>".format,
            "line": "{} ::= {}",
            "empty": "<empty>",
        },
        {"space": ", ", "word": '"{}"', "line": "{} = {};", "empty": ""},
        {
            "space": ", ",
            "word": "[{}]",
            "line": "{} --> {}.",
            "bar": " ; ",
            "label": "n{}".format,
            "empty": "[]",
        },
    ],
)
@given(TABLES)
def test_plain_notations(style, table):
    expected = grammar_of(table, label=style.get("label", str))
    assert rules(read_grammar(written(table, **style))) == rules(expected)


@pytest.mark.parametrize(
    "line",
    [
        *("{} -> {} [{}]", "{} -> {} {}", "{} -> {} ({})", "{} -> {} ; {}"),
        *("{} -> {} # {}", "{2} {0} -> {1}", "{2} {0} {1}", "{} {} {}"),
    ],
)
@given(TABLES, st.sampled_from(["{:.9f}", "{:.9e}", "1/{1}", "{:.7%}"]), st.booleans())
def test_weighted_notations(line, table, number, commas):
    text = "\n".join(
        line.format(lhs, " ".join(side), number.format(1 / len(sides), len(sides)))
        for lhs, sides in table.items()
        for side in sides
    )
    grammar = read_grammar(text.replace(".", ",") if commas else text)
    assert rules(grammar) == rules(grammar_of(table, weighted=True))


@given(TABLES, st.booleans())
def test_printed_grammars(table, weighted):
    grammar = grammar_of(table, weighted)
    for text in str(grammar), str(grammar.productions()):
        assert rules(read_grammar(text)) == rules(grammar)


# Each is a pair: in EBNF over the symbols A and B, and as a regular expression.
EXPRESSIONS = st.recursive(
    st.sampled_from([("A", "a"), ("B", "b")]),
    lambda parts: st.tuples(
        st.sampled_from(
            [
                *[("{} {}", "{}{}"), ("({} | {})", "({}|{})"), ("[{}]", "({})?")],
                *[("{{{}}}", "({})*"), ("({})*", "({})*"), ("({} {})+", "({}{})+")],
                ("({}){{1,2}}", "({}){{1,2}}"),
            ]
        ),
        parts,
        parts,
    ).map(
        lambda row: tuple(form.format(*both) for form, *both in zip(*row, strict=True))
    ),
    max_leaves=8,
)


@given(EXPRESSIONS, st.sampled_from([CKYParser, EarleyParser]))
def test_each_flat_tree_comes_once(expression, parser_class):
    text, pattern = expression
    grammar = read_grammar(f"S ::= {text} 'c'?\nA ::= 'a'\nB ::= 'b'")
    parser, cnf = parser_class(read_grammar(write_grammar(grammar))), to_cnf(grammar)
    for length in range(1, 5):
        for words in product("ab", repeat=length):
            flat = Tree("S", [Tree(word.upper(), [word]) for word in words])
            expected = [flat] if re.fullmatch(pattern, "".join(words)) else []
            assert list(parser.parse(words)) == expected
            assert (flat in parser.forest(words)) == bool(expected)
            if expected and length == 3:
                assert list(cnf.restore(CKYParser(cnf).parse_one(words))) == expected


@pytest.mark.filterwarnings("ignore")
@given(
    st.lists(
        st.sampled_from(
            [*"SAab01 \n\n|()[]{}*+?'\";,.#/<>=", " -> ", "\nS -> ", "-->", "0.5"]
        ),
        max_size=25,
    )
)
def test_any_text_is_read_or_refused(parts):
    try:
        grammar = read_grammar("S -> " + "".join(parts))
    except GrammarError as error:
        assert error.line > 0
    else:
        assert rules(read_grammar(write_grammar(grammar))) == rules(grammar)
