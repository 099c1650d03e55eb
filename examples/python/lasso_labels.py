"""Label points or faces by drawing around them. Closing the window writes labels.npy, with a label for each element.

Usage: python lasso_labels.py [FILE]
"""

import sys

import numpy as np

import pickscope as ps

NAMES = ["unlabelled", "tree", "ground", "other"]


def park() -> ps.Scene:
    """A scan of a lawn with one round tree."""
    random = np.random.default_rng(0)
    lawn = random.uniform((-1, 0, -1), (1, 0.01, 1), (12000, 3))
    crown = random.normal(size=(3000, 3))
    crown = 0.3 * crown / np.linalg.norm(crown, axis=1, keepdims=True) + (0, 0.6, 0)
    trunk = random.uniform((-0.03, 0, -0.03), (0.03, 0.3, 0.03), (300, 3))
    scene = ps.Scene()
    scene.add_points("park", np.vstack([lawn, crown, trunk]))
    return scene


class Labeller:
    def __init__(self, viewer: ps.Viewer, structure: ps.Structure) -> None:
        self.viewer, self.structure, self.kind = viewer, structure, structure.elements[0]
        self.labels = np.zeros(structure.count(self.kind), np.uint8)
        self.history: list[np.typing.NDArray[np.uint8]] = []
        self.current = 1

        self.shown = structure.add_scalar("label", self.labels, on=self.kind)
        self.shown.scalar_type = "categorical"
        self.shown.colormap = ["#b8b8b8", "#3a9d4a", "#b07d48", "#3b78d8"]
        self.shown.labels = NAMES
        self.shown.visible = True

        viewer.tool = "lasso"
        viewer.select_mode = "through"
        viewer.on_selection(self.paint)
        viewer.add_panel("Labels", self.build)

    def paint(self, selection: ps.Selection) -> None:
        chosen = selection.indices(self.structure, self.kind)
        if len(chosen) > 0:
            self.history.append(self.labels.copy())
            self.labels[chosen] = self.current
            self.shown.set_values(self.labels)
            selection.clear()
            print(f"{len(chosen)} labelled as {NAMES[self.current]}", flush=True)

    def build(self, panel: ps.Panel) -> None:
        self.current = panel.combo("Label", self.current, NAMES)
        through = panel.checkbox("Hidden ones too", self.viewer.select_mode == "through")
        if panel.changed:
            self.viewer.select_mode = "through" if through else "visible"
        if panel.button("Undo") and self.history:
            self.labels = self.history.pop()
            self.shown.set_values(self.labels)


scene = ps.load(sys.argv[1]) if len(sys.argv) > 1 else park()
viewer = ps.Viewer(scene, title="lasso labels")
labeller = Labeller(viewer, scene.structures[0])
try:
    viewer.show()
finally:
    np.save("labels.npy", labeller.labels)
