"""The promise of §5.2: the phases' losses multiply up to the whole."""

import math
from collections.abc import Sequence

from ..model.steps import Check
from ..model.tolerance import TOL


def check_account(factors: Sequence[float], whole: float) -> Check:
    product = math.prod(factors)
    ok = product >= whole * (1 - TOL)
    sums = " × ".join(f"{factor:.3g}" for factor in factors)
    return Check(
        "Every loss is accounted for", ok, f"{sums} = {product:.3g} {'≥' if ok else '<'} {whole:.3g}."
    )
