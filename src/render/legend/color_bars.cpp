// Chooses the ticks of each legend, lays it out and paints it.
#include "render/legend/color_bars.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "render/legend/lettering.hpp"
#include "scene/quantities/legends.hpp"

namespace pickscope::render {
namespace {

/// A line of text beside the bar. `place` runs from 0 at its top to 1 at its bottom.
struct Label {
    double place = 0;
    std::string text;
};

std::string with_minus(const std::string& number) { return number.starts_with('-') ? "−" + number.substr(1) : number; }

/// At most `most` + 1 round numbers in a range: multiples of 1, 2 or 5 times a power of ten.
std::vector<Label> ticks_in(const Vec2& range, int most) {
    const auto [low, high] = range;
    const double largest = std::max(-low, high);
    const auto exactly = [](double value) { return with_minus(fmt::format("{}", value + 0.0)); };
    // A range too narrow for round numbers is labelled at its ends.
    if (low == high) return {{0.5, exactly(low)}};
    if (!std::isnormal((high - low) / 100) || high - low < 1e-13 * largest) {
        return {{0, exactly(high)}, {1, exactly(low)}};
    }

    // Take the least round step that gives few enough ticks, and the digits that tell them apart.
    const double least_step = (high - low) / most * (1 - 1e-9);
    const int power = static_cast<int>(std::floor(std::log10(least_step * 2)));
    double step = std::pow(10.0, power);
    step *= least_step <= step ? 1 : least_step <= 2 * step ? 2 : 5;
    const int figures = static_cast<int>(std::floor(std::log10(largest))) - power;
    const bool plain = power < 5 && largest >= 1e-3;

    std::vector<Label> ticks;
    // Data often just miss a round end, by less than a pixel of the bar.
    const double slack = 0.002 * (high - low) / step;
    const double first = std::ceil(low / step - slack);
    for (int i = 0; i <= most && first + i <= high / step + slack; ++i) {
        const double value = (first + i) * step + 0.0;
        const std::string text = plain        ? fmt::format("{:.{}f}", value, std::max(-power, 0))
                                 : value == 0 ? "0"
                                              : fmt::format("{:.{}e}", value, std::max(figures, 0));
        ticks.push_back({std::clamp((high - value) / (high - low), 0.0, 1.0), with_minus(text)});
    }
    return ticks;
}

/// Lays out and paints the legends of one picture. All its lengths follow the size of the text, `em`.
class LegendPainter {
public:
    LegendPainter(Image& image, int em, const Color& background)
        : image_(image), em_(em), regular_(regular_font, em), bold_(bold_font, em), card_(background) {
        const bool light = 0.3 * background.r + 0.55 * background.g + 0.15 * background.b > 0.5;
        ink_ = light ? Color{0.13F, 0.14F, 0.16F} : Color{0.92F, 0.93F, 0.95F};
        card_.a *= 0.85F;
    }

    /// Centres a legend in `room` rows from `top`.
    void paint(const scene::Legend& legend, int top, int room) {
        const int row = 3 * em_ / 2;
        const int title_height = 2 * em_;
        int height = std::min(room - title_height - 2 * em_, 20 * em_);
        // Choose the labels: ticks for a range, or as many classes as fit.
        std::vector<Label> labels;
        std::size_t swatches = legend.classes.size();
        if (swatches == 0) {
            labels = ticks_in(legend.range, std::clamp(height / (2 * em_), 3, 8));
        } else {
            const bool cut = legend.more_classes || static_cast<int>(swatches) > height / row;
            if (cut) swatches = std::min<std::size_t>(swatches, height / row - 1);
            const auto rows = static_cast<double>(swatches + (cut ? 1 : 0));
            height = row * static_cast<int>(rows);
            for (std::size_t i = 0; i < swatches; ++i) {
                labels.push_back({(static_cast<double>(i) + 0.5) / rows,
                                  regular_.shortened(legend.classes[i].label, image_.width / 5)});
            }
            if (cut) labels.push_back({1 - 0.5 / rows, "…"});
        }

        // Place the bar so that the widest text ends near the image's right side.
        const std::string title = bold_.shortened(legend.name, image_.width / 4);
        const int indent = 5 * em_ / 3;
        int width = bold_.width(title);
        for (const Label& label : labels) width = std::max(width, indent + regular_.width(label.text));
        const Pixel bar{image_.width - width - 3 * em_ / 2, top + (room - height + title_height) / 2};

        // The card is unseen on a plain background, and keeps the text legible over anything else.
        const int pad = 2 * em_ / 3;
        paint_box(image_, {bar.x - pad, bar.y - title_height - pad}, {bar.x + width + pad, bar.y + height + em_},
                  card_);
        bold_.paint(image_, {bar.x, bar.y - title_height + em_ / 2}, title, ink_);
        if (swatches == 0) paint_ramp(*legend.colormap, bar, height);
        for (std::size_t i = 0; i < labels.size(); ++i) {
            const int y = bar.y + static_cast<int>(std::lround(labels[i].place * (height - 1)));
            regular_.paint(image_, {bar.x + indent, y}, labels[i].text, ink_);
            if (swatches == 0) paint_tick({bar.x + em_, y});
            if (i < swatches)
                paint_box(image_, {bar.x, y - em_ / 2}, {bar.x + em_, y + em_ / 2}, legend.classes[i].color);
        }
    }

private:
    void paint_ramp(const Colormap& colormap, Pixel at, int height) {
        for (int y = 0; y < height; ++y) {
            paint_box(image_, {at.x, at.y + y}, {at.x + em_, at.y + y + 1},
                      scene::color_at(colormap, 1 - y / (height - 1.0)));
        }
    }

    void paint_tick(Pixel at) {
        const int thickness = std::max(em_ / 14, 1);
        at.y -= thickness / 2;
        paint_box(image_, at, {at.x + em_ / 3, at.y + thickness}, ink_);
    }

    Image& image_;
    int em_;
    Lettering regular_;
    Lettering bold_;
    Color card_;
    Color ink_;
};

}  // namespace

void add_color_bars(Image& image, const scene::Snapshot& snapshot, const Color& background) {
    const int em = std::max(std::min(image.height / 45, image.width / 50), 11);
    const int fitting = image.width < 18 * em ? 0 : image.height / (10 * em);
    if (fitting == 0) return;
    const std::vector<scene::Legend> legends = scene::legends_of(scene::shown_scalars(snapshot));
    const int count = std::min(static_cast<int>(legends.size()), fitting);
    LegendPainter painter(image, em, background);
    for (int i = 0; i < count; ++i) painter.paint(legends[i], i * image.height / count, image.height / count);
}

}  // namespace pickscope::render
