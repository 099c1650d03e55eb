#pragma once

#include <string>
#include <vector>

namespace pickscope {
class Viewer;
}

namespace pickscope::cli {

/// The flags of `pickscope serve`, as the arguments of `ps.serve`.
struct ServeFlags {
    std::string host = "127.0.0.1";
    int port = 0;
    std::vector<std::string> allow_hosts;
    int upload_limit = 1000;
};

/// Shows a viewer in a browser until it is closed. The Python package has the server.
using Serve = void (*)(const Viewer& viewer, const std::string& title, const ServeFlags& flags);

/// Runs the `pickscope` command and returns its exit status: 0 done, 1 bad input or no device, 2 bad usage.
/// It neither throws nor exits.
int run(int argc, const char* const* argv, Serve serve = nullptr);

}  // namespace pickscope::cli
