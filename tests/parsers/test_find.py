"""`find`, against trying every stretch."""

# ruff: noqa: E501

import io
import pickle
import re
from itertools import count, cycle, islice

import nltk
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk import CFG, Nonterminal, Production

from nltk_cky import (
    CKYParser,
    EarleyParser,
    FeatureCKYParser,
    ViterbiCKYParser,
    phrases,
    read_grammar,
)
from nltk_cky.engine import beginnings, dead_ends, stretches
from nltk_cky.text import vocabulary
from nltk_cky.text.loose_patterns import loosened
from nltk_cky.treebank import tokenize
from tests.parsers.test_patterns import from_text
from tests.strategies import grammars, pcfgs

DATES = read_grammar("""
    Date -> Day Month Year | Month Day ',' Year | Day Month
    Month -> 'May' | 'June' | 'Sept.'
    Day -> /[0-9]{1,2}(st|nd|rd|th)?/
    Year -> /[0-9]{4}/
""")
WORDS = st.lists(st.sampled_from("aaabbx"), max_size=12)


@pytest.fixture(autouse=True, scope="module", params=[0, 3], ids=["chart", "trie"])
def short_texts_take_the_ways_of_long_ones(request):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(stretches, "_SHORT", request.param)
        patch.setattr(beginnings, "_MOST_REMEMBERED", 10)
        patch.setattr(dead_ends, "_WORTH_REMEMBERING", 1)
        patch.setattr(vocabulary, "_LONG", 2)
        yield


def by_every_stretch(places, parses):
    found, done = [], 0
    for i in places:
        ends = [j for j in places if j > i >= done and parses(i, j)]
        if ends:
            found.append((i, done := ends[-1]))
    return found


def spans(found):
    return [(phrase.start, phrase.end) for phrase in found]


def texts(found):
    return [phrase.text for phrase in found]


@given(grammars(), WORDS)
def test_tokens(make_parser, grammar, words):
    parser = make_parser(grammar)
    found = list(parser.find(words))
    wanted = by_every_stretch(
        range(len(words) + 1), lambda i, j: parser.recognize(words[i:j])
    )
    assert spans(found) == wanted
    for phrase in found:
        own = words[phrase.start : phrase.end]
        assert (phrase.tree, phrase.text) == (parser.parse_one(own), " ".join(own))
    assert spans(parser.find(" ".join(words))) == [
        (2 * i, 2 * j - 1) for i, j in wanted
    ]


@given(pcfgs(), WORDS)
def test_a_probabilistic_parser_gives_the_best_tree(grammar, words):
    parser = ViterbiCKYParser(grammar)
    found = list(parser.find(words))
    assert spans(found) == by_every_stretch(
        range(len(words) + 1), lambda i, j: parser.recognize(words[i:j])
    )
    assert all(p.tree == parser.parse_one(words[p.start : p.end]) for p in found)


S, A = Nonterminal("S"), Nonterminal("A")
PATTERNS = ["[0-9]+", "[a-z]+ [a-z]+", r"^[a-z]+\b-?", "-.*-", r"(?!owl)(\w+)-\1$"]
TERMINALS = ["owl", "an", "an owl", "-", "an-", *map(re.compile, PATTERNS)]
RULES = st.lists(
    st.tuples(
        st.sampled_from([S, S, A]),
        st.lists(st.sampled_from([S, A, *TERMINALS]), min_size=1, max_size=3),
    ),
    min_size=1,
    max_size=5,
)
TEXTS = st.lists(
    st.tuples(
        st.sampled_from(["an", "owl", "12", "-"]), st.sampled_from(["", " ", "\n "])
    ),
    max_size=7,
).map(lambda parts: "".join(word + space for word, space in parts))


def derives(grammar, text):
    """Whether symbols derive a stretch, however it is cut between words and numbers."""
    edges = sorted({k for m in re.finditer(r"[a-z]+|\d+|-", text) for k in m.span()})
    units = [(i, j) for i in edges for j in edges if i < j]
    units = [(i, j) for i, j in units if text[i:j] == text[i:j].strip()]
    known = {
        (terminal, i, j)
        for i, j in units
        for terminal in TERMINALS
        if re.fullmatch(terminal, " ".join(text[i:j].split()))
    }

    def covers(rhs, i, j):
        if len(rhs) == 1:
            return (rhs[0], i, j) in known
        return any(
            (rhs[0], i, k) in known and covers(rhs[1:], j - len(text[k:j].lstrip()), j)
            for k in edges
            if i < k < j
        )

    for i, j in sorted(units, key=lambda span: span[1] - span[0]):
        for rule in grammar.productions() * 2:  # twice, for the unit rules
            if covers(rule.rhs(), i, j):
                known.add((rule.lhs(), i, j))
    return known


@given(RULES, TEXTS)
def test_text_in_every_cut(rules, text):
    grammar = CFG(S, [Production(*rule) for rule in rules], False)
    known = derives(grammar, text)
    places = [m.start() for m in re.finditer(r"(?<!\w)|(?!\w)", text)]
    found = list(CKYParser(grammar).find(text))
    assert spans(found) == by_every_stretch(places, lambda i, j: (S, i, j) in known)
    for phrase in found:
        assert phrase.text == text[phrase.start : phrase.end]
        assert phrases(phrase.tree)[0] == phrase


@given(
    st.sampled_from(
        [*PATTERNS, r"(a|ab)(?<=b)c*+", r"(?i:A){2,3}?(?=-)-", r"(a)?(?(1)b|c)"]
    ),
    st.text("abc- 1", max_size=6),
)
def test_loosened_patterns_lose_nothing(source, token):
    pattern = re.compile(source.replace("*+", "*"))
    if pattern.fullmatch(token):
        assert loosened(pattern, may_stop=False).match(token + "?")
        beginning = loosened(pattern, may_stop=True)
        assert all(beginning.fullmatch(token[:end]) for end in range(len(token)))


@given(
    st.lists(st.sampled_from(["owl", "owls", "hunt", "hunts", "and", "x"]), max_size=9)
)
def test_features(words):
    grammar = read_grammar("""
        S -> N[NUM=?n] VP[NUM=?n]
        VP[NUM=?n] -> V[NUM=?n] | VP[NUM=?n] 'and' V[NUM=?n]
        N[NUM=sg] -> 'owl'
        N[NUM=pl] -> 'owls'
        V[NUM=sg] -> 'hunts'
        V[NUM=pl] -> 'hunt'
    """)
    oracle = nltk.FeatureChartParser(grammar)
    wanted = by_every_stretch(
        range(len(words) + 1),
        lambda i, j: "x" not in words[i:j] and oracle.parse_one(words[i:j]),
    )
    parser = FeatureCKYParser(grammar)
    found = list(parser.find(" ".join(words)))
    assert [p.tree for p in found] == [oracle.parse_one(words[i:j]) for i, j in wanted]
    assert texts(parser.find(words, "N[NUM=pl]")) == ["owls"] * words.count("owls")


def test_features_choose_among_cuts():
    rules = "S -> X[N=2]\nX[N=1] -> 'sea owl'\nX[N=2] -> 'sea' 'owl'"
    (phrase,) = FeatureCKYParser(read_grammar(rules)).find("a sea owl")
    assert phrase.tree.leaves() == ["sea", "owl"]


def test_a_left_side_that_is_a_variable():
    grammar = nltk.grammar.FeatureGrammar.fromstring(
        "S -> N 'hunt'\n?x -> 'the' W[CAT=?x]\nW[CAT=N] -> 'owls'"
    )
    assert texts(FeatureCKYParser(grammar).find("so the owls hunt")) == [
        "the owls hunt"
    ]


@pytest.mark.parametrize(
    ("rules", "text", "wanted"),
    [
        ("S -> '/[0-9]+/'", "B12, 12kg, 3.14, 1,000, 7,8 and ٣9 (5).", ["7", "8", "5"]),
        ("S -> 'can' | 'Bob' | 'Neil' | 'an'", "can't Bob’s O'Neil l'an", ["Bob", "an"]),
        ("S -> 'do' \"n't\" | 'in' 'to'", "don't go into it", ["don't"]),
        ("S -> 'a' S 'b' | 'a' 'b'", "aabb aabbb cab a b", ["aabb", "a b"]),
        ("S -> D S | D\nD -> '1' | '2'", "121 123 2", ["121", "2"]),
        ("S -> '/[0-9]+/' 'kg'", "5kg or 6 kg, not 7 kgs", ["5kg", "6 kg"]),
        ("S -> 'café' | 'cafe'", "cafe\u0301s cafe\u0301!", ["cafe\u0301"]),
        ("S -> 'सी'", "सीता सी", ["सी"]),
        ("S -> '猫' '喜欢'", "我的猫喜欢鱼", ["猫喜欢"]),
        ("S -> 'ment'", "govern\xadment ❤️ment", ["ment"]),
        ("S -> 'go' ' ' 'up'", "go up, go  up, go\nup", ["go up"]),
        ("S -> 'go ' 'up'", "go up goup", ["go up"]),
        ("S -> '<' T\nT -> '/[^>]/' T | '>'", "a <b c> <d", ["<b c>"]),
        ("S -> '/\"[^\"]*\"/'", f'"{"so " * 300}" or "x" "{"no " * 9000}', [f'"{"so " * 300}"', '"x"']),
    ],
    ids=count(),
)  # fmt: skip
def test_edges_of_words_and_numbers(rules, text, wanted):
    assert texts(CKYParser(from_text(rules)).find(text)) == wanted


def test_the_only_cut_that_parses_is_found_among_very_many():
    rules = (
        "S -> A 'x' | B 'y'\nA -> A 'an owl' | 'an owl'\nB -> B 'an' 'owl' | 'an' 'owl'"
    )
    (phrase,) = CKYParser(from_text(rules)).find("an owl " * 40 + "y")
    assert len(phrase.tree.leaves()) == 81


def test_dates_keep_their_wording():
    text = "On 5th\n  May 2020, SEPT. 9,1999 or 31 June; not 123 May or Mayday."
    assert texts(CKYParser(DATES).find(text)) == ["5th\n  May 2020", "31 June"]
    found = list(CKYParser(DATES, ignore_case=True).find(text))
    assert found[1].tree.leaves() == ["SEPT.", "9", ",", "1999"]
    assert texts(phrases(found[1].tree, "Year")) == ["1999"]
    assert (
        b"Mayday" not in pickle.dumps(found)
        and pickle.loads(pickle.dumps(found)) == found
    )


def test_tokens_from_a_text_count_its_characters():
    text = "“It was 5  May”, he said."
    assert spans(CKYParser(DATES).find(tokenize(text))) == [(8, 14)]
    assert spans(CKYParser(DATES).find(list(map(str, tokenize(text))))) == [(3, 5)]


def test_another_symbol(l1):
    parser = EarleyParser(l1)
    for symbol in "PP", Nonterminal("PP"):
        assert texts(parser.find("book it from Houston", symbol)) == ["from Houston"]
    assert texts(pickle.loads(pickle.dumps(parser)).find("so book a meal")) == [
        "book a meal"
    ]
    with pytest.raises(ValueError, match=r"no rule for the symbol 'Nominl'.*'Nominal'"):
        parser.find("", "Nominl")


def test_the_parsers_options_apply(l1):
    text = "Now, book a zeppelin"
    assert texts(CKYParser(l1, fragments=True).find(text)) == ["book"]
    as_meal = CKYParser(l1, unknown=lambda word: "meal" if word[0] == "z" else None)
    assert texts(as_meal.find(text)) == ["book a zeppelin"]
    assert texts(as_meal.find(text.split())) == ["book a zeppelin"]


def test_endless_tokens_are_read_only_as_far_as_needed():
    read = []
    tokens = (read.append(word) or word for word in cycle("by 5 May 2020".split()))
    assert spans(islice(CKYParser(DATES).find(tokens), 2)) == [(1, 4), (5, 8)]
    assert len(read) == 8


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ("S -> 'a' S 'b' | 'a' 'b'", "a "),
        ("S -> 'a' | A 'b'\nA -> A 'a' | 'a'", "a "),
        ("S -> A 'b'\nA -> 'a' A | 'a'", "a "),
        ("S -> A 'b'\nA -> A 'a' 'a' | 'a'", "a "),
        ("E -> E '+' T | T\nT -> 'n' | '(' E ')'", "(n+"),
    ],
)
def test_work_is_linear_where_every_beginning_reads_on(rules, words):
    def work(size):
        parser, calls = CKYParser(from_text(rules)), count()
        parser.find("")
        recognizer = parser._finders[None].recognizer
        seeds_of = recognizer.seeds_of
        recognizer.seeds_of = lambda arc: (next(calls), seeds_of(arc))[1]
        list(parser.find(words * size))
        return next(calls)

    assert 3 * work(100) < work(400) < 5 * work(100)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (b"5 May", "not bytes"),
        (io.StringIO("5 May"), "read its text first"),
        (None, "not NoneType"),
        ([["5", "May"]], "Token 0, .* is not hashable"),
        ([("5", "CD")], "words without their tags"),
    ],
)
def test_what_is_neither_text_nor_tokens(source, message):
    with pytest.raises(TypeError, match=message):
        list(CKYParser(DATES).find(source))


def test_showing_matches_uses_none_up_and_keeps_text_as_text(tmp_path):
    found = CKYParser(DATES).find("<b>$x$\x1b</b> 5 May & 6 June")
    assert str(found) == "<b>$x$\\x1b</b> [Date 5 May] & [Date 6 June]\n2 matches."
    page = found._repr_html_()
    assert "<b>" not in page and "&amp;" in page and page.count("<mark") == 2
    assert next(found).text == "5 May"
    assert str(CKYParser(DATES).find(["on", "5", "May", "."])).startswith(
        "on [Date 5 May] ."
    )
    of_two_texts = tokenize("It was 5 May") + tokenize("or 6 June")
    assert "was [Date 5 May] or [Date 6 June]" in str(
        CKYParser(DATES).find(of_two_texts)
    )
    many = CKYParser(DATES).find("so " * 1000 + "5 May, " * 300)
    assert str(many).count("[Date") == 200 and "[…]" in str(many)
    many.save(tmp_path / "all.html")
    assert (tmp_path / "all.html").read_text("utf-8").count("<mark") == 300
