"""A viewer and the one page that shows it, whatever carries their messages.

A message is a JSON header with a `type`, and some bytes. The format is private: both ends come from one package.

    From the page                               To the page
    hello, bye                                  replaced      another page has said hello
    input     serial, events                    status        the latest input that was handled, the cursor, copied text
    painted   serial                            frame         serial, number, lossless, and the image
    upload    the names and sizes of files      upload        whether to send the next chunk
    chunk     the next bytes of those           download      name, and the file
                                                notice        text
                                                closed
"""

import math
import sys
import time
import traceback
from collections import deque
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any, Protocol

from .._core import Viewer
from .._errors import LimitError
from .._records import Event
from .frames import FrameStream
from .runner import Runner
from .uploads import Uploads

Header = dict[str, Any]

MOST_EVENTS = 1000  # In one message.
LARGEST_SIDE = 4096  # Of the picture, in pixels. viewer.js lowers its pixel ratio to stay within it.


class Page(Protocol):
    def send(self, header: Header, payload: bytes = b"") -> None: ...


class Session:
    """`post` is for any thread, and the rest for the viewer's. `rouse` asks that thread to call `step` soon."""

    def __init__(self, viewer: Viewer, rouse: Callable[[], object], upload_limit: float) -> None:
        self._uploads = Uploads(upload_limit)
        viewer.on_save(self._download)
        self.viewer = viewer
        self.on_rest: Callable[[bytes], None] | None = None  # Gets each lossless frame.
        self.quit = False  # Whether the user or the program has closed the viewer, since the latest hello.
        self.stepping = False
        self._runner = Runner(viewer, rouse)
        self._rouse = rouse
        self._inbox: deque[tuple[Page, Header, bytes, float]] = deque()
        self._page: Page | None = None
        self._frames = FrameStream()
        self._status: Header = {}
        self._handled = 0
        self._urgent = False
        self._last_failure = ""

    @property
    def backlog(self) -> int:
        return len(self._inbox)

    def post(self, page: Page, header: Header, payload: bytes = b"") -> None:
        self._inbox.append((page, header, payload, time.monotonic()))
        self._rouse()

    def step(self) -> float:
        """Does what is due. It returns the seconds until the next step is, which are infinite at rest."""
        self.stepping = True
        try:
            for _ in range(len(self._inbox)):
                self._receive(*self._inbox.popleft())
            if self._tick_due() <= time.monotonic():
                self._tick()
            if self._page is not None and (message := self._frames.take()):
                self._page.send(*message)
                if message[0]["lossless"] and self.on_rest is not None:
                    self.on_rest(message[1])
        finally:
            self.stepping = False
        return max(min(self._tick_due(), self._frames.due) - time.monotonic(), 0)

    def close(self) -> None:
        self._dismiss("closed")
        self.viewer.on_save(None)
        self._runner.close()
        self._uploads.close()

    def _tick_due(self) -> float:
        """A frame is drawn only when it can be sent, so that it shows the newest input. A click does not wait."""
        if self._urgent:
            return -math.inf
        if self._handled == 0:  # There is no page, or it has not sent its size yet.
            return math.inf
        return max(self._runner.due, self._frames.pacer.free_at)

    def _tick(self) -> None:
        self._urgent = False
        status = self._status | {"type": "status", "handled": self._handled}
        try:
            frame = self._runner.tick()
        except Exception as error:
            self._report(error)
        else:
            if frame.closed:
                self.quit = True
                self._dismiss("closed")
            if self._page is not None:
                self._frames.offer(frame)
            status["cursor"] = frame.cursor
            if frame.copied is not None:
                self._send(status | {"copied": frame.copied})
        if status != self._status:
            self._status = status
            self._send(status)

    def _report(self, error: Exception) -> None:
        """Shows an error, mostly a callback's. The same one is shown again only after a click or a key."""
        text = "".join(traceback.format_exception(error))
        if text != self._last_failure:
            self._last_failure = text
            print(text, end="", file=sys.stderr, flush=True)
            self._send({"type": "notice", "text": f"{type(error).__name__}: {error}"})

    def _send(self, header: Header, payload: bytes = b"") -> None:
        if self._page is not None:
            self._page.send(header, payload)

    def _download(self, path: str | PathLike[str]) -> None:
        self._send({"type": "download", "name": Path(path).name}, Path(path).read_bytes())

    def _dismiss(self, reason: str | None) -> None:
        """Lets go of the page, and of any key, button or upload that it had under way."""
        if reason is not None:
            self._send({"type": reason})
        self._page, self._frames, self._status, self._handled = None, FrameStream(), {}, 0
        self._uploads.abandon()

    def _receive(self, page: Page, header: Header, payload: bytes, arrived_at: float) -> None:
        kind = header.get("type")
        try:
            if kind == "hello":
                self._dismiss(None if page == self._page else "replaced")
                self._page, self.quit, self._last_failure = page, False, ""
                self._runner.send(Event("focus_lost"))
            elif page != self._page:
                pass  # It was replaced, and did not know yet.
            elif kind == "bye":
                self._dismiss(None)
            elif kind == "input":
                self._take_input(int(header["serial"]), header["events"])
            elif kind == "painted":
                self._frames.pacer.painted(int(header["serial"]), arrived_at)
            elif kind == "upload":
                self._upload(lambda: self._uploads.begin(header["files"]))
            elif kind == "chunk":
                self._upload(lambda: self._uploads.append(payload))
            else:
                raise ValueError(f"{kind!r:.80} is no type of message.")
        except (ArithmeticError, LookupError, OSError, TypeError, ValueError) as error:
            self._send({"type": "notice", "text": f"Refused: {error}"[:500]})

    def _take_input(self, serial: int, events: list[dict[str, Any]]) -> None:
        self._handled = serial
        self._frames.resend_if_lost()
        if len(events) > MOST_EVENTS:
            raise LimitError(f"A message may have {MOST_EVENTS} events.")
        for fields in events:
            event = Event(**fields)
            if max(event.width, event.height) > LARGEST_SIDE:
                raise LimitError(f"A page may have {LARGEST_SIDE} pixels a side.")
            self._runner.send(event)
            if event.kind in ("release", "key_down"):
                self._urgent, self._last_failure = True, ""

    def _upload(self, take_part: Callable[[], None]) -> None:
        try:
            take_part()
        except Exception:
            self._uploads.abandon()
            self._send({"type": "upload", "more": False})
            raise
        finished = self._uploads.take_finished()
        self._send({"type": "upload", "more": not finished})
        for path in finished:
            self.viewer.load(path, confined=True)
