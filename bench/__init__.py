"""Benchmarks. `python -m bench [topic ...]` prints one table.

A topic is a module of this folder with a function `rows()` that yields `Row`s as it measures them.
"""

import statistics
import time
from collections.abc import Callable
from typing import NamedTuple


class Row(NamedTuple):
    """One figure. `met` is None where there is no target, or where a rival could not be run."""

    what: str
    target: str
    measured: str
    ratio: str = ""
    met: bool | None = None


def median_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The median wall-clock time of `work()`."""
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return statistics.median(times)
