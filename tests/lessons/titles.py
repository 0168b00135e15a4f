"""Holding the step titles that a lesson quotes to the steppers that show them."""

from maxmin_viz.views.frames import view_of


def points_to(prose, run, *titles):
    """The prose quotes these titles, and the run has them in this order. Returns their steps."""
    shown = ((view_of(run, k).title, step) for k, step in enumerate(run.steps))
    steps = []
    for title in titles:
        prose.says(f"“{title}”".replace("*", r"\*"))
        steps.append(next((step for found, step in shown if found == title), None))
        assert steps[-1] is not None, f"No later step has the title: {title}"
    return steps
