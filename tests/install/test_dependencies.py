"""CMake takes the system's copy of a library where that suits, and otherwise the pinned release.

The library is a made-up `toy`, whose release is an archive on disk and whose header says where it is from.
"""

import hashlib
import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

CMAKE = Path(__file__).parents[2] / "cmake"
ENTRIES = json.loads((CMAKE / "dependencies.json").read_text())
PROJECT = f"""
cmake_minimum_required(VERSION 3.25)
project(user C)
file(READ list.json pickscope_dependency_list)
include({CMAKE}/dependencies.cmake)
function(pickscope_build_toy target source)
    pickscope_use_headers(${{target}} ${{source}})
endfunction()
pickscope_dependencies(toy)
add_executable(user user.c)
target_link_libraries(user dependency::toy)
"""
WAYS = [{"cmake_package": "toy", "cmake_target": "toy::toy"}, {"pkg_config": "toy"}]


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


def add_copy(folder):
    write(f"{folder}/toy.h", f'#define ORIGIN "{folder}"\n')
    write(f"{folder}/COPYING", "Do as you like.")


def install(version):
    add_copy("system")
    headers = Path("system").resolve()
    write("system/lib/pkgconfig/toy.pc", f"Name: toy\nDescription: toy\nVersion: {version}\nCflags: -I{headers}\n")
    write(
        "system/lib/cmake/toy/toy-config.cmake",
        f"add_library(toy::toy INTERFACE IMPORTED)\ntarget_include_directories(toy::toy INTERFACE {headers})\n",
    )
    write(
        "system/lib/cmake/toy/toy-config-version.cmake",
        f"set(PACKAGE_VERSION {version})\nset(PACKAGE_VERSION_COMPATIBLE TRUE)\n",
    )


def configure(fields, *flags):
    add_copy("release")
    archive = Path(shutil.make_archive("toy", "gztar", ".", "release")).resolve()
    entry = {"lowest": "2.9", "pinned": "3.0", "licence": "MIT", "licence_file": "COPYING", "url": archive.as_uri()}
    write(
        "list.json", json.dumps({"toy": entry | {"sha256": hashlib.sha256(archive.read_bytes()).hexdigest()} | fields})
    )
    write("CMakeLists.txt", PROJECT)
    write("user.c", "#include <stdio.h>\n#include <toy.h>\nint main(void) { fputs(ORIGIN, stdout); }\n")
    command = ["cmake", "-B", "built", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={Path('system').resolve()}", *flags]
    return subprocess.run(command, capture_output=True, text=True)


def origin(fields, *flags):
    done = configure(fields, *flags)
    assert done.returncode == 0, done.stderr
    subprocess.run(["cmake", "--build", "built"], check=True)
    return subprocess.run(["built/user"], capture_output=True, text=True).stdout


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(("version", "expected"), [("2.10", "system"), ("2.8", "release"), (None, "release")])
def test_the_systems_copy_is_taken_if_it_is_new_enough(way, version, expected):
    if version:
        install(version)
    assert origin(way) == expected


def test_the_pinned_release_can_be_asked_for_and_brings_its_licence():
    install("3.0")
    assert origin(WAYS[0], "-DPICKSCOPE_PINNED=ALL") == "release"
    assert "Do as you like." in Path("built/licences/toy.txt").read_text()


def test_a_folder_of_sources_spares_the_download():
    add_copy("sources/toy")
    assert (
        origin(WAYS[0] | {"url": "file:///none"}, f"-DPICKSCOPE_SOURCES={Path('sources').resolve()}") == "sources/toy"
    )


def test_an_archive_with_another_hash_is_refused():
    done = configure(WAYS[0] | {"sha256": "0" * 64})
    assert done.returncode != 0
    assert "hash" in (done.stdout + done.stderr).lower()


@pytest.mark.parametrize("name", ENTRIES)
def test_each_entry_is_whole(name):
    entry = ENTRIES[name]
    assert entry.keys() >= {"lowest", "pinned", "licence", "licence_file", "debian"}
    assert entry["url"].startswith("https://") and re.fullmatch("[0-9a-f]{64}", entry["sha256"])
    assert re.search(rf"pickscope_(build_|fetch\(){name}\b", (CMAKE / "recipes.cmake").read_text())
