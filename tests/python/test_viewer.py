"""The viewer with no display; then the window and the examples, each in a process of its own, with a real mouse."""

import contextlib
import json
import os
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import pickscope as ps

EXAMPLES = Path(__file__).resolve().parents[2] / "examples/python"


@pytest.fixture
def cube(tmp_path):
    corners = "".join(f"v {x} {y} {z}\n" for x in (0, 1) for y in (0, 1) for z in (0, 1))
    (tmp_path / "cube.obj").write_text(corners + "f 1 2 4 3\nf 5 7 8 6\nf 1 5 6 2\nf 3 4 8 7\nf 1 3 7 5\nf 2 6 8 4\n")
    return tmp_path / "cube.obj"


class User:
    """Sits in front of a program that has opened a window. Places are shares of the window's size."""

    def __init__(self, desktop, program):
        self.desktop, self.program = desktop, program
        self.window, *self.size = desktop.window(program)

    def at(self, x, y):
        return "mousemove", "--window", self.window, int(x * self.size[0]), int(y * self.size[1])

    def click(self, x, y):
        self.desktop.xdotool(*self.at(x, y), "click", 1)
        return self.program.stdout.readline()

    def drag(self, first, *others):
        moves = [word for place in others for word in self.at(*place)]
        self.desktop.xdotool(*self.at(*first), "mousedown", 1, *moves, "mouseup", 1)
        return self.program.stdout.readline()

    def close(self):
        self.desktop.xdotool("windowfocus", self.window, "key", "ctrl+q")
        output, errors = self.program.communicate()
        assert (self.program.returncode, errors) == (0, "")
        return output


@pytest.fixture
def start(desktop, tmp_path):
    with contextlib.ExitStack() as stack:

        def start(*arguments):
            pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
            command = [sys.executable, *arguments]
            program = stack.enter_context(subprocess.Popen(command, cwd=tmp_path, env=desktop.environment, **pipes))
            watchdog = threading.Timer(desktop.patience, program.kill)
            watchdog.start()
            stack.callback(watchdog.cancel)
            stack.callback(program.kill)
            return User(desktop, program)

        yield start


def test_without_a_display_show_raises(scene):
    with pytest.raises(ps.NoDisplayError):
        ps.show(scene)


def test_a_lasso_and_a_panel_work_with_no_display(view, grid, face_map):
    viewer = ps.Viewer(view, panels=False)
    selections = []
    viewer.on_selection(lambda selection: selections.append(list(selection.indices(grid))))
    viewer.send(ps.Event("key_down", key="3"))
    viewer.send(ps.Event("press", (10, 10)))
    for corner in (30, 10), (30, 40):
        viewer.send(ps.Event("move", corner))
    viewer.send(ps.Event("release", (10, 40)))
    viewer.send(ps.Event("leave"))
    viewer.select_mode = "pixels"
    frame = viewer.next_frame()
    assert selections == [list(np.unique(face_map[10:40, 10:30]))]
    assert (frame.changed, frame.cursor, frame.copied, frame.closed) == (True, "arrow", None, False)
    assert viewer.tool == "lasso" and viewer.is_open
    while frame.wait is not None:
        time.sleep(frame.wait)
        frame = viewer.next_frame()
    assert np.array_equal(frame.image, view.render())
    assert not frame.changed and not frame.image.flags.writeable

    # The panel is 268 pixels wide and 10 from the top right corner, and its first row is under its heading.
    presses = []
    viewer.add_panel("Mine", lambda panel: panel.button("Go") and presses.append(1))
    viewer.send(ps.Event("resize", width=400, height=100))
    assert viewer.next_frame().image.shape == (100, 400, 4)
    viewer.send(ps.Event("press", (256, 56)))
    viewer.send(ps.Event("release", (256, 56)))
    viewer.send(ps.Event("key_down", key="c", ctrl=True))
    assert json.loads(viewer.next_frame().copied) == json.loads(ps.views_to_json([view.viewpoint]))
    assert presses == [1]

    viewer.on_frame(lambda seconds: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        viewer.next_frame()
    viewer.close()
    assert viewer.next_frame().closed


@pytest.mark.parametrize(
    ("fields", "name"),
    [
        ({"kind": "tap"}, "kind"),
        ({"kind": "press", "button": "fourth"}, "button"),
        ({"kind": "move", "position": (np.nan, 0)}, "position"),
        ({"kind": "move", "position": (1, 2, 3)}, "position"),
        ({"kind": "resize", "width": 10**6, "height": 1}, "width"),
        ({"kind": "resize", "width": 10**30, "height": 1}, "width"),
        ({"kind": "key_down", "key": 13}, "key"),
    ],
)
def test_a_bad_event_is_refused_by_its_field(scene, fields, name):
    with pytest.raises((ps.InvalidArgumentError, TypeError), match=name):
        ps.Viewer(scene).send(ps.Event(**fields))


def test_callbacks_that_hold_their_viewer_do_not_leak_it(python):
    program = """
        import gc, weakref
        def cycle():
            viewer = ps.Viewer(scene)
            viewer.on_frame(lambda _: viewer)
            viewer.on_selection(lambda _: viewer)
            viewer.add_panel("panel", lambda _: viewer)
            return weakref.ref(viewer), weakref.ref(viewer.view)
        links = cycle()
        gc.collect()
        print([link() for link in links])
    """
    assert python(program) == "[None, None]\n"


def test_ctrl_c_stops_show(start):
    program = "import signal, pickscope as ps; signal.signal(2, signal.default_int_handler); ps.show(ps.Scene())"
    user = start("-c", program)
    user.program.send_signal(signal.SIGINT)
    assert user.program.communicate()[1].splitlines()[-1] == "KeyboardInterrupt"


def test_a_viewer_survives_its_callbacks_and_may_be_open_at_exit(python, desktop):
    program = """
        import pytest
        viewer = ps.Viewer(ps.View(scene, style="plain"), size=(160, 120), panels=False)
        viewer.on_frame(lambda seconds: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            viewer.show()
        assert not viewer.is_open

        panels, selections = [], []
        viewer.on_frame(lambda seconds: selections and viewer.close())
        viewer.on_selection(selections.append)
        viewer.add_panel("mine", panels.append)
        viewer.view.selection.set_indices(mesh, [0])
        viewer.show()
        assert selections == [viewer.view.selection]
        with pytest.raises(ps.RemovedError):
            panels[0].text("too late")

        viewer.on_frame(None)
        viewer.remove_panel("mine")
        viewer.pick_element = "vertex"
        print(viewer.tick(), viewer.screenshot().shape, viewer.pick_element, viewer.pick_radius, viewer.mouse.left)
    """
    assert python(program, env=desktop.environment) == "True (120, 160, 4) vertex 2 False\n"


def test_first_mesh(tmp_path):
    done = subprocess.run([sys.executable, EXAMPLES / "first_mesh.py"], cwd=tmp_path, capture_output=True, text=True)
    face, value = re.match(r"face (\d+), where waves is (\S+)\nThere is no display", done.stdout).groups()
    i, j = divmod(int(face), 24)
    assert float(value) == pytest.approx(np.sin(2 * np.pi * (3 * (i + 0.5) / 56 + (j + 0.5) / 24)), abs=0.3)
    image = Image.open(tmp_path / "first_mesh.png")
    assert image.getpixel((330, 270)) != image.getpixel((0, 0))


def test_click_to_inspect(start):
    user = start(EXAMPLES / "click_to_inspect.py")
    face, x, y, z, height = map(float, re.findall(r"-?\d[\d.e-]*", user.click(0.5, 0.5)))
    assert height == pytest.approx(y, abs=1e-3) == pytest.approx(0.15 * np.sin(4 * x) * np.cos(3 * z), abs=2e-3)
    assert divmod(face, 59) == pytest.approx(((z + 1) * 29.5 - 0.5, (x + 1) * 29.5 - 0.5), abs=0.51)
    user.close()


def test_lasso_labels(start, tmp_path):
    (tmp_path / "dots.obj").write_text("".join(f"v {x} {-y} 0\n" for y in range(21) for x in range(21)))
    user = start(EXAMPLES / "lasso_labels.py", "dots.obj")
    count = int(user.drag((0.4, 0.25), (0.6, 0.25), (0.6, 0.45), (0.4, 0.45)).split()[0])
    user.close()
    labels = np.load(tmp_path / "labels.npy").reshape(21, 21)
    assert 0 < count == labels.sum() == labels.any(axis=0).sum() * labels.any(axis=1).sum()  # A full rectangle,
    assert labels[7, 10] == 1 and not labels[10:].any() and not labels[:, :3].any()  # above the middle.


def test_live_simulation(start):
    user = start(EXAMPLES / "live_simulation.py")
    assert user.click(0.5, 0.55).startswith("A stone falls on face")
    steps, highest = map(float, re.findall(r"\d[\d.]*", user.close()))
    assert steps > 0
    assert 0 < highest < 0.4


def test_dask_id_maps(cube, tmp_path):
    command = [sys.executable, EXAMPLES / "dask_id_maps.py", cube, "--views=8", "--size", "40", "30"]
    settings = {
        "DASK_TEMPORARY_DIRECTORY": str(tmp_path),
        "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "300s",
        "DASK_DISTRIBUTED__COMM__TIMEOUTS__TCP": "300s",
    }
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | settings, capture_output=True, text=True)
    assert done.stdout == "8 views see 6 of the 6 faces\n", done.stderr
    view = ps.View(ps.load(cube))
    maps = np.load(tmp_path / "index_maps.npz")["index"]
    for viewpoint, index in zip(ps.load_views(tmp_path / "views.json"), maps, strict=True):
        view.viewpoint = viewpoint
        assert np.array_equal(view.maps().index, index)


def test_space_plays_the_timeline_and_a_click_follows_the_pose(start):
    program = """if True:
        import pickscope as ps
        scene = ps.Scene()
        mesh = scene.add_mesh("sail", [(-9, -1, 0), (-7, -1, 0), (-8, 1, 0)], [(0, 1, 2)])
        mesh.set_morph_targets([[(8, 0, 0)] * 3])
        clip = scene.add_animation("arrive", [ps.Channel(mesh, "weights", [0, 0.3, 600], [0, 1, 1])])
        viewer = ps.Viewer(scene)
        viewer.view.look_at((0, 0, 6), (0, 0, 0))
        told = []
        def tell(_):
            if (clip.time or 0) > 0.3 and not told:
                told.append(print("arrived", flush=True))
        viewer.on_frame(tell)
        viewer.on_click(lambda click: print(click.hit and click.hit.structure.name, flush=True))
        viewer.show()
    """
    user = start("-c", program)
    assert user.click(0.5, 0.5) == "None\n"
    user.desktop.xdotool("windowfocus", user.window, "key", "space")
    assert user.program.stdout.readline() == "arrived\n"
    assert user.click(0.5, 0.5) == "sail\n"
    user.close()
