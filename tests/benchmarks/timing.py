"""What the benchmarks share. Each prints a Markdown table."""

import gc
import os
import statistics
import subprocess
import sys
import time
import tracemalloc


def seconds(work, repeat=1, setup=None):
    """The least time of `repeat` runs. `setup`, untimed, makes `work`'s argument."""
    times = []
    for _ in range(repeat):
        arguments = [setup()] if setup else []
        gc.collect()
        started = time.perf_counter()
        work(*arguments)
        times.append(time.perf_counter() - started)
    return min(times)


def in_turns(ours, theirs, repeat=15):
    """The median time of each, for work so short that the machine's drift matters."""
    pairs = [(seconds(ours), seconds(theirs)) for _ in range(repeat)]
    return map(statistics.median, zip(*pairs, strict=True))


def peak_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def numbers_from_new_process(program, *arguments):
    # An installed package has its bytecode cached.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    command = [sys.executable, "-W", "ignore", "-c", program, *arguments]
    return list(map(float, subprocess.check_output(command, env=environment).split()))


def number_from_new_process(program):
    (number,) = numbers_from_new_process(program)
    return number


def duration(time_taken):
    if time_taken >= 1:
        return f"{time_taken:.1f} s"
    return f"{time_taken * 1000:.3g} ms"


def times(ratio):
    return f"{ratio:,.0f}x" if ratio >= 20 else f"{ratio:.2f}x"


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def compare(work, ours, theirs):
    row(work, duration(ours), duration(theirs), times(theirs / ours))
