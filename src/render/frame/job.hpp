/// `Job`: what every pass is given to record its commands with.
#pragma once

#include "render/frame/push_constants.hpp"
#include "render/frame/workspace.hpp"
#include "render/look_data.hpp"
#include "render/shader_inputs/frame_data.hpp"
#include "render/shader_inputs/workgroups.hpp"

namespace pickscope::render {

/// The most pixels by which the hardware's viewport reaches past the window: see `FrameData::guard`.
inline constexpr int widest_guard = 96;

/// The most pixels across that one workgroup covers on the software driver.
inline constexpr uint widest_group = 2048;

/// Chooses the code that a shader is compiled with. Each distinct choice is a pipeline of its own.
struct Specialisation {
    uint features = 0;  ///< The `with_` bits that it tests with `HAS`. It gets those of them that the scene has.
    uint variant = 0;   ///< Its `VARIANT`: one of several modes, which its params.hpp lists.
    uint options = 0;   ///< The bits that it tests with `HAS_OPTION`, which its params.hpp lists too.
};

/// The device's work for one picture, pick or selection, with one camera and one revision of the scene.
///
/// Making a job uploads and poses what has changed in the scene, and locks the GPU scene for as long as the job lives.
/// Commands are begun only when a pass asks for them, so a job with nothing to do costs nothing.
class Job {
public:
    Job(Workspace& workspace, const Scene& scene, const geometry::Projection& projection);

    [[nodiscard]] Workspace& workspace() const { return workspace_; }
    [[nodiscard]] gpu::Device& device() const { return workspace_.device; }
    [[nodiscard]] const Frame& frame() const { return frame_; }
    [[nodiscard]] const DrawList& list() const { return *frame_.list; }
    [[nodiscard]] Window whole_image() const { return {0, 0, frame_.projection.width, frame_.projection.height}; }

    /// The pixels that are drawn, and that buffers cover: at first the whole image. See tiles.hpp.
    [[nodiscard]] const Window& window() const { return window_; }
    void set_window(const Window& window);

    /// The `PassData` for all draws and all of the window.
    [[nodiscard]] PassData whole_pass() const { return {.window = window_}; }

    void set_frame_number(std::uint64_t number) { frame_.number = number; }

    /// The buffers and history that a pass keeps between jobs, in a struct that it declares for itself. The workspace
    /// holds one of each type, and makes it at first use.
    template <class State>
    [[nodiscard]] State& state() const {
        std::any& kept = workspace_.pass_states[typeid(State)];
        return kept.has_value() ? std::any_cast<State&>(kept) : kept.emplace<State>();
    }

    /// The commands being recorded, with the scene and the camera bound.
    gpu::Commands& commands();

    /// The uniforms for this job's camera and window.
    [[nodiscard]] FrameData frame_data() const;

    /// A shader's specialisation constants. Call it after binding the shader's buffers, as it looks at their sizes.
    gpu::Constants specialise(const Specialisation& wanted = {});

    /// Sets the push constants of the dispatches and draws that follow.
    void push(const PushConstants& constants) { commands().push(constants); }

    /// Runs a shader that uses `FOR_EACH_PIXEL` or `FOR_EACH_COVERED_PIXEL` over the pass's window, and adds a barrier.
    /// A shader that loops much at each pixel gives a lower `max_group_width`, to stay within the software driver's
    /// limit on the turns of an invocation's loops.
    void dispatch_pixels(gpu::Shader shader, const Specialisation& wanted, const PushConstants& constants,
                         uint max_group_width = widest_group);

    /// Sets the uniforms that shaders read as `look`.
    void set_look(const LookData& look);

    /// Records some passes with another camera and window, in a given view space or else one that suits that camera.
    void with_camera(const geometry::Projection& projection, const Window& window, const std::function<void()>& passes,
                     std::optional<ViewSpace> space = {});

    /// Adds arrays to the scene's store.
    void upload(const std::function<void(Store&)>& add);

    /// Hands what was recorded to the device, and returns the workspace's latest submission, if it may be unfinished.
    gpu::CommandsPtr submit();

    /// Submits a piece of a long job, as a system's watchdog may end a submission that takes seconds. It waits for the
    /// piece before, so the device always has the next one but never a long queue.
    void flush();

    /// Finishes all work, and returns the first bytes of a buffer. They are valid until the next call on the job.
    const std::byte* read(const gpu::BufferPtr& buffer, std::size_t bytes);

private:
    void check_window() const;

    /// Binds the uniforms and the draws, and fills them first if the geometry, the camera or the window has changed.
    void load_camera();

    Workspace& workspace_;
    std::unique_lock<std::mutex> lock_;
    Frame frame_;
    Window window_;
    gpu::CommandsPtr commands_;
    gpu::CommandsPtr flushed_;  ///< The latest piece.
    bool has_timestamps_ = false;
};

}  // namespace pickscope::render
