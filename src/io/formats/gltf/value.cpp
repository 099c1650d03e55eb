#include "io/formats/gltf/value.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/encoding.hpp"

namespace pickscope::io::gltf {

Value Value::parse(Source& source, std::string_view text) {
    // The parser takes only UTF-8, but some exporters write names in a legacy code page.
    std::string recoded;
    if (!base::is_utf8(text)) text = recoded = source.to_utf8(text);
    try {
        const auto document = std::make_shared<const nlohmann::json>(nlohmann::json::parse(text));
        Value root(source, document.get(), "");
        root.document_ = document;
        return root;
    } catch (const nlohmann::json::exception& error) {
        constexpr std::size_t longest = 160;
        std::string_view cause = error.what();
        cause.remove_prefix(cause.find(' ') + 1);
        source.fail("its JSON is broken: " +
                    base::printable(cause.substr(0, std::min(cause.find("; last read"), longest))));
    }
}

void Value::fail(std::string_view cause, ErrorCode code) const {
    source_->fail(path_.empty() ? std::string(cause) : fmt::format("{}: {}", base::printable(path_), cause), {}, code);
}

void Value::blame(const std::function<void()>& calls) const {
    try {
        calls();
    } catch (const Error& error) {
        if (error.code() == ErrorCode::invalid_argument) fail(error.what());
        throw;
    }
}

void Value::expect(bool holds, std::string_view what) const {
    if (holds) return;
    const std::string got = !*this ? "nothing" : json_->is_number() ? json_->dump() : json_->type_name();
    fail(fmt::format("expected {}, got {}", what, got));
}

Value Value::operator[](const std::string& key) const {
    expect(!*this || json_->is_object(), "an object");
    const nlohmann::json* member = *this && json_->contains(key) ? &(*json_)[key] : nullptr;
    return {*source_, member != nullptr && !member->is_null() ? member : nullptr,
            path_.empty() ? key : path_ + '.' + key};
}

std::vector<std::string> Value::keys() const {
    std::vector<std::string> all;
    if (!*this) return all;
    expect(json_->is_object(), "an object");
    for (auto member = json_->begin(); member != json_->end(); ++member) all.push_back(member.key());
    return all;
}

std::size_t Value::size() const {
    expect(!*this || json_->is_array(), "a list");
    return *this ? json_->size() : 0;
}

Value Value::at(std::size_t index) const {
    return {*source_, index < size() ? &(*json_)[index] : nullptr, fmt::format("{}[{}]", path_, index)};
}

std::vector<Value> Value::items() const {
    std::vector<Value> all;
    all.reserve(size());
    for (std::size_t i = 0; i < size(); ++i) all.push_back(at(i));
    return all;
}

std::vector<std::string> Value::extra_names(const std::string& key) const {
    std::vector<std::string> names;
    const Value extras = (*this)["extras"];
    if (!extras || !extras.json_->contains(key) || !(*extras.json_)[key].is_array()) return names;
    for (const Value& item : extras[key].items())
        names.push_back(item.json_->is_string() ? base::printable(item.text()) : "");
    return names;
}

double Value::number(std::optional<double> fallback) const {
    if (!*this && fallback) return *fallback;
    expect(*this && json_->is_number(), "a number");
    return json_->get<double>();
}

std::vector<double> Value::numbers() const {
    std::vector<double> all(size());
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = at(i).number();
    return all;
}

std::size_t Value::count(std::optional<std::size_t> fallback) const {
    if (!*this && fallback) return *fallback;
    const double value = number();
    expect(value >= 0 && value <= 0x1p48 && value == std::floor(value), "a whole number from 0 to 2^48");
    return static_cast<std::size_t>(value);
}

std::size_t Value::index_in(const Value& list) const {
    const std::size_t index = count();
    if (index >= list.size()) fail(fmt::format("there is no {}[{}]: the file has {}", list.path_, index, list.size()));
    return index;
}

bool Value::flag() const {
    expect(!*this || json_->is_boolean(), "true or false");
    return *this && json_->get<bool>();
}

std::string_view Value::text(std::optional<std::string_view> fallback) const {
    if (!*this && fallback) return *fallback;
    expect(*this && json_->is_string(), "text");
    return json_->get_ref<const std::string&>();
}

std::string Value::name(const std::string& fallback) const {
    // A name is copied for each use of its object, so its length is bounded.
    constexpr std::size_t longest = 1024;
    const std::string_view own = (*this)["name"].text("");
    return own.empty() ? fallback : base::printable(own.substr(0, longest));
}

}  // namespace pickscope::io::gltf
