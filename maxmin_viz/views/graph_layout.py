"""Where the vertices of a small multigraph go, and where each edge carries its item."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from ..model.graph import Edges
from .scene import HEIGHT, WIDTH

Places = dict[str, complex]

_MARGIN = complex(75, 62)
_CENTRE = complex(WIDTH, HEIGHT) / 2


def place_vertices(vertices: Sequence[str], edges: Edges) -> Places:
    """The clearest of a few spring layouts, stretched to the canvas."""
    import networkx as nx

    if len(vertices) < 3:
        return {v: _CENTRE + 400 * (k - (len(vertices) - 1) / 2) for k, v in enumerate(vertices)}
    number = {vertex: k for k, vertex in enumerate(vertices)}
    pairs = np.array(sorted({(*sorted(map(number.__getitem__, e)),) for e in edges.values() if len(e) == 2}))
    graph = nx.empty_graph(len(vertices))
    graph.add_edges_from(pairs.tolist())
    hops = nx.floyd_warshall_numpy(graph)
    hops[np.isinf(hops)] = max(hops[np.isfinite(hops)].max(), 1) + 0.5
    apart = {k: dict(enumerate(row)) for k, row in enumerate(hops)}
    rng, tries = np.random.default_rng(0), []
    for _ in range(6):
        start = dict(enumerate(rng.random((len(vertices), 2))))
        tries.append(_stretch(np.array([*nx.kamada_kawai_layout(graph, apart, start).values()]) @ [1, 1j]))
    if len(vertices) <= 12 and (planar := nx.check_planarity(graph))[0]:
        tries.append(_stretch(np.array([nx.planar_layout(planar[1])[k] for k in graph]) @ [1, 1j]))
    best = min(tries, key=lambda at: _clutter(at, pairs))
    for _ in range(600 * (len(vertices) <= 12)):  # nudge one vertex at a time, while that helps
        moved = best.copy()
        moved[rng.integers(len(best))] += complex(*rng.normal(0, rng.choice([25, 150]), 2))
        best = min(best, _fit(moved), key=lambda at: _clutter(at, pairs))
    return dict(zip(vertices, best.tolist(), strict=True))


def _stretch(at: np.ndarray) -> np.ndarray:
    """Turn the long side of a layout to the horizontal, and fill the canvas."""
    at = at - at.mean()
    at = at * np.exp(-0.5j * np.angle((at**2).sum()))
    return _fit(at.real + 1j * at.imag * (np.ptp(at.imag) > 0.05 * np.ptp(at.real)))


def _fit(at: np.ndarray) -> np.ndarray:
    def spread(x: np.ndarray, room: float) -> np.ndarray:
        return (x - (x.min() + x.max()) / 2) / (np.ptp(x) or 1) * room

    return (
        _CENTRE + spread(at.real, WIDTH - 2 * _MARGIN.real) + 1j * spread(at.imag, HEIGHT - 2 * _MARGIN.imag)
    )


def _clutter(at: np.ndarray, pairs: np.ndarray) -> float:
    """Crossings, and vertices that crowd each other or an edge."""
    gaps = abs(at[:, None] - at)[np.triu_indices(len(at), 1)]
    crowding = float(((110 / (gaps + 1)) ** 3).sum())
    if not len(pairs):
        return crowding
    seen = (at - at[pairs[:, :1]]) / (at[pairs[:, 1:]] - at[pairs[:, :1]] + 1e-9)  # each edge as 0 to 1
    lengths = abs(at[pairs[:, 1]] - at[pairs[:, 0]])
    near = abs(seen - seen.real.clip(0, 1)) * lengths[:, None]
    np.put_along_axis(near, pairs, np.inf, axis=1)
    straddles = seen.imag[:, pairs[:, 0]] * seen.imag[:, pairs[:, 1]] < -1e-9
    crossings = (straddles & straddles.T).sum() / 2
    return crowding + float(((70 / (near + 1)) ** 3).sum() + 3 * crossings + (lengths**2).sum() / 4e5)


def place_items(at: Places, edges: Edges) -> Places:
    """Near the middle of its edge and clear of the rest. Parallel edges fan out, and loops come last."""
    twins = defaultdict(list)
    for item, ends in edges.items():
        twins[tuple(sorted(ends))].append(item)
    lines = [(at[a], at[b]) for a, b in combinations(sorted(at), 2) if (a, b) in twins]
    taken, places = list(at.values()), {}

    def crowding(spot: complex) -> float:
        outside = not (35 < spot.real < WIDTH - 35 and 22 < spot.imag < HEIGHT - 22)
        return 1e6 * outside + sum((60 / (abs(spot - other) + 1)) ** 4 for other in taken)

    for group, items in sorted(twins.items(), key=lambda entry: -len(entry[0])):
        a, b = at[group[0]], at[group[-1]]
        others = [p + t * (q - p) for p, q in lines if (p, q) != (a, b) for t in np.linspace(0, 1, 15)]
        for rank, item in enumerate(items):
            if a == b:
                spots = [a + 78 * 1j ** (turn / 4) for turn in range(16)]
            else:
                aside = 1j * (b - a) / abs(b - a) * min(64, 200 / len(items)) * (rank - (len(items) - 1) / 2)
                spots = [a + t * (b - a) + aside for t in (0.5, 0.43, 0.57, 0.36, 0.64)]
            costs = [crowding(s) + sum((20 / (abs(s - p) + 4)) ** 4 for p in others) for s in spots]
            places[item] = spots[int(np.argmin(costs + 0.03 * np.arange(len(spots)) * (a != b)))]
            taken.append(places[item])
    return places
