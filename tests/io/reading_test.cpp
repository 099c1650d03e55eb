#include <sys/stat.h>

#include <cmath>
#include <random>

#include "io/folder.hpp"
#include "io/formats.hpp"
#include "scene/snapshot.hpp"
#include "support/errors.hpp"

namespace pickscope::test {
namespace {

using namespace std::string_literals;
using u8 = std::uint8_t;
using u16 = std::uint16_t;

class Reading : public InFolder {};

struct Sample {
    std::string name;
    std::string bytes;
};

const std::vector<Vec3> triangle{{0, 0, 0}, {1.5, 0, 0}, {0, 1000, -1}};
const std::string obj_triangle = "v 0 0 0\nv 1.5 0 0\nv 0 1000 -1\n";
const std::string xyz = "property float x\nproperty float y\nproperty float z\n";
const std::string ply_faces = "element face 1\nproperty list uchar int vertex_indices\n";
const std::string ply_header = "ply\nformat ascii 1.0\nelement vertex 3\n" + xyz + ply_faces + "end_header\n";
const std::string ply_rows = "0 0 0\n1.5 0 0\n0 1000 -1\n";
const std::string stl_facet =
    "facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1.5 0 0\nvertex 0 1000 -1\nendloop\nendfacet\n";

template <bool Big = false>
std::string triangle_bytes() {
    return bytes_of<Big>(0.F, 0.F, 0.F, 1.5F, 0.F, 0.F, 0.F, 1000.F, -1.F);
}

std::string binary_stl(std::string title, std::uint32_t count, const std::vector<u16>& attributes) {
    title.resize(80, ' ');
    title += bytes_of(count);
    for (const u16 attribute : attributes) title += bytes_of(0.F, 0.F, 1.F) + triangle_bytes() + bytes_of(attribute);
    return title;
}

/// One triangle in each format.
const std::vector<Sample> text_samples{
    {"a.obj", "# caf\xE9\n" + obj_triangle + "f 1 2 3\n"},
    {"a.off", "OFF\n# caf\xE9\n3 1 0\n" + ply_rows + "3 0 1 2\n"},
    {"a.ply", replaced(ply_header, "1.0\n", "1.0\ncomment caf\xE9\n") + ply_rows + "3 0 1 2\n"},
    {"a.stl", "solid cafe\n" + stl_facet + "endsolid\n"},
};
const std::vector<Sample> binary_samples{
    {"b.ply", replaced(ply_header, "ascii", "binary_little_endian") + triangle_bytes() + bytes_of(u8{3}, 0, 1, 2)},
    {"c.ply",
     replaced(ply_header, "ascii", "binary_big_endian") + triangle_bytes<true>() + bytes_of<true>(u8{3}, 0, 1, 2)},
    {"b.stl", binary_stl("solid but binary", 1, {0})},
};

std::vector<Sample> all_samples() {
    std::vector<Sample> all = text_samples;
    all.insert(all.end(), binary_samples.begin(), binary_samples.end());
    return all;
}

/// Latin-1 text with `before` and `after` around each byte.
std::string widened(const std::string& text, const std::string& before, const std::string& after) {
    std::string wide;
    for (const char c : text) wide.append(before).append(1, c).append(after);
    return wide;
}

void expect_triangle(const Structure& mesh) {
    EXPECT_EQ(mesh.positions(), triangle);
    EXPECT_EQ(elements_of(mesh), (Polygons{{0, 1, 2}}));
}

// Every format.

TEST_F(Reading, TextLoadsHoweverItWasSaved) {
    for (const auto& [name, sample] : text_samples) {
        const std::string text = replaced(sample, "solid cafe", "solid caf\xE9");
        for (const std::string& variant : {
                 text,
                 "\xEF\xBB\xBF" + text,
                 "\xFF\xFE" + widened(text, "", "\0"s),
                 "\xFE\xFF" + widened(text, "\0"s, ""),
                 "\xFF\xFE\0\0"s + widened(text, "", "\0\0\0"s),
                 widened(text, "", "\0"s),
                 widened(text, "\0"s, ""),
                 replaced(text, "\n", "\r\n"),
                 replaced(text, "\n", "\r"),
                 replaced(text, "\n", " \r\r\n"),
                 replaced(text, " ", "\t "),
                 replaced(text, " ", "\xC2\xA0"),
                 "\n\n" + replaced(text, "\n", "\n \n  "),
                 text.substr(0, text.size() - 1),
                 text + "\x1A",
                 replaced(replaced(replaced(text, "1.5", "+1.5"), "1000", "1D+03"), "-1", "-1."),
                 replaced(text, "1000", ".1e+004"),
             }) {
            SCOPED_TRACE(testing::PrintToString(variant));
            const Structure mesh = open(name, variant);
            expect_triangle(mesh);
            if (name == "a.stl") {
                EXPECT_EQ(mesh.quantity("solid").labels(), Strings{"café"});
                const bool is_wide = variant.find('\0') != std::string::npos;
                EXPECT_EQ(static_cast<bool>(warned("Windows-1252, which is a guess")), !is_wide);
            }
        }
        expect_triangle(open(name, replaced(sample, "1.5", "1,5")));
        EXPECT_TRUE(warned("decimal marks"));
    }
}

TEST_F(Reading, ContentDecidesTheFormat) {
    for (const auto& [name, bytes] : all_samples()) {
        for (const char* other : {"bare", "MODEL.OBJ", "модель 模型.dat"}) expect_triangle(open(other, bytes));
    }
    EXPECT_EQ(scene.structures()[2].name(), "модель 模型");
}

TEST_F(Reading, PointsThatAreNotFiniteKeepTheirNumbersWithOneWarning) {
    for (const auto& [name, text] : text_samples) {
        const Structure mesh = open(name, replaced(replaced(text, "1.5", "-1.#IND00"), "1000", "inf"));
        EXPECT_TRUE(std::isnan(mesh.positions()[1][0]));
        EXPECT_EQ(mesh.positions()[2][1], INFINITY);
        EXPECT_EQ(elements_of(mesh), (Polygons{{0, 1, 2}}));
        EXPECT_TRUE(warned("2 of 3"));
    }
}

TEST_F(Reading, CoordinatesAreFloat64) {
    for (const auto& [name, text] : text_samples) {
        EXPECT_EQ(open(name, replaced(text, "1000", "5704681.0123")).positions()[2][1], 5704681.0123);
    }
}

TEST_F(Reading, ErrorsNameThePlaceAndTheCause) {
    struct Case {
        Sample file;
        std::string place;
        std::string cause;
    };
    const std::string binary_ply = replaced(ply_header, "ascii", "binary_little_endian") + triangle_bytes();
    const std::string huge = "vertex 4000000000";
    for (const auto& [file, place, cause] : std::vector<Case>{
             {{"e.obj", "v 0 0 0\r\nv 1 x 0\r\n"}, "e.obj, line 2", "found 'x'"},
             {{"e.obj", "v 0 0 0\rv 1 0\r"}, "line 2", "the line ends"},
             {{"e.obj", obj_triangle + "f 1 2 4\nf 1 2 3\n"}, "line 4", "no vertex 4"},
             {{"e.obj", obj_triangle + "f 0 1 2\n"}, "line 4", "from 1"},
             {{"e.obj", obj_triangle + "f -1 -2 -4\n"}, "line 4", "no vertex -4"},
             {{"e.obj", obj_triangle + "f 1 2 4294967299\n"}, "line 4", "no vertex 4294967299"},
             {{"e.obj", obj_triangle + "vt 0 0\nf 1/1 2/1 3/2\n"}, "line 5", "no UV 2"},
             {{"e.obj", obj_triangle + "v1 2 3\n"}, "line 4", "'v1'"},
             {{"e.obj",
               "v 0 0 \x9B"
               "31m\n"},
              "line 1",
              "'›31m'"},
             {{"e.obj", "# nothing\n"}, "e.obj", "no vertices"},
             {{"e.obj", ""}, "e.obj", "empty"},
             {{"e.off", "OFF\n3 1 0\n" + ply_rows + "3 0 1 3\n"}, "line 6", "no vertex 3"},
             {{"e.off", "OFF\n4000000000 1 0\n" + ply_rows}, "line 2", "too short"},
             {{"e.off", "OFF\n3 1 0\n" + ply_rows + "4000000000 0 1 2\n"}, "line 6", "a vertex index"},
             {{"e.off", "OFF\n-3 1 0\n"}, "line 2", "'-3'"},
             {{"e.ply", ply_header + ply_rows + "3 0 -1 2\n"}, "line 13", "no vertex -1"},
             {{"e.ply", ply_header + ply_rows + "3 0 1.5 2\n"}, "line 13", "'1.5'"},
             {{"e.ply", replaced(ply_header, "vertex 3", huge) + ply_rows}, "line 9", "too short"},
             {{"e.ply", replaced(ply_header, "float y", "real y")}, "line 5", "'real'"},
             {{"e.ply", replaced(binary_ply, "vertex 3", huge)}, "byte 178", "too short"},
             {{"e.ply", binary_ply + bytes_of(u8{200}, 0, 1, 2)}, "byte 206", "200 items"},
             {{"e.ply", binary_ply + bytes_of(u8{3}, 0, 1, 7)}, "byte", "no vertex 7"},
             {{"e.stl", binary_stl("solid", 4000000, {0})}, "byte 84", "too short for its 4000000 facets"},
             {{"e.stl", "solid\n" + replaced(stl_facet, "endloop", "loose")}, "line 7", "'loose'"},
             {{"e.stl", "version https://git-lfs.github.com/spec/v1\n"}, "e.stl", "git lfs pull"},
             {{"e.doc", "Dear reader"}, "e.doc", "OBJ, OFF, PLY, STL"},
         }) {
        const Sample& bad = file;
        EXPECT_TRUE(fails_with([&] { open(bad.name, bad.bytes); }, ErrorCode::format, {place, cause})) << bad.bytes;
    }
    EXPECT_TRUE(scene.structures().empty());
}

TEST_F(Reading, OnlyRegularFilesAreOpened) {
    ASSERT_EQ(::mkfifo((folder / "pipe.obj").c_str(), 0600), 0);
    EXPECT_TRUE(fails_with([&] { scene.load(folder / "pipe.obj"); }, ErrorCode::file, {"not a regular file"}));
    EXPECT_TRUE(fails_with([&] { scene.load(folder); }, ErrorCode::file, {"a folder"}));
    EXPECT_TRUE(fails_with([&] { scene.load(folder / "no.obj"); }, ErrorCode::file, {"no.obj"}));
    open("a.obj", "mtllib pipe.obj\n" + obj_triangle);
    EXPECT_TRUE(warned("'pipe.obj' is missing"));
}

/// Reads bytes that end exactly at the end of their allocation. False if they are refused as they should be.
bool loads(const std::string& name, const std::string& bytes) {
    const std::vector<char> exact(bytes.begin(), bytes.end());
    io::Source source(name, {exact.data(), exact.size()});
    try {
        return !io::read_scene(source).structures().empty();
    } catch (const Error& error) {
        EXPECT_TRUE(error.code() == ErrorCode::format || error.code() == ErrorCode::limit) << error.what();
        EXPECT_TRUE(std::string(error.what()).starts_with(name)) << error.what();
        return false;
    }
}

TEST_F(Reading, EveryTruncationIsRefusedWhereTheFormatCanTell) {
    for (const auto& [name, bytes] : all_samples()) {
        // OBJ states no counts, and text STL is whole after any facet.
        std::size_t whole = name.starts_with('a') ? bytes.size() - 1 : bytes.size();
        if (name == "a.obj") whole = bytes.find("\nv 1.5");
        if (name == "a.stl") whole = bytes.find("\nendsolid");
        for (std::size_t size = 0; size < bytes.size(); ++size) {
            EXPECT_TRUE(!loads(name, bytes.substr(0, size)) || size >= whole) << name << " cut to " << size;
        }
    }
}

TEST_F(Reading, DamagedFilesLoadOrAreRefused) {
    std::mt19937 random(1);
    const std::string likely = "0123456789-./\\# \n\0\xFF"s;
    int refused = 0;
    for (const auto& [name, bytes] : all_samples()) {
        for (int round = 0; round < 300; ++round) {
            std::string damaged = bytes;
            damaged.replace(random() % bytes.size(), random() % 3, 1 + random() % 2, likely[random() % likely.size()]);
            refused += loads(name, damaged) ? 0 : 1;
        }
    }
    EXPECT_GT(refused, 500);
}

TEST_F(Reading, ProgressRisesToOneAndCanCancel) {
    std::string text;
    while (text.size() < 3'000'000) text += obj_triangle;
    const auto path = write("big.obj", text);
    Doubles shares;
    const auto stop_at = [&](double limit) {
        return LoadOptions{
            .on_progress = [&shares, limit](double share) { return shares.emplace_back(share) < limit; }};
    };
    EXPECT_TRUE(fails_with([&] { scene.load(path, stop_at(0.3)); }, ErrorCode::cancelled));
    EXPECT_LT(shares.back(), 0.8);
    EXPECT_TRUE(scene.structures().empty());
    shares.clear();
    scene.load(path, stop_at(2));
    EXPECT_TRUE(std::ranges::is_sorted(shares));
    EXPECT_EQ(shares.back(), 1);
}

// OBJ.

TEST_F(Reading, ObjKeepsPolygonsIndicesAndNames) {
    const Structure mesh = open("a.obj",
                                "f 1 2 3 # before its vertices\n"
                                "v 0 0 0\nv 1 0 0\nv 1 \\\n1 0\nv 0 1 0#note\nv 9 9 9\n"
                                "o thing\ng left leg\nusemtl #1\nf -5 -4\\\r\n -3 -2\n"
                                "g unused\ng a\x1B[31m\nf 1 2\ng left leg\nf 3 3 3\ncstype bezier\ncstype bezier\n");
    EXPECT_EQ(mesh.count(Element::vertex), 5);
    EXPECT_EQ(elements_of(mesh), (Polygons{{0, 1, 2}, {0, 1, 2, 3}, {0, 1, 1}, {2, 2, 2}}));
    EXPECT_TRUE(has_values(mesh, "group", {0, 1, 2, 1}));
    EXPECT_EQ(mesh.quantity("group").labels(), (Strings{"default", "left leg", "a\uFFFD[31m"}));
    EXPECT_EQ(mesh.quantity("group").scalar_type(), ScalarType::categorical);
    EXPECT_EQ(mesh.quantity("material").labels(), (Strings{"default", "#1"}));
    EXPECT_TRUE(has_values(mesh, "object", {0, 1, 1, 1}));
    EXPECT_FALSE(mesh.smooth());
    EXPECT_TRUE(warned("fewer than three"));
    EXPECT_TRUE(warned("line 18: 'cstype'"));
}

TEST_F(Reading, ObjPolygonsMayBeConcaveOrHaveABridgedHole) {
    open("a.obj",
         "v 0 0 0\nv 6 0 0\nv 6 6 0\nv 3 4 0\nv 0 6 0\nv 1 1 0\nv 1 2 0\nv 5 2 0\nv 5 1 0\n"
         "f 1 2 3 4 5 1 6 7 8 9 6\n");
    const auto covers = [&](double x, double y) { return scene.raycast(Ray{.origin = {x, y, 1}}).has_value(); };
    EXPECT_TRUE(covers(3, 0.5) && covers(3, 3) && covers(0.5, 1.5) && covers(5.5, 5));
    EXPECT_FALSE(covers(3, 1.5) || covers(3, 5));
}

TEST_F(Reading, ObjUvsAndNormalsHaveTheirOwnIndices) {
    const Structure mesh = open("a.obj", obj_triangle +
                                             "vt 0 0\nvt 1 0 0\nvt 0.5\nvn 0 0 1\nvn 1 0 0\n"
                                             "f 1/3/2 2/2/1 3/1/1\nf 3/2/-2 2/-3/1 1/1/2\n");
    EXPECT_EQ(mesh.quantity("uv").on(), Element::corner);
    EXPECT_TRUE(has_values(mesh, "uv", {0.5, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0}));
    EXPECT_EQ(mesh.quantity("normal").on(), Element::vertex);
    EXPECT_TRUE(has_values(mesh, "normal", {1, 0, 0, 0, 0, 1, 0, 0, 1}));
    EXPECT_TRUE(mesh.smooth());

    const Structure creased = open("b.obj", obj_triangle + "vn 0 0 1\nvn 1 0 0\nf 1//1 2//1 3//1\nf 1//2 3//2 2//2\n");
    EXPECT_EQ(creased.quantity("normal").on(), Element::corner);
    EXPECT_FALSE(creased.smooth());
}

TEST_F(Reading, ObjCloudsAndLines) {
    const Structure cloud = open("a.obj", "v 0 0 0 255 0 51\nv 1 0 0 0 255 0\nvn 0 0 1\nvn 0 1 0\n");
    EXPECT_EQ(cloud.kind(), StructureKind::cloud);
    EXPECT_TRUE(has_values(cloud, "color", {1, 0, 0.2, 0, 1, 0}));
    EXPECT_TRUE(cloud.quantity("color").visible());
    EXPECT_TRUE(has_values(cloud, "normal", {0, 0, 1, 0, 1, 0}));

    const Structure curves = open("b.obj", obj_triangle + "l 1 2 3\ng end\nl 3/1 1/1\n");
    EXPECT_EQ(elements_of(curves, Element::edge), (Polygons{{0, 1}, {1, 2}, {2, 0}}));
    EXPECT_TRUE(has_values(curves, "line", {0, 0, 1}));
    EXPECT_TRUE(has_values(curves, "group", {0, 0, 1}));

    EXPECT_TRUE(open("c.obj", obj_triangle + "l 1 2\np 3\nf 1 2 3\n").visible());
    EXPECT_FALSE(scene.structure("c lines").visible());
    EXPECT_EQ(scene.structure("c points").positions(), std::vector{triangle[2]});
}

/// The colour that a mesh's texture has at a corner's UV, moved a little toward the middle of its face.
Doubles texel_near_corner(const Structure& mesh, std::size_t corner) {
    const Doubles uvs = mesh.quantity("atlas_uv").values();
    const auto at = [&](std::size_t k) {
        const double* face = &uvs[corner / 3 * 6 + k];
        return 0.9 * uvs[2 * corner + k] + 0.1 * (face[0] + face[2] + face[4]) / 3;
    };
    const auto state = scene::state_of(mesh);
    const scene::QuantityState& texture = *state->coloring;
    const std::size_t row = static_cast<std::size_t>((1 - at(1)) * texture.texture_height) * texture.texture_width +
                            static_cast<std::size_t>(at(0) * texture.texture_width);
    return {texture.values->at(row, 0), texture.values->at(row, 1), texture.values->at(row, 2)};
}

/// Red and green on top; blue and white below.
const std::string four_texels = "P6 2 2 255\n\xFF\0\0\0\xFF\0\0\0\xFF\xFF\xFF\xFF"s;

TEST_F(Reading, ObjFindsMaterialsAndTexturesUnderOtherSpellings) {
    write("Maps/My Skin.PPM", four_texels);
    const std::string model = obj_triangle + "vt 0 0\nusemtl skin\nf 1/1 2/1 3/1\n";
    for (const std::string name :
         {"Maps/My Skin.PPM", R"(-bm 1 -s 1 1 1 -clamp on .\maps\my skin.ppm)", R"("C:\Users\x\maps\My Skin.ppm")"}) {
        write("my Look.mtl", "newmtl skin\r\nKd 0 0 0\r\nmap_Kd " + name + "\r\n");
        const Structure mesh = open("a.obj", "mtllib MY LOOK.MTL\n" + model);
        EXPECT_TRUE(has_values(mesh, "texture", {1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1}));
        EXPECT_TRUE(mesh.quantity("texture").visible());
    }

    write("one.mtl", "newmtl skin\nKd 0.5 0.25 1\nmap_Kd gone.png\n");
    EXPECT_TRUE(has_values(open("b.obj", "mtllib one.mtl two.mtl\n" + model), "diffuse", {0.5, 0.25, 1}));
    EXPECT_TRUE(warned("'two.mtl' is missing"));
    EXPECT_TRUE(warned("'gone.png' is missing"));

    write("gone.png", "P6 16000 16000 255\n");
    EXPECT_TRUE(open("c.obj", "mtllib one.mtl\n" + model).quantity("diffuse").visible());
    EXPECT_TRUE(warned("too short for an image of 16000x16000"));
}

TEST_F(Reading, ObjMaterialsShareAnAtlasInWhichTexturesStillRepeat) {
    write("four.ppm", four_texels);
    write("a.mtl", "newmtl image\nmap_Kd four.ppm\nnewmtl plain\nKd 0.2 0.4 0.6\n");
    const Structure mesh = open("a.obj", "mtllib a.mtl\n" + obj_triangle +
                                             "vt -2.75 5.25\nvt -1.25 5.25\nvt -2.75 5.75\n"
                                             "usemtl image\nf 1/1 2/2 3/3\nusemtl plain\nf 1 2 3\n");
    EXPECT_EQ(texel_near_corner(mesh, 0), (Doubles{0, 0, 255}));
    EXPECT_EQ(texel_near_corner(mesh, 1), (Doubles{255, 255, 255}));
    EXPECT_EQ(texel_near_corner(mesh, 2), (Doubles{255, 0, 0}));
    EXPECT_EQ(texel_near_corner(mesh, 3), (Doubles{51, 102, 153}));
    EXPECT_EQ(mesh.quantity("uv").values()[0], -2.75);
}

// PLY.

TEST_F(Reading, PlyBinaryDataMayStartWithALineEnd) {
    for (const char* line_end : {"\n", "\r\n", "\r"}) {
        const std::string header = "ply\nformat binary_little_endian 1.0\nelement vertex 1\nproperty uchar tag\n" +
                                   xyz + "element face 0\nproperty list uchar int vertex_indices\nend_header\n";
        const Structure cloud = open("a.ply", replaced(header, "\n", line_end) + bytes_of(u8{0x0A}, 1.F, 2.F, 3.F));
        EXPECT_EQ(cloud.kind(), StructureKind::cloud);
        EXPECT_EQ(cloud.positions(), (std::vector<Vec3>{{1, 2, 3}}));
        EXPECT_TRUE(has_values(cloud, "tag", {10}));
    }
}

TEST_F(Reading, PlyTakesAnyOrderAndTypes) {
    std::string bytes =
        "ply\nformat binary_big_endian 1.0\nelement face 1\nproperty int16 quality\n"
        "property list uint ushort vertex_index\nproperty list char double bias\n"
        "element material 1\nproperty list uchar float odd\n"
        "element vertex 4\nproperty double z\nproperty double x\nproperty double y\nproperty uint quality\n"
        "element edge 1\nproperty int vertex1\nproperty int vertex2\nproperty float weight\nend_header\n";
    bytes += bytes_of<true>(std::int16_t{-7}, 4U, u16{3}, u16{2}, u16{1}, u16{0}, u8{2}, 0.5, 0.25, u8{1}, 1.F);
    for (unsigned i = 0; i < 4; ++i) bytes += bytes_of<true>(0.1, 730200.01 + i, i % 2 * 1.0, 4'000'000'001U + i);
    const Structure mesh = open("a.ply", bytes + bytes_of<true>(3, 1, 2.5F));
    EXPECT_EQ(elements_of(mesh), (Polygons{{3, 2, 1, 0}}));
    EXPECT_EQ(mesh.positions()[1], (Vec3{730201.01, 1, 0.1}));
    EXPECT_EQ(quantity_names(mesh), (Strings{"quality", "face_quality", "bias_0", "bias_1"}));
    EXPECT_TRUE(has_values(mesh, "quality", {4000000001, 4000000002, 4000000003, 4000000004}));
    EXPECT_TRUE(has_values(mesh, "face_quality", {-7}));
    EXPECT_TRUE(has_values(mesh, "bias_1", {0.25}));
    EXPECT_EQ(elements_of(scene.structure("a lines"), Element::edge), (Polygons{{3, 1}}));
    EXPECT_TRUE(has_values(scene.structure("a lines"), "weight", {2.5}));
    EXPECT_TRUE(warned("'material' is not supported"));
}

TEST_F(Reading, PlyColorsHaveManyScales) {
    for (const auto& [property, row] : std::vector<std::pair<std::string, std::string>>{
             {"uchar ", "255 51 0"},
             {"uchar diffuse_", "255 51 0"},
             {"float ", "1 0.2 0"},
             {"float ", "255 51 0"},
             {"ushort ", "65535 13107 0"},
             {"ushort ", "255 51 0"},
         }) {
        std::string text = "ply\nformat ascii 1.0\nelement vertex 1\n" + xyz;
        text += replaced("property @red\nproperty @green\nproperty @blue\nend_header\n0 0 0 ", "@", property) += row;
        const Structure cloud = open("a.ply", text);
        EXPECT_TRUE(has_values(cloud, "color", {1, 0.2, 0})) << property << row;
        EXPECT_TRUE(cloud.quantity("color").visible());
    }
}

TEST_F(Reading, PlyTexcoordsStripsAndSpareValues) {
    write("my skin.ppm", four_texels);
    const std::string more = "property list uchar float texcoord\ncomment TextureFile  my skin.ppm \nend_header";
    const Structure mesh = open("a.ply", replaced(ply_header, "end_header", more) + replaced(ply_rows, "\n", " 7\n") +
                                             "3 0 1 2 6 0 0 1 0 0.5 1\n");
    expect_triangle(mesh);
    EXPECT_TRUE(has_values(mesh, "uv", {0, 0, 1, 0, 0.5, 1}));
    EXPECT_TRUE(mesh.quantity("texture").visible());
    EXPECT_TRUE(warned("line 12: this line, and maybe others, has spare values"));

    const std::string strips = replaced(replaced(ply_header, "face", "tristrips"), "vertex 3", "vertex 4");
    EXPECT_EQ(elements_of(open("b.ply", strips + ply_rows + "1 1 1\n8 0 1 2 3 -1 3 1 0\n")),
              (Polygons{{0, 1, 2}, {2, 1, 3}, {3, 1, 0}}));
}

// STL.

TEST_F(Reading, StlBinaryMayMiscountAndHoldColors) {
    EXPECT_EQ(elements_of(open("a.stl", binary_stl("solid", 0, {0, 0}))), (Polygons{{0, 1, 2}, {3, 4, 5}}));
    EXPECT_TRUE(warned("counts no facets"));
    expect_triangle(open("a.stl", binary_stl("solid", 1, {0}) + "spare"));
    EXPECT_TRUE(warned("5 spare bytes"));

    EXPECT_TRUE(has_values(open("a.stl", binary_stl("", 1, {0x801F})), "color", {0, 0, 1}));
    EXPECT_TRUE(has_values(open("a.stl", binary_stl("COLOR=\x33\x33\x33\xFF", 2, {0x001F, 0x8000})), "color",
                           {1, 0, 0, 0.2, 0.2, 0.2}));
    EXPECT_TRUE(has_values(open("a.stl", binary_stl("", 1, {7})), "attribute", {7}));
}

TEST_F(Reading, StlTextMayHaveCapitalsAndSeveralSolids) {
    std::string loud = "solid\n" + stl_facet + "endsolid\n";
    for (char& c : loud) c = static_cast<char>(std::toupper(c));
    const Structure mesh = open("a.stl", loud + "solid left arm\n" + stl_facet + stl_facet + "endsolid left arm");
    EXPECT_TRUE(has_values(mesh, "solid", {0, 1, 1}));
    EXPECT_EQ(mesh.quantity("solid").labels(), (Strings{"default", "left arm"}));
    EXPECT_TRUE(has_values(mesh, "normal", {0, 0, 1, 0, 0, 1, 0, 0, 1}));

    expect_triangle(open("b.stl", "solid\n" + stl_facet));
    EXPECT_TRUE(warned("cut short"));
}

// OFF.

TEST_F(Reading, OffHeadersAndColors) {
    for (const char* header :
         {"OFF3 1 0\n", "OFF 3 1 0\n", "# note\nOFF # note\n\n3 1\n", "3 1 0\n", "nOFF\n3\n3 1 0\n"}) {
        expect_triangle(open("a.off", header + ply_rows + "3 0 1 2 # note\n"));
    }
    for (const char* keyword : {"COFF", "OFF"}) {
        const Structure cloud = open("a.off", keyword + "\n1 0 0\n1 2 3 255 51 0 255\n"s);
        EXPECT_EQ(cloud.kind(), StructureKind::cloud);
        EXPECT_TRUE(has_values(cloud, "color", {1, 0.2, 0, 1}));
    }
    const Structure mesh =
        open("a.off", "NOFF\n3 2 0\n" + replaced(ply_rows, "\n", " 0 0 1\n") + "3 0 1 2\n3 2 1 0 0.5 0 1\n");
    EXPECT_TRUE(has_values(mesh, "normal", {0, 0, 1, 0, 0, 1, 0, 0, 1}));
    EXPECT_TRUE(has_values(mesh, "color", {0.8, 0.8, 0.8, 0.5, 0, 1}));
    EXPECT_TRUE(mesh.smooth());
}

}  // namespace
}  // namespace pickscope::test
