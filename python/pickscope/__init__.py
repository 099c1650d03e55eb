"""3D data in which every pixel knows what it is.

A `Scene` holds meshes, point clouds and curves. A `View` draws it and picks from it with no window. `show` opens one,
and `serve` and `Widget` show the same viewer in a browser and in a notebook. Indices are those of your own arrays, and
pixel (0, 0) is the top-left one.
"""

import typing as _typing

from . import _arrays, _callbacks, _display, _front  # noqa: F401  The compiled half calls them.
from ._core import *  # noqa: F403
from ._core import version
from ._errors import *  # noqa: F403
from ._records import *  # noqa: F403
from ._server import *  # noqa: F403
from ._show import *  # noqa: F403  Its `show` wraps the compiled one.

__version__ = version()

if _typing.TYPE_CHECKING:
    from ._widget import Widget as Widget
else:

    def __getattr__(name: str) -> object:
        """`Widget` is imported when it is first used, since anywidget is optional."""
        if name != "Widget":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from ._widget import Widget

        return Widget
