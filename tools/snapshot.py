"""PNGs of pictures and widgets, for the committed notebooks. This needs playwright and a Chromium."""

import base64
import io
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any

from maxmin_viz.drawing.scene import Picture
from maxmin_viz.player.assets import page
from maxmin_viz.player.still import Still

_WINDOW = {"width": 980, "height": 800}
_SHARPNESS = 1.5

# playwright keeps to one thread, and refuses one in which an event loop runs, as in a kernel.
_photographer = ThreadPoolExecutor(1)


def chromium() -> str | None:
    """The browser named by MAXMIN_VIZ_CHROMIUM, or else one on PATH, or else None."""
    setting = os.environ.get("MAXMIN_VIZ_CHROMIUM")
    names = [setting] if setting else ["chromium", "chromium-browser", "google-chrome", "chrome"]
    return next(filter(None, map(shutil.which, names)), None)


def exhibits(thing: Any, complete: bool = False) -> list[dict[str, Any]]:
    """What a picture or one of our widgets shows now, as JSON that mount.js can paint.

    If `complete`, a stepper's holds all its steps, for a page on which it is live.
    """
    while hasattr(thing, "_pictured"):  # a box of widgets names the one that stands for it
        thing = thing._pictured()
    return (Still(thing) if isinstance(thing, Picture) else thing)._exhibits(complete)


def png(thing: Any, still: bool = False) -> bytes:
    """A picture, one of our widgets as it stands, or the `exhibits` of either, in the light theme.

    A `still` stepper has a notice in place of its controls, so that nobody tries to click them.
    """
    from PIL import Image

    parts = thing if isinstance(thing, list) else exhibits(thing)
    shot = _photographer.submit(_photograph, parts, still).result()
    small = io.BytesIO()  # a palette takes a third of the room
    # The default method spends the palette on common colours, and can turn a small green key blue.
    # This one covers them all, and k-means then takes the tint out of the greys.
    image = Image.open(io.BytesIO(shot)).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1000)
    image.save(small, "PNG", optimize=True)
    return small.getvalue()


def output(thing: Any) -> tuple[dict[str, str], dict[str, Any]]:
    """The data and metadata of a notebook output that holds the PNG."""
    image = png(thing, still=True)
    width = round(int.from_bytes(image[16:20]) / _SHARPNESS)  # from the PNG's header
    data = {"image/png": base64.b64encode(image).decode(), "text/plain": repr(thing)}
    return data, {"image/png": {"width": width}}


def studio(tab: Any) -> Any:
    """Make a playwright page one on which `exhibit(parts)` paints what `exhibits` returns."""
    tab.set_content(page("studio.js", {}))
    tab.wait_for_function("globalThis.exhibit !== undefined")
    return tab


def _photograph(parts: list[dict[str, Any]], still: bool) -> bytes:
    tab = _tab()
    tab.evaluate("([parts, still]) => exhibit(parts, still)", [parts, still])
    return tab.locator(".maxmin-card" if len(parts) == 1 else ".maxmin-pair").screenshot()


@cache
def _tab() -> Any:
    from playwright.sync_api import sync_playwright

    path = chromium()
    if path is None:
        raise RuntimeError("A PNG needs Chromium. Put it on PATH, or name it in MAXMIN_VIZ_CHROMIUM.")
    browser = sync_playwright().start().chromium.launch(executable_path=path)
    return studio(browser.new_page(viewport=_WINDOW, device_scale_factor=_SHARPNESS))  # type: ignore[arg-type]
