"""Instances on which a clean-up or a merge that is nearly right goes wrong, with `alpha=1`.

Random instances of this size seldom do. `tests/debugger/mutants.py` has the mistakes that each one catches.
"""

import itertools
from collections.abc import Iterator

from ..model.canonical import CanonicalInstance, Light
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
    # Leo's heavy item could come back to him as a light item, by way of Hal.
    yield _instance({"Hal": "sofa boat", "Tom": "boat"}, {"Leo": "boat 2 sofa fig pear"})
    # The same, where a maximum flow of the clean-up does bring it back.
    yield _instance(
        {"Hal": "sofa boat", "Tom": "harp"},
        {"Leo": "boat 2 fig pear sofa", "Lia": "harp 2 pear sofa tent", "Lou": "tent 2 plum lime"},
    )
    # And where one of the merge does.
    yield _instance(
        {"Hal": "sofa drum car", "Tom": "drum", "Tia": "tent", "Ted": "harp boat"},
        {
            "Leo": "boat 3 fig pear plum",
            "Lia": "harp 2 lime car sofa",
            "Lou": "tent 2 kiwi pear date",
            "Liv": "drum 2 plum date",
            "Lex": "car 2 fig kiwi sofa",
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
