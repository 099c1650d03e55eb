// The library's version, and the names of the public enumerators.
#include <pickscope/structure.hpp>

namespace pickscope {
namespace {

template <class Enum>
std::string_view name_of(Enum value, std::initializer_list<std::string_view> names) {
    const auto index = static_cast<std::size_t>(value);
    return index < names.size() ? names.begin()[index] : "unknown";
}

}  // namespace

std::string_view version() { return PICKSCOPE_VERSION; }

std::string_view to_string(Element element) {
    return name_of(element, {"vertex", "face", "edge", "halfedge", "corner", "point", "node", "cell", "camera"});
}

std::string_view to_string(StructureKind kind) {
    return name_of(kind, {"mesh", "cloud", "curves", "volume", "grid", "camera"});
}
std::string_view to_string(QuantityKind kind) { return name_of(kind, {"scalar", "color", "vector", "uv"}); }

}  // namespace pickscope
