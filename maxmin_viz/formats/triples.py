"""A table with a row for each agent, item and value."""

import re
from collections.abc import Hashable
from unicodedata import normalize

from ..model.errors import InputError
from ..model.instance import Instance
from .matrix import TOTALS
from .names import names_of, role, text_of
from .numbers import is_number, is_word
from .reading import Ambiguous, Note, Options
from .sheet import Sheet, letters, place

_LAYOUTS = [("rows", "if each row is an agent, an item and a value"), ("matrix", "if each row is an agent")]


def holds_triples(sheet: Sheet, note: Note) -> bool:
    if _headed_columns(sheet):
        return True
    top, *body = sheet.rows
    if len(sheet.columns) != 3 or role(sheet.cell(top, sheet.columns[1])) == "agent":
        return False
    rows = body if is_word(sheet.cell(top, sheet.columns[2])) else [top, *body]
    agents, items, values = (sheet.down(rows, column) for column in sheet.columns)
    repeats = len(set(agents)) < len(rows)
    if sum(map(is_word, items)) > sum(map(is_number, items)) and any(map(is_number, values)):
        if not repeats:
            if rows == body and not {"item", "value"} & set(map(role, sheet.filled(top))):
                cause = f"Column {letters(sheet.columns[1])} holds text, and no agent has two rows."
                raise Ambiguous(cause, "layout", _LAYOUTS)
            note("Each row is read as an agent, an item and a value. If it is not, set `layout` to 'matrix'.")
        return True
    if repeats and len(rows) > 3 and all(text_of(cell).isdecimal() for cell in agents + items):
        pairs = [(float(agent), float(item)) for agent, item in zip(agents, items, strict=True)]
        if pairs == sorted(set(pairs)) and len(set(items)) < len(rows) and max(map(max, pairs)) <= len(rows):
            raise Ambiguous(
                "The first two of the three columns list pairs of numbers in order.", "layout", _LAYOUTS
            )
    return False


def _headed_columns(sheet: Sheet) -> list[int] | None:
    """The columns of the agent, the item and the value, if the first row names all three."""
    top = next(iter(sheet.rows))
    found: dict[str | None, list[int]] = {}
    for column in sheet.columns:
        found.setdefault(role(sheet.cell(top, column)), []).append(column)
    if not found.keys() >= {"agent", "item", "value"}:
        return None
    # A row number headed "id" or "#" gives way to another column for the agent.
    agent = min(found["agent"], key=lambda k: str(sheet.cell(top, k)).lower() in ("id", "#", "no", "no."))
    return [agent, found["item"][0], found["value"][0]]


def read_triples(sheet: Sheet, options: Options, note: Note) -> Instance:
    sheet.require_full_rows()
    top, headed = next(iter(sheet.rows)), _headed_columns(sheet)
    if not headed and len(sheet.columns) != 3:
        raise InputError(f"Expected three columns, or the headings agent, item and value in row {top}.")
    agent, item, value = columns = headed or list(sheet.columns)
    header = is_word(sheet.cell(top, value)) if options.header is None else options.header
    if others := [letters(k) for k in sheet.columns if k not in columns and sheet.cell(top, k) != ""]:
        note(f"Only columns {', '.join(map(letters, columns))} are read; left out: {', '.join(others[:20])}.")
    rows = []
    for row in list(sheet.rows)[header:]:
        total = next((k for k in (agent, item) if role(sheet.cell(row, k)) == "total"), None)
        if total is not None and options.totals is None:
            cause = f"{place(row, total)}: {sheet.cell(row, total)!r} looks like a total of the others."
            raise Ambiguous(cause, "totals", TOTALS)
        if total is None or options.totals == "keep":
            rows.append(row)
    if not rows:
        raise InputError(f"Row {top} is a header, and no agent's row follows it.")
    _require_cells(sheet, rows, columns, [k for k in sheet.columns if header and sheet.cell(top, k) == ""])
    agents, items = (names_of(sheet.down(rows, column)) for column in (agent, item))
    values = sheet.utilities(rows, [value], options.decimal, note)[:, 0].tolist()
    table: dict[Hashable, dict[Hashable, float]] = {}
    for row, a, i, utility in zip(rows, agents, items, values, strict=True):
        wishes = table.setdefault(a, {})
        if i in wishes and options.repeats not in ("add", "last"):
            first = rows[list(zip(agents, items, strict=True)).index((a, i))]
            meanings = [("add", "to add them up"), ("last", "to keep the later one")]
            raise Ambiguous(
                f"Rows {first} and {row} both give {a!r:.60} a value for {i!r:.60}.", "repeats", meanings
            )
        wishes[i] = utility + (wishes.get(i, 0) if options.repeats == "add" else 0)
    for names in (agents, items):
        _note_lookalikes(names, note)
    instance = Instance(table, items=dict.fromkeys(items))
    if options.transpose:
        return Instance(instance.matrix.T, agents=instance.items, items=instance.agents)
    return instance


def _require_cells(sheet: Sheet, rows: list[int], columns: list[int], unheaded: list[int]) -> None:
    for row in rows:
        for column in columns[:2]:
            if sheet.cell(row, column) == "":
                raise InputError(f"{place(row, column)} should hold a name, and is empty.")
        for column in unheaded:
            if column > columns[2] and column not in columns and sheet.cell(row, column) != "":
                raise InputError(
                    f"{place(row, column)} has no heading. Did a comma split the value before it?"
                )


def _note_lookalikes(names: list[Hashable], note: Note) -> None:
    first: dict[str, Hashable] = {}
    for name in dict.fromkeys(names):
        if (
            other := first.setdefault(re.sub(r"[\s.]", "", normalize("NFKC", str(name)).casefold()), name)
        ) != name:
            note(f"{other!r:.60} and {name!r:.60} are read as two names.")
            return
