"""The one door to the numerical solvers."""

import warnings
from typing import TYPE_CHECKING, Any

from ..model.errors import SolverError

if TYPE_CHECKING:
    import cvxpy as cp


def feasible(problem: "cp.Problem", solver: str = "HIGHS", **settings: Any) -> bool:
    """Solve a bounded problem. True leaves an optimum in its variables; False means it has no solution.

    Anything less certain raises `SolverError`.
    """
    import cvxpy as cp

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # cvxpy's echo of the status read below
            problem.solve(solver=solver, **settings)
    except cp.SolverError as error:
        raise SolverError(f"{solver} failed: {error}") from error
    if problem.status not in (cp.OPTIMAL, cp.INFEASIBLE, "infeasible_or_unbounded"):
        raise SolverError(f"{solver} ended with the status {problem.status!r}.")
    return problem.status == cp.OPTIMAL
