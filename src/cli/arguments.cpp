/// The flags and their help. Only this file pays for compiling CLI11.
#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <pickscope/detail/process.hpp>

#include "cli/console.hpp"
#include "cli/look_flags.hpp"
#include "cli/request.hpp"
#include "cli/values.hpp"

namespace pickscope::cli {

namespace {

// In the order of their enums.
constexpr const char* styles = "default|plain";
constexpr const char* rasters = "auto|hardware";
constexpr const char* volume_modes = "cells|slices|isosurface";
constexpr const char* cut_modes = "solid|whole-cells";
constexpr const char* methods = "gpu|ray";
constexpr const char* modes = "pixels|visible|through";

/// Adds flags to a command under one heading of its help.
class Flags {
public:
    Flags(CLI::App& command, std::string heading) : command_(command), heading_(std::move(heading)) {}

    /// A flag with one value. If it is repeated, `parse` is called for each in order.
    CLI::Option* value(const std::string& names, const std::string& form, const std::string& help,
                       const std::function<void(const std::string&)>& parse) {
        const auto parse_all = [parse, form, flag = names.substr(names.find("--"))](const CLI::results_t& values) {
            for (const std::string& text : values) {
                try {
                    parse(text);
                } catch (const Expected& expected) {
                    const std::string what = *expected.what() == '\0' ? form : expected.what();
                    throw UsageError(fmt::format("{} takes {}, not '{}'", flag, what, text));
                }
            }
            return true;
        };
        return command_.add_option(names, CLI::callback_t(parse_all), help)
            ->type_name(form)
            ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
            ->group(heading_);
    }

    CLI::Option* path(const std::string& names, const std::string& help, std::filesystem::path& path) {
        return value(names, "FILE", help, [&path](const std::string& text) {
            if (text.empty()) throw Expected{};
            path = detail::path_from(text);
        });
    }

    CLI::Option* toggle(const std::string& name, const std::string& help, std::function<void()> set) {
        return command_.add_flag_callback(name, std::move(set), help)->group(heading_);
    }

private:
    CLI::App& command_;
    std::string heading_;
};

/// Shows a flag as `--size WxH`, without CLI11's notes on what it needs and excludes.
class HelpFormatter : public CLI::Formatter {
public:
    HelpFormatter() { column_width(34); }

    std::string make_option_opts(const CLI::Option* option) const override {
        return option->get_type_size() == 0 ? "" : ' ' + option->get_type_name();
    }
};

using Text = const std::string&;

void add_table_flags(Flags flags, TableOptions& table) {
    flags.value("--columns", "NAME,NAME,...", "Their names from the left, such as id,y,x,z; _ skips one", [&](Text t) {
        table.columns = CLI::detail::split(t, ',');
        for (std::string& name : table.columns) CLI::detail::trim(name);
    });
    flags.value("--delimiter", "CHARACTER|tab|space", "What separates the cells", [&](Text t) {
        if (t.size() != 1 && t != "tab" && t != "\\t" && t != "space") throw Expected{};
        table.delimiter = t.size() == 1 ? t.front() : t == "space" ? ' ' : '\t';
    });
    flags.value("--decimal", ".|,", "The decimal mark", [&](Text t) { table.decimal = ".,"[choice<int>(t, ".|,")]; });
    flags.value("--skip", "LINES", "Pass over so many lines at the start",
                [&](Text t) { table.skip = whole(number(t), 0, 1'000'000'000); });
}

void add_files(CLI::App& command, Request& request, bool required) {
    const auto keep = [&request](const CLI::results_t& names) {
        request.files.clear();
        for (Text name : names) request.files.push_back(detail::path_from(name));
        return true;
    };
    command.add_option("FILE", CLI::callback_t(keep), "Meshes, scans and other models, which make one scene")
        ->type_name("")
        ->expected(1, -1)
        ->allow_extra_args()
        ->required(required);
    Flags(command, "Text in files")
        .value("--encoding", "NAME", "Its code page, such as GBK or windows-1251; else it is guessed",
               [&](Text t) { request.encoding = t; });
    add_table_flags(Flags(command, "Text tables (with none, the file tells)"), request.table);
}

void add_camera_flags(CLI::App& command, ViewFlags& view) {
    Flags flags(command, "Camera (with none, the scene is framed)");
    const auto set_size = [&view](Text text) {
        const auto [width, height] = exactly<2>(text, text.find('X') == std::string::npos ? 'x' : 'X');
        view.options.width = whole(width, 1, 16384);
        view.options.height = whole(height, 1, 16384);
        view.sized = true;
    };
    const auto set_fov = [&view](Text text) {
        view.fov = number(text);
        if (view.fov <= 0 || view.fov >= 180) throw Expected{"degrees above 0 and below 180"};
    };
    const std::array camera{
        flags.value("--size", "WxH", "The image's size in pixels (1280x720)", set_size),
        flags.value("--eye", "X,Y,Z", "Where the camera is", [&](Text t) { view.eye = exactly<3>(t); }),
        flags.value("--target", "X,Y,Z", "What it looks at", [&](Text t) { view.target = exactly<3>(t); }),
        flags.value("--up", "X,Y,Z", "The direction that is up (0,1,0)", [&](Text t) { view.up = exactly<3>(t); }),
        flags.value("--fov", "DEG", "The vertical field of view (45)", set_fov),
        flags.value("--ortho", "HEIGHT", "Orthographic, so many units high", [&](Text t) { view.ortho = positive(t); }),
    };
    CLI::Option* views =
        flags.path("--views", "Sizes and cameras from a JSON file, in place of the flags above", view.views);
    for (CLI::Option* flag : camera) views->excludes(flag);
    flags.value("--view", "NAME|INDEX", "Only this one of them", [&](Text t) { view.view = t; })->needs(views);
    CLI::Option* through =
        flags.value("--through", "NAME", "Look through this camera of the scene", [&](Text t) { view.through = t; });
    for (CLI::Option* flag : std::span(camera).subspan(1)) through->excludes(flag);
    through->excludes(views);
    flags.path("--save-view", "Write the camera that is used as such a file", view.save_view);
}

void add_effect_flags(Flags flags, std::vector<LookFlag>& changes) {
    for (const LookFlagRule& rule : look_flag_rules()) {
        flags.value(rule.name, rule.form, rule.help, [&changes, rule](Text t) {
            changes.push_back({rule.name, rule.parse(t)});
        });
    }
}

void add_look_flags(CLI::App& command, Request& request) {
    SceneFlags& scene = request.scene;
    ViewOptions& options = request.view.options;
    Flags flags(command, "Look");
    flags.value("--quantity", "NAME", "Show this quantity; 'none' shows none (may be repeated)",
                [&](Text t) { scene.quantities.push_back(t); });
    flags.value("--colormap", "NAME", "The colour map of the scalar that is shown",
                [&](Text t) { scene.colormap = t; });
    flags.value("--range", "LOW,HIGH", "The values at its ends", [&](Text t) { scene.range = exactly<2>(t); });
    flags.value("--radius", "R", "Of points and curves, in world units", [&](Text t) { scene.radius = positive(t); });
    flags.value("--animation", "INDEX|NAME", "Pose the scene by this animation (with --time alone, the first)",
                [&](Text t) { scene.animation = t; });
    flags.value("--time", "SECONDS", "The moment of the animation, clamped to it",
                [&](Text t) { scene.time = number(t); });
    flags.value("--environment", "FILE.hdr", "Light materials with this panorama",
                [&](Text t) { scene.environment = detail::path_from(t); });
    flags.toggle("--edges", "Draw the polygons' edges", [&] { scene.edge_width = 1; });
    CLI::Option* smooth = flags.toggle("--smooth", "Shade meshes smoothly", [&] { scene.smooth = true; });
    flags.toggle("--flat", "Shade them flat, even with normals", [&] { scene.smooth = false; })->excludes(smooth);
    flags.value("--slice", "X,Y,Z,NX,NY,NZ", "Keep the side of a plane that its normal points to (may be repeated)",
                [&](Text t) { scene.slices.push_back(exactly<6>(t)); });
    flags.value("--cut", cut_modes, "What such a plane does to cells",
                [&](Text t) { scene.cut_mode = choice<CutMode>(t, cut_modes); });
    flags.value("--volume", "MODE", "Show volumes and grids as cells, slices or isosurface",
                [&](Text t) { scene.volume_mode = choice<VolumeMode>(t, volume_modes); });
    flags.value("--levels", "V,V,...", "Show these isosurfaces of the scalar that is shown", [&](Text t) {
        scene.levels = numbers(t);
        scene.volume_mode = VolumeMode::isosurface;
    });
    flags.value("--color", "R,G,B[,A]", "Of all structures, from 0 to 1", [&](Text t) { scene.color = color_of(t); });
    flags.value("--opacity", "SHARE", "Of all structures, from 0 to 1", [&](Text t) {
        scene.opacity = number(t);
        if (scene.opacity < 0 || scene.opacity > 1) throw Expected{"a number from 0 to 1"};
    });
    flags.value("--opacity-quantity", "NAME", "A scalar that gives each element its own",
                [&](Text t) { scene.opacity_quantity = t; });
    flags.value("--matcap", "NAME|FILE[,...]", "clay, wax, candy, flat, mud, ceramic, jade, normal; or 1 or 4 images",
                [&](Text t) { scene.matcap = t; });
    flags.value("--style", styles, "'plain' has no effects and no anti-aliasing",
                [&](Text t) { options.style = choice<Style>(t, styles); });
    flags.value("--raster", rasters, "'hardware' does without the compute rasteriser",
                [&](Text t) { options.raster = choice<Raster>(t, rasters); });
    add_effect_flags(Flags(command, "Effects (each changes the style)"), request.view.look);
}

void add_info_flags(Flags flags, Request& request) {
    flags.toggle("--json", "Print one line of JSON", [&] { request.json = true; });
}

void add_render_flags(Flags flags, Request& request) {
    flags.path("-o,--output", "The picture, as .png or .jpg", request.output);
    flags.path("--maps", "Index, id, depth, position, normal and weights of each pixel, as NumPy .npz", request.maps);
    flags.path("--id-image", "The flat ids as a 24-bit PNG, red the high byte", request.id_image);
    flags.path("--selection", "Highlight what `pickscope select -o` saved", request.selection);
}

void add_pick_option_flags(Flags& flags, PickOptions& pick) {
    flags.value("--element", "KIND|auto", "vertex, face, edge, halfedge, corner, point, node or cell; 'auto' snaps",
                [&](Text t) {
                    pick.snap = t == "auto" ? auto_snap : 0;
                    pick.element = t == "auto" ? std::nullopt : std::optional(element_named(t));
                });
    flags.value("--pick-radius", "PIXELS", "On a miss, take the nearest hit within this distance",
                [&](Text t) { pick.radius = whole(number(t), 0, 128); });
    flags.value("--method", methods, "'ray' casts on the CPU, and needs no device",
                [&](Text t) { pick.method = choice<PickMethod>(t, methods); });
}

void add_viewer_flags(Flags flags, Request& request) {
    flags.toggle("--print-picks", "Print each click as `pickscope pick` would", [&] { request.print_picks = true; });
    add_pick_option_flags(flags, request.pick);
}

void add_serve_flags(Flags flags, Request& request) {
    ServeFlags& server = request.server;
    flags.value("--port", "N", "The port to listen on (any that is free)",
                [&](Text t) { server.port = whole(number(t), 0, 65535); });
    flags.value("--host", "ADDRESS", "The address to listen on (127.0.0.1)", [&](Text t) {
        if (t.empty()) throw Expected{};
        server.host = t;
    });
    flags.value("--allow-host", "NAME", "Also answer to this name, such as a proxy's (may be repeated)",
                [&](Text t) { server.allow_hosts.push_back(t); });
    flags.value("--upload-limit", "MB", "The most that dropped files may add up to (1000); 0 refuses them",
                [&](Text t) { server.upload_limit = whole(number(t), 0, 1'000'000); });
    add_viewer_flags(flags, request);
}

void add_pick_flags(Flags flags, Request& request) {
    flags
        .value("--at", "X,Y", "A pixel; 0,0 is the top left (may be repeated)",
               [&](Text t) { request.pixels.push_back(exactly<2>(t)); })
        ->required();
    flags.toggle("--all", "List every surface under the pixel, front to back", [&] { request.all = true; });
    add_pick_option_flags(flags, request.pick);
}

void add_select_flags(Flags flags, Request& request) {
    flags.value("--box", "X0,Y0,X1,Y1", "X1 and Y1 are exclusive", [&](Text t) { request.box = exactly<4>(t); });
    flags.value("--lasso", "X,Y,X,Y,...", "A polygon, which may cross itself", [&](Text t) {
        const std::vector<double> values = numbers(t);
        if (values.size() < 6 || values.size() % 2 != 0) throw Expected{"three or more pairs X,Y"};
        request.lasso.clear();
        for (std::size_t i = 0; i < values.size(); i += 2) request.lasso.push_back({values[i], values[i + 1]});
    });
    flags.value("--brush", "X,Y,R", "A circle", [&](Text t) {
        request.brush = exactly<3>(t);
        if ((*request.brush)[2] <= 0) throw Expected{"X,Y,R with R above 0"};
    });
    flags.value("--mode", modes, "Those that own a pixel; all unoccluded (default); hidden ones too",
                [&](Text t) { request.select.mode = choice<SelectMode>(t, modes); });
    flags.value("--element", "KIND", "vertex, face, edge, halfedge, corner, point, node or cell",
                [&](Text t) { request.select.element = element_named(t); });
    flags.path("-o,--output", "Also save it, as .json, or as .csv or .ply with positions and values", request.output);
}

void add_export_flags(Flags flags, Request& request) {
    flags.path("-o,--output", "The file, as .ply", request.output)->required();
    CLI::Option* one =
        flags.value("--structure", "NAME", "Only this structure", [&](Text t) { request.structure = t; });
    flags.path("--selection", "Only what `pickscope select -o` saved", request.selection)->excludes(one);
}

void add_bench_flags(Flags flags, Request& request) {
    flags.value("--scene", "NAME", "Only this scene, such as mesh-1M (may be repeated)",
                [&](Text t) { request.scenes.push_back(t); });
    flags.value("--raster", rasters, "'hardware' does without the compute rasteriser",
                [&](Text t) { request.view.options.raster = choice<Raster>(t, rasters); });
}

struct Subcommand {
    Command command;
    const char* name;
    const char* summary;
    void (*add_flags)(Flags, Request&);
    bool draws;
    const char* examples;
};

constexpr std::array<Subcommand, 9> subcommands{{
    {Command::serve, "serve", "Show the viewer in a browser; needs the Python package", add_serve_flags, true,
     "  pickscope serve scan.ply\n"
     "  pickscope serve scan.ply --port=8700      then, at your desk: ssh -L 8700:127.0.0.1:8700 SERVER"},
    {Command::info, "info", "Say what was read; needs no GPU", add_info_flags, false,
     "  pickscope info scan.ply\n"
     "  pickscope info part.stl wires.obj --json"},
    {Command::render, "render", "Write a picture, and what each pixel is", add_render_flags, true,
     "  pickscope render bunny.obj -o bunny.png\n"
     "  pickscope render scan.ply -o scan.png --quantity=confidence --maps=scan.npz\n"
     "  pickscope render part.stl -o cut.png --edges --slice=0,0,0,-1,0,0\n"
     "  pickscope render room.ply --views=cameras.json -o 'frames/{name}.png' --maps='frames/{name}.npz'"},
    {Command::pick, "pick", "Print what is at pixels, a line of JSON each", add_pick_flags, true,
     "  pickscope pick bunny.obj --at=640,360 --at=700,400\n"
     "  pickscope pick bunny.obj --at=640,360 --element=vertex --method=ray\n"
     "  pickscope pick scan.ply --at=640,360 --pick-radius=8 --all"},
    {Command::select, "select", "Print the elements in a region, as JSON", add_select_flags, true,
     "  pickscope select bunny.obj --box=500,100,800,300\n"
     "  pickscope select scan.ply --lasso=400,100,900,150,600,600 --mode=through -o chosen.csv"},
    {Command::export_ply, "export", "Write what is shown as PLY, with its quantities; needs no GPU", add_export_flags,
     false,
     "  pickscope export survey.csv --columns=id,y,x,z -o survey.ply\n"
     "  pickscope export bunny.obj --selection=ears.json -o ears.ply"},
    {Command::devices, "devices", "List the Vulkan devices, and which is used", nullptr, false,
     "  pickscope devices\n"
     "  PICKSCOPE_DEVICE=llvmpipe pickscope devices"},
    {Command::doctor, "doctor", "Test each device against CPU rays, and print a report", add_info_flags, false,
     "  pickscope doctor\n"
     "  pickscope doctor --json"},
    {Command::bench, "bench", "Time the standard scenes on this machine's device", add_bench_flags, false,
     "  pickscope bench\n"
     "  pickscope bench --scene=mesh-10M --raster=hardware"},
}};

constexpr const char* main_footer = R"(Examples:
  pickscope                                      open the demo; with no display, draw it and print a pick
  pickscope bunny.obj scan.ply                   open files in the viewer
  pickscope serve bunny.obj                      the same in a browser
  pickscope info bunny.obj
  pickscope render bunny.obj -o bunny.png --maps=bunny.npz
  pickscope pick bunny.obj --at=640,360
  pickscope select bunny.obj --box=500,100,800,300 -o ears.csv

`pickscope SUBCOMMAND --help` lists its flags.
Exit status: 0 done (a miss is an answer), 1 bad input or no device, 2 bad usage.)";

void add_subcommand(CLI::App& app, const Subcommand& entry, Request& request) {
    CLI::App& command = *app.add_subcommand(entry.name, entry.summary);
    command.footer(fmt::format("Examples:\n{}", entry.examples));
    const bool reads_files =
        entry.command != Command::devices && entry.command != Command::doctor && entry.command != Command::bench;
    if (reads_files) add_files(command, request, entry.command != Command::serve);
    if (entry.add_flags != nullptr) entry.add_flags(Flags(command, "Options"), request);
    if (entry.draws) {
        add_camera_flags(command, request.view);
        add_look_flags(command, request);
    }
}

}  // namespace

std::optional<Request> parse_arguments(int argc, const char* const* argv) {
    Request request;
    CLI::App app("Pickscope draws 3D data so that every pixel knows what it is.", "pickscope");
    app.formatter(std::make_shared<HelpFormatter>());
    app.allow_windows_style_options(false);  // A word that starts with a slash is a path.
    app.set_version_flag("--version", fmt::format("pickscope {}", version()), "Print the version and exit");
    app.require_subcommand(0, 1);
    for (const Subcommand& entry : subcommands) add_subcommand(app, entry, request);
    add_files(app, request, false);
    add_viewer_flags(Flags(app, "Viewer"), request);
    add_camera_flags(app, request.view);
    add_look_flags(app, request);
    app.footer(main_footer);

    try {
        app.parse(argc, argv);
    } catch (const CLI::CallForHelp&) {
        print(app.help());
        return {};
    } catch (const CLI::CallForVersion& text) {
        print_line(text.what());
        return {};
    } catch (const CLI::ParseError& error) {
        throw UsageError(error.what());
    }

    if (!request.files.empty()) request.command = Command::viewer;
    for (const Subcommand& entry : subcommands) {
        if (!app.got_subcommand(entry.name)) continue;
        if (app.count("FILE") > 0) throw UsageError(fmt::format("'{}' must come before the files", entry.name));
        if (!app.parse_order().empty()) throw UsageError(fmt::format("'{}' must come before the flags", entry.name));
        request.command = entry.command;
    }
    return request;
}

}  // namespace pickscope::cli
