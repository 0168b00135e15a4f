"""§6.1: Theorem 6 on large graphs, and the whole method at 200 agents and 1,000 items."""

import cProfile
import random
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

import maxmin_viz as mv

from . import Row, median_seconds

# Every agent has ten edges. With uneven degrees the poorest agent decides M, and the LP has little to do.
WEIGHTS: dict[str, Callable[[random.Random], list[float]]] = {
    "the same at both ends, 1..100": lambda rng: [rng.randint(1, 100)] * 2,
    "different at each end, 1..100": lambda rng: [rng.randint(1, 100), rng.randint(1, 100)],
    "different at each end, 50 to 100": lambda rng: [rng.uniform(50, 100), rng.uniform(50, 100)],
}


def multigraph(edges: int) -> nx.MultiGraph:
    rng, graph = random.Random(0), nx.MultiGraph()
    for _ in range(edges):
        u, v = rng.randrange(edges // 5), rng.randrange(edges // 5)
        graph.add_edge(u, v, weight={u: rng.random(), v: rng.random()})
    return graph


def instance(agents: int, weights: Callable[[random.Random], list[float]]) -> mv.Instance:
    rng, graph = random.Random(0), nx.random_regular_graph(10, agents, seed=0)
    wishes: dict[int, dict[int, float]] = {agent: {} for agent in graph}
    for item, (u, v) in enumerate(graph.edges):
        wishes[u][item], wishes[v][item] = weights(rng)
    return mv.Instance(wishes)


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def calls(work: Callable[[], object]) -> int:
    """The work done, whatever the processor's caches make of it."""
    profile = cProfile.Profile()
    profile.runcall(work)
    return sum(entry.callcount for entry in profile.getstats())


def in_turns(graphs: list[nx.MultiGraph], walks: list[Callable[[Any], object]]) -> list[list[float]]:
    """Each walk's median time on each graph. They take turns, so that a slow spell falls on all alike."""
    rounds = [
        [[median_seconds(partial(walk, graph)) for graph in graphs] for walk in walks] for _ in range(5)
    ]
    return np.median(rounds, axis=0).tolist()


def rows() -> Iterator[Row]:
    graphs = [multigraph(edges) for edges in (10_000, 100_000)]
    works = [partial(mv.orient, graph) for graph in graphs]
    rival, other, ours = in_turns(
        graphs, [lambda graph: list(nx.dfs_edges(graph)), lambda graph: list(nx.edge_dfs(graph)), mv.orient]
    )
    for name, (small, large) in ("dfs_edges", rival), ("edge_dfs", other):
        what = f"networkx's `{name}`, 100,000 edges against 10,000"
        yield Row(what, "", f"{large:.3f} s, {small:.3f} s", f"{large / small:.1f}×")
    small, large = ours
    what, target = "`orient` on the same graphs, with steps and checks", "grows no more than `dfs_edges`"
    met = large / small <= rival[1] / rival[0]
    yield Row(what, target, f"{large:.3f} s, {small:.3f} s", f"{large / small:.1f}×", met)
    small, large = map(calls, works)
    yield Row("The same, function calls", "", f"{large:,}, {small:,}", f"{large / small:.1f}×")
    small, large = (peak_bytes(work) / 1e6 for work in works)
    yield Row("The same, peak Python memory", "", f"{large:.0f} MB, {small:.0f} MB", f"{large / small:.1f}×")
    for name, weights in WEIGHTS.items():
        seconds = median_seconds(partial(mv.solve, instance(200, weights), "orientation", progress=False))
        yield Row(
            f"`orientation`, 200 × 1,000, weights {name}", "under 10 s", f"{seconds:.1f} s", "", seconds < 10
        )
