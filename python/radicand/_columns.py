"""The questions on a list of objects, as the columns that an array of answers is made of."""

from collections.abc import Sequence
from typing import Any

from radicand import _native

FLAGS = ("is_power", "is_perfect_power")
PAIRS = ("root_rem", "perfect_power")


def columns(question: str, items: Sequence[object], k: int) -> list[list[Any]]:
    """One list for each part of the answer, with None where there is none."""
    ask = getattr(_native, question)
    answers = ask(items) if question.endswith("perfect_power") else ask(items, k)
    if question not in PAIRS:
        return [answers]
    return [[pair and pair[part] for pair in answers] for part in (0, 1)]
