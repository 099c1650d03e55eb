// The continuous maps are figures sampled from Matplotlib 3.11.2, closely enough to stay within 2/255 of it.
// viridis, plasma, inferno and magma are by Stefan van der Walt, Nathaniel Smith and Eric Firing; cividis by Jamie
// Nunez, Christopher Anderton and Ryan Renslow; turbo by Anton Mikhailov; coolwarm by Kenneth Moreland; twilight by
// Bastian Bechtold; spectral, piyg, blues, reds and greens are Cynthia Brewer's ColorBrewer schemes.
#include "scene/quantities/colormaps.hpp"

#include <algorithm>
#include <charconv>

#include "scene/checks.hpp"

namespace pickscope::scene {
namespace {

/// Colours are six hexadecimal digits each, with a space between.
struct Definition {
    std::string_view name;
    std::string_view colors;
};

constexpr std::string_view structure_palette =
    "58a0ee f0a04b 5fb887 e06c6c 9d83d6 4dbdc6 e3c54f dd86b9 9bbb59 b98b68 7f94ad f2b5a0";
constexpr std::string_view quantity_palette = "d9482b 2b3a8c 1d7a4c 8a2b8f b07d0a 30343c";

constexpr std::array definitions{
    Definition{"viridis",
               "440154 470c5f 481769 482172 472a7a 463480 433d84 404588 3d4e8a 39568c 355e8d 32658e 2e6d8e 2b748e "
               "297b8e 26828e 23898e 21908c 1f978b 1f9e89 21a585 26ac81 2eb37c 39b976 46c06f 55c667 65cb5e 76d053 "
               "89d548 9cd93c b0dd2f c4e022 d8e219 ebe51a fde725"},
    Definition{"plasma",
               "0d0887 19068c 220690 2a0593 320597 39049a 40049c 46039f 4d02a1 5402a3 5a01a5 6001a6 6700a7 6d00a8 "
               "7301a8 7902a8 7f03a8 8506a7 8b0aa5 910ea3 9613a1 9c179e a11c9b a62098 ab2594 b02991 b42e8d b93289 "
               "bd3785 c13b82 c5407e c9457a cd4976 d14e73 d4526f d8576c db5c68 de6065 e16561 e46a5e e76f5a ea7457 "
               "ed7953 ef7e50 f2834c f48849 f68d45 f89342 f9993e fa9e3b fca437 fdaa34 fdb031 feb62e febc2b fdc328 "
               "fdc926 fcd025 fbd624 f9dd25 f7e425 f5eb27 f2f227 f0f921"},
    Definition{"inferno",
               "000004 040312 0b0724 150b37 210c4a 2e0a5a 3c0965 4a0c6b 57106d 63146e 70196e 7d1e6d 89226a 962766 "
               "a32b61 af315c bb3755 c63e4d d14644 db4f3b e35932 eb6528 f1711e f67f14 f98d0a fb9c06 fcab0f fbba1f "
               "f9ca32 f5d949 f2e865 f3f586 fcffa4"},
    Definition{"magma",
               "000004 040414 0d0a28 180f3e 251255 351069 450f76 54137d 631980 721f81 802582 8f2a81 9f2f7f ae347c "
               "be3977 cd3f71 db476a e75263 f1605d f7715c fb835f fd9567 fea672 feb87e fec98d fdda9c fdecad fcfdbf"},
    Definition{"cividis",
               "00224e 002554 00285b 002b62 002d69 00306f 023271 0f3570 18376f 1f3a6f 253d6e 2b406d 30426d 34456c "
               "39486c 3d4a6c 414d6c 45506c 49526c 4c556c 50586c 545a6d 575d6d 5b606e 5e626e 62656f 656870 686b71 "
               "6c6d72 6f7073 727374 767676 797977 7c7b78 807e78 838179 878478 8b8778 8e8a78 928d78 969077 9a9377 "
               "9e9676 a19975 a59c74 a99f73 ada272 b1a570 b5a86f b9ab6d bdaf6c c1b26a c5b568 c9b865 cdbc63 d2bf60 "
               "d6c35e dac65b dec957 e2cd54 e7d050 ebd44c efd847 f4db42 f8df3b fde334 fee838"},
    Definition{"turbo",
               "30123b 38276d 3f3b98 434fbb 4662d7 4774ed 4686fa 4098ff 35aaf9 29bbec 1ecbdb 18d9c8 1ae4b6 27eea4 "
               "3cf58d 56fb75 72fe5e 8dff4a a3fd3c b5f735 c8ef34 d8e436 e7d739 f2c93a faba39 fea933 fe952b fb8022 "
               "f66b19 ee5710 e4460b d93707 ca2a04 ba1f02 a71401 920c01 7a0403"},
    Definition{"coolwarm",
               "3b4cc0 455bcd 4f69d9 5978e3 6485ec 7092f3 7b9ff9 87aafc 93b5fe 9fbeff aac7fd b5cefa c0d4f5 cad8ee "
               "d4dbe6 dddddd e5d8d1 ecd2c4 f2cbb7 f5c2aa f7b89c f7ad8f f5a081 f29374 ee8468 e7755b e0654f d75344 "
               "cc403a c12a30 b40426"},
    Definition{"spectral", "9e0142 d53e4f f46d43 fdae61 fee08b ffffbe e6f598 abdda4 66c2a5 3388bc 5e4fa2"},
    Definition{"piyg", "8e0152 c51c7d de77ae f1b6da fde0ef f7f7f7 e6f5d0 b8e186 7fbc41 4d9221 276419"},
    Definition{"blues", "f7fbff deebf7 c6dbef 9ecae1 6baed6 4292c6 2171b5 08519c 08306b"},
    Definition{"reds", "fff5f0 fee0d2 fcbba1 fc9272 fb6a4a ef3b2c cb181d a50f15 67000d"},
    Definition{"greens", "f7fcf5 e5f5e0 c7e9c0 a1d99b 74c476 41ab5d 238b45 006d2c 00441b"},
    Definition{"gray", "000000 ffffff"},
    Definition{"twilight",
               "e2d9e2 d4d6dc bccbd1 a0bcc9 88acc4 769bc1 6989be 6275ba 5f61b4 5e4baa 5c359a 562182 491564 3a1148 "
               "2f1437 3c113b 501444 681a4d 7f2350 943150 a44250 b25652 bc6b59 c48166 c9987b cfad96 d6c2b5 ded2d2 "
               "e2d9e2"},
    Definition{"categorical",
               "3f7fd0 f29a38 4aa95c d9483f 9169c9 3bbfc9 e8cf45 e57fbd 96603f 8c939c "
               "a6c8f0 fbcf9a a9dc8e f4a19a cbb5ea 17696e 8f8a1e 9c2466 24357f 3a3d42"},
};

static_assert(std::ranges::all_of(definitions, [](const Definition& map) { return map.colors.size() % 7 == 6; }));

constexpr std::size_t color_count(std::string_view colors) { return (colors.size() + 1) / 7; }

/// Colour i, counted round and round.
Color color_at(std::string_view colors, std::size_t i) {
    const char* digits = &colors[i % color_count(colors) * 7];
    unsigned rgb = 0;
    std::from_chars(digits, digits + 6, rgb, 16);
    const auto channel = [&](int shift) { return static_cast<float>(rgb >> shift & 255U) / 255; };
    return {channel(16), channel(8), channel(0)};
}

std::vector<Shared<Colormap>> parse_all() {
    std::vector<Shared<Colormap>> maps;
    for (const auto& [name, colors] : definitions) {
        auto map = std::make_shared<Colormap>(Colormap{std::string(name)});
        for (std::size_t i = 0; i < color_count(colors); ++i) map->colors.push_back(color_at(colors, i));
        maps.emplace_back(std::move(map));
    }
    return maps;
}

}  // namespace

Shared<Colormap> builtin_colormap(std::string_view name) {
    static const std::vector<Shared<Colormap>> maps = parse_all();
    for (const Shared<Colormap>& map : maps) {
        if (map->name == name) return map;
    }
    reject_name("colour map", name, colormap_names());
}

Shared<Colormap> default_colormap(ScalarType type) {
    switch (type) {
        case ScalarType::symmetric: return builtin_colormap("coolwarm");
        case ScalarType::magnitude: return builtin_colormap("blues");
        case ScalarType::categorical: return builtin_colormap("categorical");
        case ScalarType::standard: break;
    }
    return builtin_colormap("viridis");
}

Color structure_color(std::size_t i) { return color_at(structure_palette, i); }
Color quantity_color(std::size_t i) { return color_at(quantity_palette, i); }

}  // namespace pickscope::scene

namespace pickscope {

std::vector<std::string> colormap_names() {
    std::vector<std::string> names;
    names.reserve(scene::definitions.size());
    for (const scene::Definition& definition : scene::definitions) names.emplace_back(definition.name);
    return names;
}

Colormap colormap(std::string_view name) { return *scene::builtin_colormap(name); }

}  // namespace pickscope
