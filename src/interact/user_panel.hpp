/// A panel of the program's own, apart from how its rows are drawn.
#pragma once

#include <pickscope/viewer.hpp>

namespace pickscope::interact {

struct UserPanel {
    std::string title;
    std::function<void(Panel&)> build;
};

/// Draws the rows of a user's panel, whose arguments have been checked. Each returns whether it changed the value.
class Controls {
public:
    virtual ~Controls() = default;
    virtual void text(const std::string& text) = 0;
    virtual void separator() = 0;
    virtual bool button(const std::string& label) = 0;
    virtual bool checkbox(const std::string& label, bool& value) = 0;
    virtual bool slider(const std::string& label, double& value, double low, double high, bool whole) = 0;
    virtual bool combo(const std::string& label, int& index, const std::vector<std::string>& items) = 0;
    virtual bool input(const std::string& label, std::string& text) = 0;
};

/// Calls a panel's function with a `Panel` that draws through `controls` until it returns.
void build_panel(const UserPanel& panel, Controls& controls);

}  // namespace pickscope::interact
