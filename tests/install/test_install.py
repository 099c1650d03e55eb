"""A project outside the checkout builds against Pickscope, then loads, renders and picks."""

import os
import re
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


def functions_of(library, *flags):
    """The functions that a library defines out of line."""
    lines = run("nm", "--demangle", "--defined-only", *flags, library).splitlines()
    return {line.split(" T ", 1)[1] for line in lines if " T " in line}


def test_the_shared_library_exports_the_public_api_and_nothing_else():
    # A function or a member of a class, directly in the namespace, and no member of a private `Node`.
    public = re.compile(r"pickscope::([A-Z]\w*::)?(operator\W*|~?\w+)(\[abi:\w+\])?\(")
    defined = {name for name in functions_of(BUILD / "src/libpickscope.a") if public.match(name)}
    assert any(name.startswith("pickscope::View::pick(") for name in defined)
    assert functions_of(BUILD / "libpickscope.so", "--dynamic") == defined
    others = run("nm", "--demangle", "--defined-only", "--dynamic", BUILD / "libpickscope.so").splitlines()
    assert [
        line for line in others if not re.search(r" T | (typeinfo( name)?|vtable) for pickscope::Error$", line)
    ] == []


def test_the_debian_package_has_the_files_and_names_what_they_need():
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", Path.cwd())
    [package] = Path().glob("pickscope_*.deb")
    assert all(name in run("dpkg-deb", "--field", package, "Depends") for name in ("libvulkan1", "libdraco", "libtbb"))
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
    build_and_use(f"-DPICKSCOPE_GIT={ROOT.as_uri()}", "-DPICKSCOPE_VIEWER=OFF")
    assert "glfw3_DIR" not in Path("built/CMakeCache.txt").read_text()
    assert "ImGui" not in run("nm", "--demangle", "built/consumer")
