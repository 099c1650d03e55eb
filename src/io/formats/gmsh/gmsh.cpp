/// Gmsh's MSH 2.2 and 4.1, as text and binary.
#include <fmt/core.h>

#include <cmath>
#include <map>
#include <utility>

#include "base/encoding.hpp"
#include "io/formats.hpp"
#include "io/formats/gmsh/elements.hpp"
#include "io/formats/gmsh/model.hpp"

namespace pickscope::io {

namespace gmsh {
namespace {

using gmsh::ElementType;
using gmsh::TagIndex;

constexpr NumberType int32 = NumberType::int32;
constexpr NumberType real = NumberType::float64;

/// Physical groups with greater tags have no labels.
constexpr std::int64_t max_labelled_tag = 0xFFFF;

/// Data may leave rows out. All of it together may have so many numbers for each byte of the file.
constexpr std::size_t max_values_per_byte = 32;

/// The most different meshes in one file.
constexpr std::size_t max_meshes = 1024;

std::string_view unquoted(std::string_view name) {
    return name.size() > 1 && name.front() == '"' && name.back() == '"' ? name.substr(1, name.size() - 2) : name;
}

Likeness recognise(Source& source) {
    MixedCursor in(source);
    if (in.take("$meshformat")) return Likeness::certain;
    return in.take("$comments") ? Likeness::plausible : Likeness::none;
}

class Reader {
public:
    explicit Reader(Source& source) : source_(source), in_(source) {}

    void read(Scene& scene) {
        for (std::string_view word = in_.word(); !word.empty(); word = in_.word()) {
            if (version_ == 0 && word.starts_with('('))
                in_.fail("this is a Fluent mesh, not a Gmsh one; export it as VTK");
            if (word == "$NOD") in_.fail("version 1 is not supported; save it as version 4.1 or 2.2");
            if (!word.starts_with('$')) in_.text().fail_expecting("a section such as $MeshFormat", word);
            read_section(word.substr(1));
            in_.end_binary();
            const std::string end = fmt::format("$End{}", word.substr(1));
            if (const std::string_view found = in_.word(); found != end)
                in_.text().fail_expecting(base::printable(end), found);
        }
        merge_repeated_mesh();
        add_models(scene);
    }

private:
    /// The one that is being read.
    gmsh::Model& model() { return models_.back(); }

    /// A view that is appended to a file brings its mesh along, which is most often the one before it.
    void merge_repeated_mesh() {
        if (std::exchange(may_be_repeated_, false) && model().has_same_mesh(models_[models_.size() - 2])) {
            models_.pop_back();
        }
    }

    void start_mesh() {
        merge_repeated_mesh();
        if (models_.size() == max_meshes) {
            source_.fail(fmt::format("it holds more than {} meshes", max_meshes), in_.place(), ErrorCode::limit);
        }
        models_.emplace_back();
        may_be_repeated_ = true;
    }

    void add_models(Scene& scene) {
        models_.front().add_to(source_, scene, source_.name(), labels_);
        if (models_.size() == 1) return;
        const std::size_t shown = scene.structures().size();
        for (std::size_t i = 1; i < models_.size(); ++i) {
            models_[i].add_to(source_, scene, fmt::format("{} mesh {}", source_.name(), i + 1), labels_);
        }
        std::vector<Structure> all = scene.structures();
        for (std::size_t i = shown; i < all.size(); ++i) all[i].set_visible(false);
        source_.warn(fmt::format("it holds {} different meshes; all but the first are hidden", models_.size()));
    }

    void read_section(std::string_view name) {
        if (name == "MeshFormat") return read_format();
        if (version_ == 0 && name != "Comments") in_.fail("the file does not start with $MeshFormat");
        if (name == "PhysicalNames") return read_physical_names();
        if (name == "Entities" || name == "PartitionedEntities") return read_entities(name != "Entities");
        if (name == "Nodes" || name == "ParametricNodes") return read_nodes(name != "Nodes");
        if (name == "Elements") return read_elements();
        if (name == "NodeData" || name == "ElementData" || name == "ElementNodeData") return read_data(name);

        // Gmsh writes an interpolation scheme before every view. It says nothing about values at nodes or elements.
        if (name != "Comments" && name != "InterpolationScheme") {
            in_.warn(fmt::format("the section {} is not supported, and is skipped", base::excerpt(name)));
        }
        const std::size_t end = source_.text().find(fmt::format("$End{}", name), in_.place().offset);
        in_.text().move_to({std::min(end, source_.text().size()), true});
    }

    void read_format() {
        const double version = in_.number(real, "the version");
        if (version != 4.1 && !(version >= 2 && version < 3)) {
            in_.fail(fmt::format("version {:.1f} is not supported; save it as version 4.1 or 2.2", version));
        }
        version_ = static_cast<int>(version);
        const bool is_binary = in_.integer(int32, "the file type") != 0;
        const std::int64_t size = in_.integer(int32, "the data size");
        order_.reset();
        size_ = int32;
        if (!is_binary) return;
        if (size != 8 && (size != 4 || version_ == 2))
            in_.fail(fmt::format("a data size of {} is not supported", size));
        if (version_ == 4) size_ = size == 8 ? NumberType::uint64 : NumberType::uint32;
        in_.begin_binary(std::endian::little);
        const std::int64_t one = in_.integer(int32, "the number 1");
        if (one != 1 && one != 1 << 24) in_.fail(fmt::format("expected the number 1, found {}", one));
        order_ = one == 1 ? std::endian::little : std::endian::big;
    }

    void begin_numbers() {
        if (order_) in_.begin_binary(*order_);
    }

    std::int64_t read_dimension() {
        const std::int64_t dimension = in_.integer(int32, "a dimension");
        if (dimension < 0 || dimension > 3)
            in_.fail(fmt::format("expected a dimension from 0 to 3, found {}", dimension));
        return dimension;
    }

    void read_physical_names() {
        for (std::size_t left = in_.count(int32, "physical names", 2); left > 0; --left) {
            std::vector<std::string>& labels = labels_[read_dimension()];
            const std::int64_t tag = in_.integer(int32, "a physical tag");
            const std::string_view name = unquoted(in_.text().rest());
            if (tag < 0 || tag > max_labelled_tag) {
                in_.warn(fmt::format("physical groups with tags past {} lose their names", max_labelled_tag));
                continue;
            }
            while (std::ssize(labels) <= tag) labels.push_back(std::to_string(labels.size()));
            labels[tag] = source_.decode_name(name);
        }
    }

    Values read_tags(std::string_view what) { return in_.values(int32, in_.count(size_, what), what); }

    void read_entities(bool partitioned) {
        begin_numbers();
        if (partitioned) {
            in_.integer(size_, "the number of partitions");
            in_.skip(int32, 2 * in_.count(size_, "ghost entities"), "tags");
        }
        std::array<std::size_t, 4> counts{};
        for (std::size_t& count : counts) count = in_.count(size_, "entities", 5);
        for (int dimension = 0; dimension < 4; ++dimension) {
            for (std::size_t i = 0; i < counts[dimension]; ++i) {
                const std::int64_t tag = in_.integer(int32, "an entity's tag");
                if (partitioned) {
                    in_.skip(int32, 2, "numbers of its parent");
                    read_tags("partitions");
                }
                in_.skip(real, dimension == 0 ? 3 : 6, "coordinates");
                const Values groups = read_tags("physical tags");
                if (groups.count > 0) group_of_entity_[{dimension, tag}] = std::abs(groups[0]);
                if (groups.count > 1) in_.warn("an entity in several physical groups has only the first as `physical`");
                if (dimension > 0) read_tags("bounding entities");
            }
        }
    }

    void read_position() {
        for (int k = 0; k < 3; ++k) model().mesh.positions.push_back(in_.number(real, "a coordinate"));
    }

    /// In version 4: the numbers of blocks and of items, and the range of the tags. Returns the first.
    std::size_t read_block_count(std::string_view items, std::size_t numbers_each) {
        begin_numbers();
        const std::size_t blocks = in_.count(size_, "blocks", 4);
        in_.count(size_, items, numbers_each);
        in_.skip(size_, 2, "tags");
        return blocks;
    }

    void read_nodes(bool parametric) {
        if (model().nodes) start_mesh();
        if (version_ == 2) {
            std::size_t left = in_.count(int32, "nodes", 4);
            for (begin_numbers(); left > 0; --left) {
                model().mesh.point_ids.push_back(in_.integer(int32, "a node's tag"));
                read_position();
                if (!parametric) continue;
                const std::int64_t dimension = read_dimension();
                in_.integer(int32, "an entity's tag");
                in_.skip(real, dimension % 3, "parameters");
            }
            return;
        }
        for (std::size_t blocks = read_block_count("nodes", 4); blocks > 0; --blocks) {
            const std::int64_t dimension = read_dimension();
            in_.integer(int32, "an entity's tag");
            const std::int64_t parameters = in_.integer(int32, "whether the nodes are parametric") != 0 ? dimension : 0;
            const std::size_t count = in_.count(size_, "nodes", 4);
            for (std::size_t i = 0; i < count; ++i)
                model().mesh.point_ids.push_back(in_.integer(size_, "a node's tag"));
            for (std::size_t i = 0; i < count; ++i) {
                read_position();
                for (int k = 0; k < parameters; ++k) in_.number(real, "a parameter");
            }
        }
    }

    const TagIndex& nodes() {
        std::optional<TagIndex>& index = model().nodes;
        if (!index) {
            index.emplace(model().mesh.point_ids);
            if (const auto tag = index->repeated()) in_.fail(fmt::format("two nodes have the tag {}", *tag));
        }
        return *index;
    }

    ElementType read_type() {
        const std::int64_t number = in_.integer(int32, "an element type");
        const std::optional<ElementType> type = gmsh::element_type(number);
        if (!type) in_.fail(fmt::format("elements of type {} are not supported", number));
        return *type;
    }

    void read_element(const ElementType& type, std::int64_t tag, double group, double entity) {
        std::array<std::uint32_t, 8> corners{};
        for (std::size_t k = 0; k < type.nodes; ++k) {
            const std::int64_t node = in_.integer(size_, "a node's tag");
            const std::optional<std::uint32_t> row = nodes().find(node);
            if (!row) in_.fail(fmt::format("element {} uses node {}, which the file does not have", tag, node));
            if (k < type.corners) corners[k] = *row;
        }
        model().mesh.add(type.dimension, std::span(corners).first(type.corners), model().groups.size());
        model().mesh.element_ids.push_back(tag);
        model().groups.push_back(group);
        model().entities.push_back(entity);
    }

    /// In version 2 the first two of an element's own tags are its physical group and its entity.
    void read_tagged_element(const ElementType& type, std::int64_t tag, std::size_t tag_count) {
        std::array<double, 2> tags{};
        for (std::size_t k = 0; k < tag_count; ++k) {
            const auto value = static_cast<double>(in_.integer(int32, "one of an element's tags"));
            if (k < 2) tags[k] = value;
            if (k == 3 && model().groups.empty()) in_.warn("the elements' partitions are not read");
        }
        read_element(type, tag, tags[0], tags[1]);
    }

    void read_elements_2() {
        std::size_t left = in_.count(int32, "elements", 4);
        for (begin_numbers(); left > 0 && !order_; --left) {
            const std::int64_t tag = in_.integer(int32, "an element's tag");
            const ElementType type = read_type();
            const std::int64_t tag_count = in_.integer(int32, "a number of tags");
            read_tagged_element(type, tag, tag_count);
        }
        while (left > 0) {
            const ElementType type = read_type();
            const std::size_t count = in_.count(int32, "elements", type.nodes);
            const std::size_t tag_count = in_.count(int32, "tags");
            if (count > left)
                in_.fail(fmt::format("a block has {} elements, and only {} are left to come", count, left));
            for (std::size_t i = 0; i < count; ++i)
                read_tagged_element(type, in_.integer(int32, "an element's tag"), tag_count);
            left -= count;
        }
    }

    void read_elements() {
        if (model().elements) in_.fail("elements come after the data on them");
        if (version_ == 2) return read_elements_2();
        for (std::size_t blocks = read_block_count("elements", 2); blocks > 0; --blocks) {
            const std::int64_t dimension = read_dimension();
            const std::int64_t entity = in_.integer(int32, "an entity's tag");
            const double group = group_of_entity_[{dimension, entity}];
            const ElementType type = read_type();
            for (std::size_t left = in_.count(size_, "elements", 1 + type.nodes); left > 0; --left) {
                read_element(type, in_.integer(size_, "an element's tag"), group, static_cast<double>(entity));
            }
        }
    }

    void read_data(std::string_view section) {
        std::string name;
        for (std::size_t i = 0, count = in_.count(int32, "string tags"); i < count; ++i) {
            in_.text().next_line();
            if (const std::string_view text = in_.text().rest(); i == 0) name = unquoted(text);
        }
        in_.skip(real, in_.count(int32, "real tags"), "real tags");
        const std::size_t tag_count = in_.count(int32, "integer tags");
        if (tag_count < 3) in_.fail(fmt::format("expected at least 3 integer tags, found {}", tag_count));
        const std::int64_t step = in_.integer(int32, "the time step");
        const std::size_t columns = in_.count(int32, "components", 0);
        if (columns < 1 || columns > max_fields)
            in_.fail(fmt::format("data of {} components is not supported", columns));
        const std::size_t count = in_.count(int32, "rows");
        const std::int64_t partition = tag_count > 3 ? in_.integer(int32, "the partition") : 0;
        if (tag_count > 4) in_.skip(int32, tag_count - 4, "integer tags");

        const bool on_nodes = section == "NodeData";
        const bool averaged = section == "ElementNodeData";
        if (averaged)
            in_.warn(
                fmt::format("{} is given at each element's nodes, and is read as their mean", base::excerpt(name)));
        merge_repeated_mesh();
        std::optional<TagIndex>& elements = model().elements;
        if (!on_nodes && !elements) elements.emplace(model().mesh.element_ids);
        gmsh::DataSection data{
            .name = name, .on_nodes = on_nodes, .columns = columns, .step = step, .partition = partition};
        read_rows(data, on_nodes ? nodes() : *elements, count, averaged);

        const std::size_t most = max_values_per_byte * source_.bytes().size();
        const std::size_t rows = on_nodes ? model().mesh.point_count() : model().groups.size();
        if (rows * columns > most || (data_size_ += model().add_data(data)) > most) {
            source_.fail(
                fmt::format("its data would be past the limit of {} numbers for each byte", max_values_per_byte),
                in_.place(), ErrorCode::limit);
        }
    }

    void read_rows(gmsh::DataSection& data, const TagIndex& index, std::size_t count, bool averaged) {
        begin_numbers();
        std::vector<double> sum;
        for (; count > 0; --count) {
            const std::optional<std::uint32_t> row = index.find(in_.integer(int32, "a tag"));
            const std::size_t samples = averaged ? in_.count(int32, "nodes") : 1;
            sum.assign(data.columns, 0);
            for (std::size_t i = 0; i < samples * data.columns; ++i)
                sum[i % data.columns] += in_.number(real, "a value");
            if (!row) in_.warn("data on tags that the mesh does not have is skipped");
            if (!row || samples == 0) continue;
            data.rows.push_back(*row);
            for (const double total : sum) data.values.push_back(total / static_cast<double>(samples));
        }
    }

    Source& source_;
    MixedCursor in_;
    int version_ = 0;
    std::optional<std::endian> order_;  ///< Set if the file is binary.
    NumberType size_ = int32;           ///< The type of counts and of the tags of nodes and elements.

    std::vector<gmsh::Model> models_ = std::vector<gmsh::Model>(1);
    bool may_be_repeated_ = false;  ///< Whether the last is yet to be compared with the one before.
    std::map<std::pair<std::int64_t, std::int64_t>, double> group_of_entity_;
    gmsh::GroupNames labels_;
    std::size_t data_size_ = 0;
};

void read(Source& source, Scene& scene) { Reader(source).read(scene); }

}  // namespace
}  // namespace gmsh

extern const Format gmsh_format{.name = "Gmsh", .extensions = ".msh", .recognise = gmsh::recognise, .read = gmsh::read};

}  // namespace pickscope::io
