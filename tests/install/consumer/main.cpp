// Loads a model, writes its picture, and prints what is in the middle of it.
#include <iostream>
#include <pickscope/pickscope.hpp>

int main() {
    pickscope::View view(pickscope::load("model.obj"), {.width = 64, .height = 48, .style = pickscope::Style::plain});
    view.look_at({0, 0, 3}, {0, 0, 0});
    pickscope::save_image("model.png", view.render());
    if (const auto hit = view.pick(32, 24)) std::cout << hit->structure.name() << ' ' << hit->index << '\n';
}
