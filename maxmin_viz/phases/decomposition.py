"""The Bansal–Sviridenko tree decomposition (§2.5, Theorem 3)."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import networkx as nx

from ..model.steps import Record, Step, ignore
from ..model.tolerance import TOL

Edge = tuple[str, str]
"""(agent, item)."""


@dataclass
class DecompositionStarted(Step):
    phase = "decomposition"
    x: dict[str, float]
    y: dict[Edge, float]


@dataclass
class WholeEdgesKept(Step):
    phase = "decomposition"
    edges: list[Edge]


@dataclass
class CycleFound(Step):
    phase = "decomposition"
    lowered: list[Edge]
    raised: list[Edge]
    delta: float


@dataclass
class CycleCancelled(CycleFound):
    event = "cycle"


@dataclass
class LeafItemGiven(Step):
    phase = "decomposition"
    edge: Edge
    dropped: list[Edge]


@dataclass
class SubtreeCut(Step):
    phase = "decomposition"
    event = "cut"
    edge: Edge
    degree: int
    agents: list[str]


@dataclass
class Decomposed(Step):
    phase = "decomposition"
    edges: list[Edge]


def decompose(x: Mapping[str, float], y: Mapping[Edge, float], record: Record = ignore) -> list[Edge]:
    """The edges of a forest in which each tree is one edge, or has items of degree 2 and Σx above ½.

    `x` has every agent, and `y` a share for each (agent, item) edge: an item's shares add up to at most
    1, and an agent's to 1 − x. An agent left without an edge is a tree alone. O(edges²).

    >>> decompose({"A": 0.5, "B": 0.5}, {("A", "i"): 0.5, ("B", "i"): 0.5})
    [('A', 'i'), ('B', 'i')]
    """
    graph = nx.Graph()
    graph.add_edges_from((agent, item, {"y": share}) for (agent, item), share in y.items() if share > TOL)
    whole: list[Edge] = []

    def edge(u: str, v: str) -> Edge:
        return (u, v) if u in x else (v, u)

    def share(e: Edge) -> float:
        return graph.edges[e]["y"]

    def smallest(edges: list[Edge]) -> Edge:
        least = min(map(share, edges))
        return next(e for e in edges if share(e) <= least + TOL)  # so that noise breaks no tie

    def keep_whole(edges: list[Edge]) -> None:
        found = [e for e in edges if graph.has_edge(*e) and share(e) >= 1 - TOL]
        graph.remove_nodes_from(node for e in found for node in e)
        whole.extend(found)
        if found:
            record(WholeEdgesKept(found))

    keep_whole(list(y))

    # Step 1: shift shares around a cycle until an edge empties. No total changes.
    while cycle := [edge(u, v) for u, v in _cycle(graph)]:
        k = cycle.index(smallest(cycle)) % 2
        lowered, raised = cycle[k::2], cycle[1 - k :: 2]
        delta = min(map(share, lowered))
        record(CycleFound(lowered, raised, delta))
        for e in cycle:
            graph.edges[e]["y"] += delta if e in raised else -delta
        graph.remove_edges_from([e for e in lowered if share(e) <= TOL])
        record(CycleCancelled(lowered, raised, delta))
        keep_whole(raised)

    # Step 2: an item with one edge goes to that agent, which may leave other items with one edge.
    items = [node for node in graph if node not in x]
    for item in items:
        if item in graph and graph.degree[item] == 1:
            (agent,) = graph[item]
            dropped = [(agent, other) for other in graph[agent] if other != item]
            graph.remove_nodes_from([agent, item])
            whole.append((agent, item))
            items.extend(other for _, other in dropped)
            record(LeafItemGiven((agent, item), dropped))

    # Step 3: from the leaves up, an item with three or more edges cuts off its lightest child.
    done: set[str] = set()
    for root in [node for node in graph if node not in x]:
        if root not in done:
            parent = {root: root} | {node: above for above, node in nx.bfs_edges(graph, root)}
            done.update(parent)
            for item in [node for node in reversed(parent) if node not in x]:
                while (degree := graph.degree[item]) > 2:
                    cut = smallest([(agent, item) for agent in graph[item] if agent != parent[item]])
                    graph.remove_edge(*cut)
                    record(
                        SubtreeCut(cut, degree, [n for n in nx.dfs_preorder_nodes(graph, cut[0]) if n in x])
                    )

    return whole + [e for e in y if graph.has_edge(*e)]


def _cycle(graph: nx.Graph) -> list[tuple[str, str]]:
    """The edges of the first cycle that a depth-first search closes: `nx.find_cycle`, many times faster."""
    path: list[str] = []
    for _, node, kind in nx.dfs_labeled_edges(graph):
        if kind == "forward":
            path.append(node)
        elif kind == "reverse":
            path.pop()
        elif node != path[-2]:
            return list(pairwise([*path[path.index(node) :], node]))
    return []
