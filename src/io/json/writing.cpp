/// Hits, scenes, selections and views as JSON. The text is appended directly: a tree of values would cost several
/// times as much for a million indices.
#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <pickscope/devices.hpp>
#include <pickscope/files.hpp>

#include "base/disk.hpp"
#include "base/encoding.hpp"
#include "io/json/documents.hpp"

namespace pickscope {

namespace io {

namespace {

/// A JSON object that is being written. Members keep their order.
class Object {
public:
    template <class Value>
    Object& add(std::string_view key, const Value& value) {
        if (!members_.empty()) members_ += ", ";
        append(key);
        members_ += ": ";
        append(value);
        return *this;
    }

    /// Leaves out a value that is unset.
    template <class Value>
    Object& add(std::string_view key, const std::optional<Value>& value) {
        return value ? add(key, *value) : *this;
    }

    Object& add_null(std::string_view key) { return add(key, std::nan("")); }

    [[nodiscard]] bool empty() const { return members_.empty(); }
    [[nodiscard]] std::string text() const { return '{' + members_ + '}'; }

private:
    template <class Value>
    void append(const Value& value) {
        if constexpr (std::is_same_v<Value, Object>) {
            members_ += value.text();
        } else if constexpr (std::is_same_v<Value, bool>) {
            members_ += value ? "true" : "false";
        } else if constexpr (std::is_arithmetic_v<Value>) {
            append_number(value);
        } else if constexpr (std::is_same_v<Value, Integer>) {
            std::visit([&](auto number) { append_number(number); }, value);
        } else if constexpr (std::is_convertible_v<Value, std::string_view>) {
            append_string(value);
        } else {
            members_ += '[';
            for (const auto& item : value) {
                if (members_.back() != '[') members_ += ", ";
                append(item);
            }
            members_ += ']';
        }
    }

    /// The shortest text that reads back as the same number. JSON has no NaN or infinity, so they are null.
    template <class Number>
    void append_number(Number number) {
        std::array<char, 32> digits{};
        char* end = std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr;
        members_ += std::isfinite(number) ? std::string_view(digits.data(), end) : "null";
    }

    void append_string(std::string_view text) {
        members_ += '"';
        for (const char32_t code : base::code_points(text)) {
            if (code == '"' || code == '\\') members_ += '\\';
            if (base::is_control(code) || code == 0x2028 || code == 0x2029) {
                members_ += fmt::format("\\u{:04x}", static_cast<unsigned>(code));
            } else {
                base::append_utf8(members_, code);
            }
        }
        members_ += '"';
    }

    std::string members_;
};

/// The names of the classes that a hit's categorical values stand for.
Object labels_at(const Hit& hit) {
    Object found;
    if (!hit.structure.exists()) return found;
    for (const Quantity& quantity : hit.structure.quantities()) {
        const auto value = hit.values.find(quantity.name());
        if (quantity.kind() != QuantityKind::scalar || value == hit.values.end() || value->second.empty()) continue;
        const std::vector<std::string> labels = quantity.labels();
        if (const double number = value->second.front(); number >= 0 && number < static_cast<double>(labels.size())) {
            found.add(value->first, labels[static_cast<std::size_t>(number)]);
        }
    }
    return found;
}

void describe(Object& json, const Hit& hit) {
    json.add("structure", hit.structure.name()).add("kind", to_string(hit.kind)).add("index", hit.index);
    json.add("id", hit.id).add("position", hit.position).add("normal", hit.normal).add("distance", hit.distance);
    json.add("depth", hit.depth).add("back_face", hit.back_face).add("instance", hit.instance);
    if (hit.file_id.size() == 1) json.add("file_id", hit.file_id.begin()->second);
    if (hit.file_id.size() > 1) {
        Object numbers;
        for (const auto& [name, number] : hit.file_id) numbers.add(name, number);
        json.add("file_id", numbers);
    }
    json.add("ijk", hit.ijk).add("cell", hit.cell);
    if (hit.quantity) json.add("quantity", hit.quantity->name());
    json.add("vertices", hit.vertices).add("weights", hit.weights);
    json.add("face", hit.face).add("vertex", hit.vertex).add("edge", hit.edge);
    json.add("halfedge", hit.halfedge).add("corner", hit.corner);
    if (hit.material) json.add("material", hit.material->name);
    json.add("uv", hit.uv);

    Object values;
    for (const auto& [name, numbers] : hit.values) {
        if (const auto exact = hit.integers.find(name); exact != hit.integers.end()) {
            values.add(name, exact->second);
        } else if (numbers.size() == 1) {
            values.add(name, numbers.front());
        } else {
            values.add(name, numbers);
        }
    }
    json.add("values", values);
    if (const Object labels = labels_at(hit); !labels.empty()) json.add("labels", labels);
    json.add("pixel", std::array{hit.pixel.x, hit.pixel.y}).add("frame", hit.frame);
}

Object describe(const Quantity& quantity) {
    Object json;
    json.add("name", quantity.name()).add("kind", to_string(quantity.kind())).add("on", to_string(quantity.on()));
    json.add("visible", quantity.visible());
    if (quantity.kind() == QuantityKind::scalar) {
        json.add("range", quantity.data_range().value_or(Vec2{NAN, NAN}));
        if (const auto labels = quantity.labels(); !labels.empty()) json.add("labels", labels);
    }
    return json;
}

/// The kinds of element that define a structure. Counting a mesh's other kinds would mean numbering its edges.
std::vector<Element> defining_elements(const Structure& structure) {
    std::vector<Element> kinds = structure.elements();
    if (kinds.size() == 1) return kinds;
    return {kinds[1], kinds[0]};
}

Object describe(const Structure& structure) {
    Object counts;
    for (const Element kind : defining_elements(structure)) counts.add(to_string(kind), structure.count(kind));
    std::vector<Object> quantities;
    for (const Quantity& quantity : structure.quantities()) quantities.push_back(describe(quantity));

    Object json;
    json.add("name", structure.name()).add("kind", to_string(structure.kind())).add("counts", counts);
    if (structure.kind() == StructureKind::grid) json.add("grid_nodes", structure.grid_nodes());
    if (const auto bounds = structure.bounds()) {
        json.add("bounds", std::array{bounds->min, bounds->max});
    } else {
        json.add_null("bounds");
    }
    return json.add("quantities", quantities).add("visible", structure.visible());
}

Object describe(const Viewpoint& view) {
    const Camera& camera = view.camera;
    Object json;
    json.add("name", view.name).add("width", view.width).add("height", view.height);
    json.add("eye", camera.eye).add("target", camera.target).add("up", camera.up).add("fov", camera.fov);
    json.add("ortho", camera.ortho).add("near_clip", camera.near_clip).add("far_clip", camera.far_clip);
    if (const auto& k = camera.intrinsics) {
        Object intrinsics;
        intrinsics.add("fx", k->fx).add("fy", k->fy).add("cx", k->cx).add("cy", k->cy);
        json.add("intrinsics", intrinsics.add("width", k->width).add("height", k->height));
    }
    return json;
}

}  // namespace

}  // namespace io

std::string hit_to_json(Pixel asked, const std::optional<Hit>& hit) {
    io::Object json;
    json.add("x", asked.x).add("y", asked.y).add("hit", hit.has_value());
    if (hit) io::describe(json, *hit);
    return json.text();
}

std::string scene_to_json(const Scene& scene) {
    std::vector<io::Object> structures;
    for (const Structure& structure : scene.structures()) structures.push_back(io::describe(structure));
    std::vector<io::Object> animations;
    for (const Animation& animation : scene.animations()) {
        animations.emplace_back().add("name", animation.name()).add("duration", animation.duration());
    }
    io::Object json;
    json.add("structures", structures);
    if (!animations.empty()) json.add("animations", animations);
    return json.text();
}

std::string selection_to_json(const Selection& selection) {
    const Selection held = selection.copy();
    std::vector<io::Object> parts;
    for (const auto& [structure, instance, kind, count] : held.parts()) {
        io::Object& part = parts.emplace_back();
        part.add("structure", structure.name()).add("instance", instance).add("kind", to_string(kind));
        part.add("count", count).add("of", structure.count(kind));
        part.add("indices", held.indices(structure, kind, instance));
    }
    io::Object json;
    json.add("format", io::selection_format).add("version", io::json_version);
    return json.add("count", held.size()).add("parts", parts).text();
}

void Selection::save(const std::filesystem::path& path) const {
    base::write_file(path, selection_to_json(*this) + '\n');
}

std::string reports_to_json(const std::vector<DeviceReport>& reports) {
    std::vector<io::Object> listed;
    for (const auto& [device, paths, checks, frame_milliseconds, passed] : reports) {
        std::vector<io::Object> scenes;
        for (const SceneCheck& check : checks) {
            io::Object& scene = scenes.emplace_back();
            scene.add("name", check.name).add("compared", check.compared).add("wrong", check.wrong);
            scene.add("error", check.error).add("remedy", check.remedy);
        }
        io::Object& json = listed.emplace_back();
        json.add("name", device.name).add("type", device.type).add("driver", device.driver);
        json.add("missing", device.missing).add("atomic64", device.atomic64).add("used", device.used);
        json.add("bundled", device.bundled).add("paths", paths).add("scenes", scenes);
        json.add("frame_milliseconds", frame_milliseconds.value_or(std::nan(""))).add("passed", passed);
    }
    return io::Object().add("pickscope", version()).add("devices", listed).text();
}

std::string views_to_json(const std::vector<Viewpoint>& views) {
    // A line for each view, since people edit these files.
    std::string text =
        fmt::format(R"({{"format": "{}", "version": {}, "views": [)", io::views_format, io::json_version);
    for (const Viewpoint& view : views) text += (&view == views.data() ? "\n  " : ",\n  ") + io::describe(view).text();
    return text + "\n]}\n";
}

void save_views(const std::filesystem::path& path, const std::vector<Viewpoint>& views) {
    base::write_file(path, views_to_json(views));
}

}  // namespace pickscope
