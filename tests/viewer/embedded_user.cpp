/// A user whose events are sent to the viewer, with no display.
#include <thread>

#include "viewer/user.hpp"

namespace pickscope::test {
namespace {

/// It takes the viewer at its word: once a frame says that it is at rest, waiting for more fails the test.
class EmbeddedUser : public User {
public:
    explicit EmbeddedUser(const Viewer& viewer) : User(viewer) { take_frame(); }

    bool tick(double timeout) override {
        std::this_thread::sleep_for(std::chrono::duration<double>(std::min(timeout, frame_.wait.value_or(0))));
        take_frame();
        return frame_.wait.has_value();
    }

    void wait_for_rest() override {
        // A longer wait is for a message to run out.
        take_frame();
        wait_for([&] { return frame_.wait.value_or(1) > 0.2; }, "rest");
    }

    [[nodiscard]] Image screen() const override { return screen_; }
    [[nodiscard]] std::uint64_t frames() const override { return frames_; }

private:
    void perform(const std::vector<Event>& events) override {
        // The events keep a clock of their own, so that the machine's speed cannot make or break a double click.
        time_ += 0.1;
        for (Event event : events) {
            event.time = time_;
            viewer_.send(event);
        }
        take_frame();
    }

    void take_frame() {
        frame_ = viewer_.next_frame();
        if (!frame_.changed) return;
        screen_ = *frame_.image;
        ++frames_;
    }

    ViewerFrame frame_;
    Image screen_;
    std::uint64_t frames_ = 0;
    double time_ = 0;
};

}  // namespace

std::unique_ptr<User> make_user(const Viewer& viewer) { return std::make_unique<EmbeddedUser>(viewer); }

}  // namespace pickscope::test
