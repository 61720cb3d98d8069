import subprocess
import sys
from decimal import Decimal

import gmpy2
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import radicand

# A float would lose the first, and take the second for a square.
WORDS = [2**53 + 1, (2**31 - 1) ** 2 - 1, None, -(3**39), 0, 1, -4, 64, None, 2**63 - 1, -(2**63)]
BIG = [*WORDS, 7**900, -(7**900) - 1, 5**20_000]
CALLS = [(radicand.is_square,), (radicand.exact_sqrt,), (radicand.perfect_power,)] + [
    (getattr(radicand, name), k)
    for name in ("is_power", "exact_root", "floor_root", "ceil_root", "root_rem")
    for k in (1, 2, 3)
]


def items(result):
    if isinstance(result, tuple):
        pairs = list(zip(*map(items, result), strict=True))
        return [None if pair == (None, None) else pair for pair in pairs]
    if isinstance(result, pd.Series):
        return [None if item is pd.NA else item for item in result.tolist()]
    if isinstance(result, np.ndarray):
        return result.ravel().tolist()
    return result if isinstance(result, list) else result.to_pylist()


def check(container, values):
    for function, *degree in CALLS:
        expected = [None if n is None else function(n, *degree) for n in values]
        found = items(function(container, *degree))
        assert found == expected
        assert not any(isinstance(item, float) for item in found)


def test_lists_and_tuples():
    for kind in (list, tuple):
        check(kind(BIG), BIG)
        assert radicand.root_rem(kind()) == []
    # Whole blocks of words take another way than a block with any other item.
    words = [n**6 + offset for n in (*range(1, 50), 1625) for offset in (-1, 0, 1)] + [2**64 - 1]
    for values in (words, words[:64], [*words, -8, *words], [2**64, *words]):
        check(values, values)
    mixed = [gmpy2.mpz(9), np.int8(9), True, pd.NA, np.ma.masked, np.float32("nan")]
    assert radicand.exact_sqrt(mixed) == [3, 3, 1, None, None, None]
    assert mixed[0] == 9
    for item in (4.0, "4", [4]):
        with pytest.raises(TypeError):
            radicand.exact_sqrt([9, item])


def test_an_item_that_empties_its_list():
    class Greedy:
        def __index__(self):
            numbers.clear()
            return 4

    numbers = [Greedy(), 7**900]
    assert radicand.exact_sqrt(numbers) == [2, 7**450]


def test_object_arrays():
    array = np.array(BIG, object).reshape(2, 7)
    check(array, BIG)
    check(array.T, array.T.ravel().tolist())
    check(array[:0], [])
    check(np.ma.MaskedArray(["x", 9], [True, False], object), [None, 9])
    assert radicand.floor_root(array).shape == (2, 7)
    assert radicand.is_square(np.array([4, 2**81], object)).dtype == bool
    with pytest.raises(TypeError):
        radicand.is_square(np.array([4.0], object))


@pytest.mark.parametrize(
    ("dtype", "fill"), [("i1", -128), ("u1", 255), ("i8", -(2**63)), ("u8", 2**64 - 1), ("O", None)]
)
def test_a_masked_entry_is_no_root(dtype, fill):
    roots = radicand.exact_root(np.ma.MaskedArray([4, 5, 9], [False, False, True], dtype))
    assert roots.filled().tolist() == roots.data.tolist() == [2, fill, fill]
    bases, exponents = radicand.perfect_power(np.array([8, 7], dtype))
    assert (bases.filled().tolist(), exponents.filled().tolist()) == ([2, fill], [3, 0])
    if dtype[0] != "u":
        for part in radicand.root_rem(np.array([-4], dtype)):
            assert part.filled().tolist() == part.data.tolist() == [fill]


@pytest.mark.parametrize("dtype", ["int64", "Int64", "int64[pyarrow]", "object", "category"])
def test_series_keep_their_index_and_their_gaps(dtype):
    values = {"int64": [n for n in WORDS if n is not None], "object": BIG}.get(dtype, WORDS)
    index = [f"row {place % 3}" for place in range(len(values))]
    series = pd.Series(values, index, "Int64" if dtype == "category" else dtype, "n").astype(dtype)
    check(series, values)
    check(series[::-2], values[::-2])
    check(series[:0], [])
    for part in radicand.root_rem(series):
        assert (part.index.tolist(), part.name) == (index, "n")
    assert series[radicand.is_square(series).fillna(False)].tolist()[:3] == [0, 1, 64]


def test_categories_of_big_integers():
    series = pd.Series([10**40, None, 5], dtype="category")
    assert radicand.exact_sqrt(series).tolist() == [10**20, None, None]
    check(series[1:2], [None])


def test_arrow_arrays():
    array = pa.array(WORDS * 3, pa.int64())
    for start in (0, 1, 9, len(array)):
        check(array[start:], (WORDS * 3)[start:])
    check(pa.chunked_array([array, array[:0], array[3:5]]), WORDS * 3 + WORDS[3:5])
    check(pa.chunked_array([], pa.uint8()), [])
    check(pa.array([255, None, 225], pa.uint8()), [255, None, 225])
    check(pa.array([None]), [None])
    check(pa.array([Decimal(10**30 + 1), None, Decimal(-8)]), [10**30 + 1, None, -8])
    assert radicand.exact_sqrt(pa.array([4], pa.int16())).type == pa.int16()
    assert isinstance(radicand.is_square(pa.chunked_array([array])), pa.ChunkedArray)


def test_containers_of_other_types_are_refused():
    floats = [pd.Series([4, None]), pd.Series([4.0], dtype="Float64"), pa.array([4.0])]
    for container in [*floats, pd.Series(["4"]), pa.array([Decimal("4.5")]), {4}, "4", b"4"]:
        with pytest.raises(TypeError):
            radicand.is_square(container)


@pytest.mark.parametrize(
    ("setup", "container"),
    [
        ("", "[9, None]"),
        ("import pyarrow", "pyarrow.nulls(2)"),
        ("import numpy", "numpy.array([9], object)"),
        ("import pyarrow as pa", "pa.Array.from_buffers(pa.int8(), 1, [None, pa.py_buffer(b'1')])"),
    ],
)
def test_nothing_is_imported_for_the_caller(setup, container):
    script = f"""
import sys
{setup}
container, before = {container}, set(sys.modules)
import radicand
radicand.root_rem(container)
print((set(sys.modules) - before) & {{"gmpy2", "numpy", "pandas", "pyarrow"}})
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
