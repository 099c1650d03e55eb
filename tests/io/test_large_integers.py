"""Whole numbers past 2^53 reach a hit exactly, from every format that can hold them, or there is a warning."""

import json
import struct

import numpy as np
import pytest

import pickscope as ps

LARGE = {
    "uint64": [2**60 + 1, 2**64 - 1, 7],
    "int64": [-(2**60) - 1, 2**63 - 1, -7],
}
POINTS = np.array([[0.0, 0, 0], [10, 0, 0], [20, 0, 0]])
ROUNDED = ["past 2^53 in 'n' are rounded"]


def words(numbers):
    return " ".join(map(str, np.ravel(np.array(numbers, object))))


def table(numbers, delimiter=","):
    return "x y z n\n".replace(" ", delimiter) + "".join(
        delimiter.join([str(10 * i), "0", "0", str(n)]) + "\n" for i, n in enumerate(numbers)
    )


def ply(kind, numbers, binary, with_list):
    """With a list, binary rows are parsed one by one."""
    header = f"ply\nformat {'binary_big_endian' if binary else 'ascii'} 1.0\nelement vertex 3\n"
    header += "".join(f"property uchar {axis}\n" for axis in "xyz") + f"property {kind} n\n"
    header += f"property list uchar {kind} pair\n" * with_list + "end_header\n"
    rows = [[10 * i, 0, 0, n, *[2, 0, n] * with_list] for i, n in enumerate(numbers)]
    layout = ">BBBq" + "Bqq" * with_list
    layout = layout.replace("q", "Q") if kind == "uint64" else layout
    return header.encode() + b"".join(struct.pack(layout, *r) if binary else (words(r) + "\n").encode() for r in rows)


def legacy_vtk(kind, numbers, binary):
    """The numbers are on vertex cells, in reverse, so that they have to be copied to their points."""

    def array(items, dtype):
        return (
            np.array(items, np.dtype(dtype).newbyteorder(">")).tobytes() if binary else words(items).encode()
        ) + b"\n"

    head = f"# vtk DataFile Version 3.0\nt\n{'BINARY' if binary else 'ASCII'}\nDATASET POLYDATA\nPOINTS 3 double\n"
    cells = b"VERTICES 3 6\n" + array([1, 2, 1, 1, 1, 0], "i4")
    data = f"CELL_DATA 3\nFIELD f 1\nn 1 3 vtktype{kind}\n".encode() + array(numbers[::-1], kind)
    return head.encode() + array(POINTS, "f8") + cells + data


def vtp(kind, pieces, columns=1):
    def piece(first, numbers):
        name = kind.replace("int", "Int").replace("u", "U")
        data = f'<DataArray type="{name}" Name="n" NumberOfComponents="{columns}" format="ascii">'
        data += f"{words(numbers)}</DataArray>"
        points = f'<DataArray type="Float64" format="ascii">{words(POINTS[first : first + len(numbers)])}</DataArray>'
        data = "" if None in numbers else data
        return f'<Piece NumberOfPoints="{len(numbers)}"><PointData>{data}</PointData><Points>{points}</Points></Piece>'

    body = "".join(piece(sum(map(len, pieces[:i])), numbers) for i, numbers in enumerate(pieces))
    return f'<VTKFile type="PolyData"><PolyData>{body}</PolyData></VTKFile>'


def las(kind, numbers, no_data=None, scale=None):
    """Version 1.2 and point format 0, with one field of extra bytes."""
    code = "Q" if kind == "uint64" else "q"
    description = bytearray(192)
    description[2:5] = 7 if kind == "uint64" else 8, (no_data is not None) + 8 * (scale is not None), ord("n")
    struct.pack_into("<" + code, description, 40, no_data or 0)
    struct.pack_into("<d", description, 112, scale or 0)
    record = struct.pack("<H16sHH32s", 0, b"LASF_Spec", 4, 192, b"") + description
    header = bytearray(b"LASF".ljust(227, b"\0"))
    header[24:26] = 1, 2
    struct.pack_into("<HIIBHI", header, 94, 227, 227 + len(record), 1, 0, 28, 3)
    struct.pack_into("<3d", header, 131, 1, 1, 1)
    return bytes(header + record + b"".join(struct.pack(f"<i16x{code}", 10 * i, n) for i, n in enumerate(numbers)))


def medit(numbers):
    rows = "".join(f"{10 * i} 0 0 {n}\n" for i, n in enumerate(numbers))
    return f"MeshVersionFormatted 4\nDimension 3\nVertices 3\n{rows}"


FILES = {
    "a.csv": lambda _, numbers: table(numbers),
    "quoted.csv": lambda _, numbers: table([f'"{n}"' for n in numbers], ";"),
    "thousands.csv": lambda _, numbers: table([f'"{n:,}"' for n in numbers], ";"),
    "a.xyz": lambda _, numbers: table(numbers, " "),
    "text.ply": lambda *given: ply(*given, False, True),
    "binary.ply": lambda *given: ply(*given, True, False),
    "lists.ply": lambda *given: ply(*given, True, True),
    "text.vtk": lambda *given: legacy_vtk(*given, False),
    "binary.vtk": lambda *given: legacy_vtk(*given, True),
    "a.vtp": lambda kind, numbers: vtp(kind, [numbers]),
    "pieces.vtp": lambda kind, numbers: vtp(kind, [numbers[:2], numbers[2:]]),
    "a.las": las,
    "no_data.las": lambda kind, numbers: las(kind, numbers, no_data=numbers[0] + 1),
    "a.mesh": lambda _, numbers: medit(numbers),
}


def hit_values(load, name):
    load.scene.structures[0].radius = 1
    hits = [load.scene.raycast((x, 0, 5), (0, 0, -1)) for x in POINTS[:, 0]]
    return [json.loads(ps.hit_to_json((0, 0), hit))["values"][name] for hit in hits]


@pytest.mark.parametrize("kind", LARGE)
@pytest.mark.parametrize("name", FILES)
def test_they_are_exact_in_hits(load, name, kind):
    load(name, FILES[name](kind, LARGE[kind]))
    assert hit_values(load, "vertex_ref" if name == "a.mesh" else "n") == LARGE[kind]
    if name in ("text.ply", "lists.ply"):
        assert hit_values(load, "pair_1") == LARGE[kind]


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a.csv", table([2**60 + 1, "", 7]), [2**60, None, 7]),
        ("a.csv", table([2**60 + 1, 0.5, 7]), [2**60, 0.5, 7]),
        ("a.csv", table([2**64 - 1, 1, -7]), [2**64, 1, -7]),
        ("a.csv", table([2**70 + 1, 1, 7]), [2**70, 1, 7]),
        ("a.las", las("uint64", [2**60 + 1, 2**60, 7], no_data=2**60), [2**60, None, 7]),
        ("a.las", las("int64", [2**60 + 1, 1, 7], scale=2), [2**61, 2, 14]),
        ("a.vtp", vtp("int64", [[2**60 + 1, 1], [None]]), [2**60, 1, None]),
        ("a.vtp", vtp("int64", [[[2**60 + 1, 0]] * 3], 2), [[2**60, 0]] * 3),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 9 else "",
)
def test_rounding_gets_a_warning(load, name, content, expected):
    [cloud] = load(name, content, ROUNDED)
    np.testing.assert_array_equal(cloud.quantity("n").values, np.array(expected, float))


def test_large_numbers_that_float64_holds_get_no_warning(load):
    [cloud] = load("a.csv", table([f"{np.finfo('f').max:.0f}", "1e30", 0.5]))
    assert cloud.quantity("n").values.tolist() == [float(np.finfo("f").max), 1e30, 0.5]


def test_a_long_id_is_not_rounded(load):
    [cloud] = load("points3D.txt", f"# 3D point list with\n{2**60 + 1} 0 0 0 0 0 0 0\n", ["no images file"])
    assert cloud.file_id("point", 0) == 2**60 + 1
