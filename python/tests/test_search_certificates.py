"""Certificates of searches, before our checker and the one in the manual."""

import copy
import json
import random

import pytest
import sympy

import radicand

pytestmark = pytest.mark.filterwarnings("ignore:.*is an integer are tried")


@pytest.fixture
def verdicts(checkers):
    def each(certificate):
        for checker in radicand.verify, checkers["search_holds"]:
            try:
                yield checker(certificate)
            except ValueError:
                yield False

    return lambda certificate: list(each(certificate))


def draw(rng):
    """A formula with a place for a constant, its degree and its ranges."""

    def sequence(n):
        a, b, c = (rng.randrange(2, 7) for _ in range(3))
        powers = [f"{a}^{n}", f"{b}*(-{a})^({c}*{n}+1)", f"({a}^{n}-1)/{b}", f"({a}/7)^({n}/{c})"]
        terms = [f"lucas({n}-{a})", f"linear_recurrence([{a},-{b}],[{c},1],{n})"]
        return rng.choice([*powers, *terms, f"fibonacci({n})", f"binomial({a}^{n},2)"])

    f, k, first = sequence("n") + "+({})", rng.randrange(2, 5), rng.randrange(-6, 2)
    long, short = {"n": range(first, 10**7)}, {"n": range(first, 60), "m": range(60)}
    return rng.choice(
        [
            (f, k, long),
            (f + ", n != 1, isprime(n+1), gcd(n,9) < 3!, floor(n/2) >= n % 2", 2, long),
            (f + f" = 3y^{k}", 2, long),
            (f + f" = y^2+{k}y, y > -9", 2, long),
            (f + " = 11^y", 2, long),
            (f + "+" + sequence("m"), 2, short),
            (f + "=" + sequence("m"), 2, short),
            (f + "+a", 2, {"a": range(3), **long}),
            ("4x^2+8x*y+({}) = z^4+4y", 2, {"x": range(10**30), "y": range(10**30)}),
        ]
    )


def certified(text, constant, k, ranges):
    try:
        return radicand.certify_search(text.format(constant), k=k, **ranges)
    except ValueError:
        return None


def forgeries(true, other):
    """Each claim is false."""
    if other and other["hits"] != true["hits"]:
        yield {**true, "formula": other["formula"]}
    if not true["hits"]:
        yield {**true, "hits": [dict.fromkeys(true["ranges"], "1")]}
        return
    yield {**true, "ranges": {**true["ranges"], "n": ["5000", "9999"]}}
    yield {**true, "hits": true["hits"] + true["hits"][:1]}
    fewer = {**true, "hits": true["hits"][1:]}
    yield fewer
    for period in 1, 2:
        forged = copy.deepcopy(fewer)
        for test in (test for row in forged["sieves"] for step in row for test in step["tests"]):
            test[1] = period
        yield forged


def test_both_checkers_accept_generated_searches_and_no_forgery(verdicts):
    rng, counts = random.Random(3), [0, 0]
    for _ in range(70):
        (text, k, ranges), constant = draw(rng), rng.randrange(-5, 12)
        if true := certified(text, constant, k, ranges):
            assert verdicts(true) == [True, True], true
            counts[0] += 1
            for forged in forgeries(true, certified(text, constant + 1, k, ranges)):
                assert verdicts(forged) == [False, False], forged
                counts[1] += 1
    assert counts[0] > 50 and counts[1] > 150, counts


def test_a_false_period_does_not_hide_a_hit(verdicts):
    for formula in "2*2^n", "fibonacci(n) + 2", "4*n + 3 + n":
        sieves = [[{"factor": 1, "tests": [[5, 1]], "left": 0}]]
        claim = {"formula": formula, "k": 2, "ranges": {"n": ["0", "9"]}, "hits": [], "fixed": []}
        assert verdicts({"version": 3, "kind": "search", **claim, "sieves": sieves}) == [False] * 2


def test_a_text_that_a_checker_cannot_take_is_not_taken_for_undefined(verdicts):
    for formula in "(1/2)^y = x", "x!! = 3", "x = x && isprime(x)!":
        claim = {"formula": formula, "ranges": {"x": ["1", "4"]}, "hits": []}
        evidence = {"fixed": ["x"], "sieves": [[]] * 4}
        assert verdicts({"version": 3, "kind": "search", **claim, **evidence}) == [False] * 2


def test_a_letter_is_fixed_only_once(verdicts):
    claim = {"formula": "n = 2", "ranges": {"n": ["1", "3"]}, "hits": [{"n": "2"}] * 3}
    evidence = {"fixed": ["n", "n"], "sieves": [[]] * 9}
    assert verdicts({"version": 3, "kind": "search", **claim, **evidence}) == [False] * 2


def test_the_forms_of_a_question(verdicts):
    n = sympy.Symbol("n")
    for arguments, ranges, hits in [
        (("fibonacci(n)", 0, 10**20), {}, [[0], [1], [2], [12]]),
        ((2**n - 7, 5, 10**9), {}, [[5], [7], [15]]),
        (("2^k - 7",), {"k": range(3, 10**9, 4)}, [[3], [7], [15]]),
        (("5^x + 3 = 2^y",), {"x": range(10**9)}, [[0, 2], [1, 3], [3, 7]]),
        (("x^3 + y^3 + z^3 = 4", None), {}, []),
        (("9x + 4", None, None, 3), {}, []),
    ]:
        certificate = radicand.certify_search(*arguments, **ranges)
        assert [[int(value) for value in hit.values()] for hit in certificate["hits"]] == hits
        assert verdicts(json.loads(json.dumps(certificate, sort_keys=True))) == [True, True]


def test_refusals():
    with pytest.raises(ValueError, match=r"no short proof.*summary"):
        radicand.certify_search("n! + 1", 0, 10**9)
    with pytest.raises(ValueError, match="limit"):
        radicand.verify({**radicand.certify_search("4x + 3"), "formula": "x + 9^(9^9)"})
