"""The viewer in a notebook."""

import asyncio
import base64
import contextlib
import contextvars
import math
import threading
from dataclasses import dataclass
from importlib import resources
from typing import Any

try:
    import anywidget
    import traitlets
    from IPython.display import DisplayHandle, display
except ImportError as error:
    raise ImportError("ps.Widget needs anywidget, which the extra `pickscope[notebook]` installs.") from error

from ._core import Scene, Selection, View, Viewer
from ._errors import InvalidArgumentError, RemovedError
from ._front import cells
from ._front.frames import encode
from ._front.runner import viewer_of
from ._front.session import LARGEST_SIDE, Header, Session

__all__ = ["Widget"]

STILL_DELAY = 0.5  # The seconds of rest after which the notebook's still picture is replaced.


@dataclass(frozen=True)
class _Output:
    """One place where a widget is displayed. All of them get each message, and keep those with their own name."""

    widget: "Widget"
    name: str

    def send(self, header: Header, payload: bytes = b"") -> None:
        self.widget.send(header | {"page": self.name}, [payload] if payload else None)


class Widget(anywidget.AnyWidget):
    """The viewer in a notebook's cell. The kernel draws it between cells, over its own connection.

    `size` is in the page's pixels; without one it is as wide as the cell. `upload_limit` is what dropped files may add
    up to, in megabytes. Running the cell that made it again closes it.
    """

    _esm = resources.files(__package__).joinpath("_front/viewer.js").read_text(encoding="utf-8")
    _size = traitlets.List().tag(sync=True)  # type: ignore[var-annotated]
    _still_class = traitlets.Unicode().tag(sync=True)

    _session: Session | None = None

    def __init__(
        self,
        scene: Scene | View | Viewer,
        *,
        size: tuple[int, int] | None = None,
        upload_limit: float = 1000,
        scale: float | None = None,
        panels: bool = True,
    ) -> None:
        viewer = viewer_of(scene, scale, panels)
        if size is not None and not (len(size) == 2 and all(1 <= side <= LARGEST_SIDE for side in size)):
            raise InvalidArgumentError(f"size: expected a width and a height from 1 to {LARGEST_SIDE}, got {size}.")
        self._thread = threading.get_ident()
        self._loop: asyncio.AbstractEventLoop | None = None
        with contextlib.suppress(RuntimeError):  # With no loop there is no kernel either, and so nothing to draw for.
            self._loop = asyncio.get_running_loop()
        self._context = contextvars.copy_context()  # By it, the kernel puts what callbacks print under this cell.
        self._step_timer: asyncio.TimerHandle | None = None
        self._still_timer: asyncio.TimerHandle | None = None
        self._still: DisplayHandle | None = None
        self._session = Session(viewer, self._rouse, upload_limit)
        self._session.on_rest = self._keep_still
        super().__init__(_size=[None, 540] if size is None else [int(side) for side in size])
        self._still_class = f"pickscope-still-{self.model_id}"
        self.on_msg(self._receive)
        cells.close_on_rerun(self)

    @property
    def viewer(self) -> Viewer:
        """For callbacks, panels and the tool. It has handled all that the user has done so far."""
        if self._session is None:
            raise RemovedError("This widget is closed. Running the cell that made a widget again closes it.")
        viewer = self._session.viewer
        if self._session.backlog and threading.get_ident() == self._thread:
            self._step()
        return viewer

    @property
    def view(self) -> View:
        """The camera and the look."""
        return self.viewer.view

    @property
    def selection(self) -> Selection:
        """What the user has selected. Changing it shows."""
        return self.viewer.view.selection

    def close(self) -> None:
        """Lets go of the viewer and its scene, and removes the uploaded files. The still picture stays."""
        if self._session is None:
            return
        if self._loop is not None and (self._session.stepping or threading.get_ident() != self._thread):
            self._loop.call_soon_threadsafe(self.close)
            return
        session, self._session = self._session, None
        cells.forget(self)
        session.close()
        super().close()

    def __repr__(self) -> str:
        return "<Widget: closed>" if self._session is None else f"<Widget of {self._session.viewer.view.scene!r}>"

    def _ipython_display_(self) -> None:
        """Displays the live viewer, and then a still picture that the viewer hides while it is live.

        As a fallback in the widget's own output, the picture would not show: JupyterLab prefers a widget to an image,
        even one whose kernel is gone.
        """
        view = self.view
        if not self.viewer.is_open:
            view.resize(self._size[0] or 960, self._size[1])
        png = encode(self.viewer.screenshot(ui=False), lossless=True)
        live = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        display({"application/vnd.jupyter.widget-view+json": live, "text/plain": repr(self)}, raw=True)
        self._context = contextvars.copy_context()
        self._still = display(self._still_bundle(png), raw=True, display_id=self._still_class)

    def _still_bundle(self, png: bytes) -> dict[str, str]:
        data = base64.b64encode(png).decode()
        tag = f'<img class="{self._still_class}" alt="The viewer, when it last ran" src="data:image/png;base64,{data}">'
        return {"text/html": tag, "image/png": data}

    def _keep_still(self, png: bytes) -> None:
        if self._still_timer is not None:
            self._still_timer.cancel()
        if self._loop is not None and (still := self._still) is not None:
            self._still_timer = self._loop.call_later(
                STILL_DELAY, lambda: still.update(self._still_bundle(png), raw=True)
            )

    def _receive(self, _: object, header: Any, buffers: list[memoryview]) -> None:
        """A kernel with subshells calls this on another thread."""
        if (session := self._session) is not None and isinstance(header, dict):
            session.post(_Output(self, str(header.get("page"))), header, bytes(buffers[0]) if buffers else b"")

    def _rouse(self) -> None:
        if self._loop is not None and not self._loop.is_closed():
            self._loop.call_soon_threadsafe(self._step, context=self._context)

    def _step(self) -> None:
        if self._session is None or self._session.stepping:
            return
        if self._step_timer is not None:
            self._step_timer.cancel()
        wait = self._session.step()
        if self._loop is not None and wait < math.inf:
            self._step_timer = self._loop.call_later(wait, self._step, context=self._context)
