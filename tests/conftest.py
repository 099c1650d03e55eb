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
