"""The steps that the orientation method records between its phases."""

from dataclasses import dataclass

from ..model.graph import Edges, Heads, Mix
from ..model.instance import Bundles
from ..model.steps import Step


@dataclass
class GraphDrawn(Step):
    phase = "item graph"
    agents: tuple[str, ...]
    edges: Edges


@dataclass
class GuessChosen(Step):
    """The LP has a solution at `low`, and the optimum is at most `high`."""

    phase = "configuration LP"
    guess: float
    low: float
    high: float


@dataclass
class GuessRefuted(Step):
    phase = "configuration LP"
    event = "refuted guess"
    guess: float
    prices: dict[str, float]
    costs: dict[str, float]


@dataclass
class GuessMet(Step):
    phase = "configuration LP"
    guess: float
    mix: Mix


@dataclass
class MixChosen(Step):
    """Every bundle of `mix` is worth `least` or more, and the optimum is at most `high`."""

    phase = "split"
    guess: float
    least: float
    high: float
    mix: Mix


@dataclass
class ItemsSplit(Step):
    phase = "split"
    whole: Heads
    fractional: Edges


@dataclass
class HalvesJoined(Step):
    phase = "whole plus oriented"
    bundles: Bundles
