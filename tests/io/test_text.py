"""What all text formats share: code pages, Fortran's numbers, and records that run over line ends."""

import json
import re
import struct

import numpy as np
import pytest
from loaded import elements, names, values
from PIL import Image

import pickscope as ps

TRIANGLE = "0 0 0\n1 0 0\n0 1 0\n"
OBJ = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"
PLY = "ply\nformat ascii 1.0\nelement vertex 3\nproperty double x\nproperty double y\nproperty double z\n"
PLY_FACE = "element face 1\nproperty list uchar int vertex_indices\nend_header\n"
VTK = "# vtk DataFile Version 3.0\nt\nASCII\nDATASET POLYDATA\nPOINTS 3 double\n"
MSH = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n"


def vtp(points, arrays="", declaration=""):
    return (
        f'{declaration}<VTKFile type="PolyData"><PolyData><Piece NumberOfPoints="3"><PointData>{arrays}</PointData>'
        f'<Points><DataArray type="Float64" NumberOfComponents="3" format="ascii">{points}</DataArray></Points>'
        "</Piece></PolyData></VTKFile>"
    )


def xml_arrays(words):
    return "".join(f'<DataArray type="Int8" Name="{word}" format="ascii">1 2 3</DataArray>' for word in words)


# Code pages

WORDS = {
    "gbk": ["屋顶", "墙", "地面", "树木", "类别"],  # The second is also UTF-8, for "ǽ".
    "shift_jis": ["屋根", "ソファ", "地面", "テーブル", "表"],  # The last ends in the byte of a backslash.
    "euc_kr": ["지붕", "벽", "지면", "나무", "건물"],
    "cp1251": ["крыша", "стена", "земля", "дерево", "дорога"],
    "cp1252": ["café", "Größe", "señal", "µm", "œuf"],
}


def files_with(words):
    """For each format: a file with these names, and how to get them back from its structure."""

    def labels(name):
        return lambda structure: structure.quantity(name).labels

    facet = "facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\n"
    properties = "".join(f"property uchar {word}\n" for word in words)
    groups = "".join(f'2 {i} "{word}"\n' for i, word in enumerate(words))
    element = "$Elements\n1\n1 2 2 1 1 1 2 3\n$EndElements\n"
    return {
        "a.csv": ("x,y,z,kind\n" + "".join(f"0,0,0,{word}\n" for word in words), labels("kind")),
        "b.csv": (f"x,y,z,{','.join(words)}\n0,0,0,1,2,3,4,5\n", names),
        "a.obj": (OBJ + "".join(f"g {word}\nf 1 2 3\n" for word in words), labels("group")),
        "a.stl": ("".join(f"solid {word}\n{facet}endsolid\n" for word in words), labels("solid")),
        "a.ply": (PLY + properties + "end_header\n" + "0 0 0 1 2 3 4 5\n" * 3, names),
        "b.ply": (PLY.replace("ascii", "binary_big_endian") + properties + "end_header\n" + "\0" * 87, names),
        "a.vtk": (VTK + TRIANGLE + "POINT_DATA 3\n" + "".join(f"SCALARS {w} int\n1 2 3\n" for w in words), names),
        "a.vtp": (vtp(TRIANGLE, xml_arrays(words)), names),
        "a.msh": (f"{MSH}$PhysicalNames\n5\n{groups}$EndPhysicalNames\n{element}", labels("physical")),
    }


@pytest.mark.parametrize("encoding", WORDS)
@pytest.mark.parametrize("name", files_with([]))
def test_a_code_page_is_guessed_with_a_warning_or_named_with_none(load, name, encoding):
    text, found = files_with(WORDS[encoding])[name]
    assert found(load(name, text.encode(encoding), ["guess; the option 'encoding'"])[0]) == WORDS[encoding]
    assert found(load(name, encoding=encoding)[0]) == WORDS[encoding]
    assert found(load(name, text.encode())[0]) == WORDS[encoding]


def test_what_a_file_says_of_its_encoding_needs_no_guess(load):
    declared = vtp(TRIANGLE, xml_arrays(["čas"]), '<?xml version="1.0" encoding="ISO-8859-2"?>')
    assert names(load("a.vtp", declared.encode("iso-8859-2"))[0]) == ["čas"]
    for marked in ("utf-8-sig", "utf-16"):
        assert names(load("a.csv", "x,y,z,čas\n0,0,0,1\n".encode(marked), encoding="gbk")[0]) == ["čas"]


def test_a_named_encoding_may_be_wide_wrong_or_unknown(load):
    long_name = "屋顶" * 20
    assert names(load("a.csv", f"x,y,z,{long_name}\n0,0,0,1".encode("utf-16-le"), encoding="utf-16le")[0]) == [
        long_name
    ]
    assert names(load("a.csv", b"x,y,z,caf\xe9\n0,0,0,1", ["not valid utf-8"], encoding="utf-8")[0]) == ["caf\ufffd"]
    with pytest.raises(ps.InvalidArgumentError, match=r"encoding: expected .* got 'klingon'"):
        load("a.csv", encoding="klingon")


@pytest.mark.parametrize("encoding", ["gbk", "shift_jis", "cp1251"])
def test_materials_and_textures_are_found_by_names_in_a_code_page(load, tmp_path, encoding):
    library, material, texture, *others = WORDS[encoding]
    Image.new("RGB", (1, 1), "red").save(tmp_path / f"{texture}.png")
    (tmp_path / f"{library}.mtl").write_bytes(f"newmtl {material}\nmap_Kd maps\\{texture}.png\n".encode(encoding))
    text = f"mtllib {library}.mtl\no {' '.join(others)}\n{OBJ}vt 0 0\nusemtl {material}\nf 1/1 2/1 3/1\n"
    for options in ({"encoding": encoding}, {"warns": ["a.obj: its names", ".mtl: its names"]}):
        [mesh] = load("a.obj", text.encode(encoding), **options)
        assert (mesh.quantity("material").labels, values(mesh, "texture")) == ([material], [[1, 0, 0]])


def test_gltf_in_a_code_page(load):
    name = " ".join(WORDS["shift_jis"])
    camera = {"name": name, "type": "perspective", "perspective": {"yfov": 1, "znear": 0.1}}
    asset = {"asset": {"version": "2.0"}, "cameras": [camera], "nodes": [{"camera": 0}], "scenes": [{"nodes": [0]}]}
    content = json.dumps(asset, ensure_ascii=False).encode("shift_jis")
    assert load("a.gltf", content, warns=None)[0].name == name


# Numbers

FORTRAN = "0.2500-101 -.1250+101 1.5D+00"
WITH_FORTRAN = {
    "a.obj": f"v {FORTRAN}\n",
    "a.off": f"OFF\n1 0 0\n{FORTRAN}\n",
    "a.ply": f"{PLY}end_header\n" + f"{FORTRAN}\n" * 3,
    "a.stl": "solid\nfacet normal 0 0 1\nouter loop\n" + f"vertex {FORTRAN}\n" * 3 + "endloop\nendfacet\nendsolid\n",
    "a.xyz": f"{FORTRAN}\n1 2 3\n",
    "a.csv": "x;y;z\n" + FORTRAN.replace(" ", ";").replace(".", ","),
    "a.vtk": VTK + f"{FORTRAN}\n" * 3,
    "a.vtp": vtp(f"{FORTRAN}\n" * 3),
    "a.msh": MSH.replace("1 0 0 0", f"1 {FORTRAN}"),
    "a.mesh": f"MeshVersionFormatted 2\nDimension 3\nVertices 1\n{FORTRAN} 0\n",
    "points3D.txt": f"# 3D point list with\n1 {FORTRAN} 0 0 0 0\n",
}


@pytest.mark.parametrize("name", WITH_FORTRAN)
def test_an_exponent_of_three_digits_needs_no_letter(load, name):
    [structure] = load(name, WITH_FORTRAN[name], ["no images file"] if name == "points3D.txt" else [])
    assert structure.positions[0].tolist() == [2.5e-102, -1.25e100, 1.5]


def test_labels_with_a_dash_are_no_numbers(load):
    [cloud] = load("a.csv", "x,y,z,plot\n0,0,0,12-345\n1,0,0,0.5-1.0\n2,0,0,1.5-20\n")
    assert cloud.quantity("plot").labels == ["12-345", "0.5-1.0", "1.5-20"]


# Line ends

SQUARE = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]]
SQUARE_ROWS = "0 0 0\n1 0 0\n1 1 0\n0 1 0\n"


@pytest.mark.parametrize("header", ["OFF\n4 1 0\n", PLY.replace("vertex 3", "vertex 4") + PLY_FACE], ids=["off", "ply"])
@pytest.mark.parametrize(
    "body",
    [
        SQUARE_ROWS + "4 0 \n1 \n2 \n3 \n",
        SQUARE_ROWS + "4\n0 1 2 3",
        (SQUARE_ROWS + "4 0 1 2 3").replace(" ", "\n"),
        (SQUARE_ROWS + "4 0 1 2 3").replace("\n", " "),
        "0 0 0 1 0\n0 1 1 0 0\n1 0 4 0 1\n2 3\n",
    ],
)
def test_records_may_run_over_line_ends(load, header, body):
    [mesh] = load("a", header + body)
    assert (mesh.positions.tolist(), elements(mesh), names(mesh)) == (SQUARE, [[0, 1, 2, 3]], [])


def test_a_split_off_face_keeps_its_colour(load):
    [mesh] = load("a.off", f"OFF\n4 1 0\n{SQUARE_ROWS}4 0 1\n2 3 255 0 0\n")
    assert (elements(mesh), values(mesh, "color")) == ([[0, 1, 2, 3]], [[1, 0, 0]])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"OFF\n4 2 0\n{SQUARE_ROWS}3 0 1\n3 0 2 3\n", "line 7: expected a vertex index"),
        (f"{PLY}{PLY_FACE}0 0 0\n1 0\n0 1 0\n3 0 1 2\n", "line 11: expected a value for 'z'"),
        (f"{PLY}end of header\n{TRIANGLE}", "line 7: the header line 'end' is not understood, and no 'end_header'"),
        (PLY + TRIANGLE, "line 7: the header line '0'"),
    ],
)
def test_an_error_names_the_line_at_fault(load, text, words):
    with pytest.raises(ps.FormatError, match=re.escape(words)):
        load("a", text)


@pytest.mark.parametrize("end", ["end header", "END  HEADER", "endheader", "end-header"])
def test_a_misspelled_end_of_a_ply_header(load, end):
    header = PLY.replace("ascii", "binary_little_endian") + end + "\n"
    [cloud] = load("a.ply", header.encode() + struct.pack("<9d", *range(9)), ["line 7: this line is taken for"])
    assert cloud.positions.tolist() == np.arange(9).reshape(3, 3).tolist()
