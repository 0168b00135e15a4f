"""A point of the layered LP (§4.2), in the paper's own variables: tuples and paths."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .network import Path

Flow = list[tuple[Path, float]]
"""Paths, each with the flow it carries."""


class Chain(NamedTuple):
    """A tuple λ of light agents in the subgraph G_height, from the top down: each feeds the one before."""

    height: int
    agents: tuple[str, ...]

    @property
    def agent(self) -> str:
        return self.agents[-1]

    @property
    def level(self) -> int:
        """The layer of its last agent. Level 1 is fed by free items."""
        return self.height - len(self.agents) + 1

    @property
    def parent(self) -> "Chain":
        return Chain(self.height, self.agents[:-1])

    def child(self, agent: str) -> "Chain":
        return Chain(self.height, (*self.agents, agent))

    def prefixes(self) -> list["Chain"]:
        """From the top agent alone down to this tuple itself."""
        return [Chain(self.height, self.agents[:k]) for k in range(1, len(self.agents) + 1)]


@dataclass
class Fractional:
    """The variables that are not zero. `flow[λ]` holds the paths into λ's last agent."""

    needs: dict[str, int]
    y: dict[Chain, float]
    flow: dict[Chain, Flow]
    to_terminals: Flow

    @cached_property
    def x(self) -> dict[str, float]:
        """x_A: what each light agent sends to the terminals, over all its copies."""
        x: dict[str, float] = {}
        for chain, value in self.y.items():
            if len(chain.agents) == 1:
                x[chain.agent] = x.get(chain.agent, 0.0) + value
        return x

    def children(self, chain: Chain) -> list[Chain]:
        return self._children.get(chain, [])

    @cached_property
    def _children(self) -> dict[Chain, list[Chain]]:
        children: dict[Chain, list[Chain]] = {}
        for chain in self.y:
            children.setdefault(chain.parent, []).append(chain)
        return children
