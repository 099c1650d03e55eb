"""Checks a build of the command on any platform, with nothing but Python's own library.

    python3 tests/platforms/answers.py [LAUNCHER...] PROGRAM

The scene is a 4x4 grid of unit squares far from the origin, in a folder whose name is not ASCII. The camera is
orthographic, with 10 pixels to a unit and a margin of one unit, so every answer can be worked out by hand.
"""

import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

EAST = 500_000
CAMERA = ["--size=60x60", f"--eye={EAST + 2},2,5", f"--target={EAST + 2},2,0", "--ortho=6", "--style=plain"]
PIXELS = [(x, y) for x in range(2, 60, 5) for y in range(2, 60, 5)]


def run(*arguments):
    done = subprocess.run([*sys.argv[1:], *arguments], capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stderr) == (0, ""), done.stderr
    return done.stdout


def check_picks(file, *flags):
    lines = run("pick", file, *CAMERA, *flags, *(f"--at={x},{y}" for x, y in PIXELS)).splitlines()
    for (x, y), line in zip(PIXELS, lines, strict=True):
        hit = json.loads(line)
        across, up = (x + 0.5) / 10 - 1, 5 - (y + 0.5) / 10
        assert hit["hit"] == (0 < across < 4 and 0 < up < 4), (flags, hit)
        if hit["hit"]:
            assert hit["index"] == 4 * int(up) + int(across), (flags, hit)
            assert math.dist(hit["position"], (EAST + across, up, 0)) < 1e-6, (flags, hit)
            assert hit["structure"] == file.stem, hit


with tempfile.TemporaryDirectory(prefix="données 数据 ") as name:
    folder = Path(name)
    grid = folder / "сетка.obj"
    vertices = [f"v {EAST + x} {y} 0\n" for y in range(5) for x in range(5)]
    faces = [f"f {v} {v + 1} {v + 6} {v + 5}\n" for y in range(4) for v in range(5 * y + 1, 5 * y + 5)]
    grid.write_text("".join(vertices + faces))
    for flags in [], ["--raster=hardware"], ["--method=ray"]:
        check_picks(grid, *flags)

    # What is written is binary, and is read back.
    run("export", grid, "-o", folder / "写し.ply")
    check_picks(folder / "写し.ply", "--method=ray")
    run("render", grid, *CAMERA, "-o", folder / "εικόνα.png")
    assert (folder / "εικόνα.png").read_bytes().startswith(b"\x89PNG\r\n\x1a\n")

    # A file that another names is found. A warning would say if it were not.
    (folder / "色.mtl").write_text("newmtl red\nKd 1 0 0\n")
    (folder / "red.obj").write_text("mtllib 色.mtl\nusemtl red\n" + grid.read_text(), "utf-8")
    check_picks(folder / "red.obj", "--method=ray")

    (folder / "table.csv").write_bytes("x,y,z,высота\n0,0,0,1.5\n1,0,0,2.5\n".encode("cp1251"))
    [table] = json.loads(run("info", folder / "table.csv", "--encoding=windows-1251", "--json"))["structures"]
    assert [(found["name"], found["range"]) for found in table["quantities"]] == [("высота", [1.5, 2.5])]

print(f"{5 * len(PIXELS)} picks are right, and so are the files that were read and written.")
