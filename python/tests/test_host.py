"""The package inside a program that sets the rounding mode, lacks memory, or has threads."""

import copy
import ctypes
import ctypes.util
import importlib.util
import math
import pickle
import platform
import random
import subprocess
import sys
import threading
import types
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import radicand

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it uses glibc or /proc")
MODE_SHIFT = {"x86_64": 10, "aarch64": 22}.get(platform.machine(), 0)


def run(script, *arguments):
    done = subprocess.run(
        [sys.executable, "-c", script, *arguments], capture_output=True, text=True, timeout=300
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def every_kind_of_answer():
    draw = random.Random(1).getrandbits
    sizes = [13, 27, 31, 40, 60, 64, 100, 200, 700, 3000, 20_000, 70_000]
    roots = [94906273, *(draw(bits) | 1 for bits in sizes)]
    words = [draw(32) ** 2 for _ in range(99)] + [draw(21) ** 3 for _ in range(99)]
    for k in (2, 3, 7):
        powers = [root**k for root in roots]
        assert [radicand.exact_root(n, k) for n in powers] == roots
        assert [radicand.floor_root(n - 1, k=k) + 1 for n in powers] == roots
        assert radicand.root_rem(powers, k) == [(root, 0) for root in roots]
        assert radicand.exact_root(Fraction(powers[4], powers[8]), k) == Fraction(
            roots[4], roots[8]
        )
        yield radicand.perfect_power(powers), radicand.ceil_root(words, k)
        yield radicand.is_power(words, k), radicand.nearest_root(powers, k)
        yield radicand.floor_root(np.array(words, np.uint64), k).tolist()
        yield radicand.exact_root(np.array(words, np.uint64), k).tolist()
        yield radicand.root_digits(2, 30_000, k), radicand.certify(powers[10] + 1, k)
        yield (
            radicand.explain(powers[0], k).render(),
            list(radicand.explain(361).candidates[0].steps()),
        )
    n = roots[7] ** 2
    yield radicand.next_power(n), radicand.previous_power(n), radicand.count_powers(n)
    yield next(radicand.powers(n)), radicand.close_factors(n - 4), radicand.certify_power(n)
    yield list(radicand.search([17, 0, 0, 1], -2, 10**9)), radicand.root_digits(3, 400, 999)
    yield radicand.prime_power((2**4423 - 1) ** 2), radicand.twins(1_000_037 * 1_000_039)


@on_linux
@pytest.mark.parametrize("mode", [1, 2, 3])
def test_the_rounding_mode_changes_no_answer_and_is_kept(mode):
    libm = ctypes.CDLL(ctypes.util.find_library("m"))
    one, tiny = 1.0, math.ldexp(1, -60)

    def in_mode():
        assert libm.fesetround(mode << MODE_SHIFT) == 0
        sums = (one + tiny, one - tiny, -one - tiny)
        answers = list(every_kind_of_answer())
        assert (one + tiny, one - tiny, -one - tiny) == sums != (1, 1, -1)
        assert libm.fegetround() == mode << MODE_SHIFT
        return answers

    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(in_mode).result() == list(every_kind_of_answer())


LIMITED = """
import fractions, resource, radicand
def limited(room, call):
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    hard = resource.getrlimit(resource.RLIMIT_AS)[1]
    resource.setrlimit(resource.RLIMIT_AS, (used + (room << 20), hard))
    try:
        call()
        outcome = "answer"
    except MemoryError:
        outcome = "error"
    resource.setrlimit(resource.RLIMIT_AS, (hard, hard))
    assert radicand.exact_root(7**9000, 4500) == 49
    print(outcome)
"""


@on_linux
def test_a_long_number_without_memory():
    script = """
n = (1 << 400_000_000) - (1 << 200_000_001) + 1
ratio = fractions.Fraction(n, 4)
for room in (20, 70, 130):
    for name in "exact_root root_rem certify certify_power close_factors count_powers".split():
        limited(room, lambda: getattr(radicand, name)(n))
    limited(room, lambda: radicand.exact_sqrt(ratio))
    limited(room, lambda: radicand.root_digits(ratio, 3))
    limited(room, lambda: radicand.explain(7**7000).render(full=True) * 99)
"""
    assert run(LIMITED + script).split() == ["error"] * 27


@on_linux
@pytest.mark.parametrize("bits", [60, 100, 1400])
def test_a_long_list_without_memory(bits):
    script = f"""
numbers = [3 ** int({bits} / 1.585)] * 1_000_000
for room in (2, 9, 18, 25, 32):
    limited(room, lambda: radicand.floor_root(numbers))
    limited(room, lambda: radicand.root_rem(numbers))
"""
    assert run(LIMITED + script).split() == ["error"] * 10


def test_each_allocation_of_the_interpreter_may_fail():
    pytest.importorskip("_testcapi")
    script = """
import _testcapi, decimal, fractions, gmpy2, numpy, radicand as r
from radicand import _native as native
words, ratio = numpy.arange(999, 1009, dtype="u8"), fractions.Fraction(9**50, 4**50)
sequence, steps = r.powers(10**30), native.explain_steps(3**600, 2, 9)
hits, tenth = r.search([0, 0, 1], 7**50, 7**50 + 999), decimal.Decimal("0.01")
calls = [(r.root_rem, n) for n in (10**12 + 999, -(7**50), 7**900, 7**20_000, gmpy2.mpz(7) ** 50)]
calls += [
    (r.root_rem, [10**12 + 999] * 3), (r.root_rem, (7**50, None, numpy.int64(10**9))),
    (r.perfect_power, ratio), (r.root_digits, ratio, 300), (r.kernel_name,), (r.exact_root, tenth),
    (r.next_power, 7**50), (r.previous_power, 7**50), (r.count_powers, 7**50), (r.powers, 7**50),
    (next, sequence), (sequence.__reduce__,), (r.close_factors, 7**50 - 4),
    (native.twins, 1_000_037 * 1_000_039), (native.prime_power, 1009**20),
    (native.certify, 7**50, 3), (native.certify_power, 7**50), (native.explain, 7**50, 2),
    (native.explain_text, 7**50, 2, "text", False), (native.explain_steps, 361, 2, 1),
    (next, steps, None), (native.batch_root_rem, words, False, 2, 0),
    (r.search, [ratio, 1], 0, 99), (next, hits), (hits.__reduce__,),
    (r.floor_root, ratio), (r.is_square, {}), (r.root_digits, 2, -1), (native.verify, "{"),
]
def fails(call, arguments, first, last):
    _testcapi.set_nomemory(first, last)
    try:
        call(*arguments)
    except MemoryError:
        return True
    except (TypeError, ValueError):
        assert call in (r.floor_root, r.is_square, r.root_digits, native.verify)
    finally:
        _testcapi.remove_mem_hooks()
    return False
# The numpy crate finds NumPy's functions at its first call, and cannot give up there.
native.batch_is_power(words, False, 2)
r.exact_sqrt(ratio)
failures = 0
for call, *arguments in calls:
    # Tuples come from a list of spare ones, unless that is empty.
    held = [(index,) * size for index in range(2100) for size in (1, 2, 3, 6)]
    for first in range(60):
        failures += fails(call, tuple(arguments), first, first + 1)
print(failures > 2 * len(calls))
"""
    assert run(script) == "True\n"


def test_a_power_is_not_lost_with_the_memory_for_it():
    pytest.importorskip("_testcapi")
    script = """
import _testcapi, radicand
sequence = radicand.powers(10**30)
_testcapi.set_nomemory(0, 1)
try:
    next(sequence)
except MemoryError:
    print(next(sequence) == 10**30)
"""
    assert run(script) == "True\n"


def test_a_second_interpreter_is_refused_and_the_first_goes_on():
    pytest.importorskip("_testcapi")
    script = """
import _testcapi, fractions, sys, radicand
_testcapi.run_in_subinterp(f'''
import sys
sys.path[:] = {sys.path}
try:
    import radicand
except ImportError as error:
    print("interpreter" in str(error), flush=True)
''')
del sys.modules["radicand"], sys.modules["radicand._native"]
import radicand
print(radicand.exact_sqrt(fractions.Fraction(4, 9)), radicand.exact_sqrt(49))
"""
    assert run(script) == "True\n2/3 7\n"


@pytest.mark.parametrize("root", [10**9 + 7, 3**10_500], ids=["short", "long"])
def test_threads_share_the_powers(root):
    shared, start = radicand.powers(root**2, (root + 199) ** 2), threading.Barrier(4)
    expected = list(copy.copy(shared))

    def take_all(_):
        start.wait()
        return list(shared)

    with ThreadPoolExecutor(4) as threads:
        found = sorted(n for part in threads.map(take_all, range(4)) for n in part)
    assert found == expected
    assert set(found) >= {(root + step) ** 2 for step in range(200)}


def test_the_powers_pickle_where_they_stand():
    sequence, expected = radicand.powers(last=36), [4, 8, 9, 16, 25, 27, 32, 36]
    for taken in range(len(expected) + 2):
        assert list(pickle.loads(pickle.dumps(sequence))) == expected[taken:]
        next(sequence, None)
    assert next(pickle.loads(pickle.dumps(radicand.powers(26)))) == 27


@pytest.mark.parametrize(("minor", "is_abi3"), [(10, False), (13, False), (14, True), (15, True)])
def test_pip_reads_integers_in_place_only_on_tested_versions(minor, is_abi3, monkeypatch):
    folder = Path(__file__).parent.parent
    spec = importlib.util.spec_from_file_location("backend", folder / "backend" / "choose_abi.py")
    backend = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(backend)
    monkeypatch.setattr(backend, "sys", types.SimpleNamespace(version_info=(3, minor, 0)))
    monkeypatch.setattr(backend.maturin, "build_wheel", lambda _folder, settings, _: settings)
    assert ("abi3" in backend.build_wheel("dist")) is is_abi3
    newest = f"NEWEST_TESTED_MINOR: u8 = {backend.NEWEST_TESTED[1]};"
    assert newest in (folder / "build.rs").read_text()
