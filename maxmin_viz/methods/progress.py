"""Telling the user what a slow run is doing."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Progress = Callable[[str], None]

_QUIET_SECONDS = 2.0
_PAUSE_SECONDS = 0.5


@contextmanager
def reporter(wish: bool | Progress) -> Iterator[Progress]:
    """The user's function, silence (False), or one line on stderr once the run proves slow (True)."""
    due, width = time.monotonic() + _QUIET_SECONDS, 0

    def show(text: str) -> None:
        nonlocal due, width
        if wish and time.monotonic() >= due:
            print("\r" + text.ljust(width), end="", file=sys.stderr, flush=True)
            due, width = time.monotonic() + _PAUSE_SECONDS, len(text)

    try:
        yield wish if callable(wish) else show
    finally:
        if width:
            print("\r" + " " * width + "\r", end="", file=sys.stderr, flush=True)
