"""Lesson 10, the whole algorithm on a file: its pictures and exercises."""

import math
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import permutations
from typing import Any

import numpy as np

from ...drawing.scene import Chart, Table, Tone
from ...drawing.theme import COLORS
from ...drawing.words import listing
from ...methods import solve
from ...methods.ledger import ledger
from ...methods.m_epsilon import MethodChosen
from ...model.errors import InputError
from ...model.instance import Instance
from ...model.run import Run
from ...model.steps import Check
from ...phases.profiles import round_down
from ...player.stepper import Stepper
from ...player.still import Still
from ..exercises import Case, Predict, Write
from .ratio import false_step
from .single_steps import first

RIVALS: dict[str, dict[str, Any]] = {
    "main, no leftovers": {"leftovers": False},
    "main": {},
    "few-agents": {"method": "few-agents"},
}


def workshop() -> Instance:
    """What data/workshop.csv holds. The exercises ask about this, whatever file the student has loaded."""
    return Instance(
        [
            [30, 12, 9, 14, 7, 13, 4, 4, 4, 3],
            [23, 26, 0, 12, 14, 11, 5, 0, 5, 4],
            [14, 28, 10, 9, 7, 17, 4, 5, 2, 4],
            [33, 22, 10, 12, 9, 0, 6, 0, 4, 4],
        ],
        agents=["Ann", "Bo", "Cy", "Di"],
        items=["kiln", "wheel", "easel", "press", "loom", "lathe", "bench", "lamp", "radio", "kettle"],
    )


@cache
def _sample_run() -> Run:
    return solve(workshop(), progress=False)


def show_ledger(run: Run) -> Stepper | None:
    """The run's ledger at its last step. A student's file may have none, and that must not stop Run All."""
    try:
        return Stepper(ledger(run), index=-1)
    except InputError:
        print("This run has no ledger: the paper's steps did not give every agent an item.")
        print(run.reason)
        return None


def shares_of_opt(instance: Instance) -> dict[str, float]:
    """What each of the rivals reaches, in per cent of OPT."""
    best = solve(instance, "exact", progress=False).value or 1
    runs = {name: solve(instance, progress=False, **options) for name, options in RIVALS.items()}
    return {name: 100 * (run.value or 0) / best for name, run in runs.items()}


def draw_shares(shares: Sequence[dict[str, float]]) -> Still:
    """A dot for each instance and rival."""
    dots = {
        "type": "scatter",
        "mode": "markers",
        "x": [row[name] for row in shares for name in RIVALS],
        "y": [
            k + 0.5 * ((j + 0.5) / len(shares) - 0.5) for j in range(len(shares)) for k in range(len(RIVALS))
        ],
        "marker": {"size": 12, "color": COLORS[Tone.FLOW]},
        "hoverinfo": "x",
    }
    names = {"tickvals": list(range(len(RIVALS))), "ticktext": [f"{name} " for name in RIVALS]}
    layout = {
        "xaxis": {"title": {"text": "value, in per cent of OPT"}, "range": [0, 104]},
        "yaxis": names | {"range": [len(RIVALS) - 0.5, -0.5], "zeroline": False},
    }
    return Still(Chart([dots], layout, caption="A dot is one instance."), "How near to OPT?")


def best_guess() -> Predict:
    instance = workshop()
    best = solve(instance, "exact", progress=False).value
    agents, items = instance.matrix.shape
    one_each = max(min(instance.matrix[range(agents), pick]) for pick in permutations(range(items), agents))
    guesses = [int(one_each) * 2**k for k in range(items.bit_length())]
    assert best
    return Predict(
        "Which guess can a proof use?",
        f"With one item each, the partners can all have {one_each:g}. No bundle has more than the {items} "
        f"items, so OPT is at most {items} times that. Doubling gives the guesses "
        f"{listing(map(str, guesses))}. In fact OPT is {best:g}. Which guess gives the best guarantee, "
        "without a look at how its run went?",
        ["For which M does Lemma 1 promise that everyone in the canonical instance can be satisfied?"],
        answer=max(guess for guess in guesses if guess <= best),
        choices={
            14: "This guess is safe. But the guarantee is a part of M, and a larger guess is safe too.",
            28: "It is the largest guess that is at most OPT, so it is sure to succeed, and it is over half "
            "of OPT. That is why guessing costs a factor of 2.",
            56: "This guess may succeed, and do better. But it is above OPT, so no lemma says that it will.",
            112: "A guess this high may even win the sweep. But above OPT the LP may have no solution.",
        },
    )


def worst_phase() -> Predict:
    losses = {name: loss for name, loss in ledger(_sample_run()).losses.items() if name != "in all"}
    return Predict(
        "Where does it go?",
        "Three of the four partners ended the paper's steps with a single item, worth far less than the "
        "guess M. The poorest partner was one of them. Which step lost the largest factor?",
        ["Does an agent who gets a single heavy item pay anything for the LP, or for its rounding?"],
        answer=max(losses, key=lambda name: losses[name].measured),
        choices={
            "the gadget": "With so few items, the gadget counts anything above a tenth of M as heavy. The "
            "loss comes before any LP is solved.",
            "layering": "The LP asked only for the quotas, which did cost something. But only the partner on "
            "light items paid that.",
            "rounding": "Rounding has the largest factor in the paper's analysis. With one terminal there is "
            "no congestion, and here it loses nothing.",
            "the iterations": "There was only one, and nobody lost a path in it.",
        },
    )


def choice() -> Predict:
    run = solve(Instance(np.eye(30)), "m-epsilon", epsilon=0.5, progress=False)
    return Predict(
        "Is thirty a few?",
        "Take 30 agents, 30 items and ε = ½. Which method does Theorem 5 ask for?",
        ["log₂ 30 is nearly 5, and the exponent 9/ε is 18."],
        answer=first(run, MethodChosen).method,
        choices={
            "few-agents": "The threshold is over a million million agents, so any instance that you will "
            "meet has “few”. That says nothing about whether the search will finish.",
            "main": "The theorem takes main only if m is at least (log n)^(9/ε), which is enormous.",
        },
    )


def profile(utilities: list[int]) -> dict[int, int]:
    def power_below(number: int) -> int:
        return 2 ** int(math.log2(number))

    counts = Counter(power_below(utility) for utility in utilities)
    return {size: power_below(count) for size, count in counts.items()}


def _exact_counts(utilities: list[int]) -> dict[int, int]:
    """The plausible mistake: the utilities are rounded, but not the counts."""
    return Counter(2 ** int(math.log2(utility)) for utility in utilities)


def _bundles() -> Iterator[Case]:
    rng = random.Random(0)
    for size in range(1, 16):
        for most in (7, 15, 40):
            yield _bundle([rng.randint(1, most) for _ in range(size)])


def _bundle(utilities: list[int]) -> Case:
    classes = [int(size) for size in round_down(Instance([utilities]).matrix)[0]]
    truth = {size: 1 << count.bit_length() - 1 for size, count in sorted(Counter(classes).items())}

    def checks(result: Any) -> Iterator[Check]:
        yield Check("The profile", dict(result) == truth, f"It is {truth}.")

    def evidence(_: Any) -> Table:
        members = {size: [u for u, c in zip(utilities, classes, strict=True) if c == size] for size in truth}
        rows = [[str(size), ", ".join(map(str, members[size])), str(kept)] for size, kept in truth.items()]
        return Table(["class", "utilities", "count, rounded down"], rows)

    return Case({"utilities": utilities}, checks, evidence)


def write_profile() -> Write:
    return Write(
        "The profile of a bundle",
        "Write `profile(utilities)`, for a list of whole numbers above 0. Return a dict from each class that "
        "occurs to its count, with both rounded down to powers of 2. So `[5, 6, 7, 9]` gives `{4: 2, 8: 1}`.",
        [
            "`2 ** int(math.log2(x))` rounds x down to a power of 2.",
            "Round the utilities, count them with `collections.Counter`, then round the counts.",
        ],
        _bundles,
        solution=profile,
        mistake=_exact_counts,
        explanation="Each rounding keeps more than half, so the profile keeps more than a quarter.",
    )


EXERCISES = {
    "guess": best_guess,
    "worst-phase": worst_phase,
    "false-step": false_step,
    "profile": write_profile,
    "choice": choice,
}
