"""The search for the values at which a formula is a power, or an equation holds."""

import math
import pickle
import random
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import gmpy2
import numpy as np
import pytest
import sympy

import radicand


def by_loop(coefficients, first, last, k):
    for x in range(first, last + 1):
        value = Fraction(sum(term * x**power for power, term in enumerate(coefficients)))
        if value.denominator == 1 and (value >= 0 or k % 2):
            root, is_exact = gmpy2.iroot(abs(value.numerator), k)
            if is_exact:
                yield x, int(root) * (-1 if value < 0 else 1)


def test_against_a_loop():
    source = random.Random(1)
    for _ in range(150):
        terms = range(source.randrange(5))
        below = source.choice([1, 1, 2, 6])
        coefficients = [Fraction(source.randint(-9, 9), below) for _ in terms]
        arguments = (
            coefficients,
            source.randint(-200, 9),
            source.randint(0, 200),
            source.randint(1, 5),
        )
        assert list(radicand.search(*arguments)) == list(by_loop(*arguments))


def test_a_cube_that_wrapped_around_a_long_modulus():
    draw = random.Random(2).getrandbits
    modulus, message = draw(4096) | 1 << 4095 | 1, draw(1377) | 1 << 1376
    turns, cipher = divmod(message**3, modulus)
    assert turns > 10**9
    assert next(radicand.search((cipher, modulus), 0, 2**63 - 1, k=3)) == (turns, message)


def test_what_is_refused():
    for arguments in [([1.5], 0, 1), (["1"], 0, 1), (4, 0, 1), ([1], 0.0, 1)]:
        with pytest.raises(TypeError):
            radicand.search(*arguments)
    for arguments in [([1], 0, 2**63), ([1], 0, 1, 0)]:
        with pytest.raises(ValueError, match=r"2\^63|degree"):
            radicand.search(*arguments)


def test_coefficients_have_one_order():
    expected = list(by_loop([17, 0, 0, 1], -2, 6000, 2))
    polynomial = np.polynomial.Polynomial
    for given in [
        np.poly1d([1, 0, 0, 17]),
        np.poly1d([1.0, 0, 0, 17]),
        polynomial([17, 0, 0, 1]),
        polynomial([25, 24, 24, 8], domain=[0, 4]),
        np.array([17, 0, 0, 1]),
        iter([17, 0, 0, 1]),
    ]:
        assert list(radicand.search(given, -2, 6000)) == expected
    for given in [
        {0: 17, 3: 1},
        {17, 1},
        b"\x11\x01",
        np.ones((2, 1), int),
        polynomial([0.1, 1]),
        polynomial([2**53 + 1, 1]),
        np.polynomial.Chebyshev([Fraction(17), 0, 1]),
    ]:
        with pytest.raises(TypeError):
            radicand.search(given, 0, 9)


def test_a_search_that_has_ended_resumes_after_its_range():
    for coefficients in [[5, -1], [-1], [3, 4], [0, 1]]:
        hits = radicand.search(coefficients, 0, 100)
        list(hits)
        assert hits.resume_at == 101


def test_a_modulus_is_named():
    hits = radicand.search([3, 4], 0, 2**62)
    assert (list(hits), hits.obstruction) == ([], 4)


@pytest.mark.parametrize("given", [0, 1, 2])
def test_a_copy_of_a_search_without_points_repeats_nothing(given):
    for found in radicand.solutions("y^2=4"), radicand.solutions("a+b=y", a=range(2), b=range(0)):
        for _ in range(given):
            next(found, None)
        assert list(pickle.loads(pickle.dumps(found))) == list(found)


def test_it_pickles_and_threads_share_it():
    hits = radicand.search([0, Fraction(1, 2)], 0, 10**9)
    expected = [(2 * root**2, root) for root in range(math.isqrt(10**9 // 2) + 1)]
    assert next(hits) == expected[0]
    assert list(pickle.loads(pickle.dumps(hits))) == expected[1:]
    with ThreadPoolExecutor(3) as threads:
        assert sorted(hit for part in threads.map(list, [hits] * 3) for hit in part) == expected[1:]


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal to a thread")
def test_another_thread_runs_and_interrupts_it():
    hits = radicand.search([17, 0, 0, 1], 6000, 10**17)
    main = threading.get_ident()
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.2, signal.pthread_kill, (main, signal.SIGINT)).start()
        next(hits)
    assert 6000 < hits.resume_at < 10**17


def test_text_sympy_and_coefficients_agree():
    x, long_name = sympy.symbols("x x_1")
    expected = list(by_loop([1, Fraction(1, 3), Fraction(-1, 2), Fraction(1, 6)], -9, 999, 2))
    for formula in [
        "binomial(m,3)+1",
        sympy.binomial(long_name, 3) + 1,
        sympy.Poly(x * (x - 1) * (x - 2) / 6 + 1),
    ]:
        assert list(radicand.search(formula, -9, 999)) == expected
    assert list(radicand.search(coefficients=[9, 1], first=0, last=7)) == [(0, 3), (7, 4)]
    assert [n for n, _ in radicand.search(sympy.fibonacci(x), 0, 10**100)] == [0, 1, 2, 12]
    assert [n for n, _ in radicand.search(sympy.factorial(x) + 1, 0, 10**5)] == [4, 5, 7]
    assert list(radicand.search("x^2+7", 0, 5, k="any")) == [(1, 2, 3), (3, 2, 4), (5, 2, 5)]
    assert list(radicand.search("y^2 = x^3+17", 5000, 6000)) == [(5234, -378661), (5234, 378661)]
    for formula in [x + 0.5, sympy.sin(x), sympy.Poly(x, modulus=5)]:
        with pytest.raises(TypeError):
            radicand.search(formula, 0, 9)
    with pytest.raises(ValueError, match="character 4: two readings"):
        radicand.search("1/2n", 0, 9)


def test_solutions_of_equations():
    a, b, long_name = sympy.symbols("a b c_1")
    odd, short = range(19, 0, -2), range(1, 30)
    expected = [
        {"a": x, "b": y, "c_1": z}
        for x in sorted(odd)
        for y in short
        for z in range(-40, 40)
        if x * x + y * y == z * z
    ]
    found = radicand.solutions(sympy.Eq(a**2 + b**2, long_name**2), a=odd, b=short)
    assert next(found) == expected[0]
    assert list(pickle.loads(pickle.dumps(found))) == expected[1:] == list(found)
    assert list(radicand.solutions("xy = 0", x=range(2))) == [
        {"x": 0, "y": None},
        {"x": 1, "y": 0},
    ]
    assert list(radicand.solutions("y^2 = x", x=range(0))) == []
    for equation, ranges in [("y^2 = x", {}), ("x^2", {"x": short}), ("y = x + z", {"x": short})]:
        with pytest.raises(ValueError, match=r"range|equation"):
            radicand.solutions(equation, **ranges)


def test_a_value_that_is_too_large_raises_and_the_search_goes_on():
    hits = radicand.search("2^n", 10**12, 10**12 + 1)
    with pytest.raises(OverflowError, match="n = 1000000000000 is undecided"):
        next(hits)
    assert list(hits) == []


def test_an_equation_with_no_unknown():
    found = radicand.solutions("3^a - 2^b = 1", a=range(50), b=range(50))
    assert list(found) == [{"a": 1, "b": 1}, {"a": 2, "b": 3}]
    assert list(radicand.solutions("2^n = 1024", n=range(10**30))) == [{"n": 10}]


def test_a_summary_on_both_iterators():
    hits = radicand.search([17, 0, 0, 1], 0, 10**6)
    assert hits.summary["covers"] == "part"
    assert len(list(hits)) == 6
    summary = hits.summary
    assert summary.pop("method")
    ranges = {"x": (0, 10**6)}
    assert summary == {"formula": "x^3 + 17", "ranges": ranges, "hits": 6, "covers": "range"}
    found = radicand.solutions("y² = 4x+3", x=range(9))
    assert (list(found), found.summary["covers"]) == ([], "all")


def test_no_other_question_is_answered_in_silence():
    with pytest.warns(UserWarning, match="read as a minus") as caught:
        radicand.search("2^n +- 1", 0, 9)
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="the last n that it tried"):
        assert list(radicand.search("3 * 4^n")) == []
    x, y = sympy.symbols("x y")
    with pytest.raises(ValueError, match="must be an integer"):
        radicand.solutions(sympy.Eq(sympy.sqrt(x), y), x=range(9), y=range(9))


def test_sympy_objects_are_read_as_they_are_or_refused():
    x, first, second = sympy.Symbol("x"), sympy.Dummy("t"), sympy.Dummy("t")
    found = radicand.solutions(sympy.Eq(first + 3, 2 * second), t=range(2))
    assert list(found) == [{"t": 1, "t_": 2}]
    many = sympy.symbols("x10:40")
    ranges = {symbol.name: range(1, 2) for symbol in many[1:]}
    assert next(radicand.solutions(sympy.Eq(sum(many), 0), **ranges))["x10"] == -29
    for formula, cause in [
        (sympy.Function("fibonacci")(x), "undefined function"),
        (sympy.Sum(first, (first, 0, x)), "Sum"),
        (sympy.Lambda(x, x**2), "Lambda"),
        (sympy.Eq(x, x + 1), "evaluated this to False"),
        (math.factorial, "a function cannot"),
    ]:
        with pytest.raises(TypeError, match=cause):
            radicand.search(formula, 0, 9)


def test_conditions_as_text_and_from_sympy():
    triples = radicand.search("x^2+y^2 = z^2, 0 < x < y < z, gcd(x,y) = 1", 0, 15)
    assert (triples.letters, list(triples)) == ("xy", [(3, 4, 5), (5, 12, 13), (8, 15, 17)])
    assert list(radicand.search("a^2+b^2, 0 < a < b", 0, 4)) == [(3, 4, 5)]
    x, y = sympy.symbols("x y", positive=True)
    z, p = sympy.Symbol("z", negative=True, odd=True), sympy.Symbol("p", prime=True)
    found = radicand.solutions(
        [x < y, sympy.Eq(x**2 + y**2, z**2), x > 0], x=range(-9, 9), y=range(0, 13, 4)
    )
    assert list(found) == [{"x": 3, "y": 4, "z": -5}, {"x": 5, "y": 12, "z": -13}]
    assert found.summary["hits"] == 2
    assert list(radicand.search(p**2 - p + 1, -99, 10**9, k=3)) == [(19, 7)]
    rounded = sympy.floor(sympy.sqrt(x)) + sympy.Mod(x, 3) + sympy.ceiling(x / 7)
    expected = [n for n in range(1, 99) if radicand.is_square(int(rounded.subs(x, n)))]
    assert [n for n, _ in radicand.search(rounded, 0, 98)] == expected
    with pytest.raises(TypeError, match="cannot honour"):
        radicand.search(sympy.Symbol("c", composite=True), 0, 9)


def test_all_hits_where_they_are_finite():
    hits = radicand.search("n^2+45", None)
    assert ([n for n, _ in hits], hits.summary["covers"]) == ([-22, -6, -2, 2, 6, 22], "all")
    hits = radicand.search([45, 0, 1])
    assert ([n for n, _ in hits], hits.summary["covers"]) == ([2, 6, 22], "all")
    assert next(radicand.search([1, 0, 991], 1))[0] == 12055735790331359447442538767
    with pytest.raises(ValueError, match="endless"):
        radicand.solutions("x^2 - 2y^2 = 1")


def test_conics_against_sympy():
    source, (x, y) = random.Random(3), sympy.symbols("x y", integer=True)
    for _ in range(40):
        a, b, c = (source.randint(1, 6) for _ in range(3))
        form = source.choice([x**2 + a * y**2, (a * x + y) * (x - b * y), a * x * y + b * x - y])
        n = form.subs({x: source.randint(1, 300), y: c}) + source.randrange(2)
        expected = sympy.diophantine(form - n, syms=(x, y))
        if all(value.is_Integer for pair in expected for value in pair):
            found = radicand.solutions(sympy.Eq(form, n))
            assert {(hit["x"], hit["y"]) for hit in found} == expected
            assert found.summary["covers"] == "all"
