/// A quantity's numbers, and the settings that follow from them.
#pragma once

#include "scene/model.hpp"

namespace pickscope::scene {

/// Checks values against the quantity's kind and the model's elements, and stores them.
void store_values(const Model& model, QuantityModel& quantity, std::string_view argument, const Array& values);

/// Appends a row as the user reads it, with colours from 0 to 1.
void append_row(const QuantityState& quantity, std::size_t row, std::vector<double>& numbers);

/// `Hit::integers` for the stored values of an element.
std::map<std::string, Integer> integers_of(const StructureState& state, Element element, std::size_t index);

/// Works out a scalar's range and colour map, unless the user chose them.
void update_defaults(QuantityModel& quantity);

}  // namespace pickscope::scene
