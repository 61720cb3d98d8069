"""Certificates, as the dictionaries of their JSON form."""

import json
import warnings
from collections.abc import Mapping
from typing import Any, SupportsIndex

from radicand import _native
from radicand._search import shared_range, with_ranges


def certify(n: SupportsIndex, k: SupportsIndex = 2) -> dict[str, str | int]:
    """A certificate that n is, or is not, a k-th power. ``json.dumps`` gives its stored form.

    >>> certify(145)
    {'version': 1, 'n': '145', 'k': 2, 'kind': 'residue', 'modulus': 7}
    """
    certificate: dict[str, str | int] = json.loads(_native.certify(n, k))
    return certificate


def certify_power(n: SupportsIndex) -> dict[str, str | int | list[int]]:
    """A certificate of the base and the largest exponent of n, which is 1 if n is no power.

    A base of more than 2**20 bits raises ``ValueError``.

    >>> certify_power(36)
    {'version': 2, 'kind': 'power', 'n': '36', 'base': '6', 'exponent': 2, 'moduli': [7]}
    """
    certificate: dict[str, str | int | list[int]] = json.loads(_native.certify_power(n))
    return certificate


def certify_search(
    formula: Any,
    first: SupportsIndex | None = 0,
    last: SupportsIndex | None = None,
    k: SupportsIndex | range = 2,
    **ranges: range,
) -> dict[str, Any]:
    """A certificate that a formula or an equation has exactly these hits in its ranges.

    ``first``, ``last`` and ``k`` are those of ``search``, and a letter may have its own ``range``,
    as in ``solutions``. A search that has no short proof raises ``ValueError``.

    >>> [hit["n"] for hit in certify_search("2^n - 7", 0, 10**30)["hits"]]
    ['3', '4', '5', '7', '15']
    """
    if isinstance(k, range):
        ranges, k = {**ranges, "k": k}, 2
    text, ends, _ = with_ranges(formula, ranges, needs_equation=False)
    shared = shared_range(None if ranges and first == 0 and last is None else first, last)
    written, doubts = _native.certify_search(text, [*ends, shared], None if k == 2 else k)
    for doubt in doubts:
        warnings.warn(doubt, UserWarning, stacklevel=2)
    certificate: dict[str, Any] = json.loads(written)
    return certificate


def verify(certificate: Mapping[str, object] | str) -> bool:
    """Whether a certificate, or its JSON text, holds.

    One that is malformed, or over a limit, raises ``ValueError``.

    >>> verify(certify(145))
    True
    """
    text = certificate if isinstance(certificate, str) else json.dumps(dict(certificate))
    return _native.verify(text)
