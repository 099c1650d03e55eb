/// The materials in an OBJ file's MTL files.
#pragma once

#include <map>
#include <set>

#include "io/materials.hpp"
#include "io/text.hpp"

namespace pickscope::io {

/// A model can be drawn without its materials, so all that goes wrong here is a warning.
class MaterialLibrary {
public:
    explicit MaterialLibrary(Source& model) : model_(model) {}

    /// Reads the files that the rest of an `mtllib` line names.
    void read(TextCursor& line);

    /// A material for each name: a blank one if it is unknown.
    std::vector<Material> find(const std::vector<std::string>& names);

private:
    bool read_file(std::string_view name);
    void read_materials(Source& source);
    void read_texture(Source& source, TextCursor& text, Material& material);

    Source& model_;
    FileFinder finder_;
    std::set<std::filesystem::path> files_;
    std::map<std::string, Material> materials_;
};

}  // namespace pickscope::io
