/// COLMAP's sparse models, as text and binary: `cameras`, `images` and `points3D`, of which any one stands for all.
#include "io/formats/colmap.hpp"

#include <fmt/core.h>

#include <atomic>
#include <cmath>
#include <glm/gtc/quaternion.hpp>
#include <pickscope/files.hpp>
#include <utility>

#include "base/disk.hpp"
#include "base/encoding.hpp"
#include "base/parallel.hpp"
#include "geometry/math.hpp"
#include "io/formats.hpp"
#include "io/reading/file_finder.hpp"
#include "io/reading/mixed_cursor.hpp"
#include "io/reading/shapes.hpp"

namespace pickscope::io {

namespace fs = std::filesystem;

namespace colmap {
namespace {

using enum Array::Type;

/// Photographs are decoded up to so many pixels in all, and are kept as previews.
constexpr std::size_t max_photo_pixels = std::size_t{1} << 29;

enum Role : std::uint8_t { cameras_file, images_file, points_file };
constexpr std::array<std::string_view, 3> file_names{"cameras", "images", "points3D"};
constexpr std::array<std::string_view, 3> titles{"# Camera list with", "# Image list with", "# 3D point list with"};

/// The parameters are the focal lengths, the centre, and distortion. A panorama has only its width and height.
struct LensModel {
    std::string_view name;
    std::size_t focal_lengths;
    std::size_t parameters;

    [[nodiscard]] bool is_panorama() const { return focal_lengths == 0; }

    [[nodiscard]] bool distorts(const Values& p) const {
        // EUCM's last parameter has no effect while the one before is 0.
        const std::size_t end = name == "EUCM" ? parameters - 1 : parameters;
        for (std::size_t i = focal_lengths + 2; i < end; ++i) {
            if (p[i] != 0) return true;
        }
        return name.ends_with("FISHEYE");
    }
};

/// Those of COLMAP's sensor/models.h, in the order of their numbers in binary files.
constexpr LensModel lens_models[] = {{"SIMPLE_PINHOLE", 1, 3},
                                     {"PINHOLE", 2, 4},
                                     {"SIMPLE_RADIAL", 1, 4},
                                     {"RADIAL", 1, 5},
                                     {"OPENCV", 2, 8},
                                     {"OPENCV_FISHEYE", 2, 8},
                                     {"FULL_OPENCV", 2, 12},
                                     {"FOV", 2, 5},
                                     {"SIMPLE_RADIAL_FISHEYE", 1, 4},
                                     {"RADIAL_FISHEYE", 1, 5},
                                     {"THIN_PRISM_FISHEYE", 2, 12},
                                     {"RAD_TAN_THIN_PRISM_FISHEYE", 2, 16},
                                     {"SIMPLE_DIVISION", 1, 4},
                                     {"DIVISION", 2, 5},
                                     {"SIMPLE_FISHEYE", 1, 3},
                                     {"FISHEYE", 2, 4},
                                     {"EUCM", 2, 6},
                                     {"EQUIRECTANGULAR", 0, 2}};

struct Lens {
    Intrinsics intrinsics;
    bool is_panorama = false;
};

/// In images.txt a pose should be followed by a line of image points, in threes, but scripts often leave that out.
/// A pose starts with a whole number, and ends in a name.
bool is_pose(TextCursor line) {
    if (line.word().find_first_not_of("0123456789") != std::string_view::npos) return false;
    constexpr std::size_t numbers_of_a_pose = 9;
    std::size_t count = 1;
    for (std::string_view word = line.word(); !word.empty(); word = line.word(), ++count) {
        if (count >= numbers_of_a_pose && count < 2 * numbers_of_a_pose && !parse_number(word)) return true;
    }
    return count % 3 != 0;
}

bool is_there(const fs::path& path) {
    std::error_code ignored;
    return fs::exists(path, ignored);
}

bool is_binary(const fs::path& path) { return base::lower_case(path.extension().string()) == ".bin"; }

fs::path sibling(const fs::path& path, Role role) {
    return path.parent_path() / (std::string(file_names[role]) + path.extension().string());
}

/// By its title, else by its name.
std::optional<Role> role_of(Source& source) {
    for (const Role role : {cameras_file, images_file, points_file}) {
        if (source.text().starts_with(titles[role])) return role;
    }
    const auto name = std::ranges::find(file_names, source.path().stem().string());
    return name != file_names.end() ? std::optional(static_cast<Role>(name - file_names.begin())) : std::nullopt;
}

Likeness recognise(Source& source) {
    const std::optional<Role> role = role_of(source);
    if (!role) return Likeness::none;
    const bool has_company = is_there(sibling(source.path(), role == cameras_file ? images_file : cameras_file));
    return source.text().starts_with(titles[*role]) || is_binary(source.path()) || has_company ? Likeness::certain
                                                                                               : Likeness::none;
}

struct Photo {
    std::int64_t id = 0;
    std::string name;
    std::string stored_name;  ///< Before its code page is decoded.
    Camera camera;
    bool is_panorama = false;
};

/// The means of boxes of pixels, so that no side is longer than `longest`.
Image shrunk(Image image, int longest) {
    const int step = (std::max(image.width, image.height) + longest - 1) / longest;
    if (step == 1) return image;
    Image shrunk{std::max(image.width / step, 1), std::max(image.height / step, 1)};
    for (int i = 0; i < shrunk.width * shrunk.height; ++i) {
        const glm::ivec2 size(image.width, image.height);
        const glm::ivec2 count(shrunk.width, shrunk.height);
        const glm::ivec2 at(i % shrunk.width, i / shrunk.width);
        const glm::ivec2 from = at * size / count;
        const glm::ivec2 to = (at + 1) * size / count;
        std::array<int, 3> sum{};
        for (std::size_t y = from.y; std::cmp_less(y, to.y); ++y) {
            const std::uint8_t* row = &image.rgba[4 * y * size.x];
            for (int x = from.x; x < to.x; ++x) {
                for (int k = 0; k < 3; ++k) sum[k] += row[4 * x + k];
            }
        }
        for (const int channel : sum) shrunk.rgba.push_back(channel / ((to.x - from.x) * (to.y - from.y)));
        shrunk.rgba.push_back(255);
    }
    return shrunk;
}

class Reader {
public:
    explicit Reader(Source& source) : source_(source), own_role_(role_of(source).value_or(points_file)) {}

    void read(Scene& scene) {
        // Points alone are a cloud; anything else needs its poses and their lenses.
        const bool has_poses = own_role_ != points_file || is_there(sibling(source_.path(), images_file));
        const bool has_points = own_role_ == points_file || is_there(sibling(source_.path(), points_file));
        if (has_poses) {
            read_file(cameras_file, &Reader::read_lens);
            read_file(images_file, &Reader::read_photo);
        }
        if (has_points) read_file(points_file, &Reader::read_point);
        if (!has_poses || !has_points)
            source_.warn(
                fmt::format("there is no {} file beside it", file_names[has_poses ? points_file : images_file]));
        if (ids_.empty() && photos_.empty()) source_.fail("the model holds no points and no images");
        if (!ids_.empty()) add_points(scene);
        if (!photos_.empty()) add_cameras(scene);
    }

private:
    using RowReader = void (Reader::*)(MixedCursor&);

    void read_file(Role role, RowReader read_row) {
        if (role == own_role_) return read_rows(source_, read_row);
        const fs::path path = sibling(source_.path(), role);
        const base::InputFile file(path);
        Source companion(path, file.bytes(), [&](double) { source_.report({}); });
        companion.parent = &source_;
        read_rows(companion, read_row);
        source_.warn_of(companion);
    }

    void read_rows(Source& source, RowReader read_row) {
        MixedCursor in(source, {.comments = true});
        if (is_binary(source.path())) {
            in.begin_binary(std::endian::little, 0);
            for (std::size_t left = in.count(uint64, "records", 24); left > 0; --left) {
                (this->*read_row)(in);
                // There is no telling where the parameters of an unknown model end.
                if (read_row == &Reader::read_lens && lacks_lenses_) break;
            }
        } else {
            while (in.text().next_word()) (this->*read_row)(in);
        }
    }

    /// As text a record is one line, so that a short one does not take from the next.
    static Values read_numbers(MixedCursor& in, NumberType type, std::size_t count, std::string_view what) {
        if (in.is_binary()) return in.values(type, count, what);
        std::vector<double> numbers(count);
        for (double& number : numbers) number = in.text().number(what);
        return Values::of(std::move(numbers));
    }

    void read_lens(MixedCursor& in) {
        const std::int64_t id = in.integer(uint32, "a camera's id");
        const std::string name =
            in.is_binary() ? std::to_string(in.integer(int32, "a camera model")) : std::string(in.text().word());
        const auto model = std::ranges::find_if(lens_models, [&](const LensModel& known) {
            return name == known.name || name == std::to_string(&known - lens_models);
        });
        if (model == std::end(lens_models)) {
            in.warn(fmt::format("the camera model {} is not known; the images of such cameras{} are left out",
                                base::excerpt(name), in.is_binary() ? ", and of those after it," : ""));
            lacks_lenses_ = true;
            if (!in.is_binary()) in.line();
            return;
        }
        const Values size = read_numbers(in, uint64, 2, "the width and height");
        const Values p = read_numbers(in, float64, model->parameters, "the camera's parameters");
        const std::size_t f = model->focal_lengths;
        const auto [fx, fy, cx, cy] = model->is_panorama()
                                          ? std::array{size[0] / 2, size[0] / 2, size[0] / 2, size[1] / 2}
                                          : std::array{p[0], p[f - 1], p[f], p[f + 1]};
        if (!(size[0] >= 1 && size[1] >= 1 && size[0] + size[1] < 1e9 && fx > 0 && fy > 0)) {
            in.fail(fmt::format("camera {} needs a positive size and focal length", id));
        }
        // COLMAP's pixel centres are at halves, and OpenCV's at whole numbers.
        const Intrinsics intrinsics{fx, fy, cx - 0.5, cy - 0.5, static_cast<int>(size[0]), static_cast<int>(size[1])};
        if (!lenses_.try_emplace(id, Lens{intrinsics, model->is_panorama()}).second) {
            in.warn(fmt::format("two cameras have the id {}; the first is used", id));
        }
        if (model->is_panorama()) {
            in.warn(
                fmt::format("{} cameras see all around; each becomes a pinhole that looks ahead, 90 degrees wide, "
                            "with no photograph",
                            model->name));
        } else if (model->distorts(p)) {
            in.warn(fmt::format("the distortion of {} cameras is left out", model->name));
        }
        if (!in.is_binary()) in.text().expect_line_end();
        if (!in.is_binary()) in.line();
    }

    void read_photo(MixedCursor& in) {
        Photo photo{.id = in.integer(uint32, "an image's id")};
        const Values pose = read_numbers(in, float64, 7, "the numbers of a pose");
        const std::int64_t lens = in.integer(uint32, "a camera's id");
        if (!lenses_.contains(lens) && !lacks_lenses_)
            in.fail(fmt::format("image {} has camera {}, which the model lacks", photo.id, lens));
        const glm::dquat turn(pose[0], pose[1], pose[2], pose[3]);
        glm::dmat4 camera_from_world = glm::mat4_cast(glm::normalize(turn));
        camera_from_world[3] = {pose[4], pose[5], pose[6], 1};
        if (!std::isnormal(glm::length(turn)) || !geometry::finite(camera_from_world[3])) {
            in.fail(fmt::format("the pose of image {} is no rotation and translation", photo.id));
        }
        if (in.is_binary()) {
            while (const auto c = static_cast<char>(in.integer(uint8, "a name"))) photo.stored_name += c;
            in.skip(float64, 3 * in.count(uint64, "image points", 24), "numbers of image points");
        } else {
            photo.stored_name = in.line().value_or("");
            if (in.text().has_word() && !is_pose(in.text())) in.line();
        }
        if (!lenses_.contains(lens)) return;
        photo.name = in.text().source().decode_name(photo.stored_name);
        photo.camera = Camera::from_opencv(lenses_[lens].intrinsics, geometry::to_public(camera_from_world));
        photo.is_panorama = lenses_[lens].is_panorama;
        photos_.push_back(std::move(photo));
    }

    void read_point(MixedCursor& in) {
        ids_.push_back(in.integer(uint64, "a point's id"));
        const auto next = [&](NumberType type, std::string_view what) {
            return in.is_binary() ? in.number(type, what) : in.text().number(what);
        };
        for (int k = 0; k < 3; ++k) positions_.push_back(next(float64, "a coordinate"));
        for (int k = 0; k < 3; ++k)
            colors_.push_back(
                static_cast<std::uint8_t>(std::fmin(std::fmax(next(uint8, "a colour's channel"), 0), 255)));
        errors_.push_back(next(float64, "a point's error"));
        std::size_t numbers = 0;
        if (in.is_binary()) {
            numbers = in.values(uint32, 2 * in.count(uint64, "observations", 8), "numbers of a track").count;
        } else {
            while (!in.text().word().empty()) ++numbers;
        }
        track_lengths_.push_back(static_cast<std::uint32_t>(numbers / 2));
    }

    /// The model's own folder, or the project's if that is `sparse` or a number.
    [[nodiscard]] std::string model_name() const {
        std::error_code ignored;
        fs::path folder = fs::absolute(source_.path(), ignored).lexically_normal().parent_path();
        if (parse_number(folder.filename().string())) folder = folder.parent_path();
        if (folder.filename() == "sparse") folder = folder.parent_path();
        return folder.has_filename() ? base::shown(folder.filename()) : "model";
    }

    void add_points(Scene& scene) {
        const Array points(positions_.data(), ids_.size(), 3);
        check_positions(source_, points);
        Structure cloud = scene.add_points(model_name(), points);
        cloud.add_color("color", {colors_.data(), ids_.size(), 3}).set_visible(true);
        cloud.add_scalar("error", errors_);
        cloud.add_scalar("track_length", track_lengths_);
        cloud.set_file_ids("point3D_id", ids_, Element::point);
    }

    /// The median of each coordinate of the points, or of the eyes if there are none: outliers do not move it.
    [[nodiscard]] glm::dvec3 subject() const {
        glm::dvec3 middle(0);
        for (int k = 0; k < 3; ++k) {
            std::vector<double> numbers;
            for (std::size_t i = k; i < positions_.size(); i += 3) numbers.push_back(positions_[i]);
            for (std::size_t i = 0; i < photos_.size() && ids_.empty(); ++i)
                numbers.push_back(photos_[i].camera.eye[k]);
            middle[k] = median(std::move(numbers));
        }
        return middle;
    }

    static double median(std::vector<double> numbers) {
        std::erase_if(numbers, [](double number) { return !std::isfinite(number); });
        const auto middle = numbers.begin() + std::ssize(numbers) / 2;
        std::nth_element(numbers.begin(), middle, numbers.end());
        return numbers.empty() ? 0 : *middle;
    }

    void add_cameras(Scene& scene) {
        const glm::dvec3 middle = subject();
        std::vector<double> distances;
        distances.reserve(photos_.size());
        for (const Photo& photo : photos_)
            distances.push_back(glm::distance(middle, geometry::to_glm(photo.camera.eye)));
        const double typical = median(distances);
        const double reach = typical > 0 ? typical : 1;
        const double size = reach * std::min(0.12, 0.6 / std::sqrt(static_cast<double>(photos_.size())));

        std::vector<Image> previews = load_previews();
        Group group = scene.add_group(model_name() + " cameras");
        std::set<std::string> names{model_name(), ""};
        for (std::size_t i = 0; i < photos_.size(); ++i) {
            std::string name = photos_[i].name;
            while (!names.insert(name).second) name += fmt::format(" {}", i);
            // With its target at the subject, a view that takes this camera orbits what it shows.
            Camera camera = photos_[i].camera;
            const glm::dvec3 eye = geometry::to_glm(camera.eye);
            camera.target = geometry::to_public(eye + reach * glm::normalize(geometry::to_glm(camera.target) - eye));
            Structure view = scene.add_camera(name, camera, {.frustum_size = size, .image = std::move(previews[i])});
            view.set_file_ids("image_id", std::array{photos_[i].id}, Element::camera);
            view.set_color({0.9F, 0.35F, 0.2F});
            group.add(view);
        }
    }

    /// From a folder `images` beside the model, or one or two levels up. Empty where there is none.
    std::vector<Image> load_previews() {
        std::vector<Image> previews(photos_.size());
        fs::path folder;
        for (const char* relative : {"../../images", "../images", "images"}) {
            if (is_there(source_.path().parent_path() / relative)) folder = source_.path().parent_path() / relative;
        }
        if (folder.empty()) return previews;

        constexpr std::size_t batch = 8;
        FileFinder finder(source_);
        std::atomic<std::size_t> pixels = 0;
        for (std::size_t first = 0; first < photos_.size(); first += batch) {
            if (pixels > max_photo_pixels) {
                source_.warn(
                    fmt::format("only the first {} of {} cameras show their photographs", first, photos_.size()));
                break;
            }
            source_.report({});
            std::vector<std::optional<fs::path>> paths;
            for (std::size_t i = first; i < std::min(first + batch, photos_.size()); ++i) {
                const std::optional<fs::path> path = finder.find(folder, photos_[i].name);
                paths.push_back(path ? path : finder.find(folder, photos_[i].stored_name));
            }
            std::vector<std::string> faults(paths.size());
            base::parallel_for(paths.size(), 1, [&](std::size_t begin, std::size_t end) {
                for (std::size_t i = begin; i < end; ++i) {
                    if (!photos_[first + i].is_panorama)
                        faults[i] = load_preview(paths[i], previews[first + i], pixels);
                }
            });
            for (const std::string& fault : faults) {
                if (!fault.empty()) source_.warn(fault);
            }
        }
        return previews;
    }

    /// Returns what went wrong, if anything.
    std::string load_preview(const std::optional<fs::path>& path, Image& preview,
                             std::atomic<std::size_t>& pixels) const {
        if (!path) return "some of its photographs are not in the folder `images`";
        try {
            Image image = load_image(*path);
            pixels += image.rgba.size() / 4;
            preview = shrunk(std::move(image), photos_.size() <= 32 ? 1024 : 256);
            return {};
        } catch (const Error& error) {
            return error.what();
        }
    }

    Source& source_;
    Role own_role_;
    std::map<std::int64_t, Lens> lenses_;
    bool lacks_lenses_ = false;  ///< Whether some are of a model that is not known.
    std::vector<Photo> photos_;
    std::vector<std::int64_t> ids_;
    std::vector<double> positions_;
    std::vector<std::uint8_t> colors_;
    std::vector<double> errors_;
    std::vector<std::uint32_t> track_lengths_;
};

void read(Source& source, Scene& scene) { Reader(source).read(scene); }

}  // namespace
}  // namespace colmap

fs::path file_to_open(const fs::path& path) {
    for (const char* folder : {"", "sparse", "sparse/0", "0"}) {
        for (const char* name : {"cameras.bin", "cameras.txt"}) {
            if (!path.empty() && colmap::is_there(path / folder / name)) return path / folder / name;
        }
    }
    return path;
}

extern const Format colmap_format{
    .name = "COLMAP", .extensions = "", .recognise = colmap::recognise, .read = colmap::read};

}  // namespace pickscope::io
