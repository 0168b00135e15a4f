"""Rewriting a formula into the form that the reduction of §6.2 needs."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from ..methods.hardness import FormulaReady
from ..phases.cnf import Clauses, ClauseSplit, ClauseTidied, FormulaRead, VariableCopied
from .registry import PHASES, Moment, Phase, View, view
from .scene import Table
from .words import count, listing

PHASES["formula"] = Phase(
    "The formula",
    "before §6.2",
    (
        "read the clauses",
        "strike out repeats",
        "split a clause of 4 or more",
        "copy a variable if a literal",
        "  is in 3 clauses or more",
        "now the reduction applies",
    ),
)


def spoken(literals: Iterable[str]) -> str:
    found = list(literals)
    return " ∨ ".join(found if len(found) <= 8 else [*found[:6], "…", found[-1]]) or "empty, so false"


def _table(moment: Moment[Any], hot: Clauses, was: dict[str, str]) -> Table:
    """The clauses as they now stand, with what the changed ones were before."""
    clauses = _clauses(moment)
    rows = [[name, spoken(literals), was.get(name, "")] for name, literals in clauses.items()]
    size = 3 if was else 2
    marked = [k for k, name in enumerate(clauses) if name in hot]
    return Table(["clause", "literals", "before"][:size], [row[:size] for row in rows], marked)


def _clauses(moment: Moment[Any]) -> Clauses:
    groups = {name: {name: literals} for name, literals in moment.last(FormulaRead).clauses.items()}
    later: Clauses = {}
    for step in moment.since(FormulaRead):
        if isinstance(step, ClauseTidied):
            groups[step.clause] = {} if step.literals is None else {step.clause: step.literals}
        elif isinstance(step, ClauseSplit):
            groups[step.clause] = step.parts
        elif isinstance(step, VariableCopied):
            later |= step.changed | step.ring
    return {name: literals for group in groups.values() for name, literals in group.items()} | later


def _before(moment: Moment[Any]) -> Moment[Any]:
    return Moment(moment.run, moment.index - 1)


@view(FormulaRead)
def formula_read(moment: Moment[FormulaRead]) -> View:
    return View(
        f"A formula of {count(len(moment.step.clauses), 'clause')}",
        "A clause is true when one of its literals is. Can all the clauses be true at once? We shall build a "
        "graph whose poorest vertex can get 1 if so, and only 1/2 if not.",
        _table(moment, {}, {}),
        line=0,
    )


@view(ClauseTidied)
def clause_tidied(moment: Moment[ClauseTidied]) -> View:
    name, literals, earlier = moment.step.clause, moment.step.literals, _before(moment)
    if literals is None:
        words = f"{name} holds a variable and its negation, so every assignment makes it true. We drop it."
        return View(f"{name} is always true", words, _table(earlier, {name: ()}, {}), line=1)
    picture = _table(moment, {name: literals}, {name: spoken(_clauses(earlier)[name])})
    return View(
        f"{name} repeats a literal", f"Once is enough, so {name} is now {spoken(literals)}.", picture, 1
    )


@view(ClauseSplit)
def clause_split(moment: Moment[ClauseSplit]) -> View:
    step = moment.step
    old, first = _clauses(_before(moment))[step.clause], next(iter(step.parts))
    return View(
        f"{step.clause} is split in {len(step.parts)}",
        f"{step.clause} has {len(old)} literals, and three is the most. The new variable "
        f"{step.parts[first][-1]} says “a later literal is true”, and passes the duty on to the next part. "
        "The parts can all be true exactly when the old clause is.",
        _table(moment, step.parts, {first: spoken(old)}),
        line=2,
    )


@view(VariableCopied)
def variable_copied(moment: Moment[VariableCopied]) -> View:
    step, old = moment.step, _clauses(_before(moment))
    was = {name: spoken(old[name]) for name in step.changed} | dict.fromkeys(step.ring, "new")
    return View(
        f"{step.variable} becomes {len(step.copies)} copies",
        f"A literal of {step.variable} is in {len(step.copies)} clauses, and two is the most. Its uses are "
        f"shared among {listing(step.copies)}. The new clauses {listing(step.ring)} say that each copy "
        "implies the next, in a ring, so the copies must all be equal.",
        _table(moment, step.changed | step.ring, was),
        line=3,
    )


@view(FormulaReady)
def formula_ready(moment: Moment[FormulaReady]) -> View:
    step = moment.step
    uses = Counter(literal for literals in step.clauses.values() for literal in literals)
    rows = [[c, spoken(xs), ", ".join(f"{x} in {uses[x]}" for x in xs)] for c, xs in step.clauses.items()]
    same = step.clauses == moment.last(FormulaRead).clauses
    return View(
        f"Ready: {count(len(step.variables), 'variable')}, {count(len(step.clauses), 'clause')}",
        "No clause has more than three literals, and no literal is in more than two clauses. "
        + (
            "The formula needed no rewriting."
            if same
            else "This formula is satisfiable if and only if the given one is."
        ),
        Table(["clause", "literals", "in how many clauses"], rows),
        line=5,
    )
