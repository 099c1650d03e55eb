/// The front end behind `Viewer::next_frame`.
#include <pickscope/error.hpp>

#include "ui/painting/image_output.hpp"
#include "ui/session.hpp"

namespace pickscope::ui {
namespace {

class Embedded : public FrontEnd {
public:
    Embedded(interact::State& state, ViewerFrame& frame) : frame_(frame) {
        clipboard_.write = [&frame](const std::string& text) { frame.copied = text; };
        session_ = open_session(state, output_, clipboard_);
        const ViewerOptions& options = state.options;
        state.view.resize(options.width > 0 ? options.width : state.view.width(),
                          options.height > 0 ? options.height : state.view.height());
    }

    bool tick(double /*timeout*/) override {
        const bool stays_open = session_->tick();
        if (!output_.image()) throw Error(ErrorCode::device_lost, "The device was lost during the first frame.");
        frame_.changed |= frame_.image != output_.image();
        frame_.image = output_.image();
        frame_.number = session_->frames();
        frame_.cursor = session_->cursor();
        frame_.wait = session_->wait();
        return stays_open;
    }

    Session& session() override { return *session_; }

private:
    ViewerFrame& frame_;
    ImageOutput output_;
    interact::Clipboard clipboard_;
    std::unique_ptr<Session> session_;
};

}  // namespace

std::unique_ptr<FrontEnd> open_embedded(interact::State& state, ViewerFrame& frame) {
    return std::make_unique<Embedded>(state, frame);
}

}  // namespace pickscope::ui
