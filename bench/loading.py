"""The `loading` group: the time and memory to read a file, beside each peer that reads its format."""

import statistics
import struct
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from bench.runner import NAMES, Runner, number, ratio, speedup, table
from bench.scenes import SCENES, Part
from bench.tasks import Figures, Job, memory, timed

SURVEY_ORIGIN = np.array([665_000.0, 5_648_000.0, 200.0])


# The files.


def write_rows(file: BinaryIO, form: bytes, rows: NDArray[Any]) -> None:
    for chunk in np.array_split(rows, len(rows) // 100_000 + 1):
        file.write(form * len(chunk) % tuple(chunk.ravel().tolist()))


def shades(part: Part) -> NDArray[np.uint8]:
    return (127 + 80 * part.positions).astype(np.uint8)


def write_ply(file: BinaryIO, part: Part) -> None:
    """A mesh has only positions; a cloud has colours too."""
    lines = ["ply", "format binary_little_endian 1.0", f"element vertex {len(part.positions)}"]
    lines += [f"property float {axis}" for axis in "xyz"]
    if part.kind == "mesh":
        lines += [f"element face {len(part.cells)}", "property list uchar int vertex_indices"]
        counts = np.full((len(part.cells), 1), 3, np.uint8)
        blocks = [part.positions.view(np.uint8), np.hstack([counts, part.cells.view(np.uint8)])]
    else:
        lines += [f"property uchar {channel}" for channel in ("red", "green", "blue")]
        blocks = [np.hstack([part.positions.view(np.uint8), shades(part)])]
    file.write("\n".join([*lines, "end_header", ""]).encode())
    file.writelines(block.tobytes() for block in blocks)


def write_stl(file: BinaryIO, part: Part) -> None:
    facets = np.zeros(len(part.cells), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
    facets["normal"], facets["corners"] = (0, 1, 0), part.positions[part.cells]
    file.writelines([struct.pack("<80sI", b"torus", len(facets)), facets.tobytes()])


def write_obj(file: BinaryIO, part: Part) -> None:
    write_rows(file, b"v %f %f %f\n", part.positions)
    write_rows(file, b"f %d %d %d\n", part.cells + 1)


def write_xyz(file: BinaryIO, part: Part) -> None:
    write_rows(file, b"%.3f %.3f %.3f\n", SURVEY_ORIGIN + 100 * part.positions)


def write_csv(file: BinaryIO, part: Part) -> None:
    file.write(b"x,y,z,intensity\n")
    write_rows(file, b"%.3f,%.3f,%.3f,%d\n", np.hstack([SURVEY_ORIGIN + 100 * part.positions, shades(part)[:, :1]]))


def write_las(file: BinaryIO, part: Part) -> None:
    """Version 1.2, point format 3: with times and colours."""
    points = np.zeros(len(part.positions), [("xyz", "<i4", 3), ("fields", "u1", 8), ("time", "<f8"), ("rgb", "<u2", 3)])
    points["xyz"], points["fields"] = 100_000 * part.positions, shades(part)[:, :1]
    points["time"], points["rgb"] = np.arange(len(points)) / 1e5, 257 * shades(part).astype(np.uint16)
    header = struct.pack(
        "<4s20xBB68xHIIBHI20x6d48x", b"LASF", 1, 2, 227, 227, 0, 3, 34, len(points), *[0.001] * 3, *SURVEY_ORIGIN
    )
    file.writelines([header, points.tobytes()])


@dataclass(frozen=True)
class Case:
    name: str
    suffix: str
    kind: str
    write: Callable[[BinaryIO, Part], None]
    peers: tuple[str, ...]


CASES = [
    Case("binary PLY mesh", ".ply", "mesh", write_ply, ("vtk", "open3d")),
    Case("binary PLY cloud", ".ply", "points", write_ply, ("vtk", "open3d")),
    Case("binary STL", ".stl", "mesh", write_stl, ("vtk", "open3d")),
    Case("LAS", ".las", "points", write_las, ("laspy",)),
    Case("OBJ", ".obj", "mesh", write_obj, ("vtk", "open3d")),
    Case("XYZ", ".xyz", "points", write_xyz, ("vtk", "open3d")),
    Case("CSV", ".csv", "points", write_csv, ("vtk",)),
]


# The readers. Each function does its imports, and returns one that loads and gives the data and its number of elements.

Loader = Callable[[], tuple[object, int]]


def pickscope_loader(path: Path, options: dict[str, Any]) -> Loader:
    import pickscope

    def load() -> tuple[object, int]:
        scene = pickscope.load(path)
        return scene, scene.structures[0].count("face" if options["is_mesh"] else "point")

    return load


def vtk_loader(path: Path, options: dict[str, Any]) -> Loader:
    import vtk

    names = {".ply": "PLY", ".stl": "STL", ".obj": "OBJ", ".xyz": "SimplePoints", ".csv": "DelimitedText"}
    reader = getattr(vtk, f"vtk{names[path.suffix]}Reader")()
    reader.SetFileName(str(path))
    if path.suffix == ".stl":
        reader.MergingOff()
    if path.suffix == ".csv":
        reader.SetHaveHeaders(True)
        reader.DetectNumericColumnsOn()

    def load() -> tuple[object, int]:
        reader.Update()
        data = reader.GetOutput()
        if path.suffix == ".csv":
            return data, data.GetNumberOfRows()
        return data, data.GetNumberOfPolys() if options["is_mesh"] else data.GetNumberOfPoints()

    return load


def open3d_loader(path: Path, options: dict[str, Any]) -> Loader:
    import open3d

    def load() -> tuple[object, int]:
        data = (open3d.io.read_triangle_mesh if options["is_mesh"] else open3d.io.read_point_cloud)(str(path))
        return data, len(data.triangles if options["is_mesh"] else data.points)

    return load


def laspy_loader(path: Path, options: dict[str, Any]) -> Loader:
    import laspy

    def load() -> tuple[object, int]:
        data = laspy.read(path)
        fields = ["x", "y", "z", *list(data.point_format.dimension_names)[3:]][: options.get("fields")]
        return [data, *(np.array(data[name]) for name in fields)], len(data)

    return load


LOADERS = {"pickscope": pickscope_loader, "vtk": vtk_loader, "open3d": open3d_loader, "laspy": laspy_loader}


def load_file(job: Job) -> Figures:
    load = LOADERS[job.library](Path(job.options["path"]), job.options)
    before = memory("VmRSS")
    loaded: list[tuple[object, int]] = []
    time = timed(lambda: loaded.append(load()))
    assert loaded[0][1] == job.options["count"], f"it read {loaded[0][1]} elements"
    return {"load": time, "peak": (memory("VmHWM") - before) / 1e6}


# The group.


def median_load(run: Runner, library: str, scene: str, **options: Any) -> Figures:
    runs: list[Figures] = []
    while len(runs) < run.repeats and sum(figures["load"] for figures in runs) < 2000 * run.seconds:
        if not (figures := run.measure(load_file, library, scene, **options)):
            return {}
        runs.append(figures)
    return {key: statistics.median(figures[key] for figures in runs) for key in ("load", "peak")}


def loading(run: Runner) -> Iterator[str]:
    summary, details = [], []
    for case in CASES:
        libraries = run.libraries(*case.peers)
        smaller: Figures = {}
        for scene in run.among(f"{case.kind}-1M", f"{case.kind}-10M"):
            [part] = SCENES[scene](10 if run.small else 1)
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder) / f"model{case.suffix}"
                with path.open("wb") as file:
                    case.write(file, part)
                options = {"path": str(path), "is_mesh": case.kind == "mesh", "count": len(part.cells)}
                results = {library: median_load(run, library, scene, **options) for library in libraries}
                rows = {NAMES[library]: figures for library, figures in results.items()}
                if "laspy" in libraries:
                    rows["laspy, coordinates only"] = median_load(run, "laspy", scene, fields=3, **options)
                    rows["laspy, raw records"] = median_load(run, "laspy", scene, fields=0, **options)

            label, ours = f"{case.name}, {scene.split('-')[1]}", results["pickscope"]
            growth = [number(ratio(ours.get(key), smaller.get(key))) for key in ("load", "peak")]
            summary.append([label, number(speedup(results, "load")), *growth])
            details += [[label, name, number(f.get("load")), number(f.get("peak"))] for name, f in rows.items()]
            peers = sorted(
                (figures["load"], peer) for peer, figures in results.items() if figures and peer != "pickscope"
            )
            libraries, smaller = ["pickscope", *(peer for _, peer in peers[:1])], ours
    yield table("Loading", ["File", "times faster than the fastest peer", "time / 1M's", "memory / 1M's"], summary)
    yield table("Loading in ms", ["File", "Library", "ms", "peak MB"], details)
