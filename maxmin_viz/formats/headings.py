"""Telling a matrix's header and its column of names from its utilities."""

from collections.abc import Iterable, Sequence

from ..model.errors import InputError
from .names import role, text_of
from .numbers import Cell, is_number, is_word, read_number
from .reading import Ambiguous, Note
from .sheet import Sheet, letters, place

_HEADER = [(True, "if it names the items"), (False, "if it holds an agent's utilities")]


def has_header(sheet: Sheet, note: Note) -> bool:
    top, *body = sheet.rows
    corner, *cells = sheet.across(top, sheet.columns)
    side = sheet.down(body, sheet.columns[0])
    named = any(map(is_word, side))
    if role(corner) in ("agent", "item") or corner == "" and named:
        return True
    if any(map(is_word, cells)):
        if not any(map(is_number, [corner, *cells])) or corner == "":
            return True
        word = next(k for k in sheet.columns[1:] if is_word(sheet.cell(top, k)))
        cause = (
            f"Row {top} mixes numbers with text ({sheet.cell(top, word)!r:.40} in column {letters(word)})."
        )
        raise Ambiguous(cause + " Correct the cell if it should be a number.", "header", _HEADER[:1])
    if not cells:
        return is_word(corner)
    if corner == "" and counts_up(cells) and counts_up(side):  # as pandas writes a table without names
        return True
    if not body:
        return False
    labels = [corner, *cells] if is_number(corner) else cells
    shown = ", ".join(map(text_of, labels[:4])) + ", …" * (len(labels) > 4)
    if corner == "" and _differ(cells) and _differ(side):
        cause = f"Row {top} starts with an empty cell, then the numbers {shown}."
        if cells == sorted(cells, key=lambda cell: read_number(cell, ".") or 0):
            raise Ambiguous(cause, "header", _HEADER)
        note(f"{cause} They are read as utilities. If they name the items, set `header`.")
    rest = (cell for row in body[:99] for cell in sheet.across(row, sheet.columns[-len(labels) :]))
    if _stand_out(labels, rest) and labels == sorted(labels, key=text_of):
        raise Ambiguous(f"Row {top} ({shown}) is unlike the rows below it.", "header", _HEADER)
    if counts_up(labels) and len(labels) > 1:
        start = read_number(labels[0], ".") or 0
        if len(labels) > 3 or start >= 100 and len(labels) > 2 or start == 0 and len(labels) == 3:
            raise Ambiguous(
                f"Row {top} counts up ({shown}), like a header of item numbers.", "header", _HEADER
            )
        if start <= 1 and len(labels) == 3 or start >= 100:
            note(f"Row {top} ({shown}) is read as utilities. If it names the items, set `header`.")
    if is_word(corner) and side and all(map(is_number, side)):
        raise Ambiguous(f"Row {top} mixes numbers with text ({corner!r:.40}).", "header", _HEADER)
    return False


def names_column(sheet: Sheet, header: bool, wish: bool | str | None, note: Note) -> int | None:
    """The column that names the rows, if one does."""
    top, first = next(iter(sheet.rows)), sheet.columns[0]
    body = list(sheet.rows)[header:]
    headings = dict(zip(sheet.columns, sheet.across(top, sheet.columns), strict=True)) if header else {}
    if isinstance(wish, str):
        return column_headed(wish, headings)
    if wish is not None:
        return first if wish else None
    side = sheet.down(body, first)
    for column, heading in headings.items():
        if role(heading) == "agent" and any(map(is_word, sheet.down(body, column))):
            return column
    if header and (headings[first] == "" or role(headings[first]) in ("agent", "item")):
        return first
    if any(map(is_word, side)):
        if any(map(is_number, side)):
            word, number = (
                next(r for r in body if test(sheet.cell(r, first))) for test in (is_word, is_number)
            )
            raise Ambiguous(
                f"{place(word, first)} is text ({sheet.cell(word, first)!r:.40}) but row {number} has a "
                "number there. Correct the cell if it should be a number.",
                "names",
                [(True, "if the column names the agents")],
            )
        return first
    rest = (cell for row in body[:99] for cell in sheet.across(row, sheet.columns[1:]))
    if header and (len(side) > 2 and counts_up(side) or _stand_out(side, rest)):
        note(f"Column {letters(first)} is read as an item. If it numbers the agents, set `names`.")
    return None


def column_headed(heading: str, headings: dict[int, Cell]) -> int:
    for column, cell in headings.items():
        if text_of(cell) == heading:
            return column
    raise InputError(f"No column has the heading {heading!r}.")


def _differ(cells: Sequence[Cell]) -> bool:
    return len(cells) > 1 and "" not in cells and len(set(cells)) == len(cells)


def counts_up(cells: Sequence[Cell]) -> bool:
    """Whether the cells are whole numbers that go up by one."""
    texts = [text_of(cell) for cell in cells]
    if not texts or not all(text.isdecimal() and len(text) < 18 for text in texts):
        return False
    return all(int(text) == int(texts[0]) + k for k, text in enumerate(texts))


def _stand_out(cells: Sequence[Cell], rest: Iterable[Cell]) -> bool:
    """Whether the cells look like years or ID numbers: alike in length, not round, and far above the rest."""
    texts = [text_of(cell) for cell in cells]
    if not _differ(texts) or len(set(map(len, texts))) > 1 or not all(map(str.isdecimal, texts)):
        return False
    largest = max((read_number(cell, ".") or 0 for cell in rest), default=0)
    return float(min(texts)) > max(10 * largest, 100) and not all(text.endswith("0") for text in texts)
