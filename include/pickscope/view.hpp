#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <pickscope/camera.hpp>
#include <pickscope/hit.hpp>
#include <pickscope/look.hpp>
#include <pickscope/maps.hpp>
#include <pickscope/scene.hpp>
#include <pickscope/selection.hpp>
#include <span>
#include <vector>

namespace pickscope {

/// Which rasterisers draw. It changes the speed, and no answer away from the borders of elements.
enum class Raster : std::uint8_t {
    automatic,  ///< Compute for small primitives, the hardware for the rest. The command and Python spell it "auto".
    hardware,   ///< The hardware for everything.
};

/// How a `View` starts.
struct ViewOptions {
    int width = 1280;  ///< From 1 to 16,384.
    int height = 720;
    Style style = Style::standard;
    Raster raster = Raster::automatic;

    /// Whether large scenes skip what is hidden behind other things. It changes no pixel and no answer.
    bool occlusion_culling = true;
};

/// Which elements a region takes. Each mode includes the one before it. `docs/picking.md` has the rule for each kind.
enum class SelectMode : std::uint8_t {
    pixels,   ///< Those that own a pixel of the region.
    visible,  ///< Also the unoccluded ones that are too small to own one.
    through,  ///< All in the region, hidden or not.
};

/// For the region queries of a `View`.
struct SelectOptions {
    SelectMode mode = SelectMode::visible;

    /// The kind to select; structures that lack it give nothing. Unset, each structure's first kind.
    std::optional<Element> element;
};

/// Running totals of a view's work.
struct ViewStats {
    std::uint64_t frame = 0;            ///< Grows whenever a new scene revision, camera or size is drawn or picked.
    std::uint64_t geometry_passes = 0;  ///< How often the scene was culled and rasterised.
    std::uint64_t shading_passes = 0;
    std::uint64_t draws = 0;
    std::uint64_t dispatches = 0;
    std::uint64_t uploaded_bytes = 0;  ///< Geometry and quantities sent to the device, by all views of the scene.
};

/// The time that the device spent on one kind of pass.
struct PassTime {
    std::string name;
    double milliseconds = 0;
};

/// Receives the answer to an asynchronous pick: a hit, or nothing for a miss.
using PickCallback = std::function<void(const std::optional<Hit>&)>;

/// An asynchronous pick. Its answer comes from the scene, camera and size as they were when it was asked.
/// It stays valid after its view is gone.
class PICKSCOPE_API PickRequest {
public:
    /// Whether the answer has arrived. It never waits.
    [[nodiscard]] bool ready() const;

    /// The answer, waiting for it if it is not ready: a hit, or nothing for a miss.
    [[nodiscard]] std::optional<Hit> result() const;

private:
    friend struct detail::Access;
    struct PICKSCOPE_HIDDEN Node;
    explicit PickRequest(std::shared_ptr<Node> node) : node_(std::move(node)) {}
    std::shared_ptr<Node> node_;
};

/// A camera on a scene, which draws and picks without a window. Copies refer to the same view.
///
/// Every call answers for the scene and camera as they are now, and redraws only what changed since the last one.
/// The device is opened by the first call that needs it.
class PICKSCOPE_API View {
public:
    /// Keeps the scene alive. It opens no device yet.
    explicit View(const Scene& scene, const ViewOptions& options = {});

    [[nodiscard]] Scene scene() const;

    /// In pixels, within the limits of `ViewOptions`.
    [[nodiscard]] int width() const;
    [[nodiscard]] int height() const;
    void resize(int width, int height);

    /// At first that of `ViewOptions::style`.
    [[nodiscard]] Look look() const;
    void set_look(const Look& look);

    // The camera. Until one of these calls places it, it frames whatever the scene shows.

    [[nodiscard]] Camera camera() const;
    void set_camera(const Camera& camera);

    /// Moves the camera and keeps its lens.
    void look_at(const Vec3& eye, const Vec3& target, const Vec3& up = {0, 1, 0});

    /// Moves the camera, keeping its direction, so that a box fills the image: by default, what the scene draws.
    void fit(const std::optional<Bounds>& bounds = {});

    /// The camera and size together, which can project and unproject.
    [[nodiscard]] Viewpoint viewpoint() const;
    void set_viewpoint(const Viewpoint& viewpoint);

    // Drawing.

    /// The finished picture, with all its samples.
    [[nodiscard]] Image render();

    /// The elements that are drawn tinted and outlined. Edit the set that this returns.
    [[nodiscard]] Selection selection() const;

    /// An element drawn with a lighter highlight. Changing it, or the selection, draws no geometry.
    [[nodiscard]] std::optional<ElementRef> hovered() const;
    void set_hovered(const std::optional<ElementRef>& element);

    // Picking. A pixel's ray passes through its centre. Fractions are floored, and outside the image is a miss.

    /// The nearest pickable surface at a pixel, or nothing.
    [[nodiscard]] std::optional<Hit> pick(double x, double y, const PickOptions& options = {});

    /// Many pixels of one frame, with one readback.
    [[nodiscard]] std::vector<std::optional<Hit>> pick_many(std::span<const Vec2> pixels,
                                                            const PickOptions& options = {});

    /// Every surface under a pixel, front to back: each face that the ray crosses, and each sphere, tube or arrow
    /// once. Where faces share an edge or a vertex, one of them is crossed. With a radius, the pixel is the one that
    /// `pick` would take.
    [[nodiscard]] std::vector<Hit> pick_all(double x, double y, const PickOptions& options = {});

    /// Asks for a pick and returns without waiting for the device; any number may be in flight. If the view is stale,
    /// it starts the drawing. By default it looks in the 5x5 pixels around (x, y): a radius of 2.
    ///
    /// `callback` is called exactly once, in the order of asking: by `poll`, or when the view's last copy goes.
    PickRequest pick_async(double x, double y, const PickOptions& options = {.radius = 2}, PickCallback callback = {});

    /// Calls the callbacks of the picks that are ready, and returns how many are still in flight. It never waits.
    std::size_t poll();

    /// What `pick` answers at every pixel, in bulk.
    [[nodiscard]] Maps maps(const MapOptions& options = {});

    // Regions, in continuous pixel coordinates. A pixel is in a region if its centre is.

    /// `x1` and `y1` are exclusive. The corners may come in either order.
    [[nodiscard]] Selection select_box(double x0, double y0, double x1, double y1, const SelectOptions& options = {});

    /// A polygon of at least three rows of (x, y). It may be concave or cross itself: the even-odd rule decides.
    [[nodiscard]] Selection select_lasso(const Array& points, const SelectOptions& options = {});

    /// A circle around (x, y).
    [[nodiscard]] Selection select_brush(double x, double y, double radius, const SelectOptions& options = {});

    /// `height` rows of `width` numbers; a pixel is in where its number is not 0.
    [[nodiscard]] Selection select_mask(const Array& mask, const SelectOptions& options = {});

    // Measuring.

    /// The totals since the view was made.
    [[nodiscard]] ViewStats stats() const;

    /// Whether the device times each pass. Off at first.
    [[nodiscard]] bool timing() const;
    void set_timing(bool timing);

    /// The passes of the latest call that drew with timing on, in order. It waits for them. Empty if there was none,
    /// or the device has no timer.
    [[nodiscard]] std::vector<PassTime> timings() const;

private:
    friend struct detail::Access;
    struct PICKSCOPE_HIDDEN Node;
    explicit View(std::shared_ptr<Node> node) : node_(std::move(node)) {}
    std::shared_ptr<Node> node_;
};

}  // namespace pickscope
