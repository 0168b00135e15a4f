import math

import networkx as nx
import pytest
from prose import confirming
from titles import points_to

import maxmin_viz as mv
from maxmin_viz.course.lessons.lesson_03 import vine
from maxmin_viz.course.lessons.single_steps import every, first
from maxmin_viz.phases.forest import ForestFound, LayersFormed, LevelFound, LevelPruned, SolutionGiven


@pytest.mark.slow
def test_the_prose_of_lesson_3():
    with confirming(3) as (nb, prose):
        instance, network = nb.instance, first(nb.trees, SolutionGiven).network
        assert instance.heavy["Tom"] == ("sofa",) and set(instance.heavy["Hal"]) == {"sofa", "boat"}
        assert network.private["Lou"] == "tent" and "tent" in instance.light["Lia"].light_items
        prose.says(f"has a value of {instance.worth('Leo', ['fig', 'pear']):g}")
        _, forest, back = points_to(prose, nb.trees, "A swap serves Hal", "2 flow trees", "And back")
        assert network.terminals == ("Tom", "Tia")
        prose.says(" → ".join(next(path for path in forest.paths if path[-1] == "Tom")))
        assert back.bundles["Hana"] == ["desk"] and not any("Hana" in path for path in forest.paths)

        (layered,) = points_to(prose, nb.pruned, "A layered forest")
        before, after = (
            {path[0] for path in step.paths if path[-1] == "Leo"}
            for step in (first(nb.pruned, ForestFound), layered)
        )
        prose.says(f"Leo has {len(after)} of its {len(before)} paths")
        assert before - after == {"fig", "Liv"} and every(nb.pruned, LevelPruned)
        assert {path[-1] for path in layered.paths if path[0] not in nb.pruned.instance.light} == after

        assert (
            set(first(nb.deep, LayersFormed).too_deep) == {"Leo", "Liv"} and nb.deep.outcome == "inconclusive"
        )
        feeders = {path[0] for path in first(nb.deep, ForestFound).paths if path[-1] == "Liv"}
        assert feeders <= set(first(nb.deep, LevelFound).agents) and nb.run.outcome == "allocated"
        prose.says(f"as small as {min(entry.needs for entry in nb.deep.instance.light.values())}")

        graph = mv.flow_network(nb.lesson.one_orchard())  # an ordinary flow does serve both terminals
        graph.add_edges_from([("Tom", "sink"), ("Tia", "sink")], capacity=1)
        assert nx.maximum_flow_value(graph, graph.graph["source"], "sink") == 2
        assert nb.festival == mv.examples.festival()

        counts = [(100 / (h + 1)) ** h for h in range(1, 6)]
        prose.says("is ${:.0f}$, about ${:.0f}$, ${:.0f}$ and ${:.0f}$".format(*counts))
        prose.says(rf"about ${counts[-1] / 1e6:.2f} \cdot 10^6$")


def test_the_changes_to_the_festival():
    heavy, light = mv.examples.festival().heavy, mv.examples.festival().light
    no_gong = mv.CanonicalInstance(heavy, light | {"Leo": light["Leo"]._replace(light_items=("drum",))})
    assert mv.solve(no_gong, "exact").value == 1 / 2
    fussy = heavy | {"Ted": ["piano"], "Tia": ["tuba"], "Tom": ["harp"]}
    assert mv.solve(mv.CanonicalInstance(fussy, light), "exact").value < 1
    trees = mv.flow_trees(mv.CanonicalInstance(fussy | {"Hal": ["cello", "fiddle"]}, light))
    assert {" ".join(path) for path in first(trees, ForestFound).paths} >= {
        "Lex piano Ted",
        "fiddle Hal cello Lex",
        "Lou banjo Hana viola Lex",
        "kazoo Lou",
    }
    private = first(trees, SolutionGiven).network.private
    assert (private["Hal"], private["Hana"]) == ("cello", "viola")


def test_a_bushy_tree_can_be_deep_and_is_pruned_flat():
    run = mv.flow_trees(vine(), layers=1)
    paths = first(run, ForestFound).paths
    assert [path[0] for path in paths if path[0] in run.instance.light] == ["Leo", "Lia", "Lou", "Liv"]
    assert {path[-1] for path in first(run, LayersFormed).paths} == {"Tom", "Leo"}


def test_the_estimate_of_lemma_4():
    assert all(t < 8 * math.log2(t) for t in [math.log2(3), *range(2, 41)])
    for log_n in [44, 45, 50, 64, 100, 1000, 10**6]:
        least = 8 * math.log2(log_n) / log_n
        for epsilon in (least, (least + 1) / 2, 1):
            h = math.ceil(8 / epsilon)
            assert h + 1 <= log_n / 4 and h * (epsilon * log_n - math.log2(h + 1)) >= 7 * log_n
