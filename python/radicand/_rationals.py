"""A rational answer in the type of its argument."""

import numbers
import sys
from fractions import Fraction
from typing import Any, NamedTuple


@numbers.Rational.register
class _LowestTerms(NamedTuple):
    """``Fraction`` copies the terms of a ``Rational``, where it would reduce two integers again."""

    numerator: int
    denominator: int


def like(given: object, numerator: int, denominator: int) -> object:
    """For terms that have no common factor."""
    kind: Any = type(given)
    if isinstance(given, Fraction):
        terms: Any = _LowestTerms(numerator, denominator)
        return Fraction(terms)
    # SymPy's 1/2 has a class of its own.
    if (sympy := sys.modules.get("sympy")) and isinstance(given, sympy.Rational):
        kind = sympy.Rational
    return kind(numerator, denominator)
