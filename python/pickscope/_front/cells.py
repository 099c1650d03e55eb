"""What there is to know of a notebook: whether this is one, and which cell made which widget."""

import sys
from typing import Any, Protocol


class Closable(Protocol):
    def close(self) -> None: ...


_made_by: dict[Closable, str] = {}


def _shell() -> Any:
    """IPython's shell, if it runs in a kernel. IPython is never imported for this."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return shell if hasattr(shell, "kernel") else None


def in_notebook() -> bool:
    return _shell() is not None


def _running_cell() -> str:
    """The id of the cell. Where the front end sends none, its code stands for it."""
    request = _shell().parent_header
    return str(request.get("metadata", {}).get("cellId") or request.get("content", {}).get("code", ""))


def close_on_rerun(widget: Closable) -> None:
    """Nothing else would free it: ipywidgets keeps every open widget, and IPython every cell's result."""
    if (shell := _shell()) is not None:
        _made_by[widget] = _running_cell()
        shell.events.register("pre_run_cell", _before_cell)  # It registers a function only once.


def forget(widget: Closable) -> None:
    _made_by.pop(widget, None)


def _before_cell(_: object) -> None:
    running = _running_cell()
    for widget in [widget for widget, cell in _made_by.items() if cell == running]:
        widget.close()
