"""What every reader shares: the user's options, and the two ways to speak up about a file."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any

from ..model.errors import InputError

Note = Callable[[str], None]
"""Receives a sentence about something that was left out or assumed."""

CHOICES: dict[str, tuple[Any, ...]] = {
    "format": ("csv", "xlsx", "json", "spliddit", "preflib", "dimacs"),
    "decimal": (".", ","),
    "layout": ("matrix", "rows"),
    "header": (True, False),
    "transpose": (True, False),
    "totals": ("drop", "keep"),
    "repeats": ("number", "add", "last"),
}


def spell(option: str, value: Any) -> str:
    return f"{option}={value!r}"


class Ambiguous(InputError):
    """The file can be read in more than one way. Each of `choices` is a dict of options that settles it."""

    def __init__(self, cause: str, option: str = "", meanings: Sequence[tuple[Any, str]] = ()) -> None:
        self.cause, self.option, self.meanings = cause, option, meanings
        self.choices = [{option: value} for value, _ in meanings]
        super().__init__(self.explain(spell))

    def explain(self, spell: Callable[[str, Any], str]) -> str:
        """The message, with each option spelled the caller's way."""
        ways = [f"{spell(self.option, value)} {meaning}" for value, meaning in self.meanings]
        return f"{self.cause} Pass {', or '.join(ways)}." if ways else self.cause


@dataclass(frozen=True)
class Options:
    """None leaves the choice to the reader. docs/formats.md says what each means."""

    format: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    sheet: str | None = None
    decimal: str | None = None
    layout: str | None = None
    header: bool | None = None
    names: bool | str | None = None
    transpose: bool | None = None
    skip: Sequence[int] | None = None
    ignore: Sequence[str] | None = None
    totals: str | None = None
    repeats: str | None = None
    scores: Sequence[float] | None = None

    @classmethod
    def of(cls, given: dict[str, Any]) -> "Options":
        known = [field.name for field in fields(cls)]
        for name, value in given.items():
            if name not in known:
                raise InputError(f"There is no option `{name}`. Choose from {', '.join(known)}.")
            if value is not None and (needed := _unmet(name, value)):
                raise InputError(f"`{name}` must be {needed}, not {value!r:.60}.")
        return cls(**given)


def _unmet(name: str, value: Any) -> str | None:
    def each(test: Callable[[Any], bool]) -> bool:
        return isinstance(value, list | tuple | range) and all(map(test, value))

    if name in CHOICES:
        ok, needed = isinstance(value, str | bool) and value in CHOICES[name], f"one of {CHOICES[name]}"
    elif name == "delimiter":
        ok, needed = isinstance(value, str) and len(value) == 1 and value not in '"\r\n', "one character"
    elif name == "names":
        ok, needed = isinstance(value, bool | str), "True, False or a column's heading"
    elif name == "skip":
        ok, needed = each(lambda k: type(k) is int and k > 0), "a list of row numbers, from 1"
    elif name == "ignore":
        ok, needed = each(lambda heading: isinstance(heading, str)), "a list of column headings"
    elif name == "scores":
        ok, needed = each(lambda x: isinstance(x, Real) and 0 <= float(x) < math.inf), "a list of numbers ≥ 0"
    else:
        ok, needed = isinstance(value, str), "a name"
    return None if ok else needed
