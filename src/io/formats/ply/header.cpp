#include "io/formats/ply/header.hpp"

#include <fmt/core.h>

#include "base/encoding.hpp"

namespace pickscope::io::ply {

namespace {

struct TypeName {
    std::string_view classic;
    std::string_view sized;
    NumberType type;
};

constexpr std::array<TypeName, 10> type_names{{
    {"char", "int8", NumberType::int8},
    {"uchar", "uint8", NumberType::uint8},
    {"short", "int16", NumberType::int16},
    {"ushort", "uint16", NumberType::uint16},
    {"int", "int32", NumberType::int32},
    {"uint", "uint32", NumberType::uint32},
    {"int64", "int64", NumberType::int64},
    {"uint64", "uint64", NumberType::uint64},
    {"float", "float32", NumberType::float32},
    {"double", "float64", NumberType::float64},
}};

NumberType type_named(const TextCursor& text, std::string_view word) {
    for (const auto& [classic, sized, type] : type_names) {
        if (base::equal_ignoring_case(word, classic) || base::equal_ignoring_case(word, sized)) return type;
    }
    text.fail_expecting("a type such as 'float' or 'uchar'", word);
}

std::optional<std::endian> read_byte_order(TextCursor& text) {
    const std::string_view word = text.word();
    if (base::equal_ignoring_case(word, "ascii")) return {};
    if (base::equal_ignoring_case(word, "binary_little_endian")) return std::endian::little;
    if (base::equal_ignoring_case(word, "binary_big_endian")) return std::endian::big;
    text.fail_expecting("'ascii', 'binary_little_endian' or 'binary_big_endian'", word);
}

Element read_element(TextCursor& text) {
    Element element{.name = text.source().decode_name(text.word())};
    element.rows_name = base::excerpt(element.name) + " rows";
    element.count = text.count("the number of " + element.rows_name);
    return element;
}

Property read_property(TextCursor& text) {
    Property property;
    std::string_view word = text.word();
    if (base::equal_ignoring_case(word, "list")) {
        property.length_type = type_named(text, text.word());
        word = text.word();
    }
    property.type = type_named(text, word);
    property.name = text.source().decode_name(text.rest());
    if (property.name.empty()) text.fail_expecting("the property's name", {});
    property.value_name = "a value for " + base::excerpt(property.name);
    return property;
}

template <class Item>
void declare(Source& source, const TextCursor& text, std::vector<Item>& items, Item item) {
    if (items.size() == max_properties) {
        const std::string cause = fmt::format("there are more than {} elements or properties", max_properties);
        source.fail(cause, text.place(), ErrorCode::limit);
    }
    items.push_back(std::move(item));
}

/// Home-made writers end the header with "end header" and the like.
bool take_misspelled_end(TextCursor& text, std::string_view keyword) {
    const bool is_end = keyword == "endheader" || keyword == "end-header" ||
                        (keyword == "end" && base::equal_ignoring_case(text.word(), "header"));
    if (is_end) text.warn("this line is taken for 'end_header'");
    return is_end;
}

/// Binary data starts after exactly one line end, since its own first byte may be 0x0A. The cursor is at that end.
std::size_t find_binary_start(Source& source, const TextCursor& text) {
    const std::string_view bytes = source.bytes();
    const std::size_t mark_size = bytes.find(source.text().substr(0, text.place().offset));
    if (mark_size == std::string_view::npos) text.fail("a binary file was re-encoded as text, which ruins its data");

    const std::size_t end = std::min(bytes.find_first_not_of(" \t", mark_size + text.place().offset), bytes.size());
    const std::size_t previous_end = bytes.find_last_of("\r\n", end - 1);
    const bool returns_only = bytes[previous_end] == '\r';
    return end + (bytes.substr(end).starts_with("\r\n") && !returns_only ? 2 : 1);
}

}  // namespace

const Property* Element::vertex_list() const {
    for (const Property& property : properties) {
        if (property.is_list() && base::lower_case(property.name).starts_with("vertex_ind")) return &property;
    }
    return nullptr;
}

const Element* Header::find(std::string_view name) const {
    for (const Element& element : elements) {
        if (base::equal_ignoring_case(element.name, name)) return &element;
    }
    return nullptr;
}

Header read_header(Source& source, TextCursor& text) {
    text.next_line();
    if (const std::string_view word = text.word(); !base::equal_ignoring_case(word, "ply"))
        text.fail_expecting("'ply'", word);

    Header header;
    bool has_format = false;
    std::optional<std::pair<Place, std::string_view>> first_unknown;
    while (text.next_line()) {
        const std::string_view word = text.word();
        const std::string keyword = base::lower_case(word);
        if (keyword == "format") {
            header.byte_order = read_byte_order(text);
            has_format = true;
        } else if (keyword == "element") {
            declare(source, text, header.elements, read_element(text));
        } else if (keyword == "property") {
            if (header.elements.empty()) text.fail("a property comes before any element");
            declare(source, text, header.elements.back().properties, read_property(text));
        } else if (keyword == "comment" || keyword == "obj_info") {
            if (base::equal_ignoring_case(text.word(), "texturefile")) header.textures.push_back(text.rest());
        } else if (keyword == "end_header" || take_misspelled_end(text, keyword)) {
            if (!has_format) text.fail("the header has no 'format' line");
            if (header.byte_order) header.binary_start = find_binary_start(source, text);
            return header;
        } else {
            if (!first_unknown) first_unknown = {text.place(), word};
            text.warn(fmt::format("the header line {} is not understood, and is ignored", base::excerpt(word)));
        }
    }
    if (first_unknown) {
        const auto [place, word] = *first_unknown;
        source.fail(
            fmt::format("the header line {} is not understood, and no 'end_header' follows", base::excerpt(word)),
            place);
    }
    text.fail("the file ends before 'end_header'");
}

}  // namespace pickscope::io::ply
