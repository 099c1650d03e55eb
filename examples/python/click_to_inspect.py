"""Click a surface to print what is there, and to pin an arrow along its normal.

Usage: python click_to_inspect.py [FILE]
"""

import sys

import numpy as np

import pickscope as ps


def hills(side: int = 60) -> ps.Scene:
    x, z = np.meshgrid(np.linspace(-1, 1, side), np.linspace(-1, 1, side))
    height = 0.15 * np.sin(4 * x) * np.cos(3 * z)
    grid = np.arange(side * side).reshape(side, side)
    quads = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=-1)
    scene = ps.Scene()
    land = scene.add_mesh("hills", np.stack([x, height, z], axis=-1).reshape(-1, 3), quads.reshape(-1, 4))
    land.add_scalar("height", height.ravel()).visible = True
    return scene


scene = ps.load(sys.argv[1]) if len(sys.argv) > 1 else hills()
size = 1.0 if scene.bounds is None else float(np.linalg.norm(scene.bounds[1] - scene.bounds[0]))

pin = scene.add_points("pin", [[np.nan] * 3], radius=0.006 * size)  # A NaN point is not drawn.
pin.color = "#e8442e"
pin.pickable = False
arrow = pin.add_vector("normal", [[0, 1, 0]])
arrow.scale, arrow.radius, arrow.color, arrow.visible = 0.08 * size, 0.003 * size, pin.color, True
lines = ["Click a surface."]


def inspect(click: ps.Click) -> None:
    if (hit := click.hit) is None:
        return
    pin.set_positions([hit.position])
    arrow.set_values([-hit.normal if hit.back_face else hit.normal])
    lines[:] = [f"{hit.kind} {hit.index} of {hit.structure.name}", f"position = {hit.position.round(4).tolist()}"]
    lines.extend(f"{name} = {np.round(value, 4).tolist()}" for name, value in hit.values.items())
    print("; ".join(lines), flush=True)


def build(panel: ps.Panel) -> None:
    for line in lines:
        panel.text(line)


viewer = ps.Viewer(scene, title="click to inspect")
viewer.on_click(inspect)
viewer.add_panel("Last click", build)
viewer.show()
