"""Where the Explorer's instance comes from, and the Python that would make it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from ..course import examples
from ..formats import load_bytes
from ..model.instance import Instance


@dataclass(frozen=True)
class Source:
    """`make(note)` builds the instance, and calls `note` with anything that the user should know."""

    make: Callable[[Callable[[str], None]], Instance]
    code: str
    options: dict[str, Any] = field(default_factory=dict)


def call(function: str, *arguments: str, **keywords: Any) -> str:
    """
    >>> call("mv.solve", "inst", seed=3)
    'mv.solve(inst, seed=3)'
    """
    return (
        f"{function}({', '.join([*arguments, *(f'{name}={value!r}' for name, value in keywords.items())])})"
    )


def example(name: str) -> Source:
    entry = examples.EXAMPLES[name]
    maker = partial(entry.instance)  # flattens a partial, so both kinds are read alike
    function = _public(maker.func, "")
    code = call(function, *map(repr, maker.args), **maker.keywords)
    code = code if function else f"mv.examples.EXAMPLES[{name!r}].instance()"
    return Source(lambda note: entry.instance(), code, entry.options)


def generated(name: str, sizes: dict[str, Any]) -> Source:
    maker = examples.GENERATORS[name]
    return Source(
        lambda note: maker(**sizes), call(_public(maker, f"mv.examples.GENERATORS[{name!r}]"), **sizes)
    )


def uploaded(name: str, content: bytes, choices: dict[str, Any]) -> Source:
    return Source(
        lambda note: load_bytes(content, name, note=note, **choices), call("mv.load", repr(name), **choices)
    )


def typed(instance: Instance) -> Source:
    rows = [[int(v) if v.is_integer() and v < 1e15 else v for v in row] for row in instance.matrix.tolist()]
    code = call("mv.Instance", repr(rows), agents=list(instance.agents), items=list(instance.items))
    return Source(lambda note: instance, code)


def _public(function: Callable[..., Any], otherwise: str) -> str:
    name = getattr(function, "__name__", "")
    return f"mv.examples.{name}" if getattr(examples, name, None) is function else otherwise
