"""Our methods as an algorithm for fairpyx."""

from typing import Any

from ..methods import solve
from ..model.errors import InputError
from ..model.instance import Instance


def fairpyx_algorithm(builder: Any, method: str = "main", **options: Any) -> None:
    """For `fairpyx.divide(mv.fairpyx_algorithm, valuations=..., method="exact")`; options go on to `solve`.

    Capacities and conflicts are outside our problem. They are ignored with a warning, and an allocation
    that breaks one raises InputError.
    """
    options.pop("explanation_logger", None)
    if any(builder.bundles.values()):
        raise InputError("Our methods start from nothing, and some items have been given out already.")
    run = solve(Instance(builder.instance), method, **options)
    if run.allocation is None:
        raise InputError(f"The run ended {run.outcome}, so there is no allocation for fairpyx. {run.reason}")
    for agent, items in run.allocation.items():
        for item in items:
            try:
                builder.give(agent, item)
            except ValueError as error:
                raise InputError(
                    f"Our methods know no capacities or conflicts, and broke one: {error}."
                ) from None
