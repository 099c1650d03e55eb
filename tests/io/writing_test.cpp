// The command's tests read the images and arrays back with Pillow and NumPy.
#include <sys/resource.h>

#include <cmath>
#include <csignal>
#include <random>

#include "io/folder.hpp"
#include "io/images/reading.hpp"
#include "support/errors.hpp"

namespace pickscope::test {
namespace {

namespace fs = std::filesystem;

class Writing : public InFolder {
protected:
    Structure add_quad(const std::string& name) {
        return scene.add_mesh(name, {{0, 0, 0}, {3, 0, 0}, {3, 3, 0}, {0, 3, 0}}, {{0, 1, 2}, {0, 2, 3}});
    }
};

Image noise(int width, int height, bool opaque) {
    std::mt19937 random(1);
    Image image{.width = width, .height = height};
    for (int i = 0; i < 4 * width * height; ++i) image.rgba.push_back(opaque && i % 4 == 3 ? 255 : random() % 256);
    return image;
}

TEST_F(Writing, PngReadsBackExactly) {
    for (const Image& image : {noise(1, 1, true), noise(37, 130, true), noise(300, 64, false)}) {
        save_image(folder / "a.PNG", image);
        const std::string bytes = read("a.PNG");
        io::Source source("a.PNG", bytes);
        const Image back = io::decode_image(source);
        EXPECT_EQ(back.width, image.width);
        EXPECT_TRUE(back.rgba == image.rgba);
    }
    EXPECT_TRUE(fails_with([&] { save_image(folder / "a.tif", noise(1, 1, true)); }, ErrorCode::invalid_argument));
    EXPECT_TRUE(fails_with([&] { save_image(folder / "a.png", {.width = 2, .height = 2}); },
                           ErrorCode::invalid_argument, {"2x2"}));
}

TEST_F(Writing, AFailedWriteLeavesTheOldFileAndNoOther) {
    const fs::path path = write("a.png", "old");
    rlimit before{};
    ASSERT_EQ(::getrlimit(RLIMIT_FSIZE, &before), 0);
    const rlimit full{.rlim_cur = 1000, .rlim_max = before.rlim_max};
    const auto handler = std::signal(SIGXFSZ, SIG_IGN);
    ::setrlimit(RLIMIT_FSIZE, &full);
    const auto failed = fails_with([&] { save_image(path, noise(64, 64, true)); }, ErrorCode::file, {"a.png"});
    ::setrlimit(RLIMIT_FSIZE, &before);
    std::signal(SIGXFSZ, handler);

    EXPECT_TRUE(failed);
    EXPECT_EQ(read("a.png"), "old");
    EXPECT_TRUE(fails_with([&] { save_views(folder / "no" / "a.json", {}); }, ErrorCode::file, {"folder"}));
    EXPECT_TRUE(fails_with([&] { save_views(folder, {}); }, ErrorCode::file, {"a folder"}));
    EXPECT_EQ(std::distance(fs::directory_iterator(folder), {}), 1);
}

TEST_F(Writing, ReplacingKeepsLinksAndPermissions) {
    const auto mine = fs::perms::owner_read | fs::perms::owner_write;
    fs::permissions(write("real.json", "old"), mine);
    fs::create_symlink("real.json", folder / "link.json");
    save_views(folder / "link.json", {});
    EXPECT_TRUE(load_views(folder / "real.json").empty());
    EXPECT_TRUE(fs::is_symlink(folder / "link.json"));
    EXPECT_EQ(fs::status(folder / "real.json").permissions(), mine);
}

TEST_F(Writing, IdImagePutsTheHighByteInRed) {
    EXPECT_EQ(id_image({.width = 2, .height = 1, .id = {0, 0xABCDEF}}).rgba,
              (std::vector<std::uint8_t>{0, 0, 0, 255, 0xAB, 0xCD, 0xEF, 255}));
    EXPECT_TRUE(fails_with([] { (void)id_image({.width = 1, .height = 1, .id = {1 << 24}}); }, ErrorCode::limit,
                           {"16777216", "--maps"}));
}

TEST_F(Writing, ViewsSurviveExactly) {
    const std::vector<Viewpoint> views{
        {.name = "a \"b\"\n\\ é", .camera = {.eye = {0.1, 1.0 / 3, 5704681.000000001}, .ortho = 1e-300, .far_clip = 7}},
        {.camera = {.up = {0, 0, 1}, .intrinsics = Intrinsics{500.5, 501, 319.25, 240, 640, 480}, .near_clip = 1e22},
         .width = 320,
         .height = 240},
    };
    save_views(folder / "views.json", views);
    EXPECT_EQ(load_views(folder / "views.json"), views);
}

TEST_F(Writing, ViewsMayBeOpenCvPoses) {
    const Viewpoint view = views_from_json(R"({"version": 1, "views": [{
        "intrinsics": {"fx": 100, "fy": 100, "cx": 20, "cy": 10, "width": 64, "height": 48},
        "camera_from_world": [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 5]]}]})")[0];
    EXPECT_EQ(view.width, 64);
    EXPECT_NEAR(view.project({1, 1, 0})[0], 40.5, 1e-9);
    EXPECT_NEAR(view.project({1, 1, 0})[1], 30.5, 1e-9);
}

TEST_F(Writing, BadViewsAreNamed) {
    for (const auto& bad : std::vector<std::pair<std::string, std::string>>{
             {"{\n\"version\": 1,,", "line 2"},
             {std::string(100000, '['), "not valid JSON"},
             {R"({"version": 2, "views": []})", "version 2"},
             {R"({"format": "pickscope-selection", "version": 1})", "pickscope-views"},
             {R"({"version": 1, "views": [{"eye": [0, 0, 1]}]})", "views[0] has no 'target'"},
             {R"({"version": 1, "views": [{"eye": [0, "x", 1]}]})", "views[0].eye[1] must be a number"},
             {R"({"version": 1, "views": [{"width": 1e10}]})", "views[0].width"},
             {R"({"version": 1, "views": [{"fovy": 30}]})", "'fovy'"},
         }) {
        EXPECT_TRUE(fails_with([&] { (void)views_from_json(bad.first); }, ErrorCode::format, {bad.second}));
    }
}

TEST_F(Writing, SelectionsReadBackIntoTheSameScene) {
    Structure quad = add_quad("quad");
    const int second = quad.add_instance(identity);
    Selection selection(scene);
    selection.set_indices(quad, {1});
    selection.set_indices(quad, {0, 3}, Element::vertex, second);
    const fs::path path = folder / "chosen.json";
    selection.save(path);

    const Selection back = Selection::load(scene, path);
    EXPECT_EQ(back.size(), 3);
    EXPECT_EQ(back.indices(quad, Element::face, 0), (std::vector<std::int64_t>{1}));
    EXPECT_EQ(back.indices(quad, Element::vertex, second), (std::vector<std::int64_t>{0, 3}));

    const auto load = [&] { (void)Selection::load(scene, path); };
    const std::string text = read("chosen.json");
    write("chosen.json", replaced(text, "[1]", "[2]"));
    EXPECT_TRUE(fails_with(load, ErrorCode::format, {"indices[0]", "from 0 to 1"}));
    write("chosen.json", text);
    quad.remove();
    EXPECT_TRUE(fails_with(load, ErrorCode::invalid_argument, {"chosen.json", "quad"}));
    scene.add_mesh("quad", {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}});
    EXPECT_TRUE(fails_with(load, ErrorCode::invalid_argument, {"face count", "was 2"}));
}

TEST_F(Writing, CsvHoldsValuesAndNoFormulas) {
    Structure quad = add_quad("=cmd|\"a\",b");
    quad.add_scalar("@part", {1, 0}, Element::face).set_labels({"+x", "y"});
    quad.add_scalar("load", {-1.5, NAN}, Element::face);
    Structure cloud = scene.add_points("cloud", {{-1, 2, 3}});
    cloud.add_scalar("load", {4.0});
    cloud.add_vector("v", {{5, 6, 7}});
    Selection selection(scene);
    selection.invert();
    selection.export_csv(folder / "a.csv");
    EXPECT_EQ(read("a.csv"),
              "structure,instance,kind,index,x,y,z,'@part,'@part_label,load,v_x,v_y,v_z\n"
              "\"'=cmd|\"\"a\"\",b\",0,face,0,2,1,0,1,y,-1.5,,,\n"
              "\"'=cmd|\"\"a\"\",b\",0,face,1,1,2,0,0,'+x,,,,\n"
              "cloud,0,point,0,-1,2,3,,,4,5,6,7\n");
}

TEST_F(Writing, JsonEscapesNamesAndHasNoNan) {
    Structure cloud = scene.add_points("a\"\x1B[0m\xC2\x9B", {{NAN, 0, 0}});
    EXPECT_EQ(scene_to_json(scene),
              R"({"structures": [{"name": "a\"\u001b[0m\u009b", "kind": "cloud", "counts": {"point": 1}, )"
              R"("bounds": null, "quantities": [], "visible": true}]})");
    EXPECT_EQ(hit_to_json({-1, 2}, {}), R"({"x": -1, "y": 2, "hit": false})");

    Hit hit{{.structure = cloud}};
    hit.values = {{"gap", {NAN}}, {"uv", {0.1, 1}}};
    cloud.remove();
    EXPECT_NE(hit_to_json({}, hit).find(R"("values": {"gap": null, "uv": [0.1, 1]})"), std::string::npos);
}

}  // namespace
}  // namespace pickscope::test
