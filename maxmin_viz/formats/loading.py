"""From a file to an instance."""

import csv
import json
import re
import warnings
from collections.abc import Callable
from typing import Any

from ..model.canonical import CanonicalInstance
from ..model.errors import InputError
from ..model.files import FilePath, as_path
from ..model.instance import Instance
from ..phases.hardness import formula_instance
from .numbers import parse_cell

SUFFIXES = (".csv", ".json", ".instance", ".cat", ".soi", ".cnf")


def load(path: FilePath, **options: Any) -> Instance:
    """Read an instance from a file."""
    path = as_path(path)
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    return load_bytes(data, path.name, warnings.warn, **options)


def load_bytes(
    data: bytes, name: str, note: Callable[[str], None] = warnings.warn, **options: Any
) -> Instance:
    """Read an instance from an upload."""
    text, suffix = bytes(data).decode("utf-8-sig"), name.rpartition(".")[2].lower()
    lines = [line for line in text.splitlines() if line.strip()]
    if suffix == "json":
        given = json.loads(text)
        if "valuations" in given:
            note("Capacities and conflicts are ignored.")
            return Instance(given["valuations"])
        return CanonicalInstance(**given) if {"heavy", "light"} >= set(given) else Instance(given)
    if suffix == "instance":
        return Instance([map(float, line.split()) for line in lines[1:-1]])
    if suffix == "cnf":
        body = " ".join(line for line in lines if line[0] not in "cp").partition("%")[0]
        return formula_instance([map(int, c.split()) for c in re.split(r"\s0\b", body) if c.strip()])
    if suffix in ("cat", "soi"):
        names = re.findall(r"# ALTERNATIVE NAME \d+: (.*)", text)
        orders = [
            re.findall(r"\{[^}]*\}|\d+", line.partition(":")[2])
            for line in lines
            if line[0] != "#"
            for _ in range(int(line.partition(":")[0]))
        ]
        top = max(map(len, orders)) - (suffix == "cat")
        return Instance(
            [
                {
                    names[int(i) - 1]: top - k
                    for k, group in enumerate(order)
                    for i in re.findall(r"\d+", group)
                }
                for order in orders
            ],
            items=names,
        )
    rows = list(csv.reader(lines))
    if rows[0][-1].strip().replace(".", "").isdigit():
        return Instance([map(parse_cell, row) for row in rows])
    return Instance(
        [map(parse_cell, row[1:]) for row in rows[1:]], agents=[row[0] for row in rows[1:]], items=rows[0][1:]
    )
