"""Drawing on the flow network: a view says what to stress, and the sketch finds out how much of it fits."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ..model.network import Network, Path
from .layout import Pair, Places, upwards
from .scene import Edge, Node, Scene, Shape, Tone
from .words import count, listing, share

_MOST_NODES, _MOST_IN_A_ROW = 90, 20
_UNFOLDED = 40  # nodes, up to which interchangeable items are drawn one by one
_CLOSE_UP = 26  # nodes

_LEGEND = {Tone.GOOD: "free item", Tone.OTHER: "settled earlier"}


def thickness(flow: float) -> float:
    return 1 + 3 * min(flow, 2)


class Sketch:
    """Marks and strokes on a network, whose layout stays the same whatever is drawn on it.

    If the network is too large to read, or `zoom` is set, only the `stage` is drawn: by default, the
    strokes. A view that gives every step of its phase the same stage keeps the nodes in place. If that is
    too large as well, the picture closes in on what is hot.
    """

    def __init__(
        self, network: Network, stage: Iterable[Pair] = (), *, zoom: bool = False, arrows: bool = True
    ) -> None:
        self.network, self._stage, self._zoom, self._arrows = network, list(stage), zoom, arrows
        self._marks: dict[str, dict[str, Any]] = {}
        self._strokes: list[Edge] = []

    def mark(self, labels: Iterable[str], **looks: Any) -> None:
        """Set fields of `Node` on these nodes."""
        for label in labels:
            self._marks.setdefault(label, {}).update(looks)

    def stroke(self, pairs: Iterable[Pair], tone: Tone, width: float = 3, **looks: Any) -> None:
        """Draw edges, with fields of `Edge`."""
        looks.setdefault("arrow", self._arrows)
        self._strokes += [Edge(tail, head, tone, width, **looks) for tail, head in pairs]

    def paths(self, paths: Iterable[Path], tone: Tone, **looks: Any) -> None:
        self.stroke((pair for path in paths for pair in pairwise(path)), tone, **looks)

    def flow(self, flow: Iterable[tuple[Path, float]], tone: Tone, numbered: bool = True) -> None:
        """Draw fractional paths, with each edge as wide as what it carries."""
        total: dict[Pair, float] = {}
        for path, value in flow:
            total.update({pair: total.get(pair, 0) + value for pair in pairwise(path)})
        for pair, value in total.items():
            label = share(value) if numbered and len(total) <= 24 and share(value) != "1" else ""
            self.stroke([pair], tone, thickness(value), label=label, hover=f"flow {share(value)}")

    def gauges(self, has: Mapping[str, int], wanted: Mapping[str, int]) -> None:
        for agent, target in wanted.items():
            self.mark([agent], gauge=(has.get(agent, 0), target), note=f"{has.get(agent, 0)} of {target}")

    def scene(self, legend: Mapping[Tone, str], caption: str = "") -> Scene:
        instance, drawn = self.network.instance, [(e.tail, e.head) for e in self._strokes]
        everything = (*instance.agents, *instance.items)
        stage = self._oriented([*self._stage, *drawn])
        nodes = list(dict.fromkeys([*(node for pair in stage for node in pair), *self._marks]))
        scene = None
        if not self._zoom and len(instance.agents) <= _MOST_NODES:
            settled = [(item, agent) for agent in self.network.settled for item in self.network.wants[agent]]
            edges = self.network.edges() + settled
            wanted = {*instance.agents, *(item for item, _ in edges), *self.network.owner}
            scene = self._fitted([node for node in everything if node in wanted], edges, background=True)
        if scene is None:
            scene = self._fitted(nodes, stage) or self._close_up(nodes, stage)
            shown = sum(len(node.stands_for) or 1 for node in scene.nodes)
            if not self._zoom or shown < len(nodes):
                caption += f" A part of the network: {shown:,} of its {count(len(everything), 'node')}."
        free = any(node.tone is Tone.GOOD and node.shape in (Shape.ITEM, Shape.ITEMS) for node in scene.nodes)
        scene.legend = {t: w for t, w in _LEGEND.items() if free or t is not Tone.GOOD} | dict(legend)
        scene.caption = caption.strip()
        return scene

    def _oriented(self, pairs: Iterable[Pair]) -> list[Pair]:
        """Each pair as the network's edge, once."""
        found = ((b, a) if a in self.network.wants else (a, b) for a, b in pairs)
        private = self.network.private
        return list(dict.fromkeys((a, i) if private.get(a) == i else (i, a) for i, a in found))

    def _close_up(self, nodes: Sequence[str], edges: Sequence[Pair]) -> Scene:
        """The hot nodes and their nearest neighbours, as many as can be read."""
        near: dict[str, list[str]] = {node: [] for node in nodes}
        for tail, head in edges:
            near[head].append(tail)
            near[tail].append(head)
        hot = [node for node, looks in self._marks.items() if looks.get("hot")]
        strokes = [end for edge in self._strokes if edge.hot for end in (edge.tail, edge.head)]
        kept = dict.fromkeys([*hot, *strokes]) if len({*hot, *strokes}) <= _CLOSE_UP else {}
        for seeds in [list(kept), *([node] for node in [*hot, *strokes, *nodes])]:
            if len(kept) >= _CLOSE_UP:
                break
            for node in seeds:
                kept[node] = None
                if len(seeds) < 2 * _CLOSE_UP:
                    seeds += [n for n in near[node] if n not in kept and n not in seeds][:6]
        for size in range(_CLOSE_UP, 0, -2):
            part = dict.fromkeys(list(kept)[:size])
            if scene := self._fitted(list(part), [(u, v) for u, v in edges if u in part and v in part]):
                return scene
        return Scene()

    def _fitted(self, nodes: Sequence[str], edges: Sequence[Pair], background: bool = False) -> Scene | None:
        """These nodes, laid out along these edges, or None if that would be a hairball."""
        groups = self._folded(nodes, edges)
        name = {member: first for first, members in groups.items() for member in members}
        pairs = tuple(dict.fromkeys((name[tail], name[head]) for tail, head in edges))
        if len(groups) > _MOST_NODES or len(pairs) > 1.6 * len(groups) + 15:
            return None
        agents = tuple(node for node in groups if node in self.network.wants)
        at = upwards(tuple(node for node in groups if node not in self.network.wants), agents, pairs)
        if max(Counter(y for _, y in at.values()).values(), default=0) > _MOST_IN_A_ROW or _crowded(at):
            return None
        strokes: dict[tuple[Any, ...], Edge] = {}
        for edge in self._strokes:
            if edge.tail in name and edge.head in name:
                edge = replace(edge, tail=name[edge.tail], head=name[edge.head])
                key = (edge.tail, edge.head, edge.tone, edge.dashed)
                strokes[key] = replace(edge, hot=edge.hot or key in strokes and strokes[key].hot)
        covered = {frozenset(key[:2]) for key in strokes}
        faint = [pair for pair in pairs if background and frozenset(pair) not in covered]
        return Scene(
            [self._node(members, *at[first]) for first, members in groups.items()],
            [Edge(*pair, width=1, arrow=self._arrows) for pair in faint] + list(strokes.values()),
        )

    def _folded(self, nodes: Sequence[str], edges: Sequence[Pair]) -> dict[str, list[str]]:
        """Groups of nodes, by their first member. Free items that the same agents want are one group."""
        takers: dict[str, list[str]] = {}
        for tail, head in edges if len(nodes) > _UNFOLDED else ():
            if tail not in self.network.owner and tail not in self.network.wants:
                takers.setdefault(tail, []).append(head)
        groups: dict[Any, list[str]] = {}
        for node in nodes:
            groups.setdefault(frozenset(takers[node]) if node in takers else node, []).append(node)
        return {members[0]: members for members in groups.values()}

    def _node(self, members: list[str], x: float, y: float) -> Node:
        node = Node(members[0], x, y, *looks_of(self.network, members[0]))
        node.hover = describe(self.network, node.id)
        if len(members) > 1:
            node.shape, node.label, node.stands_for = Shape.ITEMS, f"×{len(members)}", tuple(members)
            node.hover = f"Free items that the same agents want: {listing(members, 8)}."
        for member in sorted(members, key=lambda m: self._marks.get(m, {}).get("hot", False)):
            node = replace(node, **self._marks.get(member, {}))
        return node


def _crowded(at: Places) -> bool:
    """Whether rows, or neighbours in a row, are too close for labels."""
    ordered = sorted((y, x) for x, y in at.values())
    return any(0 < (y2 - y1 or x2 - x1) < 24 for (y1, x1), (y2, x2) in pairwise(ordered))


def looks_of(network: Network, label: str) -> tuple[Shape, Tone]:
    if label in network.instance.light:
        return Shape.LIGHT, Tone.PLAIN if label in network.private else Tone.OTHER
    if label in network.instance.heavy:
        return (Shape.HEAVY, Tone.PLAIN) if label in network.private else (Shape.TERMINAL, Tone.PATH)
    return Shape.ITEM, Tone.PLAIN if label in network.owner else Tone.GOOD


def describe(network: Network, label: str) -> str:
    """What a node is, for its hover box."""
    if entry := network.instance.light.get(label):
        return f"Content with {entry.heavy_item}, or with {entry.needs} of: {listing(entry.light_items, 8)}."
    if label in network.instance.heavy:
        return f"Content with any one of: {listing(network.instance.heavy[label], 8)}."
    owner = network.owner.get(label)
    return f"The private item of {owner}." if owner else "Free: nobody's private item."
