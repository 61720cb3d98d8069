"""The Python package beside gmpy2, SymPy and a loop over math.isqrt."""

import math
import random
from collections.abc import Callable, Sequence
from functools import partial

import gmpy2
import numpy as np
import sympy
from rows import race

import radicand

source = random.Random(1)


def number(bits: int) -> int:
    return source.getrandbits(bits) | 1 << (bits - 1)


def each(function: Callable[..., object], inputs: Sequence[int], k: int | None) -> None:
    if k is None:
        for n in inputs:
            function(n)
    else:
        for n in inputs:
            function(n, k)


def compare(
    work: str, bits: int, inputs: list[int], k: int | None, peer: str = "gmpy2", target: float = 1
) -> None:
    ours = radicand.perfect_power if k is None else radicand.exact_root
    theirs = {"gmpy2": gmpy2.is_power if k is None else gmpy2.iroot, "SymPy": sympy.perfect_power}
    contender = (peer, partial(each, theirs[peer], inputs, k))
    race(
        "python",
        work,
        partial(each, ours, inputs, k),
        contender,
        len(inputs),
        bits=bits,
        target=target,
    )


def main() -> None:
    for bits in (2048, 16_384, 131_072):
        count = max(2**20 // bits, 64)
        odd = [number(bits) | 1 for _ in range(count)]
        powers = {k: [number(bits // k) ** k for _ in range(count)] for k in (2, 3, 7)}
        compare("exact_root, squares", bits, powers[2], 2)
        compare("exact_root, cubes", bits, powers[3], 3)
        compare("perfect_power, random odd", bits, odd, None)
        compare("perfect_power, 7th powers", bits, powers[7], None)
        if bits < 100_000:
            compare("perfect_power, random odd, beside SymPy", bits, odd, None, "SymPy", 10)
            compare("perfect_power, 7th powers, beside SymPy", bits, powers[7], None, "SymPy", 10)

    words = [number(31) ** 2 if source.getrandbits(1) else number(62) for _ in range(10**6)]
    array = np.array(words)
    isqrt = math.isqrt
    loop = ("math.isqrt", lambda: [isqrt(n) ** 2 == n for n in words])
    work = "is_square, an int64 array, half squares"
    race("python", work, partial(radicand.is_square, array), loop, len(words), target=50)


if __name__ == "__main__":
    main()
