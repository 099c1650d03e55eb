"""What is measured. Each task runs in a process of its own, and returns its figures; times are in milliseconds.

Usage: python -m bench.tasks MODULE TASK JSON_OF_JOB, which prints the figures as JSON on the last line.
"""

import ctypes
import importlib
import json
import re
import statistics
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from bench import scenes
from bench.drivers import Drawing
from bench.scenes import FOV, HEIGHT, SCENES, WIDTH, Part, eye

if TYPE_CHECKING:
    from bench.drivers.pickscope import Driver

Figures = dict[str, Any]


@dataclass
class Job:
    library: str
    scene: str
    count: int  # The most frames or picks for a median.
    seconds: float  # After so long, three are enough.
    small: bool = False
    picture: str | None = None  # Where to save a frame, as NumPy data.
    options: dict[str, Any] = field(default_factory=dict)

    def parts(self) -> list[Part]:
        return SCENES[self.scene](10 if self.small else 1)

    def driver(self) -> Any:
        return importlib.import_module(f"bench.drivers.{self.library}").Driver

    def start(self, parts: list[Part]) -> Any:
        """The library with the scene in it, after one frame."""
        drawing: Drawing = self.driver()(parts)
        draw(drawing, 0)
        return drawing

    def median(self, work: Callable[[int], object]) -> float:
        """The time of `work(k)` for k from 1 on, after a call that may compile shaders."""
        work(-1)
        times: list[float] = []
        while len(times) < self.count and (len(times) < 3 or sum(times) < 1000 * self.seconds):
            times.append(timed(work, len(times) + 1))
        return statistics.median(times)

    def save(self, drawing: Drawing) -> None:
        if self.picture:
            np.save(self.picture, drawing.frame()[..., :3])


def timed(work: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    work(*arguments)
    return 1000 * (time.perf_counter() - start)


def draw(drawing: Drawing, frame: int) -> None:
    drawing.look_from(eye(frame))
    assert drawing.frame().shape == (HEIGHT, WIDTH, 4)


def memory(name: str) -> int:
    """Bytes. With a software driver, the device's memory is the process's."""
    return 1024 * int(re.findall(rf"{name}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


# Tasks for any library.


def first(job: Job) -> Figures:
    parts = job.parts()
    job.driver()  # Importing is not timed; opening the device is.
    alive = []  # Nor is closing it.
    return {"first": timed(lambda: alive.append(job.start(parts)))}


def frames_and_picks(job: Job) -> Figures:
    parts = job.parts()
    drawing: Drawing = job.start(parts)
    frame = job.median(lambda k: draw(drawing, k))
    draw(drawing, 0)
    job.save(drawing)

    random = np.random.default_rng(0)
    still = {k: scenes.covered_pixel(parts, 0, random) for k in range(-1, job.count + 1)}
    moved = {k: scenes.covered_pixel(parts, k, random) for k in still}
    eyes = {k: eye(k) for k in still}
    answers: dict[str, int | None] = {}

    def pick(k: int) -> None:
        answers[f"still {k}"] = drawing.pick(*still[k])

    def move_and_pick(k: int) -> None:
        drawing.look_from(eyes[k])
        answers[f"moved {k}"] = drawing.pick(*moved[k])

    return {
        "frame": frame,
        "first pick": timed(pick, 0),
        "pick": job.median(pick),
        "moved pick": job.median(move_and_pick),
        "peak": memory("VmHWM") / 1e6,
        "answers": answers,
        "device": drawing.device(),
    }


def default_look(job: Job) -> Figures:
    drawing: Drawing = job.driver()(job.parts(), plain=False)
    figures = {"default look": job.median(lambda k: draw(drawing, k))}
    job.save(drawing)
    return figures


def live(job: Job) -> Figures:
    parts = job.parts()
    drawing: Drawing = job.start(parts)
    rest = parts[0].positions
    poses = [(rest + np.sin(4 * rest[:, [2, 0, 1]] + phase) / 20).astype(np.float32) for phase in range(3)]

    def move_and_draw(k: int) -> None:
        drawing.move(poses[k % len(poses)])
        draw(drawing, k)

    figures = {"frame": job.median(move_and_draw)}
    job.save(drawing)
    return figures


def peeling(job: Job) -> Figures:
    drawing: Drawing = job.start(job.parts())
    drawing.peel(0.5)
    figures = {"frame": job.median(lambda k: draw(drawing, k))}
    job.save(drawing)
    return figures


# Tasks for Pickscope alone.


def styled(job: Job) -> Figures:
    """A frame with the view's properties set to the options. `opacity` is the first structure's."""
    driver: Driver = job.start(job.parts())
    for name, value in job.options.items():
        setattr(driver.structures[0] if name == "opacity" else driver.view, name, value)
    figures = {"frame": job.median(lambda k: draw(driver, k))}
    job.save(driver)
    return figures


def hover(job: Job) -> Figures:
    """Each view is drawn with and without a hover pick, in alternating order, so that noise hits both alike."""
    driver: Driver = job.start(job.parts())
    answers: list[object] = []

    def frame(k: int, hovering: bool) -> None:
        driver.look_from(eye(k) * (1 + 1e-6 * hovering))
        if hovering:
            driver.view.pick_async(WIDTH / 2 + k % 100, HEIGHT * 0.7, answers.append)
        driver.frame()
        driver.view.poll()

    frame(-1, True)
    pairs = [{on: timed(frame, k, on) for on in (k % 2 == 0, k % 2 == 1)} for k in range(10 * job.count)]
    assert len(answers) == len(pairs) + 1 and all(answers)
    return {
        "frame": statistics.median(pair[False] for pair in pairs),
        "added": statistics.median(pair[True] - pair[False] for pair in pairs),
    }


def with_outlier(job: Job) -> Figures:
    """A scene and the same with a stray element are drawn in alternating order, so that noise hits both alike."""
    [part] = job.parts()
    corners = part.cells.shape[1]
    stray = np.eye(3, dtype=np.float32)[:corners] - np.float32(5e6)
    cell = len(part.positions) + np.arange(corners, dtype=np.int32)
    dirty = Part(part.kind, np.vstack([part.positions, stray]), np.vstack([part.cells, cell]))
    drawings = [job.start([part]), job.start([dirty])]
    pairs = [{i: timed(draw, drawings[i], k) for i in (k % 2, 1 - k % 2)} for k in range(1, 4 * job.count + 1)]
    job.save(drawings[1])
    return {
        "clean": statistics.median(pair[0] for pair in pairs),
        "dirty": statistics.median(pair[1] for pair in pairs),
        "ratio": statistics.median(pair[1] / pair[0] for pair in pairs),
    }


def lasso(job: Job) -> Figures:
    """A wavy loop of 200 points that runs along the image's border, just after a frame."""
    driver: Driver = job.start(job.parts())
    turn = np.linspace(0, 2 * np.pi, 200, endpoint=False)
    ring = np.stack([np.cos(turn), np.sin(turn)], axis=1)
    square = ring / np.abs(ring).max(axis=1, keepdims=True) * (0.995 + 0.005 * np.sin(40 * turn))[:, None]
    outline = (square + 1) * (WIDTH / 2, HEIGHT / 2)
    assert len(driver.view.select_lasso(outline, "pixels")) > 0
    pairs = [(timed(draw, driver, k + 1), timed(driver.view.select_lasso, outline, "pixels")) for k in range(job.count)]
    return dict(zip(("frame", "lasso"), np.median(pairs, axis=0).tolist(), strict=True))


def footprint(job: Job) -> Figures:
    """The bytes that each element adds to a process which has drawn and picked a small scene of the same kind."""
    [part] = job.parts()
    driver: Driver = job.start([{"mesh": scenes.mesh, "points": scenes.points}[part.kind](100, 50)])

    def settled(frame: int) -> int:
        draw(driver, frame)
        driver.pick(WIDTH // 2, HEIGHT * 2 // 3)
        ctypes.CDLL(None).malloc_trim(0)
        return memory("VmRSS")

    before = settled(1)
    driver.add("large", part)
    settled(2)
    return {"bytes": (settled(3) - before) / len(part.cells)}


def copies(job: Job) -> Figures:
    """Copies hidden behind the first. The eye stays, and the camera turns a little.

    They stand in a row and are seen edge on, since from above each shows through the hole of the one before. Or they
    are `aligned`: scaled about the usual eye, so that all outlines coincide, which is the hardest case for culling.
    """
    driver: Driver = job.start(job.parts())
    origin = eye(0) if job.options["aligned"] else np.array([0, 0, np.linalg.norm(eye(0))])
    for i in range(1, job.options["copies"]):
        scale = 1.5**i if job.options["aligned"] else 1
        transform = np.diag([scale, scale, scale, 1.0])
        transform[:3, 3] = (1 - scale) * origin if job.options["aligned"] else (0, 0, -3 * i)
        driver.structures[0].add_instance(transform)

    def frame(k: int) -> None:
        driver.view.look_at(origin, (0.1 * np.sin(0.1 * k), 0, 0))
        driver.frame()

    figures = {"frame": job.median(frame)}
    assert driver.view.maps(index=True).instance.max() == 0 or job.options["aligned"], "a copy shows"
    job.save(driver)
    return figures


def zoomed(job: Job) -> Figures:
    """The usual path, with a lens on the near side of the torus that has 1% of the vertices in its frustum."""
    parts = job.parts()
    driver: Driver = job.start(parts)
    sample = parts[0].positions[::97]
    lenses = {}
    for k in range(-1, job.count + 1):
        target = eye(k) * (1 / 3, 0, 1 / 3)
        reach = np.abs(scenes.slopes(sample, eye(k), target) * (HEIGHT / WIDTH, 1)).max(axis=1)
        lenses[k] = target, float(2 * np.degrees(np.arctan(np.quantile(reach, 0.01))))

    def frame(k: int) -> None:
        target, driver.view.fov = lenses[k]
        driver.view.look_at(eye(k), target)
        driver.frame()

    figures = {"frame": job.median(frame)}
    job.save(driver)
    return figures


def maps(job: Job) -> Figures:
    """Index and depth maps. Building is all that comes before the first view can start, the device included."""
    [part] = job.parts()
    build, view = (open3d_maps if job.library == "open3d" else pickscope_maps)(part)
    return {"build": timed(build), "view": job.median(view), "covered": int(np.isfinite(view(0)).sum())}


MapMaker = tuple[Callable[[], object], Callable[[int], Any]]


def pickscope_maps(part: Part) -> MapMaker:
    from bench.drivers.pickscope import Driver

    driver = Driver([])

    def build() -> None:
        driver.add("mesh", part)
        driver.pick(0, 0)

    def view(k: int) -> Any:
        driver.look_from(eye(k))
        return driver.view.maps(index=True, depth=True).depth

    return build, view


def open3d_maps(part: Part) -> MapMaker:
    import open3d

    scene = open3d.t.geometry.RaycastingScene()
    across = np.degrees(2 * np.arctan(np.tan(np.radians(FOV / 2)) * WIDTH / HEIGHT))

    def build() -> None:
        scene.add_triangles(part.positions, part.cells.view(np.uint32))
        scene.cast_rays(np.ones((1, 6), np.float32))  # The first ray builds the tree.

    def view(k: int) -> Any:
        rays = scene.create_rays_pinhole(across, [0, 0, 0], eye(k).tolist(), [0, -1, 0], WIDTH, HEIGHT)
        return scene.cast_rays(rays)["t_hit"].numpy()

    return build, view


if __name__ == "__main__":
    task = getattr(importlib.import_module(sys.argv[1]), sys.argv[2])
    print("\n" + json.dumps(task(Job(**json.loads(sys.argv[3])))), flush=True)
