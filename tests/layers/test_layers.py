"""Each folder includes only the layers below it, and the public headers show none of the libraries behind them."""

import os
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SUFFIXES = {".cpp", ".hpp", ".h", ".glsl", ".comp", ".vert", ".frag"}
INCLUDE = re.compile(r'^\s*#\s*include\s*[<"]([^>"]+)[>"]', re.MULTILINE)

PUBLIC = "include"
LAYERS = ["src/geometry", "src/scene", "src/io", "src/gpu", "src/render", "src/pick", "src/viewer"]
CLIENTS = ["src/cli", "python", "examples"]

# Lower layers that a folder must not know either.
BARRED = {"src/gpu": {"src/scene", "src/io"}, "src/viewer": {"src/io"}}

# The Python package also runs the command.
ALSO = {"python": {"src/cli"}}

# Libraries that only some folders may include.
HOMES = {
    re.compile(r"vulkan/|volk\.h"): {"src/gpu", "src/render", "src/pick", "src/viewer"},
    re.compile(r"GLFW/|imgui"): {"src/viewer"},
}


def folder_of(path):
    """The layer or client that a path from the project's root is in."""
    return "/".join(path.parts[:2]) if path.parts[0] == "src" else path.parts[0]


def allowed_folders(folder):
    below = LAYERS[: LAYERS.index(folder)] if folder in LAYERS else []
    return {PUBLIC, folder, *below, *ALSO.get(folder, ())} - BARRED.get(folder, set())


def resolve(root, file, name):
    """The project's file that an include names, as a path from the root; None for a library's header."""
    for base in (file.parent, root / "src", root / PUBLIC):
        if (base / name).is_file():
            return Path(os.path.relpath(base / name, root))
    return None


def may_include(root, file, name):
    folder = folder_of(file.relative_to(root))
    if target := resolve(root, file, name):
        return folder_of(target) in allowed_folders(folder)
    if folder == PUBLIC:
        return re.fullmatch(r"[a-z_]+", name) is not None  # The standard library alone.
    return all(folder in homes for library, homes in HOMES.items() if library.match(name))


def sources(root):
    tops = {Path(folder).parts[0] for folder in [PUBLIC, *LAYERS, *CLIENTS]}
    return sorted(file for top in tops for file in (root / top).rglob("*") if file.suffix in SUFFIXES)


def violations(root):
    return [
        f"{file.relative_to(root)} includes {name}"
        for file in sources(root)
        for name in INCLUDE.findall(file.read_text())
        if not may_include(root, file, name)
    ]


def test_the_project_includes_only_downward():
    assert violations(ROOT) == []


def test_every_source_is_in_a_known_folder():
    folders = {folder_of(file.relative_to(ROOT)) for file in sources(ROOT)}
    assert {PUBLIC, LAYERS[0]} <= folders <= {PUBLIC, *LAYERS, *CLIENTS}


@pytest.mark.parametrize(
    ("file", "include", "allowed"),
    [
        ("src/pick/a.cpp", '"scene/own.hpp"', True),
        ("src/pick/a.cpp", "<volk.h>", True),
        ("src/cli/a.cpp", '"own.hpp"', True),
        ("src/cli/a.cpp", "<pickscope/own.hpp>", True),
        ("include/pickscope/a.hpp", "<string_view>", True),
        ("src/scene/a.cpp", '"render/own.hpp"', False),
        ("src/scene/a.cpp", "<render/own.hpp>", False),
        ("src/scene/a.cpp", '"../pick/own.hpp"', False),
        ("src/scene/a.cpp", "<vulkan/vulkan.h>", False),
        ("src/render/shade/a.comp", '"pick/own.hpp"', False),
        ("src/render/a.cpp", "<GLFW/glfw3.h>", False),
        ("src/gpu/a.cpp", '"scene/own.hpp"', False),
        ("src/viewer/a.cpp", '"io/own.hpp"', False),
        ("src/viewer/a.cpp", '"cli/own.hpp"', False),
        ("src/cli/a.cpp", '"geometry/own.hpp"', False),
        ("python/a.cpp", '"scene/own.hpp"', False),
        ("examples/a.cpp", '"../src/io/own.hpp"', False),
        ("include/pickscope/a.hpp", '"geometry/own.hpp"', False),
        ("include/pickscope/a.hpp", "<vulkan/vulkan.h>", False),
        ("include/pickscope/a.hpp", "<GLFW/glfw3.h>", False),
        ("include/pickscope/a.hpp", "<imgui.h>", False),
        ("include/pickscope/a.hpp", "<embree3/rtcore.h>", False),
        ("include/pickscope/a.hpp", "<glm/vec3.hpp>", False),
    ],
)
def test_the_check_tells_good_includes_from_bad(tmp_path, file, include, allowed):
    headers = {f"{folder}/own.hpp": "" for folder in ["include/pickscope", *LAYERS, *CLIENTS]}
    for name, text in {**headers, file: f"#include {include}\n"}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert violations(tmp_path) == ([] if allowed else [f"{file} includes {include[1:-1]}"])
