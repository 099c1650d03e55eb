"""Files that VTK itself writes, against what VTK says is in them."""

import itertools

import numpy as np
import pytest
import vtk
from loaded import elements, index_below, names, values
from numpy.testing import assert_allclose
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy


def all_writers(data):
    for version, binary in itertools.product((42, 51), (1, 2)):
        writer = vtk.vtkDataSetWriter()
        writer.SetFileVersion(version)
        writer.SetFileType(binary)
        yield writer
    for mode, encode, packer, header, order in itertools.product((0, 1, 2), (0, 1), (0, 1), (32, 64), (0, 1)):
        writer = vtk.vtkXMLDataObjectWriter.NewWriter(data.GetDataObjectType())
        writer.SetDataMode(mode)
        writer.SetEncodeAppendedData(encode)
        writer.SetCompressorType(packer)
        writer.SetHeaderType(header)
        writer.SetByteOrder(order)
        writer.SetBlockSize(64)
        yield writer


@pytest.mark.parametrize("kind", ["image", "structured", "unstructured", "polyhedra", "polydata"])
def test_what_vtk_writes_reads_back_equal(load, tmp_path, kind):
    source = vtk.vtkRTAnalyticSource()
    source.SetWholeExtent(-1, 2, 0, 2, 3, 5)
    if kind == "polyhedra":
        source = vtk.vtkCellTypeSource()
        source.SetCellType(vtk.VTK_POLYHEDRON)
        source.SetBlocksDimensions(2, 2, 2)
    filters = {"structured": vtk.vtkImageDataToPointSet, "unstructured": vtk.vtkDataSetTriangleFilter}
    stage = (filters | {"polydata": vtk.vtkDataSetSurfaceFilter}).get(kind, vtk.vtkPassThrough)()
    stage.SetInputConnection(source.GetOutputPort())
    stage.Update()
    data = stage.GetOutput()
    numbers = np.arange(data.GetNumberOfCells() * 3).reshape(-1, 3) / 4
    flow, notes = numpy_to_vtk(numbers), vtk.vtkStringArray()
    flow.SetName("the flow")
    notes.SetName("notes")
    for i in range(len(numbers)):
        notes.InsertNextValue("a note " * i)
    data.GetCellData().AddArray(notes)
    data.GetCellData().AddArray(flow)
    cells = [sorted(map(data.GetCell(i).GetPointId, range(data.GetCellSize(i)))) for i in range(len(numbers))]

    for writer in all_writers(data):
        writer.SetInputData(data)
        writer.SetFileName(str(tmp_path / "written"))
        assert writer.Write()
        [structure] = load("written", warns=["'notes'"])
        assert_allclose(structure.positions, [data.GetPoint(i) for i in range(data.GetNumberOfPoints())])
        assert [sorted(cell) for cell in elements(structure)] == cells
        assert values(structure, "the flow") == numbers.tolist()


def writers(data):
    """Legacy and XML, as text and binary."""
    for binary in (False, True):
        legacy = vtk.vtkDataSetWriter()
        legacy.SetFileType(2 if binary else 1)
        xml = vtk.vtkXMLDataObjectWriter.NewWriter(data.GetDataObjectType())
        xml.SetDataMode(2 if binary else 0)
        yield from (legacy, xml)


def written(data, folder):
    """Writes the data in each way in turn, and yields the file's name."""
    for writer in writers(data):
        writer.SetInputData(data)
        writer.SetFileName(str(folder / "written"))
        assert writer.Write()
        yield "written"


def add_array(attributes, name, numbers):
    array = numpy_to_vtk(np.asarray(numbers), deep=True)
    array.SetName(name)
    attributes.AddArray(array)
    return array


def filtered(stage, data):
    stage.SetInputData(data)
    stage.Update()
    return stage.GetOutput()


def row_of_cells(kind, layers=2):
    """Four unit cubes along x, or four squares if there is one layer of points."""
    image = vtk.vtkImageData()
    image.SetDimensions(5, 2, layers)
    if kind == "rectilinear":
        grid = vtk.vtkRectilinearGrid()
        grid.SetDimensions(5, 2, layers)
        for axis, count in zip("XYZ", (5, 2, layers), strict=True):
            getattr(grid, f"Set{axis}Coordinates")(numpy_to_vtk(np.arange(count, dtype=float), deep=True))
        return grid
    stages = {
        "structured": vtk.vtkImageDataToPointSet,
        "unstructured": vtk.vtkAppendFilter,
        "polydata": vtk.vtkImageDataGeometryFilter,
    }
    return filtered(stages[kind](), image) if kind in stages else image


KINDS = [*itertools.product(["image", "rectilinear", "structured", "unstructured"], [1, 2]), ("polydata", 1)]
FLAGS = vtk.vtkDataSetAttributes


@pytest.mark.parametrize(("kind", "layers"), KINDS)
@pytest.mark.parametrize(
    ("cell_flags", "point_flag", "drawn"),
    [
        ([0, FLAGS.HIDDENCELL, FLAGS.EXTERIORCELL, FLAGS.DUPLICATECELL], 0, [0, None, 2, None]),
        ([0, 0, 0, FLAGS.REFINEDCELL], FLAGS.HIDDENPOINT, [None, None, 2, None]),
        ([0, 0, 0, 0], FLAGS.DUPLICATEPOINT, [0, 1, 2, 3]),
    ],
)
def test_hidden_cells_keep_their_numbers(load, tmp_path, kind, layers, cell_flags, point_flag, drawn):
    data = row_of_cells(kind, layers)
    add_array(data.GetCellData(), "vtkGhostType", np.uint8(cell_flags))
    add_array(data.GetCellData(), "n", [5.0, 6, 7, 8])
    add_array(data.GetPointData(), "vtkGhostType", np.uint8(np.arange(10 * layers) == 6) * np.uint8(point_flag))
    for name in written(data, tmp_path):
        [structure] = load(name, warns=["not their shapes"] if layers == 1 and None in drawn else [])
        assert values(structure, "n") == [5, 6, 7, 8]
        assert [index_below(load.scene, x + 0.5, 0.4) for x in range(4)] == drawn


def test_a_hidden_point_hides_its_polyhedron(load, tmp_path):
    source = vtk.vtkCellTypeSource()
    source.SetCellType(vtk.VTK_POLYHEDRON)
    source.SetBlocksDimensions(3, 1, 1)
    source.Update()
    data = source.GetOutput()
    at_end = vtk_to_numpy(data.GetPoints().GetData())[:, 0] == 3
    add_array(data.GetPointData(), "vtkGhostType", np.uint8(at_end * FLAGS.HIDDENPOINT))
    for name in written(data, tmp_path):
        load(name)
        assert [index_below(load.scene, x + 0.5, 0.4) for x in range(3)] == [0, 1, None]


def test_hidden_lines_and_points_are_not_hit(load, tmp_path):
    data = vtk.vtkPolyData()
    data.SetPoints(vtk.vtkPoints())
    for x in range(5):
        data.GetPoints().InsertNextPoint(x, 0, 0)
    add_array(data.GetPointData(), "vtkGhostType", np.uint8([0, 0, 0, 0, FLAGS.HIDDENPOINT]))
    for name in written(data, tmp_path):
        load(name, warns=["not their shapes"])[0].radius = 0.1
        assert [index_below(load.scene, x, 0) for x in range(5)] == [0, 1, 2, 3, None]

    data.SetLines(vtk.vtkCellArray())
    for x in range(4):
        data.GetLines().InsertNextCell(2, [x, x + 1])
    add_array(data.GetCellData(), "vtkGhostType", np.uint8([0, FLAGS.HIDDENCELL, 0, 0]))
    for name in written(data, tmp_path):
        load(name, warns=["not their shapes"])[0].radius = 0.1
        assert [index_below(load.scene, x + 0.5, 0) for x in range(4)] == [0, None, 2, None]


def test_the_owner_of_a_cell_wins_over_its_ghost_in_another_piece(load):
    def piece(extent, flags, numbers):
        arrays = [("UInt8", "vtkGhostType", flags), ("Float32", "n", numbers), ("Float32", "n", "9 9 9")]
        body = "".join(f'<DataArray type="{t}" Name="{n}" format="ascii">{text}</DataArray>' for t, n, text in arrays)
        return f'<Piece Extent="{extent} 0 1 0 1"><CellData>{body}</CellData></Piece>'

    pieces = piece("0 3", "0 0 1", "5 6 0") + piece("1 4", "1 0 0", "0 7 8")
    [grid] = load("a.vti", f'<VTKFile type="ImageData"><ImageData>{pieces}</ImageData></VTKFile>')
    assert (values(grid, "n"), values(grid, "cell_n"), grid.hidden_cells.tolist()) == ([5, 6, 7, 8], [9] * 4, [])


@pytest.mark.parametrize("moves", [False, True])
@pytest.mark.parametrize("kind", ["image", "rectilinear", "structured", "unstructured", "polydata"])
def test_each_step_in_time_is_a_quantity(load, tmp_path, kind, moves):
    data = row_of_cells(kind, 1)
    heat = add_array(data.GetPointData(), "T", np.arange(10.0))
    add_array(data.GetCellData(), "fixed", [5.0, 6, 7, 8])
    data.GetPointData().SetActiveScalars("T")
    moves = moves and kind not in ("image", "rectilinear")
    writer = vtk.vtkXMLDataObjectWriter.NewWriter(data.GetDataObjectType())
    writer.SetInputData(data)
    writer.SetFileName(str(tmp_path / "steps"))
    writer.SetNumberOfTimeSteps(3)
    writer.Start()
    for step in range(3):
        writer.WriteNextTime(step)
        vtk_to_numpy(heat)[:] += 10
        heat.Modified()
        if moves:
            data.GetPoints().SetPoint(0, -1 - step, 0, 0)
            data.GetPoints().Modified()
            data.GetPoints().GetData().Modified()
    writer.Stop()
    [mesh] = load("steps", warns=["change with time"] if moves else [])
    assert names(mesh) == ["T", "T step 1", "T step 2", "fixed"]
    assert [q.values.tolist() for q in mesh.quantities[:3]] == np.arange(30).reshape(3, 10).tolist()
    assert mesh.quantity("T").visible and mesh.positions[0, 0] == 0


@pytest.mark.parametrize("active", [False, True])
@pytest.mark.parametrize("alpha", [None, [0, 0, 0, 0], [0, 255, 51, 0]])
def test_bytes_are_colours_and_an_alpha_of_zero_everywhere_is_none(load, tmp_path, alpha, active):
    data = row_of_cells("polydata", 1)
    rgb = np.uint8([[255, 0, 0], [0, 255, 0], [0, 0, 255], [51, 102, 153]])
    given = rgb if alpha is None else np.column_stack([rgb, np.uint8(alpha)])
    add_array(data.GetCellData(), "paint", given)
    if active:
        data.GetCellData().SetActiveScalars("paint")
    for name in written(data, tmp_path):
        [mesh] = load(name)
        assert (mesh.quantity("paint").kind, mesh.quantity("paint").visible) == ("color", True)
        assert_allclose(values(mesh, "paint"), (given if alpha and any(alpha) else rgb) / 255, atol=1e-5)
        assert names(mesh) == (["paint", "paint_alpha"] if alpha == [0] * 4 else ["paint"])


def test_the_active_scalar_is_shown_before_other_colours(load, tmp_path):
    data = row_of_cells("polydata", 1)
    add_array(data.GetPointData(), "paint", np.zeros((10, 3), np.uint8))
    data.GetCellData().SetScalars(add_array(data.GetCellData(), "n", [5.0, 6, 7, 8]))
    for name in written(data, tmp_path):
        assert [q.name for q in load(name)[0].quantities if q.visible] == ["n"]
