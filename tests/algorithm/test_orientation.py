"""§6.1's method against brute force, and its parts against their statements."""

import math
import os
import random
import subprocess
import sys
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from truth import assert_sound, optimum

import maxmin_viz as mv
from maxmin_viz.checks.orientation import check_mix, check_refutation, check_split
from maxmin_viz.methods import orientation_steps as method
from maxmin_viz.model.graph import edges_of
from maxmin_viz.phases import configuration_lp
from maxmin_viz.phases.knapsack import cheapest_bundle

WEIGHTS = {
    "uniform": lambda rng: [rng.randint(1, 9)] * 2,
    "non-uniform": lambda rng: [rng.randint(1, 30), rng.randint(1, 30)],
    "fractional": lambda rng: [rng.uniform(0.01, 1), rng.uniform(0.01, 1)],
    "spread": lambda rng: [10 ** rng.uniform(-9, 9), 10 ** rng.uniform(-9, 9)],
}
PAIR = {"rug": {"Ann": 3.0, "Bo": 3.0}, "lamp": {"Ann": 2.0, "Bo": 2.0}}


def random_instance(rng, weights):
    wishes = {agent: {} for agent in range(rng.randint(2, 5))}
    for item in range(rng.randint(len(wishes), 11)):
        for weight in weights(rng):  # the same agent twice makes a loop
            wishes[rng.randrange(len(wishes))][item] = weight
    return mv.Instance(wishes)


def only(run, kind):
    return [step for step in run.steps if isinstance(step, kind)]


@pytest.mark.slow
@pytest.mark.parametrize("kind", WEIGHTS)
def test_value_and_bound_hold_against_brute_force(kind):
    rng = random.Random(kind)
    for _ in range(75):
        instance, epsilon = random_instance(rng, WEIGHTS[kind]), rng.choice([0.01, 0.1, 1])
        run, best = mv.solve(instance, "orientation", epsilon=epsilon, leftovers=False), optimum(instance)
        assert_sound(run)
        assert run.value >= best / (2 + epsilon) and run.upper_bound >= best * (1 - 1e-12)


@pytest.mark.parametrize("kind", WEIGHTS)
def test_prices_from_the_interior_give_sound_answers_and_a_vertex_as_the_mix(kind, monkeypatch):
    monkeypatch.setattr(configuration_lp, "MANY_COLUMNS", 0)
    rng = random.Random(kind)
    for _ in range(20):
        instance = random_instance(rng, WEIGHTS[kind])
        run, best = mv.solve(instance, "orientation", epsilon=0.01, leftovers=False), optimum(instance)
        assert_sound(run)
        assert run.value >= best / 2.01 and run.upper_bound >= best * (1 - 1e-12)
        for step in only(run, method.GuessMet):
            names = instance.labelled.agents + instance.labelled.items
            uses = [[name in (agent, *bundle) for name in names] for agent, bundle in step.mix]
            assert np.linalg.matrix_rank(np.array(uses, dtype=float)) == len(step.mix)


@pytest.mark.slow
def test_the_factor_holds_where_the_lp_is_fractional():
    """Random graphs nearly always have a whole LP solution. One heavy edge or two light ones does not."""
    rng, rounded = random.Random(0), 0
    for _ in range(60):
        wishes = {agent: {} for agent in range(4)}
        for ends, heavy in [((0, 1), 2), ((2, 3), 2), ((0, 2), 1), ((2, 1), 1), ((1, 3), 1), ((3, 0), 1)]:
            for agent in ends:
                wishes[agent][ends] = heavy * rng.uniform(1, 1.4)
        wishes[rng.randrange(4)]["loop"] = rng.random()
        run, best = mv.solve(wishes, "orientation", leftovers=False), optimum(mv.Instance(wishes))
        assert_sound(run)
        assert run.upper_bound >= best and run.value >= best / 2.1
        rounded += bool(only(run, method.ItemsSplit)[0].fractional)
    assert rounded > 30


@pytest.mark.slow
def test_a_guess_is_refuted_only_above_the_optimum():
    rng, outcomes = random.Random(1), set()
    for _ in range(40):
        instance = random_instance(rng, WEIGHTS["fractional"])
        best = optimum(instance) or 1e-3
        for guess in (best, 1.3 * best, 2.2 * best):
            run = mv.solve(instance, "orientation", guess=guess, leftovers=False)
            outcomes.add(run.outcome)
            assert run.first_failure is None
            if run.outcome == "infeasible":
                assert optimum(instance) < guess and run.allocation is None
            else:
                assert run.value >= guess / 2.1
    assert outcomes == {"allocated", "infeasible"}


def test_a_vertex_of_degree_60_needs_few_of_its_bundles():
    rng = random.Random(0)
    worth = [rng.uniform(1, 2) for _ in range(60)]
    run = mv.solve([worth, worth], "orientation", leftovers=False)
    assert_sound(run)
    assert 0.999 * sum(worth) / 2 <= run.upper_bound <= 2.1 * run.value
    assert sum(len(step.offers) for step in only(run, configuration_lp.BundlesPriced)) < 100


def test_the_knapsack_is_no_dearer_than_the_best_full_bundle():
    rng = random.Random(0)
    for _ in range(300):
        worth = {f"i{k}": rng.uniform(0.1, 9) for k in range(rng.randint(0, 7))}
        prices = {item: rng.choice([0, rng.random(), rng.random()]) for item in worth}
        need, slack = rng.uniform(1, 20), rng.choice([0.3, 0.02])
        subsets = [s for n in range(8) for s in combinations(worth, n) if sum(map(worth.get, s)) >= need]
        price, bundle = cheapest_bundle(worth, prices, need, slack)
        assert price <= min((sum(map(prices.get, s)) for s in subsets), default=math.inf) + 1e-12
        if price < math.inf:
            assert price == pytest.approx(sum(map(prices.get, bundle)))
            assert sum(map(worth.get, bundle)) >= (1 - slack) * need


def test_an_item_that_three_agents_want_is_named():
    with pytest.raises(mv.InputError, match=r"'piano' is wanted by 3 agents \(Ann, Bo, Cy\)"):
        mv.solve(mv.examples.story(), "orientation")


def test_an_item_may_be_used_less_than_once():
    """With the printed equality, three items could not be used up by two bundles of one item."""
    run = mv.solve([[1, 1, 1], [1, 1, 1]], "orientation", guess=1, leftovers=False)
    assert_sound(run)
    assert sum(z * len(bundle) for (_, bundle), z in only(run, method.MixChosen)[0].mix.items()) == 2


def test_an_item_that_one_agent_wants_is_given_outright_and_an_unwanted_one_dropped():
    """The printed equality counts such an item twice, so Ann could have only half of her hat."""
    wishes = {"Ann": {"hat": 4, "junk": 0}, "Bo": {"rug": 4, "cup": 1}}
    run = mv.solve(wishes, "orientation", guess=4, leftovers=False)
    assert run.allocation == {"Ann": ["hat"], "Bo": ["rug", "cup"]}


@pytest.mark.parametrize("rows", [[[0, 0], [0, 0]], [[1], [1]], [[5, 5], [0, 0]]])
def test_an_optimum_of_zero_still_ends_allocated(rows):
    run = mv.solve(rows, "orientation")
    assert_sound(run)
    assert run.value == run.upper_bound == 0


def test_a_time_limit_ends_the_search_and_says_so():
    graph = nx.random_regular_graph(6, 20, seed=0)
    wishes = {v: {(min(v, u), max(v, u)): 10 for u in graph[v]} for v in graph}
    run = mv.solve(wishes, "orientation", time_limit=1e-9)
    assert_sound(run)
    assert "time limit" in run.reason and run.upper_bound >= 30
    assert mv.solve(wishes, "orientation", time_limit=1e-9, guess=20).outcome == "inconclusive"


def test_epsilon_may_be_tiny_or_huge_within_reason():
    instance = random_instance(random.Random(3), WEIGHTS["fractional"])
    for epsilon in (1e-7, 1e30):
        assert_sound(mv.solve(instance, "orientation", epsilon=epsilon))
    with pytest.raises(mv.InputError, match="epsilon"):
        mv.solve(instance, "orientation", epsilon=1e-30)


@pytest.mark.parametrize(
    "mix, named",
    [
        ({("Ann", ("rug",)): 1, ("Bo", ("rug",)): 1}, "rug"),
        ({("Ann", ("rug",)): 1, ("Bo", ("lamp",)): 0.5}, "Bo"),
        ({("Ann", ("rug",)): 1, ("Bo", ()): 1}, "Bo"),
    ],
)
def test_a_wrong_mix_is_caught(mix, named):
    assert check_mix(PAIR, ["Ann", "Bo"], {("Ann", ("rug",)): 1, ("Bo", ("lamp",)): 1}, 2).ok
    assert check_mix(PAIR, ["Ann", "Bo"], mix, 2).nodes == (named,)


def test_prices_that_prove_nothing_are_caught():
    def refutes(guess, prices):
        return check_refutation(PAIR, ["Ann", "Bo"], guess, prices, 0.01).ok

    assert refutes(3, {"rug": 1}) and refutes(6, {})
    assert not refutes(2, {"rug": 1}) and not refutes(3, {"lamp": 1}) and not refutes(2, {"rug": -1})


def test_a_split_that_spares_no_item_is_caught():
    assert check_split(PAIR, ["Ann", "Bo"], {}, PAIR, 2).ok
    assert check_split(PAIR, ["Ann", "Bo"], {}, PAIR, 3).nodes == ("Ann", "Bo")


def test_a_pricing_step_that_overcharges_is_caught(monkeypatch):
    monkeypatch.setattr(configuration_lp, "cheapest_bundle", lambda *_: (1.0, ()))
    run = mv.solve([[3, 2], [3, 2]], "orientation")
    assert run.outcome == "inconclusive" and run.upper_bound is None
    assert [check.name for check in run.checks if not check.ok] == ["The prices refute the guess"]


def test_the_graph_has_a_loop_for_an_item_with_one_taker():
    assert edges_of(mv.Instance({"Ann": {"hat": 1, "rug": 2}, "Bo": {"rug": 3, "junk": 0}})) == {
        "hat": {"Ann": 1},
        "rug": {"Ann": 2, "Bo": 3},
    }


@pytest.mark.slow
def test_a_run_does_not_depend_on_the_hash_seed():
    code = (
        "import maxmin_viz as mv; from maxmin_viz.views.frames import frame\n"
        "for run in mv.solve(mv.examples.tool_shed(), 'orientation'), mv.hardness([[1, 2], [-1]]):\n"
        "    print(ascii([run.allocation, *(frame(run, k) for k in range(len(run.steps)))]))"
    )
    outputs = {
        subprocess.check_output([sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    }
    assert len(outputs) == 1
