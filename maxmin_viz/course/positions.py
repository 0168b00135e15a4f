"""Seeded random inputs for single phases, for the exercises. Names follow `branches`."""

import itertools
import random
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from ..model.canonical import CanonicalInstance, Light
from ..model.network import Network, Path, gifts
from ..phases.bad_agents import CountingStarted
from ..phases.decomposition import DecompositionStarted
from ..phases.spider import SpiderStarted

_SIXTHS = 6


class Cast:
    """Hands out names, and remembers who holds which private item."""

    def __init__(self) -> None:
        self.terminals = _names("Tom Tia Ted Tess")
        self.fruit = _names("fig pear plum lime kiwi date mango peach melon apple grape lemon")
        self._things = _names("boat harp tent drum car kite sofa desk lamp rug vase bike")
        self._heavy = _names("Hal Hana Hugo Hope")
        self._light = _names("Leo Lia Lou Liv Lex Lyn Lars Luz Len Lila Lev Lola")
        self.private: dict[str, str] = {}
        self.heavy_items: dict[str, str] = {}

    def light(self, settled: bool = False) -> Path:
        """A new light agent and its heavy item."""
        agent, item = next(self._light), next(self._things)
        self.heavy_items[agent] = item
        if not settled:
            self.private[agent] = item
        return agent, item

    def heavy(self, item: str = "") -> Path:
        """A new heavy agent and its private item."""
        agent = next(self._heavy)
        self.private[agent] = item or next(self._things)
        return agent, self.private[agent]

    def network(self, wishes: Iterable[tuple[str, str]], needs: Mapping[str, int] | None = None) -> Network:
        """The network with these (item, agent) edges. A light agent with too few gets more fruit."""
        wants: dict[str, list[str]] = {agent: [] for agent in (*self.heavy_items, *self.private)}
        for item, agent in dict.fromkeys(wishes):
            wants.setdefault(agent, []).append(item)
        light = {}
        for agent, item in self.heavy_items.items():
            need, items = (needs or {}).get(agent, 2), wants.pop(agent)
            light[agent] = Light(
                item, need, (*items, *itertools.islice(self.fruit, max(0, need - len(items))))
            )
        heavy = {a: items + [self.private[a]] if a in self.private else items for a, items in wants.items()}
        settled = tuple(agent for agent in light if agent not in self.private)
        instance = CanonicalInstance(heavy, light)
        at_first = {a: item for a, item in self.private.items() if item not in self.heavy_items.values()}
        return Network(instance, self.private, settled, first=Network(instance, at_first | self.heavy_items))


def _names(pool: str) -> Iterator[str]:
    return (name + "′" * k for k in itertools.count() for name in pool.split())


def shares(rng: random.Random, terminals: int) -> tuple[Network, DecompositionStarted]:
    """Theorem 3's x and y, in sixths: terminals take parts of private items, and heavy owners pass it on."""
    while True:
        cast, y = Cast(), Counter[tuple[str, str]]()
        lights = [cast.light() for _ in range(terminals + rng.randint(1, 2))]
        heavies = [cast.heavy() for _ in range(rng.randint(0, terminals // 2))]
        left = {item: _SIXTHS for _, item in lights + heavies}
        for agent in [*itertools.islice(cast.terminals, terminals), *(agent for agent, _ in heavies)]:
            own = cast.private.get(agent)
            offer = [item for _, item in (lights if own else lights + heavies)]
            offer = rng.sample(offer, min(len(offer), rng.randint(2, 3)))
            y.update((agent, item) for item in rng.choices(offer, k=_SIXTHS - (left[own] if own else 0)))
            for item in offer:
                left[item] -= y[agent, item]
        if min(left.values()) >= 0:
            break
    network = cast.network((item, agent) for agent, item in y)
    for agent, item in lights + heavies:
        # A light agent may let go of its item altogether, which can leave that item with one edge.
        if 0 < left[item] < _SIXTHS and (agent not in cast.heavy_items or rng.random() < 0.75):
            y[agent, item] = left[item]
    totals = Counter(agent for agent, _ in y.elements())
    x = {agent: (_SIXTHS - total) / _SIXTHS for agent, total in totals.items()}
    return network, DecompositionStarted(x, {edge: part / _SIXTHS for edge, part in y.items()})


def crossings(
    rng: random.Random, terminals: int, others: int, relays: int, tangled: bool = False
) -> tuple[Network, SpiderStarted]:
    """Paths to terminals and to light agents, which meet at heavy agents: in any order, if `tangled`."""
    cast = Cast()
    p1: list[list[Path]] = [[cast.light()] for _ in range(terminals)]
    qs = [[p1[k][0] if k < terminals and rng.random() < 0.2 else cast.light()] for k in range(others)]
    for _ in range(relays):
        relay = cast.heavy()
        rng.choice(p1).append(relay)
        path = rng.choice(qs)
        path.insert(rng.randint(1, len(path)) if tangled else len(path), relay)
    start = SpiderStarted(
        [(*itertools.chain(*parts), next(cast.terminals)) for parts in p1],
        [(*itertools.chain(*parts), cast.light()[0]) for parts in qs],
    )
    return cast.network(gift for path in start.p1 + start.q for gift in gifts(path)), start


def counts(rng: random.Random, terminals: int, depth: int) -> tuple[Network, CountingStarted]:
    """Flow trees with a path missing here and there, perhaps a settled agent, and an idle one."""
    cast = Cast()
    paths: list[Path] = []
    quota: dict[str, int] = {}

    def feed(agent: str, depth: int, short: float = 0.3) -> None:
        quota[agent] = rng.choice([2, 2, 3])
        for _ in range(quota[agent] - (rng.random() < short)):
            if depth > 1 and rng.random() < 0.4:
                serve(agent, depth - 1)
            else:
                paths.append((next(cast.fruit), agent))

    def serve(receiver: str, depth: int, through: Path = ()) -> None:
        origin = cast.light()
        paths.append((*origin, *through, receiver))
        feed(origin[0], depth)

    relay: Path = ()
    if rng.random() < 0.5:
        settled, item = cast.light(settled=True)
        feed(settled, 1, short=0.6)
        relay = cast.heavy(item)[: rng.choice([0, 2, 2])]
    for k in range(terminals):
        serve(next(cast.terminals), depth, relay if k == 0 else ())
    if rng.random() < 0.5:
        feed(cast.light()[0], 1, short=1)
    order = rng.sample(list(quota), len(quota))
    network = cast.network((gift for path in paths for gift in gifts(path)), quota)
    return network, CountingStarted(paths, {agent: quota[agent] for agent in order})
