"""The constraints of §4.2, tested on paths, as the paper states them, and not on the compact form."""

from collections import defaultdict
from collections.abc import Iterable

from ..model.fractional import Chain, Fractional
from ..model.network import Network
from ..model.steps import Check
from ..model.tolerance import TOL
from .network import broken_paths
from .verdict import Fault, verdict

Row = tuple[str, str, float, float]
"""A constraint: its node, where it applies, its left side and its right side."""

SLACK = 100 * TOL  # a row adds up many values, and each may be off by TOL


def check_lp(network: Network, solution: Fractional) -> dict[str, Check]:
    """One check for each family of constraints, by the family's name."""
    y = solution.y
    sums: dict[str, dict] = defaultdict(lambda: defaultdict(float))
    for path, value in solution.to_terminals:
        sums["arrives"][path[-1]] += value
        sums["leaves"][path[0]] += value
        for item in path[1::2]:
            sums["hat"][item] += value
    for chain in y:
        sums["agent-total"][chain.agent, chain.height, chain.level] += y[chain]
        for above in chain.prefixes()[:-1]:
            sums["agent-tuple"][chain.agent, above, chain.level] += y[chain]
        for path, value in solution.flow.get(chain, ()):
            sums["fed"][chain] += value
            if chain.level > 1 or path[0] in solution.needs:
                sums["sent"][chain.child(path[0])] += value
            for item in path[-2::-2]:
                sums["item-total"][item, chain.height, chain.level] += value
                sums["item-own"][item, chain, chain.level] += value
                for above in chain.prefixes()[:-1]:
                    sums["item-tuple"][item, above, chain.level] += value

    def totals(family: str) -> list[Row]:
        return [(node, f" at level {j} of G{h}", total, 1) for (node, h, j), total in sums[family].items()]

    def nested(family: str) -> list[Row]:
        return [
            (node, _under(above), total, y.get(above, 0)) for (node, above, _), total in sums[family].items()
        ]

    lower = dict.fromkeys([*(chain for chain in y if len(chain.agents) > 1), *sums["sent"]])
    sent = [
        (a, "", sums["leaves"][a], solution.x.get(a, 0))
        for a in dict.fromkeys([*solution.x, *sums["leaves"]])
    ]
    sent += [(c.agent, _under(c.parent), sums["sent"][c], y.get(c, 0)) for c in lower]
    fed = [(c.agent, _under(c.parent), sums["fed"][c], solution.needs[c.agent] * y[c]) for c in y]
    paths = [path for flow in (solution.to_terminals, *solution.flow.values()) for path, _ in flow]
    return {
        "paths": verdict(
            "Flow on simple paths", broken_paths(network, paths), f"{len(paths)} paths carry flow."
        ),
        "terminals": _family(
            "Each terminal gets 1", "=", [(t, "", sums["arrives"][t], 1) for t in network.terminals]
        ),
        "conservation": _family("Each tuple sends y", "=", sent),
        "demand": _family("Each tuple gets N·y", "=", fed),
        "terminal-capacity": _family(
            "Item ≤ 1 towards terminals", "≤", [(i, "", v, 1) for i, v in sums["hat"].items()]
        ),
        "agent-total": _family("Agent ≤ 1 in a level", "≤", totals("agent-total")),
        "item-total": _family("Item ≤ 1 in a level", "≤", totals("item-total")),
        "agent-tuple": _family("Agent ≤ y of a tuple above", "≤", nested("agent-tuple")),
        "item-tuple": _family("Item ≤ y of a tuple above", "≤", nested("item-tuple")),
        "item-own": _family("Item ≤ y of the tuple it feeds", "≤", nested("item-own")),
    }


def _under(chain: Chain) -> str:
    return f" under ({', '.join(chain.agents)})" if chain.agents else ""


def _family(name: str, sign: str, rows: Iterable[Row]) -> Check:
    def excess(row: Row) -> float:
        return abs(row[2] - row[3]) if sign == "=" else row[2] - row[3]

    def words(row: Row, relation: str) -> str:
        return f"{row[0]}{row[1]}: {row[2]:.3g} {relation} {row[3]:.3g}."

    rows = list(rows)
    faults = (Fault(words(row, "≠" if sign == "=" else ">"), row[:1]) for row in rows if excess(row) > SLACK)
    closest = max(rows, key=lambda row: round(excess(row) / SLACK), default=None)
    return verdict(
        name, faults, f"{len(rows)} in use; {words(closest, sign)}" if closest else "None is in use."
    )
