"""Times contenders in turns, and prints each row as JSON for the benchmark to collect."""

import json
import time
from collections.abc import Callable

Work = Callable[[], object]


def race(
    section: str,
    work: str,
    ours: Work,
    peer: tuple[str, Work],
    items: int,
    unit: str = "",
    **more: object,
) -> None:
    """Each contender handles ``items`` inputs in a call. The best of three or more turns counts."""
    best = [float("inf")] * 2
    turns, start = 0, time.perf_counter()
    while turns < 3 or time.perf_counter() - start < 0.25:
        for index, contender in enumerate((ours, peer[1])):
            before = time.perf_counter()
            contender()
            best[index] = min(best[index], (time.perf_counter() - before) / items)
        turns += 1
    row = {"section": section, "work": work, "ours": best[0], "peer": peer[0], "peer_time": best[1]}
    if unit:
        row["note"] = f"{1 / best[0]:,.0f} {unit} a second"
    print(json.dumps(row | more), flush=True)
