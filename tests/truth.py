"""Independent truth for the tests: nothing here uses the package's algorithms."""

import numpy as np


def optimum(instance):
    """The max-min value, by trying every way to give each item to an agent that wants it."""
    totals = np.zeros((1, len(instance.agents)))
    for column in instance.matrix.T:
        gifts = np.diag(column)[column > 0]
        if len(gifts):
            totals = np.unique((totals[:, None] + gifts).reshape(-1, len(column)), axis=0)
    return float(totals.min(axis=1).max())


def assert_sound(run):
    """The run is allocated, validly, at the value it states, with every check green."""
    assert [check for check in run.checks if not check.ok] == []
    assert run.outcome == "allocated", run.reason
    instance, given = run.instance, [item for items in run.allocation.values() for item in items]
    assert list(run.allocation) == list(instance.agents)
    assert len(given) == len(set(given)) and set(given) <= set(instance.items)
    totals = [sum(instance.utility(agent, item) for item in items) for agent, items in run.allocation.items()]
    assert np.isclose(run.value, min(totals), rtol=1e-9, atol=0)
