"""Places for the nodes of a directed graph, in rows, so that flow runs upwards and few edges cross."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

import networkx as nx
import numpy as np

from ..model.tolerance import TOL
from .scene import HEIGHT, WIDTH
from .spacing import in_order

Pair = tuple[str, str]
Places = dict[str, tuple[float, float]]

_SWEEPS = 6
_LANE = 0.5  # the room that a long edge keeps in a row that it passes, against a node's 1
_MOST_APART = (170, 130)


@lru_cache(maxsize=64)
def upwards(items: tuple[str, ...], agents: tuple[str, ...], edges: tuple[Pair, ...]) -> Places:
    """Rows of items and rows of agents take turns. Only edges that close a cycle point down."""
    graph = nx.DiGraph()
    graph.add_nodes_from([*agents, *items])
    graph.add_edges_from(edges)
    distance: dict[str, int] = {}
    for sources in [[node for node in graph if not graph.in_degree[node]], *([a] for a in agents)]:
        if sources and sources[0] not in distance:
            for far, layer in enumerate(nx.bfs_layers(graph, sources)):
                distance = dict.fromkeys(layer, far) | distance
    part = {node: k for k, nodes in enumerate(nx.strongly_connected_components(graph)) for node in nodes}
    graph.remove_edges_from([(u, v) for u, v in edges if part[u] == part[v] and distance[u] >= distance[v]])
    row = dict.fromkeys(items, 0) | dict.fromkeys(agents, 1)
    order = list(nx.topological_sort(graph))
    for node in order:
        row[node] = max([row[node], *(row[below] + 1 for below in graph.pred[node])])
    for node in reversed(order):  # a source has nothing to hold it down
        if graph.succ[node] and not graph.pred[node]:
            row[node] = min(row[above] for above in graph.succ[node]) - 1
    return on_canvas(spread({node: row[node] for node in graph}, edges), row)


def away_from(sources: Sequence[str], edges: Sequence[Pair]) -> tuple[Pair, ...]:
    """Directions for edges that have none, such that in a bipartite graph no edge skips a row."""
    graph = nx.Graph(edges)
    layers = nx.bfs_layers(graph, [node for node in sources if node in graph])
    far = {node: k for k, layer in enumerate(layers) for node in layer}
    return tuple((v, u) if far.get(v, 0) < far.get(u, 0) else (u, v) for u, v in edges)


def spread(row: Mapping[str, int], edges: Sequence[Pair]) -> dict[str, float]:
    """An x for each node, at least 1 from the others of its row. Connected parts stand side by side."""
    graph = nx.Graph()
    graph.add_nodes_from((node, {"row": r, "room": 1.0}) for node, r in row.items())
    for pair in edges:
        low, high = sorted(pair, key=row.__getitem__)
        lane = [(low, high, r) for r in range(row[low] + 1, row[high])]
        graph.add_nodes_from((stop, {"row": stop[2], "room": _LANE}) for stop in lane)
        graph.add_edges_from(pairwise([low, *lane, high]))
    x: dict[Any, float] = {}
    place = {node: k for k, node in enumerate(graph)}
    for node in row:
        if node not in x:
            walk = list(nx.dfs_preorder_nodes(graph, node))
            orders = [sorted(walk, key=place.__getitem__), walk]  # on a tie, the order given
            if len(walk) <= 40:
                ends = [start for start in walk if graph.degree[start] == 1][::-1]
                orders += [list(nx.bfs_tree(graph, start)) for start in ends[:: len(ends) // 4 + 1]]
            (crossings, width), part = _untangled(graph, orders[0])
            for order in orders[1:]:
                if (attempt := _untangled(graph, order))[0] < (crossings, 0 if crossings else 0.9 * width):
                    (crossings, width), part = attempt
            middle = sum(part.values()) / len(part)
            if sum(place[member] * (at - middle) for member, at in part.items() if member in row) < -TOL:
                part = {member: -at for member, at in part.items()}  # so that related pictures face one way
            shift = max(x.values(), default=-1) + 1 - min(part.values())
            x.update((member, at + shift) for member, at in part.items())
    return {node: x[node] for node in row}


def on_canvas(x: Mapping[str, float], row: Mapping[str, int]) -> Places:
    """Stretch places to the canvas, leaving out the empty rows."""
    rank = {r: k for k, r in enumerate(sorted(set(row.values())))}
    left, right = min(x.values(), default=0), max(x.values(), default=0)
    margin = 30 if right - left > 11 else 55
    across = min((WIDTH - 2 * margin) / max(right - left, 1), _MOST_APART[0])
    up = min((HEIGHT - (64 if len(rank) > 6 else 100)) / max(len(rank) - 1, 1), _MOST_APART[1])
    return {
        node: (
            round(WIDTH / 2 + across * (at - (left + right) / 2), 1),
            round(HEIGHT / 2 + 3 + up * (rank[row[node]] - (len(rank) - 1) / 2), 1),
        )
        for node, at in x.items()
    }


def in_a_row(wishes: Mapping[str, float], left: float, right: float, most_apart: float) -> dict[str, float]:
    """An x for each node, as near its wish as even room for all allows."""
    order = sorted(wishes, key=wishes.__getitem__)
    if not order:
        return {}
    offsets = np.arange(len(order)) * min((right - left) / max(len(order) - 1, 1), most_apart)
    starts = in_order(np.array([wishes[node] for node in order]) - offsets)
    return dict(zip(order, (starts.clip(left, right - offsets[-1]) + offsets).round(1).tolist(), strict=True))


def readable(at: Places, edges: Sequence[Pair]) -> bool:
    """Whether there is room for labels, and few edges skip a row."""
    ordered = sorted((y, x) for x, y in at.values())
    crowded = any((y2 - y1 or x2 - x1) < 26 for (y1, x1), (y2, x2) in pairwise(ordered))
    row = {y: k for k, y in enumerate(dict(ordered))}
    return not crowded and sum(abs(row[at[u][1]] - row[at[v][1]]) > 1 for u, v in edges) <= 9


def _untangled(graph: nx.Graph, nodes: list[Any]) -> tuple[tuple[int, float], dict[Any, float]]:
    """Sweep up and down, drawing each node to its neighbours. Returns (crossings, the edges' width) and x."""
    row, room = (dict(graph.nodes(data=name)) for name in ("row", "room"))
    rows = {r: [node for node in nodes if row[node] == r] for r in sorted({row[node] for node in nodes})}
    edges = [(u, v) if row[u] < row[v] else (v, u) for u, v in graph.edges(nodes)]
    x = {node: k - len(members) / 2 for members in rows.values() for k, node in enumerate(members)}
    widest = max(sum(room[node] for node in members) for members in rows.values())

    def settle(r: int, side: int, reorder: bool) -> None:
        near = {node: [x[n] for n in graph[node] if (row[n] - r) * side >= 0] for node in rows[r]}
        wish = {node: sum(found) / len(found) if found else x[node] for node, found in near.items()}
        pack(sorted(rows[r], key=lambda node: (wish[node] if reorder else 0, x[node])), wish)

    def pack(members: list[Any], wish: Mapping[Any, float], firm: Sequence[Any] = ()) -> None:
        """Place a row in this order, each with its room and as near its wish as can be."""
        offsets = np.cumsum([0, *((room[a] + room[b]) / 2 for a, b in pairwise(members))])
        weights = [20 if node in firm else 1 for node in members]
        at = in_order(np.array([wish[node] for node in members]) - offsets, weights)
        half = max(widest, 8) / 2
        x.update(zip(members, (np.clip(at, -half, half - offsets[-1]) + offsets).tolist(), strict=True))

    def crossings() -> int:
        level, low, high = np.array([(row[u], x[u], x[v]) for u, v in edges]).reshape(-1, 3).T
        return int(((level == level[:, None]) & ((low - low[:, None]) * (high - high[:, None]) < 0)).sum())

    tried = []
    for side in [-1, 1] * _SWEEPS:
        for r in list(rows)[::-side]:
            settle(r, side, reorder=True)
        tried.append((crossings(), dict(x)))
        if not tried[-1][0]:
            break
    x.update(min(tried, key=lambda attempt: attempt[0])[1])
    for side in (1, -1, 0, 0, 0):
        for r in list(rows)[:: -side or 1]:
            settle(r, side, reorder=False)
    tangle = crossings()
    for r, members in rows.items():  # a long edge is drawn straight, so the nodes that it passes make way
        lanes = [lane for lane in members if isinstance(lane, tuple)]
        straight = {
            lane: float(np.interp(r, [row[end] for end in lane[:2]], [x[end] for end in lane[:2]]))
            for lane in lanes
        }
        pack(sorted(members, key=x.__getitem__), x | straight, firm=lanes)
    return (tangle, sum(abs(x[u] - x[v]) for u, v in edges)), x
