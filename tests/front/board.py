"""The scene of these tests, and a user of the canvas that shows it.

The scene is a board of 10x10 unit squares. The camera is orthographic and 20 units high, so in a picture of 800x400 a
square is 20 pixels wide, and answers can be worked out by hand.
"""

import base64
import io
import json
import time

import numpy as np
from PIL import Image

import pickscope as ps

PATIENCE = 180
SIZE = {"width": 800, "height": 400}
OBJ = "".join(f"v {x} {y} 0\n" for y in range(5, -6, -1) for x in range(-5, 6)) + "".join(
    f"f {v} {v + 11} {v + 12} {v + 1}\n" for row in range(10) for v in range(11 * row + 1, 11 * row + 11)
)
FLAGS = ["--eye=0,0,30", "--target=0,0,0", "--ortho=20", "--style=plain"]
CAMERA = ps.Camera(eye=(0, 0, 30), target=(0, 0, 0), ortho=20)

LASSO = [(341, 141), (399, 141), (399, 179), (341, 179)]
LASSOED = [22, 23, 24, 32, 33, 34]


def middle_of(face):
    return 310 + 20 * (face % 10), 110 + 20 * (face // 10)


def answer(line):
    """A pick's JSON, but for the count of the frames that its view had drawn."""
    return json.loads(line) | {"frame": None}


def wait_for(condition, pause=time.sleep):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never came true"
        pause(0.02)
    return found


class Canvas:
    """Places are in the page's pixels, from the canvas's corner."""

    def __init__(self, page, locator=None):
        self.page, self.element = page, locator or page.locator("canvas")
        self.wait_for_rest()

    def wait_for(self, condition):
        return wait_for(condition, lambda seconds: self.page.wait_for_timeout(1000 * seconds))

    def wait_for_rest(self):
        self.wait_for(lambda: self.element.get_attribute("data-lossless") == "true")

    def wait_for_picture(self, expected):
        self.wait_for(lambda: np.array_equal(self.pixels(), expected()[..., :3]))

    def wait_for_notice(self, text):
        self.wait_for(
            lambda: text in self.element.locator("..").get_by_role("status", include_hidden=True).inner_text()
        )

    def pixels(self):
        data = self.element.evaluate("canvas => canvas.toDataURL()").split(",")[1]
        return np.asarray(Image.open(io.BytesIO(base64.b64decode(data))).convert("RGB"))

    def at(self, x, y):
        self.element.scroll_into_view_if_needed()
        box = self.element.bounding_box()
        return box["x"] + x, box["y"] + y

    def click(self, x, y):
        self.page.mouse.click(*self.at(x, y))

    def drag(self, path, button="left"):
        first, *others = [self.at(*place) for place in path]
        self.page.mouse.move(*first)
        self.page.mouse.down(button=button)
        for place in others:
            self.page.mouse.move(*place, steps=3)
        self.page.mouse.up(button=button)

    def drop(self, files):
        self.element.evaluate(
            """(canvas, files) => {
                const dataTransfer = new DataTransfer();
                for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name));
                canvas.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
            }""",
            files,
        )
