"""Places in a given order, as near to the wished ones as can be.

`scipy.optimize.isotonic_regression` does the same, but its import is a quarter of the time that a fresh
kernel spends on its first picture.
"""

from collections.abc import Sequence

import numpy as np


def in_order(wishes: np.ndarray, weights: Sequence[float] | None = None) -> np.ndarray:
    """The non-decreasing x with the least Σ weight · (x − wish)².

    Neighbours that wish to pass each other form a block, which stands at its weighted mean.

    >>> in_order(np.array([1.0, 4.0, 2.0, 5.0])).tolist()
    [1.0, 3.0, 3.0, 5.0]
    """
    blocks: list[tuple[float, float, int]] = []
    for mean, weight in zip(wishes.tolist(), weights or [1] * len(wishes), strict=True):
        size = 1
        while blocks and blocks[-1][0] >= mean:
            before, its_weight, its_size = blocks.pop()
            mean = (before * its_weight + mean * weight) / (its_weight + weight)
            weight, size = weight + its_weight, size + its_size
        blocks.append((mean, weight, size))
    return np.array([mean for mean, _, size in blocks for _ in range(size)])
