"""Many sentences on joblib's workers."""

import os
import time
from itertools import count, islice

import joblib
import pytest

from nltk_cky import CKYParser
from nltk_cky.parsers import parallel
from tests.native.test_limits import BINARY, SENTENCES, all_trees


@pytest.fixture(autouse=True)
def _workers_start_at_once_and_stay(monkeypatch):
    monkeypatch.setattr(parallel, "SECONDS_ALONE", 0)
    monkeypatch.setattr(parallel, "_SLOW_ROUNDS_TO_GIVE_UP", 10**6)


def test_workers_give_the_same_trees_in_the_same_order(make_parser):
    parser = make_parser(BINARY, unknown=lambda word: "a")
    expected = all_trees(parser.parse_sents([*SENTENCES, "xy"]))
    sentences = map(iter, [*SENTENCES, "xy"])
    assert all_trees(parser.parse_sents(sentences, n_jobs=2)) == expected


def test_workers_stream_an_endless_input():
    results = CKYParser(BINARY).parse_sents((["a"] * 3 for _ in count()), n_jobs=2)
    assert [len(list(trees)) for trees in islice(results, 20)] == [2] * 20


def test_a_workers_error_comes_in_its_turn():
    results = CKYParser(BINARY).parse_sents(["a"] * 30 + ["b", "a"], n_jobs=2)
    assert len(list(islice(results, 30))) == 30
    with pytest.raises(ValueError, match="does not cover"):
        next(results)


def test_the_grammar_travels_only_until_each_worker_has_it(monkeypatch):
    def whose(parser, _):
        parser.uses = getattr(parser, "uses", 0) + 1
        return os.getpid(), parser.uses

    sent, call = [], joblib.Parallel.__call__
    monkeypatch.setattr(
        joblib.Parallel,
        "__call__",
        lambda pool, tasks: (
            sent.extend(task[1][2] for task in tasks) or call(pool, tasks)
        ),
    )
    monkeypatch.setattr(parallel, "_LARGEST_BATCH", 2)
    work = parallel.Work(lambda _: (0, 0), whose)
    seen = list(parallel.map_in_order(work, CKYParser(BINARY), range(600), 2))[1:]
    assert sum(uses == 1 for _, uses in seen) == len({pid for pid, _ in seen})
    assert sum(map(bool, sent)) < len(sent) / 4


@pytest.mark.parametrize("backend", ["threading", "loky", "multiprocessing"])
def test_results_come_before_the_inputs_error(backend):
    def sentences():
        yield from SENTENCES
        raise OSError("broken input")

    parser = CKYParser(BINARY)
    with joblib.parallel_config(backend=backend):
        results = parser.parse_sents(sentences(), n_jobs=2)
    found = all_trees(islice(results, len(SENTENCES)))
    assert found == all_trees(parser.parse_sents(SENTENCES))
    with pytest.raises(OSError, match="broken input"):
        next(results)


def test_the_input_is_read_only_so_far_ahead(monkeypatch):
    monkeypatch.setattr(parallel, "_LARGEST_BATCH", 2)
    numbers = count()
    results = CKYParser(BINARY).parse_sents(("a" for _ in numbers), n_jobs=2)
    list(islice(results, 5))
    time.sleep(0.5)
    assert next(numbers) <= 25


def test_a_short_input_starts_no_worker(monkeypatch):
    monkeypatch.setattr(parallel, "SECONDS_ALONE", 60)
    monkeypatch.delattr(parallel._Pool, "start")
    assert len(list(CKYParser(BINARY).parse_sents(SENTENCES, n_jobs=2))) == 18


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
