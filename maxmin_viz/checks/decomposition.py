"""Theorem 3 (§2.5): what it assumes and what it promises."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import networkx as nx

from ..model.steps import Check
from .lp import SLACK
from .verdict import Fault, verdict

Edge = tuple[str, str]


def check_shares(x: Mapping[str, float], y: Mapping[Edge, float]) -> Check:
    """An item's shares add up to at most 1, and an agent's to 1 − x."""
    total: dict[str, float] = defaultdict(float, x)
    for (agent, item), share in y.items():
        total[agent] += share
        total[item] += share
    faults = (
        Fault(f"{node}: {'x + ' * (node in x)}Σy = {value:.3g}.", (node,))
        for node, value in total.items()
        if value > 1 + SLACK or (node in x and value < 1 - SLACK)
    )
    return verdict("A fractional assignment", faults, f"x + Σy = 1 at {len(x)} agents; Σy ≤ 1 at each item.")


def check_trees(x: Mapping[str, float], y: Mapping[Edge, float], edges: Sequence[Edge]) -> list[Check]:
    """A forest in the given graph, each tree a single edge or with items of degree 2 and Σx above ½."""
    graph = nx.Graph(edges)
    graph.add_nodes_from(x)
    order = {node: k for k, node in enumerate(graph)}
    parts = [sorted(part, key=order.__getitem__) for part in nx.connected_components(graph)]
    trees = [part for part in parts if len(part) != 2]
    weights = [sum(x.get(node, 0) for node in tree) for tree in trees]

    def not_forest() -> Iterator[Fault]:
        yield from (
            Fault(f"{a}–{i} is not an edge of the graph.", (a, i), ((a, i),))
            for a, i in edges
            if (a, i) not in y
        )
        if graph.number_of_edges() > len(graph) - len(parts):
            cycle = tuple(nx.find_cycle(graph))
            yield Fault(
                f"A cycle remains: {' – '.join(u for u, _ in cycle)}.", tuple(u for u, _ in cycle), cycle
            )

    degrees = (
        Fault(f"{item} has degree {graph.degree[item]}.", (item,), tuple((a, item) for a in graph[item]))
        for tree in trees
        for item in tree
        if item not in x and graph.degree[item] != 2
    )
    too_light = (
        Fault(f"The tree of {tree[0]} has Σx = {weight:.3g}, not above 1/2.", tuple(tree))
        for tree, weight in zip(trees, weights, strict=True)
        if weight <= 0.5 - SLACK
    )
    least = f"The least Σx is {min(weights):.3g}." if weights else "Only single edges are left."
    return [
        verdict(
            "Theorem 3: a forest",
            not_forest(),
            f"Trees: {len(trees)}. Single edges: {len(parts) - len(trees)}.",
        ),
        verdict(
            "Theorem 3: items have degree 2", degrees, f"All {sum(n not in x for t in trees for n in t)} do."
        ),
        verdict("Theorem 3: Σx > 1/2 in a tree", too_light, least),
    ]
