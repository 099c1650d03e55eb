import numpy as np
from numpy.typing import NDArray

import pickscope as ps
from bench.drivers import LAYERS
from bench.scenes import HEIGHT, RADIUS, WIDTH, Part, Positions, Vector


class Driver:
    def __init__(self, parts: list[Part], plain: bool = True) -> None:
        self.scene = ps.Scene()
        self.structures = [self.add(f"part {i}", part) for i, part in enumerate(parts)]
        self.view = ps.View(self.scene, size=(WIDTH, HEIGHT), style="plain" if plain else "default")

    def add(self, name: str, part: Part) -> ps.Structure:
        if part.kind == "mesh":
            return self.scene.add_mesh(name, part.positions, part.cells)
        if part.kind == "points":
            return self.scene.add_points(name, part.positions, radius=RADIUS)
        return self.scene.add_curves(name, part.positions, part.cells, radius=RADIUS)

    def look_from(self, eye: Vector) -> None:
        self.view.look_at(eye, (0, 0, 0))

    def frame(self) -> NDArray[np.uint8]:
        return self.view.render()

    def pick(self, x: int, y: int) -> int | None:
        hit = self.view.pick(x, y)
        return hit.index if hit else None

    def move(self, positions: Positions) -> None:
        self.structures[0].set_positions(positions)

    def peel(self, opacity: float) -> None:
        self.structures[0].opacity = opacity
        self.view.max_layers = LAYERS

    def device(self) -> str:
        used = next(device for device in ps.devices() if device.used)
        return f"Pickscope {ps.__version__} on {used.name}, {used.driver}"
