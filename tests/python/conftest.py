"""The scene of most tests: a 4x4 grid of unit squares at z = 0, before one large square at z = -1.

The camera is orthographic, with 10 pixels to a unit and a margin of one unit, so answers can be worked out by hand.
"""

import subprocess
import sys
import textwrap

import numpy as np
import pytest

import pickscope as ps


@pytest.fixture
def vertices():
    return np.array([(x, y, 0) for y in range(5) for x in range(5)], float)


@pytest.fixture
def faces():
    return np.array([(v, v + 1, v + 6, v + 5) for y in range(4) for v in range(5 * y, 5 * y + 4)])


@pytest.fixture
def face_map():
    """The face of the grid at each pixel."""
    expected = np.full((60, 60), -1)
    expected[10:50, 10:50] = np.kron(np.arange(16).reshape(4, 4)[::-1], np.ones((10, 10), int))
    return expected


@pytest.fixture
def scene(vertices, faces):
    scene = ps.Scene()
    scene.add_mesh("grid", vertices, faces)
    scene.add_mesh("back", [(0, 0, -1), (4, 0, -1), (4, 4, -1), (0, 4, -1)], [(0, 1, 2, 3)])
    return scene


@pytest.fixture
def grid(scene):
    return scene.structure("grid")


@pytest.fixture
def view(scene):
    view = ps.View(scene, size=(60, 60), style="plain")
    view.camera = ps.Camera(eye=(2, 2, 5), target=(2, 2, 0), ortho=6)
    return view


@pytest.fixture
def python(tmp_path):
    """Gives what a program prints in a fresh interpreter that has `ps`, `np` and a `scene` with one triangle."""
    start = """
        import numpy as np, pickscope as ps
        scene = ps.Scene()
        mesh = scene.add_mesh("triangle", [(-1, -1, 0), (1, -1, 0), (0, 1, 0)], [(0, 1, 2)])
    """

    def run(program, env=None):
        command = [sys.executable, "-X", "faulthandler", "-c", textwrap.dedent(start) + textwrap.dedent(program)]
        done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return run
