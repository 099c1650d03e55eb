/// The formats that can be read. A new one is a file in formats/ that defines a `Format`, and a line in load.cpp.
#pragma once

#include <pickscope/scene.hpp>
#include <span>
#include <string_view>

#include "io/reading/source.hpp"

namespace pickscope::io {

/// How much a file's content looks like a format.
enum class Likeness : std::uint8_t {
    none,
    plausible,  ///< Enough for a file whose extension names no format.
    certain,    ///< It has the format's signature, which overrules its extension.
};

struct Format {
    std::string_view name;
    std::string_view extensions;  ///< In lower case, each with its dot, separated by spaces.

    /// Looks at the start of a file. It never fails or warns.
    Likeness (*recognise)(Source& source);

    /// Adds a file's content to an empty scene, which is thrown away if it fails.
    void (*read)(Source& source, Scene& scene);
};

std::span<const Format* const> all_formats();

/// Reads bytes into a new scene, in the format that suits them unless one is given. The disk is touched only for the
/// files that they name.
Scene read_scene(Source& source, const Format* format = nullptr);

}  // namespace pickscope::io
