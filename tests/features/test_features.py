"""FeatureCKYParser against NLTK's parser, and what it adds."""

import itertools
import math
import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import nltk
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nltk.featstruct import SLASH, TYPE, RangeFeature
from nltk.grammar import FeatStructNonterminal, FeatureGrammar, is_nonterminal
from nltk.parse.featurechart import InstantiateVarsChart
from nltk.sem import cooper_storage, drt

from nltk_cky import (
    COMPILED,
    CKYParser,
    FeatureCKYParser,
    check_grammar,
    load_grammar,
    read_grammar,
)
from nltk_cky.features import prepared
from nltk_cky.grammar.labels import without_names
from nltk_cky.parsers import grammar_parser, parallel
from tests.corpora import counted_sentences, nltk_resource
from tests.feature_strategies import ATOMIC, COMPUTED, NESTED, feature_grammars, shapes

AGREEMENT = """
S -> NP[NUM=?n] VP[NUM=?n]
NP[NUM=?n] -> Det[NUM=?n] N[NUM=?n] | NP[NUM=?n] PP
PP -> 'with' NP
VP[NUM=?n] -> V[NUM=?n, -OBJ] | V[NUM=?n, +OBJ] NP | VP[NUM=?n] PP
Det -> 'the'
Det[NUM=sg] -> 'this'
Det[NUM=pl] -> 'these'
N[NUM=sg] -> 'dog'
N[NUM=pl] -> 'dogs'
V[NUM=sg, -OBJ] -> 'barks'
V[NUM=pl, -OBJ] -> 'bark'
V[NUM=pl, +OBJ] -> 'see'
"""
AMBIGUOUS = "the dogs see the dog with this dog with these dogs".split()
SHIPPED = {
    "book_grammars": "discourse drt feat0 feat1 german simple-sem sql0 sql1 storage",
    "sample_grammars": "bindop chat_pnames event gluesemantics hole np sem0 sem1 "
    "sem2 sql",
}


def shipped(path, **options):
    nltk_resource(path.split("/")[0], f"grammars/{path}")
    return nltk.data.load(f"grammars/{path}", cache=False, **options)


@pytest.fixture(scope="module")
def parser():
    return FeatureCKYParser(read_grammar(AGREEMENT))


@pytest.mark.parametrize(
    "grammars",
    [
        feature_grammars(ATOMIC),
        feature_grammars(NESTED),
        feature_grammars(COMPUTED),
        feature_grammars(ATOMIC, with_meanings=True),
    ],
    ids=["atomic", "nested", "computed", "with meanings"],
)
@settings(max_examples=settings().max_examples // 3)
@given(data=st.data())
def test_random_grammars_give_nltks_trees(grammars, data):
    grammar = FeatureGrammar.fromstring(data.draw(grammars))
    ours, theirs = FeatureCKYParser(grammar), nltk.FeatureChartParser(grammar)
    resolving = FeatureCKYParser(grammar, resolve=True)
    for words in ["", "a", "b", "aa", "ab", "ba", "bb", "aab", "bab"]:
        if ours.count(words) > 50:
            return
        try:
            wanted = list(theirs.parse(words))
        except TypeError:  # NLTK cannot hash a binding to a list
            return
        found = list(ours.parse(words))
        assert set(shapes(found)) == set(shapes(wanted))
        assert ours.count(words) == len(found) == resolving.count(words)
        # NLTK can repeat a tree under other names for its variables.
        assert shapes(found) == shapes(wanted) or "?" in repr(wanted)
        if wanted:
            assert wanted[-1] in ours.forest(words)
            assert resolving.parse_one(words) in resolving.forest(words)
        elif len(words) == 2 and (repair := ours.explain(words).repair):
            assert ours.recognize(repair.tokens)


def sentences_and_near_misses(grammar, count):
    """Drawn by the names of the categories alone, so many of them clash."""
    generator = random.Random(0)
    for _ in range(count * 20):
        words, pending = [], [grammar.start()]
        while pending and len(words) + len(pending) < 8:
            symbol = pending.pop()
            if not is_nonterminal(symbol):
                words.append(symbol)
            elif rules := grammar.productions(lhs=symbol):
                pending += reversed(generator.choice(rules).rhs())
        if not pending and len(words) < 6:
            yield words


@pytest.mark.parametrize(
    "path", [f"{p}/{n}.fcfg" for p, names in SHIPPED.items() for n in names.split()]
)
def test_nltks_own_grammars(path):
    logic = {"logic_parser": drt.DrtParser()} if "drt" in path else {}
    grammar = shipped(path, **logic)
    if not logic:
        assert load_grammar(f"grammars/{path}").productions() == grammar.productions()
    ours, theirs = FeatureCKYParser(grammar), nltk.FeatureChartParser(grammar)
    tried = parsed = 0
    for words in sentences_and_near_misses(grammar, 30):
        if tried < 8 or (parsed < 4 and ours.recognize(words)):
            wanted = shapes(theirs.parse(words))
            assert shapes(ours.parse(words)) == wanted
            tried, parsed = tried + 1, parsed + bool(wanted)
    assert parsed or "pnames" in path  # a lexicon alone


@pytest.mark.parametrize(
    "path, sentence",
    [
        ("book_grammars/discourse", "Nobody chases every boxer with somebody"),
        ("book_grammars/drt", "Some boxer chases All boxers"),
        ("book_grammars/sql1", "Greece have China and have Greece and have 1,000,000"),
        ("sample_grammars/event", "Angus sees all boys to some boys to every boy"),
        ("sample_grammars/gluesemantics", "dogs possibly like Sue with Mary on women"),
        ("sample_grammars/sem2", "John sees a boy in a girl with a dog with Mary"),
    ],
)
def test_the_order_on_nltks_own_grammars(path, sentence):
    logic = {"logic_parser": drt.DrtParser()} if "drt" in path else {}
    grammar, words = shipped(f"{path}.fcfg", **logic), sentence.split()
    wanted = nltk.FeatureChartParser(grammar).parse_all(words)
    assert FeatureCKYParser(grammar).parse_all(words) == wanted
    assert len(wanted) > 1


@pytest.mark.parametrize(
    "meaning",
    ["(?x + ?y)", "[L=?x, R=?y]", "?x"],
    ids=["equal for equal words", "all different", "some dropped"],
)
def test_the_order_depends_on_which_meanings_are_equal(meaning):
    grammar = FeatureGrammar.fromstring(
        f"%start S\nS[M={meaning}] -> S[M=?x] S[M=?y]\n"
        "S[M=(u,)] -> 'a'\nS[M=(v,)] -> 'b'\nS[M=(w,)] -> 'b'"
    )
    wanted = nltk.FeatureChartParser(grammar).parse_all("abaab")
    forest = FeatureCKYParser(grammar).forest("abaab")
    assert list(forest) == forest[::1] == wanted


def test_labels_that_later_sentences_share_are_frozen_throughout():
    text = "%start S\nS[M=[L=?x], A=?a] -> N[M=?x, A=?a]\nN[M=[P=u], A=[N=sg]] -> 'a'"
    tree = FeatureCKYParser(read_grammar(text)).parse_one("a")
    parts = [part for node in tree.subtrees() for part in node.label().walk()]
    assert [part.frozen() for part in parts] == [True] * 7


@pytest.fixture(scope="module")
def alvey():
    nltk_resource("large_grammars", "grammars/large_grammars/alvey.fcfg")
    return load_grammar("grammars/large_grammars/alvey.fcfg")


def test_alvey_counts(alvey):
    # On three sentences NLTK's own parser gives these counts, not the published ones.
    by_nltk = {212: 375, 224: 360, 228: 62}
    sentences = list(enumerate(counted_sentences("alvey")))
    parser = FeatureCKYParser(alvey)
    assert len(sentences) == 229
    for number, (count, words) in sentences if COMPILED else sentences[:130:30]:
        assert parser.count(words) == by_nltk.get(number, count), words


def test_alvey_trees(alvey):
    words = "he helped them".split()
    wanted = shapes(nltk.FeatureChartParser(alvey).parse(words))
    assert shapes(FeatureCKYParser(alvey).parse(words)) == wanted != []


def test_the_documented_examples():
    def meaning(path, sentence, **options):
        shipped(path)
        parser = nltk.load_parser(
            f"grammars/{path}", parser=FeatureCKYParser, **options
        )
        (tree,) = parser.parse(sentence.split())
        return tree.label()["SEM"]

    query = meaning("book_grammars/sql0.fcfg", "What cities are located in China")
    assert " ".join(filter(None, query)) == (
        'SELECT City FROM city_table WHERE Country="china"'
    )
    gift = meaning("book_grammars/simple-sem.fcfg", "Angus gives a bone to every dog")
    assert gift == nltk.sem.Expression.fromstring(
        "all y.(dog(y) -> exists x.(bone(x) & give(angus,x,y)))"
    )
    stored = meaning(
        "book_grammars/storage.fcfg",
        "every girl chases a dog",
        chart_class=InstantiateVarsChart,
    )
    store = cooper_storage.CooperStore(stored)
    store.s_retrieve()
    assert str(store.core) == "chase(z2,z3)"
    assert store.readings == [
        nltk.sem.Expression.fromstring(reading)
        for reading in (
            "exists x.(dog(x) & all y.(girl(y) -> chase(y,x)))",
            "all y.(girl(y) -> exists x.(dog(x) & chase(y,x)))",
        )
    ]


def test_meanings_stay_out_of_the_chart():
    parser = FeatureCKYParser(shipped("sample_grammars/sem2.fcfg"), max_memory=1e7)
    words = ("John sees a girl" + " with a dog" * 25).split()
    assert parser.count(words) == 2**25  # each phrase goes with its noun or the verb
    assert str(parser.parse_one(words).label()["SEM"]).count("dog(") == 25


@pytest.mark.parametrize(
    "text, sentence",
    [
        # A meaning that is compared.
        ("S -> A[M=?m] A[M=?m]\nA[M=<\\x.dog(x)>] -> 'a'\n"
         "A[M=<\\y.dog(y)>] -> 'b'", "ab"),
        ("S -> A[M=<one>]\nA[M=<one>] -> 'a'\nA[M=<two>] -> 'a'", "a"),
        # Rules that their meanings make equal, or do not.
        ("%start S\nS[M=(?x+?y)] -> A[M=?x] A[M=?y]\nS[M=(?y+?x)] -> A[M=?x] A[M=?y]\n"
         "A[M=u] -> 'a'\nA[M=v] -> 'a'", "aa"),
        # A meaning that cannot be taken apart.
        ("%start S\nS[M=(?x+u)] -> A[M=[C=?x]]\nA[M=[C=u]] -> 'a'\nA[M=v] -> 'a'", "a"),
        ("S -> A[M=[C=[D=[E=[F=[G=[]]]]]]]\nA[M=[1, 2]] -> 'a'\nA -> 'a'", "a"),
        # A list in a feature that stays out of the chart, and a rule given twice.
        ("S -> B[G=?z]\nB[G=[?x, 1]] -> 'b'\nB -> 'b'\nA[G=[Q=?z]] -> B", "b"),
        ("S -> A[F=2] A A | A[F=2] A A\nA -> 'b' | 'a'\nA[F=u] -> 'a'\n"
         "A[F=?y, +G] -> 'b'", "bab"),
        # A variable in a meaning, which a later word binds.
        ("S[M=?m] -> A[M=?m, X=?x] B[X=?x]\nA[M=<see(?y)>, X=?y] -> 'a'\n"
         "B[X=<kim>] -> 'b'", "ab"),
        # Names that are variables, cyclic structures, and True for 1.
        ("%start B\n?x -> A/?x\nA/B -> 'a'", "a"),
        ("S[F=?x] -> A[F=?x, G=[H=?x]]\nA[F=?y, G=?y] -> 'a'", "a"),
        ("S[F=?x, +G] -> A[F=1, H=?x]\nA[+F, H=1] -> 'a'", "a"),
    ],
)  # fmt: skip
def test_corners_of_unification(text, sentence):
    grammar = FeatureGrammar.fromstring(text)
    wanted = shapes(nltk.FeatureChartParser(grammar).parse(sentence))
    assert shapes(FeatureCKYParser(grammar).parse(sentence)) == wanted != []


def test_features_with_their_own_unification():
    grammar = FeatureGrammar.fromstring(
        "S -> A[*span*=1:4]\nA[*span*=3:9] -> 'a'\nA[*span*=5:9] -> 'b'",
        features=(SLASH, TYPE, RangeFeature("span")),
    )
    assert list(map(FeatureCKYParser(grammar).count, "ab")) == [1, 0]


def test_cycles():
    text = "A[M=<two>] -> A[M=?m]\nA[M=<one>] -> 'a'"
    grammar = FeatureGrammar.fromstring(text)
    parser = FeatureCKYParser(grammar)
    assert parser.count("a") == math.inf
    wanted = shapes(nltk.FeatureChartParser(grammar).parse("a"))
    assert set(shapes(parser.parse("a"))) >= set(wanted) and len(wanted) > 1


@pytest.mark.parametrize("value", ["[G=?x]", "(?x + u)", "<more(?x)>"])
@pytest.mark.parametrize(
    "limit, error",
    [({"max_time": 0.5}, TimeoutError), ({"max_memory": 2e6}, MemoryError)],
)
def test_features_that_grow_without_end(value, limit, error):
    grammar = read_grammar(f"S[F={value}] -> S[F=?x]\nS[F=<u>] -> 'a'\nT -> 'b'")
    parser = FeatureCKYParser(grammar, **limit)
    with pytest.raises((error, MemoryError), match=r"S\[F=.*\] -> S\[F=\?x\] seem to"):
        parser.count("a")
    assert parser.count("b") == 0


def test_the_forest(parser):
    forest, trees = parser.forest(AMBIGUOUS), list(parser.parse(AMBIGUOUS))
    assert trees == nltk.FeatureChartParser(parser.grammar()).parse_all(AMBIGUOUS)
    assert forest.count() == len(set(shapes(trees))) == 5
    assert [forest[n] for n in range(-5, 0)] == trees
    assert set(shapes(forest.sample(60))) == set(shapes(trees))
    assert {(a.symbol[TYPE], a.start) for a in forest.ambiguities()} == {
        ("NP", 3),
        ("VP", 2),
    }
    high = forest.best_by(lambda i, j, label: label[TYPE] == "VP")
    assert str(high).count("(VP") == 3
    trees[0][0].set_label(FeatStructNonterminal("NP[NUM=sg]"))
    assert trees[0] not in forest and trees[1] in forest
    with pytest.raises(ValueError, match="Frozen"):
        trees[1].label()["NUM"] = "sg"


def test_order_does_not_depend_on_what_was_parsed_before(parser):
    used = FeatureCKYParser(parser.grammar())
    used.count("this dog with these dogs barks with the dog".split())
    fresh = FeatureCKYParser(parser.grammar())
    assert list(used.parse(AMBIGUOUS)) == list(fresh.parse(AMBIGUOUS))


def test_the_chart():
    grammar = shipped("sample_grammars/sem2.fcfg")
    words = "John sees a girl with a dog".split()
    ours = FeatureCKYParser(grammar).chart_parse(words)
    theirs = nltk.FeatureChartParser(grammar).chart_parse(words)

    def edges(chart, **restrictions):
        found = chart.select(is_complete=True, **restrictions)
        return {(e.span(), without_names((e.lhs(), e.rhs()))) for e in found}

    verb_phrase = FeatStructNonterminal("VP[]")
    assert edges(ours) == edges(theirs)
    assert edges(ours, lhs=verb_phrase) == edges(theirs, lhs=verb_phrase) != set()
    assert shapes(ours.parses(grammar.start())) == shapes(
        theirs.parses(grammar.start())
    )
    assert {label[TYPE] for label in ours[2, 4]} == {"NP"}
    edge = next(ours.select(start=2, end=4))
    assert [tree.label() for tree in ours.trees(edge)] == [edge.lhs()]
    phrase = FeatureCKYParser(grammar).chart_parse(["a", "dog"])
    for root, count in ("NP[NUM=sg]", 1), ("NP[NUM=pl]", 0):
        assert len(list(phrase.parses(FeatStructNonterminal(root)))) == count


def test_resolving():
    text = """%start S[+ROOT]
        S[ROOT=?r] -> NP[AGR=?a, CASE=nom] VP[AGR=?a, ROOT=?r]
        NP[AGR=?a, CASE=?c] -> Det[AGR=?a] N[AGR=?a, CASE=?c]
        Det -> 'the'
        N[AGR=[PER=3]] -> 'sheep'
        VP[AGR=[NUM=pl]] -> 'graze'"""
    parser = FeatureCKYParser(read_grammar(text), resolve=True)
    tree = parser.parse_one("the sheep graze".split())
    assert [repr(node.label()) for node in tree.subtrees()] == [
        "S[+ROOT]",
        "NP[AGR=[NUM='pl', PER=3], CASE='nom']",
        "Det[AGR=[NUM='pl', PER=3]]",
        "N[AGR=[NUM='pl', PER=3], CASE='nom']",
        "VP[AGR=[NUM='pl', PER=3], +ROOT]",
    ]
    grammar, words = shipped("sample_grammars/sem2.fcfg"), "some dogs bark".split()
    plain, resolved = (FeatureCKYParser(grammar, resolve=r) for r in (False, True))
    assert resolved.parse_one(words)[0, 0].label()["NUM"] == "pl"
    for tree in plain.parse(words):
        assert resolved.parse_one(words)[0].label()["SEM"] == tree[0].label()["SEM"]


def test_a_list_clashes_with_a_structure_of_its_length():
    text = "S -> A[F=[P=1]] | A\nA[F=[1]] -> 'a'\nA[F=[P=1]] -> 'a'"
    parser = FeatureCKYParser(FeatureGrammar.fromstring(text), resolve=True)
    forest = parser.forest("a")
    assert [tree in forest for tree in forest] == [True] * 3
    assert check_grammar(parser.grammar()) == []
    chart = parser.chart_parse("a")
    for root in "A[F=[1]]", "A[F=[P=1]]":
        assert len(list(chart.parses(FeatStructNonterminal(root)))) == 1


def test_explaining_a_clash(parser):
    found = parser.explain("this dogs bark".split())
    ((rule, first, second),) = found.clashes
    assert str(rule) == "NP[NUM=?n] -> Det[NUM=?n] N[NUM=?n]"
    assert [side[1:] for side in (first, second)] == [
        (0, 1, ("NUM",), "sg"),
        (1, 2, ("NUM",), "pl"),
    ]
    assert found.repair.tokens == ("these", "dogs", "bark")
    assert parser.explain(found.repair.tokens).parsed


@pytest.mark.parametrize(
    "sentence, said",
    [
        ("the dog bark", "“the dog” (NP) has NUM=sg, but “bark” (VP) has NUM=pl"),
        ("the dogs see", "the rule asks for -OBJ, but “see” (V) has +OBJ"),
        ("this dogs see these dog", "“these” (Det) has NUM=pl, but “dog”"),
        ("this dogs howl", "“this” (Det) has NUM=sg"),
        ("dogs bark", "insert 'the' at 0"),
        ("these barks", "No sentence goes on with 'barks'"),
    ],
)
def test_explanations_in_words(parser, sentence, said):
    assert said in str(parser.explain(sentence.split()))


@pytest.mark.parametrize(
    "text, said",
    [
        (
            "VP -> V[OBJ=?c] NP[AGR=[CASE=?c]]\nV[OBJ=dat] -> 'a'\n"
            "NP[AGR=[CASE=acc]] -> 'b'",
            "“a” (V) has OBJ=dat, but “b” (NP) has AGR.CASE=acc",
        ),
        ("%start S[+FIN]\nS[-FIN] -> 'a' 'b'", "the start symbol asks for +FIN"),
        ("S -> 'a' B/C\nB[+F] -> 'b'", "asks for slash=C, but “b” (B) has no slash"),
        ("S -> A[M=?m] A[M=?m]\nA[M=<one>] -> 'a'\nA[M=<two>] -> 'b'", "has M=two"),
    ],
)
def test_each_kind_of_clash(text, said):
    assert said in str(FeatureCKYParser(read_grammar(text)).explain("ab"))


def test_real_input(parser):
    grammar = parser.grammar()
    assert parser.tokenize("the dogs bark!")[-2:] == ["bark", "!"]
    with pytest.raises(ValueError, match=r"does not cover.*Did you mean 'dogs'"):
        parser.parse(["dogss"])
    guessed = FeatureCKYParser(grammar, unknown="any").parse_one(
        ["this", "owl", "barks"]
    )
    assert repr(guessed[0, 1].label()) == "N[]" and guessed[0, 1, 0] == "owl"
    for tag, count in ("N", 1), (FeatStructNonterminal("N[NUM=pl]"), 0):
        pairs = [("this", None), ("owl", tag), ("barks", None)]
        assert len(list(parser.tagged_parse(pairs))) == count
    with pytest.raises(ValueError, match="'Q' of word 0"):
        parser.tagged_parse([("owl", "Q")])
    pieces = FeatureCKYParser(grammar, fragments=True).parse_one("the dog bark".split())
    assert [piece.label()[TYPE] for piece in pieces] == ["NP", "VP"]


def test_pickling(parser):
    wanted = list(parser.parse(AMBIGUOUS))
    copies = pickle.loads(
        pickle.dumps((parser, parser.forest(AMBIGUOUS), parser.chart_parse(AMBIGUOUS)))
    )
    assert list(copies[0].parse(AMBIGUOUS)) == list(copies[1]) == wanted
    assert shapes(copies[2].parses(parser.grammar().start())) == shapes(wanted)


def test_workers_and_threads(parser, monkeypatch):
    sentences = [AMBIGUOUS + ["with", "the", "dog"] * n for n in range(4)]
    wanted = [list(parser.parse(words)) for words in sentences]
    sent = [
        pickle.loads(pickle.dumps(grammar_parser._parse_in_worker(parser, s)))
        for s in sentences
    ]
    assert [
        list(grammar_parser._trees_sent(parser, found, None)) for found in sent
    ] == wanted
    monkeypatch.setattr(parallel, "SECONDS_ALONE", 0)
    assert list(map(list, parser.parse_sents(sentences, n_jobs=2))) == wanted
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(parser.parse_all, sentences * 3)) == wanted * 3


def test_the_caches_stay_bounded(monkeypatch):
    monkeypatch.setattr(prepared, "CACHE_BYTES", 100_000)
    text = "S[F=?x] -> A[F=?x] '=' A[F=?x]\nA[F=end] -> \n"
    text += "A[F=a[R=?x]] -> 'a' A[F=?x]\nA[F=b[R=?x]] -> 'b' A[F=?x]"
    parser, sizes = FeatureCKYParser(read_grammar(text)), []
    for word in map("".join, itertools.product("ab", repeat=6)):
        assert (parser.count(f"{word}={word}"), parser.count(f"{word}=a")) == (1, 0)
        sizes += [network.size for network in parser._prepared._networks.values()]
    assert max(sizes) <= 100_000 and sizes != sorted(sizes)


def test_each_parser_names_the_other(parser, l1):
    with pytest.raises(TypeError, match="FeatureCKYParser"):
        CKYParser(parser.grammar())
    with pytest.raises(TypeError, match=r"nltk_cky\.CKYParser"):
        FeatureCKYParser(l1)
