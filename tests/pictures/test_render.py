import json

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from maxmin_viz.drawing.geometry import Geometry
from maxmin_viz.drawing.placement import Option, Room
from maxmin_viz.drawing.render import drawn
from maxmin_viz.drawing.scene import HEIGHT, WIDTH, Edge, Node, Scene, Shape, Table, Tone
from maxmin_viz.model.steps import Check
from maxmin_viz.views.failures import marked


def trace(picture, name):
    return next(found for found in drawn(picture)["figure"]["data"] if found["name"] == name)


@st.composite
def scenes(draw):
    spots = draw(st.lists(st.tuples(st.integers(0, WIDTH), st.integers(0, HEIGHT)), min_size=1, max_size=8))
    looks = st.tuples(st.sampled_from(Shape), st.sampled_from(Tone), st.text(max_size=30))
    gauges = st.none() | st.tuples(st.integers(0, 3), st.integers(0, 3))
    nodes = [
        Node(f"n{k}", *spot, *draw(looks), gauge=draw(gauges), hot=draw(st.booleans()))
        for k, spot in enumerate(spots)
    ]
    ids = st.sampled_from([node.id for node in nodes])
    edges = st.builds(
        Edge, ids, ids, width=st.floats(0.1, 8), label=st.text(max_size=5), id=st.sampled_from(["", "e"])
    )
    return Scene(nodes, draw(st.lists(edges, max_size=10)))


@given(scenes())
def test_any_scene_becomes_strict_json_with_every_node_in_its_place(scene):
    json.dumps(drawn(scene), allow_nan=False)
    nodes = trace(scene, "nodes")
    assert list(zip(nodes["x"], nodes["y"], strict=True)) == [(node.x, node.y) for node in scene.nodes]


def test_what_changed_stands_out_and_nothing_moves():
    def scene(hot):
        return Scene(
            [Node(name, 100 + 60 * k, 200, Shape.AGENT, hot=name == hot) for k, name in enumerate("abc")]
        )

    assert trace(scene("b"), "nodes")["marker"]["opacity"] == [0.45, 1, 0.45]
    assert trace(scene("b"), "labels")["x"] == trace(scene(None), "labels")["x"]


def label(name, *spots):
    return [Option(name, 40 + 20j, np.array(spots, dtype=complex), np.arange(len(spots), dtype=float))]


def test_a_label_gives_way_to_one_that_would_else_cover_a_line():
    left, middle, right = 100 + 100j, 200 + 100j, 300 + 100j
    room = Room([], [(np.array([right - 50, right + 50]), 1)])
    assert room.place([label("a", middle, left), label("b", middle, right)]) == [("a", left), ("b", middle)]
    assert room.place([label("a", middle), label("b", middle, right)]) == [("a", middle), ("b", right)]


def test_a_label_covers_a_faint_line_rather_than_a_strong_one_and_rather_neither():
    spots = 100 + 100j, 200 + 100j, 300 + 100j
    lines = [(spots[0] + np.array([-30, 30]), 1), (spots[1] + np.array([-30, 30]), 0.3)]
    assert Room([], lines).place([label("a", *spots[:2])]) == [("a", spots[1])]
    assert Room([], lines).place([label("a", *spots)]) == [("a", spots[2])]


def test_markup_in_a_name_is_escaped():
    scene = Scene([Node("<b>$x$", 300, 200, Shape.AGENT)])
    assert trace(scene, "labels")["text"] == ["&lt;b&gt;&#36;x&#36;"]
    assert "&lt;b&gt;&#36;x&#36;" in trace(Table(["name"], [["<b>$x$"]]), "cells")["text"]


def test_an_arrow_from_below_stops_short_of_a_gauge_and_a_loop_avoids_both():
    nodes = [Node("top", 300, 300, Shape.AGENT, gauge=(1, 2)), Node("low", 300, 100, Shape.ITEM)]
    geometry = Geometry(Scene(nodes, [Edge("low", "top"), Edge("top", "top")]))
    (arrow, loop), (centre, size) = geometry.lines, geometry.gauge_box(0)
    assert centre.imag - 10 < arrow[-1].imag < centre.imag - size.imag / 2
    assert np.all(loop.imag > 300)


def test_a_long_table_keeps_its_hot_row_and_says_what_it_left_out():
    cells = trace(Table(["n"], [[f"row {k}"] for k in range(500)], hot=[321]), "cells")["text"]
    assert "row 321" in cells and "of 500 rows" in cells[-1]


def test_a_failed_check_marks_just_what_it_names_and_draws_a_missing_edge():
    nodes = [Node(name, 100 + 100 * k, 200, Shape.AGENT, hot=True) for k, name in enumerate("abc")]
    check = Check("promise", False, "", nodes=("b",), edges=(("b", "a"), ("a", "c")))
    scene = marked(Scene(nodes, [Edge("a", "b"), Edge("b", "c")]), [check])
    assert [node.id for node in scene.nodes if node.faulty] == ["b"]
    assert [(e.tail, e.head, e.dashed) for e in scene.edges if e.tone is Tone.BAD] == [
        ("a", "b", False),
        ("a", "c", True),
    ]
