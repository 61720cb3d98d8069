"""The questions on NumPy arrays. Where an integer would give None, the result is masked."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from radicand import _native

Array = NDArray[Any]
Masked = np.ma.MaskedArray[Any, Any]


class _Flat:
    """An array as flat 64-bit magnitudes, and the way back to its shape, type and signs."""

    def __init__(self, array: Array) -> None:
        if array.dtype.kind not in "iu":
            raise TypeError(f"an array must have an integer dtype, not {array.dtype}")
        self.array = array
        is_signed = array.dtype.kind == "i"
        wide = np.require(
            np.asarray(array), np.int64 if is_signed else np.uint64, ["C", "A"]
        ).ravel()
        self.negative = wide < 0 if is_signed and wide.min(initial=0) < 0 else None
        # The least int64 is its own absolute value, which is right once it is read as unsigned.
        self.magnitudes = (wide if self.negative is None else np.abs(wide)).view(np.uint64)

    def impossible(self, k: int) -> Array | None:
        """Where the sign leaves no root of degree k."""
        return self.negative if k % 2 == 0 else None

    def signed(self, magnitudes: Array) -> Array:
        if self.negative is not None:
            np.negative(magnitudes, out=magnitudes, where=self.negative)
        dtype = self.array.dtype.newbyteorder("=")
        return magnitudes.view(dtype) if dtype.itemsize == 8 else magnitudes.astype(dtype)

    def masked(self, values: Array, *missing: Array | None) -> Masked:
        mask = np.ma.getmaskarray(self.array).flatten()
        for more in missing:
            if more is not None:
                mask |= more
        shape = self.array.shape
        result: Masked = np.ma.MaskedArray(values.reshape(shape), mask.reshape(shape))
        return result


def is_power(array: Array, k: int) -> Array:
    flat = _Flat(array)
    answers = _native.batch_is_power(flat.magnitudes, k)
    if (impossible := flat.impossible(k)) is not None:
        answers &= ~impossible
    return flat.masked(answers) if np.ma.isMaskedArray(array) else answers.reshape(array.shape)


def exact_root(array: Array, k: int) -> Masked:
    flat = _Flat(array)
    roots, missing = _native.batch_exact_root(flat.magnitudes, k)
    return flat.masked(flat.signed(roots), missing, flat.impossible(k))


def root_rem(array: Array, k: int) -> tuple[Masked, Masked]:
    flat = _Flat(array)
    roots, remainders = (
        flat.masked(flat.signed(column), flat.impossible(k))
        for column in _native.batch_root_rem(flat.magnitudes, k)
    )
    return roots, remainders


def floor_root(array: Array, k: int) -> Masked:
    roots, remainders = root_rem(array, k)
    np.subtract(roots.data, remainders.data < 0, out=roots.data)
    return roots


def ceil_root(array: Array, k: int) -> Masked:
    roots, remainders = root_rem(array, k)
    np.add(roots.data, remainders.data > 0, out=roots.data)
    return roots


def perfect_power(array: Array) -> tuple[Masked, Masked]:
    flat = _Flat(array)
    bases, exponents = _native.batch_perfect_power(flat.magnitudes)
    if flat.negative is not None:
        # A negative number keeps the odd part of the exponent, and its base takes the rest.
        even_part = np.where(flat.negative & (exponents > 0), exponents & -exponents, np.uint32(1))
        bases **= even_part
        exponents //= even_part
    missing = exponents < 2
    return flat.masked(flat.signed(bases), missing), flat.masked(exponents, missing)
