/// libFuzzer's way into the parser that PICKSCOPE_FUZZ names; without that, it lists them. `fuzz/run` drives it.
///
/// An input is a file's bytes. If it starts with a line `@@NAME`, each such line starts a file of that name, and the
/// first is the one that is loaded. Files go into the working directory, which should be an empty one.
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <map>
#include <pickscope/files.hpp>
#include <utility>

#include "base/encoding.hpp"
#include "io/formats.hpp"

namespace pickscope {
namespace {

struct Target {
    std::string extensions;  ///< Of the files that suit it as seeds.
    std::function<void(std::string_view)> parse;
};

/// A file for as long as one input is parsed.
class Scratch {
public:
    Scratch(std::string name, std::string_view bytes) : name(std::move(name)) {
        std::ofstream(this->name, std::ios::binary) << bytes;
    }
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() { std::remove(name.c_str()); }

    const std::string name;
};

void require(bool condition, std::string_view what) {
    if (condition) return;
    fmt::print(stderr, "broken promise: {}\n", what);
    std::abort();
}

void require_printable(const std::string& message) {
    require(std::ranges::none_of(base::code_points(message), base::is_control), "a message could steer a terminal");
}

/// Removes one file from the start of an input, and returns its bytes. `name` changes only if the file has one.
std::string_view take_file(std::string_view& input, std::string& name) {
    const std::size_t line_end = input.find('\n');
    if (!input.starts_with("@@") || line_end > 64) return std::exchange(input, {});
    name = input.substr(2, line_end - 2);
    std::ranges::replace_if(
        name, [](char c) { return c == '/' || c < ' '; }, '_');
    if (name.empty() || name.starts_with('.')) name.insert(0, 1, '_');
    const std::string_view bytes = input.substr(line_end + 1, input.substr(line_end + 1).find("\n@@"));
    input.remove_prefix(std::min(line_end + bytes.size() + 2, input.size()));
    return bytes;
}

/// Touches what a user would touch next, so that a scene that is not whole is found too.
void use(const Scene& scene) {
    require(!scene.structures().empty(), "a file was read as nothing");
    (void)scene_to_json(scene);
    for (const Structure& structure : scene.structures()) {
        const Element kind = structure.elements().front();
        const auto count = static_cast<std::int64_t>(structure.count(kind));
        if (count == 0) continue;
        (void)structure.vertices_of(kind, count - 1);
        (void)structure.values_of(kind, count - 1);
    }
}

void read_model(const io::Format* format, std::string name, std::string_view input) {
    // A copy that ends where its allocation does shows any read past the end.
    const std::string_view first = take_file(input, name);
    const std::vector<char> bytes(first.begin(), first.end());
    std::vector<std::unique_ptr<Scratch>> companions;
    while (!input.empty() && companions.size() < 8) {
        std::string other = "other";
        const std::string_view content = take_file(input, other);
        companions.push_back(std::make_unique<Scratch>(other, content));
    }
    if (bytes.empty()) return;
    io::Source source(name, {bytes.data(), bytes.size()});
    const Scene scene = io::read_scene(source, format);
    std::ranges::for_each(source.warnings(), require_printable);
    try {
        use(scene);
    } catch (const Error& error) {
        require(false, error.what());
    }
}

void read_materials(std::string_view input) {
    static const Scratch texture("a.ppm", "P6 2 2 255\nabcdefghijkl");
    const Scratch library("a.mtl", input);
    read_model(nullptr, "a.obj",
               "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 3 0\nvt 0 -2\n"
               "usemtl skin\nf 1/1 2/2 3/3\nusemtl image\nf 1/1 3/3 2/2\nusemtl plain\nf 1 2 3\n");
}

void read_selection(std::string_view input) {
    Scene scene;
    scene.add_mesh("quad", {{0, 0, 0}, {3, 0, 0}, {3, 3, 0}, {0, 3, 0}}, {{0, 1, 2}, {0, 2, 3}}).add_instance(identity);
    (void)selection_to_json(Selection::load(scene, Scratch("a.json", input).name));
}

std::map<std::string, Target> all_targets() {
    std::map<std::string, Target> targets{
        {"any", {"", [](std::string_view input) { read_model(nullptr, "a", input); }}},
        {"hdr", {".hdr", [](std::string_view input) { (void)load_panorama(Scratch("a.hdr", input).name); }}},
        {"mtl", {".mtl", read_materials}},
        {"selection", {".json", read_selection}},
        {"views", {".json", [](std::string_view input) { (void)views_to_json(views_from_json(input)); }}},
    };
    for (const io::Format* format : io::all_formats()) {
        std::string name = base::lower_case(format->name);
        std::ranges::replace(name, ' ', '-');
        const std::string file = fmt::format("a{}", format->extensions.substr(0, format->extensions.find(' ')));
        targets[name] = {std::string(format->extensions),
                         [=](std::string_view input) { read_model(format, file, input); }};
    }
    return targets;
}

const Target& chosen_target() {
    static const std::map<std::string, Target> targets = all_targets();
    const char* name = std::getenv("PICKSCOPE_FUZZ");
    if (name != nullptr && targets.contains(name)) return targets.at(name);
    for (const auto& [known, target] : targets) fmt::print("{} {}\n", known, target.extensions);
    std::exit(name == nullptr ? 0 : 2);
}

}  // namespace
}  // namespace pickscope

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
    pickscope::chosen_target();
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const pickscope::Target& target = pickscope::chosen_target();
    try {
        target.parse({reinterpret_cast<const char*>(data), size});
    } catch (const pickscope::Error& error) {
        pickscope::require_printable(error.what());
    }
    return 0;
}
