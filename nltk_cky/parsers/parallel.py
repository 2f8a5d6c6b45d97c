"""Running one parser over many sentences through joblib."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import islice
from typing import Any, TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")

_LARGEST_BATCH = 128


def map_in_order(
    work: Callable[[Any, Job], Result],
    parser: object,
    jobs: Iterable[Job],
    n_jobs: int | None,
) -> Iterator[Result]:
    """`work(parser, job)` for each job, as a stream.

    Each worker builds the parser once. An error is raised in its job's turn, after
    the results before it.
    """
    # Imported here because they take longer to load than this whole package.
    import cloudpickle
    import joblib

    if joblib.effective_n_jobs(n_jobs) == 1:
        yield from (work(parser, job) for job in jobs)
        return
    packed = cloudpickle.dumps(parser)
    tasks = (joblib.delayed(_run)(work, packed, batch) for batch in _batches(jobs))
    for results, error in joblib.Parallel(n_jobs, return_as="generator", batch_size=1)(
        tasks
    ):
        yield from results
        if error is not None:
            raise error


def _batches(jobs: Iterable[Job]) -> Iterator[list[Job]]:
    """Small at first, so that a short input still reaches every worker."""
    remaining, taken = iter(jobs), 0
    while batch := list(islice(remaining, min(taken // 4 + 1, _LARGEST_BATCH))):
        taken += len(batch)
        yield batch


@lru_cache(maxsize=2)
def _unpack(packed: bytes) -> object:
    return pickle.loads(packed)


def _run(
    work: Callable[[Any, Job], Result], packed: bytes, batch: list[Job]
) -> tuple[list[Result], Exception | None]:
    parser, results = _unpack(packed), []
    try:
        for job in batch:
            results.append(work(parser, job))
    except Exception as error:
        return results, error
    return results, None
