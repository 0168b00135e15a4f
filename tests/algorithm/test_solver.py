import signal
import threading

import cvxpy as cp
import numpy as np
import pytest
from scipy.sparse import csr_array

import maxmin_viz as mv
from maxmin_viz.solvers import backend as solver


def random_lp(square=False):
    rng = np.random.default_rng(0)
    A, x = rng.random((20, 50)), cp.Variable(50, nonneg=True)
    cost = cp.sum_squares(x) if square else rng.random(50) @ x + 3
    return cp.Problem(cp.Minimize(cost), [A @ x == A @ rng.random(50), x <= 1])


@pytest.mark.parametrize("name, square", [("HIGHS", False), ("CLARABEL", False), ("CLARABEL", True)])
def test_the_answer_is_the_one_cvxpy_gives(name, square):
    ours, theirs = random_lp(square), random_lp(square)
    assert solver.feasible(ours, name)
    assert ours.value == pytest.approx(theirs.solve(name))
    assert ours.variables()[0].value == pytest.approx(theirs.variables()[0].value)
    assert ours.constraints[0].dual_value == pytest.approx(theirs.constraints[0].dual_value)


@pytest.mark.parametrize("name", ["HIGHS", "CLARABEL"])
def test_no_solution_is_false_and_no_verdict_is_an_error(name):
    x = cp.Variable(2, nonneg=True)
    assert not solver.feasible(cp.Problem(cp.Minimize(0), [cp.sum(x) == 3, x <= 1]), name)
    limit = {"HIGHS": {"simplex_iteration_limit": 1}, "CLARABEL": {"max_iter": 1}}[name]
    with pytest.raises(mv.SolverError, match=name):
        solver.feasible(random_lp(), name, **limit)


def test_least_squares_tells_equalities_from_bounds_and_keeps_x_from_below_zero():
    matrix = csr_array([[1.0, 1, 1, -1], [1, 0, 0, 0], [0, 1, 0, 0]])
    assert solver.least_squares(matrix, np.array([3, 0.5, 9]), 1) == pytest.approx(
        [0.5, 1.25, 1.25, 0], abs=1e-6
    )
    assert solver.least_squares(matrix, np.array([3, -0.5, 9]), 1) is None
    with pytest.raises(mv.SolverError, match="CLARABEL.*MaxIterations"):
        solver.least_squares(matrix, np.array([3, 0.5, 9]), 1, max_iter=1)


def test_whole_variables_are_not_quietly_relaxed():
    x = cp.Variable(integer=True)
    with pytest.raises(mv.SolverError, match="whole"):
        solver.feasible(cp.Problem(cp.Minimize(x), [x >= 0.5]))


@pytest.fixture
def ctrl_c(monkeypatch):
    """Press Ctrl-C as a solver starts. Returns a function that waits for the solver and says how it ended."""
    wait, endings, over = solver._wait, [], threading.Event()

    def interrupted(work, stop, time_limit):
        monkeypatch.setattr(solver, "_wait", wait)
        told = threading.Event()

        def late_work():
            signal.raise_signal(signal.SIGINT)
            told.wait(60)
            result = work()
            endings.append(str(result.status) if result else stop.__self__.getModelStatus().name)
            over.set()

        return wait(late_work, lambda: (stop(), told.set()), time_limit)

    monkeypatch.setattr(solver, "_wait", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores SIGINT
    yield lambda: over.wait(60) and endings[0]
    signal.signal(signal.SIGINT, before)


@pytest.mark.parametrize("name, ending", [("HIGHS", "kInterrupt"), ("CLARABEL", "CallbackTerminated")])
def test_an_interrupt_stops_the_solver_and_the_problem_can_be_solved_again(ctrl_c, name, ending):
    problem = random_lp()
    with pytest.raises(KeyboardInterrupt):
        solver.feasible(problem, name)
    assert ctrl_c() == ending
    assert solver.feasible(problem, name)
    assert problem.value == pytest.approx(random_lp().solve(name))


def test_an_interrupt_stops_a_milp(ctrl_c):
    weights = np.random.default_rng(0).integers(0, 100, (5, 40))  # a market split: hours of branching
    halves = weights.sum(axis=1) // 2
    with pytest.raises(KeyboardInterrupt):
        solver.highs(np.zeros(40), csr_array(weights), (halves, halves), (0, 1), whole=True, time_limit=30)
    assert ctrl_c() == "kInterrupt"


@pytest.mark.parametrize("method, instance", [("main", mv.examples.gap(4)), ("exact", mv.examples.story())])
def test_an_interrupted_method_runs_again_as_if_nothing_had_happened(request, method, instance):
    before = mv.solve(instance, method)
    ended = request.getfixturevalue("ctrl_c")
    with pytest.raises(KeyboardInterrupt):
        mv.solve(instance, method)
    assert ended()
    after = mv.solve(instance, method)
    assert (after.outcome, after.allocation) == (before.outcome, before.allocation)
    assert len(after.steps) == len(before.steps)


def test_highs_options_reach_highs():
    with pytest.raises(mv.SolverError, match="no setting solver = 'abacus'"):
        solver.feasible(random_lp(), highs_options={"solver": "abacus"})


@pytest.fixture
def other_internals(monkeypatch):
    """A cvxpy whose compiled problem lacks the entries that we read, and which is whole for its own use."""
    compile_problem, broken = cp.Problem.get_problem_data, []

    def renamed(problem, *args, **options):
        data, *rest = compile_problem(problem, *args, **options)
        if len(args) > 1:  # as `problem.solve` calls it
            return data, *rest
        broken.append(problem)
        return {}, *rest

    monkeypatch.setattr(cp.Problem, "get_problem_data", renamed)
    yield
    assert broken


@pytest.mark.parametrize("name, square", [("HIGHS", False), ("CLARABEL", True)])
def test_with_other_internals_the_public_route_gives_the_same_answer(request, name, square):
    ours, theirs, x = random_lp(square), random_lp(square), cp.Variable()
    assert solver.feasible(ours, name)
    request.getfixturevalue("other_internals")
    assert solver.feasible(theirs, name, time_limit=100) and theirs.value == pytest.approx(ours.value)
    assert not solver.feasible(cp.Problem(cp.Minimize(0), [x >= 1, x <= 0]), name)


def test_with_other_internals_a_run_is_the_same(request):
    before = mv.examples.EXAMPLES["two-agents"].run()
    request.getfixturevalue("other_internals")
    after = mv.examples.EXAMPLES["two-agents"].run()
    assert after.allocation == before.allocation and after.first_failure is None


def test_a_solver_that_overruns_its_time_is_stopped():
    stopped = threading.Event()
    with pytest.raises(TimeoutError):
        solver._wait(lambda: stopped.wait(60), stopped.set, 0.01)
    assert stopped.is_set()


@pytest.mark.parametrize(
    "method, instance, options",
    [
        ("main", mv.examples.gap(4), {"point": "spread"}),
        ("main", mv.examples.gap(4), {"point": "vertex"}),
        ("one-layer", mv.examples.congestion(), {}),
        ("orientation", mv.examples.tool_shed(), {"guess": 7}),
        ("exact", mv.examples.story(), {}),
    ],
)
def test_the_time_limit_reaches_the_solver_and_the_reason_names_it(monkeypatch, method, instance, options):
    limits = []

    def too_slow(work, stop, time_limit):
        limits.append(time_limit)
        raise TimeoutError

    monkeypatch.setattr(solver, "_wait", too_slow)
    run = mv.solve(instance, method, time_limit=500, **options)
    assert len(limits) == 1 and 400 < limits[0] < 501
    assert "time limit of 500 s" in run.reason and "seed" not in run.reason and run.outcome != "infeasible"
