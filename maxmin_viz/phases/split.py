"""§6.1: an LP solution settles some items, and leaves the others to Theorem 6."""

from ..model.graph import Edges, Heads, Mix, usage_of


def split(edges: Edges, mix: Mix) -> tuple[Heads, Edges]:
    """The whole items with their owners, and the graph H of the items that both ends have a share of.

    An item that only one agent wants or uses is that agent's. One that neither end uses is left over.

    >>> split({"rug": {"Ann": 2, "Bo": 4}, "hat": {"Ann": 1}}, {("Ann", ()): 1, ("Bo", ("rug",)): 1})
    ({'rug': 'Bo', 'hat': 'Ann'}, {})
    """
    users = usage_of(mix)
    whole, fractional = {}, {}
    for item, ends in edges.items():
        takers = [agent for agent in ends if len(ends) == 1 or agent in users[item]]
        if len(takers) == 1:
            whole[item] = takers[0]
        elif takers:
            fractional[item] = ends
    return whole, fractional
