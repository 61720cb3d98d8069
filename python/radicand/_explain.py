"""Vibeke Libby's base-9 method, step by step."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, SupportsIndex

from radicand import _native


class Step(NamedTuple):
    """One row of the loop. The next row's ``n`` is ``frac - f``."""

    n: int
    digit_root: int
    b: int
    p: int
    frac: int
    f: int


@dataclass(frozen=True)
class Candidate:
    """One value of ``a`` in a root ``a + 18p``.

    ``start`` is "loop", or the reason why none is needed: "is_root", "too_large" or "fractional".
    """

    a: int
    start: str
    _n: int = field(repr=False)
    _k: int = field(repr=False)

    def steps(self) -> Iterator[Step]:
        """The rows of the loop, computed one at a time."""
        return map(Step._make, _native.explain_steps(self._n, self._k, self.a))


@dataclass(frozen=True, repr=False)
class Explanation:
    """A worked example. It prints as text, and shows as tables in Jupyter."""

    n: int
    k: int
    root: int | None
    candidates: tuple[Candidate, ...]

    def render(
        self, format: Literal["text", "markdown", "latex", "html"] = "text", *, full: bool = False
    ) -> str:
        """The whole example. Long tables and numbers are shortened unless ``full``."""
        return _native.explain_text(self.n, self.k, format, full)

    def __repr__(self) -> str:
        return self.render().rstrip()

    def _repr_html_(self) -> str:
        return self.render("html")


def explain(n: SupportsIndex, k: SupportsIndex = 2) -> Explanation:
    """Works through the method. Past about 20,000 digits for squares it raises ``ValueError``.

    >>> [step.b for step in explain(1429822969).candidates[1].steps()]
    [3, 8, 7, 2]
    """
    number, degree = operator.index(n), operator.index(k)
    root, starts = _native.explain(number, degree)
    candidates = tuple(Candidate(a, start, number, degree) for a, start in starts)
    return Explanation(number, degree, root, candidates)
