"""Labels, as Chromium lays them out at 1280×720."""

import io

import numpy as np
import pytest
from browsing import watched
from PIL import Image, ImageColor

import maxmin_viz as mv
from maxmin_viz.drawing.scene import Chart, Tone
from maxmin_viz.drawing.theme import COLORS
from maxmin_viz.views.frames import frame
from tools.snapshot import exhibits, png, studio

# The boxes of lines of text touch by design, so each is pared to about the height of its letters.
FAULTS = """async (parts) => {
  await exhibit(parts);
  const canvas = document.querySelector(".mm-plot").getBoundingClientRect();
  const measure = (text) => {
    const { left, right, top, bottom } = text.getBoundingClientRect();
    const spare = 0.12 * parseFloat(getComputedStyle(text).fontSize);
    const words = text.textContent.trim();
    return { words, left: left + 0.5, right: right - 0.5, top: top + spare, bottom: bottom - spare };
  };
  const texts = [...document.querySelectorAll(".mm-plot text")];
  const boxes = texts.map(measure).filter((box) => box.words && box.right > box.left);
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const cut = (a) =>
    Math.max(canvas.left - a.left, a.right - canvas.right, canvas.top - a.top, a.bottom - canvas.bottom) > 1;
  const card = document.querySelector(".maxmin-card").getBoundingClientRect();
  const pairs = boxes.flatMap((a, k) => boxes.slice(0, k).filter((b) => meet(a, b)).map((b) => [a, b]));
  return [
    ...pairs.map(([a, b]) => `“${a.words}” overlaps “${b.words}”`),
    ...boxes.filter(cut).map((a) => `“${a.words}” is cut off`),
    ...(card.bottom > innerHeight ? ["the player is taller than the window"] : []),
    ...(boxes.length ? [] : ["there is no label at all"]),
  ];
}"""


@pytest.fixture(scope="module")
def tab(browser):
    page = studio(watched(browser))
    yield page
    assert page.problems == []


def label_count(figure):
    return sum(len(trace.get("text", ())) for trace in figure["data"])


@pytest.mark.parametrize("name", mv.examples.EXAMPLES)
def test_no_labels_overlap(tab, name, request):
    """By default, the step of each phase that has most labels. `--every-step` takes them all."""
    run = mv.examples.EXAMPLES[name].run()
    stepper, faults = mv.Stepper(run), []
    fullest_last = sorted(range(len(run.steps)), key=lambda k: label_count(frame(run, k)["figure"]))
    sample = {run.steps[k].phase: k for k in fullest_last}.values()
    for k in range(len(run.steps)) if request.config.getoption("--every-step") else sample:
        stepper.index = k
        faults += [
            f"{k} {type(run.steps[k]).__name__}: {fault}" for fault in tab.evaluate(FAULTS, exhibits(stepper))
        ]
    assert faults == []


def test_an_overlap_would_be_seen(tab):
    labels = {
        "type": "scatter",
        "mode": "text",
        "x": [0, 0.01, 1],
        "y": [0, 0, 1],
        "text": ["one", "two", "far"],
    }
    assert tab.evaluate(FAULTS, exhibits(Chart([labels], {"xaxis": {"range": [-1, 2]}}))) == [
        "“two” overlaps “one”"
    ]


def test_a_png_shows_the_step_that_the_stepper_is_at(chromium_path):
    stepper = mv.Stepper(mv.solve(mv.examples.story(), "exact"))
    start = png(stepper)
    stepper.index = -1
    assert png(stepper) != start
    assert len(Image.open(io.BytesIO(start)).getcolors()) > 50


def test_a_png_keeps_a_colour_that_only_the_legend_has(chromium_path):
    image = Image.open(io.BytesIO(png(mv.Stepper(mv.examples.EXAMPLES["one-layer"].run(), "clean-up"), True)))
    colours = np.array([colour for _, colour in image.convert("RGB").getcolors()])
    assert abs(colours - ImageColor.getrgb(COLORS[Tone.GOOD])).max(axis=1).min() <= 8


def test_a_still_picture_of_a_stepper_has_a_notice_and_no_controls(tab):
    tab.evaluate(
        "parts => exhibit(parts, true)", exhibits(mv.Stepper(mv.solve(mv.examples.story()), index=4))
    )
    assert "A still picture of step 5 of" in tab.locator(".maxmin-card").inner_text()
    assert tab.locator(":is(button, select, input):visible").count() == 0
