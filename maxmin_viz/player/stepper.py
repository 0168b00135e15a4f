"""The notebook widget that steps through a run."""

import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import takewhile
from typing import TYPE_CHECKING, Any

import traitlets

from ..drawing.slide import slide
from ..model.run import Run
from ..model.steps import Step
from .assets import script
from .base import PlotlyWidget
from .export import packed
from .playlist import WHOLE, Playlist, chosen_phases, guess_menu, guess_playlist
from .saved import picture_html

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_SITE_BYTES = 150_000  # a stepper on a page of many takes other guesses along up to this size
_BATCH_SECONDS = 0.05  # an answer to the browser takes further steps along for this long


class Stepper(PlotlyWidget):
    """Step through a run in a notebook. docs/stepper.md has the controls.

    Parameters
    ----------
    run
        What `solve` returned.
    phase
        A phase's name, or a list of names, to show just those steps. "bad agents" and "bad_agents" are one.
    index
        Where to open, counting the steps shown from 0. By default, the first failed check or else the start.
    every_step
        Whether Next also stops at each step of an idle phase, and at repeats.

    Returns
    -------
    A widget. Read or set its `index` at any time: `steps[index]` is in the picture.

    Raises
    ------
    InputError
        For a phase or an index that the run lacks.

    Examples
    --------
    >>> import maxmin_viz as mv
    >>> stepper = mv.Stepper(mv.examples.EXAMPLES["reroute"].run(), phase="spider", index=-1)
    >>> type(stepper.steps[stepper.index]).__name__
    'Rerouted'
    """

    _esm = script("stepper.js")

    index: Any = traitlets.TraitType(0).tag(sync=True)
    every_step = traitlets.Bool(False).tag(sync=True)
    # The browser sets this along with `index`, so where they differ it was Python that moved.
    _browser_index = traitlets.Int().tag(sync=True)
    _playlist = traitlets.Int(WHOLE).tag(sync=True)
    _guesses: traitlets.List[Any] = traitlets.List().tag(sync=True)
    # Sent unasked, so that the step Python chose is painted even while the kernel is busy.
    _batch = traitlets.Dict().tag(sync=True)

    def __init__(
        self,
        run: Run,
        phase: str | Sequence[str] | None = None,
        *,
        index: int | None = None,
        every_step: bool = False,
    ) -> None:
        self._phases = phases = chosen_phases(run, phase)
        self._whole = Playlist(run, phases)
        self._guess_playlist = lru_cache(maxsize=4)(partial(guess_playlist, run, phases=phases))
        start = self._whole.start if index is None else self._whole.position(index)
        batch = self._pack(WHOLE, [str(start)], outline=True)
        super().__init__(
            index=start,
            every_step=bool(every_step),
            _browser_index=start,
            _guesses=guess_menu(run),
            _batch=batch,
        )
        self.observe(self._push, "index")
        self.on_msg(self._answer)

    @property
    def run(self) -> Run:
        """The run on show, which is the one given, or that of the guess opened from the menu."""
        return self._get(self._playlist).run

    @property
    def steps(self) -> Sequence[Step]:
        """The steps on show. `steps[index]` is the one in the picture."""
        return self._get(self._playlist).steps

    def figure(self, index: int | None = None) -> "Figure":
        """A step, by default the one on show, as a plotly Figure with its title and legend."""
        playlist = self._get(self._playlist)
        return slide(playlist.frame(playlist.position(self.index if index is None else index)))

    def __repr__(self) -> str:
        return f"<Stepper at step {self.index + 1} of {len(self.steps)}: run this cell to step through it>"

    def _saved_html(self) -> str:
        key = str(self.index)
        sent = self._batch["frames"] if self._batch["playlist"] == self._playlist else {}
        shown = sent.get(key) or self._get(self._playlist).entry(key)
        title = f"Step {self.index + 1} of {len(self.steps)}: {shown['title']}"
        return picture_html(shown, title, shown["narration"])

    def _exhibits(self, complete: bool = False) -> list[dict[str, Any]]:
        """For mount.js: the step on show or, if `complete`, all that an export would hold."""
        state = {"playlist": self._playlist, "index": self.index, "everyStep": self.every_step}
        if complete:
            parcels, menu = packed(self._whole.run, self._phases, _SITE_BYTES)
            return [{**state, "parcels": parcels, "guesses": menu}]
        batch = self._pack(self._playlist, [str(self.index)], outline=True)
        return [{**state, "batch": batch, "guesses": self._guesses}]

    def _get(self, number: int) -> Playlist:
        return self._whole if number == WHOLE else self._guess_playlist(number)

    def _pack(self, number: int, keys: Iterable[str], outline: bool) -> dict[str, Any]:
        playlist = self._get(number)
        frames = {key: playlist.entry(key) for key in keys}
        return {"playlist": number, "frames": frames, "outline": playlist.outline() if outline else None}

    @traitlets.validate("index")
    def _valid_index(self, proposal: Any) -> int:
        return self._get(self._playlist).position(proposal.value)

    def _push(self, change: Any) -> None:
        if change.new != self._browser_index:
            self._browser_index = change.new
            order = self._batch.get("order", 0) + 1  # or the same step twice would be no change
            self._batch = {**self._pack(self._playlist, [str(change.new)], outline=True), "order": order}

    def _answer(self, _: Any, request: dict[str, Any], buffers: Any) -> None:
        reply = {"ticket": request["ticket"]}
        try:
            deadline = time.monotonic() + _BATCH_SECONDS
            reply["batch"] = batch = self._pack(request["playlist"], request["keys"], request["outline"])
            with suppress(Exception):  # a further step reports its error when it is asked for itself
                for key in takewhile(lambda _: time.monotonic() < deadline, request.get("further", ())):
                    batch["frames"][key] = self._get(request["playlist"]).entry(key)
        except (Exception, KeyboardInterrupt) as error:  # a widget's callback has no cell to raise in
            reply["error"] = f"This step could not be drawn. {type(error).__name__}: {error}"
        self.send(reply)
