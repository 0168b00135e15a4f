"""The layered LP of §4.2, in compact form: a variable for each tuple and each of its edges.

A heavy agent passes on exactly what it takes, so it is merged with its private item and only the edges
item → agent need variables. One commodity serves all the children of a tuple.
"""

import math
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ..model.errors import SolverError, TooLarge
from ..model.evidence import Capacity, Shortage
from ..model.fractional import Chain, Fractional
from ..model.network import Network
from ..model.steps import Step
from ..model.tolerance import FINE, SPREAD_FEASIBILITY, SPREAD_GAPS, TOL
from ..solvers.backend import feasible, highs, least_squares, vertex
from ..solvers.flow_paths import split_into_paths
from ..solvers.rows import Rows
from .layered_graph import LayeredGraph, Supply

if TYPE_CHECKING:
    import cvxpy as cp
    from scipy.sparse import csr_array

MAX_VARIABLES = 500_000
WATCHABLE_VARIABLES = 2_000
"""point="auto" is the spread point up to this size and a vertex, which is faster, above it."""

_EQUAL = {"terminals": 1, "demand": 0, "conservation": 0}
_SIDE = _EQUAL | {
    "terminal-capacity": 1,
    "agent-total": 1,
    "agent-tuple": 0,
    "item-total": 1,
    "item-tuple": 0,
    "item-own": 0,
}
"""Each family's right side. The equalities come first, and the rest are upper bounds."""
_SINK = -1
# With a capacity row for each variable and most entries ±1, HiGHS's presolve, scaling and default pricing
# cost more than they save.
_SIMPLEX: dict[str, Any] = {
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,
}


@dataclass
class LPSolved(Step):
    phase = "lp"
    solution: Fractional
    point: str


@dataclass
class FlowMapped(Step):
    """The same point, with the copies of each vertex put back together."""

    phase = "lp"
    solution: Fractional


@dataclass
class SolvedBelowQuota(Step):
    """A point that promises less than the quotas. It rules out `infeasible`, and is not rounded."""

    phase = "lp"
    solution: Fractional
    quota: dict[str, int]


@dataclass
class LPInfeasible(Step):
    phase = "lp"
    event = "no solution"
    shortage: Shortage

    @property
    def cut_off(self) -> list[str]:
        """The terminals that no flow can reach at all, if there are any."""
        return [] if self.shortage.prices else list(self.shortage.terminals)


class LayeredLP:
    """The LP as one sparse matrix over a vector z, with the families in `without` left out."""

    def __init__(
        self, network: Network, graph: LayeredGraph, point: str, without: Collection[str] = ()
    ) -> None:
        size = graph.variables()
        if size > MAX_VARIABLES:
            lower = "`layers`" if len(graph.levels) > 1 else "the number of agents or items"
            raise TooLarge(
                f"With layers={len(graph.levels)} the LP would have {size:,} variables, past the limit of "
                f"{MAX_VARIABLES:,}. Lower {lower}."
            )
        self.network, self.graph = network, graph
        self.point = point if point != "auto" else "spread" if size <= WATCHABLE_VARIABLES else "vertex"
        self._y = {chain: column for column, chain in enumerate(graph.chains())}
        self._first: dict[Chain | None, int] = {}  # where each commodity's edge variables begin
        self._index = {item: k for k, item in enumerate(network.instance.items)}
        self._rows = {name: rows for name, rows in self._build().items() if rows}
        self._matrix = {name: rows.matrix(max(size, 1)) for name, rows in self._rows.items()}
        self._kept = [name for name in self._rows if name not in without]
        # The capacities imply z ≤ 1, and the simplex method is faster for being told.
        self._most = np.inf if without else 1

    def _stacked(self, families: list[str]) -> tuple["csr_array", np.ndarray, np.ndarray]:
        """These families' rows, with the least and the most that each row may be."""
        from scipy.sparse import vstack

        heights = [self._matrix[name].shape[0] for name in families]
        low = np.repeat([_EQUAL.get(name, -np.inf) for name in families], heights)
        high = np.repeat([_SIDE[name] for name in families], heights)
        return vstack([self._matrix[name] for name in families], format="csr"), low, high

    @cached_property
    def problem(self) -> "cp.Problem":
        """The LP for cvxpy. Once it has been read or replaced, it is what `solve` solves."""
        import cvxpy as cp

        matrix, low, high = self._stacked(self._kept)
        z = self._z = cp.Variable(matrix.shape[1], "z", nonneg=True)
        equal = low == high
        constraints = [matrix[equal] @ z == high[equal], matrix[~equal] @ z <= high[~equal]]
        return cp.Problem(
            cp.Minimize(cp.sum_squares(z) if self.point == "spread" else cp.sum(z)), constraints
        )

    def _build(self) -> dict[str, Rows]:
        """Rows are keyed by (group, node): "item i, in this commodity" or "agent A, under this tuple"."""
        graph, y = self.graph, self._y
        terminals, capacity, demand, conservation = Rows(), Rows(), Rows(), Rows()
        agent_total, agent_tuple, item_total, item_tuple, item_own = Rows(), Rows(), Rows(), Rows(), Rows()
        column = len(y)

        def commodity(key: Chain | None, supply: Supply, senders: list[Chain]) -> tuple[np.ndarray, ...]:
            """Give a commodity its variables. A private item sends on what its owner takes or sends."""
            nonlocal column
            self._first[key], columns = column, np.arange(column, column + len(supply.edges))
            column += len(supply.edges)
            tails, heads, owned = self._ends(supply)
            conservation.add(key, tails[owned], columns[owned])
            conservation.add(key, heads[heads != _SINK], columns[heads != _SINK], -1)
            conservation.add(key, self._heavy_items(senders), [y[sender] for sender in senders], -1)
            return tails, columns, columns[heads == _SINK]

        # Part 1: flow to the terminals.
        tails, columns, arriving = commodity(None, graph.to_terminals, graph.tops())
        place = {terminal: k for k, terminal in enumerate(self.network.terminals)}
        terminals.add(None, [place[a] for _, a in graph.to_terminals.edges if a in place], arriving)
        terminals.add(None, list(place.values()), [0] * len(place), 0)  # a row even where no edge arrives
        capacity.add(None, tails, columns)

        # Parts 2 and 3: flow among the light agents, and its routing.
        for chain in y:
            supply, copy = graph.supply(chain), (chain.height, chain.level)
            tails, columns, arriving = commodity(chain, supply, [chain.child(a) for a in supply.feeders])
            demand.add(chain, np.zeros(len(arriving)), arriving)
            demand.add(chain, [0], [y[chain]], -graph.needs[chain.agent])
            agent_total.add(copy, self._heavy_items([chain]), [y[chain]])
            item_total.add(copy, tails, columns)
            item_own.add(chain, tails, columns, less=y[chain])
            for above in chain.prefixes()[:-1]:
                agent_tuple.add((above, chain.level), self._heavy_items([chain]), [y[chain]], less=y[above])
                item_tuple.add((above, chain.level), tails, columns, less=y[above])

        families = [terminals, demand, conservation, capacity]
        families += [agent_total, agent_tuple, item_total, item_tuple, item_own]
        return dict(zip(_SIDE, families, strict=True))

    def _ends(self, supply: Supply) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For each edge: its item, the private item it frees (or _SINK), and whether its item is private."""
        index, network = self._index, self.network
        frees = {
            agent: index[network.private[agent]]
            if agent in network.instance.heavy and agent in network.private
            else _SINK
            for agent in {agent for _, agent in supply.edges}
        }
        return (
            np.array([index[item] for item, _ in supply.edges], dtype=int),
            np.array([frees[agent] for _, agent in supply.edges], dtype=int),
            np.array([item in network.owner for item, _ in supply.edges], dtype=bool),
        )

    def _heavy_items(self, chains: list[Chain]) -> list[int]:
        return [self._index[self.network.private[chain.agent]] for chain in chains]

    def solve(self, seconds: float = math.inf) -> Fractional | None:
        """A point of the LP, or None if the solver finds none. Raises TimeoutError after `seconds`."""
        deadline = time.monotonic() + seconds
        # cvxpy takes longer to compile a small LP than the solvers take to solve it.
        z = self._solve_problem(deadline) if "problem" in vars(self) else self._solve_matrix(deadline)
        return None if z is None else self._read(z)

    def _solve_matrix(self, deadline: float) -> np.ndarray | None:
        matrix, low, high = self._stacked(self._kept)
        cost, seconds = np.ones(matrix.shape[1]), deadline - time.monotonic()
        # The simplex method alone judges feasibility: an interior point can miss it either way.
        z = vertex(cost, matrix, (low, high), (0, self._most), time_limit=seconds, **_SIMPLEX)
        if z is None or self.point != "spread":
            return z
        return _spread(partial(least_squares, matrix, high, int((low == high).sum())), deadline)

    def _solve_problem(self, deadline: float) -> np.ndarray | None:
        import cvxpy as cp

        def point(problem: cp.Problem, solver: str, **settings: Any) -> np.ndarray | None:
            return np.asarray(self._z.value) if feasible(problem, solver, **settings) else None

        spread = self.point == "spread"
        linear = cp.Problem(cp.Minimize(0), self.problem.constraints) if spread else self.problem
        z = point(linear, "HIGHS", time_limit=deadline - time.monotonic(), **_SIMPLEX)
        if z is None or not spread:
            return z
        return _spread(partial(point, self.problem, "CLARABEL"), deadline)

    def shortage(self, seconds: float = math.inf) -> Shortage:
        """Why the LP has no solution: send the terminals as much as can be, and read prices off the dual.

        The items' capacities imply the agents', so the prices fall on items alone.
        """
        names = [name for name in self._matrix if not name.startswith("agent")]
        matrix, low, high = self._stacked(names)
        family = np.repeat(names, [self._matrix[name].shape[0] for name in names])
        low[family == "terminals"] = -np.inf
        served = self._matrix["terminals"].sum(axis=0)
        solver = highs(-served, matrix, (low, high), (0, np.inf), time_limit=seconds, **_SIMPLEX)
        dual, items, prices = -np.array(solver.getSolution().row_dual), self.network.instance.items, {}
        for name in (name for name in names if name not in _EQUAL):
            for (group, k), price in zip(self._rows[name].names(), dual[family == name], strict=True):
                if price > FINE:
                    prices[_capacity(name, group, items[k])] = float(price)
        # A terminal whose own row has the dual value 1 is served for nothing, and is no part of the shortage.
        unpaid = dict(zip(self.network.terminals, dual[family == "terminals"].tolist(), strict=True))
        unpaid = {terminal: value for terminal, value in unpaid.items() if value < 1 - TOL}
        most = sum(unpaid.values()) + sum(price for capacity, price in prices.items() if not capacity.under)
        return Shortage(tuple(unpaid), most, prices)

    def _read(self, z: np.ndarray) -> Fractional:
        def paths(key: Chain | None, supply: Supply) -> list:
            values = z[self._first[key] : self._first[key] + len(supply.edges)]
            used = {supply.edges[k]: float(values[k]) for k in np.flatnonzero(values > TOL)}
            return split_into_paths(self.network, used)

        y = {chain: float(z[column]) for chain, column in self._y.items() if z[column] > TOL}
        flow = {chain: paths(chain, self.graph.supply(chain)) for chain in y}
        return Fractional(self.graph.needs, y, flow, paths(None, self.graph.to_terminals))


def _spread(solve: Callable[..., np.ndarray | None], deadline: float) -> np.ndarray:
    """The point that Clarabel finds at the finest gap that it can reach."""
    failure = "CLARABEL found no point of an LP that has one."
    for gap in SPREAD_GAPS:
        settings = {"tol_gap_abs": gap, "tol_gap_rel": gap, "tol_feas": SPREAD_FEASIBILITY}
        try:
            if (z := solve(time_limit=deadline - time.monotonic(), **settings)) is not None:
                return z
        except SolverError as error:
            failure = str(error)
    raise SolverError(f'{failure} Try point="vertex".')


def _capacity(family: str, group: Any, item: str) -> Capacity:
    """The capacity behind a row of `LayeredLP._build`."""
    if family == "terminal-capacity":
        return Capacity(item)
    if family == "item-total":
        return Capacity(item, *group)
    chain, level = (group, group.level) if family == "item-own" else group
    return Capacity(item, chain.height, level, chain.agents)
