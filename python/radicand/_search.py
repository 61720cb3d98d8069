"""Searches for the values at which a formula is a power, or an equation holds."""

import operator
import warnings
from collections.abc import Iterator, Sequence
from typing import Any, Literal, SupportsIndex

from radicand import _native
from radicand._coefficients import in_order
from radicand._native import Search
from radicand._summary import Summary
from radicand._sympy_text import is_sympy, written

# A formula's text or a polynomial's coefficients, the ranges, and the degree.
Range = tuple[str | None, int | None, int | None]
_Recipe = tuple[str | tuple[Any, ...], list[Range], Any]


def resumed(recipe: _Recipe, point: Sequence[int] = (), given: int = 0) -> Search:
    """A search from a point on. So many of the solutions there have been given."""
    formula, ranges, k = recipe
    if not isinstance(formula, str):
        _, first, last = ranges[0]
        first = point[0] if point else first or 0
        return _native.search_polynomial(formula, first, last, k, recipe)
    hits = _native.search_formula(formula, ranges, k, list(point), recipe)
    for _ in range(given):
        next(hits, None)
    return hits


def _started(recipe: _Recipe) -> Search:
    """A new search, whose warnings name the line that asked for it."""
    hits = resumed(recipe)
    hits._warn(3)
    return hits


def _text(formula: object) -> tuple[str | None, dict[str, str]]:
    """The text of a formula, if it is one, and the letter for each name of a SymPy symbol."""
    if is_sympy(formula):
        return written(formula)
    if callable(formula) and not hasattr(formula, "__len__"):
        raise TypeError("a function cannot be searched; give its formula as text or from SymPy")
    return formula if isinstance(formula, str) else None, {}


def shared_range(first: SupportsIndex | None, last: SupportsIndex | None) -> Range:
    """The range of each letter that has none of its own."""
    if first is None and last is not None:
        raise TypeError("a range with a last value needs a first")
    start, end = (None if value is None else operator.index(value) for value in (first, last))
    return None, start, end


def search(
    formula: Any = None,
    first: SupportsIndex | None = 0,
    last: SupportsIndex | None = None,
    k: SupportsIndex | Literal["any"] = 2,
    *,
    coefficients: Any = None,
) -> Search:
    """The pairs (x, root) at which a formula is ``root**k``, in rising order.

    The formula is text, a SymPy expression or ``Poly``, or a polynomial's coefficients with the
    constant term first. x runs from ``first`` to ``last``, both included. With ``k="any"`` the hits
    are triples (x, root, k), with the largest k. An equation gives pairs (x, unknown). Several
    letters all get that range, and each has a place in a hit, in the order of ``letters``.

    ``first=None`` asks for the hits among all integers, which must be provably finite.

    A value that is too large to compute, and that no residue rules out, raises ``OverflowError``.
    The iterator can go on after that. Ctrl-C stops the search.
    """
    if (formula is None) == (coefficients is None):
        raise TypeError("give either a formula or coefficients")
    if isinstance(k, str) and k != "any":
        raise TypeError('k must be an integer or "any"')
    given = formula if coefficients is None else coefficients
    ranges = [shared_range(first, last)]
    text, _ = _text(given)
    if text is None and not isinstance(k, str) and first is not None:
        return _started((in_order(given), ranges, k))
    if text is None:
        ratios = [_native.terms(coefficient) for coefficient in in_order(given)]
        text = "+".join(f"{hex(p)}/{hex(q)}*x^{i}" for i, (p, q) in enumerate(ratios)) or "0"
    # An equation refuses any degree but the default.
    return _started((text, ranges, None if k == 2 else k))


class Solutions(Iterator[dict[str, int | None]]):
    """The solutions of an equation, as an iterator. It can be pickled or shared by threads."""

    def __init__(self, hits: Search, names: dict[str, str]) -> None:
        self._hits = hits
        self._names = [names.get(letter, letter) for letter in hits.letters + (hits.unknown or "")]

    def __next__(self) -> dict[str, int | None]:
        return dict(zip(self._names, next(self._hits), strict=True))

    @property
    def resume_at(self) -> dict[str, int]:
        """Every solution before this point has been given."""
        point = self._hits.resume_at
        return dict(zip(self._names, point if isinstance(point, list) else [point], strict=False))

    @property
    def summary(self) -> Summary:
        """What the search has done so far."""
        summary = self._hits.summary
        summary["ranges"] = dict(zip(self._names, summary["ranges"].values(), strict=False))
        return summary

    @property
    def obstruction(self) -> int | None:
        """A modulus that allows no solution at all, if the search has met one."""
        return self._hits.obstruction


def with_ranges(
    formula: object, ranges: dict[str, range], *, needs_equation: bool
) -> tuple[str, list[Range], dict[str, str]]:
    """The text with a condition for each range that has a step, their ends, and SymPy's letters."""
    text, letters = _text(formula)
    if text is None or not all(isinstance(span, range) for span in ranges.values()):
        kind = "an equation as text or as SymPy's Eq" if needs_equation else "a formula as text"
        raise TypeError(f"give {kind}, and a range for each letter")
    if long_names := [name for name in ranges if len(letters.get(name, name)) != 1]:
        kind = "equation" if needs_equation else "formula"
        raise ValueError(f"{long_names[0]} is no letter of the {kind}")
    rising = {
        letters.get(name, name): span if span.step > 0 else span[::-1]
        for name, span in ranges.items()
    }
    ends: list[Range] = [(letter, span.start, span.stop - 1) for letter, span in rising.items()]
    steps = [
        f"{letter} % {hex(span.step)} = {hex(span.start % span.step)}"
        for letter, span in rising.items()
        if span.step > 1
    ]
    is_equation, read, doubts = _native.read_formula(text)
    if needs_equation and not is_equation:
        raise ValueError("this is no equation; search finds where a formula is a power")
    # A second meaning is told first, since it may be the cause of a refusal.
    for doubt in doubts:
        warnings.warn(doubt, UserWarning, stacklevel=3)
    return " && ".join([read, *steps]) if steps or doubts else text, ends, letters


def solutions(equation: Any, /, **ranges: range) -> Solutions:
    """Each integer solution of an equation, as a dict of the letters' values.

    The equation is text, SymPy's ``Eq``, or a list of SymPy's relations with an ``Eq`` among
    them. Each letter has a ``range``, but for an unknown and for those whose solutions are provably
    finite. The values rise, and the last letter varies fastest.
    The unknown is None where every value is a solution.
    """
    text, ends, letters = with_ranges(equation, ranges, needs_equation=True)
    hits = _started((text, [*ends, (None, None, None)], None))
    return Solutions(hits, {letter: name for name, letter in letters.items()})
