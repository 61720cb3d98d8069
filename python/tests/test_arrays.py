import pickle

import numpy as np
import pytest

import radicand

DTYPES = ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", ">i4", ">u8"]


def sample(dtype):
    limits = np.iinfo(dtype)
    powers = [base**k for base in (2, 3, 6, 15, 46_340, 2**32 - 1) for k in range(1, 65)]
    near = [sign * power + offset for power in powers for sign in (1, -1) for offset in (-1, 0, 1)]
    values = [limits.min, limits.max, 0, *(n for n in near if limits.min <= n <= limits.max)]
    return np.resize(np.array(values, dtype), (6, 8, 50))


def layouts(array):
    unaligned = np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1)
    return [array, array.T, array[::-2, 1::3], array[:0], array[0, 0, 0, ...], unaligned]


def as_list(result):
    if isinstance(result, tuple):
        return [None if a is None else (a, b) for a, b in zip(*map(as_list, result), strict=True)]
    return result.ravel().tolist()


def check(function, array, *degree):
    before = array.copy()
    result = function(array, *degree)
    for part in result if isinstance(result, tuple) else [result]:
        assert part.shape == array.shape
    assert as_list(result) == [function(n, *degree) for n in as_list(array)]
    assert np.array_equal(array, before)


@pytest.mark.parametrize("dtype", DTYPES)
def test_arrays_answer_as_their_elements_do(dtype):
    with_degree = ["is_power", "exact_root", "floor_root", "ceil_root", "nearest_root", "root_rem"]
    for array in layouts(sample(dtype)):
        for function in (radicand.is_square, radicand.exact_sqrt, radicand.perfect_power):
            check(function, array)
        for name in with_degree:
            for k in (1, 2, 3, 7, 64, 2**32 - 1):
                check(getattr(radicand, name), array, k)
        assert radicand.exact_sqrt(array).dtype == array.dtype.newbyteorder("=")


def test_a_mask_carries_over_and_results_pickle():
    array = np.ma.MaskedArray([4, 9, 10], [False, True, False])
    assert radicand.is_square(array).tolist() == [True, None, False]
    assert pickle.loads(pickle.dumps(radicand.exact_root(array))).tolist() == [2, None, None]
    assert array.mask.tolist() == [False, True, False]


def test_other_dtypes_and_bad_degrees():
    for dtype in (float, bool, str):
        with pytest.raises(TypeError, match="dtype"):
            radicand.is_square(np.ones(3, dtype))
    with pytest.raises(ValueError, match="degree"):
        radicand.exact_root(np.arange(3), 0)
