"""The GIL, Ctrl-C, progress, other threads and memory."""

import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import maxweight
from maxweight import solve


@pytest.fixture(scope="module")
def graph():
    random = np.random.default_rng(12)
    return maxweight.Graph(*random.integers(0, 40_000, (2, 200_000)), random.random(200_000))


@pytest.fixture
def no_switches():
    """Another thread then runs only while this one has let go of the GIL."""
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    yield
    sys.setswitchinterval(interval)


@pytest.mark.parametrize("size", [300, 600])
def test_other_threads_run_during_a_solve(no_switches, size):
    cost = np.outer(np.arange(size), np.arange(size))
    ticks, done = [], threading.Event()

    def tick():
        while not done.wait(0.0002):
            ticks.append(1)

    thread = threading.Thread(target=tick)
    thread.start()
    try:
        for _ in range(200):
            if not ticks:
                maxweight.linear_sum_assignment(cost)
        seen = len(ticks)
    finally:
        done.set()
        thread.join()
    assert seen > 0


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_ends_a_solve_before_its_end(threads):
    # Uninterrupted, these would take minutes.
    matrices = [np.outer(np.arange(1500.0), np.arange(1500.0))] * 2000
    timer = threading.Timer(0.5, signal.raise_signal, [signal.SIGINT])
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    start = time.process_time()
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            maxweight.solve_batch(matrices, minimize=True, threads=threads, time_limit=60)
    finally:
        timer.join()
        signal.signal(signal.SIGINT, previous)
    assert time.process_time() - start < 20


def test_progress_goes_to_a_function_whose_exception_ends_the_solve(graph):
    reports = []
    solve(graph, progress=lambda *report: reports.append(report))
    assert reports and all(stage and 0 <= fraction <= 1 for stage, fraction in reports)

    def refuse(stage, fraction):
        reports.append(None)
        raise LookupError(stage)

    with pytest.raises(LookupError):
        solve(graph, progress=refuse)
    assert reports.count(None) == 1


def test_the_bar_is_drawn_on_request_and_then_wiped(graph, capsys):
    solve(graph, epsilon=0.1)
    assert capsys.readouterr() == ("", "")
    solve(graph, progress=True)
    out, err = capsys.readouterr()
    assert out == "" and "%" in err and err.split("\r")[-2].isspace()


def test_threads_can_solve_at_once():
    costs = list(np.random.default_rng(13).random((64, 50, 50)))
    expected = [maxweight.linear_sum_assignment(cost)[1].tolist() for cost in costs]
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(maxweight.linear_sum_assignment, costs)
    assert [columns.tolist() for _, columns in found] == expected


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit on the address space")
def test_too_little_memory_is_an_exception(python):
    script = """
import resource, numpy as np, maxweight
from scipy.sparse import coo_array
resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
vast = coo_array(([1.0], ([0], [0])), shape=(2**29, 2**29))
for call, data in [
    (maxweight.solve, maxweight.Graph([0], [2**30 - 1])),
    (maxweight.solve, np.empty((0, 2**30))),
    (maxweight.solve_batch, np.empty((4, 2**29, 0))),
    (maxweight.solve, vast),
    (maxweight.maximum_bipartite_matching, vast),
]:
    try:
        call(data)
    except MemoryError:
        print("refused")
"""
    assert python("-c", script, OPENBLAS_NUM_THREADS="1") == "refused\n" * 5


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit on the address space")
def test_any_amount_of_memory_gives_the_answer_or_an_exception(python):
    script = """
import resource, numpy as np, maxweight

def within(spare, call):
    with open("/proc/self/statm") as sizes:
        used = int(sizes.read().split()[0]) * resource.getpagesize()
    before = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(resource.RLIMIT_AS, (used + spare, before[1]))
    try:
        return call()
    except MemoryError:
        return None
    finally:
        resource.setrlimit(resource.RLIMIT_AS, before)

random, refusals = np.random.default_rng(16), 0
outer = np.outer(random.random(600), random.random(600))
narrow = np.asfortranarray(outer, dtype="f4")
graph = maxweight.Graph(*random.integers(30_000, size=(2, 90_000)), random.random(90_000))
# The matrices' optional copies take 1.4 MB and more, so with 1 MiB the solver must do without them.
for call, spares in [
    (lambda: maxweight.solve(graph).indices, [1, 4, 8, 12, 16, 256]),
    (lambda: maxweight.linear_sum_assignment(outer)[1], [1, 4]),
    (lambda: maxweight.solve(narrow, minimize=True).indices, [1, 4]),
]:
    found = [within(spare << 18, call) for spare in spares]
    refusals += sum(each is None for each in found)
    best = call()
    assert found[-1] is not None
    assert all(each is None or np.array_equal(each, best) for each in found)
print(refusals > 0)
"""
    # A fixed threshold makes the C library give large blocks back, so that the limit counts them.
    settings = {"OPENBLAS_NUM_THREADS": "1", "MALLOC_MMAP_THRESHOLD_": "65536"}
    assert python("-c", script, **settings) == "True\n"
