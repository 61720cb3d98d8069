"""Certificates, as the dictionaries of their JSON form."""

import json
from collections.abc import Mapping
from typing import SupportsIndex

from radicand import _native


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


def verify(certificate: Mapping[str, object] | str) -> bool:
    """Whether a certificate, or its JSON text, holds. A malformed one raises ``ValueError``.

    >>> verify(certify(145))
    True
    """
    text = certificate if isinstance(certificate, str) else json.dumps(dict(certificate))
    return _native.verify(text)
