"""Instances on which a clean-up, a merge or an orientation that is nearly right goes wrong.

Small random instances seldom do. `tests/debugger` has the mistakes that each one catches.
"""

import itertools
import random
from collections.abc import Iterator

from ..model.canonical import CanonicalInstance, Light
from ..model.graph import Edges
from ..model.labels import subscript
from .branches import congestion


def _instance(heavy: dict[str, str], light: dict[str, str]) -> CanonicalInstance:
    """A light agent's words are its heavy item, its need and its light items."""
    words = {agent: text.split() for agent, text in light.items()}
    return CanonicalInstance(
        {agent: text.split() for agent, text in heavy.items()},
        {agent: Light(item, int(need), tuple(rest)) for agent, (item, need, *rest) in words.items()},
    )


def hard_cases() -> Iterator[CanonicalInstance]:
    """For the clean-up and the merge, with `alpha=1`."""
    # Leo's heavy item could come back to him as a light item, by way of Hal.
    yield _instance({"Hal": "sofa boat", "Tom": "boat"}, {"Leo": "boat 2 sofa fig pear"})
    # The same, where a maximum flow of the clean-up does bring it back.
    yield _instance(
        {"Hal": "sofa boat", "Tom": "harp"},
        {"Leo": "boat 2 fig pear sofa", "Lia": "harp 2 pear sofa tent", "Lou": "tent 2 plum lime"},
    )
    # And where one of the merge does, while another sender's path is needed.
    yield _instance(
        {"Hal": "car sofa", "Hana": "drum tent", "Hugo": "harp", "Tom": "sofa drum", "Tia": "boat"},
        {
            "Leo": "vase 2 fig pear",
            "Lia": "harp 2 tent vase",
            "Lou": "boat 2 plum lime",
            "Liv": "car 2 plum sofa kiwi",
        },
    )
    # The rounded flow is congested, and the needs differ, so taking turns is not enough.
    yield _instance(
        {"Tom": "harp", "Tia": "drum"},
        {
            "Leo": "boat 2 fig pear",
            "Lia": "harp 2 fig boat pear tent",
            "Lou": "tent 3 plum lime kiwi",
            "Liv": "drum 2 fig tent lime harp",
        },
    )
    # Lia settles with five paths, of which the merge owes her four.
    yield _instance(
        {"Tom": "harp", "Tia": "tent"},
        {
            "Leo": "boat 2 fig pear",
            "Lia": "harp 5 plum lime kiwi date mango",
            "Lou": "tent 2 boat harp plum mango",
        },
    )
    # `congestion` with needs of 6, as the merge owes a newly drawn agent only a fifth of its paths.
    small, nuts = congestion(), (f"nut{subscript(k)}" for k in itertools.count(1))
    light = {a: Light(h, 6, (*items, *itertools.islice(nuts, 4))) for a, (h, _, items) in small.light.items()}
    yield CanonicalInstance(small.heavy, light)


def dense_graphs() -> Iterator[Edges]:
    """With loops, ties, and cycles whose removal leaves a leaf at an end of the walk."""
    rng, agents = random.Random(6), ["Ann", "Bo", "Cy", "Di", "Ed", "Flo", "Gus", "Hal"]
    for _ in range(60):
        yield {
            f"item{subscript(k)}": {agent: rng.randint(1, 9) for agent in rng.choices(agents, k=2)}
            for k in range(1, 21)
        }
