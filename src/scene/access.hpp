/// Gives the library, and not its users, the private nodes behind the public handles.
#pragma once

#include <memory>
#include <pickscope/types.hpp>

namespace pickscope::detail {

/// The library's way past the public handles to their private nodes.
struct Access {
    /// Clang checks access where an alias is used, not where it is declared, so a member class names the node.
    template <class Handle>
    struct NodeOf {
        using Type = typename Handle::Node;
    };

    template <class Handle>
    using Node = typename NodeOf<Handle>::Type;

    template <class Handle>
    static const auto& node(const Handle& handle) {
        return handle.node_;
    }

    template <class Handle>
    static Handle wrap(std::shared_ptr<Node<Handle>> node) {
        return Handle(std::move(node));
    }
};

}  // namespace pickscope::detail
