"""Lesson 9, the integrality gap: its pictures and exercises."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from ...drawing.scene import Scene, Tone
from ...drawing.words import listing
from ...methods import solve
from ...methods.gap import BestIntegralFound, integrality_gap
from ...model.network import Network
from ...model.run import Run
from ...model.steps import Check
from ...phases.layered_lp import LPInfeasible, LPSolved
from ...phases.private_items import NetworkBuilt
from ...phases.routing import CleanedUp
from ...player.still import Still
from ...views.flows.network import plain_sketch
from ..branches import displaced, reroute
from ..examples import gap
from ..exercises import Case, Order, Predict, Write
from .lesson_03 import uneven
from .single_steps import every, first, picture_of

Edges = list[tuple[str, str]]


@cache
def _run() -> Run:
    return integrality_gap(gap(3), scale_needs=False, progress=False)


def draw_network(run: Run, iteration: int = 1) -> Still:
    return Still(picture_of(run, NetworkBuilt, iteration - 1), f"The network of iteration {iteration}")


def draw_rounded(run: Run) -> Still:
    scene = picture_of(run, CleanedUp)
    assert isinstance(scene, Scene)
    for node in scene.nodes:
        node.note = ""  # every gauge is full
    return Still(scene, "After rounding")


def draw_shortage(run: Run) -> Still:
    return Still(picture_of(run, LPInfeasible), "Why the LP has no solution with the full needs")


def optimum() -> Predict:
    return Predict(
        "The best allocation",
        "Every light agent needs 3 light items, so each is worth ⅓. What is OPT?",
        ["t* must take one of ha*, hb* and hc*. Say it takes ha*. What is left for a*?"],
        answer=first(_run(), BestIntegralFound).value,
        choices={
            0: "Everyone can have something. There are three items for ta₁, ta₂ and a* to share.",
            1 / 3: "If t* takes ha*, then a* must live on ha₁, ha₂ and ha₃. But ta₁ and ta₂ take one each.",
            2 / 3: "If a* took two of ha₁, ha₂ and ha₃, then ta₁ or ta₂ would have nothing.",
            1: "One of a*, b* and c* gives up its heavy item, and then competes with two terminals.",
        },
    )


def load() -> Predict:
    solution = first(_run(), LPSolved).solution
    flows = [*solution.to_terminals, *(entry for flow in solution.flow.values() for entry in flow)]
    return Predict(
        "Is an item overused?",
        "The LP treats the blocks alike: t* takes ⅓ of a unit from each. Within a block, everyone draws "
        "evenly on the three items. How much flow passes through ha₁ in all?",
        ["To send ⅓ of a unit, a* must take in 3 × ⅓. Each of ta₁ and ta₂ must take in a whole unit."],
        answer=round(sum(value for path, value in flows if "ha₁" in path), 5),
        choices={
            2 / 3: "That is the flow to ta₁ and ta₂. Add the flow to a*.",
            1: "A third each to ta₁, ta₂ and a*. The item is used exactly once.",
            "5/3": "That would be so if a* took all of ha₁. But it sends only ⅓, so it needs ⅓ of each.",
        },
    )


def left() -> Predict:
    return Predict(
        "After one iteration",
        "There are 7 terminals, and a light agent's quota is 2 paths. Do the spider step in your head, and "
        "remove any bad agents. How many terminals are left?",
        ["In a collision the terminal wins. How many paths does that leave the agent that serves t*?"],
        answer=_run().terminals[1],
        choices={
            0: "That would be an allocation of value ⅔ or more, and there is none.",
            1: "Two terminals each take a path from the agent that serves t*. It turns bad and keeps its "
            "heavy item, so t* waits. All the other terminals are served.",
            2: "The two terminals in the collision keep their paths. It is the light agent that loses.",
            3: "Removing a bad agent drops only the paths into it and the one path out of it. The two "
            "terminals beside it are not affected.",
        },
    )


def second_lp() -> Predict:
    return Predict(
        "The second LP",
        "Only t* is left. As before, it could ask each block for ⅓ of a unit, so that a* must take in one "
        "unit. One light agent of that block is still there to send it. Has the LP a solution?",
        ["When a* sends only ⅓, how much may any one agent send to it?"],
        answer=not any(step.iteration == 2 for step in every(_run(), LPInfeasible)),
        choices={
            True: "An ordinary flow could do that. But the LP lets one agent send a* no more than a* itself "
            "sends, which is ⅓.",
            False: "If a* sends x, it needs 3x and may take at most x from any one agent. With one agent "
            "left, x must be 0. The same goes for b* and c*, so t* gets nothing.",
        },
    )


def refutation() -> Order:
    return Order(
        "Why a later LP refutes the guess",
        "Put these steps in order, to prove that if the LP of any iteration has no solution with the scaled "
        "needs, then not everyone can be satisfied. Assume that h is large enough for Lemma 4.",
        ["Prove the contrapositive: start from an allocation, and end with a solution of the LP."],
        steps={
            "Suppose that some allocation satisfies everyone in the original instance.": "",
            "Drop the settled agents from it. All items remain, so the others are still satisfied.": (
                "There is no allocation yet to drop them from."
            ),
            "By Lemma 2 it is a forest of flow trees in this iteration's network.": (
                "The settled agents are not in that network, so the allocation must first do without them."
            ),
            "By Lemma 4 the trees can be pruned to h layers, if the needs are divided by h + 1.": (
                "There are no trees yet to prune."
            ),
            "Trim the trees to exactly the scaled needs. They then give a solution of the LP.": (
                "The LP has room only for trees in h layers, and nothing says yet that ours are such."
            ),
        },
        explanation="Lemma 2 holds for any good assignment of private items. Lemma 4 asks only that no "
        "free item reach a terminal directly, which lesson 8's invariant keeps true. That is why the "
        "algorithm may change them between iterations.",
    )


def feeders(edges: Edges, light: list[str], agent: str) -> set[str]:
    seen, waiting = {agent}, [agent]
    while waiting:
        node = waiting.pop()
        for tail, head in edges:
            if head == node and tail not in seen:
                seen.add(tail)
                if tail not in light:
                    waiting.append(tail)
    return seen.intersection(light) - {agent}


def _owners_only(edges: Edges, light: list[str], agent: str) -> set[str]:
    """The plausible mistake: it forgets the paths through heavy agents."""
    return {tail for tail, item in edges if tail in light and (item, agent) in edges}


def _networks() -> Iterator[Case]:
    small = [solve(instance(), progress=False) for instance in (reroute, displaced, uneven)]
    for step in (step for run in [*small, _run()] for step in every(run, NetworkBuilt)):
        yield from (_feeders_case(step.network, agent) for agent in step.network.light)


def _feeders_case(network: Network, agent: str) -> Case:
    wanted = set(network.wants[agent])
    truth = {a for a in network.light if a != agent and wanted & set(network.reach([network.private[a]])[0])}

    def checks(result: Any) -> Iterator[Check]:
        detail = f"You say {listing(sorted(result))}, but for {agent} it is {listing(sorted(truth))}."
        yield Check("The feeders", set(result) == truth, detail, tuple(sorted(truth ^ set(result))))

    def evidence(_: Any) -> Scene:
        sketch = plain_sketch(network)
        sketch.mark([agent], tone=Tone.FLOW)
        return sketch.scene({Tone.FLOW: "the agent to feed"})

    return Case({"edges": network.edges(), "light": list(network.light), "agent": agent}, checks, evidence)


def write_feeders() -> Write:
    return Write(
        "Who could feed it?",
        "Write `feeders(edges, light, agent)`. `edges` lists the network's arrows as (tail, head) pairs, and "
        "`light` lists its light agents. Return the set of the other light agents that have a path to "
        "`agent` with no light agent inside it.",
        [
            "Search backwards from the agent, and keep a set of the nodes seen: the network has cycles.",
            "Go on through items and heavy agents. Note a light agent, but do not search past it.",
        ],
        _networks,
        solution=feeders,
        mistake=_owners_only,
        explanation="It is a backward search that stops at light agents.",
    )


EXERCISES = {
    "optimum": optimum,
    "load": load,
    "left": left,
    "second-lp": second_lp,
    "feeders": write_feeders,
    "refutation": refutation,
}
