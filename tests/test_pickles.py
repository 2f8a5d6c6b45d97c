"""Trees, grammars and trained models load from any release; the rest within one.

Each folder of `data/pickles/` is named for the commit that wrote it. To add one, with
that commit installed: python tests/test_pickles.py FOLDER
"""

import copy
import pickle
import sys
from pathlib import Path

import pytest
from nltk import PCFG, Tree
from nltk.parse.featurechart import InstantiateVarsChart

import nltk_cky as cky
from nltk_cky import models, treebank

DATA = Path(__file__).parent / "data"
L1 = cky.example_grammar("l1")
FLIGHT = "book the flight through Houston".split()
EBNF = "S -> A* 'b' (A | 'c')+\nA -> 'a'"
FEATURES = r"""
    %start S
    S[SEM=<?vp(?np)>] -> NP[NUM=?n, SEM=?np] VP[NUM=?n, SEM=?vp]
    NP[NUM=sg, SEM=<kim>] -> 'Kim'
    NP[NUM=pl, SEM=<owls>] -> 'owls'
    VP[NUM=sg, SEM=<\x.walk(x)>] -> 'walks'
    VP[NUM=sg, SEM=<\x.stroll(x)>] -> 'walks'
"""
KIM = ["Kim", "walks"]


def weighted(parser_class, **options):
    return parser_class(cky.uniform_pcfg(L1), **options)


def with_features(**options):
    return cky.FeatureCKYParser(cky.read_grammar(FEATURES), **options)


def is_a_stroll(tree):
    return "stroll" in str(tree)


def after_tokenizing():
    parser = cky.CKYParser(L1, unknown="any", fragments=True, max_time=60)
    parser.tokenize("book me")
    return parser


def toy_trees():
    text = (DATA / "toy.mrg").read_text("utf-8")
    return list(map(treebank.normalize, treebank.read_trees(text)))


def improbable_tree():
    grammar = PCFG.fromstring("S -> 'a' S [0.0000001] | 'b' [0.9999999]")
    return cky.ViterbiCKYParser(grammar).parse_one("a" * 50 + "b")


def l1_chart():
    return cky.CKYParser(L1).chart_parse(FLIGHT)


def l1_forest():
    return cky.CKYParser(L1).forest(FLIGHT)


def parsing(*sentences):
    return lambda parser: [str(tree) for s in sentences for tree in parser.parse(s)]


def of_forest(forest):
    trees = list(forest)
    return list(map(str, trees)), trees[0] in forest, str(forest.ambiguities())


def of_weighted_forest(forest):
    return of_forest(forest), list(forest.kbest(5)), forest.logprob(), forest.sample(2)


def of_chart(chart):
    return str(chart), chart.num_edges(), list(map(str, chart.edges()))


def of_cnf(cnf):
    tree = cky.CKYParser(cnf).parse_one(FLIGHT)
    return cnf.productions(), list(cnf.restore(tree)), str(cnf.steps)


def of_model(model):
    return [model.parse_one(tree.leaves()) for tree in toy_trees()]


def two_best_readings(model):
    forests = [model.forest(tree.leaves()) for tree in toy_trees()]
    return [{str(Tree.convert(tree)) for tree in own.kbest(2)} for own in forests]


# By name: how to make the object, and what must be the same about it.
SAMPLES = {
    "cky": (after_tokenizing, lambda p: parsing(p.tokenize("the owl me"), FLIGHT)(p)),
    "earley": (lambda: cky.EarleyParser(L1), parsing(FLIGHT)),
    "viterbi": (lambda: weighted(cky.ViterbiCKYParser, beam=0.01), parsing(FLIGHT)),
    "probabilistic": (lambda: weighted(cky.ProbabilisticCKYParser), parsing(FLIGHT)),
    "features": (lambda: with_features(resolve=True), parsing(KIM)),
    "instantiating": (
        lambda: with_features(chart_class=InstantiateVarsChart),
        parsing(KIM),
    ),
    "cnf": (lambda: cky.to_cnf(L1), of_cnf),
    "weighted-cnf": (lambda: cky.to_cnf(cky.uniform_pcfg(L1), order="sipser"), of_cnf),
    "ebnf": (
        lambda: cky.read_grammar(EBNF),
        lambda grammar: cky.CKYParser(grammar).parse_all("aabca"),
    ),
    "forest": (l1_forest, of_forest),
    "earley-forest": (lambda: cky.EarleyParser(L1).forest(FLIGHT), of_forest),
    "weighted-forest": (
        lambda: weighted(cky.ViterbiCKYParser).forest(FLIGHT),
        of_weighted_forest,
    ),
    "pruned-forest": (
        lambda: weighted(cky.ViterbiCKYParser, beam=0.9).forest(FLIGHT),
        of_weighted_forest,
    ),
    "feature-forest": (lambda: with_features().forest(KIM), of_forest),
    "chart": (l1_chart, of_chart),
    "feature-chart": (lambda: with_features().chart_parse(KIM), of_chart),
    "unfinished-table": (lambda: l1_chart().after(1, 3), str),
    "marking": (lambda: l1_chart().check({(0, 2): "VP"}), str),
    "ambiguities": (lambda: l1_forest().ambiguities(), str),
    "explanation": (lambda: cky.CKYParser(L1).explain(["the", "flihgt"]), str),
    "clashes": (lambda: with_features().explain(["owls", "walks"]), str),
    "earley-states": (lambda: cky.EarleyParser(L1).states(FLIGHT), str),
    "beginning": (lambda: cky.EarleyParser(L1).begin(), lambda s: s.next_words()),
    "search": (lambda: cky.search_parse(L1, FLIGHT, "bottom-up"), repr),
    "suite": (lambda: cky.run_suite(cky.CKYParser(L1), ["2: book me"]), str),
    "improbable-tree": (improbable_tree, lambda tree: tree.copy().logprob()),
    "read-trees": (toy_trees, lambda trees: [(tree, vars(tree)) for tree in trees]),
    "placed-tree": (
        lambda: cky.CKYParser(L1).parse_one(treebank.tokenize("book  that flight")),
        lambda tree: list(map(repr, cky.phrases(tree))),
    ),
    "feature-tree": (lambda: min(with_features().parse(KIM), key=is_a_stroll), str),
    "feature-grammar": (
        lambda: cky.read_grammar(FEATURES),
        lambda grammar: parsing(KIM)(cky.FeatureCKYParser(grammar)),
    ),
    "pattern-grammar": (
        lambda: cky.read_grammar("S -> /[0-9]+/ 'kg' [0.5] | 'none' [0.5]"),
        lambda grammar: parsing(["12", "kg"])(cky.ViterbiCKYParser(grammar)),
    ),
    "scores": (
        lambda: treebank.parseval(toy_trees(), toy_trees()),
        lambda scores: scores.report(),
    ),
    "picture": (lambda: cky.draw(Tree.fromstring("(S (N owls) (V hunt))")), str),
    "treebank-model": (lambda: models.TreebankParser.train(toy_trees()), of_model),
    "lexicalized-model": (
        lambda: models.LexicalizedParser.train(toy_trees()),
        of_model,
    ),
    "latent-model": (
        lambda: models.TreebankParser.train(
            toy_trees(), latent=True, grammars=1, cycles=1
        ),
        of_model,
    ),
}


FOR_GOOD = ("cnf", "ebnf", "tree", "trees", "grammar", "model")
RELEASED = sorted((DATA / "pickles").glob("*/*.pickle"))


def released(latent):
    paths = [path for path in RELEASED if (path.stem == "latent-model") == latent]
    return [pytest.param(path, id=f"{path.parent.name}-{path.stem}") for path in paths]


def test_the_last_release_left_a_sample_of_each_kind():
    stored = {path.stem for path in RELEASED if path.parent.name == "eee2dfd"}
    assert stored == {name for name in SAMPLES if name.endswith(FOR_GOOD)}


@pytest.mark.parametrize("path", released(latent=False))
def test_a_released_pickle(path):
    make, observe = SAMPLES[path.stem]
    old, new = pickle.loads(path.read_bytes()), make()
    assert type(old) is type(new)
    assert observe(old) == observe(new)
    assert observe(pickle.loads(pickle.dumps(old))) == observe(new)


@pytest.mark.parametrize("path", released(latent=True))
def test_a_released_latent_model_parses_as_it_did_in_that_release(path):
    make, observe = SAMPLES["latent-model"]
    old, new = pickle.loads(path.read_bytes()), make()
    assert type(old) is type(new)
    parses = observe(old)
    is_right = [own == gold for own, gold in zip(parses, toy_trees(), strict=True)]
    assert is_right == [True, True, True, True, False, False, True]
    assert observe(pickle.loads(pickle.dumps(old))) == parses
    # On seven trees, rounding in training decides which of two readings leads.
    assert two_best_readings(old) == two_best_readings(new)


# NLTK's own copy of a tree does not say where it was read.
@pytest.mark.parametrize("name", [name for name in SAMPLES if name != "read-trees"])
def test_copies_are_like_the_original(name):
    make, observe = SAMPLES[name]
    original = make()
    expected = observe(original)  # which also fills whatever it keeps
    assert observe(copy.copy(original)) == expected
    assert observe(copy.deepcopy(original)) == expected
    assert observe(pickle.loads(pickle.dumps(original))) == expected


if __name__ == "__main__":
    for name, (make, _) in SAMPLES.items():
        if name.endswith(FOR_GOOD):
            Path(sys.argv[1], f"{name}.pickle").write_bytes(pickle.dumps(make()))
