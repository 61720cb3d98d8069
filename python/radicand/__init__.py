"""Exact integer roots and perfect powers.

Every function takes an ``int`` of any size, or anything with ``__index__``. The root and power
questions also take lists, ranges, and the arrays and columns of NumPy, pandas, Polars and PyArrow.
Nothing here is constant-time.

>>> exact_root(1429822969)
37813
>>> perfect_power(-64)
(-4, 3)
"""

from radicand._certificates import certify, certify_power, certify_search, verify
from radicand._explain import Candidate, Explanation, Step, explain
from radicand._native import (
    VERSION,
    ceil_root,
    close_factors,
    count_powers,
    exact_root,
    exact_sqrt,
    floor_root,
    is_perfect_power,
    is_power,
    is_square,
    kernel_name,
    nearest_root,
    next_power,
    perfect_power,
    powers,
    previous_power,
    root_digits,
    root_rem,
)
from radicand._primes import PrimePower, Twins, prime_power, twins
from radicand._search import search, solutions

__version__: str = VERSION
__all__ = [
    "Candidate",
    "Explanation",
    "PrimePower",
    "Step",
    "Twins",
    "ceil_root",
    "certify",
    "certify_power",
    "certify_search",
    "close_factors",
    "count_powers",
    "exact_root",
    "exact_sqrt",
    "explain",
    "floor_root",
    "is_perfect_power",
    "is_power",
    "is_square",
    "kernel_name",
    "nearest_root",
    "next_power",
    "perfect_power",
    "powers",
    "previous_power",
    "prime_power",
    "root_digits",
    "root_rem",
    "search",
    "solutions",
    "twins",
    "verify",
]
