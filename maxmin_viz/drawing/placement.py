"""Where each label goes, so that none covers a marker or another label."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .curves import along
from .scene import HEIGHT, WIDTH

LINE = 1.3  # plotly's line height

# The sides of a node, best first, and what it costs to settle for each.
_SIDES = np.array([-1j, 1j, 1, -1, 1 - 1j, 1 + 1j, -1 - 1j, -1 + 1j])
_SIDE_COSTS = np.array([0, 1, 2, 3, 6, 6.5, 7, 7.5])
_SHARES = np.array([0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78])
_CELL = 3
_INK_COST = 30  # the most that covering lines can cost
_POOR = 10  # a spot that costs more covers a line, or has cut the label short
_MOST_RETRIES = 20
_NOWHERE = (-1e6 + 0j, 0j)  # the box of a label that has no spot


@dataclass
class Option:
    """One wording of a label. `size` (width + height·i) is its box; `spots` are centres, with `costs`."""

    text: str
    size: complex
    spots: np.ndarray
    costs: np.ndarray


def around(text: str, size: complex, centre: complex, reach: complex, cost: float = 0) -> Option:
    """A label beside a marker whose half width and half height are `reach`."""
    slant = np.where(abs(_SIDES) > 1, 0.0, 1.0)
    x = _SIDES.real * (reach.real + size.real / 2 + 1 + 2 * slant)
    y = _SIDES.imag * (reach.imag * (0.4 + 0.6 * slant) + size.imag / 2 + 1)
    near = x + 1j * y
    aside = near[:2, None] + np.array([-0.3, 0.3]) * size.real
    spots = centre + np.concatenate([near, aside.ravel(), near[:2] + _SIDES[:2] * size.imag])
    return Option(text, size, spots, cost + np.concatenate([_SIDE_COSTS, [8, 8, 9, 9, 40, 41]]))


def beside(text: str, size: complex, line: np.ndarray, on_line: bool) -> Option:
    """A label next to an edge, or failing that on it. `on_line` prefers the reverse, on a long edge."""
    points = along(line, _SHARES)
    normal = 1j * np.exp(1j * np.angle(along(line, _SHARES + 0.02) - points))
    step = normal * (abs(normal.real) * size.real / 2 + abs(normal.imag) * size.imag / 2 + 2)
    costs = 2.0 * np.arange(len(points))
    spots = np.concatenate([points + step, points - step, points])
    aside = _INK_COST + 15 if on_line and abs(np.diff(line)).sum() > 1.8 * abs(size) else 0
    return Option(text, size, spots, np.concatenate([costs + aside, costs + aside + 0.5, costs + 1]))


class _Choice(NamedTuple):
    text: str
    box: tuple[complex, complex]
    cost: float


def _meet(spots: np.ndarray, size: complex, boxes: np.ndarray) -> np.ndarray:
    """For each spot and each box, whether a label of this size would overlap the box."""
    apart, needed = spots[:, None] - boxes[:, 0], (size + boxes[:, 1]) / 2
    return (abs(apart.real) < needed.real) & (abs(apart.imag) < needed.imag)


class Room:
    """The canvas, with the boxes that labels must miss and the lines that they should."""

    def __init__(
        self,
        boxes: Sequence[tuple[complex, complex]],
        lines: Sequence[tuple[np.ndarray, float]],
        scale: float = 1,
    ) -> None:
        """Each line comes with how much it matters, at most 1."""
        self._width, self._height = round(scale * WIDTH), round(scale * HEIGHT)
        self._boxes = np.array(boxes, dtype=complex).reshape(-1, 2)  # centre and size
        grid = np.zeros((self._width // _CELL + 2, self._height // _CELL + 2))
        for line, weight in sorted(lines, key=lambda entry: entry[1]):
            points = along(line, np.linspace(0, 1, int(min(abs(np.diff(line)).sum(), 2000) / _CELL) + 2))
            x, y = self._cells(points)
            grid[x + 1, y + 1] = weight
        self._ink = grid.cumsum(axis=0).cumsum(axis=1)

    def place(self, labels: Sequence[Sequence[Option]]) -> list[tuple[str, complex] | None]:
        """For each label in turn, the wording and centre that cost least, or None where none fits.

        A label that is left with a poor spot may then choose again before one of its neighbours.
        """
        fixed = len(self._boxes)
        boxes = np.concatenate([self._boxes, np.full((len(labels), 2), _NOWHERE)])

        def choose(k: int) -> _Choice:
            boxes[fixed + k] = _NOWHERE
            choice = self._cheapest(labels[k], boxes)
            boxes[fixed + k] = choice.box
            return choice

        chosen = [choose(k) for k in range(len(labels))]
        poor = [k for k, choice in enumerate(chosen) if _POOR < choice.cost < np.inf]
        for k in poor[:_MOST_RETRIES]:
            wish = self._cheapest(labels[k], self._boxes)
            if wish.cost >= chosen[k].cost:
                continue
            in_the_way = _meet(np.array([wish.box[0]]), wish.box[1], boxes[fixed:])[0]
            turns = [k, *(j for j in np.flatnonzero(in_the_way).tolist() if j != k)]
            boxes[fixed + np.array(turns)] = _NOWHERE
            again = {j: choose(j) for j in turns}
            if sum(chosen[j].cost - again[j].cost for j in turns) > _POOR / 2:
                chosen = [again.get(j, choice) for j, choice in enumerate(chosen)]
            boxes[fixed + np.array(turns)] = [chosen[j].box for j in turns]
        return [(choice.text, choice.box[0]) if choice.cost < np.inf else None for choice in chosen]

    def _cheapest(self, options: Sequence[Option], boxes: np.ndarray) -> _Choice:
        best = _Choice("", _NOWHERE, np.inf)
        for option in options:
            if option.costs.min() < best.cost:
                costs = self._costs(option, boxes)
                if costs.min() < best.cost:
                    best = _Choice(option.text, (option.spots[costs.argmin()], option.size), costs.min())
        return best

    def _costs(self, option: Option, boxes: np.ndarray) -> np.ndarray:
        low, high = option.spots - option.size / 2, option.spots + option.size / 2
        blocked = _meet(option.spots, option.size, boxes).any(axis=1)
        blocked |= (low.real < 0) | (low.imag < 0) | (high.real > self._width) | (high.imag > self._height)
        (x0, y0), (x1, y1) = self._cells(low + 2 + 2j), self._cells(high - 2 - 2j)
        ink = self._ink[x1 + 1, y1 + 1] - self._ink[x0, y1 + 1] - self._ink[x1 + 1, y0] + self._ink[x0, y0]
        return np.where(blocked, np.inf, option.costs + np.minimum(2 * ink, _INK_COST))

    def _cells(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        x, y = points.real.clip(0, self._width), points.imag.clip(0, self._height)
        return (x // _CELL).astype(int), (y // _CELL).astype(int)
