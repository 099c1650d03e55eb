"""A torus of quads, coloured by a scalar. It writes first_mesh.png, picks a face, and opens a window if it can."""

import numpy as np

import pickscope as ps

around, across = 56, 24
u, v = np.meshgrid(np.arange(around) / around * 2 * np.pi, np.arange(across) / across * 2 * np.pi, indexing="ij")
reach = 1 + 0.4 * np.cos(v)
vertices = np.stack([reach * np.cos(u), 0.4 * np.sin(v), -reach * np.sin(u)], axis=-1).reshape(-1, 3)
grid = np.arange(around * across).reshape(around, across)
faces = np.stack([np.roll(grid, shift, (0, 1)) for shift in [(0, 0), (-1, 0), (-1, -1), (0, -1)]], axis=-1)

scene = ps.Scene()
torus = scene.add_mesh("torus", vertices, faces.reshape(-1, 4))
torus.add_scalar("waves", np.sin(3 * u + v).ravel(), on="vertex").visible = True
torus.smooth = True
torus.edge_width = 1

view = ps.View(scene, size=(640, 400))
view.look_at((0, 2.3, 2.7), (0, -0.2, 0))
ps.save_image("first_mesh.png", view.render())
if hit := view.pick(330, 270):
    print(f"{hit.kind} {hit.index}, where waves is {hit.values['waves']:.3f}")

try:
    ps.show(view)
except ps.NoDisplayError:
    print("There is no display, so see first_mesh.png.")
