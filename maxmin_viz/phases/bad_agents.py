"""Bad light agents, and the input to the next iteration (§5.1)."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..model.network import Network, Path, gifts
from ..model.steps import Record, Step, ignore


@dataclass
class CountingStarted(Step):
    phase = "bad agents"
    paths: list[Path]
    quota: dict[str, int]


@dataclass
class BadAgentFound(Step):
    """`cascade`: it met its quota until another bad agent cost it a path."""

    phase = "bad agents"
    agent: str
    count: int
    cascade: bool


@dataclass
class BadAgentRemoved(Step):
    """It is responsible for the path `lost`. A settled agent takes back its heavy item, `reclaimed`."""

    phase = "bad agents"
    agent: str
    entering: list[Path]
    lost: Path | None
    reclaimed: str | None
    cascade: bool

    @property
    def event(self) -> str:  # type: ignore[override]
        return "reclaim" if self.reclaimed else "cascade" if self.cascade else "bad agent"


@dataclass
class NoBadAgentLeft(Step):
    phase = "bad agents"
    bad: list[str]
    paths: list[Path]


@dataclass
class ItemsPassedOn(Step):
    phase = "next iteration"
    network: Network
    paths: list[Path]


@dataclass
class TerminalsCounted(Step):
    phase = "next iteration"
    counts: tuple[int, ...]


def remove_bad(
    paths: Sequence[Path], quota: Mapping[str, int], settled: Mapping[str, str], record: Record = ignore
) -> tuple[list[str], list[Path]]:
    """Remove bad agents until none is left. Returns them in order, and the paths that survive.

    `quota` has every light agent, and `settled` maps those of L^j to their heavy items. An agent is bad
    if it is settled or starts a path, yet fewer paths than its quota end at it.

    >>> remove_bad([("a", "L"), ("L", "h", "t")], {"L": 2}, {})
    (['L'], [])
    """
    paths, settled = list(paths), dict(settled)
    at_first = Counter(path[-1] for path in paths)
    bad: list[str] = []
    while True:
        has, committed = Counter(path[-1] for path in paths), {*settled, *(path[0] for path in paths)}
        agent = next((a for a in quota if a in committed and has[a] < quota[a]), None)
        if agent is None:
            return bad, paths
        cascade = at_first[agent] >= quota[agent]
        record(BadAgentFound(agent, has[agent], cascade))
        # It needs its heavy item back, so the one path that uses that item goes.
        item = settled.pop(agent, None)
        lost = next((path for path in paths if (path[0] == agent if item is None else item in path)), None)
        entering = [path for path in paths if path[-1] == agent]
        paths = [path for path in paths if path[-1] != agent and path != lost]
        bad.append(agent)
        record(BadAgentRemoved(agent, entering, lost, item, cascade))


def advance(network: Network, bad: Sequence[str], paths: Sequence[Path]) -> Network:
    """The next input: items move one step along each path to a terminal, and its origin settles."""
    light = network.instance.light
    private, settled = dict(network.private), [agent for agent in network.settled if agent not in bad]
    for agent in network.settled:
        if agent in bad:
            private.pop(network.owner.get(light[agent].heavy_item, ""), None)  # its holder becomes a terminal
            private[agent] = light[agent].heavy_item
    for path in paths:
        if path[-1] not in light:
            del private[path[0]]
            settled.append(path[0])
            private.update((agent, item) for item, agent in gifts(path))
    feeding = tuple(path for path in paths if path[-1] in light)
    return Network(network.instance, private, tuple(settled), feeding, network.first or network)
