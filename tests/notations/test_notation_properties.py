"""Random grammars, written in every notation and read back."""

import json
import math
import re
from itertools import product

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from nltk import CFG, PCFG, Nonterminal, ProbabilisticProduction, Production, Tree

from nltk_cky import (
    CKYParser,
    EarleyParser,
    check_grammar,
    read_grammar,
    to_cnf,
    write_grammar,
)
from tests.notations.reading import read_or_none, readings, rules

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*(as in NLTK|as written)")
# For the tests that run once for each of many notations.
A_THIRD = settings(max_examples=settings().max_examples // 3)
LABELS, WORDS = "SAB", "abc"
RIGHT_SIDES = st.lists(
    st.text(LABELS + WORDS, max_size=3), min_size=1, max_size=3, unique=True
)
# The last alternative of S shows that its letters are symbols.
TABLES = (
    st.tuples(RIGHT_SIDES, RIGHT_SIDES, RIGHT_SIDES)
    .map(lambda s: {"S": list(dict.fromkeys([*s[0], "aABb"])), "A": s[1], "B": s[2]})
    # Among bare words, a lone `A -> A` may be a word under its own tag.
    .filter(lambda table: all(sides != [lhs] for lhs, sides in table.items()))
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
        {"line": "{}\n\t{}", "bar": "\n\t"},
        {"line": "{}\n\t{}", "bar": " |\n\t"},
        {"line": "{}\n  | {}", "bar": "\n  | "},
        {"space": "", "word": "'{}'", "label": "<{}>".format, "line": "{}::={}"},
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
@A_THIRD
@given(TABLES)
def test_plain_notations(style, table):
    expected = grammar_of(table, label=style.get("label", str))
    assert rules(read_grammar(written(table, **style))) == rules(expected)


@pytest.mark.parametrize(
    "line",
    [
        *("{} -> {} [{}]", "{} -> {} {}", "{} -> {} ({})", "{} -> {} ; {}"),
        *("{} -> {} # {}", "{2} {0} -> {1}", "{2} {0} {1}", "{} {} {}"),
        "{}:{} {}",
    ],
)
@A_THIRD
@given(TABLES, st.sampled_from(["{:.9f}", "{:.9e}", "1/{1}", "{:.7%}"]), st.booleans())
def test_weighted_notations(line, table, number, commas):
    text = "\n".join(
        line.format(lhs, " ".join(side), number.format(1 / len(sides), len(sides)))
        for lhs, sides in table.items()
        for side in sides
    )
    grammar = read_grammar(text.replace(".", ",") if commas else text)
    assert rules(grammar) == rules(grammar_of(table, weighted=True))


LAYOUT = {
    "number": ["", "", "{}. ", "({}) "],
    "arrow": ["->", "-->", "--->", "→", "::=", ":=", "=", ":", "==>", "-", ">", " "],
    "gap": ["", " ", "\t"],
    "word": ["{}", "{}", "'{}'"],
    "label": ["{}", "{}", "<{}>"],
    "empty": ["ε", "epsilon", ""],
    "weight": ["", "", " [{}]", " {}", " ({})", " ; {}", " : {}", ", {}", " # {}"],
    "comment": ["", " # the first rule", " // the first rule"],
}


@given(
    TABLES,
    st.fixed_dictionaries({key: st.sampled_from(LAYOUT[key]) for key in LAYOUT}),
)
def test_any_mix_of_habits_is_read_rightly_or_refused(table, layout):
    word, label, lines = layout["word"].format, layout["label"].format, []
    for lhs, sides in table.items():
        for side in sides:
            parts = [label(c) if c in LABELS else word(c) for c in side]
            rule = [label(lhs), layout["arrow"], " ".join(parts) or layout["empty"]]
            lines.append(
                layout["number"].format(len(lines) + 1)
                + layout["gap"].join(rule)
                + layout["weight"].format(1 / len(sides))
                + ("" if lines else layout["comment"])
            )
    expected = grammar_of(table, bool(layout["weight"]), label)
    grammar = read_or_none("\n".join(lines))
    assert grammar is None or rules(grammar) == rules(expected)


@given(TABLES, st.booleans())
def test_printed_grammars(table, weighted):
    grammar = grammar_of(table, weighted)
    for text in str(grammar), str(grammar.productions()):
        assert rules(read_grammar(text)) == rules(grammar)


def has_sentence(grammar):
    faults = [(problem.kind, *problem.symbols) for problem in check_grammar(grammar)]
    return ("unproductive", grammar.start()) not in faults


def one_a_line(table, line="{} -> {}", space=" "):
    return "\n".join(
        line.format(lhs, space.join(side) or "ε")
        for lhs in table
        for side in table[lhs]
    )


def start_last(table):
    return dict(reversed(table.items()))


def words_of(table):
    return [word for word in WORDS if word in "".join(map("".join, table.values()))]


def listed(table):
    return {lhs: list(map(list, sides)) for lhs, sides in table.items()}


def with_lists(table):
    return f"A B S\n{' '.join(words_of(table))}\nS\n{written(start_last(table))}"


def with_headings(table):
    return (
        f"Símbolos: A, B, S\nTerminales: {', '.join(words_of(table))}\nInicial: S\n"
        f"Reglas:\n{written(start_last(table), space='')}"
    )


def with_counts(table):
    lines = one_a_line(table, "{} {}", "").splitlines()
    words = words_of(table)
    return "\n".join(map(str, [len(words), *words, 3, *LABELS, len(lines), *lines]))


def as_records(table):
    records = [{"head": s, "body": list(side)} for s in "BAS" for side in table[s]]
    return json.dumps({"Variables": ["A", "B", "S"], "Rules": records, "Start": "S"})


def as_tuple(table):
    pairs = [[lhs, side] for lhs in "BAS" for side in table[lhs]]
    return json.dumps({"grammar": [["A", "B", "S"], words_of(table), pairs, "S"]})


WRITERS = {
    "lists": with_lists,
    "headings": with_headings,
    "counts": with_counts,
    "a count": lambda table: f"3\n{written(table)}",
    "no arrow": lambda table: one_a_line(table, "{} {}"),
    "colon": lambda table: written(table, "{} : {}"),
    "colon, unspaced": lambda table: written(table, "{}:{}", bar="|", space=""),
    "colon, quotes": lambda table: written(table, "{}: {} ;", word="'{}'", empty=""),
    "dash": lambda table: written(table, "{}-{}", bar="|", space=""),
    "JSON": lambda table: json.dumps(listed(table), indent=1, sort_keys=True),
    "JSON, unspaced": json.dumps,
    "Python": lambda table: f"grammar = {listed(table)}",
    "records": as_records,
    "tuple": as_tuple,
}


@pytest.mark.parametrize("writer", WRITERS)
@A_THIRD
@given(TABLES)
def test_a_grammar_reads_back_or_is_refused(writer, table):
    expected = "S", rules(grammar_of(table))
    found = [(str(g.start()), rules(g)) for g in readings(WRITERS[writer](table))]
    if read_or_none(WRITERS[writer](table)) or has_sentence(grammar_of(table)):
        assert expected in found


@given(TABLES)
def test_gbnf(table):
    label = {"S": "root", "A": "a-part", "B": "b-part"}.get
    text = written(table, "{} ::= {}", word='"{}"', label=label, empty='""')
    text = text.replace('"a"', "[a]").replace('"b"', r'"\x62"')
    assert rules(read_grammar(text)) == rules(grammar_of(table, label=label))


@pytest.mark.parametrize("line", ["{2} {0} {1}", "{} {} {}", "{} -> {} {}"])
@A_THIRD
@given(TABLES, st.sampled_from([2, math.e, 10]))
def test_negative_logarithms(line, table, base):
    table["A"] = ["a" * length for length in range(1, 12)]  # some number must pass 1
    text = "\n".join(
        line.format(lhs, " ".join(side), f"{math.log(len(sides), base):.9f}")
        for lhs, sides in table.items()
        for side in sides
    )
    assert rules(read_grammar(text)) == rules(grammar_of(table, weighted=True))


STYLES = [
    {},
    {"space": ""},
    {"word": "'{}'"},
    {"word": "({})", "label": {"S": "S", "A": "NP", "B": "VP"}.get},
    {"word": "{}*"},
    {"word": "[{}]", "line": "{} ::= {}", "label": "<{}>".format},
    {"space": ", ", "line": "{} = {};"},
    {"line": "{} : {}"},
    {"space": "", "empty": "e"},
]
UNRELATED = [
    *(". -> .", ", -> ,", "Start -> S", "Z -> z", "Z -> Z z | ε", "Z -> yZz"),
    *("Z -> 'z'", "Z -> z+", "Z -> ( Z ) | z", "Z -> (y | z) z", "Z -> Z * Z | id"),
    *("Z -> route 66", "Z -> 0 | 1", "Z -> /[0-9]+/", "Z -> y / z", "Z -> y, z"),
    *("Z -> owls | mice | voles", "Z -> 's | o'clock", "Z -> z ;", "Z -> [x-z]"),
    *("Z -> y || z", "Z -> && | ||"),
]


@given(TABLES, st.sampled_from(STYLES), st.sampled_from(UNRELATED), st.booleans())
def test_an_unrelated_rule_changes_no_other(table, style, rule, is_first):
    text = written(table, **style)
    before = read_or_none(text)
    after = read_or_none(f"{rule}\n{text}" if is_first else f"{text}\n{rule}")
    # In NLTK's own syntax, bare names are symbols.
    is_nltks = rule == "Z -> 'z'" and style in (STYLES[0], STYLES[-1])
    if before and after and not is_nltks:
        own = [r for r in rules(after) if not r[0].startswith(("Z", "St", ".", ","))]
        assert own == rules(before)


ARROWS = "", "=", ":", ">", "-", "=>", "::=", "→", "<-", "- >"
NAMES = {"S": "Sentence", "A": "Part", "B": "Rest"}.get


@given(
    TABLES,
    st.sampled_from(["{}", "'{}'", "{}ow"]),
    st.sampled_from([str, NAMES, "<{}>".format]),
    st.sampled_from(["", "Grammar\n", "%start {S}\n", "V = {{{S}, {A}, {B}}}\n"]),
    st.sampled_from([" | ", "\n{} -> "]),
    st.data(),
)
def test_a_slip_in_an_arrow_removes_no_rule(table, word, label, header, bar, data):
    assume(table["S"][0] != "S")  # a first line `S = S` names the start symbol
    parts = [
        written({lhs: sides}, bar=bar.format(label(lhs)), word=word, label=label)
        for lhs, sides in table.items()
    ]
    lines = "\n".join(parts).splitlines()
    header = header.format(**{name: label(name) for name in LABELS})
    before = read_grammar(header + "\n".join(lines))
    place = data.draw(st.integers(0, len(lines) - 1))
    lines[place] = lines[place].replace("->", data.draw(st.sampled_from(ARROWS)))
    if after := read_or_none(header + "\n".join(lines)):
        assert (after.start(), rules(after)) == (before.start(), rules(before))


@given(
    TABLES,
    st.sampled_from(["{} -> {} [{}]", "{} -> {} {}", "{2} {0} {1}", "{} -> {} ; {}"]),
    st.sampled_from(["0", "0.05", "0.3", "0.69", "0.9", "1.5", "5", "50", "-0.5"]),
    st.data(),
)
def test_a_slip_in_a_weight_changes_no_other(table, line, slip, data):
    table["B"] = ["b", "bc"]  # whole numbers alone would be counts
    rows = [
        [lhs, " ".join(side) or "c c c c", f"{1 / len(sides):.6f}"]
        for lhs, sides in table.items()
        for side in sides
    ]
    changed = data.draw(st.sampled_from(rows))
    changed[2] = slip
    if after := read_or_none("\n".join(line.format(*row) for row in rows)):
        for row, rule in zip(rows, after.productions(), strict=True):
            assert " ".join(map(str, [rule.lhs(), *rule.rhs()])) == " ".join(row[:2])
            assert row is changed or rule.prob() == pytest.approx(float(row[2]), 1e-5)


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


@given(
    st.lists(
        st.sampled_from(
            [*"SAab01 \n\n|()[]{}*+?'\";,.#/<>=", " -> ", "\nS -> ", "-->", "0.5"]
        ),
        max_size=25,
    )
)
def test_any_text_is_read_or_refused(parts):
    for grammar in readings("S -> " + "".join(parts)):
        assert rules(read_grammar(write_grammar(grammar))) == rules(grammar)
