"""The questions on PyArrow arrays. Where an integer would give None, the result is null."""

import sys
from typing import Any

import pyarrow as pa

from radicand._columns import FLAGS, columns


def _types(question: str, given: pa.DataType) -> list[pa.DataType]:
    others = {flag: [pa.bool_()] for flag in FLAGS} | {"root_rem": [given, given]}
    return (others | {"perfect_power": [given, pa.uint32()]}).get(question, [given])


def _through_buffers(question: str, array: pa.Array, k: int) -> list[pa.Array]:
    """PyArrow's own conversions would import pandas, and turn integers with nulls into floats."""
    import numpy as np

    from radicand._arrays import Array, flat_answers

    def packed(flags: Array) -> pa.Buffer:
        return pa.py_buffer(np.packbits(flags, bitorder="little"))

    (validity, data), start, size = array.buffers(), array.offset, len(array)
    dtype = np.dtype(str(array.type))
    words = np.frombuffer(data or b"", dtype, size, start * dtype.itemsize if size else 0)
    absent = None
    if array.null_count:
        bits = np.frombuffer(validity, np.uint8, offset=start // 8)
        absent = np.unpackbits(bits, count=start % 8 + size, bitorder="little")[start % 8 :] == 0
    found = zip(_types(question, array.type), flat_answers(question, words, absent, k), strict=True)
    return [
        pa.Array.from_buffers(
            kind,
            size,
            [
                None if missing is None else packed(~missing),
                packed(values) if question in FLAGS else pa.py_buffer(values),
            ],
        )
        for kind, (values, missing, _) in found
    ]


def _from_list(column: list[int | None], kind: pa.DataType) -> pa.Array:
    """``pa.array`` would import pandas."""

    def packed(flags: list[bool]) -> pa.Buffer:
        bits = "".join("01"[flag] for flag in reversed(flags))
        return pa.py_buffer(int("0" + bits, 2).to_bytes(-(-len(flags) // 8), "little"))

    if pa.types.is_null(kind):
        return pa.nulls(len(column))
    if kind == pa.bool_():
        values = packed([bool(item) for item in column])
    else:
        size = kind.bit_width // 8
        words = ((item or 0) % 256**size for item in column)
        values = pa.py_buffer(b"".join(word.to_bytes(size, sys.byteorder) for word in words))
    validity = packed([item is not None for item in column])
    return pa.Array.from_buffers(kind, len(column), [validity, values])


def _of_chunk(question: str, array: pa.Array, k: int) -> list[pa.Array]:
    if pa.types.is_integer(array.type) and sys.modules.get("numpy"):
        return _through_buffers(question, array, k)
    items = [None if item is None else int(item) for item in array.to_pylist()]
    found = zip(_types(question, array.type), columns(question, items, k), strict=True)
    return [_from_list(column, kind) for kind, column in found]


def parts(question: str, array: pa.Array | pa.ChunkedArray, k: int) -> list[Any]:
    """One array, of the same kind, for each part of the answer."""
    given = array.type
    is_whole = pa.types.is_decimal(given) and given.scale == 0
    if not (is_whole or pa.types.is_integer(given) or pa.types.is_null(given)):
        hint = "; cast whole numbers to Int64 first" if pa.types.is_floating(given) else ""
        raise TypeError(f"an array must hold integers, or decimals of scale 0, not {given}{hint}")
    if isinstance(array, pa.Array):
        return _of_chunk(question, array, k)
    chunks = [_of_chunk(question, chunk, k) for chunk in array.chunks]
    kinds = enumerate(_types(question, given))
    return [pa.chunked_array([chunk[part] for chunk in chunks], kind) for part, kind in kinds]


def answer(question: str, array: pa.Array | pa.ChunkedArray, k: int) -> object:
    results = parts(question, array, k)
    return tuple(results) if len(results) > 1 else results[0]


def items(array: pa.Array | pa.ChunkedArray) -> object:
    if pa.types.is_floating(array.type):
        raise TypeError(f"an array must hold integers or decimals, not {array.type}")
    return array.to_pylist()


def with_texts(array: pa.Array | pa.ChunkedArray, texts: list[str | None]) -> object:
    result = pa.array(texts, pa.string())
    return result if isinstance(array, pa.Array) else pa.chunked_array([result])
