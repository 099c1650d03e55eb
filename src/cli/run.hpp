#pragma once

namespace pickscope::cli {

/// Runs the `pickscope` command and returns its exit status: 0 done, 1 bad input or no device, 2 bad usage.
/// It neither throws nor exits.
int run(int argc, const char* const* argv);

}  // namespace pickscope::cli
