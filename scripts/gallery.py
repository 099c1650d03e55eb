#!/usr/bin/env python3
"""Draws the gallery of docs/looks.md into docs/images, with the command and from generated data.

Usage: build/venv/bin/python scripts/gallery.py [PROGRAM]
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

ROOT = Path(__file__).resolve().parents[1]
WIDTH, HEIGHT = 320, 240
MATCAPS = ["clay", "wax", "candy", "flat", "mud", "ceramic", "jade", "normal"]

# Each picture is a row of these renderings.
ROWS = {
    "styles": ["knot.ply --style=plain", "knot.ply", "knot.ply --quantity=height --background=0.1,0.11,0.13"],
    "transparency": [
        "knot.ply --opacity=0.5",
        "knot.ply --opacity=0.5 --transparency=single",
        "knot.ply --opacity-quantity=height",
    ],
    "matcaps-tinted": [f"knot.ply --matcap={name} --size=240x220 --smooth" for name in MATCAPS[:4]],
    "matcaps-fixed": [f"knot.ply --matcap={name} --size=240x220 --smooth" for name in MATCAPS[4:]],
    "occlusion": [f"blocks.ply --color=0.95,0.9,0.82 --occlusion={intensity}" for intensity in (0, 1, 2)],
    "eye-dome": [
        f"hills.ply --radius=0.011 --eye=1,1.6,2.5 --target=0,-0.2,0 --eye-dome={intensity}" for intensity in (0, 1, 2)
    ],
    "ground": [
        f"knot.ply --ground={ground} --eye=3,4,12 --target=0,-1,0" for ground in ("shadow", "tile", "reflection")
    ],
}


def write_ply(path: Path, points: NDArray[np.float64], quads: NDArray[np.int64] | None = None) -> None:
    """With a scalar `height` from 0 to 1."""
    points = points.reshape(-1, 3)
    height = (points[:, 1] - points[:, 1].min()) / np.ptp(points[:, 1])
    lines = ["ply", "format ascii 1.0", f"element vertex {len(points)}"]
    lines += [f"property float {name}" for name in ("x", "y", "z", "height")]
    if quads is not None:
        lines += [f"element face {len(quads)}", "property list uchar int vertex_indices"]
    with path.open("w") as file:
        file.write("\n".join([*lines, "end_header\n"]))
        np.savetxt(file, np.column_stack([points, height]), "%.5f")
        if quads is not None:
            np.savetxt(file, quads, "4 %d %d %d %d")


def write_knot(path: Path, along: int = 360, around: int = 48) -> None:
    t = np.linspace(0, 2 * np.pi, along, endpoint=False)[:, None]
    center = np.hstack([np.sin(t) + 2 * np.sin(2 * t), 2 * np.cos(2 * t) - np.cos(t), np.sin(3 * t)])
    tangent = np.roll(center, -1, 0) - np.roll(center, 1, 0)
    side = np.cross(tangent, [0, 0, 1])
    u, v = (axis / np.linalg.norm(axis, axis=1, keepdims=True) for axis in (side, np.cross(tangent, side)))
    angle = np.linspace(0, 2 * np.pi, around, endpoint=False)[:, None, None]
    radius = 0.7 + 0.05 * np.cos(4 * angle + 12 * t)
    grid = np.arange(around * along).reshape(around, along)
    quads = np.stack([np.roll(grid, shift, (0, 1)) for shift in ((0, 0), (1, 0), (1, 1), (0, 1))], -1)
    write_ply(path, center + radius * (np.cos(angle) * u + np.sin(angle) * v), quads.reshape(-1, 4))


def write_blocks(path: Path) -> None:
    corners = np.indices((2, 2, 2)).reshape(3, -1).T
    sides = np.array([[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]])
    cells = np.indices((7, 7)).reshape(2, -1).T
    heights = np.random.default_rng(3).uniform(0.3, 1, len(cells)) * (5 - 0.6 * cells[:, 1])
    boxes = [corners * [1, height, 1] + [x, 0, z] for (x, z), height in zip(cells, heights, strict=True)]
    write_ply(path, np.array(boxes), np.vstack([sides + 8 * i for i in range(len(boxes))]))


def write_hills(path: Path) -> None:
    x, z = np.random.default_rng(1).uniform(-1, 1, (2, 60000))
    y = 0.6 * np.exp(-2 * (x * x + z * z)) + 0.12 * np.sin(8 * x + 3 * z) * np.cos(7 * z)
    write_ply(path, np.column_stack([x, y, z]))


def main() -> None:
    program = Path(sys.argv[1] if len(sys.argv) > 1 else ROOT / "build/release/bin/pickscope").resolve()
    (ROOT / "docs/images").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_knot(folder / "knot.ply")
        write_blocks(folder / "blocks.ply")
        write_hills(folder / "hills.ply")
        for title, row in ROWS.items():
            pictures = []
            for flags in row:
                command = [str(program), "render", "-o", "out.png", f"--size={WIDTH}x{HEIGHT}", *flags.split()]
                subprocess.run(command, cwd=folder, check=True)
                pictures.append(np.array(Image.open(folder / "out.png").convert("RGB")))
            Image.fromarray(np.hstack(pictures)).save(ROOT / f"docs/images/{title}.jpg", quality=90, subsampling=0)


if __name__ == "__main__":
    main()
