"""From the tables Python users hold (dicts, rows, arrays, frames) to names and a checked matrix."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from .errors import InputError, TooLarge

Names = tuple[Any, ...]

MAX_CELLS = 25_000_000


def require_size(agents: int, items: int) -> None:
    """Refuse a table that is past the limit, before any memory is spent on it."""
    if max(agents, 1) * max(items, 1) > MAX_CELLS:
        raise TooLarge(f"{agents:,} agents × {items:,} items is past the limit of {MAX_CELLS:,} cells.")


def distinct(names: Iterable[Hashable], what: str) -> Names:
    found = tuple(name.item() if isinstance(name, np.generic) else name for name in names)
    for name, count in Counter(found).items():
        if count > 1:
            raise InputError(f"The {what} name {name!r} is used {count} times; names must differ.")
    return found


def read_table(
    table: Any, agents: Iterable[Hashable] | None, items: Iterable[Hashable] | None
) -> tuple[Names, Names, np.ndarray]:
    """Return the agents, the items and their utilities, a row for each agent."""
    if isinstance(table, Mapping):
        agents = table if agents is None else agents
        table = [table.get(agent, {}) for agent in agents]
    rows = list(table)
    agent_names = distinct(range(len(rows)) if agents is None else agents, "agent")
    if not rows:
        raise InputError("An instance needs at least one agent.")
    rows = [row if isinstance(row, Mapping) else list(row) for row in rows]
    if items is None:
        items = dict.fromkeys(
            i for row in rows for i in (row if isinstance(row, Mapping) else range(len(row)))
        )
    item_names = distinct(items, "item")
    require_size(len(agent_names), len(item_names))
    column = {item: k for k, item in enumerate(item_names)}
    matrix = np.zeros((len(agent_names), len(item_names)))
    for a, (agent, row) in enumerate(zip(agent_names, rows, strict=True)):
        for item, value in row.items() if isinstance(row, Mapping) else zip(item_names, row, strict=True):
            if not isinstance(value, Real | Decimal) or not math.isfinite(value) or value < 0:
                raise InputError(
                    f"Agent {agent!r}, item {item!r}: the utility is {value}; it must be a finite number ≥ 0."
                )
            matrix[a, column[item]] = value
    return agent_names, item_names, matrix
