// glTF 2.0 and GLB: nodes become groups, and mesh primitives structures.
#include <fmt/core.h>

#include <glm/gtc/type_ptr.hpp>
#include <set>
#include <utility>

#include "base/encoding.hpp"
#include "io/formats.hpp"
#include "io/formats/gltf/materials.hpp"
#include "io/formats/gltf/primitives.hpp"
#include "scene/hierarchy.hpp"

namespace pickscope::io::gltf {
namespace {

constexpr std::size_t max_depth = 1024;

// About what these take in a scene, with all that is worked out for them.
constexpr std::size_t structure_bytes = 4096;
constexpr std::size_t quantity_bytes = 1024;
constexpr std::size_t instance_bytes = 512;
constexpr std::size_t joint_bytes = 512;

constexpr std::array<std::string_view, 8> supported{"EXT_mesh_gpu_instancing",         "EXT_meshopt_compression",
                                                    "KHR_draco_mesh_compression",      "KHR_lights_punctual",
                                                    "KHR_materials_emissive_strength", "KHR_materials_unlit",
                                                    "KHR_mesh_quantization",           "KHR_texture_transform"};

void check_extensions(Source& source, const Value& root) {
    std::array<std::set<std::string>, 2> ignored;  // Those of materials are second.
    for (const std::string list : {"extensionsRequired", "extensionsUsed"}) {
        for (const Value& item : root[list].items()) {
            const std::string name = base::printable(item.text());
            if (std::ranges::count(supported, name) != 0) continue;
            const bool of_materials = name.starts_with("KHR_materials_");
            if (list == "extensionsRequired" && !of_materials) {
                source.fail(fmt::format("it requires the extension {}, which is not supported", name));
            }
            ignored[of_materials ? 1 : 0].insert(name);
        }
    }
    for (std::size_t kind = 0; kind < ignored.size(); ++kind) {
        std::string names;
        for (const std::string& name : ignored[kind]) names += (names.empty() ? "" : ", ") + name;
        if (names.empty()) continue;
        source.warn((kind == 0 ? "these extensions are ignored: " : "the base material stands in for ") + names);
    }
}

/// Hands out names that differ: one that is taken gets a number.
class Names {
public:
    std::string unique(const std::string& wanted) {
        std::string name = wanted;
        for (int& last = last_numbers_[wanted]; !taken_.insert(name).second;) {
            name = fmt::format("{} {}", wanted, ++last + 1);
        }
        return name;
    }

private:
    std::set<std::string> taken_;
    std::map<std::string, int> last_numbers_;
};

Mat4 matrix_of(const double* columns) {
    Mat4 matrix = geometry::to_public(glm::make_mat4(columns));
    matrix[3] = identity[3];
    return matrix;
}

class Reader {
public:
    Reader(Source& source, Scene& scene) : source_(source), scene_(scene), asset_(source) {}

    void read() {
        const std::string_view version = root_["asset"]["version"].text();
        if (!version.starts_with('2'))
            source_.fail(fmt::format("this is glTF {}; only version 2 can be read", base::excerpt(version)));
        check_extensions(source_, root_);

        add_groups();
        add_meshes();
        const std::optional<Bounds> model = scene_.bounds();
        for (std::size_t node = 0; node < nodes_.size(); ++node) {
            nodes_.at(node).blame([&] {
                add_camera(node, model);
                add_light(node);
            });
        }
        if (scene_.structures().empty()) source_.fail("the file holds no mesh and no camera");
        for (const Value& animation : root_["animations"].items()) animation.blame([&] { add_animation(animation); });
    }

private:
    // Nodes.

    void add_groups() {
        std::vector<std::optional<std::size_t>> parents(nodes_.size());
        for (std::size_t node = 0; node < nodes_.size(); ++node) {
            const Value own = nodes_.at(node);
            Group& group =
                groups_.emplace_back(scene_.add_group(group_names_.unique(own.name(fmt::format("node {}", node)))));
            own.blame([&] { set_transform(own, group); });
            for (const Value& child : own["children"].items()) {
                const auto other = std::exchange(parents[child.index_in(nodes_)], node);
                if (other && other != node) child.fail(fmt::format("that node is a child of node {} already", *other));
            }
        }
        for (std::size_t node = 0; node < nodes_.size(); ++node) {
            std::size_t depth = 0;
            for (auto above = parents[node]; above; above = parents[*above]) {
                if (above == node) nodes_.at(node).fail("it is its own ancestor");
                if (++depth == max_depth) {
                    nodes_.at(node).fail(
                        fmt::format("its ancestors form a cycle, or are past the limit of {}", max_depth),
                        ErrorCode::limit);
                }
            }
            (parents[node] ? groups_[*parents[node]] : top_).add(groups_[node]);
        }
        hide_other_scenes(parents);
    }

    static void set_transform(const Value& node, Group& group) {
        if (node["matrix"]) return group.set_transform(matrix_of(node["matrix"].numbers<16>({}).data()));
        group.set_trs(node["translation"].numbers<3>({0, 0, 0}), node["rotation"].numbers<4>({0, 0, 0, 1}),
                      node["scale"].numbers<3>({1, 1, 1}));
    }

    void hide_other_scenes(const std::vector<std::optional<std::size_t>>& parents) {
        const Value scenes = root_["scenes"];
        const Value listed = (root_["scene"] ? root_["scene"].item_of(scenes) : scenes.at(0))["nodes"];
        if (listed.size() == 0) return;
        std::set<std::size_t> shown;
        for (const Value& item : listed.items()) {
            std::size_t node = item.index_in(nodes_);
            while (parents[node]) node = *parents[node];
            shown.insert(node);
        }
        for (std::size_t node = 0; node < nodes_.size(); ++node) {
            if (!parents[node] && !shown.contains(node)) groups_[node].set_visible(false);
        }
    }

    // Meshes.

    void add_meshes() {
        const Value meshes = root_["meshes"];
        std::vector<std::vector<std::size_t>> users(meshes.size());
        bool any_used = false;
        for (std::size_t node = 0; node < nodes_.size(); ++node) {
            const Value mesh = nodes_.at(node)["mesh"];
            if (mesh) users[mesh.index_in(meshes)].push_back(node);
            any_used = any_used || mesh;
        }
        for (std::size_t number = 0; number < meshes.size(); ++number) {
            source_.report({.offset = source_.bytes().size() * number / meshes.size()});
            if (any_used && users[number].empty()) {
                source_.warn("meshes that no node uses are left out");
                continue;
            }
            const Value mesh = meshes.at(number);
            for (std::size_t i = 0; i < mesh["primitives"].size(); ++i) {
                mesh["primitives"].at(i).blame([&] { add_primitive(mesh, i, users[number]); });
            }
        }
    }

    /// Nodes share a structure as its instances, unless each has a pose of its own.
    void add_primitive(const Value& mesh, std::size_t number, const std::vector<std::size_t>& users) {
        const Value primitive = mesh["primitives"].at(number);
        if (!primitive["attributes"]["POSITION"]) return source_.warn("primitives with no POSITION are left out");
        asset_.charge(primitive, users.size(), instance_bytes);

        std::array<std::optional<Structure>, 2> originals;  // The skinned one is second.
        const auto add = [&](const std::vector<std::size_t>& nodes, bool skinned) {
            std::string name = mesh.name(nodes.empty() ? source_.name() : nodes_.at(nodes[0]).name(source_.name()));
            if (mesh["primitives"].size() > 1) name += fmt::format(".{}", number);
            name = structure_names_.unique(name);

            std::optional<Structure>& original = originals[skinned ? 1 : 0];
            Structure structure =
                original ? scene::duplicate(*original, name) : primitives_.add(name, mesh, primitive, skinned);
            asset_.charge(primitive, 1, structure_bytes + quantity_bytes * structure.quantities().size());
            if (!original) materials_.apply(primitive, structure);
            original = structure;
            place(structure, number, nodes);
            return structure;
        };

        std::vector<std::size_t> sharing;
        for (const std::size_t node : users) {
            const bool skinned = nodes_.at(node)["skin"] && primitive["attributes"]["JOINTS_0"];
            if (!skinned && primitive["targets"].size() == 0) {
                sharing.push_back(node);
                continue;
            }
            Structure structure = add({node}, skinned);
            if (skinned) bind(structure, nodes_.at(node)["skin"].item_of(root_["skins"]));
            if (const std::size_t targets = primitive["targets"].size(); targets > 0) {
                const Value own = nodes_.at(node)["weights"];
                std::vector<double> weights = (own ? own : mesh["weights"]).numbers();
                asset_.charge(primitive, std::max(targets, weights.size()), sizeof(double));
                weights.resize(targets);
                structure.set_morph_weights(weights);
                morphed_[node].emplace_back(structure, targets);
            }
        }
        if (!sharing.empty() || users.empty()) add(sharing, false);
    }

    void place(Structure& structure, std::size_t primitive, const std::vector<std::size_t>& nodes) {
        (nodes.size() == 1 ? groups_[nodes[0]] : top_).add(structure);
        std::vector<scene::Placement> placements;
        std::vector<std::size_t> numbers;
        for (const std::size_t node : nodes) {
            for (const glm::dmat4& transform : instances_of(nodes_.at(node))) {
                placements.push_back({.transform = transform});
                if (nodes.size() > 1) placements.back().group = groups_[node];
                numbers.push_back(node);
            }
        }
        if (nodes.empty()) return;
        scene::place_instances(structure, placements);
        structure.set_file_ids("node", numbers);
        structure.set_file_ids("primitive", std::array{primitive});
    }

    std::vector<glm::dmat4> instances_of(const Value& node) {
        const Value attributes = node.extension("EXT_mesh_gpu_instancing")["attributes"];
        std::vector<scene::Trs> parts;
        for (const std::string& name : attributes.keys()) {
            constexpr std::array<std::string_view, 3> names{"TRANSLATION", "ROTATION", "SCALE"};
            const std::size_t part = std::ranges::find(names, name) - names.begin();
            if (part == names.size()) {
                source_.warn(fmt::format("the instances' attribute {} is left out", base::excerpt(name)));
                continue;
            }
            const Numbers numbers = asset_.numbers(attributes[name], name == "ROTATION" ? 4 : 3);
            if (parts.empty()) {
                asset_.charge(attributes, numbers.rows(), instance_bytes);
                parts.assign(numbers.rows(), scene::Motion().parts);
            }
            if (numbers.rows() != parts.size()) attributes.fail("expected as many rows in each");
            for (std::size_t i = 0; i < parts.size(); ++i) {
                std::copy_n(&numbers.values[i * numbers.columns], numbers.columns, glm::value_ptr(parts[i][part]));
            }
        }
        std::vector<glm::dmat4> transforms;
        transforms.reserve(parts.size());
        for (const scene::Trs& own : parts) transforms.push_back(scene::matrix_of(scene::checked_parts(own)));
        if (transforms.empty()) transforms.emplace_back(1);
        return transforms;
    }

    void bind(Structure& structure, const Value& skin) {
        asset_.charge(skin, skin["joints"].size(), joint_bytes);
        std::vector<Group> joints;
        for (const Value& joint : skin["joints"].items()) joints.push_back(groups_[joint.index_in(nodes_)]);
        std::vector<Mat4> inverse_binds(joints.size(), identity);
        if (const Value stored = skin["inverseBindMatrices"]) {
            const Numbers numbers = asset_.numbers(stored, 16);
            if (numbers.rows() < joints.size()) stored.fail("expected a matrix for each joint");
            const std::vector<double> wide(numbers.values.begin(), numbers.values.end());
            for (std::size_t i = 0; i < joints.size(); ++i) inverse_binds[i] = matrix_of(&wide[16 * i]);
        }
        skin.blame([&] { structure.set_joint_groups(joints, inverse_binds); });
    }

    // Cameras and lights.

    /// It looks as far as the middle of the model, which is then what a view of it turns about.
    void add_camera(std::size_t node, const std::optional<Bounds>& model) {
        const Value number = nodes_.at(node)["camera"];
        if (!number) return;
        const Value own = number.item_of(root_["cameras"]);
        const bool flat = own["type"].text() == "orthographic";
        const Value lens = own[flat ? "orthographic" : "perspective"];

        Camera camera{.eye = {0, 0, 0}, .target = {0, 0, -1}};
        if (model) {
            const glm::dmat4 local_from_world = glm::inverse(geometry::to_glm(groups_[node].world_transform()));
            const geometry::Box box{geometry::to_glm(model->min), geometry::to_glm(model->max)};
            const double distance = glm::length(geometry::transform_point(local_from_world, box.center()));
            if (std::isnormal(distance)) camera.target[2] = -distance;
        }
        if (flat) camera.ortho = 2 * std::abs(lens["ymag"].number());
        if (!flat) camera.fov = glm::degrees(lens["yfov"].number());
        if (lens["znear"].number(0) > 0) camera.near_clip = lens["znear"].number();
        if (lens["zfar"]) camera.far_clip = lens["zfar"].number();

        constexpr int height = 720;
        const double aspect =
            flat ? std::abs(lens["xmag"].number() / lens["ymag"].number()) : lens["aspectRatio"].number(16.0 / 9);
        const auto width =
            static_cast<int>(std::lround(aspect > 0 ? std::clamp(aspect * height, 1.0, 16384.0) : height));
        const std::string name = structure_names_.unique(own.name(nodes_.at(node).name("camera")));
        try {
            Structure structure = scene_.add_camera(name, camera, {.width = width, .height = height});
            structure.set_visible(false);
            structure.set_file_ids("node", std::array{node});
            groups_[node].add(structure);
        } catch (const Error& error) {
            if (error.code() != ErrorCode::invalid_argument) throw;
            source_.warn(fmt::format("cameras[{}] is left out: {}", number.count(), error.what()));
        }
    }

    void add_light(std::size_t node) {
        const Value number = nodes_.at(node).extension("KHR_lights_punctual")["light"];
        if (!number) return;
        const Value own = number.item_of(root_.extension("KHR_lights_punctual")["lights"]);
        const std::string_view type = own["type"].text();
        if (type != "point" && type != "spot" && type != "directional") {
            return source_.warn(fmt::format("lights of the type {} are left out", base::excerpt(type)));
        }
        const auto [r, g, b] = own["color"].numbers<3>({1, 1, 1});
        const double range = own["range"].number(0);
        const double outer = std::min(glm::degrees(own["spot"]["outerConeAngle"].number(glm::radians(45.0))), 90.0);
        Light light =
            scene_.add_light({.kind = type == "point"  ? LightKind::point
                                      : type == "spot" ? LightKind::spot
                                                       : LightKind::directional,
                              .color = from_linear(r, g, b),
                              .intensity = own["intensity"].number(1),
                              .range = range > 0 ? std::optional(range) : std::nullopt,
                              .inner_angle = std::min(glm::degrees(own["spot"]["innerConeAngle"].number(0)), outer),
                              .outer_angle = outer});
        light.set_group(groups_[node]);
    }

    // Animations.

    static Interpolation interpolation_of(const Value& name) {
        if (name.text("LINEAR") == "LINEAR") return Interpolation::linear;
        if (name.text() == "STEP") return Interpolation::step;
        if (name.text() != "CUBICSPLINE") name.fail("expected LINEAR, STEP or CUBICSPLINE");
        return Interpolation::cubic;
    }

    void add_animation(const Value& animation) {
        constexpr std::array<std::string_view, 4> paths{"translation", "rotation", "scale", "weights"};
        std::deque<Numbers> kept;
        std::vector<Channel> channels;
        for (const Value& own : animation["channels"].items()) {
            const Value target = own["target"];
            const std::size_t path = std::ranges::find(paths, target["path"].text()) - paths.begin();
            if (path == paths.size() || !target["node"]) {
                source_.warn("animation channels for anything but a node's transform or weights are left out");
                continue;
            }
            const std::size_t node = target["node"].index_in(nodes_);
            const Value sampler = own["sampler"].item_of(animation["samplers"]);
            const Numbers& times = kept.emplace_back(asset_.numbers(sampler["input"], 1));
            const Numbers& values = kept.emplace_back(asset_.numbers(sampler["output"]));
            Channel channel{groups_[node], static_cast<Property>(path), times.array(), values.array(),
                            interpolation_of(sampler["interpolation"])};
            if (channel.property != Property::weights) {
                channels.push_back(channel);
                continue;
            }
            for (const auto& [structure, targets] : morphed_[node]) {
                asset_.charge(own, 2 * times.rows() + values.values.size() + sizeof(Channel), sizeof(float));
                channel.target = structure;
                channel.values = Array(values.values.data(), values.values.size() / targets, targets);
                channels.push_back(channel);
            }
        }
        const std::string name = animation.name(fmt::format("animation {}", animation_count_++));
        scene_.add_animation(animation_names_.unique(name), channels);
    }

    Source& source_;
    Scene& scene_;
    Asset asset_;
    const Value& root_ = asset_.root();
    Value nodes_ = root_["nodes"];
    Materials materials_{asset_};
    Primitives primitives_{asset_, scene_};

    Names group_names_;
    Names structure_names_;
    Names animation_names_;
    std::size_t animation_count_ = 0;

    Group top_ = scene_.add_group(group_names_.unique(source_.name()));
    std::vector<Group> groups_;  ///< By node.

    /// By node: the structures that have morph targets, and how many.
    std::map<std::size_t, std::vector<std::pair<Structure, std::size_t>>> morphed_;
};

Likeness recognise(Source& source) {
    if (source.bytes().starts_with("glTF")) return Likeness::certain;
    const std::string_view text = source.text();
    const std::size_t start = text.find_first_not_of(" \t\r\n");
    const bool is_object = start != std::string_view::npos && text[start] == '{';
    return is_object && text.find("\"asset\"") != std::string_view::npos ? Likeness::plausible : Likeness::none;
}

void read(Source& source, Scene& scene) { Reader(source, scene).read(); }

}  // namespace
}  // namespace pickscope::io::gltf

namespace pickscope::io {

extern const Format gltf_format{
    .name = "glTF", .extensions = ".gltf .glb", .recognise = gltf::recognise, .read = gltf::read};

}  // namespace pickscope::io
