"""The paper's own constants (§2, §5.2)."""

import math
from dataclasses import dataclass
from numbers import Real

from ..model.errors import InputError
from ..model.tolerance import FINE, TOL


@dataclass(frozen=True)
class Constants:
    """`guarantee` is §5.2's factor for Theorem 1, which `applies` only if n^ε ≥ log⁸ n."""

    n: float
    epsilon: float
    layers: int
    alpha: float
    min_need: float
    gadget: float
    guarantee: float
    applies: bool

    def __repr__(self) -> str:
        verdict = "holds" if self.applies else "fails, so the paper promises nothing here"
        return (
            f"For n = {number(self.n)} and ε = {self.epsilon:g}: h = {self.layers}, α = "
            f"{number(self.alpha)}, and a factor of {number(self.guarantee)}.\nThe assumption n^ε ≥ log⁸ n "
            f"({number(self.min_need)} against {number(math.log2(self.n) ** 8)}) {verdict}."
        )


def constants(n: float, epsilon: float = 1.0) -> Constants:
    """What the paper would use, and promise, for n items.

    Parameters
    ----------
    n
        The number of items.
    epsilon
        The ε of Theorem 1.

    Returns
    -------
    The paper's `layers`, `alpha` and `guarantee`, and whether its assumption n^ε ≥ log⁸ n `applies`.
    Logarithms are to base 2, and each O(·) is taken as 1, but the guarantee keeps a factor of 2 for the
    bounded utilities and another for the gadget.

    Raises
    ------
    InputError
        Unless n is from 2 to 1e300, and ε from 1e-6 to 1.

    Examples
    --------
    >>> import maxmin_viz as mv
    >>> paper = mv.constants(100)
    >>> paper.layers, round(paper.alpha), paper.applies
    (8, 27213, False)
    """
    if isinstance(n, bool) or not isinstance(n, Real) or not 2 <= n <= 1e300:
        raise InputError(f"`n` must be a number of items from 2 to 1e300, not {n!r}.")
    if isinstance(epsilon, bool) or not isinstance(epsilon, Real) or not TOL <= epsilon <= 1:
        raise InputError(f"`epsilon` must be a number from 1e-6 to 1, not {epsilon!r}.")
    log, least, h = math.log2(n), float(n) ** epsilon, math.ceil(8 / epsilon - FINE)
    alpha = h**4 * log
    gadget = 2 * least * log  # what a heavy item may fall short by; a class of light items loses 2 log n
    guarantee = 2 * max(gadget, 2 * log * (h + 1) * alpha * 2 * h)
    return Constants(n, epsilon, h, alpha, least, gadget, guarantee, least >= log**8)


def number(value: float) -> str:
    return f"{value:,.0f}" if 100 <= value < 1e9 else f"{value:.3g}"
