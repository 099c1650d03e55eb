"""Runs a page's Python snippets, given as JSON on standard input. Their windows close after two ticks."""

import json
import sys
from pathlib import Path

import numpy as np

import pickscope as ps


class BriefViewer(ps.Viewer):
    ticks = 0

    def tick(self, timeout=0):
        self.ticks += 1
        if self.ticks > 2:
            self.close()
        return super().tick(timeout)

    def show(self):
        while self.tick():
            pass


def context():
    """What a snippet may use without defining it."""
    vertices, faces = np.array([(-1.0, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)]), np.array([(0, 1, 2), (0, 2, 3)])
    points, values = vertices, vertices[:, 0]
    scene = ps.Scene()
    mesh = scene.add_mesh("context", vertices, faces)
    view = ps.View(scene, size=(320, 240))
    x, y = 160, 120
    uvs, pixels, density = vertices[:, :2], np.zeros((48, 64, 3), np.uint8), np.arange(27.0).reshape(3, 3, 3) * 60
    camera_from_world = np.diag([1.0, -1, -1, 1])
    smile = blink = blink_normals = vertices / 10
    bones = [scene.add_group(f"bone {i}") for i in range(3)]
    joints, weights = [(0, 1, 2)] * 4, np.ones((4, 3))
    matrices = inverse_binds = [np.eye(4)] * 3
    times, quaternions = [0, 1], [(0, 0, 0, 1), (0, 0, 1, 0)]
    return {"np": np, "ps": ps, **locals()}


ps.Viewer = BriefViewer
ps.show = lambda *arguments, **options: BriefViewer(*arguments, **options).show()
page = Path(sys.argv[1])
for line, code in json.load(sys.stdin):
    names = {"__name__": "__main__"} | ({} if page.name == "README.md" else context())
    if "widget." in code:  # Made only on demand, since it imports IPython.
        names["widget"] = ps.Widget(names["scene"])
    exec(compile("\n" * (line - 1) + code, page, "exec"), names)  # A traceback has the page's line numbers.
