"""The layered graph, and the LP's flow through it (§4.1–4.2)."""

from collections.abc import Iterable
from itertools import pairwise

from ..model.fractional import Fractional
from ..model.labels import subscript
from ..model.network import Network
from ..phases.layered_graph import DepthTested, LayeredGraph, LayersBuilt
from ..phases.layered_lp import FlowMapped, LPInfeasible, LPSolved
from ..phases.private_items import NetworkBuilt
from .layout import spread
from .registry import PHASES, Moment, Phase, View, view
from .scene import HEIGHT, WIDTH, Band, Edge, Node, Picture, Scene, Shape, Table, Tone
from .sketch import Sketch, describe, thickness
from .words import count, listing, share

PHASES["lp"] = Phase(
    "The layered LP",
    "§4.1–4.2",
    (
        "copy the light agents into layers",
        "solve: each terminal gets 1 unit, and",
        "  a tuple with y takes in N·y units",
        "no solution: scale the needs, try again",
        "still none: could a deeper tree exist?",
    ),
)

_MOST_IN_A_ROW, _MOST_EDGES, _MOST_ITEMS = 34, 190, 14

Copy = tuple[int, int, str]
"""(subgraph, layer, label). Free items are in layer 0, and terminals in subgraph 0, above every layer."""


def _links(network: Network, graph: LayeredGraph) -> list[tuple[Copy, Copy]]:
    """Who can feed whom directly. The heavy agents and items on the way are left out."""
    top, waiting = len(graph.levels) + 1, set(network.terminals)
    copies = [(chain.height, chain.height, chain.agent) for chain in graph.tops()]
    reach = {agent: network.reach([network.private[agent]])[1] for _, _, agent in copies}
    links = [(copy, (0, top, t)) for copy in copies for t in reach[copy[2]] if t in waiting]
    seen = set(copies)
    for height, level, agent in copies:
        supply = graph.levels[level - 1][agent]
        below = supply.feeders or [item for item, _ in supply.edges if item not in network.owner]
        for source in ((height, level - 1, name) for name in dict.fromkeys(below)):
            links.append((source, (height, level, agent)))
            if level > 1 and source not in seen:
                seen.add(source)
                copies.append(source)
    return links


def _carried(solution: Fractional, top: int) -> dict[tuple[Copy, Copy], float]:
    """The flow on each link. An agent's copies share its paths to terminals in proportion."""
    flow: dict[tuple[Copy, Copy], float] = {}
    for chain, y in solution.y.items():
        copy = (chain.height, chain.level, chain.agent)
        parts = [(((copy[0], copy[1] - 1, path[0]), copy), value) for path, value in solution.flow[chain]]
        if len(chain.agents) == 1:
            mine = [(path[-1], value) for path, value in solution.to_terminals if path[0] == chain.agent]
            parts += [((copy, (0, top, end)), value * y / solution.x[chain.agent]) for end, value in mine]
        for link, value in parts:
            flow[link] = flow.get(link, 0) + value
    return flow


def layers_picture(
    network: Network, graph: LayeredGraph, solution: Fractional | None = None, starved: Iterable[str] = ()
) -> Picture:
    """A band for each layer, with the subgraphs G₁ … G_h side by side. `starved` terminals are red."""
    top = len(graph.levels) + 1
    if sum(map(len, graph.levels)) > 8 * _MOST_IN_A_ROW or top > 7:
        return _table(network, graph, solution)
    links, flow = _links(network, graph), _carried(solution, top) if solution else {}
    takers: dict[Copy, list[Copy]] = {}
    for tail, head in links:
        takers.setdefault(tail, []).append(head)
    items = [copy for copy in takers if copy[1] == 0]
    groups: dict[object, list[Copy]] = {}
    for copy in dict.fromkeys(
        [*((0, top, t) for t in network.terminals), *sorted(takers, key=lambda c: c[0])]
    ):
        fold = copy[1] == 0 and len(items) > _MOST_ITEMS
        groups.setdefault(frozenset(takers[copy]) if fold else copy, []).append(copy)
    name = {member: repr(members[0]) for members in groups.values() for member in members}
    carried: dict[tuple[str, str], float] = {}
    for tail, head in links:
        carried[name[tail], name[head]] = carried.get((name[tail], name[head]), 0) + flow.get((tail, head), 0)
    row = {name[members[0]]: members[0][1] for members in groups.values()}
    widest = max(list(row.values()).count(r) for r in range(top + 1))
    if widest > _MOST_IN_A_ROW or len(carried) > min(_MOST_EDGES, 2 * len(row) + 12):
        return _table(network, graph, solution)

    x, tall = spread(row, list(carried)), HEIGHT / (top + 1)
    left, span = min(x.values()), max(x.values()) - min(x.values())
    step = min((WIDTH - 70) / max(span, 1), 130)
    scene = Scene(legend={Tone.PLAIN: "could feed", Tone.FLOW: "flow to a light agent"})
    scene.legend |= {Tone.PATH: "to a terminal", Tone.GOOD: "free item", Tone.BAD: "cannot all be served"}
    for (height, level, label), *others in groups.values():
        key = name[height, level, label]
        at = WIDTH / 2 + step * (x[key] - left - span / 2), (level + 0.45) * tall
        node = Node(key, *at, Shape.LIGHT, label=label, hover=describe(network, label))
        node.stands_for = (label, *(other[2] for other in others))
        if level == top:
            node.shape, node.tone = Shape.TERMINAL, Tone.BAD if label in starved else Tone.PATH
            node.hot = label in starved
        elif level == 0:
            node.shape, node.tone = Shape.ITEMS if others else Shape.ITEM, Tone.GOOD
            node.label = f"×{len(others) + 1}" if others else label
        else:
            sent = sum(value for (tail, _), value in carried.items() if tail == key)
            node.hover = f"Its copy in layer {level} of G{subscript(height)}. {node.hover}"
            node.tone = Tone.FLOW if sent else Tone.PLAIN
            node.note = (share(sent) if solution else f"N = {graph.needs[label]}") * (widest <= 10)
        if widest > 18 and not node.hot and level < top - 1:
            node.label, node.hover = "", f"{listing(node.stands_for)}. {node.hover}"
        scene.nodes.append(node)
    for (a, b), value in carried.items():
        tone = Tone.PLAIN if not value else Tone.PATH if row[b] == top else Tone.FLOW
        hover = f"flow {share(value)}" if solution else ""
        scene.edges.append(Edge(a, b, tone, thickness(value) if solution else 1.5, hover=hover))
    captions = ["free items", *(f"layer {j}" for j in range(1, top)), "terminals"]
    scene.bands = [Band(0, k * tall + 2, WIDTH, (k + 1) * tall - 2, text) for k, text in enumerate(captions)]
    scene.caption = "An arrow is a direct path: the items and heavy agents on the way are not drawn."
    return scene


def _table(network: Network, graph: LayeredGraph, solution: Fractional | None) -> Table:
    rows = [["terminals", f"{len(network.terminals):,}", listing(network.terminals, 3), "all"]]
    for j, level in reversed(list(enumerate(graph.levels, 1))):
        used = {chain.agent for chain in solution.y if chain.level == j} if solution else ()
        rows.append([f"layer {j}", f"{len(level):,}", listing(level, 3), f"{len(used):,}"])
    header = ["", "how many", "who", "carry flow"][: 4 if solution else 3]
    return Table(
        header, [row[: len(header)] for row in rows], caption="The layered graph is too large to draw."
    )


@view(LayersBuilt)
def layers_built(moment: Moment[LayersBuilt]) -> View:
    step, network = moment.step, moment.last(NetworkBuilt).network
    sizes = listing(f"{len(level):,} of level {j}" for j, level in enumerate(step.graph.levels, 1))
    how = (
        f"Lemma 4 makes any solution layered once each need is divided by h + 1 = {step.layers + 1}."
        if step.scaled
        else "Layer 1 is fed by free items, and each higher layer by the one below."
    )
    return View(
        "Again, with smaller needs" if step.scaled else f"Light agents in {count(step.layers, 'layer')}",
        f"{how} The light agents that could get enough: {sizes}. The LP has "
        f"{count(step.variables, 'variable')}.",
        layers_picture(network, step.graph),
        line=3 if step.scaled else 0,
    )


@view(LPSolved)
def lp_solved(moment: Moment[LPSolved]) -> View:
    solution, network = moment.step.solution, moment.last(NetworkBuilt).network
    split = sum(share(y) != "1" for y in solution.y.values())
    point = "the most evenly spread point" if moment.step.point == "spread" else "a vertex"
    return View(
        "The LP has a solution",
        f"This is {point}. Each terminal gets one unit, and a light agent that sends y takes in N·y. "
        f"It uses {count(len(solution.y), 'tuple')} of light agents, {split:,} of them in part.",
        layers_picture(network, moment.last(LayersBuilt).graph, solution),
        line=1,
    )


def fractional_picture(network: Network, solution: Fractional) -> Scene:
    sketch = Sketch(network)
    sketch.flow(solution.to_terminals, Tone.PATH)
    sketch.flow((entry for flow in solution.flow.values() for entry in flow), Tone.FLOW, numbered=False)
    for agent, x in solution.x.items() if len(solution.x) <= 10 else ():
        sketch.mark([agent], note=f"x = {share(x)}")
    return sketch.scene({Tone.PATH: "flow to terminals", Tone.FLOW: "flow to light agents"})


@view(FlowMapped)
def flow_mapped(moment: Moment[FlowMapped]) -> View:
    solution, network = moment.step.solution, moment.last(NetworkBuilt).network
    first = {tail for path, _ in solution.to_terminals for tail, _ in pairwise(path)}
    second = {tail for flow in solution.flow.values() for path, _ in flow for tail, _ in pairwise(path)}
    both = [node for node in (*network.instance.agents, *network.instance.items) if node in first & second]
    overlap = f"Both pass through {listing(both, 3)}." if both else "Here they stay apart."
    return View(
        "The same flow, on the network",
        f"{count(len(solution.x), 'light agent')} send flow to terminals; x says how much. The flow to "
        f"terminals and the flow to light agents each have capacities of their own. {overlap}",
        fractional_picture(network, solution),
        line=2,
    )


@view(LPInfeasible)
def lp_infeasible(moment: Moment[LPInfeasible]) -> View:
    network, cut_off = moment.last(NetworkBuilt).network, moment.step.cut_off
    why = (
        f"No light agent that could get enough items can reach {listing(cut_off)}."
        if cut_off
        else f"Within the capacities, no flow brings a whole unit to each of {listing(network.terminals)}."
    )
    picture = layers_picture(network, moment.last(LayersBuilt).graph, starved=cut_off or network.terminals)
    if isinstance(picture, Table):
        picture.hot = [0]
    return View("The LP has no solution", why, picture, line=3)


@view(DepthTested)
def depth_tested(moment: Moment[DepthTested]) -> View:
    levels, network = moment.step.levels, moment.last(NetworkBuilt).network
    sketch = Sketch(network, network.edges())
    sketch.mark(network.terminals, tone=Tone.BAD, hot=True)
    for j, level in enumerate(levels, 1):
        sketch.mark(level, note=f"level {j}" * (len(level) <= 10), tone=Tone.FLOW, hot=j == len(levels))
    if levels[-1]:
        title = f"A tree of depth {len(levels)} might exist"
        words = f"{listing(levels[-1])} could be of level {len(levels)}, so the LP's failure proves nothing."
    else:
        title = "No deeper tree exists"
        words = (
            f"No agent can be of level {len(levels)}. By Lemma 4, any full solution could then be pruned into "
            "one that this LP accepts. So there is none."
        )
    return View(title, words, sketch.scene({Tone.FLOW: "has a level", Tone.BAD: "not served"}), line=4)
