"""Limits, interruptions and threads."""

import _thread
import math
import os
import pickle
import random
import signal
import subprocess
import sys
import sysconfig
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from hypothesis import given
from nltk import CFG, PCFG, Nonterminal, Production, Tree

import nltk_cky
import nltk_cky.models
from nltk_cky import CKYParser, EarleyParser, ProbabilisticCKYParser, ViterbiCKYParser
from nltk_cky.engine.cky import fill, memory_bound
from nltk_cky.engine.prepared import PreparedGrammar
from nltk_cky.engine.sentence import Sentence
from nltk_cky.forest.trees import tree_builder
from nltk_cky.grammar import spelling
from nltk_cky.native import limits
from nltk_cky.native.budget import Budget
from nltk_cky.native.buffers import IntList
from tests.command import run
from tests.strategies import grammars, with_sentence

BINARY = CFG.fromstring("S -> S S | 'a'")
SENTENCES = [["a"] * length for length in (3, 1, 6, 0, 4, 2)] * 3


def all_trees(results):
    return [list(trees) for trees in results]


def test_the_expected_core_runs():
    if os.environ.get("NLTK_CKY_TEST_INTERPRETED") == "1":
        assert not nltk_cky.COMPILED
    elif os.environ.get("CI") == "true":
        assert nltk_cky.COMPILED
    elif not nltk_cky.COMPILED:
        pytest.skip("no compiled core: install a C compiler and reinstall")


def test_the_interpreted_core_warns_once(monkeypatch):
    monkeypatch.setattr(limits, "COMPILED", False)
    monkeypatch.setattr(limits, "_SLOW_SECONDS", 0)
    monkeypatch.setattr(limits, "_warned", False)
    with pytest.warns(RuntimeWarning, match="C compiler") as caught:
        all_trees(CKYParser(BINARY).parse_sents(SENTENCES))
    assert len(caught) == 1


def test_a_huge_input_is_refused_at_once():
    with pytest.raises(MemoryError, match=r"max_memory=\d+ \(2.0 GiB\)"):
        CKYParser(BINARY).recognize("a" * 100_000)


def test_quadratic_growth_is_foreseen():
    parser = CKYParser(CFG.fromstring("S -> S S S | S S | 'a'"), max_time=60)
    with pytest.raises(MemoryError, match="max_memory"):
        parser.recognize("a" * 22_000)


def test_a_growing_chart_is_refused(make_parser):
    wide = CFG.fromstring("\n".join(f"S -> A{n} S | 'a'\nA{n} -> S" for n in range(30)))
    with pytest.raises(MemoryError, match="max_memory=500000"):
        make_parser(wide, max_memory=500_000).parse("a" * 200)


def test_max_time(make_parser):
    with pytest.raises(TimeoutError, match=r"max_time=0\.05"):
        make_parser(BINARY, max_time=0.05).parse("a" * 8000)


def test_ctrl_c_interrupts_the_fill(make_parser, request):
    # A shell ignores the signal in its background jobs.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    parser = make_parser(BINARY, max_time=30)
    threading.Timer(0.2, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt) as interrupt:
        parser.recognize("a" * 12_000)
    assert not isinstance(interrupt.value.__context__, TimeoutError)
    assert parser.count("aaa") == 2


def test_pickling_keeps_the_options(make_parser):
    parser = pickle.loads(pickle.dumps(make_parser(BINARY, unknown="any")))
    assert parser.count("abc") == 2


def test_threads_share_a_parser(make_parser):
    parser = make_parser(BINARY)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(parser.parse_all, SENTENCES * 5))
    assert found == all_trees(parser.parse_sents(SENTENCES * 5))


def test_a_chart_that_only_starts_like_a_large_one_is_not_refused():
    if not nltk_cky.COMPILED:
        pytest.skip("takes minutes without the compiled core")
    text = "T -> 'b' T | 'x' S\nS -> S S | 'a' | " + "S " * 30
    assert CKYParser(CFG.fromstring(text)).recognize("b" * 6000 + "x" + "a" * 300)


def test_a_long_input_with_a_small_chart_is_not_refused():
    parser = CKYParser(CFG.fromstring("S -> 'a' S | 'b'"), max_memory=5e5)
    assert parser.recognize("a" * 600 + "b")


def one_cycle(size, weight=""):
    draw = random.Random(0).randrange
    return [
        f"N{n} -> N{(n + 1) % size} {weight}| N{draw(size)} {weight}| 'a' {weight}"
        for n in range(size)
    ]


def test_a_large_cycle(make_parser):
    parser = make_parser(CFG.fromstring(one_cycle(600)), max_time=30)
    assert (parser.recognize("a"), parser.count("a")) == (True, math.inf)


def test_the_limits_cover_the_weights_of_a_cycle():
    parser = ViterbiCKYParser(PCFG.fromstring(one_cycle(600, "[0.333]")), max_time=0.01)
    with pytest.raises(TimeoutError):
        parser.parse("a")


@pytest.fixture
def stop(monkeypatch):
    """After `stop(n)`, check number n of any limit raises."""
    calls, enforce = [0, math.inf], limits.Limits.enforce

    def counted(*arguments):
        calls[0] += 1
        if calls[0] == calls[1]:
            raise TimeoutError
        enforce(*arguments)

    def at(number):
        calls[:] = 0, number

    monkeypatch.setattr(limits.Limits, "enforce", counted)
    return at


@pytest.mark.parametrize(
    "question",
    [
        lambda forest, chart: forest.count(),
        lambda forest, chart: forest[-1],
        lambda forest, chart: len(forest.ambiguities()),
        lambda forest, chart: forest.best_by(lambda i, j, label: i),
        lambda forest, chart: chart.num_edges(),
    ],
)
def test_a_question_can_be_stopped_and_asked_again(make_parser, stop, question):
    def objects():
        return parser.forest("a" * 45), parser.chart_parse("a" * 45)

    parser = make_parser(BINARY)
    expected, asked = question(*objects()), objects()
    stop(1)
    with pytest.raises(TimeoutError):
        question(*asked)
    assert question(*asked) == expected


@pytest.mark.parametrize(
    "trees",
    [
        lambda parser, words: CKYParser(parser.grammar()).parse(words),
        lambda parser, words: parser.parse(words),
        lambda parser, words: iter(parser.forest(words)),
        lambda parser, words: parser.forest(words).kbest(10**6),
        lambda parser, words: parser.chart_parse(words).parses(Nonterminal("S")),
    ],
)
def test_an_interrupted_iterator_keeps_raising(stop, trees):
    grammar = PCFG.fromstring("S -> S S [0.5] | 'a' [0.5]")
    iterator = trees(ProbabilisticCKYParser(grammar, fragments=True), "a" * 12)
    stop(1)
    for _ in range(2):
        with pytest.raises(TimeoutError):
            list(iterator)


def test_an_interrupted_word_can_be_fed_again(stop):
    sentence = EarleyParser(BINARY).begin()
    stop(1)
    with pytest.raises(TimeoutError):
        while True:
            sentence.feed("a")
    length = len(sentence.feed("a").tokens())
    assert sentence.states() == EarleyParser(BINARY).states("a" * length)


@pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS and /proc")
def test_a_real_memory_error_leaves_the_forest_whole():
    is_free_threaded = sysconfig.get_config_var("Py_GIL_DISABLED")
    has_asan = "asan" in os.environ.get("LD_PRELOAD", "")
    if not nltk_cky.COMPILED or is_free_threaded or has_asan:
        pytest.skip("needs the compiled core and the usual allocator")
    program = """if 1:
        import resource
        from nltk_cky import *
        forest = CKYParser(read_grammar("S -> S S | 'a'")).forest("a" * 200)
        size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        for spare in 0, 10**6, 2 * 10**6, 4 * 10**6, 10**9:
            resource.setrlimit(resource.RLIMIT_AS, (size + spare, -1))
            try:
                count = forest.count()
                break
            except MemoryError:
                pass
        resource.setrlimit(resource.RLIMIT_AS, (-1, -1))
        print(spare > 0, count)
    """
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert output.split() == ["True", str(math.comb(398, 199) // 200)]


def test_a_hint_does_not_scan_a_large_lexicon(monkeypatch):
    words = [f"word{number}" for number in range(6000)] + ["Zürich"]
    start, looked_at = Nonterminal("S"), []
    parser = CKYParser(CFG(start, [Production(start, [word]) for word in words]))
    monkeypatch.setattr(spelling, "_looks", lambda w: looked_at.append(w) or str(w))
    with pytest.raises(ValueError, match="Did you mean 'Zürich'"):
        parser.parse(["zürihc"])
    assert len(looked_at) < 100


def test_the_command_fills_one_chart(monkeypatch):
    fills, run_fill = [], fill.Fill
    monkeypatch.setattr(
        fill, "Fill", lambda *parts: fills.append(1) or run_fill(*parts)
    )
    flight = "book the flight through Houston"
    for arguments in (
        [flight, "--limit", 1],
        [flight, "--count"],
        ["the", "--fragments"],
    ):
        fills.clear()
        assert (run("parse", "l1", *arguments).stdout != "", len(fills)) == (True, 1)


@given(with_sentence(grammars(), longest=12))
def test_the_memory_bound_is_never_more_than_the_chart_holds(each_fill, case):
    grammar, words = case
    engine, asked, row = PreparedGrammar(grammar), [0], fill.Row
    seeds = [engine.binary.lexicon.get(word, {}) for word in words]
    no_room = SimpleNamespace(
        allows=lambda _: False, enforce=lambda _, memory: asked.append(memory)
    )

    def spy(chart, may_begin, *others):
        memory_bound.require_room(chart, may_begin, Budget(no_room))
        return row(chart, may_begin, *others)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fill, "Row", spy)
        chart = fill.best_chart(engine, Sentence(tuple(words), seeds), limits.Limits())
    assert len(asked) == 1 + len(words)
    stored = 0
    for i in range(len(words)):
        for state in range(engine.tables.size):
            ends = [
                j for j in range(i + 1, len(words) + 1) if chart.contains(state, i, j)
            ]
            stored += ends[-1] - ends[0] + 1 if ends else 0
    assert asked[-1] <= 8 * stored


def dense_cycle(size):
    """Each symbol has a unit rule to every other."""
    names = [f"N{n}" for n in range(size)]
    return CFG.fromstring(
        [f"{a} -> {' | '.join(b for b in names if b != a)} | 'a'" for a in names]
    )


@pytest.mark.parametrize(
    ("size", "question"),
    [
        (7, lambda forest: forest.sample(1)),
        (7, lambda forest: forest[-1]),
        (20, lambda forest: forest.best_by(lambda i, j, label: 1)),
    ],
)
def test_a_dense_cycle_is_named_and_refused_near_the_limit(make_parser, size, question):
    limit = 3 * 10**6
    forest = make_parser(dense_cycle(size), max_memory=limit).forest(["a"])
    tracemalloc.start()
    try:
        with pytest.raises(MemoryError, match=r"cycle .* through N0, N1, ") as error:
            question(forest)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert limit / 3 < peak < limit * 1.5
    assert "Split" not in str(error.value)
    assert next(iter(forest)).leaves() == ["a"]


def test_a_limit_advises_only_what_can_help(tmp_path):
    def message(work):
        with pytest.raises(MemoryError) as error:
            work()
        return str(error.value)

    assert "raise max_memory" in message(
        lambda: CKYParser(BINARY, max_memory=1000).parse("a" * 200)
    )
    said = message(lambda: nltk_cky.generate(BINARY, 100_000, seed=1))
    assert "shorter sentences" in said and "max_memory" not in said
    fit = nltk_cky.models.inside_outside
    assert "max_memory" not in message(lambda: fit(BINARY, ["a" * 100_000]))
    (tmp_path / "g.cfg").write_text("S -> S S | 'a'")
    for command in ("parse", "--count"), ("test", "-"):
        result = run(command[0], tmp_path / "g.cfg", command[1], input="a " * 100_000)
        assert "Split it" in result.output and "raise" not in result.output
    assert "raise" not in message(lambda: limits.Limits().enforce(0, 10**11))


@pytest.mark.parametrize(
    "steps", [[10**6], [0], [~0, 0], [~0] * 3, [~(10**6)], [], [~0, ~0]]
)
def test_the_tree_builder_refuses_what_is_no_derivation(steps):
    prepared = PreparedGrammar(BINARY)
    builder = tree_builder(prepared, Sentence(("a", "a"), [{0: 1.0}] * 2), Tree)
    with pytest.raises(IndexError):
        builder.build(IntList(steps))
    assert str(builder.build(IntList([~0, ~0, 0]))) == "(S (S a) (S a))"
