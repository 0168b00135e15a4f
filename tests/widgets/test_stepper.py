import json
from dataclasses import dataclass, replace

import pytest
from frontend import FrontEnd

import maxmin_viz as mv
from maxmin_viz.drawing.scene import Node, Scene, Shape
from maxmin_viz.model.steps import Step
from maxmin_viz.phases.decomposition import Decomposed
from maxmin_viz.player import playlist
from maxmin_viz.player.picker import Picker
from maxmin_viz.player.still import Still
from maxmin_viz.views.frames import frame, view_of
from maxmin_viz.views.stops import stops
from tools.snapshot import exhibits

CYCLE = mv.examples.EXAMPLES["cycle-and-cut"]


@pytest.fixture(scope="module")
def story():
    return mv.solve(mv.examples.story())


def ask(stepper, playlist, key):
    return FrontEnd(stepper).send(ticket=1, outline=True, playlist=playlist, keys=[key])


def on_show(widget):
    return exhibits(widget)[0]


def test_index_is_read_and_set_like_a_list_index(story):
    stepper = mv.Stepper(story)
    browser = FrontEnd(stepper)
    assert stepper.index == 0
    stepper.index = -1
    assert stepper.index == len(story.steps) - 1
    assert browser.state["_batch"]["frames"][str(stepper.index)]["title"].startswith("Allocated")


def test_a_step_is_sent_unasked_when_python_moves_and_not_when_the_reader_does(story):
    stepper = mv.Stepper(story)
    browser = FrontEnd(stepper)
    browser.set(index=3, _browser_index=3)
    assert (stepper.index, list(browser.state["_batch"]["frames"])) == (3, ["0"])
    for index in (5, 3):  # the second before the browser has said that it reached the first
        stepper.index = index
        assert list(browser.state["_batch"]["frames"]) == [str(index)]


def test_the_stops_of_some_phases_count_from_their_own_first_step(story):
    assert on_show(mv.Stepper(story))["batch"]["outline"]["stops"] == stops(story)
    idle = mv.Stepper(story, phase="spider")
    outline = on_show(idle)["batch"]["outline"]
    assert outline["stops"] == [0, len(idle.steps) - 1] and outline["segments"][0]["idle"]


def test_a_long_table_of_data_is_cut_and_says_so(story, monkeypatch):
    monkeypatch.setattr(playlist, "MAX_ROWS", 2)
    sent = ask(mv.Stepper(story), -1, "0/data")["batch"]["frames"]["0/data"]
    for table, whole in zip(sent, story.steps[0].tables(), strict=True):
        assert table["rows"] == whole.rows[:2]
        assert (f"of {len(whole.rows)} rows" in table["note"]) == (len(whole.rows) > 2)
    assert any(table["note"] for table in sent)


@pytest.mark.parametrize("index", [10**6, -(10**6), 1.5, "3", None, slice(2)])
def test_a_bad_index_is_refused_and_moves_nothing(story, index):
    stepper = mv.Stepper(story, index=2)
    with pytest.raises(mv.InputError, match="steps go from 0"):
        stepper.index = index
    assert stepper.index == 2


def test_two_steppers_share_no_state(story):
    one, two = mv.Stepper(story), mv.Stepper(story)
    one.index = 5
    assert two.index == 0
    assert list(FrontEnd(two).state["_batch"]["frames"]) == ["0"]


def test_one_phase_alone():
    run = CYCLE.run()
    stepper = mv.Stepper(run, phase="decomposition")
    assert stepper.steps == [step for step in run.steps if step.phase == "decomposition"]
    last = max(k for k, step in enumerate(run.steps) if step.phase == "decomposition")
    assert stepper.figure(-1) == mv.Stepper(run).figure(last)


def test_bad_arguments_say_what_is_on_offer(story):
    with pytest.raises(mv.InputError, match="no phase 'spyder'.*matching"):
        mv.Stepper(story, phase="spyder")
    with pytest.raises(mv.InputError, match="needs a run.*Instance"):
        mv.Stepper(story.instance)


def test_a_figure_has_the_picture_its_title_and_its_legend(story):
    figure, shown = mv.Stepper(story, index=-1).figure(), frame(story, len(story.steps) - 1)
    assert figure.layout.title.text == shown["title"]
    assert [trace.name for trace in figure.data if trace.legend == "legend2"] == [
        e["text"] for e in shown["legend"]
    ]
    assert any("Ann" in (trace.text or ()) for trace in figure.data)


def test_opening_builds_one_picture_however_long_the_run(story, monkeypatch):
    built = []
    monkeypatch.setattr(playlist, "frame", lambda run, k, _: built.append(k) or frame(run, k))
    stepper = mv.Stepper(replace(story, steps=list(story.steps) * (10_000 // len(story.steps) + 1)))
    assert built == [0]
    assert on_show(stepper)["batch"]["outline"]["count"] >= 10_000


def test_it_opens_at_the_first_failed_check_with_the_culprits_marked():
    run = CYCLE.run(phases={"decomposition": lambda x, y: list(y)})
    stepper = mv.Stepper(run)
    assert stepper.index == run.first_failure > 0
    assert isinstance(stepper.steps[stepper.index], Decomposed)
    picture = view_of(run, stepper.index).picture
    assert any(node.faulty for node in picture.nodes) or any(edge.hot for edge in picture.edges)
    assert frame(run, stepper.index)["title"].startswith("Check failed: Theorem 3")


def test_a_function_that_raises_is_shown_with_its_traceback():
    run = CYCLE.run(phases={"decomposition": lambda x, y: 1 / 0})
    assert "ZeroDivisionError" in json.dumps(frame(run, mv.Stepper(run).index)["figure"])


def test_a_users_own_kind_of_step_is_shown_as_a_table():
    @dataclass
    class Pondered(Step):
        phase = "decomposition"
        thought: str

    def mine(x, y, record):
        record(Pondered("keep it all"))
        return list(y)

    run = CYCLE.run(phases={"decomposition": mine})
    assert view_of(run, run.first_failure - 1).picture.rows == [["thought", "keep it all"]]


def test_every_guess_is_in_the_menu_and_opens_its_own_run(story):
    stepper = mv.Stepper(story)
    entries = on_show(stepper)["guesses"][1:]
    assert [entry["guess"] for entry in entries] == [guess.guess for guess in story.guesses]
    assert ["◆" in entry["text"] for entry in entries] == [any(g.events.values()) for g in story.guesses]
    other = story.at(story.guesses[-1].guess)
    batch = ask(stepper, len(entries) - 1, "1")["batch"]
    assert (batch["outline"]["count"], batch["frames"]["1"]) == (len(other.steps), frame(other, 1))


def test_a_view_that_fails_is_reported_to_the_browser(story, monkeypatch):
    stepper = mv.Stepper(story)
    monkeypatch.setattr(playlist, "frame", lambda *_: 1 / 0)
    assert "ZeroDivisionError" in ask(stepper, -1, "3")["error"]


def test_an_answer_takes_further_steps_along_while_there_is_time_and_they_can_be_drawn(story, monkeypatch):
    def answer(seconds, further):
        monkeypatch.setattr("maxmin_viz.player.stepper._BATCH_SECONDS", seconds)
        request = {"ticket": 1, "outline": False, "playlist": -1, "keys": ["1"], "further": further}
        return FrontEnd(mv.Stepper(story)).send(**request)["batch"]["frames"]

    assert answer(1000, ["2", "5"]) == {str(k): frame(story, k) for k in (1, 2, 5)}
    assert list(answer(0, ["2", "5"])) == ["1"]
    assert list(answer(1000, ["2", "99999"])) == ["1", "2"]


def test_a_picker_reports_clicks_and_redraws_a_picture_altered_in_place():
    scene, clicks = Scene([Node("a", 100, 100, Shape.AGENT)]), []
    picker = Picker(scene)
    picker.on_click(clicks.append)
    FrontEnd(picker).send(id="a")
    scene.caption = "changed"
    picker.picture = scene
    assert (clicks, on_show(picker)["picture"]["caption"]) == (["a"], "changed")


def test_a_still_takes_a_plotly_figure_and_refuses_other_things():
    import plotly.graph_objects as go

    assert on_show(Still(go.Figure(go.Bar(y=[3, 4]))))["picture"]["figure"]["data"][0]["y"] == [3, 4]
    with pytest.raises(mv.InputError, match="not str"):
        Still("a picture")
