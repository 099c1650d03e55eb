// Carries labels from photographs onto a mesh. A poor segmenter labels each photograph by colour, and gets a fifth of
// the pixels wrong; the vote over all views still labels the faces well.
#include <algorithm>
#include <cmath>
#include <iostream>
#include <numbers>
#include <pickscope/pickscope.hpp>
#include <random>

namespace ps = pickscope;

namespace {

constexpr double turn = 2 * std::numbers::pi;
constexpr int around = 60;
constexpr int across = 24;

ps::Structure add_torus(ps::Scene& scene) {
    std::vector<ps::Vec3> vertices;
    std::vector<std::array<int, 4>> faces;
    const auto vertex = [](int i, int j) { return i % around * across + j % across; };
    for (int i = 0; i < around; ++i) {
        for (int j = 0; j < across; ++j) {
            const double u = turn * i / around;
            const double v = turn * j / across;
            const double radius = 1 + 0.4 * std::cos(v);
            vertices.push_back({radius * std::cos(u), 0.4 * std::sin(v), radius * std::sin(u)});
            faces.push_back({vertex(i, j), vertex(i, j + 1), vertex(i + 1, j + 1), vertex(i + 1, j)});
        }
    }
    return scene.add_mesh("torus", vertices, faces);
}

/// Stands in for a 2D model: 0, 1 or 2 for a pixel that is mostly red, green or blue.
std::vector<int> segment(const ps::Image& photo, std::mt19937& random) {
    std::vector<int> labels;
    for (auto pixel = photo.rgba.begin(); pixel != photo.rgba.end(); pixel += 4) {
        const auto strongest = std::max_element(pixel, pixel + 3) - pixel;
        const auto mistake = random() % 5 == 0 ? 1 + random() % 2 : 0;
        labels.push_back(static_cast<int>((strongest + mistake) % 3));
    }
    return labels;
}

}  // namespace

int main() try {
    // The object: a torus painted in red, green and blue bands.
    ps::Scene scene;
    ps::Structure torus = add_torus(scene);
    std::vector<int> bands(torus.count(ps::Element::face));
    std::vector<ps::Vec3> paint(bands.size(), {0.2, 0.2, 0.2});
    for (std::size_t face = 0; face < bands.size(); ++face) {
        bands[face] = static_cast<int>(face / across / 10 % 3);
        paint[face][bands[face]] = 0.9;
    }
    torus.add_color("paint", paint, ps::Element::face).set_visible(true);

    // Photograph and segment it from above and below. With real photographs, use `Camera::from_opencv`.
    constexpr int photos = 8;
    ps::View view(scene, {.width = 320, .height = 240, .style = ps::Style::plain});
    std::mt19937 random(1);
    std::vector<std::vector<int>> labels(photos);  // A `LabelImage` does not own its labels.
    std::vector<ps::LabelImage> images;
    for (int i = 0; i < photos; ++i) {
        view.look_at({3 * std::cos(turn * i / photos), i % 2 == 0 ? 2.5 : -2.5, 3 * std::sin(turn * i / photos)}, {});
        labels[i] = segment(view.render(), random);
        images.push_back({view.viewpoint(), labels[i]});
    }

    const ps::LabelVotes votes = ps::vote_labels(scene, torus, images);

    std::size_t right = 0;
    for (std::size_t face = 0; face < bands.size(); ++face) right += votes.labels[face] == bands[face] ? 1 : 0;
    std::cout << right << " of " << bands.size() << " faces got the label of their paint\n";

    ps::Quantity voted = torus.add_scalar("label", votes.labels, ps::Element::face);
    voted.set_scalar_type(ps::ScalarType::categorical);
    voted.set_visible(true);
    view.resize(960, 720);
    view.look_at({0, 2.5, 3}, {0, -0.2, 0});
    ps::save_image("label_from_images.png", view.render());
    return right >= bands.size() * 99 / 100 ? 0 : 1;
} catch (const ps::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
