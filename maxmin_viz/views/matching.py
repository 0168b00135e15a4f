"""Choosing the private items by a maximum matching (§2.3)."""

from collections.abc import Mapping

from ..phases.private_items import (
    FirstChoicesTaken,
    Matched,
    MatchingAugmented,
    MatchingStarted,
)
from .network import first_network, heavy_items, wishes
from .registry import PHASES, Moment, Phase, View, view
from .scene import Shape, Tone
from .sketch import Sketch
from .words import count, listing

PHASES["matching"] = Phase(
    "Private items",
    "§2.3",
    (
        "each light agent keeps its heavy item",
        "heavy agents take unclaimed items",
        "swap along a chain to serve one more",
        "heavy agents left out are terminals",
    ),
)


def _matching(moment: Moment, private: Mapping[str, str], new: Mapping[str, str]) -> Sketch:
    network = first_network(moment.run)
    assert network
    sketch = wishes(network)
    sketch.stroke([pair for pair in private.items() if pair[0] not in new], Tone.FLOW)
    sketch.stroke(new.items(), Tone.FLOW, hot=True)
    return sketch


_PRIVATE = {Tone.PLAIN: "wants", Tone.FLOW: "private item", Tone.PATH: "left without", Tone.BAD: "given up"}


@view(MatchingStarted)
def matching_started(moment: Moment[MatchingStarted]) -> View:
    instance = moment.step.instance
    held = heavy_items(instance)
    sketch = _matching(moment, held, held)
    return View(
        "Light agents keep their heavy items",
        f"We start from a partial allocation. {count(len(held), 'light agent')} can each keep a heavy item "
        f"of its own. That leaves {count(len(instance.heavy), 'heavy agent')} to compete for the rest.",
        sketch.scene(_PRIVATE),
        line=0,
    )


@view(FirstChoicesTaken, MatchingAugmented)
def matching_grown(moment: Moment[FirstChoicesTaken | MatchingAugmented]) -> View:
    private = heavy_items(moment.last(MatchingStarted).instance)
    for step in moment.since(MatchingStarted)[:-1]:
        private.update((agent, item) for item, agent in step.moves)  # type: ignore[attr-defined]
    new = {agent: item for item, agent in moment.step.moves}
    sketch = _matching(moment, private | new, new)
    sketch.stroke([(a, private[a]) for a in new if a in private], Tone.BAD, dashed=True, hot=True)
    takes = listing(f"{agent} takes {item}" for agent, item in new.items())
    if isinstance(moment.step, FirstChoicesTaken):
        words = f"Each heavy agent in turn takes an item that is still unclaimed, if it can: {takes}."
        return View(f"{count(len(new), 'heavy agent')} served at once", words, sketch.scene(_PRIVATE), line=1)
    agent = next(agent for agent in new if agent not in private)
    words = f"Everything that {agent} wants is taken, but an augmenting path makes room: {takes}."
    return View(f"A swap serves {agent}", words, sketch.scene(_PRIVATE), line=2)


@view(Matched)
def matched(moment: Moment[Matched]) -> View:
    private = moment.step.private
    terminals = [agent for agent in moment.last(MatchingStarted).instance.heavy if agent not in private]
    sketch = _matching(moment, private, {})
    sketch.mark(terminals, shape=Shape.TERMINAL, tone=Tone.PATH, hot=True)
    if not terminals:
        sketch.mark(private, tone=Tone.FLOW, hot=True)
        words = "Every agent has a private item, so the matching is already a solution."
        return View("No terminals", words, sketch.scene(_PRIVATE), line=3)
    return View(
        f"{count(len(terminals), 'terminal')} left without an item",
        f"No swap among heavy agents can serve {listing(terminals)}. The rest of the algorithm finds each "
        "terminal an item, by getting light agents to give up their heavy items.",
        sketch.scene(_PRIVATE),
        line=3,
    )
