"""Cuts into a solver's result, or into a made-up grid. It writes cut_a_result.png and reads a cell on the cut.

Usage: python cut_a_result.py [result.vtu]
"""

import sys

import numpy as np

import pickscope as ps

scene = ps.Scene()
if len(sys.argv) > 1:
    volume = scene.load(sys.argv[1])[0]
else:
    x, y, z = np.indices((25, 17, 17)) / 4
    volume = scene.add_grid("block", x.shape)
    volume.add_scalar("pressure", np.sin(x) * np.cos(y) + z / 2).visible = True
volume.edge_width = 0.5
if (bounds := volume.bounds) is not None:
    scene.add_slice_plane(bounds.mean(axis=0), normal=(-0.3, -0.4, -1))

view = ps.View(scene, size=(640, 400))
volume.hide_cells(view.select_brush(380, 200, 20, "through").indices(volume))
ps.save_image("cut_a_result.png", view.render())
if hit := view.pick(300, 200):
    print(f"cell {hit.index} has {hit.values}")

try:
    ps.show(view)
except ps.NoDisplayError:
    print("There is no display, so see cut_a_result.png.")
