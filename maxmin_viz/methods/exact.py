"""The yardstick: the optimum, or the best allocation and bound that the time allows."""

import math
import time

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from ..model.instance import Instance
from ..phases.assignment_lp import relax, round_shares
from ..phases.assignment_milp import beat
from ..phases.bounds import bottleneck, counting_bound
from ..phases.targets import ROUNDING, reachable, unit_of
from .answer import Answer
from .trace import Trace

DEFAULT_SECONDS = 60.0


def solve(instance: Instance, trace: Trace) -> Answer:
    matrix, limit = instance.matrix, trace.options.time_limit or DEFAULT_SECONDS
    deadline = time.monotonic() + limit

    def worth(owner: np.ndarray) -> float:
        return min(math.fsum(row[owner == a]) for a, row in enumerate(matrix))

    value, bound, best = bottleneck(matrix), counting_bound(matrix), np.full(matrix.shape[1], -1)
    if value > 0:
        best = maximum_bipartite_matching(csr_array(matrix >= value), "row")
        units = [unit_of(row) for row in matrix]
        bound = min(bound, value * matrix.shape[1] * (1 + ROUNDING))
        if lp := relax(matrix, bound, limit):
            bound = reachable(lp.bound, units)
            best = max(best, round_shares(matrix, lp.shares), key=worth)
            value = worth(best)
        try:
            while bound > value * (1 + 2 * ROUNDING):
                asked = (value + bound) / 2 if bound > 1.02 * value else value
                if (found := beat(matrix, asked, units, deadline)) is None:
                    bound = reachable(asked, units)
                else:
                    best, value = found, worth(found)
            bound = value
        except TimeoutError:
            pass
    bundles = {
        agent: [instance.items[i] for i in np.flatnonzero(best == a)]
        for a, agent in enumerate(instance.agents)
    }
    reason = "This is proved optimal." if bound == value else f"The time limit of {limit:g} s ran out."
    if bound == value:
        bound = instance.value(bundles)
    return Answer("allocated", reason, bundles, bound)
