"""The viewer as a PySide6 widget. It needs the extra `pickscope[qt]`."""

import math
import time
from typing import Any, Literal

try:
    from PySide6 import QtCore, QtGui, QtWidgets
    from PySide6.QtCore import Qt
except ModuleNotFoundError as error:
    raise ImportError("pickscope.qt needs PySide6, which the extra `pickscope[qt]` installs.") from error

from ._core import Scene, Selection, View, Viewer
from ._front.runner import Runner, viewer_of
from ._records import Event, ViewerFrame

__all__ = ["ViewerWidget"]

_BUTTONS: dict[Qt.MouseButton, Literal["left", "right", "middle"]] = {
    Qt.MouseButton.LeftButton: "left",
    Qt.MouseButton.RightButton: "right",
    Qt.MouseButton.MiddleButton: "middle",
}
_CURSORS = {
    "arrow": Qt.CursorShape.ArrowCursor,
    "text": Qt.CursorShape.IBeamCursor,
    "crosshair": Qt.CursorShape.CrossCursor,
    "hand": Qt.CursorShape.PointingHandCursor,
}
# The keys that Qt does not name as a browser does.
_KEYS = {"Return": "Enter", "Meta": "Control"} | {side: f"Arrow{side}" for side in ("Left", "Right", "Up", "Down")}


def _key_name(code: int) -> str:
    if 0 < code < Qt.Key.Key_Escape.value:  # Below the special keys, a code is that of its character.
        return chr(code)
    name = (Qt.Key(code).name or "").removeprefix("Key_")
    return _KEYS.get(name, name) or "Unidentified"


class ViewerWidget(QtWidgets.QWidget):
    """A scene, a view or a viewer inside a Qt layout, with the tools and panels of the window.

    Callbacks run on Qt's thread, and what they raise goes to `sys.excepthook`. Ctrl+Q in it closes the widget.
    """

    _roused = QtCore.Signal()

    def __init__(
        self,
        scene: Scene | View | Viewer,
        parent: QtWidgets.QWidget | None = None,
        *,
        scale: float | None = None,
        panels: bool = True,
    ) -> None:
        viewer = viewer_of(scene, scale, panels)
        super().__init__(parent)
        self._frame: ViewerFrame | None = None
        self._timer = QtCore.QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        self._roused.connect(self._schedule, Qt.ConnectionType.QueuedConnection)
        self._runner = Runner(viewer, self._roused.emit)
        detach = self._runner.detach
        self.destroyed.connect(lambda: detach())
        self.setAcceptDrops(True)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setSizePolicy(QtWidgets.QSizePolicy.Policy.Expanding, QtWidgets.QSizePolicy.Policy.Expanding)

    @property
    def viewer(self) -> Viewer:
        """For callbacks, panels and the tool."""
        return self._runner.viewer

    @property
    def view(self) -> View:
        """The camera and the look."""
        return self.viewer.view

    @property
    def selection(self) -> Selection:
        """What the user has selected. Changing it shows."""
        return self.viewer.view.selection

    def sizeHint(self) -> QtCore.QSize:
        return QtCore.QSize(1000, 600)

    def event(self, event: QtCore.QEvent) -> bool:
        kinds = QtCore.QEvent.Type
        if event.type() in (kinds.Show, kinds.Resize, kinds.DevicePixelRatioChange):
            self._resize()
        elif event.type() == kinds.Leave:
            self._send(Event("leave"))
        elif event.type() == kinds.FocusOut:
            self._send(Event("focus_lost"))
        return super().event(event)

    def paintEvent(self, event: QtGui.QPaintEvent) -> None:
        with QtGui.QPainter(self) as painter:
            if self._frame is None:
                painter.fillRect(self.rect(), self.palette().window())
                return
            height, width, _ = self._frame.image.shape
            image = QtGui.QImage(self._frame.image.data, width, height, QtGui.QImage.Format.Format_RGBX8888)
            painter.drawImage(self.rect(), image)

    def mouseMoveEvent(self, event: QtGui.QMouseEvent) -> None:
        self._send_mouse("move", event)

    def mousePressEvent(self, event: QtGui.QMouseEvent) -> None:
        if event.button() in _BUTTONS:
            self._send_mouse("press", event, button=_BUTTONS[event.button()])

    def mouseReleaseEvent(self, event: QtGui.QMouseEvent) -> None:
        if event.button() in _BUTTONS:
            self._send_mouse("release", event, button=_BUTTONS[event.button()])

    def wheelEvent(self, event: QtGui.QWheelEvent) -> None:
        self._send_mouse("wheel", event, notches=event.angleDelta().y() / 120)

    def keyPressEvent(self, event: QtGui.QKeyEvent) -> None:
        if event.matches(QtGui.QKeySequence.StandardKey.Paste):
            self._send(Event("clipboard", text=QtGui.QGuiApplication.clipboard().text()))
        if not event.isAutoRepeat():
            self._send_input("key_down", event, key=_key_name(event.key()))
        modifiers = event.modifiers()
        is_shortcut = (
            Qt.KeyboardModifier.ControlModifier in modifiers and Qt.KeyboardModifier.AltModifier not in modifiers
        )
        if event.text() and event.text().isprintable() and not is_shortcut:
            self._send_input("text", event, text=event.text())

    def keyReleaseEvent(self, event: QtGui.QKeyEvent) -> None:
        if not event.isAutoRepeat():
            self._send_input("key_up", event, key=_key_name(event.key()))

    def dragEnterEvent(self, event: QtGui.QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QtGui.QDropEvent) -> None:
        for url in event.mimeData().urls():
            if url.isLocalFile():
                self.viewer.load(url.toLocalFile())

    def _resize(self) -> None:
        ratio = self.devicePixelRatio()
        width, height = round(self.width() * ratio), round(self.height() * ratio)
        if width > 0 and height > 0:
            self._send(Event("resize", width=width, height=height, scale=ratio))

    def _send_mouse(self, kind: Any, event: QtGui.QSinglePointEvent, **fields: Any) -> None:
        """The position is in the pixels of the frame on the screen, which is stretched while it is out of date."""
        if self._frame is not None and self.width() > 0 and self.height() > 0:
            height, width, _ = self._frame.image.shape
            position = event.position().x() * width / self.width(), event.position().y() * height / self.height()
            self._send_input(kind, event, position=position, frame=self._frame.number, **fields)

    def _send_input(self, kind: Any, event: QtGui.QInputEvent, **fields: Any) -> None:
        held, keys = event.modifiers(), Qt.KeyboardModifier
        shift, ctrl, alt = (key in held for key in (keys.ShiftModifier, keys.ControlModifier, keys.AltModifier))
        self._send(Event(kind, shift=shift, ctrl=ctrl, alt=alt, time=event.timestamp() / 1000, **fields))

    def _send(self, event: Event) -> None:
        self._runner.send(event)
        self._schedule()

    def _schedule(self) -> None:
        """A timer of zero fires once Qt has no more input, so many moves cost one frame."""
        wait = max(self._runner.due - time.monotonic(), 0)
        if wait < math.inf and self.isVisible():
            self._timer.start(math.ceil(1000 * wait))

    def _tick(self) -> None:
        try:
            frame = self._runner.tick()
        finally:
            self._schedule()
        if frame.changed:
            self._frame = frame
            self.update()
        if frame.copied is not None:
            QtGui.QGuiApplication.clipboard().setText(frame.copied)
        self.setCursor(_CURSORS[frame.cursor])
        if frame.closed:
            self.close()
