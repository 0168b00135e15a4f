"""Spider rerouting (§5.1, Lemma 6), as stable matching between two families of paths."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..model.network import Path
from ..model.steps import Record, Step, ignore


@dataclass
class SpiderStarted(Step):
    phase = "spider"
    p1: list[Path]
    q: list[Path]


@dataclass
class Proposed(Step):
    """Path number `p` reached `vertex` on path number `q`, which held the proposal of `rival` (or None)."""

    phase = "spider"
    p: int
    q: int
    vertex: str
    accepted: bool
    rival: int | None

    @property
    def event(self) -> str:  # type: ignore[override]
        return "displaced" if self.accepted and self.rival is not None else ""


@dataclass
class PrefixesFound(Step):
    phase = "spider"
    of_p: list[Path]
    of_q: list[Path]


@dataclass
class Spliced(Step):
    """The terminal's path `before` becomes `after`, and it is responsible for the loss of `lost`."""

    phase = "spider"
    before: Path
    after: Path
    lost: Path

    @property
    def event(self) -> str:  # type: ignore[override]
        return "reroute" if self.before[0] != self.after[0] else "splice"


@dataclass
class Rerouted(Step):
    phase = "spider"
    p1: list[Path]
    q: list[Path]


def spider(ps: Sequence[Path], qs: Sequence[Path], record: Record = ignore) -> tuple[list[Path], list[Path]]:
    """Lemma 6: a prefix of each path, so that each is whole and alone, or meets one other at both their ends.

    The paths within each family are disjoint. Each p walks on and proposes at every vertex that it shares
    with a q; each q keeps the proposal nearest its own start. Linear time.

    >>> spider([("t", "a", "b")], [("b", "a")])
    ([('t', 'a')], [('b', 'a')])
    """
    place = {vertex: (q, k) for q, path in enumerate(qs) for k, vertex in enumerate(path)}
    walked = [0] * len(ps)
    held: dict[int, tuple[int, int]] = {}  # q: (where on q, the p that waits there)
    walking = list(reversed(range(len(ps))))
    while walking:
        p = walking.pop()
        for vertex in ps[p][walked[p] :]:
            walked[p] += 1
            if vertex in place:
                q, k = place[vertex]
                nearest, rival = held.get(q, (len(qs[q]), None))
                record(Proposed(p, q, vertex, k < nearest, rival))
                if k < nearest:
                    held[q] = (k, p)
                    if rival is not None:
                        walking.append(rival)
                    break
    return (
        [path[: walked[p]] for p, path in enumerate(ps)],
        [path[: held[q][0] + 1] if q in held else path for q, path in enumerate(qs)],
    )


def splice(
    p1: list[Path], qs: list[Path], of_p: list[Path], of_q: list[Path], record: Record = ignore
) -> tuple[list[Path], list[Path]]:
    """Where two prefixes meet, the terminal takes over the start of q, and q is lost. Returns P′₁ and Q₂."""
    ending_at = {prefix[-1]: q for q, prefix in enumerate(of_q)}
    rerouted, lost = list(p1), set()
    for p, prefix in enumerate(of_p):
        if (q := ending_at.get(prefix[-1])) is not None:
            rerouted[p] = of_q[q] + prefix[-2::-1]
            lost.add(q)
            record(Spliced(p1[p], rerouted[p], qs[q]))
    return rerouted, [path for q, path in enumerate(qs) if q not in lost]
