"""Part 1 of the rounding (§4.3): from the flow into the terminals to the disjoint paths P₁."""

import random
from dataclasses import dataclass

import networkx as nx

from ..model.fractional import Chain, Fractional
from ..model.network import Network, Path, gifts
from ..model.steps import Record, Step, ignore
from ..model.tolerance import TOL
from .decomposition import Edge


@dataclass
class LoneAgentsDrawn(Step):
    phase = "draw"
    agents: list[str]


@dataclass
class AgentDrawn(Step):
    """`given` hands the tree's items to its other agents."""

    phase = "draw"
    event = "draw"
    agent: str
    odds: dict[str, float]
    given: dict[str, str]


@dataclass
class TerminalPathsFound(Step):
    phase = "draw"
    paths: list[Path]
    chosen: list[Chain]


def as_assignment(network: Network, solution: Fractional) -> tuple[dict[str, float], dict[Edge, float]]:
    """Read the flow as Theorem 3's x and y: an agent keeps whatever of its private item it does not send.

    Agents that no flow touches keep all of theirs, and are left out.
    """
    x: dict[str, float] = {}
    y: dict[Edge, float] = {}
    for path, value in solution.to_terminals:
        x[path[0]] = solution.x.get(path[0], 0.0)
        for item, agent in gifts(path):
            x[agent] = 0.0
            y[agent, item] = y.get((agent, item), 0.0) + value
            y[network.owner[item], item] = y.get((network.owner[item], item), 1.0) - value
    return x, {edge: share for edge, share in y.items() if share > TOL}


def draw(
    x: dict[str, float], forest: list[Edge], rng: random.Random, record: Record = ignore
) -> dict[str, str]:
    """Draw one agent of each tree with probability x/Σx. Returns agent → item for all the others."""
    graph = nx.Graph(forest)
    if lone := [agent for agent in x if agent not in graph]:
        record(LoneAgentsDrawn(lone))
    holds = {agent: item for agent, item in forest if graph.degree[item] == 1}
    done = {*lone, *holds}
    for agent in x:
        if agent not in done:
            members = [node for node in nx.dfs_preorder_nodes(graph, agent) if node in x]
            done.update(members)
            total = sum(x[member] for member in members)
            odds = {member: x[member] / total for member in members if x[member] > 0}
            (drawn,) = rng.choices(list(odds), list(odds.values()))
            # Hang the tree from the drawn agent: everyone else takes the item above it.
            given = {node: above for above, node in nx.bfs_edges(graph, drawn) if node in x}
            holds.update(given)
            record(AgentDrawn(drawn, odds, given))
    return holds


def terminal_paths(
    network: Network, solution: Fractional, holds: dict[str, str], rng: random.Random
) -> tuple[list[Path], list[Chain]]:
    """Walk back from each terminal to a drawn agent, and draw one of that agent's copies in proportion."""
    paths = [network.walk_back(holds[terminal], terminal, holds) for terminal in network.terminals]
    copies: dict[str, list[Chain]] = {}
    for chain in solution.y:
        if len(chain.agents) == 1:
            copies.setdefault(chain.agent, []).append(chain)
    return paths, [rng.choices(copies[p[0]], [solution.y[c] for c in copies[p[0]]])[0] for p in paths]
