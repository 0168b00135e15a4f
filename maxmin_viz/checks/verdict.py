"""Wording a check from the faults that it found."""

from collections.abc import Iterable
from typing import NamedTuple

from ..model.steps import Check


class Fault(NamedTuple):
    """One breach of a promise: a sentence with the numbers that disagree, and where to point."""

    text: str
    nodes: tuple[str, ...] = ()
    edges: tuple[tuple[str, str], ...] = ()


def verdict(name: str, faults: Iterable[Fault], otherwise: str) -> Check:
    """A failed check that quotes the first faults, or a passed one that says `otherwise`."""
    found = list(dict.fromkeys(faults))
    if not found:
        return Check(name, True, otherwise)
    more = f" And {len(found) - 3} more." if len(found) > 3 else ""
    nodes = tuple(dict.fromkeys(node for fault in found for node in fault.nodes))
    edges = tuple(dict.fromkeys(edge for fault in found for edge in fault.edges))
    return Check(name, False, " ".join(fault.text for fault in found[:3]) + more, nodes, edges)
