"""The one door to the numerical solvers, and the only module that leans on cvxpy's internals.

Compiled code cannot see Ctrl-C, so each solve runs on a thread of its own while the caller waits. An
interrupt or the time limit reaches the caller at once, and the solver stops at its next iteration (HiGHS
first finishes its presolve, in the background).
"""

import math
import threading
import time
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ..model.errors import SolverError

if TYPE_CHECKING:
    import cvxpy as cp
    import highspy

T = TypeVar("T")

_GRACE = 0.25  # seconds past its limit in which a solver may stop by itself

_seconds = 0.0


def seconds_inside() -> float:
    """The time this process has spent waiting for a solver. Read it before and after a run."""
    return _seconds


def feasible(
    problem: "cp.Problem", solver: str = "HIGHS", time_limit: float = math.inf, **settings: Any
) -> bool:
    """Solve a bounded problem. True leaves an optimum in its variables; False is the solver's word that
    it has no solution.

    `solver` is "HIGHS" or "CLARABEL", and the settings are those of `problem.solve`. Raises TimeoutError
    after `time_limit` seconds, and `SolverError` on any other ending.
    """
    import cvxpy as cp

    deadline = time.monotonic() + time_limit
    if time_limit <= 0:
        raise TimeoutError
    if problem.is_mixed_integer():
        raise SolverError("`feasible` takes no whole variables; `highs` does.")
    try:
        try:
            status = _solve_interruptibly(problem, solver, deadline, dict(settings))
        except (AttributeError, ImportError, LookupError, TypeError):
            # This cvxpy has other internals. The same solver then runs by the public route, deaf to Ctrl-C.
            limit = {"time_limit": time_limit} if time_limit < math.inf else {}
            problem.solve(solver, **limit, **settings)
            status = problem.status
    except (cp.SolverError, ValueError) as error:
        status = f"an error: {error}"
    if status in (cp.OPTIMAL, cp.INFEASIBLE, "infeasible_or_unbounded"):
        return status == cp.OPTIMAL
    if time.monotonic() >= deadline:
        raise TimeoutError
    raise SolverError(f"{solver} ended with {status}.")


def _solve_interruptibly(
    problem: "cp.Problem", solver: str, deadline: float, settings: dict[str, Any]
) -> str:
    """cvxpy compiles the problem and reads the answer; `problem.solve` would hide the handle that stops a
    solver. Returns cvxpy's status."""
    form = {"use_quad_obj": solver != "HIGHS"}  # or cvxpy 1.7 hands HiGHS an LP as a QP
    data, chain, inverse = problem.get_problem_data(solver, solver_opts=form)
    run = _run_highs if solver == "HIGHS" else _run_clarabel
    solution = chain.invert(run(data, deadline - time.monotonic(), settings), inverse)
    if solution.status == "optimal":
        problem.unpack(solution)
    return solution.status


def _run_highs(data: dict[str, Any], time_limit: float, settings: dict[str, Any]) -> dict[str, Any]:
    """In cvxpy's form A·x ≤ b, the equalities come first. HiGHS's own "solver" goes in `highs_options`."""
    b, low, high = data["b"], data["lower_bounds"], data["upper_bounds"]
    rows = np.where(np.arange(len(b)) < data["dims"].zero, b, -np.inf), b
    columns = -np.inf if low is None else low, np.inf if high is None else high
    settings |= settings.pop("highs_options", {})
    solver = highs(data["c"], data["A"], rows, columns, time_limit=time_limit, **settings)
    return {
        "solution": solver.getSolution(),
        "info": solver.getInfo(),
        "model_status": solver.getModelStatus().name,
        "run_time": solver.getRunTime(),
        "dual_ray": (None, False, np.full(len(b), np.nan)),  # never read
    }


def _run_clarabel(data: dict[str, Any], time_limit: float, settings: dict[str, Any]) -> Any:
    from cvxpy.reductions.solvers.conic_solvers.clarabel_conif import dims_to_solver_cones
    from scipy.sparse import csc_array, triu

    square = triu(data.get("P", csc_array((len(data["c"]),) * 2)), format="csc")
    cones = dims_to_solver_cones(data["dims"])
    return _clarabel((square, data["c"], data["A"], data["b"], cones), time_limit, settings)


def _clarabel(model: tuple[Any, ...], time_limit: float, settings: dict[str, Any]) -> Any:
    """The model is (P, c, A, b, cones): minimise x·Px/2 + c·x, with b − Ax in the cones."""
    import clarabel

    options, stopped = clarabel.DefaultSettings(), threading.Event()
    for name, value in {"verbose": False, **settings}.items():
        setattr(options, name, value)

    def work() -> Any:
        solver = clarabel.DefaultSolver(*model, options)
        solver.set_termination_callback(lambda _: stopped.is_set())
        return solver.solve()

    return _wait(work, stopped.set, time_limit)


def least_squares(
    matrix: Any, side: np.ndarray, equalities: int, time_limit: float = math.inf, **settings: Any
) -> np.ndarray | None:
    """The x ≥ 0 of least x·x with matrix·x ≤ side, where the first `equalities` rows are tight.

    None is Clarabel's word that there is no such x. Raises TimeoutError after `time_limit` seconds.
    """
    import clarabel
    from scipy.sparse import eye_array, vstack

    height, width = matrix.shape
    unit, zeros = eye_array(width, format="csr"), np.zeros(width)
    cones = [clarabel.ZeroConeT(equalities), clarabel.NonnegativeConeT(height - equalities + width)]
    model = (2 * unit).tocsc(), zeros, vstack([matrix, -unit]).tocsc(), np.r_[side, zeros], cones
    solution = _clarabel(model, time_limit, settings)
    if (status := str(solution.status)) not in ("Solved", "PrimalInfeasible"):
        raise SolverError(f"CLARABEL ended with the status {status}.")
    return np.maximum(solution.x, 0) if status == "Solved" else None


def vertex(*model: Any, **settings: Any) -> np.ndarray | None:
    """An optimum of a bounded LP, given as to `highs`. None is the solver's word that it has no solution."""
    solver = highs(*model, **settings)
    status = solver.getModelStatus().name
    if status not in ("kOptimal", "kInfeasible", "kUnboundedOrInfeasible"):
        raise SolverError(f"HiGHS ended with the status {status}.")
    return np.array(solver.getSolution().col_value) if status == "kOptimal" else None


def highs(
    cost: np.ndarray,
    matrix: Any,
    rows: tuple[Any, Any],
    columns: tuple[Any, Any],
    whole: bool = False,
    time_limit: float = math.inf,
    **settings: Any,
) -> "highspy.Highs":
    """Minimise cost·x, with `rows` the bounds on matrix·x and `columns` those on x. Returns the solver.

    Raises TimeoutError after `time_limit` seconds.
    """
    import highspy

    if time_limit <= 0:
        raise TimeoutError
    matrix, solver = matrix.tocsc(), highspy.Highs()
    for name, value in {"output_flag": False, "time_limit": float(time_limit), **settings}.items():
        if solver.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise SolverError(f"HiGHS has no setting {name} = {value!r}.")
    # Passed as arrays: filling in a `HighsLp` would copy them one number at a time.
    height, width = matrix.shape
    form = int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize), 0.0
    sides = [np.full(n, side, dtype=float) for n, pair in ((width, columns), (height, rows)) for side in pair]
    entries, kinds = (matrix.indptr, matrix.indices, matrix.data), np.full(width, whole, dtype=np.int32)
    model: list[Any] = [width, height, matrix.nnz, *form, cost, *sides, *entries, kinds]
    if solver.passModel(*model) == highspy.HighsStatus.kError:
        raise SolverError("HiGHS refused the model.")

    def work() -> None:
        solver.run()
        solver.resetThreadScheduler(False)  # as highspy's own threaded solve does, lest Windows deadlock

    solver.HandleUserInterrupt = True
    _wait(work, solver.cancelSolve, time_limit + _GRACE)
    if solver.getModelStatus() == highspy.HighsModelStatus.kTimeLimit:
        raise TimeoutError
    return solver


def _wait(work: Callable[[], T], stop: Callable[[], None], time_limit: float) -> T:
    """Return `work()`, run on another thread. On an interrupt or at the time limit, call `stop` and leave."""
    from concurrent.futures import ThreadPoolExecutor, wait

    global _seconds
    if time_limit <= 0:
        raise TimeoutError
    pool, began = ThreadPoolExecutor(1, "maxmin-solver"), time.perf_counter()
    try:
        job = pool.submit(work)
        while not wait([job], timeout=0.05).done:  # on Windows a wait without a timeout ignores Ctrl-C
            if time.perf_counter() - began > time_limit:
                raise TimeoutError
        return job.result()
    except BaseException:
        stop()
        raise
    finally:
        pool.shutdown(wait=False)
        _seconds += time.perf_counter() - began
