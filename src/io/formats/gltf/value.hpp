#pragma once

#include <array>
#include <functional>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "io/reading/source.hpp"

namespace pickscope::io::gltf {

/// A value in a glTF file's JSON, or the lack of one. It knows its path, such as `accessors[3].count`, and names it
/// when it is not what is asked for. A value that is missing gives the fallback, and fails if there is none.
class Value {
public:
    /// The root of a document, which must outlive all values that come from it.
    static Value parse(Source& source, std::string_view text);

    explicit operator bool() const { return json_ != nullptr; }

    // What is missing counts as an empty object or list.
    [[nodiscard]] Value operator[](const std::string& key) const;
    [[nodiscard]] std::vector<std::string> keys() const;
    [[nodiscard]] Value at(std::size_t index) const;
    [[nodiscard]] std::size_t size() const;
    [[nodiscard]] std::vector<Value> items() const;

    [[nodiscard]] Value extension(const std::string& name) const { return (*this)["extensions"][name]; }

    /// The texts in a list among its `extras`, which may be anything.
    [[nodiscard]] std::vector<std::string> extra_names(const std::string& key) const;

    [[nodiscard]] double number(std::optional<double> fallback = {}) const;
    [[nodiscard]] std::vector<double> numbers() const;

    /// A whole number from 0 to 2^48.
    [[nodiscard]] std::size_t count(std::optional<std::size_t> fallback = {}) const;

    /// The number of an item that a list has, and that item.
    [[nodiscard]] std::size_t index_in(const Value& list) const;
    [[nodiscard]] Value item_of(const Value& list) const { return list.at(index_in(list)); }

    [[nodiscard]] bool flag() const;
    [[nodiscard]] std::string_view text(std::optional<std::string_view> fallback = {}) const;

    /// An object's printable name, unless that is missing or empty.
    [[nodiscard]] std::string name(const std::string& fallback) const;

    template <std::size_t N>
    [[nodiscard]] std::array<double, N> numbers(std::array<double, N> fallback) const {
        if (!*this) return fallback;
        if (size() != N) fail("expected " + std::to_string(N) + " numbers");
        for (std::size_t i = 0; i < N; ++i) fallback[i] = at(i).number();
        return fallback;
    }

    [[noreturn]] void fail(std::string_view cause, ErrorCode code = ErrorCode::format) const;

    /// Runs calls on a scene, and takes the blame for an argument that they refuse.
    void blame(const std::function<void()>& calls) const;

private:
    Value(Source& source, const nlohmann::json* json, std::string path)
        : source_(&source), json_(json), path_(std::move(path)) {}

    void expect(bool holds, std::string_view what) const;

    Source* source_;
    const nlohmann::json* json_;
    std::string path_;
    std::shared_ptr<const nlohmann::json> document_;
};

}  // namespace pickscope::io::gltf
