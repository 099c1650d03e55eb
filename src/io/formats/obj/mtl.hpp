/// The materials in an OBJ file's MTL files.
#pragma once

#include <map>
#include <set>

#include "io/reading/materials.hpp"
#include "io/reading/text.hpp"

namespace pickscope::io {

/// A model can be drawn without its materials, so all that goes wrong here is a warning.
class MaterialLibrary {
public:
    explicit MaterialLibrary(Source& model) : model_(model) {}

    /// Reads the files that the rest of an `mtllib` line names.
    void read(TextCursor& line);

    /// A material for each name: a blank one if it is unknown. With no `mtllib` line, they are sought in the MTL file
    /// of the model's own name.
    std::vector<Material> find(const std::vector<std::string>& names);

    /// For a model with no `usemtl` line: the library's material, if it has just one.
    std::optional<Material> find_unnamed();

private:
    bool read_file(const std::optional<std::filesystem::path>& path);
    void read_materials(Source& source);
    void keep(Source& source, const std::string& name, const Material& material);
    std::filesystem::path read_map(Source& source, TextCursor& text, Material& placement);

    Source& model_;
    FileFinder finder_{model_};
    bool is_named_ = false;  ///< Whether the model has an `mtllib` line.
    std::set<std::filesystem::path> files_;
    std::map<std::string, Material> materials_;
};

}  // namespace pickscope::io
