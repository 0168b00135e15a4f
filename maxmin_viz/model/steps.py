"""Steps, the record that a phase leaves behind, and checks, the promises tested on the way."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import ClassVar

from .instance import Bundles, Instance


@dataclass(frozen=True)
class Check:
    """One promise, tested. `nodes` and `edges` hold the labels that break it."""

    name: str
    ok: bool
    detail: str
    nodes: tuple[str, ...] = ()
    edges: tuple[tuple[str, str], ...] = ()


@dataclass(kw_only=True)
class Step:
    """One move at the board. Each kind is a subclass beside the phase that makes it.

    A step holds what changed, by label, as data that `==` can compare and nobody alters later. The
    step that opens a phase holds its input, and the one that closes it holds its output and checks.
    """

    phase: ClassVar[str]
    event: ClassVar[str] = ""
    """Set on the steps worth jumping to: "cut", "reroute", "bad agent" and so on."""

    iteration: int = 0
    """The round of the main algorithm, from 1; 0 outside it."""
    checks: tuple[Check, ...] = field(default=(), compare=False, repr=False)


Record = Callable[[Step], None]


def ignore(step: Step) -> None:
    """The recorder of a phase that is called on its own."""


@dataclass
class Start(Step):
    phase = "instance"
    instance: Instance


@dataclass
class Raised(Step):
    """A user's own phase raised, or returned something of the wrong form."""

    phase = "error"
    event = "error"
    name: str
    traceback: str


@dataclass
class Result(Step):
    phase = "result"
    outcome: str
    bundles: Bundles | None
    value: float | None
    upper_bound: float | None
    reason: str
