/// Refuses a number that was cast to one of the API's enums and is none of its enumerators.
#pragma once

#include <pickscope/viewer.hpp>

#include "scene/checks.hpp"

namespace pickscope::scene {

// The last enumerator of each enum that a call takes. All count up from 0. Those of `Look` are in the table of options.
constexpr auto last_of(Array::Type) { return Array::Type::float64; }
constexpr auto last_of(AlphaMode) { return AlphaMode::blend; }
constexpr auto last_of(BackFace) { return BackFace::culled; }
constexpr auto last_of(CutMode) { return CutMode::whole_cells; }
constexpr auto last_of(Element) { return Element::camera; }
constexpr auto last_of(Filter) { return Filter::linear; }
constexpr auto last_of(Interpolation) { return Interpolation::cubic; }
constexpr auto last_of(LightKind) { return LightKind::spot; }
constexpr auto last_of(Navigation) { return Navigation::first_person; }
constexpr auto last_of(PickMethod) { return PickMethod::ray; }
constexpr auto last_of(Property) { return Property::weights; }
constexpr auto last_of(RadiusUnit) { return RadiusUnit::pixels; }
constexpr auto last_of(Raster) { return Raster::hardware; }
constexpr auto last_of(ScalarType) { return ScalarType::categorical; }
constexpr auto last_of(SelectMode) { return SelectMode::through; }
constexpr auto last_of(Severity) { return Severity::error; }
constexpr auto last_of(Style) { return Style::plain; }
constexpr auto last_of(Tool) { return Tool::transform; }
constexpr auto last_of(UvStyle) { return UvStyle::grid; }
constexpr auto last_of(VolumeMode) { return VolumeMode::isosurface; }
constexpr auto last_of(Wrap) { return Wrap::mirror; }

template <class Enum>
void check_enum(std::string_view argument, Enum value) {
    if (value <= last_of(value)) return;
    reject("{}: expected an enumerator, from 0 to {}, got {}", argument, static_cast<int>(last_of(value)),
           static_cast<int>(value));
}

template <class Enum>
void check_enum(std::string_view argument, const std::optional<Enum>& value) {
    if (value) check_enum(argument, *value);
}

}  // namespace pickscope::scene
