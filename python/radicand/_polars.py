"""The questions on a Polars Series. Where an integer would give None, the result is null."""

from typing import Any

import polars as pl

from radicand._columns import FLAGS, columns


def items(series: pl.Series) -> list[Any]:
    if series.dtype.is_float():
        raise TypeError(f"a Series must hold integers, not {series.dtype}; cast it to Int64 first")
    return series.to_list()


def answer(question: str, series: pl.Series, k: int) -> object:
    given, values = series.dtype, items(series)
    if isinstance(given, pl.Decimal) and given.scale == 0:
        values = [None if value is None else int(value) for value in values]
    elif not (given.is_integer() or given in (pl.Object, pl.Null)):
        raise TypeError(f"a Series must hold integers, or decimals of scale 0, not {given}")
    kinds = [pl.Boolean() if question in FLAGS else given]
    kinds.append(pl.UInt32() if question == "perfect_power" else given)
    parts = zip(columns(question, values, k), kinds, strict=False)
    results = tuple(pl.Series(series.name, part, kind) for part, kind in parts)
    return results if len(results) > 1 else results[0]


def with_texts(series: pl.Series, texts: list[str | None]) -> pl.Series:
    return pl.Series(series.name, texts, pl.String)
