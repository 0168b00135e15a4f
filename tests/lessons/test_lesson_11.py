import random
from types import SimpleNamespace

import pytest
from prose import confirming
from truth import assert_sound, optimum

import maxmin_viz as mv
from maxmin_viz.course.graphs import random_edges, small_shed
from maxmin_viz.course.notebooks import notebooks
from maxmin_viz.course.tasks.orientation import orient
from maxmin_viz.methods.orientation_steps import GuessMet, GuessRefuted, ItemsSplit, MixChosen
from maxmin_viz.model.graph import wishes_of
from maxmin_viz.phases.orientation import CycleOriented, EdgeWalked


def only(run, kind):
    return [step for step in run.steps if isinstance(step, kind)]


@pytest.mark.slow
def test_the_prose_of_lesson_11():
    with confirming(11) as (nb, prose):
        shed, run, worth = nb.shed, nb.run, nb.shed.utility
        prose.states("2-restricted", "An agent with 60 edges")
        assert shed.matrix.shape == (5, 8) and (shed.matrix > 0).sum(axis=0).max() == 2
        assert [agent for agent in shed.agents if worth(agent, "broom")] == ["Ed"]
        prose.says(f"worth {worth('Ann', 'mower'):g} to Ann and {worth('Bo', 'mower'):g} to Bo")
        assert nb.best.value == optimum(shed)
        prose.says(f"OPT is {nb.best.value:g}")

        assert_sound(run)
        (met,), (refuted,), (chosen,) = only(run, GuessMet), only(run, GuessRefuted), only(run, MixChosen)
        prose.says(f"The guess {met.guess:g} is met, and the guess {refuted.guess:g} is refuted")
        assert sum(refuted.prices.values()) < sum(refuted.costs.values()) < float("inf")
        assert {round(z, 6) for (agent, _), z in chosen.mix.items() if agent != "Ed"} == {0.5}
        prose.says(f"is worth {chosen.least:g} or more")
        for item in shed.items[:-1]:  # Ed's broom is his from the start
            assert round(sum(z for (_, bundle), z in chosen.mix.items() if item in bundle), 6) == 1
        assert not any("broom" in bundle for _, bundle in chosen.mix)
        prose.states("its gap here is exactly 2")
        assert nb.square == small_shed() and optimum(nb.square) == 1
        for guess, status, surplus in ((2, "optimal", 0), (3, "infeasible", 2)):
            lp = nb.configuration_lp(nb.square, guess)
            lp.solve(solver="HIGHS")
            assert (lp.status, nb.dual(nb.square, guess).solve(solver="HIGHS")) == (
                status,
                pytest.approx(surplus),
            )
        prose.says("The gap of this LP reaches 2")
        prose.says("where OPT was 5")
        rows = nb.price_list(shed, "Bo", 7, {"mower": 0.8, "saw": 0.1, "hose": 0.4}).picture.rows
        assert [(row[0], row[-1][-3:]) for row in rows] == [("mower", "0.8"), ("saw and hose", "0.5")]
        prose.says("is cheapest, at 0.5")
        fractional = only(run, ItemsSplit)[0].fractional
        assert [item for item in fractional if "Cy" in fractional[item]] == ["drill", "rake", "saw"]
        prose.says(f"The LP reached {chosen.least:g}, so everyone was sure of {chosen.least / 2:g}")
        prose.says(f"The poorest gets {run.value:g}, against an OPT of {nb.best.value:g}")
        assert_sound(mv.solve(shed, method="orientation", phases={"orientation": orient}))

        edges, cycle = nb.orienting.steps[0].edges, only(nb.orienting, CycleOriented)[0].heads
        ranks = {stride.tail: stride.rank for stride in only(nb.orienting, EdgeWalked)[: len(cycle)]}
        assert ranks == {"Ann": 1, "Di": 2, "Cy": 1}
        for agent, words in (("Ann", "Ann wins"), ("Di", "so Di wins")):
            trade = {
                head == agent: edges[edge][agent] for edge, head in cycle.items() if agent in edges[edge]
            }
            prose.says(f"{words} {trade[True]:g} and loses {trade[False]:g}")


@pytest.mark.slow
def test_the_lessons_lp_and_dual_agree_with_column_generation():
    lesson_11 = SimpleNamespace(**notebooks()[11].run()[0])
    for seed in range(6):
        instance = mv.Instance(wishes_of(random_edges(random.Random(seed), 3, 6)))
        best = optimum(instance)
        for guess in (best, best + 1, 2 * best + 1):
            if all(lesson_11.configurations(instance, agent, guess) for agent in instance.agents):
                lp = lesson_11.configuration_lp(instance, guess)
                lp.solve(solver="HIGHS")
                refuted = lesson_11.dual(instance, guess).solve(solver="HIGHS") > 1e-6
                run = mv.solve(instance, "orientation", guess=guess, epsilon=1e-3)
                assert (lp.status == "infeasible") == refuted == (run.outcome == "infeasible")
                assert refuted == (guess > best) or guess == best + 1
