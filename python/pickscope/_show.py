"""Shows a scene wherever the program runs: in a window, or in a notebook."""

import importlib.util

from . import _core
from ._core import Scene, View
from ._errors import NoDisplayError
from ._front.cells import in_notebook

__all__ = ["show"]


def show(
    scene: Scene | View,
    *,
    title: str = "",
    size: tuple[int, int] | None = None,
    scale: float | None = None,
    panels: bool = True,
) -> None:
    """Opens a window on a scene or a view, and returns once it is closed. Ctrl-C stops it.

    In a notebook with no display, it displays a `Widget` and returns at once.
    """
    try:
        _core.show(scene, title=title, size=size, scale=scale, panels=panels)
    except NoDisplayError:
        if not (in_notebook() and _has_widgets()):
            raise
        from ._widget import Widget

        Widget(scene, size=size, scale=scale, panels=panels)._ipython_display_()


def _has_widgets() -> bool:
    return importlib.util.find_spec("anywidget") is not None


def display_scene(scene: Scene) -> None:
    """`Scene._ipython_display_`."""
    if not in_notebook():
        raise NotImplementedError  # IPython then shows the repr.
    if _has_widgets():
        from ._widget import Widget

        Widget(scene)._ipython_display_()
    else:
        from IPython.display import display

        display(View(scene, size=(960, 540)))
        print(f"{scene!r}. The extra `pickscope[notebook]` makes this picture interactive.")
