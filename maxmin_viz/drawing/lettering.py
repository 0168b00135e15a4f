"""A scene's labels: their wording and size. `placement` finds each a spot."""

from collections.abc import Iterator
from typing import NamedTuple

from .geometry import SMALLEST_TYPE, Geometry
from .marks import Trace, scatter
from .placement import LINE, Option, Room, around, beside
from .scene import MAX_NODES, Band, Edge, Node
from .text import escape, shorten, width
from .theme import INK, MUTED, PAPER

_BAND_TYPE, _HEADING_TYPE = 12, 16
_BOLD = 1.1  # how much wider bold type is
_FEW_FAINT = 30


def labels(geometry: Geometry) -> Iterator[Trace]:
    boxes = [(at, 2 * r * (1 + 1j)) for at, r in zip(geometry.at, geometry.reach, strict=True)]
    boxes += [geometry.gauge_box(k) for k, node in enumerate(geometry.nodes) if node.gauge]
    headed = [band for band in geometry.scene.bands if band.heading]
    fitting = [(abs(band.x1 - band.x0) - 4) / (_BOLD * width(band.caption, 1) or 1) for band in headed]
    heading_type = max(int(min([_HEADING_TYPE, *fitting])), _BAND_TYPE - 1)
    captions = [_caption(band, heading_type) for band in geometry.scene.bands if band.caption]
    boxes += [(caption.centre, caption.box) for caption in captions]
    yield scatter(
        "bands",
        [caption.centre for caption in captions],
        mode="text",
        text=[caption.text for caption in captions],
        textfont={"size": [c.type for c in captions], "color": [c.color for c in captions]},
    )

    # Many faint edges are everywhere, and must not count for as much as the few that the step is about.
    faint = min(1, _FEW_FAINT / max(1, sum(edge.faint for edge in geometry.edges))) ** 2
    weights = [faint if edge.faint else 1 for edge in geometry.edges]
    lines = [(line, weight) for line, weight in zip(geometry.lines, weights, strict=True) if weight > 0.05]
    size, placed = _fit(geometry, Room(boxes, lines, geometry.scene.scale))
    halves = [
        (spot, min(width(part.label or "", size), 11 * size) / 2 + 2)
        for part, _, spot in placed
        if _on_line(part)
    ]
    patches = [end for spot, half in halves for end in (spot - half, spot + half, None)]
    yield scatter("patches", patches, mode="lines", line={"color": PAPER, "width": size + 1})
    yield scatter(
        "labels",
        [spot for _, _, spot in placed],
        mode="text",
        text=[text for _, text, _ in placed],
        textfont={"size": size, "color": [MUTED if geometry.dim(part) else INK for part, _, _ in placed]},
    )


class _Caption(NamedTuple):
    text: str
    centre: complex
    box: complex
    type: int
    color: str


def _caption(band: Band, size: int) -> _Caption:
    left, room, top = min(band.x0, band.x1), abs(band.x1 - band.x0), max(band.y0, band.y1)
    if not band.heading:
        text = shorten(band.caption, room - 8, _BAND_TYPE)
        box = complex(width(text, _BAND_TYPE), LINE * _BAND_TYPE)
        return _Caption(
            escape(text), complex(left + 5, top - 2) + box.conjugate() / 2, box, _BAND_TYPE, MUTED
        )
    text = shorten(band.caption, (room - 2) / _BOLD, size)
    box = complex(_BOLD * width(text, size), LINE * size)
    return _Caption(f"<b>{escape(text)}</b>", complex(left + room / 2, top - 12), box, size, INK)


def _on_line(part: Node | Edge) -> bool:
    return isinstance(part, Edge) and (part.on_line or bool(part.id))


def _fit(geometry: Geometry, room: Room) -> tuple[int, list[tuple[Node | Edge, str, complex]]]:
    """Labels go in the scene's order, so they stay put from step to step. If some find no room the
    type shrinks, and at last the hot ones choose first."""
    parts: list[tuple[int, Node | Edge]] = [*enumerate(geometry.nodes), *enumerate(geometry.edges)]
    parts = [(k, p) for k, p in parts if p.label or isinstance(p, Node) and (p.label is None or p.note)]
    parts.sort(key=lambda entry: not _on_line(entry[1]))
    most = MAX_NODES * geometry.scene.scale**2
    if len(geometry.nodes) > most or len(parts) > 2 * most:
        parts = [(k, part) for k, part in parts if part.hot][:MAX_NODES]
    for size in sorted({max(geometry.type - less, SMALLEST_TYPE) for less in (0, 2, 4)}, reverse=True):
        spots = room.place([_options(geometry, k, part, size) for k, part in parts])
        if all(spots):
            break
    if any(part.hot and not spot for (_, part), spot in zip(parts, spots, strict=True)):
        parts.sort(key=lambda entry: not entry[1].hot)
        spots = room.place([_options(geometry, k, part, size) for k, part in parts])
    return size, [(part, *spot) for (_, part), spot in zip(parts, spots, strict=True) if spot]


def _options(geometry: Geometry, k: int, part: Node | Edge, size: int) -> list[Option]:
    def bold(text: str) -> str:
        return f"<b>{escape(text)}</b>" if part.hot else escape(text)

    def measure(*lines: str) -> complex:  # as if bold, so that a label does not move when it turns hot
        return complex(_BOLD * max(width(s, size) for s in lines) + 3, size * (LINE * len(lines) - 0.05))

    if isinstance(part, Edge):
        text = shorten(part.label, 11 * size, size)
        return [beside(bold(text), measure(text), geometry.lines[k], on_line=_on_line(part))]
    centre, reach = geometry.at[k], (geometry.halo(k) + 1 if part.faulty else geometry.reach[k]) * (1 + 1j)
    if part.gauge:
        bar = geometry.gauge_box(k)[1]
        centre -= 0.5j * (bar.imag + 1)
        reach = complex(max(reach.real, bar.real / 2), reach.imag + (bar.imag + 1) / 2)
    full, note = part.id if part.label is None else part.label, shorten(part.note, 11 * size, size)
    name, short = shorten(full, 10 * size, size), shorten(full, 5 * size, size)
    wordings = [(bold(name or note), measure(name or note), 100 if name and note else 0)]
    if name and note:
        wordings.insert(0, (f"{bold(name)}<br>{escape(note)}", measure(name, note), 0))
        wordings.insert(1, (f"{bold(name)}: {escape(note)}", measure(f"{name}: {note}"), 8))
    if name != full and width(full, size) <= 22 * size:  # whole, where there is room
        lines = [full, note] if note else [full]
        whole = "<br>".join([bold(full), *map(escape, lines[1:])])
        wordings = [(whole, measure(*lines), 0), *((text, box, cost + 20) for text, box, cost in wordings)]
    if short != name:
        wordings.append((bold(short), measure(short), 200))
    return [around(text, extent, centre, reach, cost) for text, extent, cost in wordings]
