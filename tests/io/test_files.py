"""Files through the command and the Python package, and what needs a process of its own: a memory cap, a locale."""

import json
import os
import resource
import struct
import subprocess
import sys
import zlib
from pathlib import Path

import numpy as np
import pytest

import pickscope as ps

PROGRAM = Path(os.environ.get("PICKSCOPE_BIN", Path(__file__).parents[2] / "build/release/bin/pickscope")).resolve()
HUGE = 2_000_000_000
SURVEY = "Job 7 2024 12\n1:5648349,895:665187,522:2,5\n2:5648347,1:665180,25:4\n"
SURVEY_POINTS = [[665187.522, 5648349.895, 2.5], [665180.25, 5648347.1, 4]]


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*args, status=0, **options):
    done = subprocess.run([PROGRAM, *args], capture_output=True, encoding="utf-8", **options)
    assert done.returncode == status, done.stderr
    return done


def ply_vertices(path):
    header, body = Path(path).read_bytes().split(b"end_header\n", 1)
    types = {"uchar": "u1", "int": "<i4", "float": "<f4", "double": "<f8"}
    element = header.decode().split("element ")[1].splitlines()
    fields = [(name, types[kind]) for _, kind, name in map(str.split, element[1:])]
    return np.frombuffer(body, fields, int(element[0].split()[1]))


def test_the_command_settles_a_table_and_exports_it():
    Path("job.txt").write_text(SURVEY)
    run("export", "job.txt", "--skip=1", "--delimiter=:", "--decimal=,", "--columns=id,y,x,z", "-o", "job.ply")
    points = ply_vertices("job.ply")
    assert [[p["x"], p["y"], p["z"]] for p in points] == SURVEY_POINTS
    assert points["id"].tolist() == [1, 2]
    assert "--decimal" in run("info", "job.txt", "--decimal=;", status=2).stderr
    assert ".ply" in run("export", "job.txt", "-o", "job.obj", status=2).stderr


def test_survey_coordinates_keep_their_precision_from_file_to_pick_and_export():
    Path("a.csv").write_text("x,y,z,time\n665187.522,5648349.895,2.5,0.1\n665187.524,5648349.895,2.5,0.2\n")
    view = ["--size=21x21", "--eye=665187.524,5648349.895,3", "--target=665187.524,5648349.895,2", "--ortho=0.01"]
    view += ["--radius=0.0005", "--style=plain"]
    hit = json.loads(run("pick", "a.csv", *view, "--at=10,10").stdout)
    assert hit["index"] == 1
    assert hit["position"] == pytest.approx([665187.524, 5648349.895, 2.5005], abs=1e-7, rel=0)
    run("select", "a.csv", *view, "--box=9,9,12,12", "-o", "chosen.ply")
    assert ply_vertices("chosen.ply")[["x", "source_index", "time"]].tolist() == [(665187.524, 1, 0.2)]


def test_python_settles_a_table_and_exports_it():
    Path("job.txt").write_text(SURVEY)
    scene = ps.load("job.txt", skip=1, delimiter=":", decimal=",", columns=["_", "y", "x", "z"])
    [cloud] = scene.structures
    assert cloud.positions.tolist() == SURVEY_POINTS
    cloud.export_ply("all.ply")
    assert ply_vertices("all.ply")["z"].tolist() == [2.5, 4]
    chosen = ps.Selection(scene)
    chosen.set_indices(cloud, [1])
    chosen.export_ply("one.ply")
    assert ply_vertices("one.ply")["source_index"].tolist() == [1]
    with pytest.raises(ValueError, match="delimiter: expected one character"):
        scene.load("job.txt", delimiter="::")


def test_cells_are_exported_as_the_faces_around_them():
    scene = ps.Scene()
    corners = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)]
    volume = scene.add_volume("part", corners, [(0, 1, 2, 3), (1, 2, 3, 4)])
    volume.add_scalar("stress", [0.5, 7], on="cell")
    volume.export_ply("all.ply")
    chosen = ps.Selection(scene)
    chosen.set_indices(volume, [1])
    chosen.export_ply("one.ply")
    [whole], [one] = scene.load("all.ply"), scene.load("one.ply")
    assert sorted(whole.quantity("stress").values.tolist()) == [0.5] * 3 + [7] * 3
    assert one.quantity("face_source_index").values.tolist() == [1] * 4
    assert one.positions.tolist() == [list(corner) for corner in corners[1:]]

    Path("grid.vtk").write_bytes(VTK + b"STRUCTURED_POINTS\nDIMENSIONS 4 4 4\n")
    [grid] = scene.load("grid.vtk")
    chosen.clear()
    chosen.set_indices(grid, [13])
    chosen.export_ply("middle.ply")
    [cube] = scene.load("middle.ply")
    assert (cube.count("vertex"), cube.count("face"), cube.bounds.tolist()) == (8, 6, [[1, 1, 1], [2, 2, 2]])


def test_the_locale_of_the_process_plays_no_part(tmp_path):
    characters = "".join(f"<U{code:04X}> /x{code:02x}\n" for code in range(128))
    Path("map").write_text(f"<code_set_name> ASCII\n<escape_char> /\nCHARMAP\n{characters}END CHARMAP\n")
    Path("rules").write_text('LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3\nEND LC_NUMERIC\n')
    subprocess.run(["localedef", "-c", "-f", "./map", "-i", "./rules", "./comma"], capture_output=True)
    files = {
        "a.xyz": "1.5 2 3",
        "a.obj": "v 1.5 2 3",
        "a.off": "OFF 1 0 0\n1.5 2 3",
        "a.stl": "solid\nfacet\n" + "vertex 1.5 2 3\n" * 3 + "endfacet\nendsolid",
        "a.ply": "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\nend_header\n1.5 2",
    }
    for name, text in files.items():
        Path(name).write_text(text)
    script = (
        "import locale, sys, pickscope as ps\n"
        "locale.setlocale(locale.LC_NUMERIC, 'comma')\n"
        "print(locale.str(0.5), *(ps.scene_to_json(ps.load(name)).count('[1.5, 2,') for name in sys.argv[1:]))"
    )
    environment = os.environ | {"LOCPATH": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", script, *files], capture_output=True, text=True, env=environment)
    assert done.stdout.split() == ["0,5"] + ["2"] * len(files), done.stderr


def ply(form, body, vertices=3, faces=1):
    header = f"ply\nformat {form} 1.0\nelement vertex {vertices}\n" + "".join(f"property float {a}\n" for a in "xyz")
    return f"{header}element face {faces}\nproperty list uint int vertex_indices\nend_header\n".encode() + body


def las(count=1, start=227, records=0, size=20):
    fields = (b"LASF", 1, 2, 227, start, records, 0, size, count, 1, 1, 1)
    return struct.pack("<4s20xBB68xHIIBHI20x3d72x", *fields) + bytes(20)


def vtu(points, size):
    """A block that is said to unpack to `size` bytes, and would give ten million."""
    body = zlib.compress(bytes(10_000_000))
    start = f"""<VTKFile type="UnstructuredGrid" compressor="vtkZLibDataCompressor"><UnstructuredGrid>
        <Piece NumberOfPoints="{points}" NumberOfCells="0"><Points>
        <DataArray type="Float32" NumberOfComponents="3" format="appended" offset="0"/>
        </Points></Piece></UnstructuredGrid><AppendedData encoding="raw">_"""
    return start.encode() + struct.pack("<4I", 1, size, 0, len(body)) + body + b"</AppendedData></VTKFile>"


def gltf(count, nodes):
    """Its accessor has no buffer view, and so is all zeros."""
    accessors = [{"componentType": 5126, "type": "VEC3", "count": count}]
    meshes = [{"primitives": [{"attributes": {"POSITION": 0}}]}]
    return json.dumps({"asset": {"version": "2.0"}, "accessors": accessors, "meshes": meshes, "nodes": nodes}).encode()


VTK = b"# vtk DataFile Version 3.0\ntitle\nASCII\nDATASET "
BINARY = "binary_little_endian"
LIARS = {
    "vertices.ply": (ply(BINARY, bytes(52), vertices=HUGE), "too short"),
    "faces.ply": (ply(BINARY, bytes(52), faces=HUGE), "too short"),
    "list.ply": (ply(BINARY, bytes(36) + struct.pack("<4I", HUGE, 0, 1, 2)), "items"),
    "index.ply": (ply(BINARY, bytes(36) + struct.pack("<4I", 3, 0, 1, HUGE)), "no vertex"),
    "text-list.ply": (ply("ascii", b"0 0 0\n" * 3 + b"%d 0 1 2\n" % HUGE), "a vertex index"),
    "facets.stl": (struct.pack("<80xI", HUGE) + bytes(50), "too short"),
    "vertices.off": (b"OFF %d 0 0\n0 0 0\n" % HUGE, "too short"),
    "faces.off": (b"OFF 1 %d 0\n0 0 0\n" % HUGE, "too short"),
    "index.obj": (b"v 0 0 0\nf 1 1 %d\n" % HUGE, "no vertex"),
    "uv.obj": (b"v 0 0 0\nvt 0 0\nf 1/1 1/1 1/%d\n" % HUGE, "no UV"),
    "count.pts": (b"%d\n1 2 3\n" % HUGE, "but 1 follow"),
    "wide.csv": (b"1," * 100_000, "1024 columns"),
    "count.las": (las(count=HUGE), "too short"),
    "size.las": (las(size=65535), "too short"),
    "start.las": (las(start=HUGE), "cannot start"),
    "records.las": (las(records=HUGE), "too short"),
    "vertices.mesh": (b"MeshVersionFormatted 1\nDimension 3\nVertices %d\n0 0 0 0\n" % HUGE, "too short"),
    "nodes.msh": (b"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n1 0 0 0\n" % HUGE, "too short"),
    "points.vtk": (VTK + b"POLYDATA\nPOINTS %d float\n0 0 0\n" % HUGE, "too short"),
    "lattice.vtk": (VTK + b"STRUCTURED_POINTS\nDIMENSIONS 1000 1000 1000\n", "no data"),
    "stray.vtk": (VTK + b"STRUCTURED_POINTS\nDIMENSIONS 30000 30000 1\nPOINTS 1 float\n0 0 0\n", "no data"),
    "swells.vtu": (vtu(1, 12), "stated size"),
    "claims.vtu": (vtu(HUGE // 12, HUGE // 12 * 12), "cannot hold"),
    "cycle.gltf": (gltf(3, [{"mesh": 0, "children": [1]}, {"children": [0]}]), "ancestor"),
    "swells.gltf": (gltf(HUGE, [{"mesh": 0}]), "unpacks to"),
    "chunk.glb": (struct.pack("<4sIII4s", b"glTF", 2, 20, HUGE, b"JSON"), "too short"),
    "points3D.bin": (struct.pack("<Q", HUGE), "too short"),
}


@pytest.mark.parametrize("name", LIARS)
def test_a_file_that_lies_is_refused_under_a_memory_cap(name, monkeypatch):
    content, cause = LIARS[name]
    Path(name).write_bytes(content)
    if "ASAN_OPTIONS" in os.environ:  # Its shadow memory needs the whole address space, so it caps the rest itself.
        monkeypatch.setenv(
            "ASAN_OPTIONS", os.environ["ASAN_OPTIONS"] + ":hard_rss_limit_mb=1024:max_allocation_size_mb=1024"
        )
        done = run("info", name, status=1)
    else:
        done = run("info", name, status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (1 << 30,) * 2))
    assert done.stderr.startswith(f"pickscope: error: {name}")
    assert cause in done.stderr


def test_info_gives_the_range_of_the_data_and_not_of_the_colour_map():
    rows = ["0,200,,1700000000.25,16777217", "0,200,,1700000000.5,16777219"]
    Path("a.csv").write_text("x,y,z,zero,same,empty,time,id\n" + "".join(f"0,0,0,{row}\n" for row in rows))
    ranges = [line.split(", ")[1] for line in run("info", "a.csv").stdout.splitlines()[2:]]
    assert ranges == ["0 to 0", "200 to 200", "no finite value", "1700000000.2 to 1700000000.5", "16777217 to 16777219"]
    [cloud] = json.loads(run("info", "a.csv", "--json").stdout)["structures"]
    assert [quantity["range"] for quantity in cloud["quantities"][:3]] == [[0, 0], [200, 200], [None, None]]


def test_the_command_takes_an_encoding():
    Path("a.csv").write_bytes("x,y,z,kind\n0,0,0,zeď\n".encode("cp1250"))
    assert "option 'encoding'" in run("info", "a.csv").stderr
    named = run("info", "a.csv", "--encoding=windows-1250")
    assert "zeď" in named.stdout and not named.stderr
