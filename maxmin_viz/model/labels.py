"""Labels: the text by which steps, checks and pictures know an agent or an item.

Names are the user's and may be any hashable; an agent and an item may share one. Labels are strings, never
empty and distinct across the agents and items of an instance, so they can be the nodes of one graph.
"""

from collections.abc import Hashable, Iterable
from numbers import Integral

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def subscript(number: int) -> str:
    return str(number).translate(_SUBSCRIPTS)


class Labeller:
    """Hands out labels, adding primes to one that is taken."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)

    def __call__(self, wish: str) -> str:
        wish = wish or '""'  # the network's walks take an empty label for nobody
        while wish in self._taken:
            wish += "′"
        self._taken.add(wish)
        return wish

    def of(self, names: Iterable[Hashable], prefix: str) -> tuple[str, ...]:
        """Label each name. A bare number gets the prefix, so that agent 0 and item 0 read apart."""
        return tuple(self(f"{prefix}{name}" if isinstance(name, Integral) else str(name)) for name in names)
