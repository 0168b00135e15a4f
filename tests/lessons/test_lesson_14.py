"""The one-page algorithm, against the package's checks and the exact optimum."""

import ast
import random
from types import SimpleNamespace

import pytest
from prose import confirming
from truth import assert_sound

import maxmin_viz as mv
from maxmin_viz.checks.iteration import check_next_input, check_rerouted
from maxmin_viz.checks.network import check_private
from maxmin_viz.checks.rounding import check_almost_feasible, check_terminal_paths
from maxmin_viz.course.notebooks import notebooks
from maxmin_viz.model.network import Network

pytestmark = pytest.mark.slow
CELLS = [text for kind, text in notebooks()[14].cells() if kind == "code"]
PAGE = "\n\n".join(text for text in CELLS if text.startswith("def "))


def load(source=PAGE):
    variables = {}
    exec(CELLS[0].partition("festival =")[0] + source, variables)
    return variables


def planted(seed):
    rng = random.Random(seed)
    return mv.examples.planted(
        terminals=rng.randint(1, 3), depth=rng.randint(1, 2), decoys=3, extra_edges=12, seed=seed
    )


def test_the_prose_of_lesson_14():
    with confirming(14) as (nb, prose):
        prose.states("in layer 1, and fed through level 1")
        prose.states("its bound is 1", "capacities of 1", "in 2009", "run to 2024", "depth 3")
        prose.states("still the 2", "the factor 2", "above 2")
        assert_sound(nb.run)
        assert nb.festival.value(nb.allocation) >= 0.5
        with pytest.raises(RuntimeError, match="no solution"):
            nb.allocate(mv.examples.gap(3))


def test_the_page_is_a_page_and_uses_nothing_of_the_package():
    assert len([line for line in PAGE.splitlines() if line.strip()]) <= 220
    assert "mv" not in {node.id for node in ast.walk(ast.parse(PAGE)) if isinstance(node, ast.Name)}


def test_without_the_tuples_capacities_the_gap_is_never_refuted():
    assert PAGE.count("range(1, len(chain) + 1)") == 1
    weak = load(PAGE.replace("range(1, len(chain) + 1)", "range(1, 2)"))
    with pytest.raises(RuntimeError, match="Terminals remain"):
        weak["allocate"](mv.examples.gap(3), iterations=3)


@pytest.mark.parametrize("seed", range(24))
def test_every_iteration_passes_the_packages_checks(seed):
    """The page's functions are wrapped, so that `allocate` itself is what runs."""
    instance = mv.examples.festival() if seed % 3 == 0 else planted(seed)
    variables = load()
    page, checks, now = SimpleNamespace(**variables), [], SimpleNamespace(routed=[])
    quotas = {agent: -(-entry.needs // 2) for agent, entry in instance.light.items()}

    def network(private, feeding=()):
        return Network(
            instance, private, tuple(a for a in instance.light if a not in private), tuple(feeding)
        )

    def paths_to_terminals(_, private, flow, rng):
        now.network, now.p1 = network(private), page.paths_to_terminals(instance, private, flow, rng)
        checks.append(check_terminal_paths(now.network, now.p1))
        return now.p1

    def toss_coins(*given):
        now.selected = page.toss_coins(*given)
        return now.selected

    def route(*given):
        now.routed.append(page.route(*given))
        return now.routed[-1]

    def reroute(p1, merged):
        selected = [((agent,), 0.0) for agent in now.selected]  # the page samples no paths
        checks.extend(check_almost_feasible(now.network, p1, now.routed[-2], selected))
        paths = page.reroute(p1, merged)
        checks.append(check_rerouted(now.network, merged, paths[: len(p1)], paths[len(p1) :]))
        return paths

    def pass_on(_, private, bad, paths):
        after = page.pass_on(instance, private, bad, paths)
        checks.extend(check_next_input(network(after, (p for p in paths if p[-1] in instance.light)), quotas))
        return after

    variables.update({f.__name__: f for f in (paths_to_terminals, toss_coins, route, reroute, pass_on)})
    allocation = page.allocate(instance, seed=seed)
    assert now.routed
    checks += check_private(network(page.private_items(instance)))
    assert [check for check in checks if not check.ok] == []
    items = [item for bundle in allocation.values() for item in bundle]
    assert len(items) == len(set(items))
    assert 0.5 <= instance.value(allocation) <= mv.solve(instance, "exact").value


def test_its_lp_has_a_solution_exactly_when_the_packages_has():
    page, found = SimpleNamespace(**load()), set()
    for seed in range(12):
        instance = mv.examples.planted(terminals=1, depth=1 + seed % 3, extra_edges=4, seed=seed)
        needs = {agent: entry.needs for agent, entry in instance.light.items()}
        for layers in (1, 2):
            theirs = mv.layered_lp(instance, layers=layers)
            theirs.solve(solver="HIGHS")
            ours = page.layered_lp(instance, page.private_items(instance), needs, layers)
            assert (ours is not None) == (theirs.status == "optimal")
            found.add(ours is None)
    assert found == {True, False}


@pytest.mark.parametrize(
    "name", [name for name, each in mv.examples.EXAMPLES.items() if "method" not in each.options]
)
def test_its_phases_can_replace_the_packages(name):
    page = load()
    phases = {"decomposition": page["decompose"], "spider": page["spider"], "bad_agents": page["remove_bad"]}
    assert mv.examples.EXAMPLES[name].run(phases=phases).first_failure is None


def test_a_path_from_an_agent_to_itself_gives_way_to_a_real_one():
    instance = mv.CanonicalInstance(
        heavy={"Hal": ["i", "a"], "Jo": ["j", "fig"], "Kay": ["k", "j"]},
        light={"Leo": {"heavy_item": "a", "needs": 1, "light_items": ["i", "k"]}},
    )
    private = {"Hal": "i", "Jo": "j", "Kay": "k", "Leo": "a"}
    assert load()["route"](instance, private, ["Leo"], ["Leo"]) == [("fig", "Jo", "j", "Kay", "k", "Leo")]


def test_a_share_is_promised_only_rounded_down():
    """Each could have one fruit, a sixth of its need or more, but Lia's two slots are the cheapest."""
    light = {
        "Leo": {"heavy_item": "boat", "needs": 2, "light_items": ["fig", "pear"]},
        "Lia": {"heavy_item": "harp", "needs": 6, "light_items": ["fig", "pear"]},
    }
    instance = mv.CanonicalInstance({}, light)
    paths = load()["route"](instance, {"Leo": "boat", "Lia": "harp"}, [], ["Leo", "Lia"])
    assert sorted(paths) == [("fig", "Lia"), ("pear", "Lia")]


def test_dropping_a_path_from_an_agent_to_itself_may_cost_another_agent():
    """With Leo → boat → Hal → sofa → Leo, the fig would go to Lia."""
    instance = mv.CanonicalInstance(
        heavy={"Hal": ["sofa", "boat"]},
        light={
            "Leo": {"heavy_item": "boat", "needs": 3, "light_items": ["sofa", "fig"]},
            "Lia": {"heavy_item": "harp", "needs": 2, "light_items": ["fig"]},
        },
    )
    private = {"Hal": "sofa", "Leo": "boat", "Lia": "harp"}
    assert load()["route"](instance, private, ["Leo"], ["Leo", "Lia"]) == [("fig", "Leo")]
