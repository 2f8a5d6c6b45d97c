"""Limits, threads, processes and clusters."""

import _thread
import os
import pickle
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice

import joblib
import pytest
from nltk import CFG

import nltk_cky
from nltk_cky import CKYParser
from nltk_cky.engine import limits
from nltk_cky.parsers.parallel import map_in_order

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


def test_workers_give_the_same_trees_in_the_same_order(make_parser):
    parser = make_parser(BINARY, unknown=lambda word: "a")
    expected = all_trees(parser.parse_sents([*SENTENCES, "xy"]))
    sentences = map(iter, [*SENTENCES, "xy"])
    assert all_trees(parser.parse_sents(sentences, n_jobs=2)) == expected


@pytest.mark.filterwarnings("ignore:.*tasks")
def test_workers_stream_an_endless_input():
    results = CKYParser(BINARY).parse_sents((["a"] * 3 for _ in count()), n_jobs=2)
    assert [len(list(trees)) for trees in islice(results, 20)] == [2] * 20


@pytest.mark.filterwarnings("ignore:.*tasks")
def test_a_workers_error_comes_in_its_turn():
    results = CKYParser(BINARY).parse_sents(["a"] * 30 + ["b", "a"], n_jobs=2)
    assert len(list(islice(results, 30))) == 30
    with pytest.raises(ValueError, match="does not cover"):
        next(results)


def test_each_worker_builds_the_tables_once():
    def times_used(parser, _):
        parser.uses = getattr(parser, "uses", 0) + 1
        return os.getpid(), parser.uses

    seen = list(
        map_in_order(times_used, CKYParser(CFG.fromstring("S -> 'x'")), range(60), 2)
    )
    assert sum(uses == 1 for _, uses in seen) == len({pid for pid, _ in seen})


def test_a_dask_cluster():
    from distributed import Client, LocalCluster, get_task_stream

    parser = CKYParser(BINARY)
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster),
        get_task_stream() as stream,
        joblib.parallel_config(backend="dask"),
    ):
        found = all_trees(parser.parse_sents(SENTENCES, n_jobs=2))
    assert found == all_trees(parser.parse_sents(SENTENCES))
    assert stream.data
