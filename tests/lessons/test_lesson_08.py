from collections import Counter

import pytest
from prose import confirming
from titles import points_to

import maxmin_viz as mv
from maxmin_viz.course.lessons import dwindling, merging
from maxmin_viz.course.lessons.single_steps import every, first
from maxmin_viz.phases.bad_agents import (
    BadAgentFound,
    BadAgentRemoved,
    CountingStarted,
    ItemsPassedOn,
    NoBadAgentLeft,
)
from maxmin_viz.phases.layered_lp import LPSolved
from maxmin_viz.phases.private_items import NetworkBuilt
from maxmin_viz.phases.routing import CleanedUp, Merged, MergeStarted
from maxmin_viz.phases.spider import SpiderStarted, Spliced


@pytest.mark.slow
def test_the_prose_of_lesson_8():
    with confirming(8) as (nb, prose):
        run = nb.run
        assert {q[-2] for q in first(run, Merged).paths if q[-1] == "Lou"} == {"harp", "drum"}
        spliced = first(run, Spliced)
        assert (spliced.after, spliced.lost) == (("Lia", "harp", "Tom"), ("Lia", "harp", "Lou"))
        (need,) = {entry.needs for entry in run.instance.light.values()}
        (quota,) = set(first(run, CountingStarted).quota.values())
        prose.says(f"every need is {need}")
        prose.says(f"the quota is {quota}")
        removed, passed, _ = points_to(prose, run, "Lou keeps tent", "1 terminal served", "Terminals: 1 → 0")
        assert removed.lost == ("Lou", "tent", "Tia") and run.terminals == [2, 1, 0]
        assert passed.network.settled == ("Lia",) and passed.network.private["Tom"] == "harp"
        assert not passed.network.wants["Tom"]
        assert ("plum", "Liv") in passed.network.feeding and passed.network.private["Liv"] == "drum"
        assert [path for path, _ in every(run, LPSolved)[1].solution.to_terminals] == [("Lex", "car", "Tia")]

        points_to(prose, nb.cascade, "Cascade: Leo turns bad too")
        counted = first(nb.cascade, CountingStarted)
        assert ("pear", "Lou") in counted.paths and "pear" in nb.cascade.instance.light["Lia"].light_items

        meeting, taken = points_to(prose, nb.reclaim, "P₂ meets 2 earlier paths", "Leo takes back boat")
        after = every(nb.reclaim, ItemsPassedOn)[1].network
        assert after.terminals == ("Tom",) and "Leo" not in after.settled
        assert every(nb.reclaim, MergeStarted)[1] is meeting and taken.reclaimed == "boat"
        assert nb.mv.Stepper(nb.reclaim, phase="merge").steps[2] is meeting
        opening = nb.mv.Stepper(nb.reclaim, phase=["bad agents", "next iteration"]).steps[6]
        assert opening is every(nb.reclaim, CountingStarted)[1]
        assert ("pear", "Leo") in first(nb.reclaim, ItemsPassedOn).network.feeding
        assert opening.quota["Leo"] == 2
        assert ("pear", "Lou") in every(nb.reclaim, CleanedUp)[1].paths
        assert ("pear", "Lou") in every(nb.reclaim, Merged)[1].paths and nb.reclaim.terminals[1:3] == [1, 1]

        bad = first(nb.pyramid, NoBadAgentLeft).bad
        lost = [step.lost[-1] for step in every(nb.pyramid, Spliced) + every(nb.pyramid, BadAgentRemoved)]
        assert Counter(lost) == {**dict.fromkeys(bad, 3), "Tina": 1}
        assert set(first(nb.pyramid, CountingStarted).quota.values()) == {1}
        prose.says(f"$B$ is {len(bad)} and $T$ is {nb.pyramid.terminals[0]}")

        worked = merging.worked()
        assert worked.floors() == {"Lou": 1, "Leo": 4, "Liv": 1}
        assert Counter(path[-1] for path in worked.q + worked.p2) == {"Lou": 5, "Leo": 5, "Liv": 2}
        routed = {("fig", "Lou"), ("date", "Liv"), ("Liv", "drum", "Leo")}
        assert routed | {(fruit, "Leo") for fruit in ("pear", "plum", "lime")} < {*worked.q, *worked.p2}

        (kept,) = points_to(prose, nb.festival, "Lex keeps piano")
        assert kept.lost[-1] == "Ted" and nb.festival.terminals == [3, 1, 0]
        assert [step.lost[-1] for step in every(nb.festival, Spliced)] == ["Lex", "Lex"]
        assert nb.festival.allocation["Ted"] == ["harp"]

        tight, slack = nb.runs
        prose.says(f"market of {tight.terminals[0]} terminals")
        for market, quota in (tight, 3), (slack, 2):
            prose.says(f"go {', '.join(map(str, market.terminals))}")
            assert first(market, CountingStarted).quota["L0"] == quota
            for start in every(market, SpiderStarted):  # so nobody is short before the spider step
                has = Counter(path[-1] for path in start.q)
                bad = [
                    step.agent for step in every(market, BadAgentFound) if step.iteration == start.iteration
                ]
                assert all(has[agent] >= quota for agent in bad)


@pytest.mark.parametrize("families", [merging.worked(), merging.asked()], ids=["worked", "asked"])
def test_the_merges_by_hand_meet_claim_1s_hypothesis_and_have_its_floors(families):
    receivers = {"Leo", "Lou"} | {path[0] for path in families.q + families.p2} & set(families.needs)
    new, earlier = (Counter(path[-1] for path in paths) for paths in (families.p2, families.q))
    assert all(new[a] >= families.needs[a] or earlier[a] >= families.needs[a] / 4 for a in receivers)
    assert families.floors() == {agent: families.needs[agent] // 5 for agent in receivers}


@pytest.mark.slow
def test_the_slider_shows_fewer_bad_agents_as_the_slack_grows():
    slider, bad = dwindling.slack_slider(), []
    for slack in range(4):
        slider.control.value = slack
        bad.append({node.id for node in slider.still.picture.nodes if node.tone.name == "BAD"})
        assert slider.still.title.startswith(
            f"Quota {4 - slack}, so d = {slack + 1}: {len(bad[-1])} bad agent"
        )
    assert bad == [{"Leo", "Lia", "Liv", "Lou"}, {"Leo", "Lia", "Lou"}, {"Leo"}, set()]


@pytest.mark.slow
@pytest.mark.parametrize("example", ["festival", "reclaim", "cascade", "displaced"])
def test_the_free_items_reach_the_same_agents_in_every_iteration(example):
    """Part (b) of the invariant, which the paper asserts without proof."""
    for seed in range(5):
        networks = [
            step.network for step in every(mv.examples.EXAMPLES[example].run(seed=seed), NetworkBuilt)
        ]
        reached = [(n.free, {agent: n.private[agent] for agent in n.reach(n.free)[1]}) for n in networks]
        assert all(later == reached[0] for later in reached)
