"""3D data in which every pixel knows what it is.

A `Scene` holds meshes, point clouds and curves. A `View` draws it and picks from it with no window, and `show` opens
one. Indices are those of your own arrays, and pixel (0, 0) is the top-left one.
"""

from . import _arrays, _callbacks, _display  # noqa: F401  The compiled half calls them.
from ._core import *  # noqa: F403
from ._core import version
from ._errors import *  # noqa: F403
from ._records import *  # noqa: F403

__version__ = version()
