#include "convert.hpp"

#include <nanobind/ndarray.h>

#include <algorithm>
#include <bit>
#include <cstring>

namespace pickscope::python {
namespace {

using NumpyArray = nb::ndarray<nb::ro, nb::c_contig>;

constexpr PickElement auto_element{};

/// A view of a table that `_arrays.py` has prepared.
Array borrow_table(nb::handle table) {
    const auto array = nb::cast<NumpyArray>(table, false);
    const auto code = static_cast<nb::dlpack::dtype_code>(array.dtype().code);
    if (code == nb::dlpack::dtype_code::Bool) {
        return {static_cast<const bool*>(array.data()), array.shape(0), array.shape(1)};
    }
    const int size_rank = std::countr_zero(array.itemsize());
    const Array::Type real = array.itemsize() == 4 ? Array::Type::float32 : Array::Type::float64;
    const auto whole = static_cast<Array::Type>(2 * size_rank + (code == nb::dlpack::dtype_code::UInt ? 1 : 0));
    return {array.data(), code == nb::dlpack::dtype_code::Float ? real : whole, array.shape(0), array.shape(1)};
}

/// The content of a contiguous array whose dtype is that of the numbers in `Item`.
template <class Item>
std::vector<Item> items_of(nb::handle prepared) {
    const auto array = nb::cast<NumpyArray>(prepared, false);
    std::vector<Item> items(array.nbytes() / sizeof(Item));
    if (!items.empty()) std::memcpy(static_cast<void*>(items.data()), array.data(), items.size() * sizeof(Item));
    return items;
}

/// Float64 numbers of a given shape, in which -1 is any length.
template <class Item, class... Length>
std::vector<Item> shaped(nb::handle value, const char* argument, Length... shape) {
    return items_of<Item>(helper("_arrays", "shaped")(value, argument, nb::make_tuple(shape...)));
}

/// Hands a vector's memory to a NumPy array.
template <class Number, class Item>
nb::object array_of(std::vector<Item> items, std::initializer_list<std::size_t> shape) {
    auto owned = std::make_unique<std::vector<Item>>(std::move(items));
    owned->reserve(1);
    void* const data = owned->data();
    const nb::capsule owner(owned.release(), [](void* held) noexcept { delete static_cast<std::vector<Item>*>(held); });
    return nb::cast(nb::ndarray<nb::numpy>(data, shape, owner, {}, nb::dtype<Number>()));
}

/// An image of shape (H, W), or (H, W, C) for several channels. If there are no items, H and W are 0.
template <class Number, class Item>
// NOLINTNEXTLINE(bugprone-sizeof-expression): an item may be one number.
nb::object image_of(std::vector<Item> items, Size size, std::size_t channels = sizeof(Item) / sizeof(Number)) {
    const auto height = static_cast<std::size_t>(items.empty() ? 0 : size.height);
    const auto width = static_cast<std::size_t>(items.empty() ? 0 : size.width);
    if (channels == 1) return array_of<Number>(std::move(items), {height, width});
    return array_of<Number>(std::move(items), {height, width, channels});
}

template <class... Fields>
nb::object record(const char* type, Fields&&... fields) {
    return helper("_records", type)(std::forward<Fields>(fields)...);
}

template <class T>
T field(nb::handle record, const char* name) {
    return take<T>(record.attr(name), name);
}

/// The base of a read-only array whose memory the library shares. Given that array again, the library shares it
/// further, so that changing a material does not copy or upload its textures.
template <class Picture>
struct Keeper {
    std::shared_ptr<const Picture> picture;
};

nb::dict array_interface(const void* data, const char* type, int height, int width, int channels) {
    nb::dict interface;
    interface["version"] = 3;
    interface["typestr"] = type;
    interface["shape"] = nb::make_tuple(height, width, channels);
    interface["data"] = nb::make_tuple(reinterpret_cast<std::uintptr_t>(data), true);
    return interface;
}

template <class Picture>
nb::object shared_array(std::shared_ptr<const Picture> picture) {
    if (!picture) return nb::none();
    return nb::module_::import_("numpy").attr("asarray")(Keeper<Picture>{std::move(picture)});
}

template <class Picture, class Read>
std::shared_ptr<const Picture> shared_picture(nb::handle value, const Read& read) {
    if (value.is_none()) return nullptr;
    const nb::object base = nb::getattr(value, "base", nb::none());
    if (nb::isinstance<Keeper<Picture>>(base)) return nb::cast<const Keeper<Picture>&>(base).picture;
    return std::make_shared<const Picture>(read());
}

}  // namespace

void bind_shared_images(nb::module_& module) {
    nb::class_<Keeper<Image>>(module, "_Image").def_prop_ro("__array_interface__", [](const Keeper<Image>& self) {
        return array_interface(self.picture->rgba.data(), "|u1", self.picture->height, self.picture->width, 4);
    });
    nb::class_<Keeper<Panorama>>(module, "_Panorama")
        .def_prop_ro("__array_interface__", [](const Keeper<Panorama>& self) {
            return array_interface(self.picture->rgb.data(), "=f4", self.picture->height, self.picture->width, 3);
        });
}

std::vector<std::string> split_names(std::string_view list) {
    std::vector<std::string> names(1);
    for (const char letter : list) {
        if (letter == ',') {
            names.emplace_back();
        } else if (letter != ' ') {
            names.back() += letter;
        }
    }
    return names;
}

void expect_record(nb::handle value, const char* argument, const char* type) {
    if (nb::isinstance(value, helper("_records", type))) return;
    nb::raise_type_error("%s: expected a pickscope.%s, got %s", argument, type, nb::inst_name(value).c_str());
}

std::size_t index_of_name(nb::handle value, const char* argument, const std::vector<std::string_view>& names) {
    std::string_view name;
    const auto found = nb::try_cast(value, name) ? std::ranges::find(names, name) : names.end();
    if (found != names.end()) return found - names.begin();
    std::string message = std::string(argument) + ": expected one of ";
    for (const std::string_view known : names) message.append("'").append(known).append("', ");
    throw Error(ErrorCode::invalid_argument, message + "got " + nb::repr(value).c_str());
}

PickOptions pick_options(std::optional<PickElement> element, double snap, int radius, PickMethod method) {
    PickOptions options{.snap = snap, .radius = radius, .method = method};
    if (element == auto_element) {
        if (snap == 0) options.snap = auto_snap;
    } else if (element) {
        options.element = static_cast<Element>(static_cast<int>(*element) - 1);
    }
    return options;
}

std::optional<PickElement> pick_element(const PickOptions& options) {
    if (options.element) return static_cast<PickElement>(static_cast<int>(*options.element) + 1);
    return options.snap > 0 ? std::optional(auto_element) : std::nullopt;
}

Element kind_of_shape(const Structure& grid, const Index3& shape, const std::string& argument) {
    if (grid.kind() != StructureKind::grid) {
        throw Error(ErrorCode::invalid_argument,
                    argument + ": expected an array of 1 or 2 dimensions; only a grid takes more");
    }
    const auto [x, y, z] = grid.grid_nodes();
    if (shape == Index3{x, y, z}) return Element::node;
    if (shape == Index3{x - 1, y - 1, z - 1}) return Element::cell;
    const auto text = [](const Index3& s) {
        return std::to_string(s[0]) + " x " + std::to_string(s[1]) + " x " + std::to_string(s[2]);
    };
    throw Error(ErrorCode::invalid_argument, argument + ": expected the shape of the grid's nodes, " + text({x, y, z}) +
                                                 ", or of its cells, got " + text(shape));
}

std::optional<Element> kind_of_mask(const Structure& grid, const Rows& subset, const std::string& argument) {
    if (!subset.box) return {};
    if (subset.rows.is_boolean()) return kind_of_shape(grid, *subset.box, argument);
    throw Error(ErrorCode::invalid_argument,
                argument + ": expected indices in 1 or 2 dimensions; only a boolean mask may have more");
}

// Arguments.

bool Taken<bool>::from(nb::handle value, const char* argument) {
    if (nb::isinstance<nb::bool_>(value)) return value.ptr() == Py_True;
    return nb::cast<bool>(helper("_arrays", "flag")(value, argument));
}

Borrowed<Array> Taken<Array>::from(nb::handle value, const char* argument) {
    const nb::object table = helper("_arrays", "table")(value, argument);
    return {borrow_table(table), table};
}

Borrowed<Faces> Taken<Faces>::from(nb::handle value, const char* argument) {
    const nb::object tables = helper("_arrays", "polygons")(value, argument);
    return {Faces(borrow_table(tables[0]), borrow_table(tables[1])), tables};
}

Rows Taken<Rows>::from(nb::handle value, const char* argument) {
    const nb::object parts = helper("_arrays", "rows")(value, argument);
    return {Taken<Array>::from(parts[0], argument), take<std::optional<Index3>>(parts[1], argument)};
}

Values Taken<Values>::from(nb::handle value, const char* argument) {
    return {shaped<double>(nb::module_::import_("numpy").attr("atleast_1d")(value), argument, -1)};
}

Index3 Taken<Index3>::from(nb::handle value, const char* argument) {
    return items_of<Index3>(helper("_arrays", "whole_triple")(value, argument)).at(0);
}

Texels Taken<Texels>::from(nb::handle value, const char* argument) {
    const nb::object parts = helper("_arrays", "texels")(value, argument);
    return {Taken<Array>::from(parts[0], argument), take<Size>(parts[1], argument)};
}

Image Taken<Image>::from(nb::handle value, const char* argument) {
    const nb::object parts = helper("_arrays", "image")(value, argument);
    const auto size = take<Size>(parts[1], argument);
    return {size.width, size.height, items_of<std::uint8_t>(parts[0])};
}

Vec2 Taken<Vec2>::from(nb::handle value, const char* argument) { return shaped<Vec2>(value, argument, 2).at(0); }
Vec3 Taken<Vec3>::from(nb::handle value, const char* argument) { return shaped<Vec3>(value, argument, 3).at(0); }
Mat4 Taken<Mat4>::from(nb::handle value, const char* argument) { return shaped<Mat4>(value, argument, 4, 4).at(0); }

Quaternion Taken<Quaternion>::from(nb::handle value, const char* argument) {
    return shaped<Quaternion>(value, argument, 4).at(0);
}

std::vector<double> Taken<std::vector<double>>::from(nb::handle value, const char* argument) {
    return shaped<double>(value, argument, -1);
}

Bounds Taken<Bounds>::from(nb::handle value, const char* argument) {
    return shaped<Bounds>(value, argument, 2, 3).at(0);
}

std::vector<Vec2> Taken<std::vector<Vec2>>::from(nb::handle value, const char* argument) {
    return shaped<Vec2>(value, argument, -1, 2);
}

std::vector<Vec3> Taken<std::vector<Vec3>>::from(nb::handle value, const char* argument) {
    return shaped<Vec3>(value, argument, -1, 3);
}

std::vector<Mat4> Taken<std::vector<Mat4>>::from(nb::handle value, const char* argument) {
    return shaped<Mat4>(value, argument, -1, 4, 4);
}

Size Taken<Size>::from(nb::handle value, const char* argument) {
    return items_of<Size>(helper("_arrays", "whole_pair")(value, argument)).at(0);
}

Pixel Taken<Pixel>::from(nb::handle value, const char* argument) {
    const auto [x, y] = take<Size>(value, argument);
    return {x, y};
}

Color Taken<Color>::from(nb::handle value, const char* argument) {
    return items_of<Color>(helper("_arrays", "color")(value, argument)).at(0);
}

template <class T>
static std::vector<T> take_each(nb::handle value, const char* argument) {
    std::vector<T> items;
    for (const nb::handle item : value) items.push_back(take<T>(item, argument));
    return items;
}

Colormap Taken<Colormap>::from(nb::handle value, const char* argument) {
    if (nb::isinstance<nb::str>(value)) return colormap(nb::str(value).c_str());
    const bool named = nb::isinstance(value, helper("_records", "Colormap"));
    Colormap map{named ? field<std::string>(value, "name") : "custom"};
    map.colors = take_each<Color>(named ? nb::object(value.attr("colors")) : nb::borrow(value), argument);
    return map;
}

Matcap Taken<Matcap>::from(nb::handle value, const char* argument) {
    if (nb::isinstance<nb::str>(value)) return matcap(nb::str(value).c_str());
    expect_record(value, argument, "Matcap");
    Matcap own{field<std::string>(value, "name")};
    own.images = take_each<Image>(value.attr("images"), "images");
    return own;
}

std::shared_ptr<const Image> Taken<std::shared_ptr<const Image>>::from(nb::handle value, const char* argument) {
    return shared_picture<Image>(value, [&] { return take<Image>(value, argument); });
}

std::shared_ptr<const Panorama> Taken<std::shared_ptr<const Panorama>>::from(nb::handle value, const char* argument) {
    return shared_picture<Panorama>(value, [&] {
        const nb::object light = helper("_arrays", "shaped")(value, argument, nb::make_tuple(-1, -1, 3), "float32");
        const nb::object shape = light.attr("shape");
        return Panorama{nb::cast<int>(shape[1]), nb::cast<int>(shape[0]), items_of<float>(light)};
    });
}

Viewpoint Taken<Viewpoint>::from(nb::handle value, const char* argument) {
    expect_record(value, argument, "Viewpoint");
    const auto size = take<Size>(value.attr("size"), "size");
    return {field<std::string>(value, "name"), take<Camera>(value.attr("camera"), "camera"), size.width, size.height};
}

std::vector<Viewpoint> Taken<std::vector<Viewpoint>>::from(nb::handle value, const char* argument) {
    return take_each<Viewpoint>(value, argument);
}

std::vector<DeviceReport> Taken<std::vector<DeviceReport>>::from(nb::handle value, const char* argument) {
    return take_each<DeviceReport>(value, argument);
}

std::vector<SceneCheck> Taken<std::vector<SceneCheck>>::from(nb::handle value, const char* argument) {
    return take_each<SceneCheck>(value, argument);
}

Maps Taken<Maps>::from(nb::handle value, const char* argument) {
    expect_record(value, argument, "Maps");
    const auto size = take<Size>(value.attr("size"), "size");
    Maps maps{size.width, size.height, field<std::vector<Structure>>(value, "structures")};
    const auto read = [&]<class Item>(std::vector<Item>& map, const char* name, const char* dtype, auto... channels) {
        const nb::tuple shape = nb::make_tuple(size.height, size.width, channels...);
        const nb::object given = value.attr(name);
        if (nb::len(given) > 0) map = items_of<Item>(helper("_arrays", "shaped")(given, name, shape, dtype));
    };
    read(maps.index, "index", "int64");
    read(maps.kind, "kind", "int8");
    read(maps.structure, "structure", "int32");
    read(maps.instance, "instance", "int32");
    read(maps.id, "id", "uint64");
    read(maps.depth, "depth", "float64");
    read(maps.position, "position", "float64", 3);
    read(maps.normal, "normal", "float64", 3);
    read(maps.weights, "weights", "float64", 3);
    read(maps.vertices, "vertices", "int64", 3);
    return maps;
}

// Results. All take their value, so that the large ones can give their memory away.
// NOLINTBEGIN(performance-unnecessary-value-param)

nb::object Given<Vec2>::to(Vec2 value) { return nb::make_tuple(value[0], value[1]); }
nb::object Given<Pixel>::to(Pixel value) { return nb::make_tuple(value.x, value.y); }
nb::object Given<Size>::to(Size value) { return nb::make_tuple(value.width, value.height); }
nb::object Given<Color>::to(Color value) { return nb::make_tuple(value.r, value.g, value.b, value.a); }
nb::object Given<Vec3>::to(Vec3 value) { return array_of<double>(std::vector<Vec3>{value}, {3}); }
nb::object Given<Mat4>::to(Mat4 value) { return array_of<double>(std::vector<Mat4>{value}, {4, 4}); }
nb::object Given<Bounds>::to(Bounds value) { return array_of<double>(std::vector<Vec3>{value.min, value.max}, {2, 3}); }
nb::object Given<std::vector<double>>::to(std::vector<double> value) { return nb::cast(Values{std::move(value)}); }
nb::object Given<VectorImage>::to(VectorImage value) { return image_of<double>(std::move(value.vectors), value.size); }

nb::object Given<Index3>::to(Index3 value) { return nb::make_tuple(value[0], value[1], value[2]); }

nb::object Given<FileId>::to(FileId value) {
    if (value.size() < 2) return value.empty() ? nb::none() : nb::cast(value.begin()->second);
    nb::dict numbers;
    for (const auto& [name, number] : value) numbers[nb::cast(name)] = number;
    return numbers;
}

nb::object Given<LevelSet>::to(LevelSet value) {
    const std::size_t count = value.triangles.size();
    return record("LevelSet", std::move(value.vertices), array_of<std::int64_t>(std::move(value.triangles), {count, 3}),
                  std::move(value.cells));
}

nb::object Given<Values>::to(Values value) {
    const std::size_t rows = value.numbers.size() / value.columns;
    if (value.columns == 1) return array_of<double>(std::move(value.numbers), {rows});
    return array_of<double>(std::move(value.numbers), {rows, value.columns});
}

nb::object Given<std::vector<std::int64_t>>::to(std::vector<std::int64_t> value) {
    const std::size_t count = value.size();
    return array_of<std::int64_t>(std::move(value), {count});
}

nb::object Given<std::vector<Vec3>>::to(std::vector<Vec3> value) {
    const std::size_t count = value.size();
    return array_of<double>(std::move(value), {count, 3});
}

nb::object Given<Image>::to(Image value) {
    return image_of<std::uint8_t>(std::move(value.rgba), {value.width, value.height}, 4);
}

nb::object Given<StoredValues>::to(StoredValues value) {
    const Array& integers = value.integers;
    if (integers.rows() == 0) return nb::cast(std::move(value.values));
    const auto copy = [&]<class T>(const T* data) {
        return array_of<T>(std::vector<T>(data, data + integers.rows()), {integers.rows()});
    };
    return integers.type() == Array::Type::int64 ? copy(static_cast<const std::int64_t*>(integers.data()))
                                                 : copy(static_cast<const std::uint64_t*>(integers.data()));
}

nb::object Given<NamedIntegers>::to(NamedIntegers value) {
    nb::dict integers;
    for (const auto& [name, integer] : value) {
        integers[nb::cast(name)] = std::visit([](auto number) { return nb::cast(number); }, integer);
    }
    return integers;
}

nb::object Given<NamedValues>::to(NamedValues value) {
    nb::dict values;
    for (auto& [name, numbers] : value.values) {
        values[nb::cast(name)] = numbers.size() == 1 ? nb::cast(numbers[0]) : nb::cast(std::move(numbers));
    }
    if (!value.integers.empty()) values.update(nb::cast(std::move(value.integers)));
    return values;
}

nb::object Given<Maps>::to(Maps value) {
    const Size size{value.width, value.height};
    return record(
        "Maps", size, value.structures, image_of<std::int64_t>(std::move(value.index), size),
        image_of<std::int8_t>(std::move(value.kind), size), image_of<std::int32_t>(std::move(value.structure), size),
        image_of<std::int32_t>(std::move(value.instance), size), image_of<std::uint64_t>(std::move(value.id), size),
        image_of<double>(std::move(value.depth), size), image_of<double>(std::move(value.position), size),
        image_of<double>(std::move(value.normal), size), image_of<double>(std::move(value.weights), size),
        image_of<std::int64_t>(std::move(value.vertices), size));
}

nb::object Given<std::vector<Mat4>>::to(std::vector<Mat4> value) {
    const std::size_t count = value.size();
    return array_of<double>(std::move(value), {count, 4, 4});
}

nb::object Given<Panorama>::to(Panorama value) {
    return image_of<float>(std::move(value.rgb), {value.width, value.height}, 3);
}

nb::object Given<std::shared_ptr<const Image>>::to(std::shared_ptr<const Image> value) {
    return shared_array(std::move(value));
}

nb::object Given<std::shared_ptr<const Panorama>>::to(std::shared_ptr<const Panorama> value) {
    return shared_array(std::move(value));
}

nb::object Given<Viewpoint>::to(Viewpoint value) {
    return record("Viewpoint", value.camera, Size{value.width, value.height}, value.name);
}

nb::object Given<Colormap>::to(Colormap value) { return record("Colormap", value.name, value.colors); }
nb::object Given<Matcap>::to(Matcap value) { return record("Matcap", value.name, std::move(value.images)); }

// NOLINTEND(performance-unnecessary-value-param)

}  // namespace pickscope::python
