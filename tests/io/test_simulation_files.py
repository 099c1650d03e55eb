"""MEDIT, Gmsh, VTK and COLMAP files: small ones written here, and those that meshio writes."""

import base64
import itertools
import re
import struct
import zlib

import meshio
import numpy as np
import pytest
from loaded import elements, ids, values
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

import pickscope as ps

# Two tetrahedra with a triangle on one of their faces. Most files here hold this mesh.
POINTS = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1.5]])
TETS = [[0, 1, 2, 3], [1, 2, 3, 4]]
HEAT = np.array([0.5, 1.5, 2.5, 3.5, 4.5])


def check_two_tets(structures):
    volume, faces = structures
    assert (volume.kind, volume.visible, faces.kind, faces.visible) == ("volume", True, "mesh", False)
    assert_array_equal(volume.positions, POINTS)
    assert (elements(volume), elements(faces)) == (TETS, [[0, 1, 2]])
    assert_array_equal(volume.quantities[0].values, HEAT)


# MEDIT

MEDIT = """# a comment
MeshVersionFormatted
2
Dimension
3
Vertices 5
0 0 0 1
1 0 0 1
0 1 0 1
0 0 1 2
1 1 1.5 2
Corners 2
1 2
Triangles
1
1 2 3 7
Tetrahedra
2
1 2 3 4 5
2 3 4 5 6
SolAtVertices 5 1 1
0.5 1.5 2.5 3.5 4.5
End
"""


def medit_binary(version, order="<"):
    real, whole, offset = "f" if version == 1 else "d", "q" if version == 4 else "i", "q" if version > 2 else "i"
    sections = [
        (3, "i", [3]),
        (4, whole + (3 * real + whole) * 5, [5, *itertools.chain(*([*p, 1] for p in POINTS))]),
        (13, whole * 2, [1, 1]),
        (6, whole * 5, [1, 1, 2, 3, 7]),
        (8, whole * 11, [2, 1, 2, 3, 4, 5, 2, 3, 4, 5, 6]),
        (62, whole + "ii" + real * 5, [5, 1, 1, *HEAT]),
        (54, "", []),
    ]
    data = struct.pack(order + "ii", 1, version)
    for code, layout, numbers in sections:
        form = f"{order}i{offset}{layout}"
        data += struct.pack(form, code, len(data) + struct.calcsize(form), *numbers)
    return data


def test_medit_skips_unknown_sections_and_numbers_each_kind_from_one(load):
    volume, faces = structures = load("a.mesh", MEDIT, ["'Corners'"])
    check_two_tets(structures)
    assert (values(volume, "ref"), values(faces, "ref"), values(volume, "vertex_ref")) == ([5, 6], [7], [1, 1, 1, 2, 2])
    assert (ids(volume), ids(faces), ids(volume, "vertex")) == ([1, 2], [1], [1, 2, 3, 4, 5])


@pytest.mark.parametrize(("version", "order"), [(1, "<"), (2, "<"), (2, ">"), (3, "<"), (4, "<")])
def test_medit_binary(load, version, order):
    check_two_tets(load("no_extension", medit_binary(version, order), ["keyword 13"]))


def test_medit_in_2d_with_a_solution_beside_it(load, tmp_path):
    (tmp_path / "a.sol").write_text("MeshVersionFormatted 2 Dimension 2 SolAtQuadrilaterals 1 2 1 2 9 3 4 End")
    text = (
        "MeshVersionFormatted 1 Dimension 2 Vertices 4 0 0 0 1 0 0 1 1 0 0 1 0 Edges 1 2 4 0 Quadrilaterals 1 1 2 3 4 0"
    )
    quads, lines = load("a.mesh", text)
    assert quads.positions[2].tolist() == [1, 1, 0]
    assert (values(quads, "solution"), values(quads, "solution_2")) == ([9], [[3, 4]])
    assert (lines.name, lines.visible, ids(lines, "node")) == ("a lines", False, [2, 4])
    (tmp_path / "a.sol").write_text("MeshVersionFormatted 2 SolAtVertices 1 1 1 9")
    load("a.mesh", warns=["has 1 rows, and the mesh 4"])


# Gmsh

NODE_TAGS = [50, 7, 900, 8, 3]


def gmsh(version, order=None):
    """Tags are out of order, the last two nodes are parametric, and the second cell is of second order."""

    def rows(*records):
        if order:
            return b"".join(struct.pack(order + layout, *numbers) for layout, *numbers in records) + b"\n"
        return "".join(" ".join(map(str, numbers)) + "\n" for _, *numbers in records).encode()

    def section(name, *parts):
        body = b"".join(part.encode() if isinstance(part, str) else part for part in parts)
        return f"${name}\n".encode() + body + f"$End{name}\n".encode()

    nodes = list(zip(NODE_TAGS, POINTS.tolist(), strict=True))
    cells = [(2, 4, 1, [50, 7, 900]), (4, 30, 2, [50, 7, 900, 8]), (11, 20, 2, [7, 900, 8, 3, *[50] * 6])]
    data = section("MeshFormat", f"{version} {int(bool(order))} 8\n", rows(("i", 1)) if order else "")
    data += section("PhysicalNames", '2\n2 1 "hot wall"\n3 2 "steel"\n')
    if version == 2.2:
        parameters = [("ii", 3, 1)] * 3 + [("iidd", 2, 1, 0.25, 0.75)] * 2
        records = [("iddd" + p[0], tag, *xyz, *p[1:]) for (tag, xyz), p in zip(nodes, parameters, strict=True)]
        data += section("ParametricNodes", "5\n", rows(*records))
        heads = [(kind, 1, 2, tag, group, 1) if order else (tag, kind, 2, group, 1) for kind, tag, group, _ in cells]
        records = [[*head, *cell[3]] for head, cell in zip(heads, cells, strict=True)]
        data += section("Elements", "3\n", rows(*(("i" * len(r), *r) for r in records)))
    else:
        entity = "iddddddQiQ"
        data += section("Entities", rows(("QQQQ", 0, 0, 1, 1), *((entity, 1, *[0] * 6, 1, g, 0) for g in (1, 2))))
        records = [("QQQQ", 2, 5, 3, 900)]
        for dimension, block, uv in ((3, nodes[:3], []), (2, nodes[3:], [0.25, 0.75])):
            records += [("iiiQ", dimension, 1, len(uv) // 2, len(block)), *(("Q", tag) for tag, _ in block)]
            records += [("d" * (3 + len(uv)), *xyz, *uv) for _, xyz in block]
        data += section("Nodes", rows(*records))
        records = [("QQQQ", 3, 3, 4, 30)]
        for kind, tag, group, tags in cells:
            records += [("iiiQ", group + 1, 1, kind, 1), ("Q" * (1 + len(tags)), tag, *tags)]
        data += section("Elements", rows(*records))
    heat = [("id", tag, value) for tag, value in sorted(zip(NODE_TAGS, HEAT.tolist(), strict=True))]
    data += section("NodeData", '1\n"the heat"\n1\n0.0\n3\n0\n1\n5\n', rows(*heat))
    return data + section("ElementData", '1\n"flow"\n0\n3\n2\n3\n1\n', rows(("iddd", 20, 1, 2, 3)))


@pytest.mark.parametrize("order", [None, "<", ">"])
@pytest.mark.parametrize("version", [2.2, 4.1])
def test_gmsh(load, version, order):
    volume, faces = structures = load("a.MSH", gmsh(version, order))
    check_two_tets(structures)
    assert (ids(volume), ids(faces), ids(volume, "vertex")) == ([30, 20], [4], NODE_TAGS)
    assert (values(volume, "physical"), volume.quantity("physical").labels[2]) == ([2, 2], "steel")
    assert faces.quantity("physical").labels[1] == "hot wall"
    assert volume.quantity("the heat").visible
    assert_array_equal(values(volume, "flow step 2"), [[np.nan] * 3, [1, 2, 3]])
    assert "flow step 2" not in [quantity.name for quantity in faces.quantities]


def test_a_pick_gives_the_tag_also_as_json(tmp_path):
    (tmp_path / "a.msh").write_bytes(gmsh(4.1))
    scene = ps.load(tmp_path / "a.msh")
    hit = scene.raycast((0.1, 0.2, -1), (0, 0, 1))
    assert (hit.kind, hit.index, hit.file_id) == ("cell", 0, 30)
    assert '"file_id": 30' in ps.hit_to_json((0, 0), hit)
    assert scene.raycast((0.1, 0.2, -1), (0, 0, 1), element="vertex").file_id == 50


def test_gmsh_averages_data_at_element_nodes(load):
    extra = '$ElementNodeData\n1\n"s"\n0\n3\n0\n1\n1\n30 4 1 2 3 6\n$EndElementNodeData\n$Periodic\n0\n$EndPeriodic\n'
    assert values(load("a.msh", gmsh(2.2) + extra.encode(), ["mean", "Periodic"])[0], "s")[0] == 3


# Legacy VTK


def legacy(dataset, *parts, binary=False, version="3.0"):
    """A part is a line, or a pair of a NumPy type and numbers."""
    data = f"# vtk DataFile Version {version}\n\n{'BINARY' if binary else 'ASCII'}\nDATASET {dataset}\n".encode()
    for part in parts:
        if isinstance(part, str):
            data += part.encode() + b"\n"
        else:
            array = np.ravel(part[1]).astype(">" + part[0])
            data += (array.tobytes() if binary else " ".join(map(str, array.tolist())).encode()) + b"\n"
    return data


def legacy_mesh(version, binary):
    cells = ["CELLS 3 14", ("i4", [4, *TETS[0], 3, 0, 1, 2, 4, *TETS[1]])]
    if version == "5.1":
        indices = ("i8", [*TETS[0], 0, 1, 2, *TETS[1]])
        cells = ["CELLS 4 11", "OFFSETS vtktypeint64", ("i8", [0, 4, 7, 11]), "CONNECTIVITY vtktypeint64", indices]
    return legacy(
        "UNSTRUCTURED_GRID",
        *("POINTS 5 float", ("f4", POINTS), "METADATA\nINFORMATION 0\n", *cells, "CELL_TYPES 3", ("i4", [10, 5, 10])),
        *("POINT_DATA 5", "SCALARS the%20heat double", "LOOKUP_TABLE default", ("f8", HEAT)),
        *("CELL_DATA 3", "FIELD f 2", "n 1 3 short", ("i2", [10, 11, 12]), "s 4 3 int", ("i4", range(12))),
        "METADATA\nCOMPONENT_NAMES\nxx\n\nzz\nxy\n",
        binary=binary,
        version=version,
    )


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("version", ["1.0", "4.2", "5.1"])
def test_legacy_vtk_has_the_data_of_mixed_cells_on_the_right_ones(load, version, binary):
    volume, faces = structures = load("a.vtk", legacy_mesh(version, binary))
    check_two_tets(structures)
    assert (values(volume, "n"), values(faces, "n"), ids(volume), ids(faces)) == ([10, 12], [11], [0, 2], [1])
    assert [quantity.name for quantity in volume.quantities] == ["the heat", "n", "s_xx", "s_1", "s_zz", "s_xy"]
    assert values(volume, "s_zz") == [2, 10]


@pytest.mark.parametrize("binary", [False, True])
def test_legacy_polydata_is_numbered_as_vtk_does(load, binary):
    colors = ("u1", [[255, 0, 0]] * 5) if binary else ("f4", [[1, 0, 0]] * 5)
    data = legacy(
        "POLYDATA",
        *("POINTS 5 double", ("f8", POINTS), "TRIANGLE_STRIPS 1 5", ("i4", [4, 0, 1, 2, 3])),
        *("POLYGONS 1 5", ("i4", [4, 0, 1, 4, 2]), "LINES 1 4", ("i4", [3, 1, 2, 4]), "VERTICES 1 2", ("i4", [1, 3])),
        *("CELL_DATA 4", "SCALARS n int", ("i4", [10, 11, 12, 13]), "POINT_DATA 5", "COLOR_SCALARS c 3", colors),
        binary=binary,
    )
    mesh, lines, points = load("a.vtk", data)
    assert (elements(mesh), values(mesh, "n")) == ([[0, 1, 4, 2], [0, 1, 2], [2, 1, 3]], [12, 13, 13])
    assert (ids(mesh), ids(lines), ids(points), values(points, "n")) == ([2, 3, 3], [1, 1], [3], [10])
    assert values(mesh, "c")[0] == [1, 0, 0] and mesh.quantity("c").visible


LATTICE = np.array([[1 + 2 * i, j, 3 * k] for k in range(2) for j in range(2) for i in range(3)])
LATTICES = {
    "STRUCTURED_POINTS": ["ORIGIN 1 0 0", "SPACING 2 1 3"],
    "STRUCTURED_GRID": ["POINTS 12 float", ("f4", LATTICE)],
    "RECTILINEAR_GRID": [
        *("X_COORDINATES 3 float", ("f4", [1, 3, 5]), "Y_COORDINATES 2 int", ("i4", [0, 1])),
        *("Z_COORDINATES 2 double", ("f8", [0, 3])),
    ],
}


def legacy_lattice(dataset, binary):
    data = ["CELL_DATA 2", "SCALARS n unsigned_char", "LOOKUP_TABLE default", ("u1", [10, 0])]
    return legacy(dataset, "DIMENSIONS 3 2 2", *LATTICES[dataset], *data, binary=binary)


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("dataset", LATTICES)
def test_legacy_lattices(load, dataset, binary):
    [lattice] = load("a.vtk", legacy_lattice(dataset, binary))
    assert lattice.kind == ("grid" if dataset == "STRUCTURED_POINTS" else "volume")
    assert_array_equal(lattice.positions, LATTICE)
    assert (elements(lattice)[1], values(lattice, "n"), ids(lattice)) == ([1, 2, 5, 4, 7, 8, 11, 10], [10, 0], [0, 1])


def test_old_files_hide_points_by_blanking_and_cells_by_ghost_levels(load):
    grid = ["DIMENSIONS 3 2 2", *LATTICES["STRUCTURED_GRID"]]
    [blanked] = load("a.vtk", legacy("STRUCTURED_GRID", *grid, "BLANKING 12 unsigned_char\n1 1 0" + " 1" * 9))
    levels = "CELL_DATA 2\nFIELD f 1\nvtkGhostLevels 1 2 unsigned_char\n2 0"
    [ghosted] = load("a.vtk", legacy("STRUCTURED_GRID", *grid, levels))
    assert (blanked.hidden_cells.tolist(), ghosted.hidden_cells.tolist()) == ([1], [0])


def test_a_flat_image_is_a_mesh_of_quads(load):
    [mesh] = load("a.vtk", legacy("STRUCTURED_POINTS", "DIMENSIONS 1 3 2"))
    assert elements(mesh) == [[0, 1, 4, 3], [1, 2, 5, 4]]


def test_voxels_polyhedra_and_unknown_cells(load):
    faces = [4, 3, 0, 1, 3, 3, 0, 1, 6, 3, 0, 3, 6, 3, 1, 3, 6]
    cells = ("i4", [8, 0, 1, 3, 4, 6, 7, 9, 10, 1, 0, len(faces), *faces])
    parts = ["POINTS 12 int", ("i4", LATTICE), "CELLS 3 29", cells, "CELL_TYPES 3", ("i4", [11, 41, 42])]
    [volume] = load("a.vtk", legacy("UNSTRUCTURED_GRID", *parts), ["type 41"])
    assert (elements(volume), ids(volume)) == ([[0, 1, 4, 3, 6, 7, 10, 9], [0, 1, 3, 6]], [0, 2])


# VTK XML


class Xml:
    """Writes arrays in one encoding. Compressed blocks are 16 bytes, so that most arrays have several."""

    def __init__(self, where="ascii", compressed=False, header="UInt32", order="<"):
        self.where, self.compressed, self.header, self.order = where, compressed, header, order
        self.appended = b""

    def pack(self, raw):
        if not self.compressed:
            return [len(raw)], raw
        blocks = [zlib.compress(raw[i : i + 16]) for i in range(0, len(raw), 16)]
        return [len(blocks), 16, len(raw) % 16, *map(len, blocks)], b"".join(blocks)

    def array(self, name, numbers, kind="Int32"):
        data = np.asarray(numbers).astype(np.dtype(kind.lower()).newbyteorder(self.order))
        tag = f'<DataArray type="{kind}" Name="{name}" NumberOfComponents="{data[0].size}" format='
        if self.where == "ascii":
            return f'{tag}"ascii">{" ".join(map(str, data.ravel().tolist()))}</DataArray>\n'
        sizes, body = self.pack(data.tobytes())
        head = np.array(sizes, np.dtype(self.header.lower()).newbyteorder(self.order)).tobytes()
        text = base64.b64encode(head) + base64.b64encode(body) if self.compressed else base64.b64encode(head + body)
        if self.where == "inline":
            return f'{tag}"binary">\n {text.decode()}\n</DataArray>\n'
        offset = len(self.appended)
        self.appended += head + body if self.where == "raw" else text
        return f'{tag}"appended" offset="{offset}"/>\n'

    def cells(self, rows):
        ends = np.cumsum([len(row) for row in rows])
        return self.array("connectivity", np.concatenate(rows), "Int64") + self.array("offsets", ends)

    def file(self, kind, pieces, attributes=""):
        order = "LittleEndian" if self.order == "<" else "BigEndian"
        packer = 'compressor="vtkZLibDataCompressor"' if self.compressed else ""
        text = (
            f'<?xml version="1.0"?>\n<VTKFile type="{kind}" byte_order="{order}" header_type="{self.header}" {packer}>'
        )
        data = f"{text}\n<{kind} {attributes}>{pieces}</{kind}>\n".encode()
        if self.appended:
            data += f'<AppendedData encoding="{self.where}">\n _'.encode() + self.appended + b"\n</AppendedData>"
        return data + b"</VTKFile>\n"

    def piece(self, shift=0, polyhedra=""):
        types = self.array("types", [10, 5, 42 if polyhedra else 10], "UInt8")
        return (
            '<Piece NumberOfPoints="5" NumberOfCells="3">'
            f"<Points>{self.array('p', POINTS + shift, 'Float32')}</Points>"
            f"<Cells>{self.cells([TETS[0], [0, 1, 2], TETS[1]])}{types}{polyhedra}</Cells>"
            f"<PointData>{self.array('heat &amp; more', HEAT + shift, 'Float64')}</PointData>"
            f"<CellData>{self.array('n', np.arange(3) + shift, 'Int16')}</CellData></Piece>"
        )

    def mesh(self):
        return self.file("UnstructuredGrid", self.piece())


@pytest.mark.parametrize(("header", "order"), [("UInt32", "<"), ("UInt64", "<"), ("UInt64", ">")])
@pytest.mark.parametrize("compressed", [False, True])
@pytest.mark.parametrize("where", ["ascii", "inline", "base64", "raw"])
def test_vtu_in_each_encoding(load, where, compressed, header, order):
    volume, faces = structures = load("a.vtu", Xml(where, compressed, header, order).mesh())
    check_two_tets(structures)
    assert (volume.quantities[0].name, values(volume, "n"), values(faces, "n")) == ("heat & more", [0, 2], [1])


def test_vtu_of_several_pieces(load):
    xml = Xml("raw", True)
    volume, faces = load("a.vtu", xml.file("UnstructuredGrid", xml.piece() + xml.piece(10)))
    assert (elements(volume)[3], elements(faces)[1]) == ([6, 7, 8, 9], [5, 6, 7])
    assert (values(volume, "n"), ids(volume), ids(faces)) == ([0, 2, 10, 12], [0, 2, 3, 5], [1, 4])
    assert_array_equal(volume.positions[5:], POINTS + 10)


def polyhedral(listed):
    xml = Xml()
    faces = list(itertools.combinations(TETS[1], 3))
    arrays = {"faces": [4, *itertools.chain(*([3, *face] for face in faces))], "faceoffsets": [-1, -1, 17]}
    if listed:
        arrays = {"face_connectivity": np.ravel(faces), "face_offsets": [3, 6, 9, 12]}
        arrays |= {"polyhedron_to_faces": [3, 2, 1, 0], "polyhedron_offsets": [0, 0, 4]}
    return xml.file("UnstructuredGrid", xml.piece(polyhedra="".join(xml.array(*item) for item in arrays.items())))


@pytest.mark.parametrize("listed", [False, True])
def test_a_polyhedron_shares_a_face_with_a_tetrahedron(tmp_path, listed):
    (tmp_path / "a.vtu").write_bytes(polyhedral(listed))
    scene = ps.load(tmp_path / "a.vtu")
    check_two_tets(scene.structures)
    hit = scene.raycast((0.2, 0.22, 0.2), (1, 1, 1))
    assert (hit.index, hit.back_face) == (1, True)


def polydata():
    xml = Xml("inline")
    pieces = (
        '<Piece NumberOfPoints="5" NumberOfLines="1" NumberOfPolys="1">'
        f"<Points>{xml.array('p', POINTS, 'Float64')}</Points><CellData>{xml.array('n', [n, n + 1])}</CellData>"
        f"<Polys>{xml.cells([[0, 1, 4, 2]])}</Polys><Lines>{xml.cells([[0, 3]])}</Lines></Piece>"
        for n in (10, 20)
    )
    return xml.file("PolyData", "".join(pieces))


def test_vtp_of_several_pieces(load):
    mesh, lines = load("a.vtp", polydata())
    assert (elements(mesh), values(mesh, "n"), ids(mesh)) == ([[0, 1, 4, 2], [5, 6, 9, 7]], [11, 21], [2, 3])
    assert (values(lines, "n"), ids(lines)) == ([10, 20], [0, 1])


def image_data():
    xml = Xml("raw", True)
    pieces = (
        f'<Piece Extent="{i} {i + 1} 0 1 0 1"><PointData>{xml.array("x", [i, i + 1] * 4)}</PointData></Piece>'
        for i in (2, 1)
    )
    return xml.file("ImageData", "".join(pieces), 'Origin="1 0 0" Spacing="2 1 3" Direction="0 -1 0 1 0 0 0 0 1"')


def test_image_data_of_several_pieces_with_a_direction(load):
    [grid] = load("a.vti", image_data())
    assert (grid.grid_nodes, values(grid, "x")) == ((3, 2, 2), [1, 2, 3] * 4)
    assert grid.center_of("node", 5).tolist() == [0, 6, 0]


# COLMAP

LENSES = [(1, "PINHOLE", 1, 64, 48, [50, 60, 32, 20]), (5, "SIMPLE_RADIAL", 2, 64, 48, [70, 32, 24, 0.1])]
PHOTOS = [(9, [0.5, 0.5, 0.5, 0.5, 1, 2, 8], 1, "left one.png", 0), (4, [1, 0, 0, 0, 0, 0, 5], 5, "right.png", 2)]
LANDMARKS = [(70, [1, 2, 3], [255, 0, 51], 0.5, 2), (12, [0, 1, 0], [0, 0, 0], 1.5, 0)]


def colmap(binary):
    if not binary:

        def line(*words):
            return " ".join(map(str, words)) + "\n"

        return {
            "cameras.txt": "# lenses\n" + "".join(line(i, name, w, h, *p) for i, name, _, w, h, p in LENSES),
            "images.txt": "".join(line(i, *p, c, name) + line(*[1.5, 2.5, -1] * n) for i, p, c, name, n in PHOTOS),
            "points3D.txt": "".join(line(i, *xyz, *rgb, e, *[4, 0] * n) for i, xyz, rgb, e, n in LANDMARKS),
        }
    files = {
        "cameras.bin": [struct.pack("<IiQQ4d", i, model, w, h, *p) for i, _, model, w, h, p in LENSES],
        "images.bin": [
            struct.pack(f"<I7dI{len(name) + 1}sQ{24 * n}x", i, *p, c, name.encode(), n) for i, p, c, name, n in PHOTOS
        ],
        "points3D.bin": [struct.pack(f"<Q3d3BdQ{8 * n}x", i, *xyz, *rgb, e, n) for i, xyz, rgb, e, n in LANDMARKS],
    }
    return {name: struct.pack("<Q", len(rows)) + b"".join(rows) for name, rows in files.items()}


def write_all(folder, files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)


@pytest.mark.parametrize("entry", ["", "sparse/0", "sparse/0/images", "sparse/0/points3D"])
@pytest.mark.parametrize("binary", [False, True])
def test_colmap_from_its_folder_or_any_of_its_files(tmp_path, binary, entry):
    write_all(tmp_path / "house/sparse/0", colmap(binary))
    (tmp_path / "house/images").mkdir()
    Image.new("RGB", (2100, 30), "red").save(tmp_path / "house/images/right.png")
    suffix = "" if entry in ("", "sparse/0") else ".bin" if binary else ".txt"
    warnings = []
    scene = ps.load(tmp_path / "house" / (entry + suffix), on_warning=warnings.append)
    assert len(warnings) == 2 and "distortion of SIMPLE_RADIAL" in warnings[0] and "photographs" in warnings[1]

    cloud, left, right = scene.structures
    assert (cloud.name, left.name, left.kind, left.parent.name) == ("house", "left one.png", "camera", "house cameras")
    assert (ids(cloud), ids(left), values(cloud, "error")) == ([70, 12], [9], [0.5, 1.5])
    assert (values(cloud, "track_length"), values(cloud, "color")[0]) == ([2, 0], [1, 0, 0.2])
    # The quaternion takes (x, y, z) to (z, x, y), so the first point is at (4, 3, 10) before the left camera.
    assert_allclose(left.viewpoint().project(cloud.positions[0]), [32 + 50 * 0.4, 20 + 60 * 0.3, 10])
    assert scene.raycast((0, 0, -9), (0, 0, 1)).structure == right


@pytest.mark.parametrize("name", ["im{}.png", "{:04}", "a {} b.png", "1 2 {}.png"])
@pytest.mark.parametrize("points", [[""] * 4, ["", "\n", "1 2 -1\n", ""], ["5 6 -1 " * 4 + "\n", "", "", "0.5 1 -1"]])
def test_colmap_poses_need_no_line_of_image_points(load, tmp_path, name, points):
    poses = "".join(f"{i} 1 0 0 0 {i} 0 0 1 {name.format(i)}\n{line}" for i, line in enumerate(points, 1))
    write_all(tmp_path, {"cameras.txt": "1 PINHOLE 64 48 50 50 32 24\n", "images.txt": poses, "points3D.txt": ""})
    assert [(c.name, c.positions[0, 0]) for c in load("")] == [(name.format(i), -i) for i in range(1, 5)]


def test_an_unknown_camera_model_costs_only_its_cameras(load, tmp_path):
    lenses = "1 FUTURE 64 48 1 2\n2 PINHOLE 64 48 50 50 32 24\n2 PINHOLE 8 8 5 5 4 4\n"
    poses = "1 1 0 0 0 0 0 0 1 a\n\n2 1 0 0 0 0 0 0 2 b\n\n"
    write_all(tmp_path, {"cameras.txt": lenses, "images.txt": poses, "points3D.txt": "7 1 2 3 0 0 0 0.5\n"})
    cloud, camera = load("", warns=["line 1: the camera model 'FUTURE'", "two cameras have the id 2"])
    assert (ids(cloud), camera.name, camera.viewpoint().size) == ([7], "b", (64, 48))


# Any text


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").rstrip().encode(),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace(" 1.5", "\t+.15D+01").encode(),
    ],
)
@pytest.mark.parametrize("content", [MEDIT.encode(), gmsh(2.2), gmsh(4.1), legacy_mesh("5.1", False), Xml().mesh()])
def test_text_however_it_was_saved_and_named(load, content, save):
    check_two_tets(load("größe", save(content.decode()), None))


def test_a_point_that_is_not_finite_keeps_its_number(load):
    volume, _ = load("a.mesh", MEDIT.replace("1 1 1.5", "1 nan 1.5"), ["Corners", "NaN"])
    assert elements(volume) == TETS


# Broken files

BINARY = {
    "a.meshb": medit_binary(3),
    "2.msh": gmsh(2.2, "<"),
    "4.msh": gmsh(4.1, "<"),
    "3.vtk": legacy_mesh("3.0", True),
    "5.vtk": legacy_mesh("5.1", True),
    "grid.vtk": legacy_lattice("RECTILINEAR_GRID", True),
    "raw.vtu": Xml("raw", True).mesh(),
    "a.vti": image_data(),
}
TEXT = {
    "a.mesh": MEDIT.encode(),
    "2.msh": gmsh(2.2),
    "4.msh": gmsh(4.1),
    "3.vtk": legacy_mesh("3.0", False),
    "5.vtk": legacy_mesh("5.1", False),
    "grid.vtk": legacy_lattice("STRUCTURED_POINTS", False),
    "faces.vtu": polyhedral(False),
    "listed.vtu": polyhedral(True),
    "base64.vtu": Xml("base64", True).mesh(),
    "a.vtp": polydata(),
}
SAMPLES = [*BINARY.items(), *TEXT.items(), *colmap(True).items(), *((n, t.encode()) for n, t in colmap(False).items())]


def outcome(path, content):
    """The structures' elements, or None after a refusal that names a file and leaves the scene empty."""
    path.write_bytes(content)
    scene = ps.Scene()
    try:
        scene.load(path, on_warning=lambda _: None)
    except ps.Error as error:
        assert path.parent.name in str(error) and not scene.structures
        return None
    scene.raycast((0.1, 0.2, -1), (0, 0, 1))
    return [structure.count(structure.elements[0]) for structure in scene.structures]


@pytest.mark.parametrize(("name", "content"), SAMPLES, ids=[name for name, _ in SAMPLES])
def test_every_truncation_and_every_lying_number(tmp_path, name, content):
    write_all(tmp_path, colmap(True) | colmap(False))
    path = tmp_path / name
    assert outcome(path, content)
    refused = sum(outcome(path, content[:size]) is None for size in range(len(content)))
    assert refused > len(content) / 3

    lies = [content[:i] + b"\xff\xff\xff\x7f" + content[i + 4 :] for i in range(len(content)) if b"\0" in content]
    for number, lie in itertools.product(re.finditer(rb"\b\d+\b", content), (b"0", b"-3", b"4000000000", b"9" * 19)):
        lies.append(content[: number.start()] + lie + content[number.end() :])
    assert None in [outcome(path, lie) for lie in lies]


def packed_as(sizes, body):
    xml = Xml("raw", True, "UInt64")
    xml.pack = lambda raw: (sizes, body)
    return xml.mesh()


SWOLLEN = zlib.compress(bytes(10_000_000))


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.msh", '(0 "GAMBIT to Fluent File")\n(2 3)\n', "Fluent"),
        ("a.mesh", "MFEM mesh v1.0\n\ndimension\n2\n", "line 1: this is an MFEM mesh"),
        ("a.MESH", "\ufeff# a beam\r\nMFEM NURBS mesh v1.0\r\n", "line 2: this is an MFEM mesh"),
        ("a.mesh", b"\x00\x10[MeshSerializer_v1.8]\n\x00\x30", "OGRE"),
        ("a.msh", "MESH dimension 3 ElemType Triangle Nnode 3\n", "GiD"),
        ("a.msh", gmsh(4.1).replace(b"4.1 0", b"4 0"), "line 2: version 4.0"),
        ("a.msh", gmsh(2.2).replace(b"900 8\n", b"900 9\n"), "line 20: element 30 uses node 9"),
        ("a.msh", gmsh(2.2).replace(b"\n7 1.0", b"\n8 1.0"), "two nodes have the tag 8"),
        ("a.msh", gmsh(4.1).replace(b"2 5 3 900", b"2 5000000000 3 900"), "too short for its 5000000000 nodes"),
        ("a.mesh", MEDIT.replace("Vertices 5", "Vertices 2000000000"), "line 6: the file is too short"),
        ("a.mesh", MEDIT.replace("2 3 4 5 6", "2 3 4 6 6"), "line 20: there is no vertex 6"),
        (
            "a.meshb",
            medit_binary(2)[:20] + struct.pack("<ii", 13, 8),
            "byte 28: the next section is said to be at byte 8",
        ),
        ("a.vtk", legacy_mesh("3.0", False).replace(b"CELLS 3", b"CELLS 4"), "cell 3 of 4 does not fit"),
        ("a.vtk", legacy_mesh("5.1", False).replace(b"0 4 7 11", b"0 7 4 11"), "cell 1 ends at offset 4"),
        ("a.vtk", legacy_mesh("3.0", True).replace(b"POINTS 5", b"POINTS 500000000"), "too short"),
        ("a.vtk", legacy("STRUCTURED_POINTS", "DIMENSIONS 1000 1000 1000"), "no data on them"),
        ("a.vtu", Xml("raw").mesh().replace(b'offset="0"', b'offset="99999"'), "expected offset from 0"),
        ("a.vtu", Xml("inline").mesh().replace(b'Points="5"', b'Points="6"'), "holds 15 numbers, and should hold 18"),
        ("a.vtu", Xml("raw", True).mesh().replace(b"ZLib", b"LZ4"), "vtkLZ4DataCompressor"),
        ("a.vtu", packed_as([1, 100, 0, len(SWOLLEN)], SWOLLEN), "does not unpack to its stated size"),
        ("a.vtu", packed_as([1, 2**40, 0, len(SWOLLEN)], SWOLLEN), "which the file cannot hold"),
        ("a.vtu", packed_as([2**50, 100, 0], b""), "blocks, for which the file is too short"),
        ("a.pvtu", Xml().file("PUnstructuredGrid", ""), "open the files that it lists"),
        ("points3D.bin", struct.pack("<Q", 2**40), "too short"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 60 else "",
)
def test_a_refusal_names_its_cause(load, name, content, words):
    with pytest.raises(ps.Error, match=re.escape(words)):
        load(name, content)


# Files that other libraries write

SHAPES = {"tetra": 4, "pyramid": 5, "wedge": 6, "hexahedron": 8}


def seeded_mesh(shapes):
    random = np.random.default_rng(1)
    cells = [(shape, np.array([random.permutation(40)[: SHAPES[shape]] for _ in range(30)])) for shape in shapes]
    point_data = {"heat": random.normal(size=40), "flow": random.normal(size=(40, 3))}
    return meshio.Mesh(random.normal(size=(40, 3)), cells, point_data, {"n": [random.normal(size=30) for _ in cells]})


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *(("a.vtk", {"file_format": f, "binary": b}) for f in ("vtk42", "vtk") for b in (False, True)),
        ("a.vtu", {"binary": False}),
        *(("a.vtu", {"compression": c, "header_type": h}) for c in (None, "zlib") for h in ("UInt32", "UInt64")),
        *(("a.msh", {"file_format": f, "binary": b}) for f in ("gmsh22", "gmsh") for b in (False, True)),
        ("a.mesh", {}),
        ("a.meshb", {}),
    ],
    ids=str,
)
def test_what_meshio_writes_reads_back_equal(load, tmp_path, name, options):
    # Its writer of Gmsh 4.1 takes one shape of cell only.
    mesh = seeded_mesh(["tetra"] if options.get("file_format") == "gmsh" else SHAPES)
    with np.printoptions(legacy="1.25"):  # It writes some numbers by their repr.
        meshio.write(tmp_path / name, mesh, **options)
    [volume] = load(name)
    assert_allclose(volume.positions, mesh.points, rtol=1e-10)
    # It mirrors a wedge for VTK.
    assert [sorted(c) for c in elements(volume)] == [sorted(c) for block in mesh.cells for c in block.data.tolist()]
    if "mesh" not in name:
        for key, expected in {**mesh.point_data, "n": np.concatenate(mesh.cell_data["n"])}.items():
            assert_allclose(values(volume, key), expected, rtol=1e-10)
