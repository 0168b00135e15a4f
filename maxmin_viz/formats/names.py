"""Names in a table's cells: the headings that have a meaning, and how a name survives a spreadsheet."""

import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Sequence

from .numbers import Cell, is_word

_ROLES = {
    "agent": "agent name yourname fullname person people player student heir bidder voter reviewer user "
    "participant who id no #",
    "item": "item good object resource paper project course task thing",
    "value": "value utility utilities valuation bid score point worth rating",
    "total": "total subtotal sum all overall average summe gesamt somme suma totale totaal итого 合计 合計",
    "remark": "note remark comment timestamp email emailaddress",
}
_ROLE_OF = {word + s: role for role, words in _ROLES.items() for word in words.split() for s in ("", "s")}


def role(cell: Cell) -> str | None:
    """What a heading says that its column holds.

    >>> role("Student ID"), role("Value ($)"), role("Grand total:"), role("piano")
    ('agent', 'value', 'total', None)
    """
    if not isinstance(cell, str) or len(cell) > 40:
        return None
    if re.search(r"(?i)^(total|sum of) |\stotal\W*$", cell):
        return "total"
    word = re.sub(r"\(.*\)|[\s_:.-]", "", cell.casefold())
    return _ROLE_OF.get(word) or _ROLE_OF.get(re.sub(r"(id|name|[/\\]items?)$", "", word))


def guarded(name: str) -> str:
    """The name, behind an apostrophe if a spreadsheet or our reader would take it for more than text."""
    return "'" + name if _needs_guard(name) else name


def _needs_guard(name: str) -> bool:
    bare = name.lstrip("'")
    return not is_word(bare) or role(bare) is not None or bare.lstrip().startswith(tuple("=+-@＝＋－＠#`"))


def text_of(cell: Cell) -> str:
    if not isinstance(cell, str):
        return repr(cell).removesuffix(".0")
    return unicodedata.normalize("NFC", cell[1:] if cell[:1] == "'" and _needs_guard(cell[1:]) else cell)


def names_of(cells: Sequence[Cell]) -> list[Hashable]:
    """The names in these cells: whole numbers if every one is, and otherwise text."""
    texts = [text_of(cell) for cell in cells]
    if all(re.fullmatch(r"0|-?[1-9][0-9]{0,17}", text) for text in texts) and not any(
        str(cell).startswith("'") for cell in cells
    ):
        return [int(text) for text in texts]
    return list(texts)


def numbered(names: Sequence[Hashable]) -> list[Hashable]:
    """Tell repeats apart.

    >>> numbered(["Ann", "Bo", "Ann"])
    ['Ann', 'Bo', 'Ann (2)']
    """
    taken, result = set(names), []
    seen: Counter[Hashable] = Counter()
    for name in names:
        seen[name] += 1
        if seen[name] > 1:
            while f"{name} ({seen[name]})" in taken:
                seen[name] += 1
            name = f"{name} ({seen[name]})"
            taken.add(name)
        result.append(name)
    return result
