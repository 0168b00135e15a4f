"""The promises of Theorem 7's reduction (§6.2). Clauses are tuples of literals such as "x₁" and "¬x₂"."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ..model.graph import Edges, Heads, wishes_of
from ..model.steps import Check
from .verdict import Fault, verdict

Clauses = Mapping[str, Sequence[str]]


def check_form(clauses: Clauses) -> Check:
    """At most three different variables a clause, and each literal in at most two clauses."""

    def faults() -> Iterator[Fault]:
        for name, literals in clauses.items():
            if len(literals) > 3:
                yield Fault(f"{name} has {len(literals)} literals.", (name,))
            if len({literal.lstrip("¬") for literal in literals}) < len(literals):
                yield Fault(f"{name} repeats a variable.", (name,))
        uses = Counter(literal for literals in clauses.values() for literal in literals)
        yield from (
            Fault(f"{literal} is in {n} clauses.", (literal,)) for literal, n in uses.items() if n > 2
        )

    words = "No clause has more than three literals, and no literal is in more than two clauses."
    return verdict("The form that the reduction needs", faults(), words)


def check_gadgets(variables: Iterable[str], clauses: Clauses, edges: Edges) -> Check:
    """A literal has its variable's edge and two halves. A clause has a loop and a half to each literal."""
    wishes = wishes_of(edges)

    def around(vertex: str) -> list[tuple[float, str]]:
        """Each edge's weight and far end."""
        return sorted(
            (w, min(edges[e].keys() - {vertex} or {vertex})) for e, w in wishes.get(vertex, {}).items()
        )

    def faults() -> Iterator[Fault]:
        yield from (Fault(f"{e} has two weights.", (e,)) for e, w in edges.items() if len({*w.values()}) > 1)
        for x in variables:
            for literal, opposite in ((x, "¬" + x), ("¬" + x, x)):
                found = around(literal)
                if [w for w, _ in found] != [0.5, 0.5, 1] or found[-1][1] != opposite:
                    yield Fault(
                        f"{literal} lacks exactly two halves and a whole edge to {opposite}.", (literal,)
                    )
        for name, literals in clauses.items():
            if around(name) != sorted((0.5, end) for end in (name, *literals)):
                yield Fault(f"{name} lacks exactly a loop and a half edge to each literal.", (name,))

    words = "Each literal has one edge of weight 1 and two of 1/2; each clause has a loop and its literals."
    return verdict("The gadgets are complete", faults(), words)


def _false_clauses(clauses: Clauses, values: Mapping[str, bool]) -> list[str]:
    true = {variable if value else "¬" + variable for variable, value in values.items()}
    return [name for name, literals in clauses.items() if true.isdisjoint(literals)]


def _received(edges: Edges, heads: Heads) -> dict[str, float]:
    return {v: math.fsum(w[e] for e in w if heads.get(e) == v) for v, w in wishes_of(edges).items()}


def check_same_truth(
    given: Clauses, before: Mapping[str, bool], clauses: Clauses, after: Mapping[str, bool]
) -> Check:
    """The rewritten formula holds under the extended assignment exactly when the given one holds."""
    old, new = ("false" if _false_clauses(*pair) else "true" for pair in ((given, before), (clauses, after)))
    words = f"The given formula is {old}, and the rewritten one is {new}."
    return Check("The rewriting keeps the truth value", old == new, words)


def check_forward(clauses: Clauses, values: Mapping[str, bool], edges: Edges, heads: Heads) -> Check:
    """Every vertex receives 1 or more, except that a false clause has only its loop."""
    false = set(_false_clauses(clauses, values))
    faults = (
        Fault(f"{vertex} receives {got:g}.", (vertex,))
        for vertex, got in _received(edges, heads).items()
        if (got != 0.5 if vertex in false else got < 1)
    )
    words = "Every vertex receives 1 or more" + (", but for the false clauses at 1/2." if false else ".")
    return verdict("Only false clauses fall short", faults, words)


def check_back(given: Clauses, values: Mapping[str, bool], edges: Edges, heads: Heads) -> Check:
    """If every vertex receives more than 1/2, the assignment read off satisfies the given formula."""
    name, least = "Above 1/2 means satisfied", min(_received(edges, heads).values())
    if least <= 0.5:
        return Check(name, True, f"The poorest vertex receives {least:g}, so nothing is promised.")
    faults = (Fault(f"{clause} is false.", (clause,)) for clause in _false_clauses(given, values))
    return verdict(name, faults, f"Every vertex receives {least:g} or more, and every given clause is true.")
