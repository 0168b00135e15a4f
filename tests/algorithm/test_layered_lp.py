"""The compact LP against the path LP of §4.2, written out literally, and what each capacity is for."""

import itertools
from collections import defaultdict

import cvxpy as cp
import networkx as nx
import numpy as np
import pytest
from cases import canonical, example, failed, random_canonical, steps
from scipy.optimize import linprog
from scipy.sparse import dok_array
from truth import optimum

import maxmin_viz as mv
from maxmin_viz.checks.lp import check_lp
from maxmin_viz.course.generators import planted
from maxmin_viz.model.network import Network
from maxmin_viz.phases.bad_agents import BadAgentRemoved
from maxmin_viz.phases.layered_graph import layer
from maxmin_viz.phases.layered_lp import LayeredLP, LPInfeasible, LPSolved
from maxmin_viz.phases.plain_lp import plain_lp
from maxmin_viz.phases.private_items import match, open_items
from maxmin_viz.phases.routing import CleanUpStarted


def first_network(instance):
    own = {agent: entry.heavy_item for agent, entry in instance.light.items()}
    return Network(instance, own | match(open_items(instance)))


def path_lp_is_feasible(network, layers, own_level=True):
    """A variable for every tuple and every path, nothing pruned. `own_level` is our k = j."""
    graph, light = network.graph(), network.light
    source, items = graph.graph["source"], set(network.instance.items)

    def paths(start, end):
        inner = graph.subgraph(set(graph) - set(light) | {end}).copy()
        inner.remove_edges_from(list(inner.out_edges(end)))
        first = source if start == source else network.private[start]
        return [tuple(path) for path in nx.all_simple_paths(inner, first, end)]

    between = {(a, b): paths(a, b) for a in (source, *light) for b in (*light, *network.terminals)}
    equal, at_most = defaultdict(dict), defaultdict(dict)  # a row's key starts with its right side
    for terminal in network.terminals:
        equal[1, terminal] = {}
    for h in range(1, layers + 1):
        for agent, terminal in itertools.product(light, network.terminals):
            for path in between[agent, terminal]:
                equal[1, terminal][h, path] = equal[0, "x", h, agent][h, path] = 1
                for item in items.intersection(path):
                    at_most[1, "hat", item][h, path] = 1
        for tup in (t for size in range(1, h + 1) for t in itertools.product(light, repeat=size)):
            y, level, above = ("y", h, tup), h - len(tup) + 1, [tup[:k] for k in range(1, len(tup))]
            if not above:
                equal[0, "x", h, tup[0]][y] = -1
            equal[0, "need", h, tup][y] = -network.instance.light[tup[-1]].needs
            at_most[1, h, level, tup[-1]][y] = 1
            for prefix in above:
                at_most[0, h, prefix, level, tup[-1]].update({y: 1, ("y", h, prefix): -1})
            for child in [a for a in light if a != tup[-1]] if level > 1 else [source]:
                below = ("y", h, (*tup, child))
                equal[0, "need", h, tup][below], equal[0, "route", below][below] = 1, -1
                for path in between[child, tup[-1]]:
                    equal[0, "route", below][below, path] = 1
                    for item in items.intersection(path):
                        at_most[1, h, level, item][below, path] = 1
                        for prefix in above + [tup] * own_level:
                            row = at_most[0, h, prefix, level, item]
                            row[below, path], row["y", h, prefix] = 1, -1
    names = dict.fromkeys(name for rows in (equal, at_most) for row in rows.values() for name in row)
    column, parts = {name: k for k, name in enumerate(names)}, []
    for rows in (at_most, equal):
        matrix = dok_array((len(rows), len(column)))
        for k, row in enumerate(rows.values()):
            for name, weight in row.items():
                matrix[k, column[name]] = weight
        parts += [matrix, [key[0] for key in rows]]
    status = linprog(np.zeros(len(column)), *parts).status
    assert status in (0, 2)
    return status == 0


@pytest.mark.slow
def test_the_compact_lp_is_feasible_exactly_when_the_path_lp_is():
    verdicts = []
    instances = [random_canonical(seed) for seed in range(70)]
    instances += [planted(2, 1, 2, 2, 4, seed) for seed in range(4)] + [case[1] for case in CASES]
    for k, instance in enumerate(instances):
        network = first_network(instance)
        for layers in (1 + k % 2, 3)[: 1 + (len(network.light) < 4)] if network.terminals else ():
            run = mv.solve(instance, layers=layers, scale_needs=False, max_iterations=1, point="vertex")
            verdicts.append(path_lp_is_feasible(network, layers))
            assert bool(steps(run, LPSolved)) == verdicts[-1], (k, layers)
    assert min(verdicts.count(True), verdicts.count(False)) >= 15


@pytest.mark.slow
@pytest.mark.parametrize("point", ["vertex", "spread"])
def test_the_plain_model_and_the_sparse_builder_agree(point):
    statuses = []
    instances = [random_canonical(seed) for seed in range(60)] + [case[1] for case in CASES]
    for k, instance in enumerate([*instances, mv.examples.gap(3), planted(3, 1, 2, 2, 6)]):
        network = first_network(instance)
        graph = layer(network, {a: e.needs for a, e in instance.light.items()}, 2 + k % 2)
        if graph.variables():
            plain, sparse = plain_lp(network, graph, point), LayeredLP(network, graph, point).problem
            assert len(plain.variables()) == graph.variables()
            assert len(plain.constraints) == sum(family.size for family in sparse.constraints)
            assert plain.solve("CLARABEL") == pytest.approx(sparse.solve("CLARABEL"), abs=1e-5)
            statuses.append(plain.status)
    assert min(statuses.count("optimal"), statuses.count("infeasible")) >= 5


@pytest.mark.parametrize("point", ["vertex", "spread"])
def test_a_problem_that_was_replaced_is_the_one_solved(point):
    network = first_network(canonical({"Tom": "boat"}, {"Leo": "boat fig pear plum"}))
    graph = layer(network, {"Leo": 2}, 1)

    def fruit(lp):
        return {path[0]: flow for paths in lp.solve().flow.values() for path, flow in paths}

    for spurned in ("fig", "pear", "plum"):
        lp = LayeredLP(network, graph, point)
        (z,), (chain,) = lp.problem.variables(), graph.chains()
        k = lp._first[chain] + graph.supply(chain).edges.index((spurned, "Leo"))
        lp.problem = cp.Problem(cp.Minimize(z[k]), lp.problem.constraints)
        assert fruit(lp) == pytest.approx({item: 1 for item in ("fig", "pear", "plum") if item != spurned})
    lp.problem = cp.Problem(cp.Minimize(0), [*lp.problem.constraints, z <= 0.5])
    assert lp.solve() is None


@pytest.mark.slow
def test_the_spread_point_is_the_one_that_cvxpy_finds():
    solved = 0
    for seed in range(60):
        network = first_network(random_canonical(seed))
        graph = layer(network, {a: e.needs for a, e in network.instance.light.items()}, 1 + seed % 3)
        direct, compiled = (LayeredLP(network, graph, "spread") for _ in range(2))
        assert compiled.problem.is_qp()
        ours, theirs = direct.solve(), compiled.solve()
        assert (ours is None) == (theirs is None)
        if ours and ours.y:
            solved += 1
            assert ours.y == pytest.approx(theirs.y, abs=1e-6)
    assert solved >= 5


def test_the_lp_of_a_small_instance_can_be_read():
    text = str(mv.layered_lp(canonical({"Tom": "boat"}, {"Leo": "boat fig pear"})))
    assert "f[boat→Tom] == 1" in text and "f₁(Leo)[fig→Leo] <= y₁(Leo)" in text
    assert len(mv.layered_lp(mv.examples.gap(12)).variables()) == 1


@pytest.mark.slow
def test_counting_free_items_refutes_only_what_the_solver_would():
    refuted = 0
    for seed in range(400):
        network = first_network(random_canonical(seed))
        graph = layer(network, {a: e.needs for a, e in network.instance.light.items()}, 1 + seed % 3)
        if graph.tops() and graph.plain_shortage(network):
            refuted += 1
            assert LayeredLP(network, graph, "vertex").solve() is None
    assert refuted >= 10


def test_the_size_is_known_before_the_lp_is_built():
    network = first_network(planted(3, 2, 2, 5, 20))
    graph = layer(network, dict.fromkeys(network.light, 2), 3)
    listed = sum(1 + len(graph.supply(chain).edges) for chain in graph.chains())
    assert graph.variables() == listed + len(graph.to_terminals.edges)


def test_the_spread_point_is_the_one_the_appendix_gives():
    solution = steps(mv.solve(mv.examples.gap(4)), LPSolved)[0].solution
    stars = [y for chain, y in solution.y.items() if chain.agents[0].endswith("*")]
    assert stars == pytest.approx([1 / 4] * (4 + 4 * 4))


def test_a_vertex_is_whole_where_the_spread_point_is_not():
    spread, vertex = (
        steps(example("one-layer", point=p), LPSolved)[0].solution for p in ("spread", "vertex")
    )
    assert list(vertex.y.values()) == [1, 1] and len(spread.y) == 4 and max(spread.y.values()) < 0.9


# In none of these can everyone be satisfied, and the LP knows it through the first family named.
# The others are switched off too because they imply it.
CASES = [
    (["item-own"], canonical({"Tom": "boat harp"}, {"Leo": "boat fig", "Lia": "harp pear"}), 1),
    (
        ["item-total"],
        canonical({"Tom": "boat", "Tia": "harp"}, {"Leo": "boat fig pear", "Lia": "harp fig pear"}),
        1,
    ),
    (
        ["item-tuple"],
        canonical(
            {"Tom": "boat car"},
            {"Leo": "boat harp tent", "Lia": "harp fig pear", "Lou": "tent fig pear"}
            | {"Lex": "car drum kite", "Liv": "drum plum lime", "Lyn": "kite plum lime"},
        ),
        2,
    ),
    (
        ["agent-tuple", "item-own", "item-tuple"],
        canonical(
            {"Tom": "boat car"},
            {"Leo": "boat harp", "Lex": "car tent", "Lia": "harp fig pear", "Lou": "tent plum lime"},
        ),
        2,
    ),
    (
        ["agent-total", "item-total"],
        canonical(
            {"Tom": "boat", "Tia": "car"},
            {"Leo": "boat harp tent", "Lex": "car harp tent", "Lia": "harp a b c d", "Lou": "tent e f g h"},
        ),
        2,
    ),
]


@pytest.mark.parametrize(("without", "instance", "layers"), CASES, ids=[case[0][0] for case in CASES])
def test_without_a_family_the_lp_believes_the_impossible(without, instance, layers):
    options = {"layers": layers, "alpha": 1, "scale_needs": False, "max_iterations": 1}
    assert optimum(instance) < 1
    assert steps(mv.solve(instance, without=without[1:], **options), LPInfeasible)
    run = mv.solve(instance, without=without, **options)
    (solved,) = steps(run, LPSolved)
    checks = check_lp(first_network(instance), solved.solution)
    assert {name for name, check in checks.items() if not check.ok} == set(without)
    assert run.outcome == "inconclusive" and run.steps[run.first_failure] is solved
    assert steps(run, BadAgentRemoved)
    assert steps(run, CleanUpStarted)[0].congestion == pytest.approx(2) or "agent-tuple" in without


def test_the_printed_item_capacities_miss_a_tuples_own_level():
    network = first_network(CASES[0][1])
    assert path_lp_is_feasible(network, 1, own_level=False) and not path_lp_is_feasible(network, 1)


def test_the_item_capacities_imply_those_of_the_agents():
    instances = [planted(3, 2, 2, 5, 25, seed) for seed in range(4)] + [case[1] for case in CASES]
    for instance in instances:
        options = {"layers": 3, "scale_needs": False, "max_iterations": 1, "point": "vertex"}
        relaxed = mv.solve(instance, without=["agent-total", "agent-tuple"], **options)
        assert not failed(relaxed.checks)
        assert len(steps(relaxed, LPSolved)) == len(steps(mv.solve(instance, **options), LPSolved))
