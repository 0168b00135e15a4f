"""Measure the chosen topics, or all of them, and print a Markdown table. Exits with 1 on a missed target."""

import argparse
import os
import pkgutil
import platform
import sys
import traceback
from collections.abc import Iterator, Sequence
from importlib import import_module
from pathlib import Path

from . import Row

_WIDTHS = (54, 30, 30, 24, 3)
_MET = {True: "yes", False: "NO", None: ""}


def _measure(topic: str) -> Iterator[Row]:
    """A topic's rows. One that breaks counts as missed, and the others still run."""
    try:
        yield from import_module(f".{topic}", __package__).rows()
    except Exception as error:
        traceback.print_exc()
        yield Row(topic, "runs to its end", f"raised {type(error).__name__}", met=False)


def _show(cells: Sequence[str]) -> None:
    print("| " + " | ".join(map(str.ljust, cells, _WIDTHS)) + " |", flush=True)


def main() -> int:
    known = [m.name for m in pkgutil.iter_modules([str(Path(__file__).parent)]) if m.name[0] != "_"]
    parser = argparse.ArgumentParser("python -m bench", description=__doc__)
    parser.add_argument("topics", nargs="*", metavar="topic", help=", ".join(known))
    topics = parser.parse_args().topics or known
    if unknown := [topic for topic in topics if topic not in known]:
        parser.error(f"There is no topic {unknown[0]!r}. Choose from {', '.join(known)}.")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    _show(("what", "target", "measured (median)", "ratio", "met"))
    _show(["-" * width for width in _WIDTHS])
    missed = False
    for topic in topics:
        for row in _measure(topic):
            _show((*row[:4], _MET[row.met]))
            missed |= row.met is not None and not row.met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
