"""The driver that the wheel and the tarball hold is used only when the system has none that serves.

Building that driver takes minutes, so here the system's lavapipe is put in its place. Validation needs the system's
loader, and is off.
"""

import json
import os
import shutil
import subprocess
import sysconfig
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import ImageGrab

COMMAND = Path(os.environ.get("PICKSCOPE_BIN", Path(__file__).parents[2] / "build/release/bin/pickscope")).resolve()
LAVAPIPE = Path("/usr/lib", sysconfig.get_config_var("MULTIARCH"), "libvulkan_lvp.so")
DRIVER = Path("lib/libpickscope_lavapipe.so")
NO_DRIVER = {"VK_ICD_FILENAMES": "none.json", "VK_DRIVER_FILES": "none.json"}


@pytest.fixture(autouse=True)
def _unpacked(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PICKSCOPE_VALIDATE")
    for folder in "bin", "lib", "system":
        Path(folder).mkdir()
    shutil.copy(COMMAND, "bin")
    DRIVER.symlink_to(LAVAPIPE)
    Path("model.obj").write_text("v 5 5 0\nv 6 5 0\nv 5 6 0\nv -1 -1 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3\nf 4 5 6\n")


def run(*arguments, env, status=0):
    done = subprocess.run(["bin/pickscope", *arguments], capture_output=True, text=True, env=os.environ | env)
    assert done.returncode == status, done.stderr
    return done.stdout if status == 0 else done.stderr


def assert_bundled_driver_picks(env):
    assert run("devices", env=env).splitlines()[1].endswith(", bundled with Pickscope")
    flags = ["--size=64x48", "--eye=0,0,3", "--target=0,0,0", "--style=plain", "--at=32,24"]
    assert json.loads(run("pick", "model.obj", *flags, env=env))["index"] == 1


def with_loader(*sources):
    subprocess.run(["cc", "-shared", "-fPIC", "-o", "system/libvulkan.so.1", "-xc", *sources], check=True)
    return {"LD_LIBRARY_PATH": "system"}


def test_a_usable_device_of_the_system_wins():
    listing = run("devices", env={})
    assert "from the system" in listing and "bundled" not in listing


def test_it_serves_when_the_loader_has_no_driver():
    assert_bundled_driver_picks(NO_DRIVER)
    [report] = json.loads(run("doctor", "--json", env=NO_DRIVER))["devices"]
    assert report["bundled"] and report["used"] and report["passed"]


def test_it_serves_when_there_is_no_loader():
    assert_bundled_driver_picks(with_loader("/dev/null"))


def test_it_serves_when_no_device_is_usable_and_those_are_listed():
    env = with_loader(Path(__file__).with_name("old_loader.c"))
    assert_bundled_driver_picks(env)
    assert all(words in run("devices", env=env) for words in ["1: Old GPU\n", "it lacks Vulkan 1.2"])
    assert "it lacks Vulkan 1.2" in run("doctor", env=env)


def test_it_can_be_asked_for():
    assert_bundled_driver_picks({"PICKSCOPE_DEVICE": "bundled"})
    DRIVER.unlink()
    assert "PICKSCOPE_DEVICE=bundled matches no" in run("devices", env={"PICKSCOPE_DEVICE": "bundled"}, status=1)


def test_validation_is_never_dropped_for_it():
    assert "Vulkan" in run("devices", env=NO_DRIVER | {"PICKSCOPE_VALIDATE": "1"}, status=1)


def test_a_damaged_one_is_named():
    DRIVER.unlink()
    DRIVER.write_text("cut short")
    assert DRIVER.name in run("devices", env=NO_DRIVER, status=1)


def test_it_draws_in_a_window(desktop):
    Path("red.obj").write_text("v -1 -1 0 1 0 0\nv 1 -1 0 1 0 0\nv 0 1 0 1 0 0\nf 1 2 3\n")
    env = os.environ | NO_DRIVER | {"DISPLAY": desktop.environment["DISPLAY"]}
    with subprocess.Popen(["bin/pickscope", "red.obj"], env=env, stderr=subprocess.PIPE, text=True) as program:
        try:
            window, _, _ = desktop.window(program)
            deadline = time.monotonic() + desktop.patience
            while True:
                screen = np.array(ImageGrab.grab(xdisplay=env["DISPLAY"]), int)
                if np.count_nonzero(screen[..., 0] > screen[..., 2] + 100) > 5000:
                    break
                assert program.poll() is None and time.monotonic() < deadline, "no red triangle appeared"
                time.sleep(0.2)
            desktop.xdotool("windowfocus", window, "key", "ctrl+q")
            assert (program.communicate(timeout=desktop.patience)[1], program.returncode) == ("", 0)
        finally:
            program.kill()
