"""A project outside the checkout builds against Pickscope, then loads, renders and picks."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from PIL import Image

ROOT = Path(__file__).parents[2]
BUILD = Path(os.environ.get("PICKSCOPE_BIN", ROOT / "build/release/bin/pickscope")).resolve().parents[1]


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True, timeout=3600)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "tests/install/consumer", "consumer")
    Path("model.obj").write_text("v 5 5 0\nv 6 5 0\nv 5 6 0\nv -1 -1 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3\nf 4 5 6\n")


def build_and_use(*settings):
    run("cmake", "-S", "consumer", "-B", "built", "-G", "Ninja", *settings)
    run("cmake", "--build", "built", "--target", "consumer")
    assert run("built/consumer") == "model 1\n"
    picture = Image.open("model.png")
    assert picture.getpixel((32, 24)) != picture.getpixel((0, 0))


def test_find_package_after_installing():
    run("cmake", "--install", BUILD, "--prefix", Path("prefix").resolve())
    assert "model" in run("prefix/bin/pickscope", "info", "model.obj")
    build_and_use(f"-DCMAKE_PREFIX_PATH={Path('prefix').resolve()}")


def test_the_debian_package_has_the_files_and_names_what_they_need():
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", Path.cwd())
    [package] = Path().glob("pickscope_*.deb")
    assert all(name in run("dpkg-deb", "--field", package, "Depends") for name in ("libvulkan1", "libembree", "libtbb"))
    run("dpkg-deb", "--extract", package, "root")
    assert run("root/usr/bin/pickscope", "--version").startswith("pickscope ")
    assert Path("root/usr/include/pickscope/pickscope.hpp").exists()
    assert list(Path("root/usr").glob("lib/**/pickscope-config.cmake"))


def test_fetch_content_without_the_viewer(monkeypatch):
    # This builds the last commit's library again, unoptimised. With these settings ccache serves the next run.
    monkeypatch.setenv("CMAKE_CXX_COMPILER_LAUNCHER", "ccache")
    monkeypatch.setenv("CCACHE_BASEDIR", str(Path.cwd()))
    monkeypatch.setenv("CCACHE_SLOPPINESS", "pch_defines,time_macros,include_file_mtime,include_file_ctime")
    monkeypatch.setenv("CCACHE_DEPEND", "1")
    build_and_use(f"-DPICKSCOPE_GIT={ROOT.as_uri()}", "-DPICKSCOPE_VIEWER=OFF", "-DCMAKE_DISABLE_FIND_PACKAGE_glfw3=ON")
    assert "ImGui" not in run("nm", "--demangle", "built/consumer")
