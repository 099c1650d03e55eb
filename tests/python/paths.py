"""The ways in which a pick can be answered, and a camera whose pixels are easy to reckon with."""

import pickscope as ps

PATHS = ["auto", "hardware", "no_atomic64", "min_limits", "ray"]


class Path:
    def __init__(self, name, monkeypatch=None):
        if name in ("no_atomic64", "min_limits"):
            monkeypatch.setenv(f"PICKSCOPE_{name.upper()}", "1")
        self.raster = "hardware" if name == "hardware" else "auto"
        self.method = "ray" if name == "ray" else "gpu"

    def view(self, scene, side=40, units=8):
        """A square view down the z axis, centred on the origin and so many units wide."""
        view = ps.View(scene, size=(side, side), style="plain", raster=self.raster)
        view.camera = ps.Camera(eye=(0, 0, 20), target=(0, 0, 0), ortho=units)
        return view

    def at(self, view, x, y):
        """The hit at the pixel that holds a world x and y."""
        return view.pick(*view.viewpoint.project((x, y, 0))[:2], method=self.method)


GPU = Path("auto")


def add_square(scene, name="square", half=4, z=0):
    """A square that faces +z, and UVs from 0 to 1 on it."""
    mesh = scene.add_mesh(
        name, [(-half, -half, z), (half, -half, z), (half, half, z), (-half, half, z)], [(0, 1, 2, 3)]
    )
    return mesh, mesh.add_uv("uv", [(0, 0), (1, 0), (1, 1), (0, 1)])
