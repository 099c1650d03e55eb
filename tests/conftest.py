"""Turns Vulkan's validation layers on, and fails each test during which they say anything."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

MARK = "pickscope: validation:"

# The Python package under test is that of the same build as the command, in child processes too.
COMMAND = Path(os.environ.get("PICKSCOPE_BIN", Path(__file__).parents[1] / "build/release/bin/pickscope")).resolve()
os.environ["PYTHONPATH"] = str(COMMAND.parents[1] / "python")
sys.path.insert(0, os.environ["PYTHONPATH"])

os.environ.setdefault("PICKSCOPE_VALIDATE", "1")

# No test opens a window on the desktop; those that need one start a display of their own.
os.environ.pop("DISPLAY", None)
os.environ.pop("WAYLAND_DISPLAY", None)


@pytest.fixture(autouse=True)
def _watch_child_processes(monkeypatch):
    """Checks what a test captures from a child itself, which pytest never sees."""
    run = subprocess.run

    def watched(*args, **options):
        done = run(*args, **options)
        assert MARK not in str(done.stderr)
        return done

    monkeypatch.setattr(subprocess, "run", watched)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.when == "call" and report.passed and MARK in report.capstderr:
        report.outcome, report.longrepr = "failed", "The validation layers wrote to standard error."
    return report


class Desktop:
    """A virtual display, and a hand on its mouse and keyboard."""

    def __init__(self, display):
        self.environment = os.environ | {"DISPLAY": display}

    def xdotool(self, *words):
        command = ["xdotool", *map(str, words)]
        return subprocess.run(
            command, env=self.environment, capture_output=True, text=True, timeout=120, check=True
        ).stdout

    def window(self):
        """Waits for the viewer's window, and gives its id and size."""
        window = self.xdotool("search", "--sync", "--onlyvisible", "--name", "^Pickscope").split()[0]
        geometry = dict(line.split("=") for line in self.xdotool("getwindowgeometry", "--shell", window).split())
        return window, int(geometry["WIDTH"]), int(geometry["HEIGHT"])


@pytest.fixture(scope="session")
def desktop():
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "800x500x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield Desktop(f":{int(server.stdout.readline())}")
        finally:
            server.terminate()
