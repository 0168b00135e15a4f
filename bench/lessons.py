"""How long a student waits in real JupyterLab, from a kernel that has just started."""

import shutil
import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from maxmin_viz.course.notebooks import Notebook, folder, notebooks
from tests.browsing import Lab, launched, serving, watched

from . import Row

_REPEATS = 3
_CARDS = "[...document.querySelectorAll('.maxmin-card')]"
_LOADING = "document.querySelector('.jp-Notebook').textContent.includes('Loading widget')"
_PAINTED = "(card) => card.querySelector('.main-svg text')"


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name, launched() as browser:
        place = Path(shutil.copytree(folder(), Path(name, "course")))
        with serving(place) as server:
            lab = Lab(watched(browser), place, *server)
            for what, limit, wait in (
                ("First cell to first picture", 3, _first_picture),
                ("Run All", 10, _run_all),
            ):
                times = {
                    notebook.number: statistics.median(_timed(lab, notebook, wait) for _ in range(_REPEATS))
                    for notebook in notebooks()
                }
                slowest = max(times, key=times.__getitem__)
                measured = (
                    f"{statistics.median(times.values()):.1f} s; lesson {slowest} {times[slowest]:.1f} s"
                )
                if missed := [str(number) for number, seconds in times.items() if seconds >= limit]:
                    measured += f" (over: {', '.join(missed)})"
                yield Row(f"{what}: all lessons; the slowest", f"under {limit} s", measured, "", not missed)


def _timed(lab: Any, notebook: Notebook, wait: Any) -> float:
    lab.open(notebook.path)
    began = time.perf_counter()
    wait(lab, notebook)
    seconds = time.perf_counter() - began
    assert not lab.errors(), lab.errors()
    lab.close()
    return seconds


def _first_picture(lab: Any, notebook: Notebook) -> None:
    for number, (kind, _) in enumerate(notebook.cells()[:3]):
        if kind == "code" and lab.run_cell(number).locator(".jp-OutputArea-child").count():
            break
    lab.page.wait_for_function(f"{_CARDS}.some({_PAINTED})")


def _run_all(lab: Any, notebook: Notebook) -> None:
    lab.run_all()
    lab.page.wait_for_function(f"!{_LOADING} && {_CARDS}.length && {_CARDS}.every({_PAINTED})")
