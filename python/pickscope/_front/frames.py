"""Sends a viewer's frames to a page: JPEG while they change, PNG at rest, and never faster than the page shows them."""

import io
import math
import time
from collections import deque
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from .._records import ViewerFrame

REST = 0.25  # The seconds without a change after which the lossless frame follows.
LOST_AFTER = 5.0  # The seconds after which a frame that the page has not acknowledged counts as lost.


def encode(pixels: NDArray[np.uint8], *, lossless: bool) -> bytes:
    image = Image.frombuffer("RGBX", (pixels.shape[1], pixels.shape[0]), pixels, "raw", "RGBX", 0, 1)
    file = io.BytesIO()
    if lossless:
        image.convert("RGB").save(file, "PNG", compress_level=1)
    else:
        image.save(file, "JPEG", quality=85, subsampling="4:4:4")  # Subsampled colour would smear outlines.
    return file.getvalue()


@dataclass
class _InFlight:
    serial: int
    sent_at: float
    lossless: bool
    ahead: int  # How many were in flight when it was sent.


class Pacer:
    """Says when a frame may be sent without waiting behind another.

    On a near link that is when the page has painted the one before. A far link would then be idle for most of each
    round trip, so there a few may be under way at once, evenly spaced. As in TCP Vegas, a round trip that takes longer
    than the quickest means that a queue is forming, and shrinks that window.
    """

    WIDEST = 6
    SPACING = 0.04  # The seconds of round trip that each further frame in flight needs.

    def __init__(self) -> None:
        self._in_flight: deque[_InFlight] = deque()
        self._window = 1
        self._quickest = math.inf

    @property
    def free_at(self) -> float:
        if len(self._in_flight) >= self._window:
            return math.inf
        return self._in_flight[-1].sent_at + self._quickest / self._window if self._in_flight else -math.inf

    def sent(self, serial: int, now: float, *, lossless: bool = False) -> None:
        self._in_flight.append(_InFlight(serial, now, lossless, len(self._in_flight)))

    def painted(self, serial: int, now: float) -> None:
        """The page has painted this frame, and painted or skipped those before it."""
        while self._in_flight and self._in_flight[0].serial <= serial:
            frame = self._in_flight.popleft()
            if frame.lossless:
                continue  # It is larger, and so says nothing about a queue.
            trip = now - frame.sent_at
            self._quickest = min(self._quickest, trip)
            if trip <= 1.2 * self._quickest + 0.01:
                window = max(self._window, frame.ahead + 2)  # The link carried so many, and may carry one more.
            else:
                window = max(min(self._window, frame.ahead), 1)
            self._window = min(window, 1 + int(self._quickest / self.SPACING), self.WIDEST)

    def forget_lost(self, now: float) -> bool:
        """Gives up on the frames in flight if they are overdue, and says whether it did."""
        if not self._in_flight or now - self._in_flight[-1].sent_at < LOST_AFTER:
            return False
        self._in_flight.clear()
        self._window = 1
        return True


class FrameStream:
    """Holds only the newest frame for one page, until the pacer lets it go."""

    def __init__(self) -> None:
        self.pacer = Pacer()
        self._frame: ViewerFrame | None = None
        self._serial = 0
        self._changed_at = -math.inf
        self._owes_lossy = self._owes_lossless = False

    def offer(self, frame: ViewerFrame) -> None:
        if frame.changed or self._frame is None:
            self._frame = frame
            self._changed_at = time.monotonic()
            self._owes_lossy = self._owes_lossless = True

    def resend_if_lost(self) -> None:
        if self.pacer.forget_lost(time.monotonic()):
            self._owes_lossless = True

    @property
    def due(self) -> float:
        """When `take` has something, on the clock of `time.monotonic`."""
        if not self._owes_lossless:
            return math.inf
        return max(self.pacer.free_at, -math.inf if self._owes_lossy else self._changed_at + REST)

    def take(self) -> tuple[dict[str, Any], bytes] | None:
        """The header and the image of the message that is due, if one is."""
        if self._frame is None or self.due > time.monotonic():
            return None
        lossless = not self._owes_lossy
        self._owes_lossy, self._owes_lossless = False, not lossless
        self._serial += 1
        image = encode(self._frame.image, lossless=lossless)
        self.pacer.sent(self._serial, time.monotonic(), lossless=lossless)
        return {"type": "frame", "serial": self._serial, "number": self._frame.number, "lossless": lossless}, image
