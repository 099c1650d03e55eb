"""One module for each library, with a class `Driver`. A process imports only the one that it measures."""

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from bench.scenes import Positions, Vector

LAYERS = 8  # Of depth peeling: Polyscope's default.


class Drawing(Protocol):
    """A scene, given to the constructor as a list of parts, in a library that is ready to draw it.

    With `plain=False` the library keeps its default look.
    """

    def look_from(self, eye: Vector) -> None: ...

    def frame(self) -> NDArray[np.uint8]:
        """Draws, and reads the whole RGBA image back, top row first."""

    def pick(self, x: int, y: int) -> int | None:
        """The index of the element at a pixel."""

    def move(self, positions: Positions) -> None:
        """Replaces the positions of the first mesh."""

    def peel(self, opacity: float) -> None:
        """Makes the first mesh transparent, with `LAYERS` layers."""

    def device(self) -> str: ...
