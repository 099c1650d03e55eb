"""The tables. A group is a function that measures and yields Markdown; add one to `GROUPS` to add it to the run."""

import os
import statistics
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from bench import characters, scenes, tasks
from bench.loading import loading
from bench.remote import remote
from bench.runner import NAMES, Runner, number, ratio, speedup, table
from bench.scale import scale
from bench.tasks import Figures, Job
from bench.volumes import volumes

MAIN_SCENES = ("mesh-10k", "mesh-1M", "mesh-10M", "points-1M", "curves-100k", "many-2500")

EFFECTS: dict[str, dict[str, Any]] = {
    "plain": {},
    "ambient occlusion": {"occlusion": 1},
    "eye-dome lighting": {"eye_dome": 1},
    "ground: tile": {"ground": "tile"},
    "ground: shadow": {"ground": "shadow"},
    "ground: reflection": {"ground": "reflection"},
    "edge filter": {"edge_filter": True},
    "8 samples": {"samples": 8},
    "filmic tone map": {"tone_map": "filmic"},
    "transparency: peeled": {"opacity": 0.5},
    "transparency: single pass": {"opacity": 0.5, "transparency": "single"},
    "default style, 1 sample": {"style": "default", "samples": 1},
    "default style": {"style": "default"},
}


def main_figures(run: Runner, library: str, scene: str) -> Figures:
    figures = run.measure(tasks.frames_and_picks, library, scene)  # This also warms the driver's caches on disk.
    if figures:
        figures |= run.measure(tasks.default_look, library, scene)
    firsts: list[float] = []
    while figures and len(firsts) < run.repeats and sum(firsts) < 2000 * run.seconds:
        if not (one := run.measure(tasks.first, library, scene)):
            return figures
        firsts.append(one["first"])
    return figures | ({"first": statistics.median(firsts)} if firsts else {})


def agreement(figures: Figures, ours: Figures) -> str:
    """Of a library's picks: those that hit, those that named the element that Pickscope did, and all."""
    answers = figures.get("answers", {})
    hits = {key: answer for key, answer in answers.items() if answer is not None}
    return f"{len(hits)} / {len(hits.items() & ours.get('answers', {}).items())} / {len(answers)}"


def main(run: Runner) -> Iterator[str]:
    # A pick in a frame that is already drawn is in no ratio: the peers draw again for it, though they could cache too.
    compared = ("first", "frame", "moved pick", "default look")
    times = (*compared, "first pick", "pick")
    results = {
        scene: {library: main_figures(run, library, scene) for library in run.libraries("polyscope", "vtk")}
        for scene in run.among(*MAIN_SCENES)
    }
    yield table(
        "Times faster than the faster peer",
        ["Scene", *compared],
        ([scene, *(number(speedup(result, key)) for key in compared)] for scene, result in results.items()),
    )
    yield table(
        "Times in ms",
        ["Scene", "Library", *times, "peak MB", "picks: hit / as ours / all"],
        (
            [
                scene,
                NAMES[library],
                *(number(figures.get(key)) for key in (*times, "peak")),
                agreement(figures, result["pickscope"]),
            ]
            for scene, result in results.items()
            for library, figures in result.items()
        ),
    )


def beside_peers(run: Runner, title: str, task: Callable[[Job], Figures], *chosen: str) -> str:
    """A table of one time that all three libraries have."""
    libraries = run.libraries("polyscope", "vtk")
    rows = []
    for scene in run.among(*chosen):
        result = {library: run.measure(task, library, scene) for library in libraries}
        times = [number(figures.get("frame")) for figures in result.values()]
        rows.append([scene, *times, number(speedup(result, "frame"))])
    return table(title, ["Scene", *(f"{NAMES[library]} ms" for library in libraries), "times faster"], rows)


def live(run: Runner) -> Iterator[str]:
    yield beside_peers(run, "Moving every vertex, and drawing", tasks.live, "mesh-1M")


def transparency(run: Runner) -> Iterator[str]:
    yield beside_peers(run, "Depth peeling, up to 8 layers", tasks.peeling, "mesh-10k", "mesh-1M")


def picking(run: Runner) -> Iterator[str]:
    rows = []
    for scene in run.among("mesh-1M"):
        for name, task, key in (
            ("a hover pick in each frame", tasks.hover, "added"),
            ("a full-screen lasso, `pixels` mode", tasks.lasso, "lasso"),
        ):
            figures = run.measure(task, "pickscope", scene)
            cost, frame = figures.get(key), figures.get("frame")
            share = ratio(cost, frame and frame / 100)
            rows.append([f"{scene}: {name}", number(cost), number(frame), number(share)])
    yield table("Hover and regions", ["Work", "ms", "frame ms", "% of a frame"], rows)


def memory(run: Runner) -> Iterator[str]:
    chosen = run.among("mesh-1M", "mesh-10M", "points-1M")
    # The least of three: a process that compiles a shader keeps megabytes, whatever the scene's size.
    runs = {scene: [run.measure(tasks.footprint, "pickscope", scene) for _ in range(3)] for scene in chosen}
    sizes = {scene: min((one["bytes"] for one in three if one), default=None) for scene, three in runs.items()}
    rows = ([scene, number(size)] for scene, size in sizes.items())
    yield table("Memory, host and device together", ["Scene", "bytes a triangle or point"], rows)


def culling(run: Runner) -> Iterator[str]:
    def frame(task: Callable[[Job], Figures], scene: str, **options: Any) -> float | None:
        return run.measure(task, "pickscope", scene, **options).get("frame")

    rows = []
    for scene in run.among("mesh-1M"):
        for name, aligned in (("in a row", False), ("with coinciding outlines", True)):
            cost, base = (frame(tasks.copies, scene, copies=count, aligned=aligned) for count in (10, 1))
            share = number(ratio(cost, base))
            rows.append([f"ten copies of {scene} {name}, nine hidden", number(cost), number(base), share])
    for scene in run.among("mesh-10M"):
        cost, base = frame(tasks.zoomed, scene), frame(tasks.styled, "mesh-1M")
        rows.append([f"1% of {scene}", number(cost), number(base), number(ratio(cost, base))])
    yield table("Cost follows what is visible", ["Frame", "ms", "mesh-1M ms", "ratio"], rows)


def outliers(run: Runner) -> Iterator[str]:
    rows = []
    for scene in run.among("mesh-1M", "points-1M", "curves-100k"):
        figures = run.measure(tasks.with_outlier, "pickscope", scene)
        rows.append([scene, *(number(figures.get(key)) for key in ("clean", "dirty", "ratio"))])
    yield table("A frame with one element 5,000 km away", ["Scene", "without ms", "with ms", "ratio"], rows)


def maps(run: Runner) -> Iterator[str]:
    rows = []
    for scene in run.among("mesh-1M"):
        for library in run.libraries("open3d"):
            figures = run.measure(tasks.maps, library, scene)
            rate = number(ratio(1000, figures.get("view")))
            rows.append([scene, NAMES[library], number(figures.get("build")), rate, f"{figures.get('covered', 0):,}"])
    yield table("Index and depth maps", ["Scene", "Library", "building ms", "views a second", "pixels hit"], rows)


def effects(run: Runner) -> Iterator[str]:
    chosen = run.among("mesh-1M", "points-1M")
    times = {
        name: [run.measure(tasks.styled, "pickscope", scene, **options).get("frame") for scene in chosen]
        for name, options in EFFECTS.items()
        if chosen
    }
    rows = (
        [name, *(f"{number(ms)} ({number(ratio(ms, plain))}x)" for ms, plain in zip(row, times["plain"], strict=True))]
        for name, row in times.items()
    )
    yield table("A frame with one effect added to the plain style", ["Effect", *(f"{s} ms" for s in chosen)], rows)


def lights(run: Runner) -> Iterator[str]:
    rows = []
    for scene in run.among("mesh-10k"):
        results = {n: run.measure(characters.lights, "pickscope", scene, lights=n) for n in (10, 1000)}
        for count, figures in results.items():
            cost = number(ratio(figures.get("frame"), results[10].get("frame")))
            times = (number(figures.get(key)) for key in ("frame", "unculled"))
            rows.append([f"{count:,}", *times, cost, str(figures.get("differing", "-"))])
    columns = ["Lights", "ms", "unculled ms", "times the cost of 10", "pixels that culling changes"]
    yield table("Small lights on mesh-10k", columns, rows)


def crowd(run: Runner) -> Iterator[str]:
    figures = run.measure(characters.crowd, "pickscope", "crowd")
    rows = [[number(figures.get("frame")), number(figures.get("still"))]]
    yield table("200 characters of 4,800 triangles, 20 joints and a morph", ["playing ms", "paused ms"], rows)


def startup(run: Runner) -> Iterator[str]:
    """The whole command, on an OBJ file with as many triangles as the Stanford bunny."""
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        part = scenes.mesh(26, 13) if run.small else scenes.mesh(263, 132)
        with (folder / "model.obj").open("w") as file:
            np.savetxt(file, part.positions, "v %f %f %f")
            np.savetxt(file, part.cells + 1, "f %d %d %d")

        def render(style: str, cache: str) -> float:
            command = [os.environ["PICKSCOPE_BIN"], "render", "model.obj", "-o", "model.png", f"--style={style}"]
            caches = dict.fromkeys(("XDG_CACHE_HOME", "MESA_SHADER_CACHE_DIR"), str(folder / cache))
            return tasks.timed(lambda: subprocess.run(command, cwd=folder, env=os.environ | caches, check=True))

        rows = []
        for style in ("default", "plain"):
            cold, warm = (statistics.median(render(style, f"{style}{i}") for i in range(run.repeats)) for _ in range(2))
            rows.append([style, number(cold), number(warm)])
    yield table(f"`pickscope render` of {len(part.cells):,} triangles", ["Style", "empty caches ms", "warm ms"], rows)


GROUPS: dict[str, Callable[[Runner], Iterator[str]]] = {
    "main": main,
    "picking": picking,
    "live": live,
    "memory": memory,
    "culling": culling,
    "outliers": outliers,
    "maps": maps,
    "scale": scale,
    "startup": startup,
    "loading": loading,
    "effects": effects,
    "transparency": transparency,
    "volumes": volumes,
    "lights": lights,
    "characters": crowd,
    "remote": remote,
}
