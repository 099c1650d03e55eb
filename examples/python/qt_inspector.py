"""The viewer in a Qt window of your own, beside a list of what was clicked. It needs the extra `pickscope[qt]`.

Usage: python qt_inspector.py FILE
"""

import sys

from PySide6.QtWidgets import QApplication, QListWidget, QSplitter

import pickscope as ps
from pickscope.qt import ViewerWidget


class Inspector(QSplitter):
    def __init__(self, scene: ps.Scene) -> None:
        super().__init__()
        widget = ViewerWidget(scene)
        widget.viewer.on_click(self.note)
        self.clicks = QListWidget()
        self.addWidget(widget)
        self.addWidget(self.clicks)

    def note(self, click: ps.Click) -> None:
        if (hit := click.hit) is not None:
            self.clicks.addItem(f"{hit.kind} {hit.index} of {hit.structure.name}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    application = QApplication([])
    window = Inspector(ps.load(sys.argv[1]))
    window.show()
    sys.exit(application.exec())
