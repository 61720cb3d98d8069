"""The questions on a pandas Series, Index or extension array. No float is formed."""

from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from pandas.api.extensions import ExtensionArray

from radicand._arrays import Array, Column, flat_answers

Container: TypeAlias = "pd.Series[Any] | pd.Index[Any] | ExtensionArray"


def _nullable(column: Column) -> object:
    values, missing, _ = column
    if missing is None or values.dtype.kind == "O":
        return values
    kind = pd.arrays.BooleanArray if values.dtype.kind == "b" else pd.arrays.IntegerArray
    return kind(values, missing)


def _spread(answers: Array, codes: Array) -> object:
    """Each code's answer. The code -1 is missing."""
    if answers.dtype == object:
        return np.append(answers, np.array(None))[codes]
    return pd.array(answers).take(codes, allow_fill=True)


def _parts(question: str, series: "pd.Series[Any]", k: int) -> list[Any]:
    dtype = series.dtype
    if isinstance(dtype, pd.CategoricalDtype):
        used = series.cat.remove_unused_categories().cat
        known = _parts(question, pd.Series(used.categories if len(used.categories) else []), k)
        return [_spread(part, used.codes.to_numpy()) for part in known]
    if isinstance(dtype, np.dtype):
        # Whether objects are missing or not, their result has one dtype.
        absent = np.zeros(len(series), bool) if dtype.kind == "O" else None
        return [_nullable(part) for part in flat_answers(question, series.to_numpy(), absent, k)]
    if isinstance(series.array, pd.arrays.IntegerArray):
        values = series.to_numpy(dtype=dtype.type, na_value=0)
        absent = series.isna().to_numpy()
        return [_nullable(part) for part in flat_answers(question, values, absent, k)]
    if isinstance(dtype, pd.ArrowDtype):
        from radicand._arrow import parts

        chunks = series.array.__arrow_array__()
        return [pd.arrays.ArrowExtensionArray(part) for part in parts(question, chunks, k)]
    raise TypeError(f"a column must have a dense integer, object or categorical dtype, not {dtype}")


def _as_series(column: Container) -> "pd.Series[Any]":
    series: pd.Series[Any] = column if isinstance(column, pd.Series) else pd.Series(column)
    if series.dtype.kind == "f":
        raise TypeError(
            f"a column must hold integers, not {series.dtype}. pandas turns integers with missing"
            ' values into floats, which lose digits from 2**53 on: read it with dtype="Int64"'
        )
    return series


def _like(column: Container, values: "Array | ExtensionArray") -> object:
    if isinstance(column, pd.Series):
        return pd.Series(values, column.index, values.dtype, column.name, copy=False)
    if isinstance(column, pd.Index):
        return pd.Index(values, dtype=values.dtype, name=column.name)
    if isinstance(values, ExtensionArray):
        return values
    return pd.Series(values, dtype=object if values.dtype == object else "boolean").array


def answer(question: str, column: Container, k: int) -> object:
    results = tuple(_like(column, part) for part in _parts(question, _as_series(column), k))
    return results if len(results) > 1 else results[0]


def items(column: Container) -> object:
    return _as_series(column).astype(object).tolist()


def with_texts(column: Container, texts: list[str | None]) -> object:
    return _like(column, pd.array(texts, "string"))
