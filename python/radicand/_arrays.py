"""The questions on NumPy arrays. Where an integer would give None, the result is masked."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from radicand import _native
from radicand._columns import FLAGS, columns

Array = NDArray[Any]


class Column(NamedTuple):
    """One flat part of the answers. ``fill`` stands wherever one is missing."""

    values: Array
    missing: Array | None
    fill: Any


def _of_words(question: str, array: Array, k: int) -> list[Column]:
    signed, dtype = array.dtype.kind == "i", array.dtype.newbyteorder("=")
    wide = np.require(array, np.int64 if signed else np.uint64, ["C", "A"]).ravel().view(np.uint64)
    if question == "is_power":
        return [Column(_native.batch_is_power(wide, signed, k), None, False)]
    if question == "is_perfect_power":
        has_no_exponent = _native.batch_perfect_power(wide, signed, 0)[2]
        return [
            Column(~has_no_exponent | _native.batch_is_power(wide, signed, 2**32 - 1), None, False)
        ]
    fill = np.iinfo(dtype).min if signed else np.iinfo(dtype).max
    word = fill % 2**64

    def narrowed(values: Array, missing: Array) -> Column:
        values = values.view(dtype) if dtype.itemsize == 8 else values.astype(dtype)
        return Column(values, missing, fill)

    if question == "perfect_power":
        bases, exponents, missing = _native.batch_perfect_power(wide, signed, word)
        return [narrowed(bases, missing), Column(exponents, missing.copy(), 0)]
    if question == "root_rem":
        roots, remainders, missing = _native.batch_root_rem(wide, signed, k, word)
        return [narrowed(roots, missing), narrowed(remainders, missing.copy())]
    batch = {
        "exact_root": _native.batch_exact_root,
        "floor_root": _native.batch_floor_root,
        "ceil_root": _native.batch_ceil_root,
        "nearest_root": _native.batch_nearest_root,
    }[question]
    return [narrowed(*batch(wide, signed, k, word))]


def _of_objects(question: str, array: Array, k: int) -> list[Column]:
    parts = [np.array(part, object) for part in columns(question, array.ravel().tolist(), k)]
    missing = parts[0] == np.array(None)
    if question in FLAGS:
        return [Column(parts[0].astype(bool), missing if missing.any() else None, False)]
    found = [Column(part, missing.copy(), np.array(None)) for part in parts]
    if question == "perfect_power":
        found[1] = Column(np.where(missing, 0, parts[1]).astype(np.uint32), missing, 0)
    return found


def _check(array: Array) -> None:
    if array.dtype.kind not in "iuO":
        raise TypeError(f"an array must have an integer or object dtype, not {array.dtype}")


def flat_answers(question: str, array: Array, absent: Array | None, k: int) -> list[Column]:
    """The answers for a plain array, whose elements are ``absent`` where that is true."""
    _check(array)
    if array.dtype.kind == "O":
        found = _of_objects(question, array if absent is None else np.where(absent, 0, array), k)
    else:
        found = _of_words(question, array, k)
    if absent is None:
        return found
    absent = absent.ravel()
    for column in found:
        column.values[absent] = column.fill
    return [
        Column(values, absent.copy() if missing is None else absent | missing, fill)
        for values, missing, fill in found
    ]


def answer(question: str, array: Array, k: int) -> Array | tuple[Array, ...]:
    absent = np.ma.getmaskarray(array) if np.ma.isMaskedArray(array) else None
    results = tuple(
        values.reshape(array.shape)
        if missing is None
        else np.ma.MaskedArray(
            values.reshape(array.shape), missing.reshape(array.shape), fill_value=fill
        )
        for values, missing, fill in flat_answers(question, np.asarray(array), absent, k)
    )
    return results if len(results) > 1 else results[0]


def items(array: Array) -> object:
    _check(array)
    return (array if np.ma.isMaskedArray(array) else np.asarray(array)).ravel().tolist()


def with_texts(array: Array, texts: list[str | None]) -> Array:
    values = np.array(texts, object).reshape(array.shape)
    return np.ma.MaskedArray(values, values == np.array(None))
