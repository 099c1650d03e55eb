"""The Qt widget, on Qt's platform with no screen. Each test has a process of its own."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

START = """
    import sys, board, numpy as np, pickscope as ps, pytest
    from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
    from PySide6.QtGui import QDropEvent, QImage, QWheelEvent
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication
    from pickscope.qt import ViewerWidget

    LEFT, MIDDLE, NO_KEYS = Qt.LeftButton, Qt.MiddleButton, Qt.NoModifier
    def wait_for(condition):
        board.wait_for(condition, lambda seconds: QTest.qWait(int(1000 * seconds)))
    def drag(widget, path, button=LEFT):
        QTest.mousePress(widget, button, NO_KEYS, QPoint(*path[0]))
        for place in path[1:]:
            QTest.mouseMove(widget, QPoint(*place))
        QTest.mouseRelease(widget, button, NO_KEYS, QPoint(*path[-1]))
    def pixels(widget):
        image = widget.grab().toImage().convertToFormat(QImage.Format_RGBA8888)
        return np.array(image.constBits()).reshape(image.height(), image.width(), 4)
    app = QApplication([])
"""


@pytest.fixture
def qt(obj):
    def run(program, **environment):
        paths = os.pathsep.join([os.environ["PYTHONPATH"], str(Path(__file__).parent)])
        environment |= {"QT_QPA_PLATFORM": "offscreen", "PYTHONPATH": paths, "XDG_RUNTIME_DIR": str(obj.parent)}
        command = [sys.executable, "-c", textwrap.dedent(START) + textwrap.dedent(program)]
        done = subprocess.run(command, cwd=obj.parent, env=os.environ | environment, capture_output=True, text=True)
        assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr
        return done.stdout

    return run


@pytest.mark.parametrize("ratio", [1, 2])
def test_the_widget_is_the_whole_viewer(qt, ratio):
    program = """
        scene = ps.load("board.obj")
        mesh = scene.structure("board")
        view = ps.View(scene, style="plain")
        view.camera = board.CAMERA
        widget = ViewerWidget(view, panels=False)
        widget.resize(800, 400)
        widget.show()
        mesh.color = "#ff8000"
        wait_for(lambda: np.array_equal(pixels(widget), view.render()))
        print(view.width)

        QTest.mouseClick(widget, LEFT, NO_KEYS, QPoint(*board.middle_of(57)))
        wait_for(lambda: widget.selection.indices(mesh).tolist() == [57])
        QTest.keyClick(widget, Qt.Key_3)
        drag(widget, board.LASSO)
        wait_for(lambda: widget.selection.indices(mesh).tolist() == board.LASSOED)
        assert widget.cursor().shape() == Qt.CrossCursor

        values = {"level": 0, "name": "", "ticks": 0}
        def build(panel):
            level, name = panel.slider("Level", values["level"], 0, 1), panel.input("Name", values["name"])
            values.update(level=level, name=name, ticks=values["ticks"] + 1)
        widget.viewer.add_panel("Mine", build)
        wait_for(lambda: values["ticks"])
        drag(widget, [(700, 56), (799, 56)])
        QTest.mouseClick(widget, LEFT, NO_KEYS, QPoint(700, 84))
        QTest.keyClicks(widget, "abc")
        QTest.keyClick(widget, Qt.Key_Left)
        QTest.keyClick(widget, Qt.Key_Backspace)
        QTest.keyClick(widget, Qt.Key_Return)
        wait_for(lambda: (values["level"], values["name"]) == (1, "ac"))
        def is_idle():
            before = values["ticks"]
            QTest.qWait(1000)
            return values["ticks"] == before
        wait_for(is_idle)

        QTest.keyClick(widget, Qt.Key_C, Qt.ControlModifier)
        wait_for(app.clipboard().text)
        drag(widget, [(400, 200), (300, 200)], MIDDLE)
        at = QPointF(400, 200)
        wheel = QWheelEvent(at, at, QPoint(), QPoint(0, 120), Qt.NoButton, NO_KEYS, Qt.NoScrollPhase, False)
        app.sendEvent(widget, wheel)
        wait_for(lambda: view.camera.eye[0] > 5 and view.camera.ortho == pytest.approx(20 / 1.15))
        QTest.keyClick(widget, Qt.Key_V, Qt.ControlModifier)
        wait_for(lambda: view.camera == board.CAMERA)

        errors = []
        sys.excepthook = lambda kind, *_: errors.append(kind)
        widget.viewer.on_click(lambda click: 1 / 0)
        QTest.mouseClick(widget, LEFT, NO_KEYS, QPoint(*board.middle_of(1)))
        wait_for(lambda: errors == [ZeroDivisionError])
        sys.excepthook = sys.__excepthook__

        files = QMimeData()
        files.setUrls([QUrl.fromLocalFile("board.obj")])
        widget.dropEvent(QDropEvent(at, Qt.CopyAction, files, LEFT, NO_KEYS))
        wait_for(lambda: len(scene.structures) == 2)
        QTest.keyClick(widget, Qt.Key_Q, Qt.ControlModifier)
        wait_for(lambda: not widget.isVisible())

        import shiboken6
        shiboken6.delete(widget)
        mesh.color = "#0080ff"  # It has no widget to wake any more.
    """
    assert qt(program, QT_SCALE_FACTOR=str(ratio)) == f"{800 * ratio}\n"


def test_the_example_lists_what_is_clicked(qt):
    program = f"""
        import runpy
        example = runpy.run_path({str(Path(__file__).parents[2] / "examples/python/qt_inspector.py")!r})
        window = example["Inspector"](ps.load("board.obj"))
        window.show()
        widget = window.findChild(ViewerWidget)
        widget.view.camera = board.CAMERA
        wait_for(lambda: len(np.unique(pixels(widget))) > 50)
        QTest.mouseClick(widget, LEFT, NO_KEYS, widget.rect().center() + QPoint(5, 5))
        wait_for(window.clicks.count)
        print(window.clicks.item(0).text())
    """
    assert qt(program) == "face 55 of board\n"
