"""From input to painted, in the desktop window and in a browser.

Both run on one virtual X display, are moved by its pointer, and are watched in its frame buffer. A red point rides on
the scene while the right button pans it, so where the point is tells which move the screen shows.
"""

import contextlib
import ctypes
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import pickscope as ps
from bench import scenes
from bench.drivers.pickscope import Driver
from bench.relay import Relay
from bench.runner import Runner, number, table
from bench.scenes import HEIGHT, WIDTH

ROW, LEFT, RIGHT = 360, 440, 840  # Where the pointer drags.
DELAY = 0.15


def show(front_end: str, scene_name: str, small: bool) -> None:
    """The program that is measured."""
    view = Driver(scenes.SCENES[scene_name](10 if small else 1)).view
    view.camera = ps.Camera(eye=(0, 0, 10), target=(0, 0, 0), ortho=4.5)
    view.scene.add_points("marker", [view.viewpoint.unproject(LEFT + 0.5, ROW + 0.5, 5)], radius=0.04).color = "#ff0000"
    (ps.show if front_end == "window" else ps.serve)(view)


@contextlib.contextmanager
def running(command: list[str], **environment: str) -> Iterator["subprocess.Popen[str]"]:
    settings = [f"{name}={value}" for name, value in environment.items()]
    with subprocess.Popen(
        ["env", *settings, *command], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as one:
        try:
            yield one
        finally:
            one.terminate()


def first_line(program: "subprocess.Popen[str]") -> str:
    assert program.stdout is not None
    return program.stdout.readline().strip()


class Display:
    def __init__(self, name: str, frame_buffer: Path) -> None:
        self.x11, self.xtest = ctypes.CDLL("libX11.so.6"), ctypes.CDLL("libXtst.so.6")
        self.x11.XOpenDisplay.restype = ctypes.c_void_p
        self.connection = ctypes.c_void_p(self.x11.XOpenDisplay(name.encode()))
        self.row = np.memmap(frame_buffer, np.uint8, "r")[-4 * WIDTH * HEIGHT :].reshape(HEIGHT, WIDTH, 4)[ROW]

    def move(self, x: int) -> None:
        self.xtest.XTestFakeMotionEvent(self.connection, 0, x, ROW, 0)
        self.x11.XFlush(self.connection)

    def press_right(self) -> None:
        self.xtest.XTestFakeButtonEvent(self.connection, 3, True, 0)
        self.x11.XFlush(self.connection)

    def marker(self) -> float:
        """The column of the red point, or NaN."""
        red = np.flatnonzero((self.row[:, 2] > 120) & (self.row[:, 1] < 70) & (self.row[:, 0] < 70))
        return float(red[0] + red[-1]) / 2 if len(red) else np.nan

    def wait_for_marker(self, x: int) -> None:
        deadline = time.monotonic() + 120
        while not abs(self.marker() - x) < 8:
            if time.monotonic() > deadline:
                raise TimeoutError(f"The marker is at {self.marker()}, and does not come to {x}.")
            time.sleep(0.002)

    def step_times(self, count: int) -> list[float]:
        """For each of some single moves, the seconds until it is on the screen."""
        times = []
        for step, pause in enumerate(np.random.default_rng(1).uniform(0.05, 0.1, count + 3)):
            x = LEFT + 40 * (1 - step % 2)
            start = time.monotonic()
            self.move(x)
            self.wait_for_marker(x)
            times.append(time.monotonic() - start)
            time.sleep(pause)
        return times[3:]

    def drag(self, seconds: float) -> tuple[float, float, float]:
        """How far the screen is behind a steady drag in its second and its last second; and its frames a second."""
        self.move(LEFT)
        self.wait_for_marker(LEFT)
        speed = (RIGHT - LEFT) / seconds
        start = time.monotonic()
        lags: list[tuple[float, float]] = []
        places = set()
        while (now := time.monotonic() - start) < seconds:
            self.move(round(LEFT + speed * now))
            if not np.isnan(place := self.marker()):
                lags.append((now, now - (place - LEFT) / speed))
                places.add(place)
            time.sleep(0.008)
        early, late = (statistics.median(lag for at, lag in lags if 0 <= at - first < 1) for first in (1, seconds - 1))
        return early, late, len(places) / seconds


def measure(run: Runner, scene: str, front_end: str, delay: float) -> tuple[float, float, float, float]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, contextlib.ExitStack() as stack:
        screen = ["-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-fbdir", folder, "-nolisten", "tcp", "-nocursor"]
        name = ":" + first_line(stack.enter_context(running(["Xvfb", "-displayfd", "1", *screen])))
        display = Display(name, Path(folder) / "Xvfb_screen0")
        stack.callback(display.x11.XCloseDisplay, display.connection)
        code = f"from bench.remote import show; show({front_end!r}, {scene!r}, {run.small})"
        program = stack.enter_context(running([sys.executable, "-c", code], DISPLAY=name))
        if front_end == "browser":
            url = first_line(program)
            url = stack.enter_context(Relay(url, delay)).url if delay else url
            flags = "--no-sandbox --test-type --no-first-run --disable-background-networking --disable-gpu --kiosk"
            place = [
                f"--user-data-dir={folder}/profile",
                "--window-position=0,0",
                f"--window-size={WIDTH + 1},{HEIGHT + 1}",
            ]
            stack.enter_context(
                running([shutil.which("chromium") or "chromium", *flags.split(), *place, url], DISPLAY=name)
            )
        display.wait_for_marker(LEFT)
        time.sleep(3)  # A browser goes on starting for a while.
        display.move(LEFT)
        time.sleep(0.5)
        display.press_right()
        return statistics.median(display.step_times(3 * run.count)), *display.drag(5)


def remote(run: Runner) -> Iterator[str]:
    rows = []
    for scene in run.among("mesh-10k", "mesh-1M"):
        for front_end, delay in ("window", 0.0), ("browser", 0.0), ("browser", DELAY):
            print(f"remote_{scene}_{front_end}_{delay}", file=sys.stderr, flush=True)
            *times, rate = measure(run, scene, front_end, delay)
            name = f"{front_end}, {1000 * delay:g} ms away" if delay else front_end
            rows.append([scene, name, *(number(1000 * seconds) for seconds in times), number(rate)])
    header = ["Scene", "Front end", "a move ms", "drag, 2nd second, ms", "drag, 5th second, ms", "frames a second"]
    yield table("From input to painted", header, rows)
