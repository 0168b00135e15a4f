"""A scene as plotly traces. There are few of them, as each trace costs the browser time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from . import curves
from .placement import LINE, Option, Room, around, beside
from .scene import MAX_NODES, Edge, Node, Scene, Tone
from .text import escape, shorten, tooltip, width
from .theme import CLEAR, COLORS, GRID, INK, MUTED, SYMBOLS, WASH

Trace = dict[str, Any]

_DIM = 0.45
_SMALLEST_TYPE = 10
_BAND_TYPE = 12
_BOLD = 1.1  # how much wider bold type is


def scatter(name: str, points: Iterable[complex | None], **style: Any) -> Trace:
    """A trace through points on the canvas; None lifts the pen."""
    found = list(points)
    x = [None if p is None else round(float(p.real), 1) for p in found]
    y = [None if p is None else round(float(p.imag), 1) for p in found]
    return {"type": "scatter", "name": name, "x": x, "y": y, "hoverinfo": "skip", **style}


def box(x0: float, y0: float, x1: float, y1: float, color: str) -> dict[str, Any]:
    corners = {"x0": float(x0), "y0": float(y0), "x1": float(x1), "y1": float(y1)}
    return {"type": "rect", **corners, "fillcolor": color, "line": {"width": 0}, "layer": "below"}


def _strokes(lines: Iterable[Iterable[complex]]) -> list[complex | None]:
    return [point for line in lines for point in (*line, None)]


class Drawing:
    """Markers and type are as large as the gaps between the scene's nodes allow."""

    def __init__(self, scene: Scene) -> None:
        self.scene, self.nodes, self.edges = scene, scene.nodes, scene.edges
        self.at = np.array([complex(node.x, node.y) for node in self.nodes])
        gap = self._gap()
        self.unit = float(np.clip(0.42 * gap, 5, 30))
        self.type = int(np.clip(6.5 + 0.16 * gap, _SMALLEST_TYPE, 18))
        self.sizes = [round(self.unit * SYMBOLS[node.shape][1], 1) for node in self.nodes]
        self.reach = np.array(
            [s * SYMBOLS[n.shape][2] + 1 for n, s in zip(self.nodes, self.sizes, strict=True)]
        )
        place = {node.id: k for k, node in enumerate(self.nodes)}
        self.lines = curves.route([(place[e.tail], place[e.head]) for e in self.edges], self.at, self.reach)
        self.any_hot = any(n.hot for n in self.nodes) or any(e.hot for e in self.edges)
        self.lit = {end for edge in self.edges if edge.hot for end in (edge.tail, edge.head)}

    def traces(self) -> list[Trace]:
        parts = [
            *self._edges(),
            self._halos(),
            *self._gauges(),
            self._handles(),
            self._markers(),
            *self._labels(),
        ]
        return [trace for trace in parts if trace["x"]]

    def shapes(self) -> list[dict[str, Any]]:
        return [box(band.x0, band.y0, band.x1, band.y1, WASH) for band in self.scene.bands]

    def _gap(self) -> float:
        """The distance from a node to its nearest neighbour, among the closer ones."""
        if len(self.at) < 2:
            return 100
        apart = abs(self.at[:500, None] - self.at)
        np.fill_diagonal(apart, np.inf)
        nearest = apart.min(axis=1)
        return float(min(np.quantile(nearest, 0.25), max(1.8 * nearest.min(), 20), 420 / len(self.at) ** 0.5))

    def _dim(self, part: Node | Edge) -> bool:
        return self.any_hot and not part.hot and not (isinstance(part, Node) and part.id in self.lit)

    def _edges(self) -> Iterator[Trace]:
        scale = float(np.clip(self.unit / 18, 0.6, 1.25))
        groups, arrows = defaultdict(list), []
        for edge, line in zip(self.edges, self.lines, strict=True):
            thick = max(round(2 * scale * (edge.width + 1.2 * edge.hot)) / 2, 0.5)
            if edge.arrow:
                size = min(5 * scale + 3 + 1.6 * thick, max(abs(np.diff(line)).sum() * 0.7, 4))
                line, tip, heading = _make_way(line, 0.8 * size)
                arrows.append((edge, tip, round(90 - np.degrees(np.angle(heading))), round(float(size), 1)))
            groups[edge.hot, edge.tone.value, thick, edge.dashed].append(line)
        for (hot, tone, thick, dashed), lines in sorted(groups.items(), key=lambda group: group[0]):
            style = {"color": COLORS[Tone(tone)], "width": thick, "dash": "6px,4px" if dashed else "solid"}
            opacity = _DIM if self.any_hot and not hot else 1
            yield scatter("edges", _strokes(lines), mode="lines", line=style, opacity=opacity)
        arrows.sort(key=lambda arrow: arrow[0].hot)
        marker = {
            "symbol": "arrow",
            "color": [COLORS[edge.tone] for edge, *_ in arrows],
            "opacity": [_DIM if self._dim(edge) else 1 for edge, *_ in arrows],
            "angle": [arrow[2] for arrow in arrows],
            "size": [arrow[3] for arrow in arrows],
            "line": {"width": 0},
        }
        yield scatter("arrows", [arrow[1] for arrow in arrows], mode="markers", marker=marker)

    def _halos(self) -> Trace:
        """A glow behind each hot node, and a ring round each that a failed check names."""
        found = [(k, node) for k, node in enumerate(self.nodes) if node.hot or node.faulty]
        marker = {
            "symbol": ["circle-open" if node.faulty else "circle" for _, node in found],
            "color": [COLORS[Tone.BAD if node.faulty else node.tone] for _, node in found],
            "opacity": [1 if node.faulty else 0.28 for _, node in found],
            "size": [round(2 * float(self.reach[k]) + 0.4 * self.unit + 3, 1) for k, _ in found],
            "line": {"width": [3 * node.faulty for _, node in found]},
        }
        return scatter("halos", [self.at[k] for k, _ in found], mode="markers", marker=marker)

    def _gauge_box(self, k: int) -> tuple[complex, complex]:
        """The centre and size of the bar under a node."""
        size = complex(1.5 * self.unit, max(3, round(self.unit / 5)))
        return self.at[k] - 1j * (self.reach[k] + 1 + size.imag / 2), size

    def _gauges(self) -> Iterator[Trace]:
        bars, thick = defaultdict(list), 0.0
        for k, node in enumerate(self.nodes):
            if node.gauge:
                (centre, size), (has, promised) = self._gauge_box(k), node.gauge
                left, thick = centre - size.real / 2, size.imag
                full = min(has / promised, 1) if promised > 0 else 1
                color = COLORS[
                    Tone.BAD if node.tone is Tone.BAD else Tone.GOOD if full > 0.999 else Tone.PATH
                ]
                bars[GRID].append((left, left + size.real))
                bars[color].append((left, left + size.real * full))
        for color, lines in bars.items():
            yield scatter("gauges", _strokes(lines), mode="lines", line={"color": color, "width": thick})

    def _handles(self) -> Trace:
        """Unseen points by which an edge is hovered over and clicked."""
        points, hovers, data = [], [], []
        for edge, line in zip(self.edges, self.lines, strict=True):
            if edge.id or edge.hover or edge.label:
                for point in curves.along(line, np.array([0.5, 0.3, 0.7] if edge.id else [0.5])):
                    points.append(point)
                    hovers.append(tooltip(edge.hover or edge.label or edge.id))
                    data.append({"id": edge.id, "hot": edge.hot} if edge.id else {})
        marker = {"color": CLEAR, "size": 12}
        return scatter(
            "handles",
            points,
            mode="markers",
            marker=marker,
            hoverinfo="text",
            hovertext=hovers,
            customdata=data,
        )

    def _markers(self) -> Trace:
        marker = {
            "symbol": [SYMBOLS[node.shape][0] for node in self.nodes],
            "size": self.sizes,
            "color": [COLORS[node.tone] for node in self.nodes],
            "opacity": [_DIM if self._dim(node) else 1 for node in self.nodes],
            "line": {
                "color": INK,
                "width": [(2 if n.hot else 1) * min(self.unit / 14, 1) for n in self.nodes],
            },
        }
        return scatter(
            "nodes",
            self.at,
            mode="markers",
            marker=marker,
            hoverinfo="text",
            hovertext=[_hover(node) for node in self.nodes],
            customdata=[{"id": n.id, "hot": n.hot, "for": list(n.stands_for)} for n in self.nodes],
        )

    def _labels(self) -> Iterator[Trace]:
        boxes = [(at, 2 * r * (1 + 1j)) for at, r in zip(self.at, self.reach, strict=True)]
        boxes += [self._gauge_box(k) for k, node in enumerate(self.nodes) if node.gauge]
        captions = []
        for band in self.scene.bands:
            if band.caption:
                text = shorten(band.caption, abs(band.x1 - band.x0) - 8, _BAND_TYPE)
                size = complex(width(text, _BAND_TYPE), LINE * _BAND_TYPE)
                corner = complex(min(band.x0, band.x1) + 5, max(band.y0, band.y1) - 2)
                captions.append((escape(text), corner + size.conjugate() / 2))
                boxes.append((captions[-1][1], size))
        font = {"size": _BAND_TYPE, "color": MUTED}
        yield scatter(
            "bands", [c[1] for c in captions], mode="text", text=[c[0] for c in captions], textfont=font
        )

        size, placed = self._fit(Room(boxes, self.lines))
        yield scatter(
            "labels",
            [spot for _, _, spot in placed],
            mode="text",
            text=[text for _, text, _ in placed],
            textfont={"size": size, "color": [MUTED if self._dim(part) else INK for part, _, _ in placed]},
        )

    def _fit(self, room: Room) -> tuple[int, list[tuple[Node | Edge, str, complex]]]:
        """Labels go in the scene's order, so they stay put from step to step. If some find no room the
        type shrinks, and at last the hot ones choose first."""
        parts: list[tuple[int, Node | Edge]] = [*enumerate(self.nodes), *enumerate(self.edges)]
        parts = [(k, p) for k, p in parts if p.label or isinstance(p, Node) and (p.label is None or p.note)]
        if len(self.nodes) > MAX_NODES or len(parts) > 2 * MAX_NODES:
            parts = [(k, part) for k, part in parts if part.hot][:MAX_NODES]
        for size in sorted({max(self.type - less, _SMALLEST_TYPE) for less in (0, 2, 4)}, reverse=True):
            spots = room.place([self._options(k, part, size) for k, part in parts])
            if all(spots):
                break
        if any(part.hot and not spot for (_, part), spot in zip(parts, spots, strict=True)):
            parts.sort(key=lambda entry: not entry[1].hot)
            spots = room.place([self._options(k, part, size) for k, part in parts])
        return size, [(part, *spot) for (_, part), spot in zip(parts, spots, strict=True) if spot]

    def _options(self, k: int, part: Node | Edge, size: int) -> list[Option]:
        def bold(text: str) -> str:
            return f"<b>{escape(text)}</b>" if part.hot else escape(text)

        def measure(*lines: str) -> complex:  # as if bold, so that a label does not move when it turns hot
            return complex(_BOLD * max(width(s, size) for s in lines) + 3, size * (LINE * len(lines) - 0.05))

        if isinstance(part, Edge):
            text = shorten(part.label, 11 * size, size)
            return [beside(bold(text), measure(text), self.lines[k])]
        centre, reach = self.at[k], self.reach[k] * (1 + 1j)
        if part.gauge:
            bar = self._gauge_box(k)[1]
            centre -= 0.5j * (bar.imag + 1)
            reach = complex(max(reach.real, bar.real / 2), reach.imag + (bar.imag + 1) / 2)
        full, note = part.id if part.label is None else part.label, shorten(part.note, 11 * size, size)
        name, short = shorten(full, 10 * size, size), shorten(full, 5 * size, size)
        wordings = [(bold(name or note), measure(name or note), 100 * bool(name and note))]
        if name and note:
            wordings.insert(0, (f"{bold(name)}<br>{escape(note)}", measure(name, note), 0))
            wordings.insert(1, (f"{bold(name)}: {escape(note)}", measure(f"{name}: {note}"), 8))
        if short != name:
            wordings.append((bold(short), measure(short), 200))
        return [around(text, extent, centre, reach, cost) for text, extent, cost in wordings]


def _make_way(line: np.ndarray, length: float) -> tuple[np.ndarray, complex, complex]:
    """Stop a line short of its end, for an arrowhead. Returns the line, the tip and the heading."""
    tip = line[-1]
    last = max([0, *np.flatnonzero(abs(line - tip) > length)])
    heading = np.exp(1j * np.angle(tip - line[last]))
    return np.append(line[: last + 1], tip - heading * length), tip, heading


def _hover(node: Node) -> str:
    name = f"<b>{tooltip(node.label or node.id)}</b> · {node.shape.value}"
    return "<br>".join([name, *(tooltip(text) for text in (node.note, node.hover) if text)])
