/// Chooses a file's reader, and makes loading all or nothing.
#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <pickscope/files.hpp>

#include "base/disk.hpp"
#include "base/encoding.hpp"
#include "io/formats.hpp"
#include "io/formats/colmap.hpp"
#include "io/formats/table/layout.hpp"
#include "io/reading/impostors.hpp"
#include "scene/snapshot.hpp"

namespace pickscope {

namespace io {

extern const Format gltf_format;
extern const Format obj_format, off_format, ply_format, stl_format;
extern const Format colmap_format, gmsh_format, medit_format, vtk_legacy_format, vtk_xml_format;
extern const Format las_format, table_format;

namespace {

/// On a tie the earlier one wins, so tables, which much else resembles, come last.
constexpr std::array formats{&gltf_format,       &obj_format,     &off_format,  &ply_format,
                             &stl_format,        &colmap_format,  &gmsh_format, &medit_format,
                             &vtk_legacy_format, &vtk_xml_format, &las_format,  &table_format};

constexpr int signature_score = 8;

/// A signature counts most, then the extension, then a plausible content, and least an extension that says only "text".
int score(const Format& format, Source& source) {
    const std::string extension = base::lower_case(source.path().extension().string()) + ' ';
    const std::string extensions = std::string(format.extensions) + ' ';
    const bool is_named = extension.size() > 1 && extensions.find(extension) != std::string::npos;
    const Likeness likeness = format.recognise(source);
    const int for_name = !is_named ? 0 : extension == ".txt " ? 1 : 4;
    return (likeness == Likeness::certain ? signature_score : likeness == Likeness::plausible ? 2 : 0) + for_name;
}

const Format& choose_format(Source& source) {
    if (source.bytes().empty()) source.fail("the file is empty");
    refuse_wrappers(source);
    std::array<int, formats.size()> scores{};
    std::ranges::transform(formats, scores.begin(), [&](const Format* format) { return score(*format, source); });
    const auto best = std::ranges::max_element(scores);
    if (*best < signature_score) refuse_namesakes(source);
    if (*best > 0) return *formats[best - scores.begin()];

    std::string names;
    for (const Format* format : formats) names += fmt::format("{}{}", names.empty() ? "" : ", ", format->name);
    source.fail(fmt::format("neither its extension nor its content is of a format that can be read: {}", names));
}

}  // namespace

std::span<const Format* const> all_formats() { return formats; }

Scene read_scene(Source& source, const Format* format) {
    Scene scene;
    try {
        (format != nullptr ? *format : choose_format(source)).read(source, scene);
    } catch (const Error& error) {
        // What the scene refuses is the file's fault, not the caller's.
        if (error.code() == ErrorCode::invalid_argument) source.fail(error.what());
        throw;
    }
    return scene;
}

}  // namespace io

std::vector<Structure> Scene::load(const std::filesystem::path& path, const LoadOptions& options) {
    io::table::check_options(options.table);
    const std::optional<io::CodePage> encoding = io::CodePage::named(options.encoding);
    if (!encoding && !options.encoding.empty()) {
        throw Error(
            ErrorCode::invalid_argument,
            fmt::format("encoding: expected a name that `iconv --list` shows, such as GBK or windows-1251, got {}",
                        base::excerpt(options.encoding)));
    }
    double done = 0;
    const auto report = [&](double share) {
        done = std::max(done, share);
        if (options.on_progress && !options.on_progress(done)) {
            throw Error(ErrorCode::cancelled, fmt::format("loading {} was cancelled", base::shown(path)));
        }
    };
    const std::filesystem::path entry = io::file_to_open(path);
    const base::InputFile file(entry, [&](double share) { report(0.15 * share); });
    io::Source source(entry, file.bytes(), [&](double share) { report(0.15 + 0.7 * share); });
    source.table_options = options.table;
    source.encoding = encoding;
    source.confined = options.confined;
    Scene scratch = io::read_scene(source);

    // The callbacks come before the scene changes, since they may throw.
    report(1);
    for (const std::string& warning : source.warnings()) {
        if (options.on_warning) {
            options.on_warning(warning);
        } else {
            std::fprintf(stderr, "pickscope: warning: %s\n", warning.c_str());
        }
    }
    return scene::adopt(*this, scratch);
}

Scene load(const std::filesystem::path& path, const LoadOptions& options) {
    Scene scene;
    scene.load(path, options);
    return scene;
}

}  // namespace pickscope
