"""The wave equation on a pond, solved while you watch. Click the water to drop a stone."""

import numpy as np

import pickscope as ps

SIDE = 96
STEP = 1 / 120  # Seconds.


class Pond:
    def __init__(self, scene: ps.Scene) -> None:
        self.x, self.z = np.meshgrid(np.linspace(-1, 1, SIDE), np.linspace(-1, 1, SIDE))
        self.height, self.velocity = np.zeros((2, SIDE, SIDE))
        self.speed, self.running, self.steps = 0.5, True, 0

        grid = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)
        quads = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=-1)
        self.water = scene.add_mesh("water", self.vertices(), quads.reshape(-1, 4))
        self.water.smooth = True
        self.shown = self.water.add_scalar("height", self.height.ravel())
        self.shown.colormap, self.shown.range, self.shown.visible = "coolwarm", (-0.04, 0.04), True

    def vertices(self) -> np.typing.NDArray[np.float64]:
        return np.stack([self.x, self.height, self.z], axis=-1).reshape(-1, 3)

    def drop(self, x: float, z: float) -> None:
        self.height -= 0.2 * np.exp(-((self.x - x) ** 2 + (self.z - z) ** 2) / 0.006)

    def click(self, click: ps.Click) -> None:
        if click.hit:
            self.drop(click.hit.position[0], click.hit.position[2])
            print(f"A stone falls on face {click.hit.index}", flush=True)

    def advance(self, seconds: float) -> None:
        if not self.running:
            return
        for _ in range(max(1, round(min(seconds, 0.1) / STEP))):
            h = np.pad(self.height, 1, mode="edge")
            curvature = (h[:-2, 1:-1] + h[2:, 1:-1] + h[1:-1, :-2] + h[1:-1, 2:] - 4 * self.height) * (SIDE / 2) ** 2
            self.velocity += STEP * (self.speed**2 * curvature - 0.3 * self.velocity)
            self.height += STEP * self.velocity
            self.steps += 1
        self.height -= self.height.mean()
        self.water.set_positions(self.vertices())
        self.shown.set_values(self.height.ravel())

    def build(self, panel: ps.Panel) -> None:
        self.running = panel.checkbox("Running", self.running)
        self.speed = min(panel.slider("Speed", self.speed, 0, 1.5), 1.5)  # Any faster, and the steps are unstable.
        if panel.button("Calm"):
            self.height[:] = self.velocity[:] = 0


scene = ps.Scene()
pond = Pond(scene)
pond.drop(0.3, -0.2)

viewer = ps.Viewer(scene, title="pond")
viewer.view.look_at((0, 2.4, 3.4), (0, 0, 0))
viewer.on_frame(pond.advance)
viewer.on_click(pond.click)
viewer.add_panel("Waves", pond.build)
viewer.show()
print(f"After {pond.steps} steps, the highest wave is {pond.water.positions[:, 1].max():.4f}")
