"""The search on M, and the rounds of column generation at each guess."""

import math
from collections import defaultdict
from typing import Any

from ..methods.orientation_steps import GraphDrawn, GuessChosen, GuessMet, GuessRefuted
from ..model.graph import Mix
from ..phases.configuration_lp import BundlesPriced, MasterSolved
from .item_graph import Look, Stage, graph_picture, stage_of
from .registry import PHASES, Moment, Phase, View, view
from .scene import Chart, Tone
from .theme import COLORS, GRID
from .words import amount, count, listing, share

PHASES["configuration LP"] = Phase(
    "The configuration LP",
    "§6.1",
    (
        "guess M between low and high",
        "each agent names its cheapest",
        "  bundle worth M (a knapsack)",
        "mix the bundles named so far",
        "  someone short: new prices",
        "  all full: raise low to M",
        "bundles > all prices: lower high",
    ),
)


def whole_stage(moment: Moment[Any]) -> Stage:
    graph = moment.last(GraphDrawn)
    return stage_of(moment.run, graph.edges, graph.agents)


def _priced(prices: dict[str, float]) -> dict[str, Look]:
    return defaultdict(Look, {item: Look(Tone.PATH, note=f"price {share(p)}") for item, p in prices.items()})


def bundle_name(stage: Stage, agent: str, bundle: tuple[str, ...]) -> str:
    """With the agent's own items, which the LP leaves out."""
    return listing([*bundle, *(item for item in stage.wishes[agent] if len(stage.edges[item]) == 1)], 3)


@view(GuessChosen)
def guess_chosen(moment: Moment[GuessChosen]) -> View:
    step, tried = moment.step, moment.before(GuessChosen)
    low, high, guess = amount(step.low), amount(step.high), amount(step.guess)
    if "guess" in moment.run.options:
        words = "This guess was given, so there is no search."
    elif step.guess == step.low:
        words = f"No higher guess was met, so we settle for {low}, which one item each already gives."
    elif len(tried) == 1:
        words = f"One item each gives everyone {low}, and counting shows that the optimum is at most {high}."
    else:
        words = f"The LP has a solution at {low}, and the optimum is at most {high}."
    words += f" Can every agent take a mix of bundles worth {guess}, with no item used more than once in all?"
    return View(f"Guess {len(tried)}: M = {guess}", words, _ladder(moment, tried), line=0)


def _ladder(moment: Moment[GuessChosen], tried: list[GuessChosen]) -> Chart:
    """A row for each guess, on the interval that was still open."""
    met = {step.guess for step in moment.before(GuessMet)}
    rows = len(tried) + sum(isinstance(step, GuessChosen) for step in moment.ahead())
    size, data = min(18, max(9, 220 // rows)), list[dict[str, Any]]()
    for k, step in enumerate(tried, 1):
        tone = Tone.PATH if step is moment.step else Tone.GOOD if step.guess in met else Tone.BAD
        verdict = {Tone.PATH: "?", Tone.GOOD: ": met", Tone.BAD: ": refuted"}[tone]
        common = {"type": "scatter", "hoverinfo": "skip", "textfont": {"size": size}, "cliponaxis": False}
        interval = {"x": [step.low, step.high], "y": [k, k], "line": {"color": GRID, "width": size}}
        ends = {
            "text": [amount(step.low) + " ", " " + amount(step.high)],
            "textposition": ["middle left", "middle right"],
        }
        point = {"x": [step.guess], "y": [k], "marker": {"color": COLORS[tone], "size": size + 6}}
        words = {"text": [f"M = {amount(step.guess)}{verdict}"], "textposition": "top center"}
        data += [
            common | interval | ends | {"mode": "lines+text"},
            common | point | words | {"mode": "markers+text"},
        ]
    least, most = min(tried[0].low, tried[0].guess), max(tried[0].high, tried[0].guess)
    layout = {
        "xaxis": {"type": "log" if most > 30 * least > 0 else "linear", "title": {"text": "value"}},
        "yaxis": {"range": [rows + 0.6, 0.3], "visible": False},
        "margin": {"l": 50, "r": 50},
    }
    legend = {Tone.PLAIN: "still open", Tone.PATH: "this guess", Tone.GOOD: "met", Tone.BAD: "refuted"}
    return Chart(data, layout, legend)


@view(BundlesPriced)
def bundles_priced(moment: Moment[BundlesPriced]) -> View:
    step, stage, masters = moment.step, whole_stage(moment), moment.before(MasterSolved)
    looks = _priced(masters[-1].prices if masters else {})
    for agent, offer in step.offers.items():
        looks[agent] = Look(Tone.FLOW, True, f"pays {share(offer.price)}")
        for item in (i for i in stage.wishes[agent] if i in offer.bundle or len(stage.edges[i]) == 1):
            looks[item].tone, looks[item].hot, looks[item].to = Tone.FLOW, True, (*looks[item].to, agent)
    agent, offer = next(iter(step.offers.items()))
    example = f"{agent} names {bundle_name(stage, agent, offer.bundle)}, worth {amount(offer.worth)}"
    if offer.budget < math.inf:
        words = (
            "A bundle helps if it costs less than the agent's budget, which the LP's dual also sets. "
            f"{example}, for {share(offer.price)} against a budget of {share(offer.budget)}."
        )
    elif masters:
        words = (
            f"At the last prices, each agent names its cheapest bundle worth {amount(step.guess)}. {example}."
        )
    else:
        words = f"No item has a price yet, so any bundle worth {amount(step.guess)} will do. {example}."
    if any(offer.worth < step.guess * (1 - 1e-9) for offer in step.offers.values()):
        words += " The knapsack rounds, so a bundle may fall just short of M."
    legend = {Tone.FLOW: "in a new bundle of the agent pointed to", Tone.PATH: "has a price"}
    title = (
        f"M = {amount(step.guess)}: {count(len(step.offers), 'agent names a bundle', 'agents name bundles')}"
    )
    return View(title, words, graph_picture(stage, looks, legend, column="new bundle"), line=1)


@view(MasterSolved)
def master_solved(moment: Moment[MasterSolved]) -> View:
    step, stage = moment.step, whole_stage(moment)
    looks = _priced(step.prices)
    for look in looks.values():
        look.hot = True
    for agent in stage.wishes:
        short = step.short.get(agent, 0)
        looks[agent] = Look(
            Tone.BAD if short else Tone.PLAIN, short > 0, f"{share(1 - short)} of 1", (1 - short, 1)
        )
    legend = {Tone.BAD: "short of a full mix", Tone.PATH: "fought over, so it has a price"}
    return View(
        f"M = {amount(step.guess)}: the bundles clash",
        f"The best mix of the {count(step.columns, 'bundle')} named so far leaves {listing(step.short, 3)} "
        f"short, by {share(sum(step.short.values()))} in all. The LP's dual puts a price on what is fought "
        f"over: {listing(step.prices)}.",
        graph_picture(stage, looks, legend, "Bars: how much of a bundle each agent has.", column="mix"),
        line=4,
    )


@view(GuessRefuted)
def guess_refuted(moment: Moment[GuessRefuted]) -> View:
    step, stage, guess = moment.step, whole_stage(moment), amount(moment.step.guess)
    if poor := [agent for agent, cost in step.costs.items() if cost == math.inf]:
        worth = {agent: amount(sum(stage.wishes[agent].values())) for agent in poor}
        looks = {agent: Look(Tone.BAD, True, f"{worth[agent]} < {guess}") for agent in poor}
        words = f"All the items that {poor[0]} wants are worth only {worth[poor[0]]} together."
    else:
        looks = _priced(step.prices)
        looks |= {a: Look(Tone.BAD, note=f"must pay {share(cost)}") for a, cost in step.costs.items() if cost}
        for look in looks.values():
            look.hot = True
        words = (
            f"At these prices the agents' cheapest bundles cost {share(sum(step.costs.values()))} in "
            "all, but "
            f"all the items together cost only {share(sum(step.prices.values()))}. Bundles that share no "
            "item cannot cost more than everything."
        )
    legend = {Tone.BAD: "has no free bundle", Tone.PATH: "has a price"}
    return View(
        f"M = {guess} is refuted",
        f"{words} So no allocation gives everyone {guess}.",
        graph_picture(stage, looks, legend, column="cheapest bundle"),
        line=6,
    )


def usage(mix: Mix) -> dict[str, dict[str, float]]:
    """The share of each item that each agent uses."""
    used: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for (agent, bundle), part in mix.items():
        for item in bundle:
            used[item][agent] += part
    return used


@view(GuessMet)
def guess_met(moment: Moment[GuessMet]) -> View:
    step, stage, used = moment.step, whole_stage(moment), usage(moment.step.mix)
    looks = {agent: Look(Tone.GOOD, note="1 of 1", gauge=(1, 1)) for agent in stage.wishes}
    for item, ends in stage.edges.items():
        parts = used[item] if len(ends) == 2 else dict.fromkeys(ends, 1.0)
        labels = {a: f"{share(part)} of {amount(ends[a])}" for a, part in parts.items() if share(part) != "1"}
        looks[item] = Look(Tone.FLOW if parts else Tone.PLAIN, to=tuple(parts), ends=labels)
    shared = [item for item, parts in used.items() if len(parts) == 2]
    words = f"Every agent now has a full mix of bundles, {len(step.mix):,} in all, and no item is overused. "
    words += f"Shared between two agents: {listing(shared)}." if shared else "No item is shared."
    legend = {Tone.FLOW: "used by the agent pointed to", Tone.PLAIN: "unused", Tone.GOOD: "full mix"}
    return View(
        f"M = {amount(step.guess)} is met", words, graph_picture(stage, looks, legend, column="mix"), 5
    )
