"""The Dask example, and the code that the manual prints."""

import math
import subprocess
import sys
from pathlib import Path

import pytest

import radicand

PYTHON = Path(__file__).parent.parent


def test_dask_example_on_a_loopback_cluster():
    command = [sys.executable, PYTHON / "examples" / "dask_search.py"]
    output = subprocess.check_output(command, text=True, timeout=300)
    factors, hits, powers = output.splitlines()
    assert hits == "n! + 1 is a square at: [4, 5, 7]"
    assert factors == f"close factors: {(10**40 + 121, 10**40 + 10**25 + 7)}"
    roots = [6, 35, 204, 1189, 6930]
    assert powers == f"triangular powers: { {root**2: (root, 2) for root in roots} }"


@pytest.mark.parametrize("page", ["docs/python.md", "docs/search.md"])
def test_the_examples_print_what_they_show(run_examples, page):
    run_examples(page)


def test_the_documented_checker_of_exponents_agrees_with_ours(checkers):
    holds = checkers["power_holds"]
    for n in [*range(-130, 260), math.factorial(100) + 1, 2839365513252109**77, -(10**600)]:
        certificate = radicand.certify_power(n)
        assert holds(certificate)
        moduli = certificate["moduli"]
        forgeries = [{"n": "64"}, {"base": "4"}, {"exponent": 3}, {"base": str(n), "exponent": 1}]
        forgeries += [{"moduli": [*moduli[:-1], *last]} for last in ([], [0], [7], [15], [31])]
        for forged in forgeries:
            changed = {**certificate, **forged}
            assert holds(changed) == radicand.verify(changed)


def test_the_documented_checker_agrees_with_ours(checkers):
    cases = [(n, k) for n in range(-70, 130) for k in (1, 2, 3, 4, 4294967291)]
    kinds = set()
    for n, k in [*cases, (math.factorial(100) + 1, 2), (7**9000, 3)]:
        certificate = radicand.certify(n, k)
        kinds.add(certificate["kind"])
        assert checkers["holds"](certificate)
        for forged in ({"n": "64"}, {"k": 6}, {"root": "2"}, {"modulus": 8}, {"kind": "sign"}):
            changed = {**certificate, **forged}
            assert checkers["holds"](changed) == radicand.verify(changed)
    assert kinds == {"root", "residue", "between", "sign"}
