import itertools
import signal
import subprocess
import sys
import time
from decimal import ROUND_DOWN, Context, Decimal
from fractions import Fraction

import pytest
import sympy

import radicand


def test_fractions_go_in_and_come_out():
    assert radicand.exact_sqrt(Fraction(8, 18)) == Fraction(2, 3)
    assert type(radicand.exact_root(Fraction(-8), 3)) is Fraction
    assert radicand.perfect_power(Fraction(64, 729)) == (Fraction(2, 3), 6)
    assert radicand.is_square([Fraction(1, 2), Fraction(1, 4), 4]) == [False, True, True]
    with pytest.raises(TypeError, match="root_digits"):
        radicand.floor_root(Fraction(1, 4))


def test_digits_agree_with_decimal():
    for n in (2, Decimal("0.0007"), 10**9 + 7):
        root = Context(prec=6000).sqrt(Decimal(n))
        cut = root.quantize(Decimal("1e-5000"), ROUND_DOWN, Context(prec=6000))
        assert radicand.root_digits(n, 5000) == str(cut)
    assert radicand.root_digits(Fraction(-1, 27), 3, k=3) == "-0.333"
    assert radicand.root_digits(-1, 3) is None
    for digits, k in [(-1, 2), (10**9, 2), (2**70, 1)]:
        with pytest.raises(ValueError, match="digits"):
            radicand.root_digits(2, digits, k)
    with pytest.raises(TypeError):
        radicand.root_digits(0.1, 3)


def test_the_nearest_root():
    r = 10**50
    assert radicand.nearest_root([r * r + r, r * r + r + 1, -1]) == [r, r + 1, None]
    assert radicand.nearest_root(-16, 3) == -3


def test_the_sequence_agrees_with_sympy():
    known = [n for n in range(2, 3000) if sympy.perfect_power(n)]
    assert list(radicand.powers(-9, known[-1])) == known
    assert list(itertools.islice(radicand.powers(), 3)) == known[:3]
    assert [radicand.next_power(n) for n in [-9, *known[:-1]]] == known
    assert [radicand.previous_power(n) for n in known] == [None, *known[:-1]]
    assert radicand.count_powers(8, 2999) == len(known) - 1
    assert radicand.count_powers(10**18) == 1_001_003_331


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal to a process")
def test_ctrl_c_stops_a_primality_test():
    script = "import radicand; print(flush=True); radicand.prime_power(2**1257787 - 1)"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    script = "import signal; signal.signal(2, signal.default_int_handler); " + script
    with subprocess.Popen([sys.executable, "-c", script], text=True, **pipes) as process:
        process.stdout.readline()
        time.sleep(0.3)
        process.send_signal(signal.SIGINT)
        try:
            assert "KeyboardInterrupt" in process.communicate(timeout=60)[1]
        finally:
            process.kill()
