"""The paper's constants, and its worst-case losses beside those of a run (§5.2)."""

import math
from typing import Any

from ...drawing.scene import Chart, Table, Tone
from ...drawing.theme import COLORS
from ...methods.ledger import ConstantsSet, Loss, calculation
from ...phases.constants import number
from ..registry import PHASES, Phase, StepInRun, View, view

PHASES["ledger"] = Phase(
    "Promised against measured",
    "§5.2",
    (
        "fix n and ε: they give h and α",
        "every agent: bounded utilities",
        "with a heavy item: the gadget",
        "with light items: all the later factors",
        "in all: the worse of those two",
    ),
)

_CAUSES = {
    "bounded utilities": "Items too small to matter are dropped.",
    "the gadget": "One heavy item counts as enough. Its agent pays no later factor.",
    "one class": "An agent without a heavy item lives on one class of its light items.",
    "layering": "Needs are lowered when the LP has no solution with the full ones.",
    "rounding": "Coin tosses and congestion leave an agent fewer paths than the LP promised.",
    "the iterations": "Merging and rerouting take paths away.",
}
_LINES = {"everyone": 1, "heavy item": 2, "light items": 3}


def _label(loss: Loss) -> str:
    return loss.name if loss.payer == "everyone" else f"{loss.payer}: {loss.name}"


@view(ConstantsSet)
def constants_set(here: StepInRun[ConstantsSet]) -> View:
    paper = here.step.paper
    rows = [
        ["layers h", "8/ε", number(paper.layers)],
        ["α", "h⁴·log n", number(paper.alpha)],
        ["the least need", "n^ε", number(paper.min_need)],
        ["… assumed at least", "log⁸ n", number(math.log2(paper.n) ** 8)],
        ["the factor promised", "§5.2", number(paper.guarantee)],
    ]
    verdict = "holds" if paper.applies else "fails, so the factor is only what the formulas would give"
    return View(
        f"The paper's constants for n = {number(paper.n)}",
        f"With ε = {paper.epsilon:g}, logarithms to base 2 and each O(·) taken as 1, but for the reduction's "
        f"two factors of 2. The paper assumes that n^ε ≥ log⁸ n. Here that {verdict}.",
        Table(["", "formula", "value"], rows),
        line=0,
    )


@view(Loss)
def loss(here: StepInRun[Loss]) -> View:
    step, known = here.step, here.before(Loss)
    every = [*known, *(later for later in here.ahead() if isinstance(later, Loss))]
    data: list[dict[str, Any]] = []
    for tone, values in ((Tone.PLAIN, [s.paper for s in known]), (Tone.FLOW, [s.measured for s in known])):
        bar = {"type": "bar", "orientation": "h", "y": [_label(s) for s in known], "hoverinfo": "skip"}
        marker = {"color": COLORS[tone], "opacity": [1 if s is step else 0.5 for s in known]}
        text = {"text": [f"×{number(v)}" for v in values], "textposition": "outside", "constraintext": "none"}
        data.append({**bar, **text, "x": [math.log10(max(v, 1.03)) for v in values], "marker": marker})
    top = math.log10(max(s.paper for s in every))
    ticks = range(0, int(top) + 1, int(top) // 5 + 1)
    layout = {
        "xaxis": {
            "range": [0, 1.3 * top],
            "tickvals": ticks,
            "ticktext": [f"10<sup>{k}</sup>" for k in ticks],
        },
        "yaxis": {
            "categoryarray": [_label(s) for s in every],
            "range": [len(every) - 0.5, -0.5],
            "ticksuffix": " ",
        },
    }
    if step.name in _CAUSES:
        words = f"{_CAUSES[step.name]} The paper allows for {number(step.paper)} ({step.formula})."
    else:
        words = f"An agent pays for a heavy item or for light items, so the worst is {calculation(every)}."
    return View(
        f"{step.name.capitalize()}: a factor of {number(step.measured)}",
        f"{words} This run lost {number(step.measured)}.",
        Chart(
            data,
            layout,
            {Tone.PLAIN: "the paper's worst case", Tone.FLOW: "measured"},
            "A factor of 1 is no loss.",
        ),
        line=_LINES[step.payer] if step.name in _CAUSES else 4,
    )
