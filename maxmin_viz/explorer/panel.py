"""The Explorer itself: it solves again whenever a control changes."""

from functools import partial
from html import escape
from typing import Any

from ipywidgets import HTML, Box, Button, HBox, VBox

from ..drawing.words import amount
from ..formats import Advice
from ..formats.reading import Way, spell
from ..methods import require_method, solve
from ..methods.running.options import Options, require_known
from ..model.canonical import CanonicalInstance
from ..model.errors import InputError
from ..model.instance import Instance
from ..model.markup import without_math
from ..model.run import Run
from ..player.saved import Panel
from ..player.stepper import Stepper
from .chooser import Chooser
from .job import Job
from .settings import Settings
from .sources import Source, call

_FIRST_WAIT_SECONDS = 5


class Explorer(Panel):
    """Choose an instance, a method and its options, and step through the run.

    Parameters
    ----------
    instance
        The instance to start on, or the name of an example or a generator.
    **options
        The `method` and the options of `solve` to start with.

    Returns
    -------
    A widget. Its `run`, its `stepper` and the `code` that reproduces the run wait for the solver, and
    follow the controls.

    Raises
    ------
    InputError
        For an unknown name, method or option. An error in solving is shown in the panel.

    Examples
    --------
    >>> import maxmin_viz as mv
    >>> mv.Explorer("reroute", seed=1).run.outcome
    'allocated'
    """

    def __init__(self, instance: Any = "story", **options: Any) -> None:
        self._job: Job | None = None
        self._stepper: Stepper | None = None
        self._run: Run | None = None
        self._code = ""
        self._chooser, self._settings = Chooser(instance, self._restart), Settings(self._restart)
        self._python, self._report = HTML().add_class("mm-python"), HTML().add_class("mm-report")
        self._contents = VBox().add_class("mm-contents")
        self._stop = Button(description="Stop", icon="stop", layout={"width": "7em"})
        self._stop.on_click(lambda _: self._fail(InputError("Stopped. Change any control to solve again.")))
        self._actions, self._holder = HBox().add_class("mm-row"), Box()
        chooser = self._chooser
        choosing = [chooser.menu, chooser.upload, chooser.edit, chooser.sizes, chooser.reading]
        super().__init__(
            [
                HBox(choosing).add_class("mm-row"),
                self._contents,
                chooser.editor,
                HBox(list(self._settings.controls.values())).add_class("mm-row"),
                HBox([self._report, self._actions, self._python]).add_class("mm-row"),
                self._holder,
            ]
        )
        self.add_class("maxmin-explorer")
        self._restart(chooser.source().options | _checked(options))
        self._wait(_FIRST_WAIT_SECONDS)

    @property
    def run(self) -> Run | None:
        """The run on show, or None while the panel shows an error."""
        return self._wait()._run

    @property
    def stepper(self) -> Stepper | None:
        return self._stepper if self.run else None

    @property
    def code(self) -> str:
        """The line of Python that reproduces the run."""
        return self._wait()._code

    def __repr__(self) -> str:
        return "<The Explorer: run this cell to use it>"

    def _pictured(self) -> Any:
        return self.stepper

    def _wait(self, seconds: float | None = None) -> "Explorer":
        if self._job:
            self._job.wait(seconds)
        return self

    def _restart(self, options: dict[str, Any] | None = None) -> None:
        if self._job:
            self._job.abandon()
        if options is not None:
            self._settings.load(options)
        try:
            source = self._chooser.source()
        except InputError as error:
            self._contents.children = []
            return self._fail(error)
        self._holder.add_class("mm-stale")
        self._python.add_class("mm-stale")
        self._progress("Solving")
        self._job = Job(lambda job: self._solve(job, source), self._progress)

    def _solve(self, job: Job, source: Source) -> None:
        notes: list[str] = []
        instance = None
        try:
            instance = source.make(notes.append)
            job.publish(lambda: self._show_contents(instance, notes))
            options = self._settings.read(isinstance(instance, CanonicalInstance))
            run = solve(instance, progress=job.progress, **options)
            job.publish(lambda: self._show(run, "run = " + call("mv.solve", source.code, **options)))
        except Exception as error:  # a widget has no cell to raise in
            if instance is None:
                job.publish(lambda: setattr(self._contents, "children", []))
            job.publish(partial(self._fail, error))

    def _progress(self, text: str) -> None:
        self._report.value = (
            f'<div role="status"><progress aria-label="Solving"></progress>{escape(text)}…</div>'
        )
        self._actions.children = [self._stop]

    def _show_contents(self, instance: Instance, notes: list[str]) -> None:
        """Say what was read, and each warning with its buttons, before the solver starts."""
        self._chooser.show(instance)
        lines = [HTML(f'<div role="status">{_as_text(instance.summary())}</div>')]
        for advice in map(Advice.of, notes):
            warning = HTML(f'<div role="note">{_as_text(advice.cause)}</div>')
            lines.append(HBox([warning, *map(self._button, advice.ways)]).add_class("mm-row"))
        self._contents.children = lines

    def _button(self, way: Way) -> Button:
        """It reads the file again in this way."""
        option, value, meaning = way
        label = f"{spell(option, value)} {meaning}"
        button = Button(description=label, tooltip=label, layout={"width": "auto", "max_width": "100%"})
        button.on_click(lambda _: self._chooser.read_with(option, value))
        return button

    def _show(self, run: Run, code: str) -> None:
        old, self._stepper = self._stepper, Stepper(run, index=_same_place(self._stepper, run))
        self._run = run
        self._holder.children = [self._stepper]
        self._holder.remove_class("mm-stale")
        if old:
            old.close()
        self._tell(code, f'<div role="status">{escape(_summary(run))}</div>', [])

    def _fail(self, error: Exception) -> None:
        """Show an error, with a button for each option that would settle it."""
        if self._job:
            self._job.abandon()
        advice = Advice.of(error if isinstance(error, InputError) else f"{type(error).__name__}: {error}")
        self._run = None
        self._holder.add_class("mm-stale")
        self._tell(
            "", f'<div role="alert">{_as_text(advice.cause)}</div>', list(map(self._button, advice.ways))
        )

    def _tell(self, code: str, report: str, buttons: list[Button]) -> None:
        self._code = code
        self._python.remove_class("mm-stale")
        self._python.value = code and f'<code title="This line reproduces the run">{escape(code)}</code>'
        self._report.value, self._actions.children = report, buttons


def _as_text(text: str) -> str:
    return without_math(escape(text))


def _checked(options: dict[str, Any]) -> dict[str, Any]:
    """Refuse at once what no control could hold."""
    require_method(options.get("method", "main"))
    rest = {name: value for name, value in options.items() if name != "method"}
    require_known(rest)
    Options(**rest)
    return options


def _summary(run: Run) -> str:
    facts = [run.outcome.capitalize()]
    if run.value is not None:
        facts.append(f"the poorest gets {amount(run.value)}")
    if run.upper_bound is not None:
        facts.append(f"OPT ≤ {amount(run.upper_bound)}")
    if run.terminals:
        facts.append("terminals " + " → ".join(map(str, run.terminals)))
    checks = run.checks
    return " · ".join([*facts, f"{sum(check.ok for check in checks)} of {len(checks)} checks hold."])


def _same_place(old: Stepper | None, run: Run) -> int | None:
    """Stay in the phase that the reader was watching, so that a change shows its effect there."""
    if old is None or old.run.instance.agents != run.instance.agents or run.first_failure is not None:
        return None
    step = old.steps[old.index]

    def alike(steps: Any) -> list[int]:
        return [k for k, s in enumerate(steps) if (s.phase, s.iteration) == (step.phase, step.iteration)]

    before, now = alike(old.steps), alike(run.steps)
    return now[min(before.index(old.index), len(now) - 1)] if now else None
