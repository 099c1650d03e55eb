// Animations, sampled as appendix C of glTF 2.0 says.
#include <algorithm>
#include <bit>
#include <utility>

#include "scene/checks.hpp"
#include "scene/enums.hpp"
#include "scene/hierarchy.hpp"

namespace pickscope::scene {

struct Keys {
    Property property;
    Interpolation interpolation;
    std::vector<double> times;
    geometry::Table values;
};

namespace {

/// A value as a weighted sum of rows of the keys' table.
struct Mix {
    std::array<std::size_t, 4> rows{};
    std::array<double, 4> weights{};

    [[nodiscard]] double of(const geometry::Table& values, std::size_t column) const {
        double sum = 0;
        for (std::size_t i = 0; i < rows.size(); ++i) sum += weights[i] * values.at(rows[i], column);
        return sum;
    }
};

glm::dvec4 vector_of(const Mix& mix, const geometry::Table& values) {
    return {mix.of(values, 0), mix.of(values, 1), mix.of(values, 2), values.columns() > 3 ? mix.of(values, 3) : 0};
}

Mix slerp(const geometry::Table& values, std::size_t key, double t) {
    const glm::dvec4 from = vector_of({{key}, {1}}, values);
    const glm::dvec4 to = vector_of({{key + 1}, {1}}, values);
    const double cosine = glm::dot(glm::normalize(from), glm::normalize(to));
    const double angle = std::acos(std::min(std::abs(cosine), 1.0));
    const auto share = [&](double part) { return angle > 1e-6 ? std::sin(angle * part) / std::sin(angle) : part; };
    return {{key, key + 1}, {share(1 - t) / glm::length(from), std::copysign(share(t), cosine) / glm::length(to)}};
}

Mix mix_at(const Keys& keys, double time) {
    const bool cubic = keys.interpolation == Interpolation::cubic;
    const std::size_t next = std::ranges::upper_bound(keys.times, time) - keys.times.begin();
    const std::size_t key = next == 0 ? 0 : next - 1;
    if (next == 0 || next == keys.times.size() || keys.interpolation == Interpolation::step) {
        return {{cubic ? 3 * key + 1 : key}, {1}};
    }
    const double span = keys.times[next] - keys.times[key];
    const double t = (time - keys.times[key]) / span;
    if (cubic) {
        const double rise = t * t * (3 - 2 * t);
        return {{3 * key + 1, 3 * key + 2, 3 * next, 3 * next + 1},
                {1 - rise, span * t * (1 - t) * (1 - t), span * t * t * (t - 1), rise}};
    }
    return keys.property == Property::rotation ? slerp(keys.values, key, t) : Mix{{key, next}, {1 - t, t}};
}

/// What showing animations has replaced, in order, to be put back if it fails midway.
struct Replaced {
    std::vector<std::pair<glm::dvec4*, glm::dvec4>> parts;
    std::vector<std::pair<Record*, Shared<Model>>> models;

    [[nodiscard]] bool empty() const { return parts.empty() && models.empty(); }

    void restore() {
        for (; !parts.empty(); parts.pop_back()) *parts.back().first = parts.back().second;
        for (; !models.empty(); models.pop_back()) models.back().first->model = models.back().second;
    }
};

void show(GroupNode& group, const Keys& keys, std::optional<double> time, Replaced& replaced) {
    const auto part = static_cast<std::size_t>(keys.property);
    glm::dvec4 value = time ? vector_of(mix_at(keys, *time), keys.values) : group.motion.rest_parts[part];
    if (time && keys.property == Property::rotation) {
        // A spline can pass through 0, which is no rotation.
        value = glm::length(value) > 0 ? glm::normalize(value) : group.motion.rest_parts[part];
    }
    glm::dvec4& shown = group.motion.parts[part];
    if (shown == value) return;
    unsettle(group);
    replaced.parts.emplace_back(&shown, shown);
    shown = value;
}

void show(Record& record, const Keys& keys, std::optional<double> time, Replaced& replaced) {
    Shared<std::vector<double>> weights = record.model->rest_weights;
    // Its morph targets may have been replaced since.
    if (!weights || weights->size() != keys.values.columns()) return;
    if (time) {
        const Mix mix = mix_at(keys, *time);
        std::vector<double>& mixed = unshare(weights);
        for (std::size_t i = 0; i < mixed.size(); ++i) mixed[i] = mix.of(keys.values, i);
    }
    if (*weights == *record.model->weights) return;
    replaced.models.emplace_back(&record, record.model);
    revise(record, [&](Model& model) { model.weights = weights; });
}

void show(const AnimationNode& animation, std::optional<double> time, Replaced& replaced) {
    for (const auto& [target, keys] : animation.tracks) {
        if (const Group* group = std::get_if<Group>(&target)) {
            if (!node_of(*group).removed) show(node_of(*group), *keys, time, replaced);
        } else if (Record* record = node_of(std::get<Structure>(target)).record) {
            show(*record, *keys, time, replaced);
        }
    }
}

/// With no time, an animation's targets go back to rest, and then to the other animations that have one.
void seek(SceneNode& scene, AnimationNode& animation, std::optional<double> time) {
    if (!time && !animation.time) return;
    Replaced replaced;
    try {
        show(animation, time, replaced);
        for (std::size_t i = 0; !time && i < scene.animations.size(); ++i) {
            const AnimationNode& other = node_of(scene.animations[i]);
            if (other.time && &other != &animation) show(other, other.time, replaced);
        }
    } catch (...) {
        replaced.restore();
        throw;
    }
    animation.time = time;
    if (!time || !replaced.empty()) scene.touch();
}

std::size_t columns_for(const Lock& lock, const std::string& argument, const Channel& channel) {
    check_enum(argument + ".property", channel.property);
    const Group* group = std::get_if<Group>(&channel.target);
    if ((group == nullptr) != (channel.property == Property::weights)) {
        reject("{}: expected a structure as the target of weights, and a group for all else", argument);
    }
    if (group != nullptr) {
        static_cast<void>(lock.member("target", *group));
        return channel.property == Property::rotation ? 4 : 3;
    }
    const Model& model = *lock.member("target", std::get<Structure>(channel.target)).record->model;
    if (!model.morphs) reject("{}: expected a structure with morph targets, got '{}'", argument, model.handle.name());
    return model.morphs->size();
}

std::vector<double> checked_times(const std::string& argument, const Array& array) {
    check_columns(argument, array, 1, 1);
    if (array.rows() == 0) reject("{}: expected at least one key, got none", argument);
    std::vector<double> times;
    geometry::visit(array, [&](const auto* numbers) { times.assign(numbers, numbers + array.rows()); });
    for (std::size_t i = 0; i < times.size(); ++i) {
        if (!std::isfinite(times[i]) || (i > 0 && times[i] < times[i - 1])) {
            reject("{}: expected finite numbers that never fall, got {} in row {}", argument, times[i], i);
        }
    }
    return times;
}

Shared<Keys> checked_keys(const std::string& argument, const Channel& channel, std::size_t columns) {
    check_enum(argument + ".interpolation", channel.interpolation);
    Keys keys{channel.property, channel.interpolation, checked_times(argument + ".times", channel.times)};
    const bool cubic = channel.interpolation == Interpolation::cubic;
    const std::string values = argument + ".values";
    check_columns(values, channel.values, columns, columns);
    check_rows(values, channel.values, keys.times.size() * (cubic ? 3 : 1), cubic ? "key and slope" : "key");
    keys.values = geometry::Table(channel.values);
    for (std::size_t row = 0; row < keys.values.rows(); ++row) {
        for (std::size_t column = 0; column < columns; ++column) {
            const double value = keys.values.at(row, column);
            if (!std::isfinite(value)) reject("{}: expected finite numbers, got {} in row {}", values, value, row);
        }
        if (channel.property == Property::rotation && !cubic) {
            checked_rotation(values, vector_of({{row}, {1}}, keys.values));
        }
    }
    return std::make_shared<Keys>(std::move(keys));
}

}  // namespace
}  // namespace pickscope::scene

namespace pickscope {

using namespace scene;

Animation Scene::Node::insert_animation(const std::string& name, std::vector<Track> tracks) {
    const auto node = std::make_shared<AnimationNode>(AnimationNode{Member{weak_from_this(), name}, std::move(tracks)});
    for (const Track& track : node->tracks) node->duration = std::max(node->duration, track.keys->times.back());
    animations.reserve(std::bit_ceil(animations.size() + 1));
    animation_names.insert(node->name);
    animations.push_back(detail::Access::wrap<Animation>(node));
    touch();
    return animations.back();
}

void Scene::Node::erase_animations(std::size_t first) {
    for (; animations.size() > first; animations.pop_back()) {
        node_of(animations.back()).removed = true;
        animation_names.erase(node_of(animations.back()).name);
    }
    touch();
}

Animation Scene::add_animation(const std::string& name, const std::vector<Channel>& channels) {
    check_name(name);
    const Lock lock(*this);
    if (lock->animation_names.contains(name)) {
        reject("name: expected one that is free, got '{}', which an animation has already", name);
    }
    std::vector<Track> tracks;
    for (const Channel& channel : channels) {
        const std::string argument = fmt::format("channels[{}]", tracks.size());
        tracks.push_back({channel.target, checked_keys(argument, channel, columns_for(lock, argument, channel))});
    }
    return lock->insert_animation(name, std::move(tracks));
}

std::vector<Animation> Scene::animations() const { return Lock(*this)->animations; }

Animation Scene::animation(std::string_view name) const {
    std::vector<std::string> names;
    for (const Animation& animation : animations()) {
        if (names.emplace_back(animation.name()) == name) return animation;
    }
    reject_name("animation", name, names);
}

bool Animation::exists() const { return scene::exists(node_.get()); }
std::string Animation::name() const { return name_of(*this); }

double Animation::duration() const {
    const Lock lock(*this);
    return node_->duration;
}

std::optional<double> Animation::time() const {
    const Lock lock(*this);
    return node_->time;
}

void Animation::set_time(std::optional<double> seconds) {
    const Lock lock(*this);
    if (!seconds) return seek(*lock, *node_, {});
    if (std::isnan(*seconds)) reject("seconds: expected a number, got NaN");
    seek(*lock, *node_, std::clamp(*seconds, 0.0, node_->duration));
}

void Animation::remove() {
    const Lock lock(*this);
    seek(*lock, *node_, {});
    node_->removed = true;
    node_->tracks.clear();
    lock->animation_names.erase(node_->name);
    std::erase(lock->animations, Animation(*this));
    lock->touch();
}

}  // namespace pickscope
