"""Numbers as people write them: 1,234.5 and 1.234,5, $20, 15% and 1/3."""

import math
import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from ..model.errors import InputError
from .reading import Ambiguous, Note

Cell = str | float
"""Text, or a number that a workbook holds as one."""

_PLAIN = str.maketrans("．，％−＋٫٬’\xa0\u202f\u2009", ".,%-+.,'   ")
_CURRENCY = re.compile(r"[$£¥€₩₪₹₺₽]")
_MISSING = re.compile(r"(?i)[+-]?(nan|inf|infinity|∞)|n/?a|null|none|\?|#[\w/]+[!?]|#n/a")
_WORDS = {"": 0.0, "-": 0.0, "–": 0.0, "—": 0.0, "false": 0.0, "true": 1.0}
_NUMBER = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)"
        rf"(\d*|(?!0)\d{{1,3}}(?P<gap>[{other} '])(\d{{3}}(?P=gap))*\d{{3}}|(?!0)\d\d?(,\d\d)+,\d{{3}})"
        rf"([{mark}]\d*)?(e[+-]?\d{{1,4}})?"
    )
    for mark, other in (".,", ",.")
}


@lru_cache(maxsize=4096)
def read_number(cell: Cell, mark: str) -> float | None:
    """The cell's number when `mark` is the decimal mark, or None if it has none."""
    if not isinstance(cell, str):
        return cell
    if cell.isdecimal():
        return float(cell)
    text = _CURRENCY.sub("", cell.translate(_PLAIN), count=1).strip().lower()
    if text in _WORDS:
        return _WORDS[text] if text or not cell else None
    if fraction := re.fullmatch(r"(-?\d+) ?/ ?(\d+)", text):
        return float(fraction[1]) / float(fraction[2]) if float(fraction[2]) else None
    digits = text.removesuffix("%").rstrip()
    if not _NUMBER[mark].fullmatch(digits) or digits.count(mark) > 1:
        return None
    value = float(re.sub(rf"[^\de+{mark}-]", "", digits).replace(",", "."))
    return value / 100 if text.endswith("%") else value


def is_number(cell: Cell) -> bool:
    return cell != "" and (read_number(cell, ".") is not None or read_number(cell, ",") is not None)


def is_word(cell: Cell) -> bool:
    """Text that could be a name: neither a number nor what a failed formula leaves in place of one."""
    return cell != "" and not is_number(cell) and not _MISSING.fullmatch(str(cell))


def utility(cell: Cell, mark: str) -> float:
    value = read_number(cell, mark)
    if value is None:
        why = f" when the decimal mark is {mark!r}" * is_number(cell)
        raise InputError(f"{cell!r:.60} is not a number{why}.")
    if value < 0:
        raise InputError(f"{cell} is negative; a utility must be 0 or more.")
    if not math.isfinite(value):
        raise InputError(f"{cell!r:.60} is not a finite number.")
    return value


def parse_cell(text: str) -> float:
    """The utility that someone typed into one cell. A point before three digits is a decimal point.

    >>> [parse_cell(text) for text in ("", "2,5", "1.250", "1 200", "3/4")]
    [0.0, 2.5, 1.25, 1200.0, 0.75]
    """
    text = text.strip()
    point, comma = read_number(text, "."), read_number(text, ",")
    if "," in text and point is not None and comma is not None and point != comma:
        raise InputError(f"{text} could be {point:g} or {comma:g}; type one of those.")
    return utility(text, "," if point is None else ".")


def decimal_mark(cells: Iterable[Cell], place: Callable[[Cell], str], usual: str | None, note: Note) -> str:
    """The one decimal mark that fits a whole table. `usual` stands where no cell shows which it is."""
    only: dict[str, Cell] = {}
    either = []
    for cell in cells:
        if isinstance(cell, str) and not cell.isdecimal():
            point, comma = read_number(cell, "."), read_number(cell, ",")
            if (point is None) != (comma is None):
                only.setdefault("," if point is None else ".", cell)
            elif point != comma:
                either.append(cell)
    if len(only) == 2:
        one, other = only.values()
        raise InputError(
            f"{place(one)} has {one} but {place(other)} has {other}. Use one decimal mark throughout."
        )
    if only or not either:
        return next(iter(only), ".")
    cell = next((cell for cell in either if "," in cell), either[0])
    point, comma = read_number(cell, "."), read_number(cell, ",")
    if not usual:
        meanings = [(".", f"for {point:g}"), (",", f"for {comma:g}")]
        raise Ambiguous(f"{place(cell)}: {cell} can be read in two ways.", "decimal", meanings)
    if "," in cell:
        note(f"{place(cell)}: {cell} is read as {point:g}. If it is {comma:g}, set `decimal` to ','.")
    return usual


def require_one_currency(cells: Iterable[Cell], place: Callable[[Cell], str]) -> None:
    signs: dict[str, Cell] = {}
    for cell in cells:
        if isinstance(cell, str) and (sign := _CURRENCY.search(cell)) and is_number(cell):
            signs.setdefault(sign[0], cell)
    if len(signs) > 1:
        one, other, *_ = signs.values()
        raise InputError(
            f"{place(one)} has {one} but {place(other)} has {other}. Use one currency throughout."
        )
