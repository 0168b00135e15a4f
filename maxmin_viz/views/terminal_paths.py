"""The forest, the draw of one agent from each tree, and the paths P₁ that result (§4.3)."""

from collections.abc import Iterable

import networkx as nx

from ..phases.decomposition import (
    Decomposed,
    DecompositionStarted,
)
from ..phases.private_items import NetworkBuilt
from ..phases.terminal_paths import AgentDrawn, LoneAgentsDrawn, TerminalPathsFound
from .decomposition import shares_sketch
from .registry import PHASES, Moment, Phase, View, view
from .scene import Tone
from .sketch import Sketch
from .words import count, listing, route, share

PHASES["draw"] = Phase(
    "The draw",
    "§4.3",
    (
        "an agent alone is drawn for sure",
        "each tree: draw one agent, by x",
        "  the others take the tree's items",
        "walk back from each terminal: P₁",
    ),
)


def _forest(moment: Moment, about: Iterable[str] = ()) -> tuple[Sketch, set[str], str]:
    """The forest, with the items that the draws so far have handed out."""
    network, start = moment.last(NetworkBuilt).network, moment.last(DecompositionStarted)
    sketch, nodes, caption = shares_sketch(network, start, about)
    forest, given = moment.last(Decomposed).edges, {}
    for step in moment.since(Decomposed):
        if isinstance(step, AgentDrawn | LoneAgentsDrawn):
            drawn = [step.agent] if isinstance(step, AgentDrawn) else step.agents
            sketch.mark(nodes.intersection(drawn), tone=Tone.PATH, hot=step is moment.step)
            given.update(dict.fromkeys(getattr(step, "given", {}).items(), step is moment.step))
    graph, taken = nx.Graph(forest), {item for _, item in given}
    for agent, item in forest:
        if agent in nodes and (agent, item) in given or agent in nodes and graph.degree[item] == 1:
            sketch.stroke([(item, agent)], Tone.GOOD, 4, arrow=True, hot=given.get((agent, item), False))
        elif agent in nodes:
            sketch.stroke([(agent, item)], Tone.PLAIN if item in taken else Tone.FLOW, dashed=item in taken)
    return sketch, nodes, caption


_FOREST = {Tone.FLOW: "edge of a tree", Tone.GOOD: "gets the item", Tone.PATH: "terminal, or drawn"}


@view(Decomposed)
def decomposed(moment: Moment[Decomposed]) -> View:
    x, graph = moment.last(DecompositionStarted).x, nx.Graph(moment.step.edges)
    graph.add_nodes_from(x)
    trees = [tree for tree in nx.connected_components(graph) if len(tree) != 2]
    sketch, _, caption = _forest(moment)
    sums = listing(share(sum(x.get(node, 0) for node in sorted(tree))) for tree in trees)
    return View(
        f"A forest, with {count(len(trees), 'tree')} to draw from",
        "Single edges are decided. Any other tree has one item fewer than it has agents, so any one agent "
        f"can step aside and the rest are served. Their sums of x: {sums}.",
        sketch.scene(_FOREST, caption),
        line=5,
    )


@view(LoneAgentsDrawn)
def lone_agents(moment: Moment[LoneAgentsDrawn]) -> View:
    agents = moment.step.agents
    sketch, _, caption = _forest(moment, agents)
    words = (
        f"A tree of one agent has no item to offer, so light items must make up for it: {listing(agents)}."
    )
    return View(f"Drawn for sure: {listing(agents, 3)}", words, sketch.scene(_FOREST, caption), line=0)


@view(AgentDrawn)
def agent_drawn(moment: Moment[AgentDrawn]) -> View:
    step = moment.step
    sketch, _, caption = _forest(moment, [step.agent])
    odds = listing(f"{share(p)} for {agent}" for agent, p in step.odds.items())
    gifts = listing((f"{agent} takes {item}" for agent, item in step.given.items()), 3)
    luck = f"The chances were {odds}." if len(step.odds) > 1 else "No other agent of its tree has an x."
    words = f"{luck} {step.agent} will live on light items, so {gifts}."
    return View(f"{step.agent} is drawn", words, sketch.scene(_FOREST, caption), line=1)


@view(TerminalPathsFound)
def terminal_paths(moment: Moment[TerminalPathsFound]) -> View:
    paths = moment.step.paths
    sketch = Sketch(moment.last(NetworkBuilt).network)
    sketch.paths(paths, Tone.PATH, hot=True)
    sketch.mark((path[0] for path in paths), tone=Tone.PATH, hot=True)
    return View(
        "P₁: a path to each terminal",
        f"The items just handed out form {count(len(paths), 'disjoint path')}, such as {route(paths[0])}. "
        "Each starts at a drawn agent, which now has to be fed.",
        sketch.scene({Tone.PATH: "P₁, to terminals"}),
        line=3,
    )
