"""Ticks a viewer inside another event loop, and lets it sleep while nothing happens.

A sleeping viewer must learn that the program has changed its scene. Polling would cost an idle viewer time for ever, so
the end of each call into the library wakes every runner instead. A tick that finds no change draws nothing.
"""

import contextlib
import math
import threading
import time
import weakref
from collections.abc import Callable, Iterator

from .._core import Scene, View, Viewer, _watch_calls
from .._errors import InvalidArgumentError
from .._records import Event, ViewerFrame

FRAME_PERIOD = 1 / 60
PAUSE_AFTER_FAILURES = 0.5  # A callback that fails in every tick must not spin.


class _PerThread(threading.local):
    quiet = False


_this_thread = _PerThread()
_runners: dict[int, "weakref.ref[Runner]"] = {}


def after_call() -> None:
    """Runs at the end of each call into the library, on the caller's thread, while there is a runner."""
    if not _this_thread.quiet:
        _wake_all()


def _living() -> list["Runner"]:
    """It works on a copy, since another thread may add or free a runner meanwhile."""
    return [runner for link in list(_runners.values()) if (runner := link()) is not None]


def _wake_all(but: "Runner | None" = None) -> None:
    for runner in _living():
        if runner is not but:
            runner.wake()


def _forget(key: int) -> None:
    del _runners[key]
    _watch_calls(bool(_runners))


@contextlib.contextmanager
def _quietly() -> Iterator[None]:
    """The calls inside wake no runner."""
    before, _this_thread.quiet = _this_thread.quiet, True
    try:
        yield
    finally:
        _this_thread.quiet = before


def viewer_of(shown: Scene | View | Viewer, scale: float | None, panels: bool) -> Viewer:
    if isinstance(shown, Scene | View):
        return Viewer(shown, scale=scale, panels=panels)
    if not isinstance(shown, Viewer):
        raise TypeError(f"scene: expected a pickscope.Scene, View or Viewer, got {type(shown).__name__}")
    if scale is not None or not panels:
        raise InvalidArgumentError("scale and panels: a Viewer has its own, which it was given when it was made.")
    if any(runner.viewer is shown for runner in _living()):
        raise InvalidArgumentError("scene: this Viewer is shown elsewhere. Close that, or make another of its scene.")
    return shown


class Runner:
    """The loop calls `tick` once `due` has come, on the viewer's thread.

    `rouse` asks the loop to look at `due` again. It is called on any thread.
    """

    def __init__(self, viewer: Viewer, rouse: Callable[[], object]) -> None:
        self.viewer = viewer
        self._rouse = rouse
        self._woken = False
        self._ticked_at = -math.inf
        self._wanted_at = -math.inf  # When input, or the viewer itself, wants the next tick.
        self._failed = False
        _runners[id(self)] = weakref.ref(self)
        self.detach = weakref.finalize(self, _forget, id(self))
        _watch_calls(True)

    @property
    def due(self) -> float:
        """When to tick next, on the clock of `time.monotonic`. It is infinite at rest."""
        return min(self._wanted_at, self._ticked_at + FRAME_PERIOD if self._woken else math.inf)

    def wake(self) -> None:
        if not self._woken:
            self._woken = True
            self._rouse()

    def send(self, event: Event) -> None:
        with _quietly():
            self.viewer.send(event)
        self._wanted_at = -math.inf

    def tick(self) -> ViewerFrame:
        """As `Viewer.next_frame`."""
        self._ticked_at = time.monotonic()
        self._woken = False
        only_woken = self._wanted_at > self._ticked_at
        try:
            with _quietly():
                frame = self.viewer.next_frame()
        except BaseException:
            self._wanted_at = time.monotonic() + (PAUSE_AFTER_FAILURES if self._failed else 0)
            self._failed = True
            raise
        self._failed = False
        self._wanted_at = math.inf if frame.wait is None else time.monotonic() + frame.wait
        # Its user or its callbacks may have changed what another viewer shows. If every tick said so, two viewers
        # would keep each other awake.
        if frame.changed or not only_woken:
            _wake_all(but=self)
        return frame

    def close(self) -> None:
        """Closes the viewer, and leaves it ready to be shown again."""
        self.detach()
        if self.viewer.is_open:
            self.viewer.close()
            self.viewer.next_frame()  # It only reports the closing.
