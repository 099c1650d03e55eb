#include "io/reading/impostors.hpp"

#include <fmt/core.h>

#include <array>

#include "base/encoding.hpp"
#include "io/reading/text.hpp"

namespace pickscope::io {

namespace {

/// How each starts, and the error.
constexpr std::array<std::pair<std::string_view, std::string_view>, 5> wrappers{{
    {"version https://git-lfs", "this is a Git LFS pointer; fetch the real file with `git lfs pull`"},
    {"\x1F\x8B\x08", "the file is compressed; unpack it with `gunzip`"},
    {"PK\x03\x04", "this is a ZIP archive; unpack it"},
    {"<!DOCTYPE html", "this is a web page, not the file that it links to"},
    {"<!doctype html", "this is a web page, not the file that it links to"},
}};

struct Namesake {
    std::string_view extension;
    std::string_view start;  ///< In lower case: of the first line that is no comment, after any control bytes.
    std::string_view what;
    std::string_view export_as;
};

constexpr std::array<Namesake, 6> namesakes{{
    {".mesh", "mfem ", "an MFEM mesh, not a MEDIT one", "VTK"},
    {".mesh", "[meshserializer", "an OGRE mesh, not a MEDIT one", "glTF or OBJ"},
    {".mesh", "mesh3d", "a Netgen mesh, not a MEDIT one", "Gmsh or VTK"},
    {".mesh", "areamesh2", "a Netgen mesh, not a MEDIT one", "Gmsh or VTK"},
    {".msh", "mfem ", "an MFEM mesh, not a Gmsh one", "VTK"},
    {".msh", "mesh ", "a GiD mesh, not a Gmsh one", "VTK"},
}};

}  // namespace

void refuse_wrappers(Source& source) {
    for (const auto& [start, cause] : wrappers) {
        if (source.bytes().starts_with(start)) source.fail(cause);
    }
}

void refuse_namesakes(Source& source) {
    TextCursor text(source, {.comments = true});
    text.next_line();
    const std::string start = base::lower_case(source.text().substr(text.place().offset, 32));
    const std::string extension = base::lower_case(source.path().extension().string());
    for (const Namesake& other : namesakes) {
        if (extension == other.extension && start.starts_with(other.start)) {
            text.fail(fmt::format("this is {}; export it as {}", other.what, other.export_as));
        }
    }
}

}  // namespace pickscope::io
