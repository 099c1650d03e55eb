"""Turns Vulkan's validation layers on, and fails each test during which they say anything, or that skips."""

import contextlib
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

MARK = "pickscope: validation:"

# The seconds after which a child counts as hung. A busy machine, cold shader caches and the sanitisers all fit in it.
PATIENCE = 600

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
    """Limits each child's time, and checks what a test captures from it itself, which pytest never sees."""
    run = subprocess.run

    def watched(*args, **options):
        done = run(*args, **{"timeout": PATIENCE} | options)
        assert MARK not in str(done.stderr)
        return done

    monkeypatch.setattr(subprocess, "run", watched)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.when == "call" and report.passed and MARK in report.capstderr:
        report.outcome, report.longrepr = "failed", "The validation layers wrote to standard error."
    if report.skipped:
        report.outcome, report.longrepr = "failed", "No test may skip: add what it needs to scripts/packages."
    return report


class Desktop:
    """A virtual display, and a hand on its mouse and keyboard."""

    patience = PATIENCE

    def __init__(self, display):
        self.environment = os.environ | {"DISPLAY": display}

    def xdotool(self, *words, check=True):
        command = ["xdotool", *map(str, words)]
        return subprocess.run(command, env=self.environment, capture_output=True, text=True, check=check).stdout

    def window(self, program):
        """Waits for a program's window, and gives its id and size."""
        deadline = time.monotonic() + PATIENCE
        # A search also fails if any window vanishes during it.
        while not (found := self.xdotool("search", "--onlyvisible", "--name", "^Pickscope", check=False)):
            assert program.poll() is None, program.stderr.read()
            assert time.monotonic() < deadline, "no window appeared"
            time.sleep(0.1)
        window = found.split()[0]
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
            with contextlib.suppress(subprocess.TimeoutExpired):
                server.wait(10)
            server.kill()
