/// Views and selections from JSON. Only this file pays for compiling the JSON library.
#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <pickscope/files.hpp>

#include "base/disk.hpp"
#include "base/encoding.hpp"
#include "io/json/documents.hpp"
#include "io/reading/source.hpp"

namespace pickscope {

namespace io {

namespace {

using Json = nlohmann::json;

/// A value in a document with the way to it, such as `views[2].eye`, which errors name.
class Value {
public:
    Value(Source& source, const Json& json, std::string path) : source_(source), json_(json), path_(std::move(path)) {}

    [[noreturn]] void fail(std::string_view cause) const {
        source_.fail(fmt::format("{} {}", path_.empty() ? "the document" : path_, cause));
    }

    [[nodiscard]] std::optional<Value> find(const char* key) const {
        if (!json_.is_object()) fail("must be an object");
        const auto member = json_.find(key);
        if (member == json_.end() || member->is_null()) return {};
        return Value(source_, *member, fmt::format("{}{}{}", path_, path_.empty() ? "" : ".", key));
    }

    Value operator[](const char* key) const {
        if (auto member = find(key)) return *member;
        fail(fmt::format("has no '{}'", key));
    }

    /// A misspelt key would otherwise silently leave a default in force.
    void allow_only(std::initializer_list<std::string_view> keys) const {
        if (!json_.is_object()) fail("must be an object");
        for (auto member = json_.begin(); member != json_.end(); ++member) {
            if (std::ranges::find(keys, member.key()) != keys.end()) continue;
            fail(fmt::format("has the unknown key {}", base::excerpt(member.key())));
        }
    }

    [[nodiscard]] std::size_t size() const {
        if (!json_.is_array()) fail("must be a list");
        return json_.size();
    }

    [[nodiscard]] Value item(std::size_t i) const { return {source_, json_[i], fmt::format("{}[{}]", path_, i)}; }

    [[nodiscard]] std::string string() const {
        if (!json_.is_string()) fail("must be a string");
        return json_.get<std::string>();
    }

    [[nodiscard]] double number() const {
        if (!json_.is_number()) fail("must be a number");
        return json_.get<double>();
    }

    template <std::size_t N>
    [[nodiscard]] std::array<double, N> numbers() const {
        if (size() != N) fail(fmt::format("must have {} numbers", N));
        std::array<double, N> values{};
        for (std::size_t i = 0; i < N; ++i) values[i] = item(i).number();
        return values;
    }

    template <class Integer = int>
    [[nodiscard]] Integer integer(Integer least, Integer greatest = std::numeric_limits<Integer>::max()) const {
        const double value = number();
        if (value != std::trunc(value) || value < least || value > greatest) {
            fail(fmt::format("must be a whole number from {} to {}, not {}", least, greatest, value));
        }
        return static_cast<Integer>(value);
    }

    /// A list of whole numbers below `count`.
    [[nodiscard]] std::vector<std::uint32_t> indices(std::size_t count) const {
        std::vector<std::uint32_t> values(size());
        for (std::size_t i = 0; i < values.size(); ++i) {
            // Only an unusual item needs its path spelled out.
            const bool is_plain = json_[i].is_number_unsigned() && json_[i].get<std::uint64_t>() < count;
            values[i] = is_plain ? json_[i].get<std::uint32_t>()
                                 : item(i).integer<std::int64_t>(0, static_cast<std::int64_t>(count) - 1);
        }
        return values;
    }

private:
    Source& source_;
    const Json& json_;
    std::string path_;
};

/// Parses a document, and checks that it is of this format and of a version that can be read.
Json parse(Source& source, std::string_view format) {
    Json json;
    try {
        json = Json::parse(source.text().data(), source.text().data() + source.text().size());
    } catch (const Json::exception& error) {
        // The library's message says where, after a tag in brackets.
        const std::string_view message = error.what();
        source.fail("this is not valid JSON: " + base::printable(message.substr(message.find(' ') + 1, 300)));
    }
    const Value root(source, json, "");
    if (const auto stated = root.find("format"); stated && stated->string() != format) {
        stated->fail(fmt::format("is {}, not '{}'", base::excerpt(stated->string()), format));
    }
    if (const int version = root["version"].integer(1); version > json_version) {
        source.fail(
            fmt::format("version {} needs a newer Pickscope; this one reads version {}", version, json_version));
    }
    return json;
}

Intrinsics read_intrinsics(const Value& json, const Viewpoint& view) {
    json.allow_only({"fx", "fy", "cx", "cy", "width", "height"});
    const auto side = [&](const char* key, int fallback) { return json.find(key) ? json[key].integer(1) : fallback; };
    return {json["fx"].number(), json["fy"].number(),       json["cx"].number(),
            json["cy"].number(), side("width", view.width), side("height", view.height)};
}

/// Three or four rows of OpenCV's [R | t].
Camera read_opencv_pose(const Value& json, const std::optional<Intrinsics>& intrinsics) {
    if (!intrinsics) json.fail("needs 'intrinsics' beside it");
    if (json.size() != 3 && json.size() != 4) json.fail("must have 3 or 4 rows");
    Mat4 pose = identity;
    for (std::size_t row = 0; row < json.size(); ++row) pose[row] = json.item(row).numbers<4>();
    try {
        return Camera::from_opencv(*intrinsics, pose);
    } catch (const Error& error) {
        json.fail(fmt::format("is no camera: {}", error.what()));
    }
}

Viewpoint read_view(const Value& json) {
    json.allow_only({"name", "width", "height", "eye", "target", "up", "fov", "ortho", "near_clip", "far_clip",
                     "intrinsics", "camera_from_world"});
    Viewpoint view;
    Camera& camera = view.camera;
    if (const auto name = json.find("name")) view.name = name->string();
    if (const auto width = json.find("width")) view.width = width->integer(1);
    if (const auto height = json.find("height")) view.height = height->integer(1);
    if (const auto lens = json.find("intrinsics")) {
        const Intrinsics intrinsics = read_intrinsics(*lens, view);
        if (!json.find("width")) view.width = intrinsics.width;
        if (!json.find("height")) view.height = intrinsics.height;
        camera.intrinsics = intrinsics;
    }
    if (const auto pose = json.find("camera_from_world")) {
        if (json.find("eye")) json.fail("has both 'eye' and 'camera_from_world'");
        camera = read_opencv_pose(*pose, camera.intrinsics);
    } else {
        camera.eye = json["eye"].numbers<3>();
        camera.target = json["target"].numbers<3>();
        if (const auto up = json.find("up")) camera.up = up->numbers<3>();
    }
    if (const auto fov = json.find("fov")) camera.fov = fov->number();
    if (const auto ortho = json.find("ortho")) camera.ortho = ortho->number();
    if (const auto near_clip = json.find("near_clip")) camera.near_clip = near_clip->number();
    if (const auto far_clip = json.find("far_clip")) camera.far_clip = far_clip->number();
    return view;
}

std::vector<Viewpoint> read_views(const std::filesystem::path& name, std::string_view bytes) {
    Source source(name, bytes);
    const Json json = parse(source, views_format);
    const Value list = Value(source, json, "")["views"];
    std::vector<Viewpoint> views;
    views.reserve(list.size());
    for (std::size_t i = 0; i < list.size(); ++i) views.push_back(read_view(list.item(i)));
    return views;
}

Element read_kind(const Value& json, const Structure& structure) {
    for (const Element kind : structure.elements()) {
        if (to_string(kind) == json.string()) return kind;
    }
    json.fail(
        fmt::format("is {}, which {} does not have", base::excerpt(json.string()), base::excerpt(structure.name())));
}

void read_part(const Value& json, const Scene& scene, Selection& selection) {
    const Structure structure = scene.structure(json["structure"].string());
    const Element kind = read_kind(json["kind"], structure);
    const std::size_t count = structure.count(kind);
    if (const std::size_t saved = json["of"].integer<std::uint32_t>(0); saved != count) {
        throw Error(ErrorCode::invalid_argument,
                    fmt::format("the {} count of {} was {}, but is {} in this scene", to_string(kind),
                                base::excerpt(structure.name()), saved, count));
    }
    const auto instance = json.find("instance");
    selection.set_indices(structure, json["indices"].indices(count), kind, instance ? instance->integer(0) : 0);
}

}  // namespace

}  // namespace io

std::vector<Viewpoint> views_from_json(std::string_view text) { return io::read_views("views", text); }

std::vector<Viewpoint> load_views(const std::filesystem::path& path) {
    return io::read_views(path, base::InputFile(path).bytes());
}

Selection Selection::load(const Scene& scene, const std::filesystem::path& path) {
    const base::InputFile file(path);
    io::Source source(path, file.bytes());
    const io::Json json = io::parse(source, io::selection_format);
    const io::Value parts = io::Value(source, json, "")["parts"];
    Selection selection(scene);
    try {
        for (std::size_t i = 0; i < parts.size(); ++i) io::read_part(parts.item(i), scene, selection);
    } catch (const Error& error) {
        if (error.code() == ErrorCode::format) throw;
        source.fail("the selection does not fit the scene: " + base::printable(error.what()), {}, error.code());
    }
    return selection;
}

}  // namespace pickscope
