"""What a search has done."""

from typing import Literal, TypedDict

Coverage = Literal["all", "range", "part"]
_Ends = tuple[int | None, int | None]


class Summary(TypedDict):
    """The keys are those of the command's ``--summary --json``. None stands for no end."""

    formula: str
    ranges: dict[str, _Ends]
    hits: int
    method: str
    covers: Coverage


def from_parts(
    parts: tuple[str, list[tuple[str, int | None, int | None]], int, tuple[str, Coverage]],
) -> Summary:
    formula, ranges, hits, (method, covers) = parts
    ends = {letter: (first, last) for letter, first, last in ranges}
    return Summary(formula=formula, ranges=ends, hits=hits, method=method, covers=covers)
