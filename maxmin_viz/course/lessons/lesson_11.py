"""Lesson 11, two agents an item: its pictures and exercises."""

from collections.abc import Iterator, Mapping
from itertools import combinations

from ...drawing.scene import Picture, Table, Tone
from ...drawing.words import listing
from ...methods import solve
from ...methods.orient import orient
from ...methods.orientation_steps import ItemsSplit, MixChosen
from ...model.graph import edges_of
from ...model.instance import Bundles, Instance
from ...model.run import Run
from ...model.steps import Check
from ...phases.orientation import EdgeWalked
from ...player.still import Still
from ...views.frames import view_of
from ...views.two_agents.item_graph import Look, Stage, graph_picture
from ..exercises import Construct, FalseStep, Predict
from ..games.orientation import play_orientation
from ..graphs import neighbours, small_shed, tool_shed
from ..tasks.orientation import write_orientation
from .single_steps import view_named


def _graph(instance: Instance, allocation: Bundles | None = None) -> Picture:
    looks = {}
    for agent, items in (allocation or {}).items():
        looks[agent] = Look(note=f"has {instance.worth(agent, items):g}")
        looks |= {item: Look(Tone.GOOD, to=(agent,)) for item in items}
    return graph_picture(Stage(edges_of(instance), map(str, instance.agents)), looks, {Tone.GOOD: "given"})


def draw(instance: Instance, allocation: Bundles | None = None, title: str = "") -> Still:
    """The instance as a graph, with an allocation as arrows."""
    return Still(_graph(instance, allocation), title)


def show(run: Run, kind: str) -> Still:
    """The picture of the run's first step of a kind."""
    view = view_named(run, kind)
    return Still(view.picture, view.title)


def _least_configurations(worths: Mapping[str, float], guess: float) -> list[tuple[str, ...]]:
    """The bundles that reach the guess with no item to spare."""
    bundles = (bundle for size in range(1, len(worths) + 1) for bundle in combinations(worths, size))
    values = {bundle: [worths[item] for item in bundle] for bundle in bundles}
    return [bundle for bundle, each in values.items() if sum(each) - min(each) < guess <= sum(each)]


def price_list(instance: Instance, agent: str, guess: float, prices: Mapping[str, float]) -> Still:
    """What each of the agent's least configurations is worth, and what it costs."""
    worths = {item: instance.utility(agent, item) for item in prices}

    def added(numbers: list[float]) -> str:
        terms = " + ".join(f"{number:g}" for number in numbers)
        return f"{terms} = {sum(numbers):g}" if len(numbers) > 1 else terms

    rows = [
        [listing(bundle), added([worths[i] for i in bundle]), added([prices[i] for i in bundle])]
        for bundle in _least_configurations(worths, guess)
    ]
    return Still(
        Table(["configuration", "worth", "price"], rows), f"{agent}'s configurations at M = {guess:g}"
    )


def square() -> Predict:
    best = solve(small_shed(), "exact", progress=False)
    return Predict(
        "The small shed, in whole tools",
        "The LP reaches 2 on the small shed. What is its OPT?",
        ["Say that Ann has the mower and Cy the drill. What is left for Bo and Di? Now try the other ways."],
        answer=best.value,
        choices={
            0: "There are four small tools and four people, and each can have one.",
            1: "The two who get no big tool always share a small one, so one of them is left with a single "
            "small tool. The LP promised twice as much.",
            2: "Then the two without a big tool would each need both of their small ones. Look at any such "
            "pair: do they have a tool in common?",
        },
        reveal=_graph(small_shed(), best.allocation),
    )


def price() -> Construct:
    guess, budget = 10, 0.7
    worths = {"ladder": 10, "drill": 6, "saw": 5, "hose": 4, "rake": 1}
    prices = {"ladder": 0.9, "drill": 0.55, "saw": 0.2, "hose": 0.25, "rake": 0.15}

    def cost(bundle: tuple[str, ...] | list[str]) -> float:
        return sum(prices[item] for item in bundle)

    def checks(bundle: list[str]) -> Iterator[Check]:
        worth = sum(worths[item] for item in bundle)
        yield Check("A configuration", worth >= guess, f"It is worth {worth:g}, and M is {guess}.")
        yield Check("Under budget", cost(bundle) < budget, f"It costs {cost(bundle):g}, against {budget}.")

    return Construct(
        "Price a column",
        f"A sixth neighbour, Flo, wants five tools. The guess is M = {guess}, and the dual gives Flo a "
        f"budget of {budget}. Tick a bundle that should join the LP.",
        [
            "List the bundles that reach M with no tool to spare. There are four.",
            "Add up the prices in each.",
        ],
        checks=checks,
        solution=list(min(_least_configurations(worths, guess), key=cost)),
        mistake=["drill", "hose"],
        options=list(worths),
        explanation="It is the only configuration under budget, so its inequality (K5) is the one violated.",
        picture=Table(["tool", "worth", "price"], [[i, f"{worths[i]:g}", f"{prices[i]:g}"] for i in worths]),
    )


def any_cycle() -> FalseStep:
    return FalseStep(
        "Would any cycle do?",
        "This argument would make Claim 4 needless. Write W, L and C for what a vertex wins, what it loses "
        "and its heaviest edge. We want L ≤ W + C. Which step is false?",
        ["The credit C is one edge's worth. How many cycles can pass through one vertex?"],
        steps={
            "Remove any cycle, and orient the rest by induction, so that L′ ≤ W′ + C′. Then direct the cycle "
            "either way round. Each vertex on it wins a weight g and loses a weight ℓ.": (
                "The smaller graph has fewer edges, and a directed cycle enters and leaves each vertex once."
            ),
            "If g < ℓ, then still ℓ ≤ C, so the credit pays for the lost edge. So L ≤ W + C.": (
                "The smaller graph may have spent the credit already. A vertex that wins 1 and loses 9 on "
                "each of two cycles has L = 18 but W + C = 11. Case (b) works because the edge won is heavy "
                "enough to replace the credit."
            ),
            "If g ≥ ℓ, then W grows at least as much as L, and C ≥ C′. So L ≤ W + C.": (
                "This is case (a) of the real proof, and it holds for any cycle."
            ),
            "A vertex off the cycle has the same W, L and C as in the smaller graph.": (
                "None of its edges was removed, so nothing changes for it."
            ),
        },
        false=2,
    )


def lp_value() -> Predict:
    run = solve(tool_shed(), "orientation", guess=7, progress=False)
    return Predict(
        "Halves of bundles",
        "No allocation gives everyone 7. Does the configuration LP have a solution at M = 7?",
        [
            "Ed needs the ladder. Each of the others reaches 7 with one big tool, or with two small ones.",
            "Let each of those four take half of each of these two bundles. How often is each tool used?",
        ],
        answer=any(isinstance(step, MixChosen) for step in run.steps),
        choices={
            True: "Ann, Bo, Cy and Di each take half of a big tool and half of a pair of small ones. Each "
            "of those tools is in two half bundles, so it is used exactly once.",
            False: "The LP is stronger than the assignment LP, but it is still a relaxation: an agent may "
            "take half of one bundle and half of another. Try that for Ann, Bo, Cy and Di.",
        },
        picture=_graph(tool_shed()),
        reveal=show(run, "MixChosen"),
    )


def spare() -> Predict:
    run = solve(tool_shed(), "orientation", guess=7, progress=False)
    (split,) = (step for step in run.steps if isinstance(step, ItemsSplit))
    weights = sorted(ends["Cy"] for ends in split.fractional.values() if "Cy" in ends)
    return Predict(
        "One item to spare",
        "Cy's edges in H are the drill, the rake and the saw. Take away the one that Cy values most. What "
        "are the others worth to Cy?",
        ["Read the numbers on the halves of the edges that touch Cy."],
        answer=sum(weights[:-1]),
        choices={
            3.5: "That is half of M, which is what the rounding will promise. Before it, Cy has more.",
            7: "The rake and the saw make 4 + 3, and that is M. It is no accident, as Claim 3 shows.",
            8: "Those are the weights at Ann's and Bo's ends. Read the numbers next to Cy.",
            16: "That still counts the drill, which is worth 9 to Cy and was taken away.",
        },
    )


def next_edge() -> Predict:
    run = orient(neighbours())
    k, stride = next((k, s) for k, s in enumerate(run.steps) if isinstance(s, EdgeWalked) and s.rank == 2)
    return Predict(
        "Which way on?",
        "The hat and the quilt are given. The walk has left Ann by her heaviest edge, the sofa, and is at "
        "Di. By which edge does it leave Di?",
        ["Which of Di's remaining edges is heaviest, at Di's end? Did the walk come by it?"],
        answer=stride.edge,
        choices={
            "sofa": "The sofa is Di's e₁, but the walk came by it. Ann and Di cannot both keep it.",
            "quilt": "The quilt weighs more to Di than the desk, but it has been given, and no "
            "longer counts.",
            "desk": "The walk came by Di's e₁, so it leaves by e₂, the heaviest of the rest.",
        },
        picture=view_of(run, k - 1).picture,
    )


EXERCISES = {
    "square": square,
    "lp-value": lp_value,
    "price": price,
    "any-cycle": any_cycle,
    "spare": spare,
    "next-edge": next_edge,
    "orient": play_orientation,
    "write": write_orientation,
}
