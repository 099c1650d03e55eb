#include "viewer/desktop.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <utility>

#include "viewer/state.hpp"

// These come last, as Xlib's macros have everyday names.
#include <X11/Xatom.h>
#include <X11/Xutil.h>

// Declared here because GLFW's header for it needs those of more X libraries.
extern "C" Display* glfwGetX11Display();

namespace pickscope::test {
namespace {

constexpr double patience = 180;

struct Server {
    Server() {
        std::array<int, 2> ends{};
        if (pipe(ends.data()) != 0) throw std::runtime_error("no pipe");
        const std::string report_to = std::to_string(ends[1]);
        if (fork() == 0) {
            prctl(PR_SET_PDEATHSIG, SIGTERM);
            // CTest waits for whatever holds a test's output, and the server outlives this process.
            const int nowhere = open("/dev/null", O_WRONLY);
            dup2(nowhere, STDOUT_FILENO);
            dup2(nowhere, STDERR_FILENO);
            execlp("Xvfb", "Xvfb", "-displayfd", report_to.c_str(), "-screen", "0", "2200x1400x24", "-nolisten", "tcp",
                   "-noreset", nullptr);
            _exit(127);
        }
        close(ends[1]);
        for (char digit = 0; read(ends[0], &digit, 1) == 1 && digit != '\n';) name += digit;
        close(ends[0]);
        if (name.size() > 1) display = XOpenDisplay(name.c_str());
        if (display == nullptr) throw std::runtime_error("Xvfb did not start; scripts/setup installs it");
        XAutoRepeatOff(display);  // A busy machine may hold xdotool up while a key is down.
    }

    std::string name = ":";
    Display* display = nullptr;
};

Server& server() {
    static Server shared;
    return shared;
}

Display* display() { return server().display; }
Atom atom(const char* name) { return XInternAtom(display(), name, False); }

void set_text(Window window, Atom property, Atom type, const std::string& text) {
    XChangeProperty(display(), window, property, type, 8, PropModeReplace,
                    reinterpret_cast<const unsigned char*>(text.data()), static_cast<int>(text.size()));
    XSync(display(), False);
}

void send(Window to, const char* type, const std::array<unsigned long, 5>& words) {
    XEvent event{.xclient = {.type = ClientMessage, .window = to, .message_type = atom(type), .format = 32}};
    std::ranges::copy(words, event.xclient.data.l);
    XSendEvent(display(), to, False, NoEventMask, &event);
    XSync(display(), False);
}

Viewer opened(Viewer viewer) {
    viewer.tick();
    return viewer;
}

std::string holding(const std::string& key, const std::string& commands) {
    return key.empty() ? commands : fmt::format("keydown {0} {1} keyup {0}", key, commands);
}

std::string move_to(Vec2 to) { return fmt::format("@ {} {} ", static_cast<int>(to[0]), static_cast<int>(to[1])); }

}  // namespace

void use_desktop(double scale) {
    setenv("DISPLAY", server().name.c_str(), 1);
    unsetenv("WAYLAND_DISPLAY");
    unsetenv("PICKSCOPE_SCALE");
    set_text(DefaultRootWindow(display()), XA_RESOURCE_MANAGER, XA_STRING, fmt::format("Xft.dpi: {}\n", 96 * scale));
    XWarpPointer(display(), None, DefaultRootWindow(display()), 0, 0, 0, 0, 2199, 1399);
    XSync(display(), False);
}

std::string output_of(const std::string& command) {
    FILE* const pipe = popen(command.c_str(), "r");
    std::string output;
    for (int c = 0; (c = std::fgetc(pipe)) != EOF;) output += static_cast<char>(c);
    EXPECT_EQ(pclose(pipe), 0) << command;
    return output;
}

std::string program(const std::string& name) { return fmt::format("'{}/{}'", PROGRAMS, name); }

DesktopWindow::DesktopWindow() {
    for (const double start = viewer::now(); id_ == 0; usleep(20000)) {
        if (viewer::now() - start > patience) throw std::runtime_error("no window appeared");
        id_ = std::strtoul(output_of("xdotool search --onlyvisible --name ^Pickscope || true").c_str(), nullptr, 10);
    }
    xdotool(fmt::format("windowmove {} 37 23", id_));
}

void DesktopWindow::xdotool(const std::string& commands) const {
    std::string line = "xdotool ";
    for (const char c : commands) line += c == '@' ? fmt::format("mousemove --window {}", id_) : std::string(1, c);
    output_of(line);
}

void DesktopWindow::resize(int width, int height) const {
    xdotool(fmt::format("windowsize {} {} {}", id_, width, height));
}

Image DesktopWindow::pixels() const {
    XSync(glfwGetX11Display(), False);
    XWindowAttributes window{};
    XGetWindowAttributes(display(), id_, &window);
    XImage* const shown = XGetImage(display(), id_, 0, 0, window.width, window.height, AllPlanes, ZPixmap);
    Image image{window.width, window.height};
    image.rgba.assign(std::size_t{4} * image.width * image.height, 255);
    std::uint8_t* out = image.rgba.data();
    for (int i = 0; i < image.width * image.height; ++i) {
        const unsigned long pixel = XGetPixel(shown, i % image.width, i / image.width);
        for (int channel = 0; channel < 3; ++channel) out[4 * i + channel] = (pixel >> (16 - 8 * channel)) & 255;
    }
    XDestroyImage(shown);
    return image;
}

void DesktopWindow::set_minimized(bool minimized) const {
    const std::array<long, 2> state{minimized ? IconicState : NormalState, None};
    XChangeProperty(display(), id_, atom("WM_STATE"), atom("WM_STATE"), 32, PropModeReplace,
                    reinterpret_cast<const unsigned char*>(state.data()), 2);
    minimized ? XUnmapWindow(display(), id_) : XMapWindow(display(), id_);
    XSync(display(), False);
}

void DesktopWindow::ask_to_close() const { send(id_, "WM_PROTOCOLS", {atom("WM_DELETE_WINDOW")}); }

void DesktopWindow::drop(const std::vector<std::filesystem::path>& files, const std::function<void()>& tick) const {
    // The source's side of the XDND protocol, version 5.
    const Window source = XCreateSimpleWindow(display(), DefaultRootWindow(display()), 0, 0, 1, 1, 0, 0, 0);
    XSetSelectionOwner(display(), atom("XdndSelection"), source, CurrentTime);
    send(id_, "XdndEnter", {source, 5UL << 24, atom("text/uri-list")});
    send(id_, "XdndPosition", {source, 0, 400UL << 16 | 300, CurrentTime, atom("XdndActionCopy")});
    send(id_, "XdndDrop", {source, 0, CurrentTime});
    XEvent event{};
    for (const double start = viewer::now(); XCheckTypedEvent(display(), SelectionRequest, &event) == False; tick()) {
        if (viewer::now() - start > patience) throw std::runtime_error("the window never asked for the files");
    }
    const XSelectionRequestEvent asked = event.xselectionrequest;
    std::string list;
    for (const auto& file : files) list += fmt::format("file://{}\r\n", absolute(file).string());
    set_text(asked.requestor, asked.property, asked.target, list);
    event.xselection = {SelectionNotify, 0,         True, display(), asked.requestor, asked.selection, asked.target,
                        asked.property,  asked.time};
    XSendEvent(display(), asked.requestor, False, NoEventMask, &event);
    XSync(display(), False);
}

User::User(const Viewer& viewer) : viewer_(opened(viewer)) { catch_up(); }

void User::catch_up() {
    // The server answers only after it has sent all earlier events.
    XSync(glfwGetX11Display(), False);
    viewer_.tick();
}

void User::act(const std::string& commands) {
    window_.xdotool(commands);
    catch_up();
}

void User::move(Vec2 to) { act(move_to(to)); }
void User::click(Vec2 at, const std::string& held) { act(holding(held, move_to(at) + "mousedown 1 mouseup 1")); }

void User::drag(const std::vector<Vec2>& path, const std::string& held, int button) {
    std::string commands = move_to(path[0]) + fmt::format("mousedown {} ", button);
    for (std::size_t i = 1; i < path.size(); ++i) commands += move_to(path[i]);
    act(holding(held, commands + fmt::format("mouseup {}", button)));
}

bool User::sees(const std::string& label) const { return viewer::session_of(viewer_)->locate(label).has_value(); }

Vec2 User::find(const std::string& label) {
    viewer_.tick();  // The test may have changed the scene, and so the layout.
    wait_for([&] { return sees(label); }, label);
    return viewer::session_of(viewer_)->locate(label).value_or(Vec2{});
}

void User::wait_for(const std::function<bool()>& condition, const std::string& what) {
    for (const double start = viewer::now(); !condition(); viewer_.tick(0.02)) {
        if (viewer::now() - start > patience) throw std::runtime_error("waited in vain for " + what);
    }
}

void User::wait_for_rest() {
    // Ticks count as well as time, as a busy machine may stop this process for longer than any of the window's delays.
    std::uint64_t seen = frames();
    int quiet = 0;
    double since = viewer::now();
    wait_for([&] {
        if (std::exchange(seen, frames()) != frames()) {
            quiet = 0;
            since = viewer::now();
        }
        return ++quiet > 16 && viewer::now() - since > 0.25;
    });
}

void User::wait_for_screen(const Image& image) {
    wait_for([&] {
        wait_for_rest();
        return window_.pixels().rgba == image.rgba;
    });
}

std::uint64_t User::frames() const { return viewer::session_of(viewer_)->frames(); }

Structure add_grid(Scene& scene, const std::string& name, double z) {
    constexpr int side = grid_side + 1;
    std::vector<Vec3> vertices;
    std::vector<std::array<int, 4>> quads;
    for (int i = 0; i < side * side; ++i) {
        const int row = i / side;
        vertices.push_back({2.0 * (i % side) / grid_side - 1, 2.0 * row / grid_side - 1, z});
        if (row > 0 && i % side > 0) quads.push_back({i - side - 1, i - side, i, i - 1});
    }
    return scene.add_mesh(name, vertices, quads);
}

void Windowed::open(const ViewerOptions& options) {
    use_desktop();
    scene.add_group("upper").add(front);
    View view(scene, {.style = Style::plain});
    view.look_at({0.9, 0.7, 5}, {0, 0, 0});
    viewer.emplace(view, options);
    viewer::state_of(*viewer).slow_frame = HUGE_VAL;  // The machine's speed must not decide which frames are drafts.
    viewer->on_click([this](const Click& click) { clicks.push_back(click); });
    user.emplace(*viewer);
}

View Windowed::headless() const {
    View view(scene, {.style = Style::plain});
    view.set_viewpoint(viewer->view().viewpoint());
    return view;
}

Hit Windowed::hit_at(Vec2 pixel) const {
    const std::optional<Hit> hit = headless().pick(pixel[0], pixel[1]);
    if (!hit) throw std::runtime_error(fmt::format("the test aims at the background at {}, {}", pixel[0], pixel[1]));
    return *hit;
}

void Windowed::expect_selection(const Selection& expected) const {
    EXPECT_GT(expected.size(), 0U);
    EXPECT_EQ(selection_to_json(viewer->view().selection()), selection_to_json(expected));
}

}  // namespace pickscope::test
