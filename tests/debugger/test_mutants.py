"""Every mutant is caught, by `find_failure` and by its exercise, and every valid variant passes both."""

import random

import pytest
from cases import example, failed
from mutants import MUTANTS, VALID, cut_smallest, edited

import maxmin_viz as mv
from maxmin_viz.checks.decomposition import check_shares, check_trees
from maxmin_viz.checks.odds import ODDS_SEEDS, too_unlikely
from maxmin_viz.course.tasks import bad_agents, decomposition, matching, orientation, rounding, spider
from maxmin_viz.drawing.render import drawn
from maxmin_viz.methods import lp_point
from maxmin_viz.methods.running.swappable import SWAPPABLE
from maxmin_viz.phases.decomposition import decompose
from maxmin_viz.phases.orientation import orient_edges
from maxmin_viz.views.frames import frame

EXERCISES = {
    "matching": matching.write_matching,
    "decomposition": decomposition.write_decomposition,
    "rounding": rounding.write_rounding,
    "spider": spider.write_spider,
    "bad agents": bad_agents.write_bad_agents,
    "orientation": orientation.write_orientation,
}


POINTS = {}


@pytest.fixture(autouse=True)
def each_lp_is_solved_once(monkeypatch):
    """Every search meets the same few dozen LPs."""
    solve = lp_point._point

    def remembered(network, graph, point, trace):
        key = repr((network.instance.heavy, network.instance.light, network.private, graph, point))
        if key not in POINTS:
            POINTS[key] = solve(network, graph, point, trace)
        return POINTS[key]

    monkeypatch.setattr(lp_point, "_point", remembered)


def each(table):
    return pytest.mark.parametrize(
        ("phase", "name"), [(phase, name) for phase in table for name in table[phase]]
    )


def test_every_swappable_phase_has_mutants_and_valid_variants():
    assert set(MUTANTS) == set(VALID) == set(SWAPPABLE)


@pytest.mark.slow
@each(MUTANTS)
def test_a_mutant_fails_a_check_of_its_own_phase_and_is_drawn(phase, name):
    run = mv.find_failure(phase, MUTANTS[phase][name])
    assert run.outcome == "inconclusive" and run.first_failure == len(run.steps) - 1
    assert run.steps[-1].phase == phase
    opening = min(k for k, step in enumerate(run.steps) if step.phase == phase)
    for k in opening, run.first_failure:
        assert frame(run, k)["title"] != "A promise is broken"
    if phase in EXERCISES:
        verdict = EXERCISES[phase]().check(MUTANTS[phase][name])
        assert verdict.ok is False and "Failed: " in verdict.text


@pytest.mark.slow
@each(VALID)
def test_a_valid_variant_passes(phase, name, capsys):
    assert mv.find_failure(phase, VALID[phase][name]) is None
    assert f"Your {phase} function passed every check" in capsys.readouterr().out
    assert phase not in EXERCISES or EXERCISES[phase]().check(VALID[phase][name]).ok


@pytest.mark.parametrize(
    ("old", "new"),
    [("leaf == here", "False"), ("leaf == here", "leaf != here"), ("== walk[0]", "!= walk[0]")],
)
def test_a_kept_walk_that_is_trimmed_wrongly_at_a_leaf_is_caught(old, new):
    run = mv.find_failure("orientation", edited(orient_edges, old, new))
    assert run.first_failure == len(run.steps) - 1 and frame(run, run.first_failure)["title"]


@pytest.mark.parametrize("name", ["repeats a child", "level_1_by_ten", "one path"])
def test_one_run_is_enough_to_catch(name):
    run = example("two-layers", phases={"rounding": MUTANTS["rounding"][name]})
    assert "Nothing is taken twice" in failed(run.steps[-1].checks)


def test_a_cut_that_does_not_spare_the_root_is_caught():
    y = {("t", item): 1 / 4 for item in "abcd"} | {(item + k, item): 3 / 8 for item in "abcd" for k in "12"}
    x = {agent: 0 if agent == "t" else 5 / 8 for agent, _ in y}
    assert failed(check_trees(x, y, decompose(x, y))) == []
    assert failed(check_trees(x, y, cut_smallest(x, y))) == ["Theorem 3: Σx > 1/2 in a tree"]


def test_the_exercises_shares_meet_the_theorems_assumption_and_ours_passes_on_them():
    for given in decomposition.inputs():
        assert check_shares(*given.arguments).ok
        assert failed(check_trees(*given.arguments, decompose(*given.arguments))) == []


@pytest.mark.slow
@pytest.mark.parametrize("phase", EXERCISES)
def test_every_case_of_an_exercise_can_be_drawn(phase):
    for case in EXERCISES[phase]().cases():
        assert drawn(case.evidence(None))["figure"]["data"]


def test_fair_coins_pass_the_test_of_odds_and_a_third_is_not_a_half():
    rng = random.Random(0)

    def alarms(real, claimed):
        tosses = (sum(rng.random() < real for _ in range(ODDS_SEEDS)) for _ in range(200))
        return sum(too_unlikely(heads / ODDS_SEEDS, claimed, ODDS_SEEDS) for heads in tosses)

    assert [alarms(p, p) for p in (0, 0.002, 0.5, 0.99, 1)] == [0] * 5
    assert alarms(1 / 3, 1 / 2) >= 180
