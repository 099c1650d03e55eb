import contextlib
import queue
import shutil
import tempfile
import threading

import board
import pytest
from playwright.sync_api import sync_playwright

import pickscope as ps


@pytest.fixture
def obj(tmp_path):
    (tmp_path / "board.obj").write_text(board.OBJ)
    return tmp_path / "board.obj"


@pytest.fixture
def view(obj):
    view = ps.View(ps.load(obj), size=(800, 400), style="plain")
    view.camera = board.CAMERA
    return view


@pytest.fixture
def selected(view):
    return lambda: view.selection.indices(view.scene.structure("board")).tolist()


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    """An empty folder that takes Python's temporary files."""
    (tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    return tmp_path / "temporary"


@pytest.fixture
def serve(view):
    """Starts a server on a thread of its own, where `prepare` gets its viewer. `serve.stop` ends it."""
    with contextlib.ExitStack() as stack:

        def start(prepare=lambda viewer: None, **options):
            started = queue.SimpleQueue()

            def run():
                with ps.Server(view, **{"panels": False} | options) as server:
                    prepare(server.viewer)
                    started.put(server)
                    while server.tick(float("inf")):
                        pass

            start.thread = threading.Thread(target=run, daemon=True)
            start.thread.start()
            server = started.get(timeout=board.PATIENCE)
            stack.callback(start.thread.join)
            stack.callback(server.close)
            return server

        start.stop = stack.close
        yield start


@pytest.fixture
def browse():
    """Opens an address in a new window of Chromium. An error in our script fails the test."""
    errors = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))

        def open_page(url, **options):
            context = browser.new_context(**{"viewport": board.SIZE} | options)
            context.set_default_timeout(1000 * board.PATIENCE)
            page = context.new_page()
            page.on("pageerror", lambda error: errors.append(error.stack))
            page.goto(url)
            return page

        yield open_page
        browser.close()
    assert [error for error in errors if "/static/lab/" not in error] == []
