"""The widget, in JupyterLab in Chromium."""

import base64
import contextlib
import io
import json
import os
import re
import subprocess
import sys
import textwrap

import board
import numpy as np
import pytest
from board import Canvas, middle_of
from PIL import Image

import pickscope as ps

START = """
    import gc, weakref, pickscope as ps
    scene = ps.load("board.obj")
    mesh = scene.structure("board")
    def new_view():
        view = ps.View(scene, style="plain")
        view.camera = ps.Camera(eye=(0, 0, 30), target=(0, 0, 0), ortho=20)
        return view
"""


class Notebook:
    def __init__(self, page, path):
        self.page, self.path = page, path
        self.wait_until_ready()

    def wait_until_ready(self):
        kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
        self.page.wait_for_function(f"{kernel}?.connectionStatus === 'connected' && {kernel}?.status === 'idle'")

    def command(self, name):
        self.page.evaluate(
            "name => { window.done = false; jupyterapp.commands.execute(name).then(() => done = true) }", name
        )
        self.page.wait_for_function("done")

    def cell(self, number):
        return self.page.locator(".jp-Notebook .jp-Cell").nth(number)

    def run(self, number):
        """Returns once the cell has finished."""
        self.page.evaluate("number => jupyterapp.shell.currentWidget.content.activeCellIndex = number", number)
        self.command("notebook:run-cell")

    def text(self, number):
        return "".join(self.cell(number).locator(".jp-RenderedText").all_inner_texts()).strip()

    def answer(self, number):
        self.run(number)
        return board.wait_for(lambda: self.text(number))

    def canvas(self, number):
        return Canvas(self.page, self.cell(number).locator("canvas"))

    def saved_pictures(self, number):
        self.command("docmanager:save")
        outputs = json.loads(self.path.read_text())["cells"][number]["outputs"]
        data = [output["data"]["image/png"] for output in outputs if "image/png" in output.get("data", {})]
        return [np.asarray(Image.open(io.BytesIO(base64.b64decode(one)))) for one in data]


@pytest.fixture
def notebook(tmp_path, obj, browse):
    """Opens a notebook of these cells, after one with `START`."""
    home = tmp_path / "jupyter"
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    settings = home / "lab/user-settings/@jupyterlab/apputils-extension"
    settings.mkdir(parents=True)
    (settings / "notification.jupyterlab-settings").write_text('{"fetchNews": "false", "checkForUpdates": false}')
    flags = (
        "--no-browser --allow-root --expose-app-in-browser --ip=127.0.0.1 --port=0 --LabApp.extension_manager=readonly"
    )
    command = [sys.executable, "-m", "jupyterlab", *flags.split()]
    environment = os.environ | dict.fromkeys(folders, str(home))
    with (
        (tmp_path / "log").open("w") as log,
        subprocess.Popen(command, cwd=tmp_path, env=environment, stdout=log, stderr=log) as lab,
    ):

        def open_notebook(*sources):
            code = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
            cells = [
                code | {"id": f"c{i}", "source": textwrap.dedent(s).strip()} for i, s in enumerate([START, *sources])
            ]
            kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
            path = tmp_path / "test.ipynb"
            path.write_text(json.dumps({"cells": cells, "metadata": kernel, "nbformat": 4, "nbformat_minor": 5}))
            board.wait_for(lambda: "is running at" in (tmp_path / "log").read_text())
            info = json.loads(next(home.glob("jpserver-*.json")).read_text())
            url = f"{info['url']}lab/tree/test.ipynb?token={info['token']}"
            opened = Notebook(browse(url, viewport={"width": 1300, "height": 1900}), path)
            opened.run(0)
            return opened

        try:
            yield open_notebook
        finally:
            # It ends its kernels, but then hangs on a worker thread of its own if a request was under way.
            lab.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                lab.wait(10)
            lab.kill()
    written = [(tmp_path / name).read_text() for name in ("log", "test.ipynb")]
    assert "pickscope: validation:" not in "".join(written)


def test_a_widget_is_the_whole_viewer(notebook, view):
    book = notebook(
        """
        widget = ps.Widget(new_view(), size=(800, 400), panels=False)
        level = 0
        def build(panel):
            global level
            level = panel.slider("Level", level, 0, 1)
        widget.viewer.add_panel("Mine", build)
        widget
        """,
        "print(widget.selection.indices(mesh).tolist())",
        "print(level, widget.view.camera.eye[0] > 5, round(widget.view.camera.ortho, 2))",
        """
        mesh.color = "#ff8000"
        widget.selection.clear()
        widget.viewer.remove_panel("Mine")
        widget.view.camera = new_view().camera
        widget.viewer.on_click(lambda click: print(ps.hit_to_json(click.pixel, click.hit)) or 1 / click.hit.index)
        """,
    )
    book.run(1)
    canvas = book.canvas(1)
    assert not book.cell(1).locator("img").is_visible()

    # The wheel is the page's until the viewer is clicked.
    book.page.evaluate("window.wheels = 0; addEventListener('wheel', e => wheels += !e.defaultPrevented)")
    book.page.mouse.move(*canvas.at(100, 300))
    book.page.mouse.wheel(0, -100)
    book.page.wait_for_function("wheels === 1")
    assert canvas.element.evaluate("canvas => canvas.style.touchAction") == "auto"
    assert book.answer(3) == "0.0 False 20.0"

    canvas.click(100, 300)
    book.page.keyboard.press("3")  # In JupyterLab this would turn the cell into a heading.
    canvas.drag(board.LASSO)
    assert book.answer(2) == str(board.LASSOED)

    canvas.drag([(700, 56), (799, 56)])
    canvas.drag([(400, 200), (300, 200)], button="middle")
    book.page.mouse.wheel(0, -100)
    canvas.wait_for(lambda: book.answer(3) == "1.0 True 17.39")
    assert book.page.evaluate("wheels") == 1

    book.page.mouse.move(0, 0)
    book.run(4)
    view.scene.structure("board").color = "#ff8000"
    canvas.wait_for_picture(view.render)
    canvas.wait_for(lambda: np.array_equal(book.saved_pictures(1), [view.render()[..., :3]]))

    canvas.click(*middle_of(0))
    canvas.wait_for_notice("ZeroDivisionError")
    canvas.wait_for(lambda: "ZeroDivisionError" in book.text(1))
    printed = board.answer(canvas.wait_for(lambda: re.search(r'{"x".*}', book.text(1)))[0])
    assert printed == board.answer(ps.hit_to_json(middle_of(0), view.pick(*middle_of(0))))

    with book.page.expect_download() as download:
        book.page.keyboard.press("p")
    assert Image.open(download.value.path()).size == (800, 400)
    canvas.drop({"dot.xyz": "0 0 1\n1 0 1\n0 1 1\n"})
    canvas.wait_for(lambda: book.answer(3) != "1.0 False 20.0")  # The camera frames what was loaded.

    # A reload finds the kernel's widget again.
    book.command("docmanager:save")
    book.page.reload()
    book.wait_until_ready()
    assert book.canvas(1).pixels().shape == (400, 800, 3)


def test_several_are_open_at_once_and_a_rerun_frees_its_own(notebook):
    book = notebook(
        "scene",
        """
        view = new_view()
        views = [*globals().get("views", []), weakref.ref(view)]
        ps.show(view, size=(800, 400), panels=False)
        del view
        """,
        'mesh.color = "#ff0000"',
        "gc.collect(); print([view() is not None for view in views])",
        """
        import asyncio, time
        start = time.process_time()
        await asyncio.sleep(2)
        print(time.process_time() - start < 0.1)
        """,
    )
    book.run(1)
    book.run(2)
    book.run(2)
    canvases = book.canvas(1), book.canvas(2)
    assert book.answer(4) == "[False, True]"

    book.run(3)
    for canvas in canvases:
        canvas.wait_for(lambda canvas=canvas: np.diff(canvas.pixels()[200, 410, 1::-1].astype(int))[0] > 100)
    canvases[0].wait_for(lambda: book.answer(5) == "True")  # Neither keeps the other awake.

    # With the kernel gone, the still pictures show.
    assert [len(book.saved_pictures(number)) for number in (1, 2)] == [1, 1]
    book.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    book.page.reload()
    for number in 1, 2:
        book.cell(number).locator("img").wait_for(state="visible")


def test_a_closed_widget_says_so(view):
    widget = ps.Widget(view)
    assert widget.view is view and widget.selection is view.selection
    widget.close()
    with pytest.raises(ps.RemovedError, match="closed"):
        _ = widget.selection
    with pytest.raises(ps.InvalidArgumentError, match="size"):
        ps.Widget(view, size=(0, 100))


def test_without_the_extras_the_errors_name_them():
    program = """if True:
        import sys, pytest, pickscope as ps
        sys.modules["anywidget"] = sys.modules["PySide6"] = None
        with pytest.raises(ImportError, match=r"pickscope.notebook"):
            ps.Widget
        with pytest.raises(ImportError, match=r"pickscope.qt"):
            import pickscope.qt
    """
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
