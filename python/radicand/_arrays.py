"""The questions on NumPy arrays. Where an integer would give None, the result is masked."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from radicand import _native

Array = NDArray[Any]
Masked = np.ma.MaskedArray[Any, Any]


def _widened(array: Array) -> Array:
    """The elements in order, as int64 or uint64. They are copied only if need be."""
    if array.dtype.kind not in "iu":
        raise TypeError(f"an array must have an integer dtype, not {array.dtype}")
    dtype = np.int64 if array.dtype.kind == "i" else np.uint64
    return np.require(np.asarray(array), dtype, ["C", "A"]).ravel()


class _Flat:
    """An array as flat 64-bit magnitudes, and the way back to its shape, type and signs."""

    def __init__(self, array: Array) -> None:
        self.array, wide = array, _widened(array)
        self.negative = wide < 0 if wide.dtype.kind == "i" and wide.min(initial=0) < 0 else None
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
    answers = _native.batch_is_power(_widened(array).view(np.uint64), k, array.dtype.kind == "i")
    if np.ma.isMaskedArray(array):
        return _Flat(array).masked(answers)
    return answers.reshape(array.shape)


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
