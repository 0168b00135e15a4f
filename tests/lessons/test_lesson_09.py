from collections import Counter
from fractions import Fraction

import pytest
from prose import confirming
from titles import points_to

import maxmin_viz as mv
from maxmin_viz.checks.lp import check_lp
from maxmin_viz.course.lessons.single_steps import every, first
from maxmin_viz.model.fractional import Chain, Fractional
from maxmin_viz.model.network import Network
from maxmin_viz.phases.bad_agents import CountingStarted
from maxmin_viz.phases.layered_graph import LayersBuilt
from maxmin_viz.phases.layered_lp import LPInfeasible, LPSolved
from maxmin_viz.phases.routing import CleanedUp
from maxmin_viz.phases.terminal_paths import TerminalPathsFound


@pytest.mark.slow
def test_the_prose_of_lesson_9():
    with confirming(9) as (nb, prose):
        run = nb.run
        compared, bad, passed = points_to(prose, run, "A gap of 3", "c* is bad", "6 terminals served")
        assert mv.Stepper(run, phase="gap").steps[1] is compared
        solution = first(run, LPSolved).solution
        fed = [entry for flow in solution.flow.values() for entry in flow]
        into = {path[-2]: value for path, value in fed if path[-1] == "a*"}
        assert into == pytest.approx(dict.fromkeys(["ha₁", "ha₂", "ha₃"], 1 / 3), abs=1e-5)
        assert sum(v for path, v in solution.to_terminals if path[0] == "a*") == pytest.approx(
            1 / 3, abs=1e-5
        )
        prose.says("sends ⅓ of a unit, and takes in ⅓")
        for item in run.instance.items:
            assert sum(value for path, value in [*fed, *solution.to_terminals] if item in path) < 1 + 1e-5

        for size in (2, 3, 4):
            instance = mv.examples.gap(size)
            solved = first(mv.solve(instance, max_iterations=1), LPSolved).solution
            assert set(solved.needs.values()) == {size} and len(instance.agents) == 2 * size**2 + 1
            assert len(instance.items) == size**3 + size**2 + size
            assert Fraction(mv.solve(instance, "exact").value).limit_denominator(9) == Fraction(1, size)
        prose.says(f"promises the value ${compared.fractional:g}$")

        p1, p2 = first(run, TerminalPathsFound).paths, first(run, CleanedUp).paths
        twice = {path[-2] for path in p1} & {path[-2] for path in p2}
        assert ("c*", "hc*", "t*") in p1 and [item[:2] for item in twice] == ["hc", "hc"]
        assert run.terminals == [7, 1] and first(run, CountingStarted).quota[bad.agent] == 2
        after = passed.network
        assert after.terminals == ("t*",) and Counter(a[0] for a in after.settled) == dict.fromkeys("abc", 2)
        (feeder,) = nb.lesson.feeders(after.edges(), list(after.light), "a*")
        assert set(after.reach([after.private[feeder]])[0]) == set(into)

        assert run.outcome == "inconclusive" and first(run, LPInfeasible).iteration == 2
        assert every(mv.solve(run.instance), LayersBuilt)[-1].graph.needs["a*"] == 1
        prose.states("no flow in layer 1")
        scaled, _ = points_to(prose, nb.four, "Again, with the quotas", "No deeper tree exists")
        prose.says(f"the scaled need is {scaled.graph.needs['a*']}")
        assert mv.Stepper(nb.four, phase=["lp", "result"]).steps[3] is every(nb.four, LayersBuilt)[1]
        assert len(every(nb.four, LPInfeasible)) == 2 and nb.four.outcome == "infeasible"

        refused = first(mv.solve(nb.rivals), LPInfeasible)
        prices = {capacity.item: price for capacity, price in refused.shortage.prices.items()}
        assert set(prices) == {"fig", "pear"} and sum(prices.values()) == pytest.approx(1)
        assert refused.shortage.most == pytest.approx(1) and [check.ok for check in refused.checks] == [True]


@pytest.mark.parametrize("size", [2, 3, 5])
def test_the_proofs_table_is_a_point_of_the_lp(size):
    instance = mv.examples.gap(size)
    network = Network(instance, {agent: entry.heavy_item for agent, entry in instance.light.items()})
    y, flow, to_terminals = {}, {}, []

    def live_on_free_items(chain, value):
        y[chain] = value
        flow[chain] = [((item, chain.agent), value) for item in instance.light[chain.agent].light_items]

    for star in (agent for agent in instance.light if agent.endswith("*")):
        top, items = Chain(2, (star,)), instance.light[star].light_items
        y[top], flow[top] = 1 / size, [((network.owner[item], item, star), 1 / size) for item in items]
        to_terminals.append(((star, network.private[star], "t*"), 1 / size))
        for item in items:
            agent = network.owner[item]
            live_on_free_items(top.child(agent), 1 / size)
            live_on_free_items(Chain(1, (agent,)), (size - 1) / size)
            to_terminals += [
                ((agent, item, t), 1 / size) for t in instance.heavy if item in instance.heavy[t]
            ]
    point = Fractional(dict.fromkeys(instance.light, size), y, flow, to_terminals)
    checks = check_lp(network, point).values()
    assert checks and all(check.ok for check in checks)
