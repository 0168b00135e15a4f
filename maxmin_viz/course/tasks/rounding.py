"""Write the randomized rounding."""

import pickle
import random
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from ...checks.odds import ODDS_SEEDS, check_rounding_odds
from ...checks.rounding import check_rounding
from ...drawing.scene import Scene, Tone
from ...methods import solve
from ...methods.running import results
from ...methods.running.swappable import SWAPPABLE
from ...model.canonical import CanonicalInstance, Light
from ...model.fractional import Chain, Flow, Fractional
from ...model.run import Run
from ...model.steps import Check
from ...phases.private_items import NetworkBuilt
from ...phases.rounding import RoundingStarted
from ...views.sketch import Sketch
from ..branches import congestion, two_layers
from ..exercises import Case, Write
from ..generators import planted


def round_levels(solution: Fractional, chosen: list[Chain], rng: random.Random) -> Flow:
    flow = []
    selected = list(chosen)
    while selected:
        chain = selected.pop()
        if chain.level == 1:
            flow += [(path, value / solution.y[chain]) for path, value in solution.flow[chain]]
        for child in solution.children(chain):
            options = [(path, value) for path, value in solution.flow[chain] if path[0] == child.agent]
            if options and rng.random() < solution.y[child] / solution.y[chain]:
                paths, values = zip(*options, strict=True)
                flow.append((rng.choices(paths, values)[0], 1.0))
                selected.append(child)
    return flow


def take_all(solution: Fractional, chosen: list[Chain], rng: random.Random) -> Flow:
    """The plausible mistake: select every child, which feeds everyone and overloads the items."""
    always = random.Random()
    always.random = lambda: 0.0  # type: ignore[method-assign]
    return round_levels(solution, chosen, always)


@dataclass
class _Tosses(Case):
    """One toss shows little of a random function, so it is called with many seeds."""

    flows: list[Any] = field(default_factory=list)

    def call(self, function: Callable[..., Any]) -> Any:
        frozen = pickle.dumps(list(self.arguments.values()))  # each call gets a copy
        self.flows[:] = [function(*pickle.loads(frozen), random.Random(seed)) for seed in range(ODDS_SEEDS)]
        return self.flows[0]


def instances() -> list[tuple[CanonicalInstance, int]]:
    """No coin; coins; coins and a choice of paths; and coins on two levels. Each with its layers."""
    crowd = two_layers()
    detour = CanonicalInstance(
        {"Tom": ["boat"], "Hal": ["harp", "sofa"]},
        {agent: entry for agent, entry in crowd.light.items() if agent != "Lex"}
        | {"Leo": Light("boat", 2, ("harp", "sofa", "tent", "drum"))},
    )
    settings = [(congestion(), 1), (crowd, 2), (detour, 2)]
    for depth, seed in (2, 15), (2, 18), (3, 3), (3, 4), (3, 18):
        settings.append((planted(depth, terminals=1, decoys=4, extra_edges=12, seed=seed), depth))
    return settings


@cache
def _runs() -> list[Run]:
    return [solve(instance, layers=h, max_iterations=1, progress=False) for instance, h in instances()]


def _case(run: Run) -> Case:
    network = next(step.network for step in run.steps if isinstance(step, NetworkBuilt))
    start = next(step for step in run.steps if isinstance(step, RoundingStarted))
    solution, chosen, flows = start.solution, start.chosen, list[Any]()

    def checks(_: Any) -> list[Check]:
        read = [SWAPPABLE["rounding"].read(flow) for flow in flows]
        for flow in {tuple(flow): flow for flow in read}.values():
            if failed := [check for check in check_rounding(network, solution, chosen, flow) if not check.ok]:
                flows[0] = flow  # the one to draw
                return failed
        return [check_rounding_odds(solution, chosen, read)]

    def evidence(result: Any) -> Scene:
        sketch = Sketch(network)
        sketch.mark((chain.agent for chain in chosen), tone=Tone.PATH)
        lp = [part for flow in solution.flow.values() for part in flow]
        sketch.flow(lp if result is None else results.flow(flows[0]), Tone.FLOW)
        whose = "the LP's flow" if result is None else "your flow, for one seed"
        return sketch.scene({Tone.FLOW: whose, Tone.PATH: "terminal, or drawn"})

    return _Tosses({"solution": solution, "chosen": chosen}, checks, evidence, len(solution.y), flows)


def write_rounding() -> Write:
    return Write(
        "Round, level by level",
        "Write `round_levels(solution, chosen, rng)`. `chosen` lists the drawn tuples, and `rng` is a "
        "`random.Random`. A tuple `t` has `t.agent`, its layer `t.level`, the value `solution.y[t]` and the "
        "children `solution.children(t)`. `solution.flow[t]` lists the `(path, flow)` pairs into its "
        "agent.\n\n"
        "Select each child of a selected tuple with probability y(child)/y(tuple), and sample one of the "
        "paths that start at it, in proportion to flow. That path carries 1. A selected tuple in layer 1 "
        "keeps all its paths, with each flow divided by its y. Return the list of `(path, flow)` pairs.",
        [
            "Keep a list of selected tuples. Take one off, toss a coin for each child, and add the winners.",
            "The paths from a child are those of `solution.flow[t]` with `path[0] == child.agent`. "
            "`rng.choices(paths, flows)[0]` samples one.",
        ],
        lambda: map(_case, _runs()),
        solution=round_levels,
        mistake=take_all,
        explanation="Dividing by the parent's y turns the LP's values into conditional probabilities.",
    )
