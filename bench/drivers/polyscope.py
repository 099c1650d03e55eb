from importlib.metadata import version
from typing import Any

import numpy as np
import polyscope
from numpy.typing import NDArray

from bench.drivers import LAYERS
from bench.scenes import FOV, HEIGHT, RADIUS, WIDTH, Part, Positions, Vector


class Driver:
    def __init__(self, parts: list[Part], plain: bool = True) -> None:
        polyscope.set_verbosity(0)
        polyscope.set_use_prefs_file(False)
        polyscope.set_enable_render_error_checks(False)
        polyscope.set_warn_for_invalid_values(False)
        polyscope.set_window_size(WIDTH, HEIGHT)
        polyscope.init("openGL3_egl")
        if plain:
            polyscope.set_ground_plane_mode("none")
        polyscope.set_SSAA_factor(1)

        # Otherwise each new structure measures all the earlier ones again.
        polyscope.set_automatically_compute_scene_extents(False)
        polyscope.set_bounding_box((-1.5, -0.5, -1.5), (1.5, 0.5, 1.5))
        polyscope.set_length_scale(4.0)
        self.structures = [self.add(f"part {i}", part) for i, part in enumerate(parts)]
        polyscope.set_vertical_fov_degrees(FOV)

    def add(self, name: str, part: Part) -> Any:
        if part.kind == "mesh":
            mesh = polyscope.register_surface_mesh(name, part.positions, part.cells)
            mesh.set_selection_mode("faces_only")
            return mesh
        if part.kind == "points":
            structure = polyscope.register_point_cloud(name, part.positions)
        else:
            structure = polyscope.register_curve_network(name, part.positions, part.cells)
        structure.set_radius(RADIUS, relative=False)
        return structure

    def look_from(self, eye: Vector) -> None:
        polyscope.look_at_dir(eye, (0, 0, 0), (0, 1, 0))

    def frame(self) -> NDArray[np.uint8]:
        return np.asarray(polyscope.screenshot_to_buffer(transparent_bg=False))

    def pick(self, x: int, y: int) -> int | None:
        hit = polyscope.pick(buffer_inds=(x, y + 1))  # Its rows are numbered from 1.
        return int(hit.structure_data["index"]) if hit.is_hit else None

    def move(self, positions: Positions) -> None:
        self.structures[0].update_vertex_positions(positions)

    def peel(self, opacity: float) -> None:
        self.structures[0].set_transparency(opacity)
        polyscope.set_transparency_mode("pretty")
        polyscope.set_transparency_render_passes(LAYERS)

    def device(self) -> str:
        return f"Polyscope {version('polyscope')} through EGL"
