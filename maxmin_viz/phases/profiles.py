"""Profiles (§5.3): what a bundle looks like once its utilities and its counts are powers of 2.

Rounding both loses less than a factor 4, and the items too small to count add up to at most the bar.
So a bundle worth 5 times the bar holds a profile worth more than the bar.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..model.instance import Instance
from ..model.steps import Step

FACTOR = 5

Profile = tuple[tuple[float, int], ...]
"""(class, count) pairs, largest first: ((8, 1), (2, 4)) is one item of class 8 and four of class 2."""


@dataclass
class PowersRounded(Step):
    phase = "profiles"
    rounded: Instance


@dataclass
class ProfilesListed(Step):
    """Opens a round, which looks for profiles that are all worth more than `bar`."""

    phase = "profiles"
    bar: float
    classes: Instance
    profiles: dict[str, list[Profile]]


def round_down(matrix: np.ndarray) -> np.ndarray:
    """Each utility, rounded down to a power of 2."""
    return np.where(matrix > 0, np.ldexp(0.5, np.frexp(matrix)[1]), 0)


def classes_for(rounded: np.ndarray, bar: float) -> np.ndarray:
    """Items above the bar form one class, since any of them is enough; those up to bar/2n are dropped."""
    top = math.ldexp(1, math.frexp(bar)[1]) if bar < rounded.max() else math.inf
    return np.where(rounded > bar / (2 * rounded.shape[1]), np.minimum(rounded, top), 0)


def worth(profile: Profile) -> float:
    return sum(size * count for size, count in profile)


def least_profiles(classes: np.ndarray, bar: float) -> Iterator[Profile]:
    """An agent's profiles that beat the bar with nothing to spare: a larger one only fits less easily."""
    stock = sorted(Counter(classes[classes > 0].tolist()).items(), reverse=True)
    most = [(size, 1 << (number.bit_length() - 1)) for size, number in stock]

    def extend(profile: Profile, k: int) -> Iterator[Profile]:
        total = worth(profile)
        if total > bar:
            if all(total - size * (count - count // 2) <= bar for size, count in profile):
                yield profile
        elif total + worth(tuple(most[k:])) > bar:
            size, limit = most[k]
            for count in (1 << j for j in range(limit.bit_length())):
                yield from extend((*profile, (size, count)), k + 1)
                if total + size * count > bar:
                    break
            yield from extend(profile, k + 1)

    return extend((), 0)
