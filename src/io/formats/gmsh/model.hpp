/// One of the meshes in a Gmsh file, with the views on it.
#pragma once

#include <map>
#include <set>
#include <tuple>

#include "io/reading/mixed_mesh.hpp"

namespace pickscope::io::gmsh {

/// Finds the row of a tag.
class TagIndex {
public:
    explicit TagIndex(const std::vector<std::int64_t>& tags);

    [[nodiscard]] std::optional<std::uint32_t> find(std::int64_t tag) const {
        if (sorted_.empty()) return {};
        const std::size_t guess = static_cast<std::size_t>(tag) - static_cast<std::size_t>(sorted_.front().first);
        if (guess < sorted_.size() && sorted_[guess].first == tag) return sorted_[guess].second;
        const auto found = std::ranges::lower_bound(sorted_, Entry(tag, 0));
        return found != sorted_.end() && found->first == tag ? std::optional(found->second) : std::nullopt;
    }

    [[nodiscard]] std::optional<std::int64_t> repeated() const;

private:
    using Entry = std::pair<std::int64_t, std::uint32_t>;
    std::vector<Entry> sorted_;
};

/// A section of data: one partition of one step of a view.
struct DataSection {
    std::string name;
    bool on_nodes = false;
    std::size_t columns = 1;
    std::int64_t step = 0;
    std::int64_t partition = 0;
    std::vector<std::uint32_t> rows;
    std::vector<double> values;  ///< `columns` for each of `rows`.
};

/// The names of the physical groups of each dimension, by tag.
using GroupNames = std::array<std::vector<std::string>, 4>;

class Model {
public:
    MixedMesh mesh;
    std::vector<double> groups;  ///< These two have a row for each element.
    std::vector<double> entities;

    /// Each is made when it is first needed, after which no more of its kind may be added.
    std::optional<TagIndex> nodes;
    std::optional<TagIndex> elements;

    [[nodiscard]] bool has_same_mesh(const Model& other) const;

    /// Adds a section to its view, or starts a view with it. Returns how many numbers that allocated.
    std::size_t add_data(const DataSection& section);

    void add_to(Source& source, Scene& scene, const std::string& name, const GroupNames& group_names);

private:
    /// The values of one view at one step. Rows that no section gave are NaN.
    struct Step {
        std::string name;
        bool on_nodes = false;
        std::size_t columns = 1;
        std::vector<double> values;
        std::set<std::int64_t> partitions;

        /// Whether a section would write over it, and so is of another view.
        [[nodiscard]] bool clashes_with(const DataSection& section) const;
    };

    std::vector<Step> steps_;

    /// The latest of the views that have one name.
    struct View {
        std::size_t number = 1;
        std::map<std::int64_t, std::size_t> places;  ///< In `steps_`, by step.
    };

    std::map<std::tuple<std::string, bool, std::size_t>, View> views_;  ///< By name, whether on nodes, and columns.
};

}  // namespace pickscope::io::gmsh
