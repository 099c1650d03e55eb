/// Results on standard output; everything else on standard error.
#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace pickscope::cli {

void print(std::string_view text);
void print_line(std::string_view line);

/// Throws if any result could not be written.
void flush_results();

/// Prints "pickscope: LEVEL: MESSAGE". Nothing in the message can steer the terminal.
void print_notice(std::string_view level, std::string_view message);

/// A bar that appears if standard error is a terminal and the work takes over a second, and is wiped at the end.
class ProgressBar {
public:
    explicit ProgressBar(std::string_view label);
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar() { wipe(); }

    /// `share` is from 0 to 1.
    void update(double share);

    /// Clears the line for other text. The next update may draw it again.
    void wipe();

private:
    std::string label_;
    std::chrono::steady_clock::time_point next_draw_;
    std::size_t drawn_ = 0;
};

}  // namespace pickscope::cli
