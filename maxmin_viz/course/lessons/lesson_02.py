"""Lesson 2, canonical instances: its instances, pictures and exercises."""

import itertools
import math
import random
from collections.abc import Iterator
from typing import Any

from ...checks.verdict import Fault, verdict
from ...drawing.words import share
from ...methods import solve
from ...model.canonical import CanonicalInstance, Light
from ...model.errors import InputError
from ...model.instance import Instance
from ...model.labels import subscript
from ...model.run import Run
from ...model.steps import Check
from ...phases.reduction import ClassesFormed, bounded, class_needs, classify
from ...player.slider import Slider, slider
from ...player.still import Still
from ...views.matrix import matrix_picture
from ..exercises import Case, Construct, FalseStep, Predict, Write
from ..games.gadget import play_gadget
from .single_steps import first, picture_of

_ITEMS = "piano rug lamp vase clock desk chair quilt mirror radio kettle fan pan jug mug hat"


def attic() -> Instance:
    """Sixteen items are the fewest that make two classes, and the guess 64 just halves each utility."""
    return Instance(
        [
            [90, 6, 4, 0, 0, 3, 0, 0, 0, 0, 4, 0, 0, 1, 0, 0],
            [80, 8, 8, 7, 6, 6, 4, 4, 4, 4, 3, 3, 3, 2, 1, 1],
        ],
        agents=["Ann", "Bo"],
        items=_ITEMS.split(),
    )


def _run(guess: float, instance: Instance | None = None) -> Run:
    return solve(instance or attic(), guess=guess, alpha=1, leftovers=False, progress=False)


def draw_classes(run: Run) -> Still:
    return Still(picture_of(run, ClassesFormed), "Heavy items (H), class 1 (c₁) and class 2 (c₂)")


def draw_guess(instance: Instance, guess: float) -> Still:
    """Each item's class at this guess, and the allocation that the run finds, if it finds one."""
    run = _run(guess, instance)
    formed = first(run, ClassesFormed)
    kinds = ["–", *(f"c{subscript(j)}" for j in range(1, len(formed.needs) + 1)), "H"]
    text = {
        (agent, item): kinds[kind]
        for agent, row in zip(instance.agents, formed.classes, strict=True)
        for item, kind in zip(instance.items, row, strict=True)
        if instance.utility(agent, item)
    }
    unit = guess / (2 * len(instance.items))
    end = run.outcome if run.allocation is None else f"allocated, with value {run.value:g}"
    picture = matrix_picture(instance, run.allocation, text=text)
    picture.caption = f"Dropped (–) below {unit:g}, and heavy (H) above {unit * 2 ** len(formed.needs):g}."
    return Still(picture, f"M = {guess:g}: {end}")


def guess_slider(instance: Instance) -> Slider:
    return slider(lambda guess: draw_guess(instance, guess), range(32, 257, 16), "The guess M", start=64)


def picnic() -> Construct:
    def with_lias(*items: str) -> CanonicalInstance:
        light = {"Leo": Light("boat", 2, ("fig", "pear")), "Lia": Light("tent", 3, items)}
        return CanonicalInstance({"Tom": ["boat"], "Tia": ["boat", "tent"]}, light)

    def best(answer: Any) -> Run:
        if not isinstance(answer, CanonicalInstance):
            raise InputError("Set `answer` to an `mv.CanonicalInstance(...)`, written like the picnic.")
        return solve(answer, "exact", progress=False)

    def checks(answer: Any) -> Iterator[Check]:
        value = best(answer).value or 0
        needs = {agent: entry.needs for agent, entry in answer.light.items()}
        same = needs == {"Leo": 2, "Lia": 3} and set(answer.heavy) == {"Tom", "Tia"}
        yield Check("The same agents and needs", same, "Tom and Tia are heavy; Leo needs 2 and Lia 3.")
        yield Check("OPT is 2/3", math.isclose(value, 2 / 3), f"OPT is {share(value)}, as in the picture.")

    return Construct(
        "Change the picnic",
        "At the picnic everyone can be satisfied, so OPT is 1. Change who wants what, keeping the four "
        "agents and their needs, so that OPT is exactly 2/3.",
        [
            "A heavy agent has 0 or at least 1, and Leo counts in halves. So who is the poorest?",
            "Leo and Lia must both give up their heavy items. Make them compete for the pear.",
        ],
        checks,
        solution=with_lias("pear", "plum", "lime"),
        mistake=with_lias("pear", "plum"),
        explanation="One way is to take the kiwi off Lia's list. Then the pear is needed twice: without it "
        "Leo has 1/2 and Lia has 2/3, so it goes to Leo.",
        evidence=lambda answer: matrix_picture(answer.labelled, best(answer.labelled).allocation),
    )


def scale() -> Predict:
    row = Instance([[150, 5, 4, 0, 0, 0, 0, 0, 0, 0]])
    return Predict(
        "What survives the scaling",
        "Another estate has n = 10 items, and the guess is M = 100. Three of the items are worth 150, 5 and "
        "4 to Cy. What are they worth after capping, scaling and dropping?",
        ["M becomes 2n = 20, so every utility is divided by 5. Cap first, and drop last."],
        answer=", ".join(f"{utility:g}" for utility in bounded(row.matrix, 100)[0, :3]),
        choices={
            "30, 1, 0": "The first is capped at M = 100 before it is scaled. One item that reaches M is "
            "enough.",
            "20, 1, 0.8": "The third would be worth 0.8, which is below 1, so it is dropped.",
            "20, 1, 0": "The first is capped at 100 and divided by 5. The second just survives, and the "
            "third does not.",
            "20, 0, 0": "Only what falls below 1 is dropped, and the second lands on 1 exactly.",
        },
    )


def need() -> Predict:
    return Predict(
        "How many of class 2?",
        "A larger estate has n = 96 items and s = 3 classes. Some bundle is worth at least n after scaling, "
        "and has no heavy item. Class 2 is its most valuable class. How many items of class 2 is it sure to "
        "hold?",
        [
            "The most valuable of three classes is worth a third or more.",
            "An item of class 2 is worth up to 4.",
        ],
        answer=class_needs(96, min_need=2)[1],
        choices={
            4: "That is the need of class 3, whose items are worth up to 8.",
            8: "The class is worth at least 96/3 = 32, in items worth at most 4 each.",
            16: "That many are needed if each is worth only 2. But they may be worth up to 4, and fewer will "
            "do.",
            24: "That would take all 96 from class 2. The class is only sure to hold a third of the bundle.",
        },
    )


def too_high() -> Predict:
    return Predict(
        "Far too high",
        "In the attic, we run the algorithm with the guess M = 512. It notices if there are plainly too few "
        "items to go round. How does the run end?",
        ["At this guess every utility is divided by 16. Which items are not dropped?"],
        answer=_run(512).outcome,
        choices={
            "allocated": "That can happen above OPT, but here only the piano is left, and two gadgets need "
            "it.",
            "infeasible": "Everything below 16 is dropped, which leaves only the piano. One of the two "
            "gadgets can fill no column, and that proves OPT < 512.",
            "inconclusive": "That happens when the algorithm finds neither an allocation nor a proof. Here "
            "one gadget has nothing at all to ask for, which is easy to prove.",
        },
        picture=matrix_picture(attic()),
        reveal=draw_guess(attic(), 512),
    )


def four_small_things() -> Instance:
    """Bo's gadget can be satisfied at the guess 96, and not at 64."""
    return Instance([[6, 4, 4, 4] + [0] * 12], agents=["Bo"], items=_ITEMS.split()[5:] + _ITEMS.split()[:5])


def bisect() -> FalseStep:
    return FalseStep(
        "Is a lower guess always easier?",
        "Here is an argument that if the canonical instance can be satisfied at some guess, then it can be "
        "at every lower guess. Which step is false?",
        ["Take four items of class 1, and let just one of them grow past the top of its class."],
        steps={
            "Lowering the guess lowers no scaled utility.": "True: the scale 2n/M grows, and a capped item "
            "stays at 2n.",
            "So an agent who had N_{j} items of class j still has a heavy item or a full class.": "They "
            "can split between two classes and fill neither. With n = 16, items worth 6, 4, 4 and 4 are all "
            "of class 1 at M = 96. At M = 64 the first moves to class 2, which leaves three of the four that "
            "class 1 needs and one of the two that class 2 needs. Lemma 1(a) is safe, as this bundle is "
            "worth less than M.",
            "And an agent who had a heavy item still has one.": "True: the item is still above 2^{s}, and s "
            "does not depend on the guess.",
            "A gadget with a heavy item or a full class can be satisfied.": "True: that is the proof of "
            "Lemma 1(a).",
        },
        false=2,
        reveal=draw_guess(four_small_things(), 64).picture,
    )


def classes(utilities: dict[str, int], guess: int, s: int) -> dict[str, int]:
    result = {}
    for item, utility in utilities.items():
        scaled = min(utility, guess) * 2 * len(utilities) / guess
        if scaled >= 1:
            result[item] = next((j for j in range(1, s + 1) if scaled <= 2**j), 0)
    return result


def _nothing_dropped(utilities: dict[str, int], guess: int, s: int) -> dict[str, int]:
    return dict.fromkeys(utilities, 1) | classes(utilities, guess, s)


def _rows() -> Iterator[Case]:
    rng = random.Random(2)
    for n, s, _ in itertools.product((4, 8, 16), (1, 2), range(6)):
        guess = 2 ** rng.randint(5, 7)  # powers of two scale exactly, so a boundary is never in doubt
        row = {i: guess // 2 ** rng.randint(0, 6) + rng.randint(0, 1) for i in _ITEMS.split()[:n]}
        yield _row(row, guess, s)


def _row(utilities: dict[str, int], guess: int, s: int) -> Case:
    scaled = Instance(
        bounded(Instance({"Bo": utilities}).matrix, guess), agents=["Bo"], items=list(utilities)
    )
    kinds = zip(utilities, classify(scaled.matrix, s)[0].tolist(), strict=True)
    truth = {item: j % (s + 1) for item, j in kinds if j}

    worth = {item: f"{min(u, guess) * 2 * len(utilities) / guess:.4g}" for item, u in utilities.items()}

    def words(j: Any) -> str:
        return "dropped" if j is None else "heavy" if j == 0 else f"of class {j}"

    def wrong(result: Any) -> list[str]:
        return [item for item in utilities if result.get(item) != truth.get(item)]

    def checks(result: Any) -> list[Check]:
        faults = (
            Fault(
                f"{item} scales to {worth[item]}, so it is "
                f"{words(truth.get(item))}, not {words(result.get(item))}."
            )
            for item in wrong(result)
        )
        return [verdict("Each item's class", faults, "All are right.")]

    def evidence(result: Any) -> Any:
        hot = [("Bo", item) for item in ([] if result is None else wrong(result))]
        text = {("Bo", item): number for item, number in worth.items()}
        return matrix_picture(
            scaled, hot=hot, text=text, hot_means="misplaced; the numbers are the scaled utilities"
        )

    return Case({"utilities": utilities, "guess": guess, "s": s}, checks, evidence)


def write_classes() -> Write:
    return Write(
        "Sort one agent's items",
        "Write `classes(utilities, guess, s)`. `utilities` maps each of the n items to its worth for one "
        "agent. Cap, scale and drop. Return a dict that maps each item that is left to its class, from 1 to "
        "`s`, or to 0 if it is heavy.",
        [
            "An item scales to `min(utility, guess) * 2 * n / guess`. Leave it out if that is below 1.",
            "Its class is the first j with `scaled <= 2**j`. If no j up to `s` will do, it is heavy.",
        ],
        _rows,
        solution=classes,
        mistake=_nothing_dropped,
        explanation="Taking the first class that fits puts a utility of exactly 1 in class 1.",
    )


EXERCISES = {
    "scale": scale,
    "need": need,
    "classes": write_classes,
    "gadget": play_gadget,
    "too-high": too_high,
    "picnic": picnic,
    "bisect": bisect,
}
