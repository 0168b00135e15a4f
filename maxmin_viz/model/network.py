"""The flow network N(I, P) of §2.3, and the state that one iteration hands to the next."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

from .canonical import CanonicalInstance
from .instance import Bundles
from .labels import Labeller

if TYPE_CHECKING:
    import networkx as nx

Path = tuple[str, ...]
"""A simple path: from a free item or a light agent, through heavy agents, to a light agent or a terminal."""


def gifts(path: Path) -> list[tuple[str, str]]:
    """The (item, agent) edges of a path. It ends at an agent, so they are every other edge from the end."""
    return list(pairwise(path))[len(path) % 2 :: 2]


@dataclass
class Network:
    """An edge item → agent reads "could take", and an edge agent → item "would then give up".

    `private` maps each agent to its private item. The `settled` light agents (L^j in §5.1) have given
    theirs up and left the network; the paths in `feeding` (Q^j) keep them supplied.
    """

    instance: CanonicalInstance = field(repr=False)
    private: dict[str, str]
    settled: tuple[str, ...] = ()
    feeding: tuple[Path, ...] = ()
    first: "Network | None" = field(default=None, repr=False, compare=False)
    """The network of the first iteration, if this one is later."""

    @cached_property
    def owner(self) -> dict[str, str]:
        return {item: agent for agent, item in self.private.items()}

    @cached_property
    def terminals(self) -> tuple[str, ...]:
        return tuple(agent for agent in self.instance.heavy if agent not in self.private)

    @cached_property
    def light(self) -> tuple[str, ...]:
        return tuple(agent for agent in self.instance.light if agent in self.private)

    @cached_property
    def free(self) -> tuple[str, ...]:
        """S: the items that are nobody's private item. The source s has an edge to each."""
        return tuple(item for item in self.instance.items if item not in self.owner)

    @cached_property
    def wants(self) -> dict[str, tuple[str, ...]]:
        """For each agent, the items with an edge to it."""
        heavy = {
            agent: tuple(item for item in wanted if item != self.private.get(agent))
            for agent, wanted in self.instance.heavy.items()
        }
        return heavy | {agent: entry.light_items for agent, entry in self.instance.light.items()}

    @cached_property
    def _takers(self) -> dict[str, list[str]]:
        takers: dict[str, list[str]] = {}
        for agent in self.instance.heavy:
            for item in self.wants[agent]:
                takers.setdefault(item, []).append(agent)
        return takers

    def reach(self, items: Iterable[str]) -> tuple[list[str], list[str]]:
        """The items and heavy agents that these items reach directly: through no light agent."""
        found, agents = list(items), {}
        seen = set(found)
        for item in found:
            for agent in self._takers.get(item, ()):
                agents[agent] = True
                if agent in self.private and self.private[agent] not in seen:
                    seen.add(self.private[agent])
                    found.append(self.private[agent])
        return found, list(agents)

    def edges(self) -> list[tuple[str, str]]:
        """Every edge but those that leave the source."""
        agents = (*self.instance.heavy, *self.light)
        return [(item, agent) for agent in agents for item in self.wants[agent]] + list(self.private.items())

    def walk_back(self, item: str, agent: str, holds: Mapping[str, str]) -> Path:
        """The path that ends item → agent, when each heavy agent has the item that `holds` names."""
        path = [agent, item]
        while giver := self.owner.get(path[-1]):
            path.append(giver)
            if giver in self.instance.light:
                break
            path.append(holds[giver])
        return tuple(reversed(path))

    def paths_to_light(self, holder: Mapping[str, str]) -> list[Path]:
        """The paths into light agents, when each item is with the agent that `holder` names."""
        holds = {agent: item for item, agent in holder.items()}
        light = self.instance.light
        return [self.walk_back(item, agent, holds) for item, agent in holder.items() if agent in light]

    def allocate(self, paths: Iterable[Path]) -> Bundles:
        """Lemma 3: an agent takes the items that send it flow. A private item that none takes stays put."""
        holder = self.owner | {item: agent for path in paths for item, agent in gifts(path)}
        bundles: Bundles = {agent: [] for agent in self.instance.agents}
        for item, agent in holder.items():
            bundles[agent].append(item)
        return bundles

    def graph(self) -> "nx.DiGraph":
        """The network for networkx. Each node has a `kind`; `graph.graph["source"]` names s."""
        import networkx as nx

        source = Labeller([*self.instance.agents, *self.instance.items])("s")
        graph = nx.DiGraph(source=source)
        graph.add_node(source, kind="source")
        graph.add_nodes_from(self.instance.items, kind="item")
        graph.add_nodes_from(self.instance.heavy, kind="heavy")
        graph.add_nodes_from(self.terminals, kind="terminal")
        graph.add_nodes_from(
            (a, {"kind": "light", "needs": self.instance.light[a].needs}) for a in self.light
        )
        graph.add_edges_from([*((source, item) for item in self.free), *self.edges()], capacity=1)
        return graph
