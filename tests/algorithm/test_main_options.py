"""Options, limits and progress."""

import math

import pytest
from cases import canonical, steps
from truth import assert_sound

import maxmin_viz as mv
from maxmin_viz.course.generators import uniform
from maxmin_viz.methods.running import progress
from maxmin_viz.phases import layered_lp
from maxmin_viz.phases.layered_graph import LayeredGraph
from maxmin_viz.phases.layered_lp import LPSolved


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("layers", value) for value in (0, 1.5, "2", True, 65)),
        *(("alpha", value) for value in (0.5, math.nan, math.inf, "2", 10**400)),
        *(("guess", value) for value in (0, -1, math.nan, [3], 10**400)),
        *(("seed", value) for value in (-1, 0.5, "a")),
        *(("without", value) for value in (["terminals"], 3, "item")),
        *(("phases", value) for value in ({"spiders": print}, {"spider": 3}, [print])),
        ("time_limit", 0),
        ("min_need", 0),
        ("max_iterations", 0),
        ("leftovers", "no"),
        ("scale_needs", 2),
        ("point", "centre"),
        ("layer", 2),
    ],
    ids=lambda value: f"{value!r:.12}",
)
def test_a_bad_option_is_named(name, value):
    with pytest.raises(mv.InputError, match=f"`{name}`"):
        mv.solve([[1, 2]], **{name: value})


def test_a_canonical_instance_takes_no_other_guess():
    with pytest.raises(mv.InputError, match="`guess`"):
        mv.solve(mv.examples.gap(2), guess=3)


def everyone_feeds_everyone(size=30):
    heavy_items = [f"h{k}" for k in range(size)]
    light = {
        f"L{k}": " ".join([own, "a", "b", *(item for item in heavy_items if item != own)])
        for k, own in enumerate(heavy_items)
    }
    return canonical({"Tom": " ".join(heavy_items)}, light)


@pytest.mark.parametrize("layers", [4, 64])
def test_a_huge_lp_is_refused_before_any_tuple_is_listed(monkeypatch, layers):
    monkeypatch.setattr(LayeredGraph, "chains", lambda _: pytest.fail("the tuples were listed"))
    with pytest.raises(mv.InputError, match=r"variables, past the limit of 500,000\. Lower `layers`"):
        mv.solve(everyone_feeds_everyone(), layers=layers)


@pytest.mark.parametrize("method", ["main", "one-layer"])
def test_a_sweep_says_which_guesses_were_too_large(monkeypatch, method):
    monkeypatch.setattr(layered_lp, "MAX_VARIABLES", 5)
    run = mv.solve(uniform(3, 12), method)
    assert_sound(run)
    skipped = [g for g in run.guesses if "past the limit" in g.reason]
    assert skipped and all(g.outcome == "inconclusive" for g in skipped)
    assert "too large" in run.reason and len(run.reason) < 300


def test_a_sweep_refuses_extra_layers_that_do_not_fit(monkeypatch):
    monkeypatch.setattr(layered_lp, "MAX_VARIABLES", 5)
    with pytest.raises(mv.InputError, match="Lower `layers`"):
        mv.solve(uniform(3, 12), layers=3)


def test_the_point_is_spread_only_while_the_lp_is_small():
    points = [steps(mv.solve(mv.examples.gap(M)), LPSolved)[0].point for M in (4, 10)]
    assert points == ["spread", "vertex"]


@pytest.mark.parametrize("refusal", [False, mv.SolverError("CLARABEL stalled.")], ids=["denies", "stalls"])
def test_a_failure_of_the_interior_point_solver_is_no_proof(monkeypatch, refusal):
    def least_squares(*model, **settings):
        if refusal:
            raise refusal

    monkeypatch.setattr(layered_lp, "least_squares", least_squares)
    with pytest.raises(mv.SolverError, match="CLARABEL.*vertex"):
        mv.solve(mv.examples.gap(4))


def test_a_gap_that_floats_cannot_reach_is_widened(monkeypatch):
    monkeypatch.setattr(layered_lp, "SPREAD_GAPS", (1e-300, 1e-12))
    assert_sound(mv.examples.EXAMPLES["two-layers"].run())


def test_the_time_limit_ends_a_sweep_with_an_allocation():
    run = mv.solve(uniform(4, 30), time_limit=1e-9)
    assert_sound(run)
    assert "time limit" in run.reason and run.value > 0
    assert mv.solve(mv.examples.gap(4), time_limit=1e-9).outcome == "inconclusive"


@pytest.mark.slow
def test_progress_goes_to_a_function_or_to_stderr_once_a_run_is_slow(monkeypatch, capsys):
    heard = []
    mv.solve(mv.examples.story(), progress=heard.append)
    mv.solve(mv.examples.gap(4), progress=heard.append)
    assert heard[0].startswith("Guess 1 of") and "Iteration 2: 1 terminal left" in heard
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    mv.solve(mv.examples.story(), progress=False)
    assert capsys.readouterr().err == ""
    mv.solve(mv.examples.story())
    assert "Guess 1 of" in capsys.readouterr().err
