"""Max-min fair allocation, after Chakrabarty, Chuzhoy and Khanna, one step at a time."""

from importlib import import_module
from typing import Any

from .methods import solve
from .model.canonical import CanonicalInstance
from .model.errors import InputError, SolverError
from .model.instance import Instance
from .model.run import Run

# Imported on first use, so that `import maxmin_viz` loads neither cvxpy nor ipywidgets.
# name: (module, attribute); no attribute means the module itself.
_LAZY: dict[str, tuple[str, str | None]] = {
    "Explorer": ("explorer.panel", "Explorer"),
    "compare": ("player.comparison", "compare"),
    "Stepper": ("player.stepper", "Stepper"),
    "export_html": ("player.export", "export_html"),
    "examples": ("course.examples", None),
    "exercise": ("course.exercises", "exercise"),
    "canonical": ("methods.parts", "canonical"),
    "flow_network": ("methods.parts", "flow_network"),
    "layered_lp": ("methods.parts", "layered_lp"),
    "flow_trees": ("methods.flow_trees", "flow_trees"),
    "integrality_gap": ("methods.gap", "integrality_gap"),
    "constants": ("phases.constants", "constants"),
    "ledger": ("methods.ledger", "ledger"),
    "hardness": ("methods.hardness", "hardness"),
    "orient": ("methods.orient", "orient"),
    "load": ("formats.loading", "load"),
    "save": ("formats.saving", "save"),
    "to_frame": ("formats.saving", "to_frame"),
    "fairpyx_algorithm": ("formats.adapter", "fairpyx_algorithm"),
}

__all__ = ["CanonicalInstance", "InputError", "Instance", "Run", "SolverError", "solve", *_LAZY]


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    path, attribute = _LAZY[name]
    module = import_module(f".{path}", __name__)
    return getattr(module, attribute) if attribute else module


def __dir__() -> list[str]:
    return sorted(__all__)
