#include "io/formats/mtl.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/disk.hpp"
#include "io/encoding.hpp"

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
    if (whole.empty() || read_file(whole)) return;

    line.move_to(start);
    std::vector<std::string_view> missing;
    bool found_any = false;
    while (line.has_word()) {
        const std::string_view name = line.word();
        if (read_file(name)) {
            found_any = true;
        } else {
            missing.push_back(name);
        }
    }
    if (!found_any) missing = {whole};
    for (const std::string_view name : missing) {
        line.warn(fmt::format("the material file {} is missing", excerpt(name)));
    }
}

bool MaterialLibrary::read_file(std::string_view name) {
    const auto path = finder_.find(model_.path().parent_path(), name);
    if (!path) return false;
    if (!files_.insert(*path).second) return true;
    try {
        const InputFile file(*path);
        Source source(*path, file.bytes());
        read_materials(source);
        model_.warn_of(source);
    } catch (const Error& error) {
        model_.warn(error.what());
    }
    return true;
}

void MaterialLibrary::read_materials(Source& source) {
    TextCursor text(source, {.comments = true, .continuation = true});
    Material* material = nullptr;
    while (text.next_line()) {
        const std::string keyword = lower_case(text.word());
        if (keyword == "newmtl") material = &materials_[printable(text.rest())];
        if (material == nullptr) continue;
        if (keyword == "kd") {
            read_color(text, *material);
        } else if (keyword == "map_kd") {
            read_texture(source, text, *material);
        } else if (keyword.starts_with("map_") || keyword == "bump" || keyword == "disp" || keyword == "norm") {
            text.warn("only diffuse textures are drawn; the other maps are ignored");
        } else if (keyword == "d" && parse_number(text.word()).value_or(1) < 1) {
            text.warn("materials are drawn opaque");
        }
    }
}

void MaterialLibrary::read_texture(Source& source, TextCursor& text, Material& material) {
    static const std::set<std::string_view> one_word_options{"-blendu", "-blendv",  "-bm",     "-boost", "-cc",
                                                             "-clamp",  "-imfchan", "-texres", "-type",  "-colorspace"};
    for (;;) {
        const Place before = text.place();
        const std::string option = lower_case(text.word());
        if (option == "-o" || option == "-s") {
            const std::vector<double> numbers = take_numbers(text);
            Vec2& pair = option == "-o" ? material.offset : material.scale;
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
    if (text.has_word()) material.texture = find_texture(source, finder_, text.rest());
}

std::vector<Material> MaterialLibrary::find(const std::vector<std::string>& names) {
    std::vector<Material> found;
    for (const std::string& name : names) {
        const auto entry = materials_.find(name);
        found.push_back(entry == materials_.end() ? Material{} : entry->second);
        if (entry == materials_.end() && !files_.empty() && name != "default") {
            model_.warn(fmt::format("the material {} is in no material file", excerpt(name)));
        }
    }
    return found;
}

}  // namespace pickscope::io
