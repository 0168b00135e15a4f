"""The options of `load`, as command-line flags."""

import csv
import io
import shlex
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from typing import Any

_ANSWERS = {"yes": True, "no": False}


def _answer(text: str) -> bool | str:
    return _ANSWERS.get(text, text)


def _yes_or_no(text: str) -> bool:
    if text not in _ANSWERS:
        raise ArgumentTypeError(f"expected yes or no, found {text!r}")
    return _ANSWERS[text]


def _list_of(kind: type) -> Callable[[str], list[Any]]:
    def read(text: str) -> list[Any]:
        try:
            return [
                kind(word) for row in csv.reader(io.StringIO(text), skipinitialspace=True) for word in row
            ]
        except (ValueError, csv.Error):
            raise ArgumentTypeError(f"expected a list such as 1,2,5, found {text!r}") from None

    return read


FLAGS: dict[str, tuple[Callable[[str], Any], str, str]] = {
    "format": (str, "NAME", "csv, xlsx, json, spliddit, preflib or dimacs"),
    "encoding": (str, "NAME", "such as cp1251"),
    "delimiter": (lambda text: text.replace("\\t", "\t"), "CHAR", "between cells; \\t is a tab"),
    "sheet": (str, "NAME", "the workbook's sheet"),
    "decimal": (str, "MARK", ". or ,"),
    "layout": (str, "matrix|rows", "a row for each agent, or for each agent, item and value"),
    "header": (_yes_or_no, "yes|no", "whether the first row holds headings"),
    "names": (_answer, "yes|no|HEADING", "whether the first column names the agents, or which does"),
    "transpose": (_yes_or_no, "yes|no", "whether each row is an item"),
    "skip": (_list_of(int), "1,2,...", "the rows that are no part of the table"),
    "ignore": (_list_of(str), "HEADING,...", "the columns that are no items"),
    "totals": (str, "drop|keep", "what to do with a Total row or column"),
    "repeats": (str, "number|add|last", "what to do with a repeated name or entry"),
    "scores": (_list_of(float), "3,1,...", "PrefLib: the utility of each category or rank, best first"),
}


def add_to(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file", "Most files need none of these.")
    for name, (kind, metavar, what) in FLAGS.items():
        group.add_argument(f"--{name}", type=kind, metavar=metavar, help=what)


def spell(option: str, value: Any) -> str:
    """What to type in a shell.

    >>> spell("header", True), spell("ignore", ["home town", "age"])
    ('--header yes', "--ignore 'home town,age'")
    """
    if isinstance(value, bool):
        value = "yes" if value else "no"
    elif isinstance(value, list):
        csv.writer(line := io.StringIO(), lineterminator="").writerow(value)
        value = line.getvalue()
    return f"--{option} {shlex.quote(value)}"
