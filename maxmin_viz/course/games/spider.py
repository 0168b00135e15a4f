"""The spider step by hand: click where a terminal's walk stops next."""

import random

from ...checks.iteration import check_prefixes, check_rerouted
from ...drawing.scene import Scene, Tone
from ...drawing.words import listing, route
from ...model.network import Network, Path
from ...model.steps import Check, Step
from ...phases.spider import SpiderStarted, spider, splice
from ...views.iteration.spider import prefixes_sketch
from ..exercises import Game, Illegal, Moves
from ..positions import crossings

LEGEND = {Tone.PATH: "P₁: solid as far as walked", Tone.FLOW: "Q*: solid up to its proposal"}


def families(start: SpiderStarted) -> tuple[list[Path], list[Path]]:
    """The paths as Lemma 6 reads them: P₁ from the terminals back, and Q* without its last nodes."""
    return [path[::-1] for path in start.p1], [path[:-1] for path in start.q]


class SpiderGame(Game):
    """The terminals may take their turns in any order."""

    def __init__(self, seed: int) -> None:
        self.network, self.start = _eventful(random.Random(seed + 1))
        self.ps, self.qs = families(self.start)
        self.walked = [1] * len(self.ps)
        self.walking = list(range(len(self.ps)))
        self.held: dict[int, tuple[str, int]] = {}  # q: (where, the p that waits there)

    def picture(self) -> Scene:
        kept = [
            q.index(self.held[k][0]) + 1 if k in self.held else len(q) for k, q in enumerate(self.start.q)
        ]
        sketch = prefixes_sketch(self.network, self.start, self.walked, kept)
        for node, p in self.held.values():
            sketch.mark([node], tone=Tone.MEETING, note=f"holds {self.ps[p][0]}")
        return sketch.scene(LEGEND | {Tone.MEETING: "proposal held"})

    def selected(self) -> list[str]:
        return [self.ps[p][self.walked[p] - 1] for p in self.walking]

    def prompt(self) -> str:
        if self.walking:
            names = listing(self.ps[p][0] for p in self.walking)
            return f"Still walking: {names}. Click the node where one of them stops next."
        after, _ = splice(self.start.p1, self.start.q, *self.prefixes())
        return f"After splicing, the terminals' paths are {'; '.join(map(route, after))}."

    def play(self, move: str) -> str:
        p = next((p for p, path in enumerate(self.ps) if move in path), None)
        if p is None:
            raise Illegal(f"{move} is on no terminal's path. A terminal only walks back along its own.")
        path, q = self.ps[p], self._crossing(move)
        who, stop = path[0], self._next_stop(p)
        if p not in self.walking:
            raise Illegal(f"{who} has stopped at {path[self.walked[p] - 1]}, and moves only if displaced.")
        if path.index(move) < self.walked[p]:
            raise Illegal(f"{who} has been at {move} already. It only walks on, away from where it began.")
        if path.index(move) > path.index(stop):
            raise Illegal(f"{who} walks past a node where a blue path would take its proposal. Stop sooner.")
        if q is None and move != stop:
            raise Illegal(f"No blue path runs on from {move}, so {who} has nobody to propose to there.")
        if q is not None and move != stop:
            node, rival = self.held[q]
            raise Illegal(
                f"The path from {self.qs[q][0]} holds {self.ps[rival][0]} at {node}, which is nearer its "
                f"start. It turns {who} down at {move}, so {who} walks on."
            )
        self.walked[p] = path.index(move) + 1
        self.walking.remove(p)
        if q is None:
            return f"{who} is taken by nobody on the way, and keeps its whole path."
        said = f"{who} proposes at {move}, and the path from {self.qs[q][0]} takes it."
        if q in self.held:
            node, rival = self.held[q]
            self.walking.append(rival)
            said += (
                f" That is nearer its start than {node}, so {self.ps[rival][0]} is displaced and walks on."
            )
        self.held[q] = move, p
        return said

    def suggest(self) -> str | None:
        return self._next_stop(self.walking[0]) if self.walking else None

    def checks(self) -> list[Check]:
        prefixes = self.prefixes()
        spliced = splice(self.start.p1, self.start.q, *prefixes)
        return [
            check_prefixes(self.ps, self.qs, *prefixes),
            check_rerouted(self.network, self.start.q, *spliced),
        ]

    def _crossing(self, node: str) -> int | None:
        return next((q for q, path in enumerate(self.qs) if node in path), None)

    def _next_stop(self, p: int) -> str:
        for node in self.ps[p][self.walked[p] :]:
            q = self._crossing(node)
            if q is not None and (q not in self.held or node in self.prefixes()[1][q]):
                return node
        return self.ps[p][-1]

    def prefixes(self) -> tuple[list[Path], list[Path]]:
        return (
            [path[:length] for path, length in zip(self.ps, self.walked, strict=True)],
            [q[: q.index(self.held[k][0]) + 1] if k in self.held else q for k, q in enumerate(self.qs)],
        )


def _eventful(rng: random.Random) -> tuple[Network, SpiderStarted]:
    """Two paths of each family, all of them crossed, on which the real phase displaces a proposal."""
    while True:
        network, start = crossings(rng, 2, 2, 3)
        steps: list[Step] = []
        spider(*families(start), steps.append)
        if min(map(len, start.p1 + start.q)) > 3 and any(step.event == "displaced" for step in steps):
            return network, start


def play_spider() -> Moves:
    return Moves(
        "Walk the terminals back",
        "Each terminal walks back down its orange path, and proposes wherever it meets a blue one. It stops "
        "at the first node where its proposal is held, or else at the end. A blue path holds only the one "
        "nearest its own start.",
        [
            "Walk against the arrows, one node at a time. Is this node on a blue path too?",
            "Where the blue path is dashed it has a better proposal already, and turns the terminal down.",
        ],
        SpiderGame,
    )
