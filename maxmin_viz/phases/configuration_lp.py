"""The configuration LP of §6.1, by column generation.

Each agent takes a mix of bundles worth M, and no item is used more than once in all. There are too many
bundles to list, so we solve the LP over those found so far, read a price for each item off its dual, and
ask each agent for its cheapest bundle at those prices.

An item that only one agent wants is that agent's from the start, and is listed in no bundle.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..model.errors import SolverError
from ..model.graph import Column, Edges, Mix, usage_of, wishes_of
from ..model.steps import Record, Step, ignore
from ..model.tolerance import FINE, SAFE, TOL
from ..solvers.backend import feasible
from .knapsack import cheapest_bundle

MANY_COLUMNS = 500
CLEARLY_SHORT = 0.01  # of one agent's mix: far beyond the error of an interior point


class Offer(NamedTuple):
    """An agent's cheapest bundle. It helps the LP if its price is below the agent's `budget`."""

    bundle: tuple[str, ...]
    worth: float
    price: float
    budget: float


@dataclass
class BundlesPriced(Step):
    """The `offers` join the LP. A guess's first offers have an infinite budget."""

    phase = "configuration LP"
    guess: float
    offers: dict[str, Offer]


@dataclass
class MasterSolved(Step):
    """The LP over `columns` bundles leaves the agents in `short` without a full mix. Zeros are left out."""

    phase = "configuration LP"
    guess: float
    columns: int
    short: dict[str, float]
    prices: dict[str, float]


class Refutation(NamedTuple):
    """Prices at which the agents' cheapest bundles cost more, together, than all the items do."""

    prices: dict[str, float]
    costs: dict[str, float]


class Master(NamedTuple):
    mix: Mix
    short: dict[str, float]
    prices: dict[str, float]
    budgets: dict[str, float]


class ConfigurationLP:
    """LP(M) for one graph and any M. Bundles may fall short of M by the share `slack`.

    Each guess starts from the last prices, and keeps the earlier bundles that are worth enough.
    """

    def __init__(self, edges: Edges, agents: tuple[str, ...], slack: float) -> None:
        shared = {item: ends for item, ends in edges.items() if len(ends) == 2}
        loops = wishes_of({item: ends for item, ends in edges.items() if len(ends) == 1}, agents)
        self.wishes, self.slack = wishes_of(shared, agents), slack
        self.own = {agent: math.fsum(loops[agent].values()) for agent in agents}
        self._rows = {name: k for k, name in enumerate([*agents, *shared])}
        self._columns: dict[Column, float] = {}  # each bundle's worth
        self._prices: dict[str, float] = {}
        self._used = usage_of({})

    def worth(self, agent: str, bundle: tuple[str, ...]) -> float:
        return self.own[agent] + math.fsum(self.wishes[agent][item] for item in bundle)

    def solve(
        self,
        guess: float,
        record: Record = ignore,
        give_up: Callable[[], bool] = lambda: False,
        seconds: float = math.inf,
    ) -> Mix | Refutation | None:
        """A mix for every agent, or proof that no allocation reaches `guess`.

        None if told to give up, or if the solver is still at work after `seconds`.
        """
        deadline = time.monotonic() + seconds
        columns = {c: worth for c, worth in self._columns.items() if worth >= guess * (1 - self.slack)}
        self._columns, prices, budgets = columns, self._prices, dict.fromkeys(self.wishes, math.inf)
        while not give_up():
            offers = {agent: self._offer(agent, guess, prices, budgets[agent]) for agent in self.wishes}
            costs = {agent: offer.price for agent, offer in offers.items()}
            if math.fsum(costs.values()) > math.fsum(prices.values()) * (1 + FINE):
                return Refutation(prices, costs)
            if math.inf not in budgets.values():
                offers = {a: o for a, o in offers.items() if o.price < o.budget - FINE}
                if all((agent, offer.bundle) in columns for agent, offer in offers.items()):
                    raise SolverError(f"Column generation stalled at M = {guess:.6g}.")
            record(BundlesPriced(guess, offers))
            columns |= {(agent, offer.bundle): offer.worth for agent, offer in offers.items()}
            try:
                mix, short, prices, budgets = self._master(list(columns), deadline - time.monotonic())
            except TimeoutError:
                break
            self._used = usage_of(mix)
            if not short:
                return mix
            self._prices = prices
            record(MasterSolved(guess, len(columns), short, prices))
        return None

    def _offer(self, agent: str, guess: float, prices: dict[str, float], budget: float) -> Offer:
        need = guess * (1 - 100 * SAFE) - self.own[agent]  # rounded down, so that a refutation is sound
        # Most prices are 0. Among free items, it saves many rounds to avoid those that the rival is using.
        wishes = self.wishes[agent]
        rival = {item: sum(z for other, z in self._used[item].items() if other != agent) for item in wishes}
        order = sorted(wishes, key=lambda item: (-round(rival[item], 6), wishes[item]))
        price, chosen = cheapest_bundle({item: wishes[item] for item in order}, prices, need, self.slack)
        bundle = tuple(item for item in wishes if item in chosen)
        return Offer(bundle, self.worth(agent, bundle), price, budget)

    def _master(self, columns: list[Column], seconds: float) -> Master:
        """Fill the agents' mixes as far as these bundles allow. The dual gives prices and budgets."""
        import cvxpy as cp
        from scipy.sparse import csc_array

        cells = [(self._rows[x], k) for k, (agent, items) in enumerate(columns) for x in (agent, *items)]
        uses = csc_array((np.ones(len(cells)), np.array(cells).T), shape=(len(self._rows), len(columns)))
        z = cp.Variable(len(columns), nonneg=True)
        once = uses @ z <= 1  # a row for each agent and for each item
        problem = cp.Problem(cp.Maximize(cp.sum(z)), [once])
        deadline = time.monotonic() + seconds
        # A mix must be a vertex, to be sparse. Prices need not be, and those from the interior settle sooner.
        for crossover in ("choose", "on") if len(columns) > MANY_COLUMNS else ("on",):
            settings = {"solver": "ipm", "run_crossover": crossover}
            if not feasible(problem, time_limit=deadline - time.monotonic(), highs_options=settings):
                raise SolverError("The solver found no solution to an LP that z = 0 solves.")
            if np.sum(np.asarray(z.value)) < len(self.wishes) - CLEARLY_SHORT:
                break
        shares = np.asarray(z.value)
        used = dict(zip(self._rows, (uses @ shares).tolist(), strict=True))
        dual = dict(zip(self._rows, np.asarray(once.dual_value).tolist(), strict=True))
        budgets = {agent: 1 - dual.pop(agent) for agent in self.wishes}
        return Master(
            {column: share for column, share in zip(columns, shares.tolist(), strict=True) if share > TOL},
            {agent: 1 - used[agent] for agent in self.wishes if used[agent] < 1 - TOL},
            {item: price for item, price in dual.items() if price > FINE},
            budgets,
        )
