"""The row spacing against scipy's, which a first picture does not import."""

import subprocess
import sys

import numpy as np
from scipy.optimize import isotonic_regression

from maxmin_viz.drawing.spacing import in_order


def test_it_is_the_isotonic_regression():
    rng = np.random.default_rng(0)
    for size in [*range(1, 40)] * 5:
        wishes, weights = rng.integers(-9, 9, size) / 2, rng.choice([1, 20], size).tolist()
        assert np.allclose(in_order(wishes), isotonic_regression(wishes).x)
        assert np.allclose(in_order(wishes, weights), isotonic_regression(wishes, weights=weights).x)


def test_a_stepper_does_not_import_scipys_optimisers():
    code = "import sys, maxmin_viz as mv; mv.Stepper(mv.solve(mv.examples.festival())); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "maxmin_viz.drawing.layout" in loaded.split() and "scipy.optimize" not in loaded.split()
