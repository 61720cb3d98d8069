"""Integers are read and written where they lie. Python's own arithmetic checks each answer."""

import enum
import inspect
import math
import random
import subprocess
import sys

import gmpy2
import pytest

import radicand


class Liar(int):
    """Its value is that of the int, whatever its methods say."""

    def bit_length(self):
        return 1

    def to_bytes(self, *_):
        return b"\1"

    def __index__(self):
        return 1

    def __abs__(self):
        return 1

    def __lt__(self, _):
        return True


# Digits have 30 bits, limbs 64, and blocks 960. Buffers and the GIL change at the last three.
BITS = [*range(1, 200), *range(440, 580), *range(890, 1030), *range(1910, 1930)]
BITS += [*range(4090, 4130), *range(32_700, 32_800, 3)]


def around(bits):
    drawn = random.Random(bits).getrandbits(bits) | 1 << (bits - 1)
    return [2**bits - 1, 2**bits, 2**bits + 1, drawn]


@pytest.mark.parametrize("kind", [int, Liar, gmpy2.mpz, gmpy2.xmpz])
def test_every_boundary_survives_the_way_in_and_out(kind):
    for n in (sign * n for bits in BITS for n in [0, *around(bits)] for sign in (1, -1)):
        for same in (radicand.exact_root(kind(n), 1), radicand.floor_root(n=kind(n), k=1)):
            assert type(same) is int
            assert (same, hash(same), same.bit_length()) == (n, hash(n), n.bit_length())
        root = math.isqrt(abs(n))
        assert radicand.root_rem(kind(n)) == (None if n < 0 else (root, n - root**2))


@pytest.mark.parametrize("kind", [int, gmpy2.mpz])
def test_a_no_from_the_low_word_is_never_given_for_a_power(kind):
    for k in (2, 3, 4, 5, 6, 31, 62, 63, 64):
        for odd in (1, 3, 2**64 + 5, 2**70 - 1):
            for twos in range(130):
                n = odd**k << twos
                root = odd << twos // k if twos % k == 0 else None
                assert radicand.exact_root(kind(n), k) == root
                assert radicand.is_power(kind(n), k) is (root is not None)
                assert radicand.exact_root(kind(-n), k) == (-root if root and k % 2 else None)


def test_degrees_and_arguments_of_every_form():
    cube = enum.IntEnum("Degree", {"CUBE": 3}).CUBE
    for k in (3, cube, Liar(3), gmpy2.mpz(3)):
        assert radicand.exact_root(27, k) == radicand.exact_root(27, k=k) == 3
    assert radicand.exact_root(True, True) == 1
    assert type(radicand.exact_root(True, True)) is int
    for k in (0, -3, 2**32, 2**32 + 3, 2**64 + 3, gmpy2.mpz(-3)):
        with pytest.raises(ValueError, match="degree"):
            radicand.exact_root(27, k)
    for arguments in [(), (4, 2)]:
        with pytest.raises(TypeError, match="argument"):
            radicand.is_square(*arguments)
    with pytest.raises(TypeError, match="argument"):
        radicand.exact_root(4, 2, k=2)
    assert str(inspect.signature(radicand.root_rem)) == "(n, k=2)"
    assert radicand.is_square.__doc__ == "Whether n is the square of an integer."


def test_no_reference_is_kept_or_lost():
    for n in (7**40, -(7**900), 7**40_000, gmpy2.mpz(7) ** 40):
        before = sys.getrefcount(n)
        answers = [radicand.root_rem(n, 1), *radicand.root_rem([n], 1)]
        counts = [sys.getrefcount(answer[0]) for answer in answers]
        assert (sys.getrefcount(n), counts) == (before, [2, 2])


@pytest.mark.parametrize(("version", "conversions"), [("2.3.0", 1), ("3.0.0", 5)])
def test_only_a_known_gmpy2_is_read_in_place(version, conversions):
    script = f"""
import gmpy2, operator
gmpy2.version = lambda: "{version}"
index, seen = operator.index, []
operator.index = lambda n: seen.append(n) or index(n)
import radicand
print([radicand.exact_sqrt(gmpy2.mpz(3) ** 100) for _ in range(5)] == [3**50] * 5)
print(sum(type(n) is gmpy2.mpz for n in seen))
"""
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert output.split() == ["True", str(conversions)]
