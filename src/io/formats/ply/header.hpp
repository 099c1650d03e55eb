/// What a PLY file's header declares.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/reading/binary.hpp"
#include "io/reading/text.hpp"

namespace pickscope::io::ply {

/// The most elements in a file, and the most properties in one.
inline constexpr std::size_t max_properties = 1024;

struct Property {
    std::string name;
    std::string value_name;                 ///< For messages: "a value for 'x'".
    NumberType type = NumberType::float32;  ///< Of a list: its items'.
    std::optional<NumberType> length_type;  ///< Set for a list.

    [[nodiscard]] bool is_list() const { return length_type.has_value(); }
};

struct Element {
    std::string name;
    std::string rows_name;  ///< For messages: "'vertex' rows".
    std::size_t count = 0;
    std::vector<Property> properties;

    /// The list of a face's vertices, or null.
    [[nodiscard]] const Property* vertex_list() const;
};

struct Header {
    std::optional<std::endian> byte_order;  ///< Unset for text.
    std::size_t binary_start = 0;           ///< The offset of binary data in the file.
    std::vector<Element> elements;
    std::vector<std::string_view> textures;

    /// The first element of a name, in any letter case, or null.
    [[nodiscard]] const Element* find(std::string_view name) const;
};

/// Reads from the start of the text, and leaves the cursor on the header's last line.
Header read_header(Source& source, TextCursor& text);

}  // namespace pickscope::io::ply
