"""Trying a user's phase on many seeded instances, the smallest first."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import networkx as nx

from ..checks.odds import ODDS_SEEDS
from ..drawing.words import count
from ..methods import function_of, run_method
from ..methods.orient import orient
from ..methods.running.options import Options, require_known
from ..methods.running.progress import Progress, reporter
from ..methods.running.swappable import Swappable, swappable_named
from ..methods.running.swapping import OverManySeeds, run_theirs
from ..methods.running.trace import BrokenPromise, Trace
from ..model.errors import InputError
from ..model.graph import Edges
from ..model.instance import Instance
from ..model.run import Run
from ..model.steps import Start, Step
from ..model.tolerance import TOL
from ..phases.layered_lp import LPSolved
from ..phases.private_items import NetworkBuilt
from .branches import cascade, congestion, cycle_and_cut, displaced, festival, reroute
from .generators import planted
from .graphs import neighbours
from .hard_cases import dense_graphs, hard_cases
from .tasks import bad_agents, decomposition, matching, orientation, rounding, spider
from .tasks.inputs import PhaseInput

Trial = tuple[Instance | nx.Graph, dict[str, Any]]
"""An instance, and the options to solve it with."""

# The exercises' inputs reach branches that whole runs of a classroom's size do not.
_INPUTS = {"decomposition": decomposition.inputs, "spider": spider.inputs, "bad agents": bad_agents.inputs}


def find_failure(
    phase: str,
    function: Callable[..., Any],
    instances: Iterable[Any] | None = None,
    *,
    seeds: int = 3,
    progress: bool | Progress = True,
    **options: Any,
) -> Run | None:
    """Try your function as a phase on many seeded instances, and return the smallest run that fails.

    Each result meets the phase's checks, as in `solve(..., phases=)`. The draw and the rounding are also
    called with 500 seeds on each input, and their averages compared with the odds in the paper. If every
    whole run passes, a decomposition, a spider step or a removal of bad agents goes on to the inputs of
    its exercise, and a failure there is a run of that phase alone.

    Parameters
    ----------
    phase, function
        As a key and a value of `phases=`: "matching", "lp", "decomposition", "draw", "rounding",
        "clean-up", "merge", "spider", "bad agents" or "orientation".
    instances
        Your own, in place of ours. For "orientation" they may be networkx graphs.
    seeds
        How many seeds each instance is solved with.
    progress
        False for silence, or a function that takes each line. Otherwise a pass is reported in one line.
    **options
        Passed on to `solve`.

    Returns
    -------
    The failing run with the fewest agents and items, for `Stepper`, or None. `run.phase_inputs` has the
    arguments on which the function failed. If you interrupt the function, that run is returned.

    Raises
    ------
    InputError
        For an unknown phase or option, or if no instance of yours ever calls the function.

    Examples
    --------
    >>> import maxmin_viz as mv
    >>> run = mv.find_failure("matching", lambda wants: {})
    >>> run.instance.agents, run.steps[run.first_failure].phase
    (('Hal', 'Hana'), 'matching')
    """
    swapped = swappable_named(phase)
    if not callable(function):
        raise InputError(f"Pass the function itself, with no brackets after it, not {function!r:.60}.")
    if isinstance(seeds, bool) or not isinstance(seeds, int) or seeds < 1:
        raise InputError(f"`seeds` must be a whole number ≥ 1, not {seeds!r}.")
    method = options.pop("method", swapped.methods[0])
    require_known(options)
    tested = OverManySeeds(function, ODDS_SEEDS) if swapped.odds else function
    options = {name: value for name, value in options.items() if value is not None}
    options["phases"] = {**Options(**options).phases, swapped.name: tested}
    trials = sorted(_ours(swapped) if instances is None else _theirs(instances), key=_size)
    runs: Iterable[Run] = (run for trial in trials for run in _runs(trial, swapped, method, seeds, options))
    if instances is None and swapped.name in _INPUTS:
        inputs = sorted(_INPUTS[swapped.name](), key=lambda given: _size((given.network.instance, {})))
        runs = itertools.chain(runs, (_alone(swapped.name, function, given) for given in inputs))

    called = 0
    with reporter(progress) as report:
        for run in runs:
            if not all(check.ok for check in run.steps[-1].checks):  # an earlier red is from `without`
                return run
            called += swapped.name in run.phase_inputs
            report(f"Runs passed: {called}")
    if not called:
        raise InputError(
            f"None of these runs reaches the {swapped.name} phase. Leave `instances` out for ours."
        )
    if progress:
        odds = f", with the right odds over {ODDS_SEEDS} seeds" if swapped.odds else ""
        say = progress if callable(progress) else print
        say(f"Your {swapped.name} function passed every check in {count(called, 'run')}{odds}.")
    return None


def _ours(phase: Swappable) -> Iterator[Trial]:
    if phase.name == "orientation":
        graphs = map(_graph, (*orientation.graphs(), *dense_graphs()))
        yield from ((graph, {}) for graph in (neighbours(), *graphs))
        return
    if phase.name == "matching":
        yield from ((instance, {}) for instance in matching.instances())
    # With alpha = 1 agents turn bad, so there are later iterations, with earlier paths to merge.
    for example in (cascade, congestion, cycle_and_cut, displaced, festival, reroute):
        yield example(), {"alpha": 1}
    yield from ((instance, {"alpha": 1}) for instance in hard_cases())
    yield from ((instance, {"layers": layers, "alpha": 1}) for instance, layers in rounding.instances())
    for seed, (depth, terminals, needs) in enumerate(
        [(1, 2, 2), (1, 3, 2), (1, 3, 3), (2, 1, 2), (2, 2, 2)] * 4
    ):
        instance = planted(
            depth, terminals, needs, decoys=2 * terminals, extra_edges=6 * terminals, seed=seed
        )
        yield instance, {"layers": depth, "alpha": 1 + seed % 2}


def _theirs(instances: Any) -> Iterator[Trial]:
    if isinstance(instances, Instance | nx.Graph):
        instances = [instances]
    if not isinstance(instances, Iterable) or isinstance(instances, str | dict):
        raise InputError(f"`instances` must be a list of instances, not {type(instances).__name__}.")
    return ((one if isinstance(one, Instance | nx.Graph) else Instance(one), {}) for one in instances)


def _graph(edges: Edges) -> nx.MultiGraph:
    return nx.MultiGraph([(min(ends), max(ends), item, {"weight": ends}) for item, ends in edges.items()])


def _size(trial: Trial) -> int:
    instance = trial[0]
    if isinstance(instance, nx.Graph):
        return len(instance) + instance.number_of_edges()
    return len(instance.agents) + len(instance.items)


def _runs(trial: Trial, phase: Swappable, method: str, seeds: int, options: dict[str, Any]) -> Iterator[Run]:
    instance, usual = trial
    if isinstance(instance, nx.Graph):
        yield orient(instance, phases=options["phases"])
        return
    first = options.get("seed", 0)
    for seed in range(first, first + seeds):
        settings = usual | options | {"seed": seed}
        run = run_method(instance, method, function_of(method), False, settings, warn=False)
        yield run
        if phase.name == "matching" or not any(map(_is_chance, run.steps)):
            return  # another seed would give this phase the same input


def _is_chance(step: Step) -> bool:
    return isinstance(step, LPSolved) and min(step.solution.y.values(), default=1) < 1 - TOL


def _alone(name: str, function: Callable[..., Any], given: PhaseInput) -> Run:
    """A run of one phase, on an input that no earlier phase made."""
    instance, trace = given.network.instance, Trace(Options(phases={name: function}), lambda text: None)
    run = Run(instance, "main", "inconclusive", "", trace.steps, phase_inputs=trace.phase_inputs)
    trace(Start(instance))
    trace.iteration = 1
    trace(NetworkBuilt(given.network))
    trace(given.opening)
    try:
        run_theirs(trace, name, *given.arguments)
    except BrokenPromise as broken:
        run.reason = f"This is the {name} phase alone, on an input made for it. {broken}"
    return run
