"""Twin primes and prime powers. Primality is proven below 2**64, and probable above."""

from typing import NamedTuple, SupportsIndex

from radicand import _native


class Twins(NamedTuple):
    """Two primes that differ by 2. Their type is "A", "B" or "C"; 3 and 5 have none."""

    factors: tuple[int, int]
    type: str | None
    proven: bool


class PrimePower(NamedTuple):
    """A prime to a positive exponent."""

    prime: int
    exponent: int
    proven: bool


def twins(n: SupportsIndex) -> Twins | None:
    """The twin primes whose product is n, or None.

    >>> twins(143)
    Twins(factors=(11, 13), type='B', proven=True)
    """
    found = _native.twins(n)
    return None if found is None else Twins(*found)


def prime_power(n: SupportsIndex) -> PrimePower | None:
    """n as a power of a prime, or None. A prime is its own first power.

    >>> prime_power(81)
    PrimePower(prime=3, exponent=4, proven=True)
    """
    found = _native.prime_power(n)
    return None if found is None else PrimePower(*found)
