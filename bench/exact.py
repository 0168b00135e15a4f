"""`exact` against scipy's `milp` and OR-Tools' CP-SAT on the plain assignment model.

Each rival runs in a process of its own, because OR-Tools and highspy each bring a copy of HiGHS.
Install the `bench` extra, or set MAXMIN_VIZ_ORTOOLS_PYTHON to another Python that has OR-Tools.
"""

import itertools
import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from . import Row

SIZES = ((20, 100), (50, 500))
KINDS = ("uniform", "restricted", "identical")


def utilities(kind: str, agents: int, items: int, seed: int = 0) -> np.ndarray:
    """Whole numbers in 1..100: one for each pair, or one for each item, wanted by 30% or by all."""
    rng = np.random.default_rng(seed)
    if kind == "uniform":
        return rng.integers(1, 101, (agents, items))
    return rng.integers(1, 101, items) * (rng.random((agents, items)) < (0.3 if kind == "restricted" else 1))


def rows(seconds: float = 10, seed: int = 0, sizes: tuple[tuple[int, int], ...] = SIZES) -> Iterator[Row]:
    """A row for each size and kind. The solvers run one after another, each for at most `seconds`."""
    import maxmin_viz as mv

    for (agents, items), kind in itertools.product(sizes, KINDS):
        matrix = utilities(kind, agents, items, seed)
        began = time.perf_counter()
        run = mv.solve(matrix, "exact", time_limit=seconds, progress=False)
        took = time.perf_counter() - began
        assert run.value is not None
        milp, cp_sat = (_ask(name, matrix, seconds) for name in _RIVALS)
        best = max(milp or 0, cp_sat or 0)
        rivals = f"milp {milp:g}, CP-SAT " + ("SKIPPED: no OR-Tools" if cp_sat is None else f"{cp_sat:g}")
        yield Row(
            f"`exact`, {seconds:g} s limit, {kind} {agents} × {items}",
            "a value as good as milp's and CP-SAT's",
            f"{run.value:g} (bound {run.upper_bound:g}) in {took:.1f} s; {rivals}",
            f"{run.value / best:.3f}" if best else "",
            None if cp_sat is None and run.value >= best else run.value >= best,
        )


def _ask(rival: str, matrix: np.ndarray, seconds: float) -> float | None:
    """The value of a rival's allocation, added up here."""
    python = os.environ.get("MAXMIN_VIZ_ORTOOLS_PYTHON") if rival == "cp_sat" else None
    command = [python or sys.executable, "-m", __name__, rival, str(seconds)]
    done = subprocess.run(
        command,
        input=json.dumps(matrix.tolist()),
        capture_output=True,
        text=True,
        cwd=Path(__file__).parents[1],
    )
    if "No module named 'ortools'" in done.stderr:
        return None
    if done.returncode:
        raise RuntimeError(f"{rival} failed:\n{done.stderr}")
    given = np.zeros_like(matrix)
    for agent, item in json.loads(done.stdout.splitlines()[-1]):
        given[agent, item] = 1
    assert given.sum(axis=0).max() <= 1
    return float((matrix * given).sum(axis=1).min())


def _milp(matrix: np.ndarray, seconds: float) -> list[list[int]]:
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import coo_array, hstack

    (m, n), (agent, item) = matrix.shape, np.nonzero(matrix)
    pairs = np.arange(len(agent))
    totals = hstack([coo_array((matrix[agent, item], (agent, pairs)), (m, len(pairs))), -np.ones((m, 1))])
    holders = coo_array((np.ones(len(pairs)), (item, pairs)), (n, len(pairs) + 1))
    result = milp(
        np.r_[np.zeros(len(pairs)), -1],
        constraints=[LinearConstraint(totals, lb=0), LinearConstraint(holders, ub=1)],
        integrality=np.ones(len(pairs) + 1),
        bounds=Bounds(0, np.r_[np.ones(len(pairs)), np.inf]),
        options={"time_limit": seconds},
    )
    return [] if result.x is None else np.argwhere(matrix)[result.x[:-1] > 0.5].tolist()


def _cp_sat(matrix: np.ndarray, seconds: float) -> list[list[int]]:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    gets = {(a, i): model.new_bool_var("") for a, i in np.argwhere(matrix).tolist()}
    least = model.new_int_var(0, int(matrix.sum(axis=1).min()), "")
    for a, row in enumerate(matrix):
        model.add(sum(int(row[i]) * gets[a, i] for i in np.flatnonzero(row)) >= least)
    for i, column in enumerate(matrix.T):
        model.add_at_most_one(gets[a, i] for a in np.flatnonzero(column))
    model.maximize(least)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return [list(pair) for pair, chosen in gets.items() if found and solver.value(chosen)]


_RIVALS = {"milp": _milp, "cp_sat": _cp_sat}

if __name__ == "__main__":
    print(json.dumps(_RIVALS[sys.argv[1]](np.array(json.load(sys.stdin)), float(sys.argv[2]))))
