import math

import pytest
from prose import confirming
from titles import points_to

import maxmin_viz as mv
from maxmin_viz.course.lessons.lesson_10 import workshop
from maxmin_viz.course.lessons.ratio import factors, ratio_slider, smallest_epsilon
from maxmin_viz.course.lessons.single_steps import every, first
from maxmin_viz.course.notebooks import notebooks
from maxmin_viz.methods.guessing import MIN_NEED, GuessesSwept
from maxmin_viz.methods.running.options import Options
from maxmin_viz.phases.profiles import FACTOR
from maxmin_viz.phases.reduction import ClassesFormed
from maxmin_viz.phases.spider import Spliced


@pytest.mark.slow
def test_the_prose_of_lesson_10():
    with confirming(10) as (nb, prose):
        run, instance = nb.run, nb.instance
        asked = workshop()
        assert (asked.agents, asked.items) == (instance.agents, instance.items)
        assert (asked.matrix == instance.matrix).all()
        (points,) = set(instance.matrix.sum(axis=1))
        prose.says(f"spread {points:g} points")
        assert run.guess > points and run.steps[1].guesses[0].guess > nb.best.value
        prose.says(f"anyone's {points:g} points")
        assert len(instance.agents) == 4 and isinstance(run.steps[1], GuessesSwept)
        _, back = points_to(prose, run, "Again, with the quotas", "The poorest agent has 17")
        sizes = sorted(map(len, back.bundles.values()))
        assert run.terminals == [1, 0] and not every(run, Spliced) and sizes[:3] == [1, 1, 1]
        poorest = min(back.bundles, key=lambda agent: instance.worth(agent, back.bundles[agent]))
        assert len(back.bundles[poorest]) == 1
        prose.says(f"with {len(instance.items) - sum(sizes)} items given to nobody")
        prose.says(f"lift the value to {run.value:g}")
        prose.says(f"OPT is at most {run.upper_bound:g}")
        assert run.upper_bound == instance.matrix.max(axis=0).sum() / len(instance.agents)
        assert nb.best.value == nb.best.upper_bound
        prose.says(f"finds that OPT is {nb.best.value:g}")

        losses = mv.ledger(run).losses
        total = losses["in all"]
        assert nb.show_ledger(run).steps[-1] == total
        prose.says(f"a factor of {total.paper / 1e6:.0f} million")
        prose.says(f"This run lost {total.measured:.2f}")
        prose.says(f"the gadget alone lost {losses['the gadget'].measured:.2f}")
        light = math.prod(loss.paper for loss in losses.values() if loss.payer == "light items")
        assert light > losses["the gadget"].paper
        assert total.paper == pytest.approx(losses["bounded utilities"].paper * light)
        assert (
            losses["layering"].measured
            > losses["rounding"].measured
            == losses["the iterations"].measured
            == 1
        )
        assert 2 ** len(first(run, ClassesFormed).needs) / (2 * len(instance.items)) == 1 / 10
        prose.says(f"lost a factor of {nb.best.value / instance.value(back.bundles):.2f}")
        assert not mv.constants(10e12).applies and mv.constants(2e13).applies
        assert mv.constants(2e13).guarantee == pytest.approx(4 * 2e13 * math.log2(2e13))
        n, h = len(instance.items), 8
        assert total.paper == pytest.approx(4 * math.log2(n) * max(n, (h + 1) * 2 * h * h**4 * math.log2(n)))
        assert total.paper > 1000 * 8 * len(instance.items) * math.log2(len(instance.items))
        prose.says("over 10 million million")
        for name in ("layers", "alpha", "max_iterations"):
            prose.says(f"`{name}` | {getattr(Options, name)} |")

        prose.says(f"`min_need` | {MIN_NEED}, and also 1 on a small table |")
        assert {guess.min_need for guess in run.steps[1].guesses} == {None, 1}

        points_to(prose, nb.few, "Bo tries one ≥16: a clash", "None fit, so OPT < 100")
        gear = nb.few.instance
        assert [
            item for item, most in zip(gear.items, gear.matrix.max(axis=0), strict=True) if most >= 16
        ] == ["tent"]
        prose.says(f"worth {FACTOR} times the bar")
        assert math.log2(30) ** 18 > 1e12

        prose.says(f"{len(nb.shares)} random instances")
        prose.states("3 agents and 8 items")
        least = [math.floor(min(row[name] for row in nb.shares)) for name in nb.shares[0]]
        prose.says("at least {}% of OPT on these, and with the leftovers at least {}%".format(*least))
        prose.says(f"keeps at least {least[2]}%")


@pytest.mark.parametrize("table", ["Ann,5\nBo,3\n", "Ann,5\nBo,0\n"], ids=["one item", "wants nothing"])
@pytest.mark.slow
def test_a_file_that_leaves_someone_with_nothing_runs_to_the_end(table, tmp_path, capsys):
    path = tmp_path / "mine.csv"
    path.write_text("agent,piano\n" + table)
    (notebook,) = [notebook for notebook in notebooks() if notebook.number == 10]
    code = "\n".join(text for kind, text in notebook.cells() if kind == "code")
    exec(code.replace('"data/workshop.csv"', repr(str(path))), {})
    said = capsys.readouterr().out
    assert "This run has no ledger" in said and "Some agent must go without" in said


@pytest.mark.parametrize("log_n", [44, 45, 48, 64, 100, 1000, 10**6])
def test_the_constants_of_the_proofs(log_n):
    """Each inequality between constants in lessons 6, 8 and 10, in logarithms where n itself appears."""
    log, least = math.log2, smallest_epsilon(log_n)
    for epsilon in (least, (least + 1) / 2, 1):
        h = math.ceil(8 / epsilon)
        beta, alpha, log_need = 25 * h**3 * log_n, 100 * h**3 * log_n, epsilon * log_n - log(h + 1)
        assert 8 <= h <= log_n / 4 - 1 and log_need >= 7 * log(log_n)
        assert 9 * h**3 * log_n * (1 + 1 / h) ** h < beta and 2 * beta <= log_n**4
        assert 2 * log(h) + 2 * h * log_n <= log_n**2
        assert (2 * h + 1) * (2 * h + 2) <= 5 * h**2
        assert h * (log(32 * h**2 * alpha) - log_need) < -log_n  # h iterations shrink n terminals below 1
        heavy, light = factors(log_n, epsilon)
        assert light < log(8 * log_n**7) < heavy
    assert factors(log_n, least)[0] == pytest.approx(log(8 * log_n**9))


def test_the_papers_own_alpha_is_too_large_for_its_count_of_iterations():
    """Even with no constant in α = h⁴ log n, once the needs are divided by h + 1."""
    log_n = 2**40
    h = math.ceil(8 / smallest_epsilon(log_n))
    shrinks_by = log_n**8 / (h + 1) / (32 * h**2 * h**4 * log_n)
    assert h * math.log2(shrinks_by) < log_n


def test_the_slider_moves_the_best_epsilon():
    slider = ratio_slider()
    slider.control.value = 256
    assert slider.still.title == "The best ε is 0.25, with h = 32 layers"
