"""Phases that are nearly right, and phases that are right but not ours.

A mutant is a right function with one piece of its text replaced, or with its result altered.
"""

import inspect
import itertools
import math
import random
from collections import Counter
from dataclasses import replace

import cvxpy as cp
import networkx as nx
import numpy as np

from maxmin_viz.course.tasks import bad_agents, decomposition, matching, orientation, rounding, spider
from maxmin_viz.model.fractional import Chain
from maxmin_viz.phases.layered_lp import LayeredLP
from maxmin_viz.phases.routing import clean_up, merge


def edited(function, old, new):
    """The function, and the helpers in its module, with `old` replaced by `new`."""
    variables = dict(function.__globals__)
    own = [f for f in variables.values() if inspect.isfunction(f) and f.__module__ == function.__module__]
    used = [f for f in own if f is function or f"{f.__name__}(" in inspect.getsource(function)]
    source = "\n\n".join(map(inspect.getsource, used))
    assert source.count(old) == 1, f"{function.__name__} has {old!r} {source.count(old)} times"
    exec(source.replace(old, new), variables)
    return variables[function.__name__]


def edits(function, **changes):
    return {name: edited(function, old, new) for name, (old, new) in changes.items()}


# Right, and written differently from ours.


def match_by_networkx(wants):
    graph = nx.Graph((agent, item) for agent in wants for item in wants[agent])
    pairs = nx.bipartite.maximum_matching(graph, [agent for agent in wants if wants[agent]])
    return {agent: item for agent, item in pairs.items() if agent in wants}


def vertex(network, graph, without=()):
    return LayeredLP(network, graph, "vertex", without).solve()


def random_vertex(network, graph):
    lp = LayeredLP(network, graph, "vertex")
    (z,) = lp.problem.variables()
    lp.problem = cp.Problem(cp.Minimize(np.random.default_rng(0).random(z.size) @ z), lp.problem.constraints)
    return lp.solve()


def draw_by_matching(x, forest, rng):
    graph = nx.Graph(forest)
    for tree in list(nx.connected_components(graph)):
        if len(tree) > 2:
            agents = sorted(node for node in tree if node in x)
            graph.remove_node(rng.choices(agents, [x[agent] for agent in agents])[0])
    return match_by_networkx({agent: list(graph[agent]) for agent in x if agent in graph})


def evenly(odds, rng):
    """Systematic sampling: each key with its probability, and as many as they add up to."""
    ends, offset = list(itertools.accumulate(odds.values(), initial=0)), rng.random()
    spans = zip(odds, itertools.pairwise(ends), strict=True)
    return [key for key, (a, b) in spans if math.floor(b + offset) > math.floor(a + offset)]


def round_evenly(solution, chosen, rng):
    """Dependent rounding: exactly N children, and a path that is taken twice is listed once."""
    flow, selected = Counter(), list(chosen)
    for chain in selected:
        if chain.level == 1:
            flow.update({path: value / solution.y[chain] for path, value in solution.flow[chain]})
        for child in evenly({c: solution.y[c] / solution.y[chain] for c in solution.children(chain)}, rng):
            options = {path: value for path, value in solution.flow[chain] if path[0] == child.agent}
            flow.update(rng.choices(list(options), list(options.values())))
            selected.append(child)
    return list(flow.items())


def whole_flow(network, owed, senders):
    """Lemma 5's network, solved by networkx: the paths, some of which may end where they start."""
    graph = nx.DiGraph()
    graph.add_nodes_from(["source", "sink"])
    graph.add_edges_from((("source", (item, "in")) for item in network.free), capacity=1)
    graph.add_edges_from((("source", (network.private[a], "in")) for a in senders), capacity=1)
    graph.add_edges_from((((item, "in"), item) for item in network.instance.items), capacity=1)
    for agent, items in network.wants.items():
        graph.add_edges_from(((item, agent) for item in items), capacity=1)
        if agent in owed:
            graph.add_edge(agent, "sink", capacity=owed[agent])
        elif agent in network.instance.heavy and agent in network.private:
            graph.add_edge(agent, (network.private[agent], "in"), capacity=1)
    flow = nx.maximum_flow(graph, "source", "sink")[1]
    return network.paths_to_light({i: a for i in network.instance.items for a, f in flow[i].items() if f})


def simple(paths):
    return [path for path in paths if path[0] != path[-1]]


def clean_up_floors(network, drawn, flow):
    """Just what the proof routes."""
    load, arriving = Counter(), Counter()
    for path, value in flow:
        load.update(dict.fromkeys(path[:-1], value))
        arriving[path[-1]] += value
    congestion = max([1, *load.values()])
    senders = [agent for agent in network.light if load[agent]]
    owed = {agent: math.floor(arriving[agent] / congestion + 1e-6) for agent in [*drawn, *senders]}
    return simple(whole_flow(network, owed, senders))


def merge_floors(network, p1, p2, iteration):
    if not network.feeding:
        return p2
    new, old = Counter(path[-1] for path in p2), Counter(path[-1] for path in network.feeding)
    senders = [agent for agent in network.light if any(p[0] == agent for p in [*p2, *network.feeding])]
    receivers = [*senders, *(path[0] for path in p1), *network.settled]
    owed = {a: (new[a] + 2 * iteration * old[a]) // (2 * iteration + 1) for a in receivers}
    return simple(whole_flow(network, owed, senders))


def others_propose(ps, qs):
    return spider.spider(qs, ps)[::-1]


def loops_apart(edges):
    loops = {item: min(ends) for item, ends in edges.items() if len(ends) == 1}
    return loops | orientation.orient({item: edges[item] for item in reversed(edges) if item not in loops})


def backwards(function):
    return lambda x, y: function(x, dict(reversed(y.items())))


VALID = {
    "matching": {"by networkx": match_by_networkx, "worked": matching.match},
    "lp": {"random vertex": random_vertex},
    "decomposition": {"worked": decomposition.decompose, "backwards": backwards(decomposition.decompose)},
    "draw": {"by matching": draw_by_matching},
    "rounding": {"dependent": round_evenly},
    "clean-up": {"floors alone": clean_up_floors},
    "merge": {"floors alone": merge_floors},
    "spider": {"others propose": others_propose},
    "bad agents": edits(bad_agents.remove_bad, last_first=("short[0]", "short[-1]")),
    "orientation": {"loops apart": loops_apart},
}


# Nearly right.

KEEP_LOOPS = (
    "route(network, floors, senders)",
    "network.paths_to_light(_maximum_flow(network, floors, senders)[0]), []",
)


def cut_smallest(x, y):
    """It does not spare the edge towards the root."""
    y = decomposition.without_cycles(x, y)
    for item in dict.fromkeys(item for _, item in y):
        while decomposition.degree(item, y) > 2:
            del y[min((edge for edge in y if edge[1] == item), key=y.get)]
    return decomposition.decompose(x, y)


def altered_flow(change):
    return lambda solution, chosen, rng: change(rounding.round_levels(solution, chosen, rng), solution)


def repeat_a_child(flow, solution):
    """As many paths as before, and every selected agent fed, but one child stands in for another."""
    for (first, _), (second, _) in itertools.combinations(flow, 2):
        if first[-1] == second[-1] and {first[0], second[0]} <= set(solution.needs):
            rest = [(path, value) for path, value in flow if path != second and path[-1] != second[0]]
            return rest + [(path, value) for path, value in flow if path == first or path[-1] == first[0]]
    return flow


def one_path(flow, solution):
    """Each agent of level 1 gets its total, but along a single path."""
    bottom = [(path, value) for path, value in flow if path[0] not in solution.needs]
    last = {path[-1]: path for path, _ in bottom}
    totals = [(last[agent], sum(value for path, value in bottom if path[-1] == agent)) for agent in last]
    return [pair for pair in flow if pair not in bottom] + totals


def one_coin(solution, chosen, rng):
    """The right odds for each child, but they all come up together."""
    toss, same = rng.random(), random.Random(rng.random())
    same.choices = rng.choices
    same.random = lambda: toss
    return rounding.round_levels(solution, chosen, same)


def altered_point(change):
    return lambda network, graph: change(vertex(network, graph))


def doubled(flow):
    return [(path, 2 * value) for path, value in flow]


def first_fit(paths):
    """Keeps each path that meets none before it."""
    kept, used = [], set()
    for path in paths:
        if used.isdisjoint(path[:-1]):
            kept.append(path)
            used.update(path[:-1])
    return kept


def with_a_stranger(network, drawn, flow):
    """It borrows the heavy item of an agent that nobody feeds."""
    paths = clean_up(network, drawn, flow)
    strangers = [agent for agent in network.light if all(agent not in path for path, _ in flow)]
    spare = [
        (a, network.private[a], b) for a in strangers for b in drawn if network.private[a] in network.wants[b]
    ]
    return first_fit(paths + spare)


def with_a_loop(network, p1, p2, iteration):
    """It lets a drawn agent feed itself, through a heavy agent."""
    loops = [
        (agent, network.private[agent], relay, item, agent)
        for agent, *_ in p1
        for item in network.wants[agent]
        if (relay := network.owner.get(item)) in network.instance.heavy
        and network.private[agent] in network.wants[relay]
    ]
    return first_fit(merge(network, p1, p2, iteration) + loops)


COIN = "solution.y[child] / solution.y[chain]"

MUTANTS = {
    "matching": {"first come": matching.first_come}
    | edits(
        matching.match,
        one_search=("serve(agent, set())", "serve(agent, set(holder))"),
        evicts=("item not in holder or serve(holder[item], tried)", "True"),
        one_swap_deep=("serve(holder[item], tried)", "len(tried) < 3 and serve(holder[item], tried)"),
        two_choices=("in wants[agent]:", "in wants[agent][:2]:"),
        turned_round=("{agent: item for", "{item: agent for"),
    ),
    "lp": {
        "says no": lambda network, graph: None,
        "lower needs": lambda network, graph: vertex(
            network, replace(graph, needs=dict.fromkeys(graph.needs, 1))
        ),
        "no own capacity": lambda network, graph: vertex(network, graph, ("item-own", "item-total")),
        "terminals twice": altered_point(lambda p: replace(p, to_terminals=doubled(p.to_terminals))),
        "fed twice": altered_point(lambda p: replace(p, flow={c: doubled(f) for c, f in p.flow.items()})),
        "flows exchanged": altered_point(
            lambda p: replace(p, flow=dict(zip(p.flow, reversed(p.flow.values()), strict=True)))
        ),
        "a level too high": altered_point(
            lambda p: replace(
                p,
                y={Chain(c.height + 1, c.agents): value for c, value in p.y.items()},
                flow={Chain(c.height + 1, c.agents): flow for c, flow in p.flow.items()},
            )
        ),
        "negative flow": altered_point(
            lambda p: replace(p, to_terminals=doubled(p.to_terminals) + [(q, -v) for q, v in p.to_terminals])
        ),
    },
    "decomposition": {"cut heaviest": decomposition.cut_heaviest, "root not spared": cut_smallest}
    | edits(
        decomposition.decompose,
        cuts_anywhere=(" > 2 and finished(edge, y)]", " > 2]"),
        cuts_any_child=("min(cuts, key=y.__getitem__)", "cuts[0]"),
        one_cut=("while cuts :=", "if cuts :="),
        one_leaf=("while leaves :=", "if leaves :="),
        forgets_whole_edges=("whole + list(y)", "list(y)"),
        cuts_down_to_three=("y) > 2 and", "y) > 3 and"),
        drops_an_edge_of_the_cycle=("delta if k % 2 else -delta", "0 if k % 2 else -delta"),
    ),
    "draw": edits(
        draw_by_matching,
        uniform_among_positive=("[x[agent] for agent", "[x[agent] > 0 for agent"),
        uniform=(", [x[agent] for agent in agents]", ""),
        squared=("[x[agent] for agent", "[x[agent] ** 2 for agent"),
        likeliest=("rng.choices(agents, [x[agent] for agent in agents])[0]", "max(agents, key=x.get)"),
        single_edges_too=("len(tree) > 2", "len(tree) > 2 or graph.remove_nodes_from(tree)"),
        nobody_steps_aside=("len(tree) > 2", "False"),
    ),
    "rounding": {
        "takes all": rounding.take_all,
        "repeats a child": altered_flow(repeat_a_child),
        "one path": altered_flow(one_path),
        "one coin": one_coin,
    }
    | edits(
        rounding.round_levels,
        level_1_by_ten=("value / solution.y[chain]", "10 * value / solution.y[chain]"),
        level_1_by_one_percent=("value / solution.y[chain]", "1.01 * value / solution.y[chain]"),
        level_1_unscaled=("value / solution.y[chain]", "value"),
        tosses_with_y=(COIN, "solution.y[child]"),
        tosses_with_y_unless_sure=(COIN, f"(1 if {COIN} > 0.9999 else solution.y[child])"),
        divides_by_the_top=(COIN, "solution.y[child] / solution.y[chain.prefixes()[0]]"),
        selects_only_the_sure=(COIN, f"({COIN} > 0.9999)"),
        selects_nothing=(COIN, "0"),
        likeliest_path=("rng.choices(paths, values)[0]", "paths[values.index(max(values))]"),
        uniform_path=("rng.choices(paths, values)", "rng.choices(paths)"),
        stops_at_the_children=("selected.append(child)", "pass"),
    ),
    "clean-up": {
        "keeps all": lambda network, drawn, flow: list(dict.fromkeys(path for path, _ in flow)),
        "first fit": lambda network, drawn, flow: first_fit(path for path, _ in flow),
        "one short": lambda *arguments: clean_up(*arguments)[1:],
        "a stranger sends": with_a_stranger,
    }
    | edits(
        clean_up_floors,
        only_the_drawn=("[*drawn, *senders]", "drawn"),
        only_free_items=("owed, senders))", "owed, []))"),
        anyone_sends=("owed, senders))", "owed, network.light))"),
        half_of_the_floor=("/ congestion", "/ congestion / 2"),
    )
    | edits(clean_up, ignores_the_congestion=("value / congestion", "value"), keeps_a_loop=KEEP_LOOPS),
    "merge": {
        "nothing": lambda network, p1, p2, iteration: [],
        "only the new": lambda network, p1, p2, iteration: p2,
        "only the old": lambda network, p1, p2, iteration: list(network.feeding) or p2,
        "both": lambda network, p1, p2, iteration: [*p2, *network.feeding],
        "new first": lambda network, p1, p2, iteration: first_fit([*p2, *network.feeding]),
        "with the terminals' paths": lambda network, p1, p2, iteration: first_fit(
            merge(network, p1, p2, iteration) + p1
        ),
        "a loop": with_a_loop,
    }
    | edits(
        merge_floors,
        forgets_the_settled=(", *network.settled]", "]"),
        weights_exchanged=("new[a] + 2 * iteration * old[a]", "old[a] + 2 * iteration * new[a]"),
        one_short_at_first=("return p2", "return p2[1:]"),
    )
    | edits(
        merge,
        keeps_a_loop=KEEP_LOOPS,
        no_weight_on_the_old=("1 / (2 * iteration + 1)", "1"),
        weights_of_iteration_1=("2 * iteration", "2"),
        twice_the_weight=("1 / (2", "2 / (2"),
        a_loop_stops_every_sender=(
            "route(network, floors, senders)",
            "route(network, floors, [] if _looping(network, _maximum_flow(network, floors, senders)[0], "
            "senders) else senders)",
        ),
    ),
    "spider": {"first meeting": spider.first_meeting}
    | edits(
        spider.spider,
        forgets_the_displaced=("walking.append(waiting[q])", "pass"),
        never_displaces=("prefix[:-1] if q in waiting", "() if q in waiting"),
        walks_on=("break", "pass"),
        p_one_short=("ps[p][: k + 1]", "ps[p][:k]"),
        q_one_long=("index(node) + 1", "index(node) + 2"),
        displaced_stays_short=("of_p[p] = ps[p]\n", "pass\n"),
    ),
    "bad agents": {"one pass": bad_agents.one_pass}
    | edits(
        bad_agents.remove_bad,
        at_the_quota=("< quota[agent]", "<= quota[agent]"),
        one_below_is_fine=("< quota[agent]", "< quota[agent] - 1"),
        forgets_the_settled=("agent in settled or ", ""),
        idle_agents_too=("for agent in giving if", "for agent in quota if agent not in bad and"),
        keeps_paths_in=("(path[0], path[-1])", "(path[0],)"),
        keeps_the_reclaimed_path=(" and item not in path", ""),
        reclaims_only_at_the_start=("item not in path", "item != path[0]"),
    ),
    "orientation": edits(
        orientation.orient,
        lightest_edge=("came = max(", "came = min("),
        other_ends_weight=(
            "(edges[edge][here], edge)",
            "(sum(edges[edge].values()) - edges[edge][here], edge)",
        ),
        leaf_keeps_its_edge=("edges[edge].keys() - {leaves[0]}", "[leaves[0]]"),
        tail_of_the_walk_too=("list(exits)[list(exits).index(here) :]", "exits"),
        cycle_backwards=(
            "heads[exits[vertex]] = vertex",
            "(heads[exits[vertex]],) = edges[exits[vertex]].keys() - {vertex}",
        ),
    ),
}
