#include "cli/console.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <pickscope/detail/process.hpp>
#include <pickscope/error.hpp>

namespace pickscope::cli {

using namespace std::chrono_literals;

namespace {

void print_aside(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

/// The library cleans what it reads from files, but a message may also repeat an argument.
std::string without_controls(std::string_view text) {
    std::string clean;
    for (const char c : text) {
        const auto byte = static_cast<unsigned char>(c);
        const bool ends_c1_control = clean.ends_with('\xC2') && byte < 0xA0;
        if (ends_c1_control) clean.pop_back();
        clean += ends_c1_control || byte == 0x7F || (byte < 0x20 && c != '\n') ? '?' : c;
    }
    return clean;
}

}  // namespace

void print(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stdout); }

void print_line(std::string_view line) {
    print(line);
    print("\n");
}

void flush_results() {
    if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return;
    std::clearerr(stdout);
    throw Error(ErrorCode::file, "cannot write to standard output");
}

void print_notice(std::string_view level, std::string_view message) {
    print_aside(fmt::format("pickscope: {}: {}\n", level, without_controls(message)));
}

ProgressBar::ProgressBar(std::string_view label)
    : label_(without_controls(label)),
      next_draw_(detail::stderr_is_terminal() ? std::chrono::steady_clock::now() + 1s
                                              : std::chrono::steady_clock::time_point::max()) {}

void ProgressBar::update(double share) {
    const auto now = std::chrono::steady_clock::now();
    if (now < next_draw_) return;
    next_draw_ = now + 100ms;

    constexpr int width = 30;
    share = std::clamp(share, 0.0, 1.0);
    const std::string done(static_cast<std::size_t>(share * width), '#');
    const std::string line = fmt::format("[{:<{}}] {:3.0f}% {:.40}", done, width, 100 * share, label_);
    print_aside('\r' + line);
    drawn_ = line.size();
}

void ProgressBar::wipe() {
    if (drawn_ > 0) print_aside('\r' + std::string(drawn_, ' ') + '\r');
    drawn_ = 0;
}

}  // namespace pickscope::cli
