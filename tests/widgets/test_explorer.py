import threading
import warnings
from datetime import UTC, datetime
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from ipywidgets import HTML
from reading import workbook

import maxmin_viz as mv
from maxmin_viz.explorer import panel
from maxmin_viz.explorer.editor import Editor
from maxmin_viz.methods import METHODS

SMALL = {"Ann": {"piano": 5, "rug": 2}, "Bo": {"rug": 4}}


def reproduced(explorer, **names):
    names["mv"] = mv
    exec(explorer.code, names)
    return names["run"]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def widgets(box):
    for child in getattr(box, "children", ()):
        if child.layout.display != "none" or isinstance(child, Editor):
            yield child
            yield from widgets(child)


def control(explorer, label):
    """The control on show whose label starts so."""
    return next(w for w in widgets(explorer) if getattr(w, "description", "").startswith(label))


def table(explorer):
    report(explorer)
    return next(widget for widget in widgets(explorer) if isinstance(widget, Editor))


def report(explorer):
    """All that the panel says, once the solver has finished."""
    code = explorer.code
    return " ".join([*(widget.value for widget in widgets(explorer) if isinstance(widget, HTML)), code])


def upload(explorer, name, content):
    file = {"name": name, "type": "", "size": len(content), "content": memoryview(content)}
    control(explorer, "Upload").value = ({**file, "last_modified": datetime.now(UTC)},)


def retype(explorer, changes):
    editor = table(explorer)
    editor.cells = [[changes.get((r, c), t) for c, t in enumerate(row)] for r, row in enumerate(editor.cells)]


@pytest.mark.slow
def test_every_entry_of_the_menu_runs_and_its_line_reproduces_the_run():
    explorer = mv.Explorer("gap")
    menu = control(explorer, "Instance")
    assert len(menu.options) == len(mv.examples.EXAMPLES) + len(mv.examples.GENERATORS)
    for _, name in menu.options:
        menu.value = name
        assert explorer.run is not None, report(explorer)
        assert reproduced(explorer).steps == explorer.run.steps == explorer.stepper.steps
        if name in mv.examples.EXAMPLES:
            assert explorer.run.steps == mv.examples.EXAMPLES[name].run().steps


@pytest.mark.parametrize("method", METHODS)
def test_every_method_can_be_chosen(method):
    explorer = mv.Explorer(SMALL)
    control(explorer, "Method").value = method
    assert (explorer.run.method, explorer.run.value) == (method, 4)


@pytest.mark.slow
def test_each_control_reaches_solve():
    explorer = mv.Explorer("story", guess=100)
    for name, value in {"Guess": "90,5", "Layers": 1, "Alpha": 1.5, "LP point": "vertex", "Seed": 7}.items():
        control(explorer, name).value = value
    assert explorer.code == (
        "run = mv.solve(mv.examples.story(), guess=90.5, layers=1, alpha=1.5, point='vertex', seed=7)"
    )
    assert explorer.run.options == {"guess": 90.5, "layers": 1, "alpha": 1.5, "point": "vertex", "seed": 7}


def test_a_generators_sizes_can_be_changed():
    explorer = mv.Explorer("uniform", method="exact")
    control(explorer, "Agents").value = 2
    assert explorer.run.instance == mv.examples.uniform(2, 10)


@pytest.mark.slow
def test_a_change_stays_in_the_phase_on_show():
    explorer = mv.Explorer("two-layers")
    explorer.stepper.index = next(k for k, step in enumerate(explorer.run.steps) if step.phase == "rounding")
    control(explorer, "Seed").value += 1
    assert explorer.stepper.steps[explorer.stepper.index].phase == "rounding"


@pytest.mark.parametrize(
    ("name", "bad", "good", "message"),
    [("Layers", 0, 1, "`layers` must be"), ("Guess", "<b>", "3", "Guess M: &#x27;&lt;b&gt;")],
)
def test_an_error_appears_in_the_panel_and_goes_when_mended(name, bad, good, message):
    explorer = mv.Explorer(SMALL)
    control(explorer, name).value = bad
    assert message in report(explorer) and explorer.run is None and explorer.code == ""
    control(explorer, name).value = good
    assert explorer.run.outcome == "allocated" and "alert" not in report(explorer)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"instance": "nope"}, "no example"),
        ({"method": "x"}, "no method"),
        ({"sed": 1}, "no option"),
        ({"seed": "a"}, "seed"),
    ],
)
def test_bad_arguments_raise(arguments, message):
    with pytest.raises(mv.InputError, match=message):
        mv.Explorer(**arguments)


def test_long_work_shows_progress_and_can_be_stopped(monkeypatch):
    explorer, told, ended = mv.Explorer(SMALL), threading.Event(), threading.Event()
    for line in (widget for widget in widgets(explorer) if isinstance(widget, HTML)):
        line.observe(lambda change: "Guess 1 of many" in change.new and told.set(), "value")

    def endless(instance, progress, **options):
        try:
            while not ended.wait(0.01):
                progress("Guess 1 of many")
        finally:
            ended.set()

    monkeypatch.setattr(panel, "solve", endless)
    control(explorer, "Seed").value = 1
    assert told.wait(30)
    control(explorer, "Stop").click()
    assert ended.wait(30)
    assert "Stopped" in report(explorer) and explorer.run is None


def test_a_slow_answer_does_not_replace_a_newer_one(monkeypatch):
    explorer, started, release = mv.Explorer(SMALL), threading.Event(), threading.Event()

    slow = []

    def solve(instance, progress, **options):
        if options["seed"] == 1:
            slow.append(threading.current_thread())
            started.set()
            release.wait(30)
        return mv.solve(instance, **options)

    monkeypatch.setattr(panel, "solve", solve)
    control(explorer, "Seed").value = 1
    assert started.wait(30)
    control(explorer, "Seed").value = 2
    assert explorer.run.options["seed"] == 2
    release.set()
    slow[0].join(30)
    assert explorer.run.options["seed"] == 2


def test_an_ambiguous_upload_is_settled_with_a_button():
    content = b",piano,rug,Total\nAnn,5,2,7\nBo,0,4,4\n"
    explorer = mv.Explorer("gap")
    upload(explorer, "estate.csv", content)
    assert "Total" in report(explorer) and explorer.run is None
    control(explorer, "totals='drop'").click()
    assert explorer.run.instance == reproduced(explorer).instance == mv.Instance(SMALL)


@pytest.mark.slow
def test_an_uploads_line_names_a_file_that_is_there_and_no_file_is_replaced():
    Path("t.csv").write_text("a,b\n1,1")
    explorer = mv.Explorer(SMALL, method="exact")
    for content, path in [
        ("1,1", "t.csv"),
        ("2,7", "uploads/t.csv"),
        ("3,7", "uploads/t-2.csv"),
        ("2,7", "uploads/t.csv"),
    ]:
        upload(explorer, "t.csv", f"a,b\n{content}".encode())
        assert f"mv.load('{path}')" in explorer.code
        assert Path(path).read_text() == f"a,b\n{content}"
        assert reproduced(explorer).instance == explorer.run.instance
    assert Path("t.csv").read_text() == "a,b\n1,1"


def test_an_upload_is_kept_elsewhere_if_it_cannot_be_beside_the_notebook(tmp_path, monkeypatch):
    Path("uploads").write_text("a file, not a folder")
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    explorer = mv.Explorer(SMALL)
    upload(explorer, "t.csv", b"a,b\n2,7")
    assert reproduced(explorer).instance.matrix.tolist() == [[2, 7]]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*Email")
def test_the_panel_says_what_was_read_and_takes_the_options_of_load():
    explorer = mv.Explorer(SMALL)
    upload(explorer, "t.csv", b"Name,Email,a,b,c\nAnn,a@x.org,1,2,3\nBo,b@x.org,3,1,2")
    assert "2 agents (Ann, Bo) and 3 items (a, b, c). Left out: Email." in report(explorer)
    control(explorer, "scores=[3, 2, 1]").click()
    assert explorer.run.instance.matrix.tolist() == [[3, 2, 1], [1, 3, 2]]
    assert "ranking" not in report(explorer)
    field = control(explorer, "Read with")
    field.value = field.value.replace("3", "9")
    assert explorer.run.instance == reproduced(explorer).instance
    assert explorer.run.instance.utility("Ann", "a") == 9
    for typed, said in [
        ("scores=[", "expected options"),
        ("skip=list()", "expected options"),
        ("data=1", "no option"),
    ]:
        field.value = typed
        assert said in report(explorer) and "2 agents" not in report(explorer) and explorer.run is None


def test_nothing_swaps_the_warning_filters_which_all_threads_share(monkeypatch):
    explorer, content, swaps = mv.Explorer(SMALL), workbook(a=[["a", "b"], [5, 2], [1, 4]]), []
    upload(explorer, "t.xlsx", content)
    assert explorer.run.value == 4  # and what it needs is imported

    class Watched(warnings.catch_warnings):
        def __enter__(self):
            swaps.append(threading.current_thread())
            return super().__enter__()

    monkeypatch.setattr(warnings, "catch_warnings", Watched)
    upload(explorer, "u.xlsx", content)
    assert explorer.run.value == 4 and swaps == []


@pytest.mark.slow
def test_bad_cells_are_marked_and_all_typing_is_kept():
    explorer = mv.Explorer(SMALL)
    editor, menu = table(explorer), control(explorer, "Instance")
    retype(explorer, {(1, 1): "-5", (1, 2): "1/2", (2, 0): "Ann", (0, 2): " "})
    typed = editor.cells
    assert sorted(problem[:2] for problem in editor.problems) == [[0, 2], [1, 0], [1, 1], [2, 0]]
    assert "4 cells are marked" in report(explorer)
    menu.value = "gap"
    assert explorer.run and editor.problems == []
    upload(explorer, "broken.json", b"{")
    assert explorer.run is None
    menu.value = "your table"
    assert editor.cells == typed
    retype(explorer, {(1, 1): "6", (2, 0): "Bea", (0, 2): "mat"})
    expected = mv.Instance({"Ann": {"piano": 6, "mat": 0.5}, "Bea": {"mat": 4}})
    assert explorer.run.instance == reproduced(explorer).instance == expected
    assert editor.cells[1][2] == "1/2"


@given(st.lists(st.floats(0, 1e15) | st.integers(0, 10**6).map(lambda n: n / 1000), min_size=1, max_size=4))
def test_the_table_gives_back_the_utilities_it_was_shown(values):
    editor = Editor()
    editor.show(mv.Instance([values]))
    assert editor.read().matrix.tolist() == [values]


@pytest.mark.slow
def test_a_large_instance_runs_without_a_table():
    explorer = mv.Explorer(mv.examples.identical(2, 1500), method="exact", time_limit=1)
    assert explorer.run.outcome == "allocated"
    assert table(explorer).cells == [] and "its file" in table(explorer).hint


@pytest.mark.slow
def test_a_change_gives_the_plain_run():
    explorer = mv.Explorer(mv.examples.story())
    assert explorer.run
    control(explorer, "Seed").value = 3
    assert explorer.run.steps == mv.solve(mv.examples.story(), seed=3).steps
