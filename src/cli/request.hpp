/// What the command line asks for.
#pragma once

#include <filesystem>
#include <optional>
#include <pickscope/view.hpp>
#include <stdexcept>
#include <string>
#include <vector>

#include "cli/run.hpp"

namespace pickscope::cli {

/// The arguments make no sense, whatever the files hold.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

enum class Command : std::uint8_t {
    demo,
    viewer,
    serve,
    info,
    render,
    pick,
    select,
    export_ply,
    devices,
    doctor,
    bench
};

/// Changes to what was loaded.
struct SceneFlags {
    std::optional<double> radius;
    std::optional<std::string> animation;  ///< Its index or name.
    std::optional<double> time;
    std::filesystem::path environment;
    std::vector<std::string> quantities;
    std::optional<std::string> colormap;
    std::optional<Vec2> range;
    std::optional<double> edge_width;
    std::optional<bool> smooth;
    std::optional<Color> color;
    std::optional<double> opacity;
    std::optional<std::string> opacity_quantity;
    std::optional<std::string> matcap;          ///< A built-in name, or files with commas between.
    std::vector<std::array<double, 6>> slices;  ///< A point, then a normal.
    std::optional<VolumeMode> volume_mode;
    std::optional<CutMode> cut_mode;
    std::vector<double> levels;
};

/// A change to the style's look.
struct LookFlag {
    std::string name;
    std::function<void(Look&)> apply;
};

struct ViewFlags {
    ViewOptions options;
    bool sized = false;  ///< Whether the size was given.
    std::vector<LookFlag> look;
    std::optional<Vec3> eye;
    std::optional<Vec3> target;
    std::optional<Vec3> up;
    std::optional<double> fov;
    std::optional<double> ortho;
    std::filesystem::path views;      ///< A file of viewpoints, which replaces the size and the camera.
    std::optional<std::string> view;  ///< The name or index of one of them.
    std::filesystem::path save_view;
    std::optional<std::string> through;  ///< The name of a camera in the scene.
};

/// A path is empty where its flag was not given.
struct Request {
    Command command = Command::demo;
    std::vector<std::filesystem::path> files;
    TableOptions table;
    std::string encoding;
    SceneFlags scene;
    ViewFlags view;
    std::filesystem::path output;

    bool print_picks = false;
    ServeFlags server;
    Serve serve = nullptr;  ///< If set, it takes the place of the window.

    bool json = false;
    std::optional<std::string> structure;

    std::filesystem::path maps;
    std::filesystem::path id_image;
    std::filesystem::path selection;

    std::vector<Vec2> pixels;
    PickOptions pick;
    bool all = false;

    std::optional<std::array<double, 4>> box;
    std::vector<Vec2> lasso;
    std::optional<Vec3> brush;
    SelectOptions select;

    std::vector<std::string> scenes;
};

/// Unset if the arguments asked only for the help or the version, which it has printed. Throws `UsageError`.
std::optional<Request> parse_arguments(int argc, const char* const* argv);

}  // namespace pickscope::cli
