"""A sheet of cells, from CSV or xlsx, and finding the table on it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..model.errors import InputError
from ..model.tables import require_size
from .names import role, text_of
from .numbers import Cell, decimal_mark, is_number, is_word, require_one_currency, utility
from .reading import Ambiguous, Note, Options

_MAX_TITLE_ROWS = 50


@dataclass
class Sheet:
    """Rows by their number in the file, blank ones left out, and the columns that are in use."""

    rows: dict[int, list[Cell]]
    decimal: str | None = None  # the decimal mark to assume where no cell shows it
    ragged: bool = False  # whether a row may leave out its last cells
    columns: Sequence[int] = ()

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

    def across(self, row: int, columns: Sequence[int]) -> list[Cell]:
        return [self.cell(row, column) for column in columns]

    def down(self, rows: Sequence[int], column: int) -> list[Cell]:
        return [self.cell(row, column) for row in rows]

    def filled(self, row: int) -> list[Cell]:
        return [cell for cell in self.rows[row] if cell != ""]

    def utilities(self, rows: list[int], columns: list[int], decimal: str | None, note: Note) -> np.ndarray:
        """The numbers in a block of cells. Each distinct cell is read once, and an error names the first."""

        def where(cell: Cell) -> str:
            return next(place(r, c) for r in rows for c in columns if self.cell(r, c) == cell)

        cells = dict.fromkeys(cell for row in rows for cell in self.across(row, columns))
        require_one_currency(cells, where)
        mark, values = decimal or decimal_mark(cells, where, self.decimal, note), {}
        for cell in cells:
            try:
                values[cell] = utility(cell, mark)
            except InputError as error:
                hint = " If that row is no part of the table, list it in `skip`." * is_word(cell)
                raise InputError(f"{where(cell)}: {error}{hint}") from None
        matrix = np.zeros((len(rows), len(columns)))
        for target, row in zip(matrix, rows, strict=True):
            target[:] = [values[cell] for cell in self.across(row, columns)]
        return matrix

    def require_full_rows(self) -> None:
        """A row of another length may have lost a cell, or gained one from a comma inside a number."""
        first, width = next(iter(self.rows)), self.columns[-1] + 1
        short = next((row for row, cells in self.rows.items() if len(cells) < width), None)
        if short is not None and not self.ragged:
            long = next(row for row in self.rows if self.cell(row, width - 1) != "")
            odd, usual = (long, first) if short == first else (short, long)
            raise InputError(
                f"Row {odd} has {len(self.rows[odd])} cells, but row {usual} has {len(self.rows[usual])}. "
                "Give every row a cell for each column, and put quotes round a cell that holds the "
                "delimiter. If a row is no part of the table, list it in `skip`."
            )


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def place(row: int, column: int) -> str:
    return f"Row {row}, column {letters(column)}"


def find_table(sheet: Sheet, options: Options, note: Note) -> Sheet:
    """The sheet without titles, comments and blank margins. With `skip`, the user names the rows to leave."""
    whole = _without(sheet, options.skip or ())
    if options.skip is not None:
        return whole
    comments = [row for row, cells in whole.rows.items() if _is_comment(cells)]
    table = _without(whole, comments)
    table = _without(table, _titles(table, note))
    (*_, before, last), top = [0, *table.rows], min(table.rows)
    left_out = [row for row in whole.rows if row not in table.rows]
    headless = any(map(is_number, table.filled(top))) and is_word(table.cell(top, table.columns[0]))
    doubts = [last] if 0 < before < last - 1 and _is_lone_text(table, last) else []
    if headless and role(table.cell(top, table.columns[0])) is None and options.header is not True:
        doubts += [top - 1] if top - 1 in left_out and top - 1 not in comments else []
    for row in doubts:
        if whole.ragged or len(whole.rows[row]) > table.columns[-1]:
            raise Ambiguous(
                f"Row {row} holds only {whole.filled(row)[0]!r:.60}.",
                "skip",
                [
                    (sorted({*left_out, row}), "if it is a remark"),
                    ([r for r in left_out if r != row], "if it is an agent who wants nothing"),
                ],
            )
    return table


def _without(sheet: Sheet, rows: Sequence[int]) -> Sheet:
    if sheet.columns and not rows:
        return sheet
    skipped = set(rows)
    kept = {row: cells for row, cells in sheet.rows.items() if row not in skipped}
    used = {k for cells in kept.values() for k, cell in enumerate(cells) if cell != ""}
    if not used:
        raise InputError("The file holds no table.")
    require_size(len(kept) - 1, max(used) - min(used))
    return replace(sheet, rows=kept, columns=range(min(used), max(used) + 1))


def _is_comment(cells: list[Cell]) -> bool:
    opening = "#" if len(cells) == 1 else "# "
    return str(cells[0]).startswith(opening) and all(map(is_word, cells[1:]))


def _is_lone_text(sheet: Sheet, row: int) -> bool:
    cells = sheet.filled(row)
    return len(sheet.columns) > 1 and len(cells) == 1 and is_word(cells[0])


def _titles(sheet: Sheet, note: Note) -> list[int]:
    """The rows above the table: lone lines of text, and rows without utilities above a full header."""
    top, titles = list(sheet.rows)[:_MAX_TITLE_ROWS], []
    width = max(len(sheet.filled(row)) for row in top)
    for k, row in enumerate(top):
        cells = sheet.filled(row)
        full = len(cells) + (sheet.cell(row, sheet.columns[0]) == "") >= width
        if full and len(cells) > 1 and all(map(is_word, cells)):
            for above in top[:k]:
                if not _is_lone_text(sheet, above):
                    shown = ", ".join(map(text_of, sheet.filled(above)))
                    note(f"Row {above} ({shown:.60}) is above the header, and is left out.")
            return top[:k]
        if len(cells) > 1 and any(map(is_number, cells)) and (sheet.ragged or len(sheet.rows[row]) >= width):
            break
    for row, below in zip(top, top[1:], strict=False):
        corner = sheet.cell(row, sheet.columns[0]) == "" and len(sheet.columns) == 2 and below == row + 1
        if corner or not _is_lone_text(sheet, row):
            break
        titles.append(row)
    return titles
