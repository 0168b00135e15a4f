"""§6.1: an LP solution settles some items, and leaves the others to Theorem 6."""

from collections import defaultdict

from ..model.graph import Edges, Heads, Mix


def split(edges: Edges, mix: Mix) -> tuple[Heads, Edges]:
    """The whole items with their owners, and the graph H of the items that both ends have a share of.

    An item that only one agent wants or uses is that agent's. One that neither end uses is left over.

    >>> split({"rug": {"Ann": 2, "Bo": 4}, "hat": {"Ann": 1}}, {("Ann", ()): 1, ("Bo", ("rug",)): 1})
    ({'rug': 'Bo', 'hat': 'Ann'}, {})
    """
    users = defaultdict(set)
    for agent, bundle in mix:
        for item in bundle:
            users[item].add(agent)
    whole, fractional = {}, {}
    for item, ends in edges.items():
        takers = [agent for agent in ends if len(ends) == 1 or agent in users[item]]
        if len(takers) == 1:
            whole[item] = takers[0]
        elif takers:
            fractional[item] = ends
    return whole, fractional
