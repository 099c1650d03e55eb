"""Each folder knows only the layers below it, and each library and the operating system stay in their own folders."""

import os
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SUFFIXES = {".cpp", ".hpp", ".h", ".glsl", ".comp", ".vert", ".frag"}
INCLUDE = re.compile(r'^\s*#\s*include\s*[<"]([^>"]+)[>"]', re.MULTILINE)

PUBLIC = "include"
LAYERS = [
    f"src/{name}"
    for name in ("base", "geometry", "scene", "io", "gpu", "render", "pick", "view", "interact", "ui", "window")
]
CLIENTS = ["src/cli", "python", "examples"]

# Lower layers that a folder must not know either.
BARRED = {
    "src/gpu": {"src/geometry", "src/scene", "src/io"},
    "src/render": {"src/io"},
    "src/interact": {"src/gpu", "src/render"},
    "src/ui": {"src/io"},
    "src/window": {"src/io"},
}

# The Python package also runs the command.
ALSO = {"python": {"src/cli"}}

# The folders that may include each library. Any other header from outside, but for the C++ library's, counts as the
# operating system's.
HOMES = {
    r"fmt/": {*LAYERS, *CLIENTS},
    r"glm/": set(LAYERS) - {"src/base"},
    r"oneapi/": {"src/base"},
    r"draco/|meshoptimizer\.h|nlohmann/|pugixml\.hpp|stb_image|uchardet\.h": {"src/io"},
    r"fast_float/": {"src/io", "src/cli"},
    r"zlib\.h": {"src/io", "src/gpu"},
    r"spirv-tools/|pmmintrin\.h": {"src/gpu"},
    r"vulkan/|volk\.h": {"src/gpu", "src/render", "src/pick", "src/ui", "src/window"},
    r"spirv/": {"src/render", "src/pick", "src/ui", "src/window"},  # The compiled shaders.
    r"stb_truetype\.h": {"src/render"},
    r"imgui": {"src/ui"},
    r"GLFW/|X11/": {"src/window"},
    r"CLI/": {"src/cli"},
    r"nanobind/": {"python"},
}
SYSTEM_HOME = "src/base"

# What some folders must not even name.
ENGINE = {"src/render", "src/pick"}
UNKNOWN_TO = {
    r"\b(getenv|setenv|system|popen)\(": {*LAYERS, *CLIENTS} - {SYSTEM_HOME},
    r"\bView(::|&)|\bclass View\b": {"src/base", "src/geometry", "src/scene", "src/gpu", *ENGINE},
    r"\bStructureKind\b|scene/structures/(volume|frustum)": ENGINE,
    r"\bImGui::|\bIm(Vec|Draw|U32)": {PUBLIC, *LAYERS, *CLIENTS} - {"src/ui"},
    # Windows' headers define these as macros. Only a use as a name in code is matched, not a word in a comment.
    r"(?m)^[^/\"\n]*\b(far|near|small)\b": {PUBLIC, *LAYERS, *CLIENTS},
    r"\bglfw[A-Z]|\bGLFW[a-z_]": {PUBLIC, *LAYERS, *CLIENTS} - {"src/window"},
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
    if re.fullmatch(r"[a-z_]+", name):
        return True  # The C++ library.
    return folder in next((homes for library, homes in HOMES.items() if re.match(library, name)), {SYSTEM_HOME})


def sources(root):
    tops = {Path(folder).parts[0] for folder in [PUBLIC, *LAYERS, *CLIENTS]}
    return sorted(file for top in tops for file in (root / top).rglob("*") if file.suffix in SUFFIXES)


def violations(root):
    for file in sources(root):
        text, path = file.read_text(), file.relative_to(root)
        yield from (f"{path} includes {name}" for name in INCLUDE.findall(text) if not may_include(root, file, name))
        for word, folders in UNKNOWN_TO.items():
            if folder_of(path) in folders and (found := re.search(word, text)):
                yield f"{path} names {found[0]}"


def write(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)


def test_the_project_keeps_its_layers():
    assert list(violations(ROOT)) == []


def test_every_source_is_in_a_known_folder():
    folders = {folder_of(file.relative_to(ROOT)) for file in sources(ROOT)}
    assert folders == {PUBLIC, *LAYERS, *CLIENTS}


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
        ("src/pick/a.cpp", '"view/own.hpp"', False),
        ("src/base/a.cpp", "<unistd.h>", True),
        ("src/base/a.cpp", '"geometry/own.hpp"', False),
        ("src/geometry/a.cpp", "<sys/mman.h>", False),
        ("src/cli/a.cpp", "<unistd.h>", False),
        ("python/a.cpp", "<windows.h>", False),
        ("src/interact/a.cpp", "<imgui.h>", False),
        ("src/interact/a.cpp", "<volk.h>", False),
        ("src/interact/a.cpp", '"gpu/own.hpp"', False),
        ("src/ui/a.cpp", "<imgui.h>", True),
        ("src/ui/a.cpp", "<GLFW/glfw3.h>", False),
        ("src/ui/a.cpp", '"io/own.hpp"', False),
        ("src/window/a.cpp", "<GLFW/glfw3.h>", True),
        ("src/window/a.cpp", "<imgui.h>", False),
        ("src/window/a.cpp", '"cli/own.hpp"', False),
        ("src/cli/a.cpp", '"geometry/own.hpp"', False),
        ("python/a.cpp", '"scene/own.hpp"', False),
        ("examples/a.cpp", '"../src/io/own.hpp"', False),
        ("include/pickscope/a.hpp", '"geometry/own.hpp"', False),
        ("include/pickscope/a.hpp", "<vulkan/vulkan.h>", False),
        ("include/pickscope/a.hpp", "<GLFW/glfw3.h>", False),
        ("include/pickscope/a.hpp", "<imgui.h>", False),
        ("include/pickscope/a.hpp", "<pugixml.hpp>", False),
        ("include/pickscope/a.hpp", "<glm/vec3.hpp>", False),
    ],
)
def test_the_check_tells_good_includes_from_bad(tmp_path, file, include, allowed):
    headers = {f"{folder}/own.hpp": "" for folder in ["include/pickscope", *LAYERS, *CLIENTS]}
    write(tmp_path, {**headers, file: f"#include {include}\n"})
    assert list(violations(tmp_path)) == ([] if allowed else [f"{file} includes {include[1:-1]}"])


def test_the_check_finds_a_name_that_windows_takes(tmp_path):
    write(tmp_path, {"src/base/a.cpp": "double near = 1;", "src/base/b.cpp": "double near_plane;  // Not far."})
    assert [line.split()[0] for line in violations(tmp_path)] == ["src/base/a.cpp"]


@pytest.mark.parametrize(
    ("code", "home", "stranger"),
    [
        ('std::getenv("HOME");', "src/base", "src/gpu"),
        ("void draw(View& view);", "src/view", "src/pick"),
        ("kind == StructureKind::mesh", "src/scene", "src/render"),
        ("ImGui::End();", "src/ui", "src/window"),
        ("struct GLFWwindow;", "src/window", "src/ui"),
    ],
)
def test_the_check_finds_a_name_away_from_its_home(tmp_path, code, home, stranger):
    write(tmp_path, {f"{home}/a.cpp": code, f"{stranger}/a.cpp": code})
    assert [line.split()[0] for line in violations(tmp_path)] == [f"{stranger}/a.cpp"]
