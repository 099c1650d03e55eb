#include "io/formats/obj/mtl.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/disk.hpp"
#include "base/encoding.hpp"

namespace pickscope::io {

namespace {

/// Takes as many of the next words as are numbers, up to three.
std::vector<double> take_numbers(TextCursor& text) {
    std::vector<double> numbers;
    while (numbers.size() < 3) {
        const Place before = text.place();
        const std::string_view word = text.word();
        std::optional<double> number = parse_number(word);
        if (!number) number = parse_number(word, ',');
        if (!number) {
            text.move_to(before);
            break;
        }
        numbers.push_back(*number);
    }
    return numbers;
}

void read_color(TextCursor& text, Material& material) {
    std::vector<double> channels = take_numbers(text);
    if (channels.size() == 1) channels.resize(3, channels.front());
    if (channels.size() != 3) return text.warn("a diffuse colour that is not RGB is ignored");
    const double scale = std::ranges::max(channels) < 2 ? 1 : 255;
    material.color.emplace();
    for (std::size_t c = 0; c < 3; ++c) {
        (*material.color)[c] = channels[c] > 0 ? static_cast<float>(std::min(channels[c] / scale, 1.0)) : 0;
    }
}

}  // namespace

void MaterialLibrary::read(TextCursor& line) {
    // Spaces separate names, but are also common inside one.
    const Place start = line.place();
    const std::string_view whole = line.rest();
    is_named_ = is_named_ || !whole.empty();
    if (whole.empty() || read_file(finder_.find_beside(model_, whole))) return;

    line.move_to(start);
    std::vector<std::string_view> missing;
    bool found_any = false;
    while (line.has_word()) {
        const std::string_view name = line.word();
        if (read_file(finder_.find_beside(model_, name))) {
            found_any = true;
        } else {
            missing.push_back(name);
        }
    }
    if (!found_any) missing = {whole};
    for (const std::string_view name : missing) {
        line.warn(fmt::format("the material file {} is missing", base::excerpt(model_.to_utf8(name))));
    }
}

bool MaterialLibrary::read_file(const std::optional<std::filesystem::path>& path) {
    if (!path) return false;
    if (!files_.insert(*path).second) return true;
    try {
        const base::InputFile file(*path);
        Source source(*path, file.bytes());
        source.parent = &model_;
        read_materials(source);
        model_.warn_of(source);
    } catch (const Error& error) {
        model_.warn(error.what());
    }
    return true;
}

void MaterialLibrary::read_materials(Source& source) {
    TextCursor text(source, {.comments = true, .continuation = true});
    std::optional<std::string> name;
    Material material;
    while (text.next_line()) {
        const std::string keyword = base::lower_case(text.word());
        if (keyword == "newmtl") {
            if (name) keep(source, *name, material);
            name = source.decode_name(text.rest());
            material = {};
        }
        if (!name) continue;
        if (keyword == "kd") {
            read_color(text, material);
        } else if (keyword == "map_kd") {
            material.texture = read_map(source, text, material);
        } else if (keyword == "map_d") {
            // Both maps are laid on alike, and the diffuse one says how.
            Material unused;
            material.opacity_map = read_map(source, text, material.texture.empty() ? material : unused);
        } else if (keyword.starts_with("map_") || keyword == "bump" || keyword == "disp" || keyword == "norm") {
            text.warn("only diffuse textures and opacity maps are drawn; the other maps are ignored");
        } else if (keyword == "d" && parse_number(text.word()).value_or(1) < 1) {
            text.warn("materials are drawn opaque");
        }
    }
    if (name) keep(source, *name, material);
}

void MaterialLibrary::keep(Source& source, const std::string& name, const Material& material) {
    Material& kept = materials_.try_emplace(name, material).first->second;
    if (kept == material) return;
    kept = material;
    source.warn(fmt::format("two different materials are named {}; the last is used", base::excerpt(name)));
}

/// Returns the image, and notes its offset and scale in `placement`.
std::filesystem::path MaterialLibrary::read_map(Source& source, TextCursor& text, Material& placement) {
    static const std::set<std::string_view> one_word_options{"-blendu", "-blendv",  "-bm",     "-boost", "-cc",
                                                             "-clamp",  "-imfchan", "-texres", "-type",  "-colorspace"};
    for (;;) {
        const Place before = text.place();
        const std::string option = base::lower_case(text.word());
        if (option == "-o" || option == "-s") {
            const std::vector<double> numbers = take_numbers(text);
            Vec2& pair = option == "-o" ? placement.offset : placement.scale;
            std::copy_n(numbers.begin(), std::min<std::size_t>(numbers.size(), 2), pair.begin());
        } else if (option == "-t" || option == "-mm") {
            take_numbers(text);
        } else if (one_word_options.contains(option)) {
            text.word();
        } else {
            text.move_to(before);
            break;
        }
    }
    return text.has_word() ? find_texture(source, finder_, text.rest()) : std::filesystem::path();
}

std::vector<Material> MaterialLibrary::find(const std::vector<std::string>& names) {
    if (!is_named_) read_file(finder_.find(model_.path().parent_path(), model_.path().stem().string() + ".mtl"));
    std::vector<Material> found;
    for (const std::string& name : names) {
        const auto entry = materials_.find(name);
        found.push_back(entry == materials_.end() ? Material{} : entry->second);
        if (entry == materials_.end() && !files_.empty() && name != "default") {
            model_.warn(fmt::format("the material {} is in no material file", base::excerpt(name)));
        }
    }
    return found;
}

std::optional<Material> MaterialLibrary::find_unnamed() {
    if (materials_.size() == 1) return materials_.begin()->second;
    if (!materials_.empty()) {
        model_.warn(
            fmt::format("no 'usemtl' line chooses among its {} materials, so none is drawn", materials_.size()));
    }
    return {};
}

}  // namespace pickscope::io
