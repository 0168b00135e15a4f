"""Small canonical instances, each built so that one branch of the main algorithm has work to do.

A name's first letter says what it is: Tom ends up a terminal, Hal is a heavy agent and Leo a light one.
Fruit is free; every other item is somebody's private item.
"""

from ..model.canonical import CanonicalInstance, Light


def _instance(heavy: dict[str, str], light: dict[str, str]) -> CanonicalInstance:
    """A light agent's words are its heavy item and then its light items, of which it needs two."""
    words = {agent: text.split() for agent, text in light.items()}
    return CanonicalInstance(
        {agent: text.split() for agent, text in heavy.items()},
        {agent: Light(first, 2, tuple(rest)) for agent, (first, *rest) in words.items()},
    )


def flow_trees() -> CanonicalInstance:
    """Two terminals. One tree passes through a heavy agent, and the other has leaves at two depths."""
    return _instance(
        {"Hana": "sofa desk", "Hal": "sofa boat", "Tom": "sofa", "Tia": "harp"},
        {"Leo": "boat fig pear", "Lia": "harp plum tent", "Lou": "tent lime kiwi"},
    )


def cycle_and_cut() -> CanonicalInstance:
    """The flow into the terminals has a cycle, and then an item with three edges."""
    return _instance(
        {"Hal": "harp sofa", "Tom": "boat harp sofa", "Tia": "boat tent"},
        {"Leo": "boat fig pear", "Lou": "tent plum lime", "Lia": "harp kiwi fig pear"},
    )


def congestion() -> CanonicalInstance:
    """Each terminal draws one of two light agents, and those drawn may want the same fruit."""
    return _instance(
        {"Tom": "boat harp", "Tia": "tent drum"},
        {"Leo": "boat fig pear", "Lia": "harp lime kiwi", "Lou": "tent pear plum", "Liv": "drum kiwi date"},
    )


def two_layers() -> CanonicalInstance:
    """Whoever serves the terminal needs two other light agents to give up their heavy items."""
    return _instance(
        {"Tom": "boat car"},
        {
            "Leo": "boat harp tent drum",
            "Lex": "car tent drum",
            "Lia": "harp fig pear",
            "Lou": "tent plum lime",
            "Liv": "drum kiwi date",
        },
    )


def reroute() -> CanonicalInstance:
    """A path to a terminal and a path to a light agent both pass through Hal."""
    return _instance(
        {"Hal": "boat harp sofa", "Tom": "sofa", "Tia": "tent", "Hana": "harp desk"},
        {"Leo": "boat fig pear", "Lia": "harp plum lime", "Lou": "tent sofa desk"},
    )


def displaced() -> CanonicalInstance:
    """Two terminals' paths cross the same path to a light agent, so one proposal displaces another."""
    return _instance(
        {"Hal": "sofa boat harp", "Hana": "desk sofa tent", "Tia": "desk", "Tom": "sofa", "Ted": "car"},
        {
            "Leo": "boat fig pear",
            "Lia": "harp plum lime",
            "Lou": "tent kiwi date",
            "Liv": "drum mango peach",
            "Lex": "car desk drum",
        },
    )


def cascade() -> CanonicalInstance:
    """A bad agent stops feeding the agent above it, which turns bad in turn."""
    return _instance(
        {"Tom": "boat car", "Tia": "tent kite"},
        {
            "Lou": "tent pear plum",
            "Leo": "boat harp drum",
            "Lia": "harp fig pear",
            "Liv": "drum lime kiwi",
            "Lex": "car mango peach",
            "Lyn": "kite date melon",
        },
    )
