"""What the widgets that draw have in common."""

import os
from typing import Any

import anywidget
import ipywidgets
import traitlets
from IPython.display import display

from .assets import plotly_gzipped, static

SNAPSHOTS = "MAXMIN_VIZ_SNAPSHOTS"
"""The environment variable that is set while the committed notebooks are built."""


class WithFallback:
    """A widget that, while notebooks are built, follows itself with a PNG for readers with no kernel.

    The PNG is an output of its own, because JupyterLab's "model not found" would cover one in the same
    output. player.css hides it for as long as the widget is live.
    """

    def _pictured(self) -> Any:
        """What `snapshot.png` photographs for this widget."""
        return self

    def _ipython_display_(self: Any) -> None:
        bundle = self._repr_mimebundle_()
        data, metadata = bundle if isinstance(bundle, tuple) else (bundle, {})
        display({**data, "text/plain": repr(self)}, metadata=metadata, raw=True)
        if os.environ.get(SNAPSHOTS):
            from .snapshot import output

            self.add_class("maxmin-has-fallback")
            data, metadata = output(self)
            display(data, metadata=metadata, raw=True)


class _Library(ipywidgets.Layout):
    """Carries plotly.js to the page: once for all widgets, and again on a reload. It is never shown, and
    is a Layout only because every front end has that model."""

    source = traitlets.Bytes().tag(sync=True)


_shared: list[_Library] = []


class PlotlyWidget(WithFallback, anywidget.AnyWidget):
    _css = static("player.css")
    _library = traitlets.Unicode().tag(sync=True)

    def __init__(self, **state: Any) -> None:
        if not _shared or _shared[0].comm is None:
            _shared[:] = [_Library(source=plotly_gzipped())]
        super().__init__(_library=_shared[0].model_id, **state)
