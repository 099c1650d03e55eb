"""Loading a million tetrahedra from a file, and dragging a slice plane through them."""

import itertools
import statistics
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from bench.runner import NAMES, Runner, number, speedup, table
from bench.tasks import Figures, Job, draw, timed

NORMAL = (-0.3, -0.2, -1.0)

# Loads a file into a driver, and returns what moves the plane along z.
Loader = Callable[[Any, str, str], Callable[[float], None]]


def write_cube(path: Path, blocks: int) -> int:
    """A cube with six tetrahedra in each block and a scalar on its vertices, as uncompressed VTU. Returns the cells."""
    side = blocks + 1
    points = np.indices((side,) * 3).reshape(3, -1).T * (1.4 / blocks) - 0.7
    corners = np.arange(side**3).reshape((side,) * 3)[:-1, :-1, :-1].reshape(-1, 1, 1)
    walks = np.cumsum([(0, *steps) for steps in itertools.permutations((1, side, side * side))], axis=1)
    cells = (corners + walks).reshape(-1, 4)
    data = bytearray()

    def array(name: str, values: Any, kind: str) -> str:
        raw = np.asarray(values, kind.lower()).tobytes()
        place = f'NumberOfComponents="{values[0].size}" format="appended" offset="{len(data)}"'
        data.extend(len(raw).to_bytes(4, "little") + raw)
        return f'<DataArray type="{kind}" Name="{name}" {place}/>'

    text = f"""<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian"><UnstructuredGrid>
<Piece NumberOfPoints="{len(points)}" NumberOfCells="{len(cells)}">
<PointData Scalars="wave">{array("wave", 0.5 + 0.5 * np.sin(5 * points).prod(axis=1), "Float32")}</PointData>
<Points>{array("points", points, "Float32")}</Points>
<Cells>{array("connectivity", cells.ravel(), "Int64")}{array("offsets", 4 * np.arange(1, len(cells) + 1), "Int64")}
{array("types", np.full(len(cells), 10), "UInt8")}</Cells></Piece></UnstructuredGrid><AppendedData encoding="raw">_"""
    path.write_bytes(text.encode() + data + b"\n</AppendedData></VTKFile>\n")
    return len(cells)


def load_in_pickscope(driver: Any, path: str, mode: str) -> Callable[[float], None]:
    [volume] = driver.scene.load(path)
    volume.cut_mode = mode

    def move(z: float) -> None:
        [plane] = driver.scene.slice_planes or [driver.scene.add_slice_plane((0, 0, z), NORMAL)]
        plane.point = (0, 0, z)

    return move


def load_in_vtk(driver: Any, path: str, mode: str) -> Callable[[float], None]:
    """A solid cut is VTK's quickest: the device clips the outer faces, and a threaded cutter closes them."""
    from vtkmodules.vtkCommonCore import vtkSMPTools
    from vtkmodules.vtkCommonDataModel import vtkPlane
    from vtkmodules.vtkFiltersCore import vtk3DLinearGridPlaneCutter
    from vtkmodules.vtkFiltersExtraction import vtkExtractGeometry
    from vtkmodules.vtkFiltersGeometry import vtkGeometryFilter
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
    from vtkmodules.vtkRenderingCore import vtkActor, vtkPolyDataMapper

    def show(source: Any) -> Any:
        mapper, actor = vtkPolyDataMapper(), vtkActor()
        mapper.SetInputConnection(source.GetOutputPort())
        actor.SetMapper(mapper)
        driver.renderer.AddActor(actor)
        return mapper

    vtkSMPTools.SetBackend("STDThread")
    reader, faces, plane = vtkXMLUnstructuredGridReader(), vtkGeometryFilter(), vtkPlane()
    reader.SetFileName(path)
    faces.SetInputConnection(reader.GetOutputPort())
    outside = show(faces)
    plane.SetNormal(*NORMAL)
    stages: list[Any] = []

    def move(z: float) -> None:
        plane.SetOrigin(0, 0, z)
        if stages:
            return
        stages.append(vtk3DLinearGridPlaneCutter() if mode == "solid" else vtkExtractGeometry())
        stages[0].SetInputConnection(reader.GetOutputPort())
        if mode == "solid":
            stages[0].SetPlane(plane)
            outside.AddClippingPlane(plane)
            show(stages[0])
        else:
            stages[0].SetImplicitFunction(plane)
            stages[0].ExtractInsideOff()
            faces.SetInputConnection(stages[0].GetOutputPort())

    return move


def load_and_drag(job: Job) -> Figures:
    """Loading ends with the first image, and starts with the device open."""
    driver = job.start([])
    load: Loader = load_in_vtk if job.library == "vtk" else load_in_pickscope
    moves: list[Callable[[float], None]] = []

    def first() -> None:
        moves.append(load(driver, str(Path(tempfile.gettempdir(), job.options["file"])), job.options["mode"]))
        draw(driver, 3)

    def drag(k: int) -> None:
        moves[0](0.4 * np.sin(0.3 * k))
        draw(driver, 3)

    figures = {"load": timed(first), "first cut": timed(drag, -2), "drag": job.median(drag)}
    job.save(driver)
    return figures


def volumes(run: Runner) -> Iterator[str]:
    if not run.among("tets-1M"):
        return
    libraries = run.libraries("vtk")
    with tempfile.NamedTemporaryFile(suffix=".vtu") as file:
        path = Path(file.name)
        cells = write_cube(path, 12 if run.small else 55)
        for library in libraries:  # This warms the driver's caches on disk.
            run.measure(load_and_drag, library, "tets-1M", file=path.name, mode="solid")

        def medians(library: str, mode: str) -> Figures:
            runs = [
                run.measure(load_and_drag, library, "tets-1M", file=path.name, mode=mode) for _ in range(run.repeats)
            ]
            times = ("load", "first cut", "drag")
            return {key: statistics.median(one[key] for one in runs) for key in times} if all(runs) else {}

        solid, whole = ({library: medians(library, mode) for library in libraries} for mode in ("solid", "whole_cells"))
    rows = (
        [name, *(number(figures.get(key)) for figures in result.values()), number(speedup(result, key))]
        for name, result, key in (
            ("from a VTU file to the first image", solid, "load"),
            ("the first frame with a solid cut", solid, "first cut"),
            ("a frame while a solid cut is dragged", solid, "drag"),
            ("the same, removing whole cells", whole, "drag"),
        )
    )
    yield table(f"{cells:,} tetrahedra", ["Work", *(f"{NAMES[name]} ms" for name in libraries), "times faster"], rows)
