"""Small instances and helpers that the tests of the main algorithm share."""

import random

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

import maxmin_viz as mv
from maxmin_viz.model.canonical import Light


def canonical(heavy, light, needs=2):
    """A light agent's words are its heavy item and then its light items."""
    words = {agent: text.split() for agent, text in light.items()}
    return mv.CanonicalInstance(
        {agent: text.split() for agent, text in heavy.items()},
        {agent: Light(first, needs, tuple(rest)) for agent, (first, *rest) in words.items()},
    )


def random_canonical(seed):
    """Up to eleven agents, with loops, chains of heavy agents and unequal needs."""
    rng = random.Random(seed)
    heavy_items = [f"h{k}" for k in range(rng.randint(1, 6))]
    free = [f"s{k}" for k in range(rng.randint(1, 8))]
    count = rng.randint(1, 5)
    wanted = heavy_items + [f"p{k}" for k in range(rng.randint(0, count - 1))]
    light = {}
    for k, own in enumerate(heavy_items):
        pool = [item for item in (free if rng.random() < 0.4 else free + wanted) if item != own]
        needs = rng.randint(1, 4)
        light[f"L{k}"] = Light(own, needs, tuple(rng.sample(pool, min(len(pool), needs + rng.randint(0, 3)))))
    heavy = {f"H{k}": rng.sample(wanted, min(len(wanted), rng.randint(1, 3))) for k in range(count)}
    return mv.CanonicalInstance(heavy, light)


def many_small_items(seed):
    """An instance and a value that some allocation reaches, at which few items are heavy or none."""
    rng = random.Random(seed)
    agents, items = rng.randint(1, 3), rng.choice([20, 50, 70, 130])
    values = rng.choice([[5, 6], [0, 4, 5, 6, 6, 6], [1, 2, 3, 4]])
    matrix = np.array([rng.choices(values, k=items) for _ in range(agents)])
    return mv.Instance(matrix), float(min(row[a::agents].sum() for a, row in enumerate(matrix)))


def best_value(instance):
    """The optimum by scipy's MILP, for instances past brute force."""
    (m, n), (agent, item) = instance.matrix.shape, np.nonzero(instance.matrix)
    pairs = np.arange(len(agent))
    totals, holders = np.zeros((m, len(pairs) + 1)), np.zeros((n, len(pairs) + 1))
    totals[agent, pairs], totals[:, -1], holders[item, pairs] = instance.matrix[agent, item], -1, 1
    result = milp(
        np.r_[np.zeros(len(pairs)), -1],
        constraints=[LinearConstraint(totals, lb=0), LinearConstraint(holders, ub=1)],
        integrality=np.r_[np.ones(len(pairs)), 0],
        bounds=Bounds(0, np.r_[np.ones(len(pairs)), np.inf]),
    )
    return round(-result.fun, 4)


def example(name, **changes):
    return mv.examples.EXAMPLES[name].run(**changes)


def steps(run, kind):
    return [step for step in run.steps if type(step) is kind]


def failed(checks):
    """The names of the checks that do not hold."""
    return [check.name for check in checks if not check.ok]
