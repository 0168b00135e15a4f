"""Numbers as people write them."""

import math

from ..model.errors import InputError


def parse_cell(text: str) -> float:
    """The utility that someone typed into one cell."""
    try:
        value = float(text.strip() or 0)
    except ValueError:
        raise InputError(f"{text!r} is not a number.") from None
    if not math.isfinite(value) or value < 0:
        raise InputError(f"{text!r} is not a finite number ≥ 0.")
    return value
