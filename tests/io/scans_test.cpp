// Tables, LAS, and export to PLY.
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "io/folder.hpp"
#include "support/errors.hpp"

namespace pickscope::test {
namespace {

using namespace std::string_literals;
using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
using Points = std::vector<Vec3>;

// Tables.

class Tables : public InFolder {
protected:
    Structure open_with(const std::string& text, const TableOptions& table) {
        const auto keep = [&](const std::string& warning) { warnings.push_back(warning); };
        return scene.load(write("a.csv", text), {.on_warning = keep, .table = table})[0];
    }
};

const Points survey{{665187.5221, 5648349.895, -2.5}, {665180.25, 5648347, 241.75}};
const std::string rows = "665187.5221 5648349.895 -2.5\n665180.25 5648347 241.75\n";

std::string with(const std::string& delimiter, const std::string& text = rows) {
    return replaced(text, " ", delimiter);
}

TEST_F(Tables, LoadHoweverTheyWereSaved) {
    const std::string commas = replaced(rows, ".", ",");
    const std::string named = "X Y Z\n" + rows;
    std::string wide = "\xFF\xFE";
    for (const char c : with("\t", named)) wide += {c, '\0'};
    for (const std::string& text : {
             rows,
             with("\t"),
             with("\t\t"),
             with(" \t "),
             with(","),
             with(", "),
             with(" ; "),
             with("|"),
             with("\xC2\xA0"),
             commas,
             with("\t", commas),
             with(";", commas),
             wide,
             "\xEF\xBB\xBF" + with(",", named),
             replaced(with(",", named), "\n", "\r"),
             replaced(with(",", named), "\n", ",,\r\n,,,,\r\n"),
             "\n\n" + replaced(rows, "\n", "  \n\n\t"),
             rows.substr(0, rows.size() - 1),
             replaced(replaced(replaced(rows, "241.75", "+2.4175D+02"), "347", "347."), "-", "\u2212"),
             "2\n" + rows,
             "2,,\n" + with(","),
             "Survey of the caf\xE9\n\nmade on Tuesday, by \"us\n" + named,
             "sep=;\nSite 4;;\n" + with(";", named),
             "# a note\n" + replaced(rows, "\n", " # more\n// 1 2 3\n"),
             "//X,Y,Z\n2\n" + rows,
             "# x y z\n" + with(","),
             "X [m] Y [m] Z [m]\n" + rows,
             "Easting (m),Northing (m),Elevation (m)\nm,m,m\n" + with(","),
             "\"x\",\"y\",\"z\"\n\"665187,5221\",\"5648349,895\",\"-2,5\"\n\"665180,25\",5648347,\"241,75\"\n"s,
             "x;y;z\n665.187,5221;5.648.349,895;-2,5\n665.180,25;5.648.347;241,75\n"s,
             "665 187,5221\t5 648 349,895\t-2,5\n665 180,25\t5648347\t241,75\n"s,
             "x,y,z\n-,-,-\n" + with(","),
             "z,x,y\n-2.5,665187.5221,5648349.895\nz,x,y\n241.75,665180.25,5648347\n"s,
         }) {
        for (const char* name : {"a.xyz", "a.PTS", "a.csv", "a.txt"}) {
            SCOPED_TRACE(testing::PrintToString(text));
            const Structure cloud = open(name, text);
            EXPECT_EQ(cloud.positions(), survey);
            EXPECT_EQ(quantity_names(cloud), Strings{});
            EXPECT_EQ(std::exchange(warnings, {}), Strings{});
        }
    }
}

TEST_F(Tables, ContentDecidesWhereTheExtensionSaysLittle) {
    for (const char* name : {"bare", "a.dat"}) EXPECT_EQ(open(name, "x,y,z\n" + with(",")).positions(), survey);
    EXPECT_EQ(open("a.txt", "1,5 200,5 300,5\n").positions()[0], (Vec3{1.5, 200.5, 300.5}));
    EXPECT_EQ(open("a.txt", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n").kind(), StructureKind::mesh);
}

TEST_F(Tables, NamedColumnsBecomeQuantities) {
    const Structure cloud = open("a.csv",
                                 "Name,Blue,Z,\"M3C2, signed\",Y,Green,X,Red,NormalX,NormalY,NormalZ\n"
                                 "\"oak, \"\"old\"\"\",0,3,,2,51,1,255,0,0,1\n"
                                 "\"ash\",255,6,-0.5,5,0,4,0,1,0,0\n"
                                 ",0,,NA,8,0,7,0,0,1,0\n");
    EXPECT_EQ(cloud.positions()[1], (Vec3{4, 5, 6}));
    EXPECT_TRUE(warned("1 of 3"));
    EXPECT_TRUE(has_values(cloud, "color", {1, 0.2, 0, 0, 0, 1, 0, 0, 0}));
    EXPECT_TRUE(cloud.quantity("color").visible());
    EXPECT_TRUE(has_values(cloud, "normal", {0, 0, 1, 1, 0, 0, 0, 1, 0}));
    const Doubles distances = cloud.quantity("M3C2, signed").values();
    EXPECT_TRUE(std::isnan(distances[0]) && distances[1] == -0.5 && std::isnan(distances[2]));
    EXPECT_EQ(cloud.quantity("Name").labels(), (Strings{"oak, \"old\"", "ash", "(empty)"}));
}

TEST_F(Tables, EmptyCellsKeepTheirColumns) {
    const Structure cloud =
        open("a.txt", "a\tx\ty\tz\tb\tc\n\t1\t2\t3\t\t5\n9\t1\t2\t3\t4\t6\n9\t1\t2\t3\t?\t7\n9\t1\t2\t3\n");
    EXPECT_EQ(cloud.positions(), (Points(4, {1, 2, 3})));
    EXPECT_EQ(cloud.quantity("c").values()[0], 5);
    EXPECT_EQ(cloud.quantity("b").values()[1], 4);
    EXPECT_TRUE(std::isnan(cloud.quantity("c").values()[3]));
    EXPECT_TRUE(warned("line 4: the column 'b' has text"));
    EXPECT_TRUE(warned("line 5: this row, and maybe others, lacks"));
    EXPECT_EQ(open("a.csv", "x,y,z\n#DIV/0!,2,3\n4,5,6\n").positions()[1], (Vec3{4, 5, 6}));
    EXPECT_TRUE(warned("1 of 2"));
}

TEST_F(Tables, UnnamedColumnsAreKnownByWhatTheyHold) {
    struct Case {
        std::string name, rest;
        Strings quantities;
        std::string warning;
    };
    for (const auto& [name, rest, quantities, warning] : std::vector<Case>{
             {"a.xyz", "7", {"column_4"}},
             {"a.pts", "7", {"intensity"}},
             {"a.xyz", "255 51 0", {"color"}},
             {"a.xyz", "0.5 0.2 0", {"color"}},
             {"a.xyz", "65535 13107 0", {"color"}},
             {"a.xyz", "0 -0.6 0.8", {"normal"}},
             {"a.xyz", "0 0 1", {"normal"}, "colours or normals"},
             {"a.xyzn", "0 0 2", {"normal"}},
             {"a.pts", "70 255 51 0", {"intensity", "color"}},
             {"a.xyz", "-1035 255 51 0", {"intensity", "color"}},
             {"a.xyz", "70 255 51 0", {"intensity", "color"}, "could start with red"},
             {"a.xyz", "255 51 0 0.37", {"column_7", "color"}},
             {"a.xyz", "255.0 51.0 0.0 255.0", {"color"}},
             {"a.xyz", "255 51 0 0 0 1", {"color", "normal"}},
             {"a.xyz", "0 0 -1 255 51 0", {"color", "normal"}},
             {"a.xyz", "1 2 2", {"column_4", "column_5", "column_6"}, "columns 4 to 6 have no header"},
         }) {
        SCOPED_TRACE(rest);
        const Structure cloud = open(name, replaced("5 6 7 @\n1 2 3 @\n", "@", rest));
        EXPECT_EQ(quantity_names(cloud), quantities);
        if (std::ranges::count(quantities, "color") == 1) {
            EXPECT_NEAR(cloud.quantity("color").values()[1], 0.2, 1e-6);
        }
        EXPECT_TRUE(warning.empty() || warned(warning));
    }
}

TEST_F(Tables, PtsMayHoldSeveralScans) {
    EXPECT_TRUE(has_values(open("a.pts", "2\n" + rows + "1\n1 2 3\n"), "scan", {0, 0, 1}));
    EXPECT_EQ(open("a.pts", "1\n" + rows + "END\n").positions(), survey);
    EXPECT_TRUE(warned("states 1 points, but 2 follow"));
    EXPECT_TRUE(warned("line 4: the lines from here on"));
}

TEST_F(Tables, AnAmbiguousOneNamesTheOptionThatSettlesIt) {
    struct Case {
        std::string text, cause, option;
        TableOptions options;
        Vec3 first;
    };
    for (const Case& c : std::vector<Case>{
             {"a,b,c\n1,2,3\n", "which columns are x and y", "'columns'", {.columns = {"y", "x", "z"}}, {2, 1, 3}},
             {"1 2\n3 4\n", "three numbers", "'columns'", {.columns = {"x", "y"}}, {1, 2, 0}},
             {"x y z my value\n1 2 3 4\n",
              "names 5 columns",
              "'columns'",
              {.columns = {"_", "x", "y", "z"}},
              {2, 3, 4}},
             {"1.5;1,234;3\n", "'1.5' and '1,234'", "'decimal'", {.decimal = '.'}, {1.5, 1234, 3}},
             {"\"1,234\",2,3\n", "decimals or thousands", "'decimal'", {.decimal = ','}, {1.234, 2, 3}},
             {"1,05,2,5\n", "both the cells and the decimals", "'decimal'", {.decimal = '.'}, {1, 5, 2}},
             {"1:2:3\n", "two or more numbers", "'delimiter'", {.delimiter = ':'}, {1, 2, 3}},
             {"20 20\n1 2 3\n4 5 6\n", "line 1: expected 3 cells", "'skip'", {.skip = 1}, {1, 2, 3}},
             {"2024\n1 2 3\n", "states 2024 points", "'skip'", {.skip = 1}, {1, 2, 3}},
         }) {
        SCOPED_TRACE(c.text);
        EXPECT_TRUE(fails_with([&] { open("a.csv", c.text); }, ErrorCode::format, {"a.csv", c.cause, c.option}));
        EXPECT_EQ(open_with(c.text, c.options).positions()[0], c.first);
    }
    EXPECT_EQ(open("a.txt", "1,234\t2,500\t3\n").positions()[0], (Vec3{1.234, 2.5, 3}));
    EXPECT_TRUE(warned("'decimal'"));
    const std::string numbered = "1,5.5,6,7,TREE\n2,8,9,10,POLE\n3,1,2,3,TREE\n";
    open("a.csv", numbered);
    EXPECT_TRUE(warned("counts up by one"));
    const Structure cloud = open_with(numbered, {.columns = {"id", "y", "x", "z"}});
    EXPECT_EQ(cloud.positions()[0], (Vec3{6, 5.5, 7}));
    EXPECT_EQ(quantity_names(cloud), (Strings{"id", "column_5"}));
}

TEST_F(Tables, BrokenOnesNameTheLine) {
    for (const auto& bad : std::vector<std::pair<std::string, std::string>>{
             {rows + "1 2\n4 5 6\n", "line 3: expected 3 cells like the other rows, found 2"},
             {rows + "1 2 3 4\n4 5 6\n", "line 3: expected 3 cells like the other rows, found 4"},
             {rows + "1 2 x3\n", "line 3: expected a coordinate in column 3, found 'x3'"},
             {"1 y 3\n" + rows, "line 1: expected a coordinate in column 2"},
             {rows + "page two\n4 5 6\n", "line 3: expected a row of numbers"},
             {"x,y,z,i\n1,2,3,4\n5,6,7", "line 3: expected 4 cells"},
             {"99999999999999999999\n" + rows, "but 2 follow"},
             {"x,y,z\nabout 1,2,3\n4,5,6\n", "line 2: expected a coordinate in column 1"},
             {"x,y,z\n", "two or more numbers"},
         }) {
        EXPECT_TRUE(fails_with([&] { open("a.xyz", bad.first); }, ErrorCode::format, {bad.second}));
    }
    std::string wide;
    for (int i = 0; i < 2000; ++i) wide += "1 ";
    EXPECT_TRUE(fails_with([&] { open("a.xyz", wide); }, ErrorCode::limit, {"1024 columns"}));
    EXPECT_TRUE(fails_with([&] { open_with(rows, {.columns = {"a", "b"}}); }, ErrorCode::invalid_argument, {"'x'"}));
    EXPECT_TRUE(fails_with([&] { open_with(rows, {.decimal = ';'}); }, ErrorCode::invalid_argument, {"decimal"}));
    EXPECT_TRUE(scene.structures().empty());
}

TEST_F(Tables, EveryTruncationIsRefusedOrKeepsTheRowsBeforeIt) {
    const std::string text = "2\n" + rows;
    for (std::size_t size = 0; size < text.find("241") + 1; ++size) {
        EXPECT_TRUE(fails_with([&] { open("a.pts", text.substr(0, size)); }, ErrorCode::format, {"a.pts"})) << size;
    }
    const std::string csv = with(",", "x y z\n" + rows);
    for (std::size_t size = csv.find("665180") + 1; size < csv.find(",241") + 1; ++size) {
        EXPECT_TRUE(fails_with([&] { open("a.csv", csv.substr(0, size)); }, ErrorCode::format, {"line 3"})) << size;
    }
}

// LAS.

class Las : public InFolder {};

std::string patched(std::string bytes, std::size_t offset, const std::string& patch) {
    return bytes.replace(offset, patch.size(), patch);
}

std::string las_point(int format, std::int32_t x, u16 red = 65535) {
    std::string bytes = bytes_of(x, -2, 2'000'000'000, u16{40000});
    if (format < 6) {
        bytes += bytes_of(u8{0b01'011'010}, u8{0b100'00110}, std::int8_t{-15}, u8{9}, u16{7328});
    } else {
        bytes += bytes_of(u8{0x32}, u8{0b01'10'0100}, u8{6}, u8{9}, std::int16_t{-2500}, u16{7328});
    }
    if (format != 0 && format != 2) bytes += bytes_of(246493.478123);
    if (std::set{2, 3, 5, 7, 8, 10}.contains(format)) bytes += bytes_of(red, static_cast<u16>(red / 5), u16{0});
    if (format == 8 || format == 10) bytes += bytes_of(u16{777});
    if (std::set{4, 5, 9, 10}.contains(format)) bytes += bytes_of(u8{1}, u64{60}, u32{256}, 1.F, 2.F, 3.F, 4.F);
    return bytes;
}

/// `descriptions` are those of the extra fields.
std::string las_file(int minor, int format, const Strings& points, const std::string& descriptions = "") {
    const u16 size = minor < 3 ? 227 : minor == 3 ? 235 : 375;
    std::string records;
    if (!descriptions.empty()) {
        records = patched(std::string(54, '\0'), 2, "LASF_Spec");
        records = patched(records, 18, bytes_of(u16{4}, static_cast<u16>(descriptions.size()))) + descriptions;
    }
    const u32 record_count = records.empty() ? 0 : 1;
    if (minor == 0) records += "\xDD\xCC";
    std::string bytes = patched("LASF" + std::string(size - 4, '\0'), 24, bytes_of(u8{1}, static_cast<u8>(minor)));
    bytes = patched(bytes, 94,
                    bytes_of(size, static_cast<u32>(size + records.size()), record_count, static_cast<u8>(format),
                             static_cast<u16>(points[0].size()), static_cast<u32>(minor < 4 ? points.size() : 0)));
    bytes = patched(bytes, 131, bytes_of(0.001, 0.25, 0.5, 665000.0, 5648000.0, -1e9));
    if (minor == 4) bytes = patched(bytes, 247, bytes_of(u64{points.size()}));
    bytes += records;
    for (const std::string& point : points) bytes += point;
    return bytes;
}

std::string las_description(const std::string& name, u8 type, u8 options) {
    const std::string bytes = patched(patched(std::string(192, '\0'), 2, bytes_of(type, options)), 4, name);
    return patched(patched(patched(bytes, 40, bytes_of(std::int64_t{-1})), 112, bytes_of(0.5)), 136, bytes_of(100.0));
}

TEST_F(Las, EveryVersionAndPointFormat) {
    for (int minor = 0; minor <= 4; ++minor) {
        for (int format = 0; format <= std::array{1, 1, 3, 5, 10}[minor]; ++format) {
            SCOPED_TRACE(testing::Message() << "1." << minor << ", format " << format);
            const Structure cloud =
                open("scan", las_file(minor, format, {las_point(format, 187522), las_point(format, -1)}));
            EXPECT_EQ(cloud.positions(), (Points{{665187.522, 5647999.5, 0}, {664999.999, 5647999.5, 0}}));
            std::map<std::string, double> expected{
                {"intensity", 40000},       {"return_number", 2},       {"number_of_returns", 3},
                {"scan_direction_flag", 1}, {"edge_of_flight_line", 0}, {"classification", 6},
                {"synthetic", 0},           {"key_point", 0},           {"withheld", 1},
                {"scan_angle", -15},        {"user_data", 9},           {"point_source_id", 7328}};
            if (format != 0 && format != 2) expected["gps_time"] = 246493.478123;
            if (format >= 6) expected.insert({{"overlap", 0}, {"scanner_channel", 2}});
            if (format == 8 || format == 10) expected["nir"] = 777;
            if (std::set{4, 5, 9, 10}.contains(format)) {
                expected.insert({{"wavepacket_size", 256}, {"z_t", 4}});
                EXPECT_TRUE(warned("waveforms"));
            }
            for (const auto& [name, value] : expected) EXPECT_TRUE(has_values(cloud, name.c_str(), {value, value}));
            EXPECT_EQ(cloud.quantity("classification").labels()[6], "building");
            if (std::set{2, 3, 5, 7, 8, 10}.contains(format)) {
                EXPECT_TRUE(has_values(cloud, "color", {1, 0.2, 0, 1, 0.2, 0}));
                EXPECT_TRUE(cloud.quantity("color").visible());
            }
        }
    }
}

TEST_F(Las, ColorsMayHaveEightBitsOrBeUnused) {
    EXPECT_TRUE(has_values(open("a.las", las_file(2, 2, {las_point(2, 0, 255)})), "color", {1, 0.2, 0}));
    EXPECT_FALSE(open("a.las", las_file(2, 2, {las_point(2, 0, 0)})).quantity("color").visible());
}

TEST_F(Las, ExtraBytesBecomeQuantities) {
    const std::string descriptions = las_description("height", 4, 1 | 8 | 16) + las_description("", 0, 3) +
                                     las_description("pair", 19, 0) + las_description("intensity", 5, 0);
    const auto point = [](std::int16_t height) {
        return las_point(6, 0) + bytes_of(height) + "???" + bytes_of(1.F, 2.F, 4'000'000'001U);
    };
    const std::string file = las_file(4, 6, {point(-3), point(-1)}, descriptions);
    // The same, with the descriptions in an extended record after the points.
    std::string late = las_file(4, 6, {point(-3), point(-1)});
    late = patched(late, 235, bytes_of(u64{late.size()}, u32{1}));
    late += patched(patched(std::string(60, '\0'), 2, "LASF_Spec"), 18, bytes_of(u16{4}, u64{descriptions.size()})) +
            descriptions;
    for (const std::string& bytes : {file, late}) {
        const Structure cloud = open("a.las", bytes);
        EXPECT_EQ(cloud.quantity("height").values()[0], 98.5);
        EXPECT_TRUE(std::isnan(cloud.quantity("height").values()[1]));
        EXPECT_TRUE(has_values(cloud, "pair_1", {2, 2}));
        EXPECT_TRUE(has_values(cloud, "point_intensity", {4000000001, 4000000001}));
        EXPECT_TRUE(warned("3 extra bytes"));
    }
    open("a.las", las_file(4, 6, {las_point(6, 0)}, descriptions));
    EXPECT_TRUE(warned("do not fit a point"));
}

TEST_F(Las, CountsAndOffsetsThatLieAreRefused) {
    const std::string file = las_file(4, 6, {las_point(6, 0), las_point(6, 1)});
    for (const auto& bad : std::vector<std::pair<std::string, std::string>>{
             {patched(file, 104, "\x86"), "compressed (LAZ); convert it"},
             {patched(file, 104, "\x0B"), "byte 104: there is no point format 11"},
             {patched(file, 24, "\x02"), "version 2.4"},
             {patched(file, 247, bytes_of(u64{1} << 63)), "too short for its 9223372036854775808 points"},
             {patched(file, 96, bytes_of(~0U)), "byte 96: the points cannot start"},
             {patched(file, 96, bytes_of(8U)), "byte 96: the points cannot start"},
             {patched(file, 100, bytes_of(~0U)), "too short for its 4294967295 variable-length records"},
             {patched(file, 105, bytes_of(u16{0})), "takes 30 bytes, not 0"},
             {patched(file, 235, bytes_of(u64{405}, 1U)), "after 1 of the 2 points"},
             {patched(file, 139, bytes_of(0.0)), "y cannot have the scale 0"},
             {"~VERSION INFORMATION\n VERS. 2.0\n", "well log"},
         }) {
        EXPECT_TRUE(fails_with([&] { open("a.las", bad.first); }, ErrorCode::format, {bad.second}));
    }
    for (std::size_t size = 0; size < file.size(); ++size) {
        EXPECT_TRUE(fails_with([&] { open("a.las", file.substr(0, size)); }, ErrorCode::format, {"a.las"})) << size;
    }
    EXPECT_TRUE(scene.structures().empty());
    EXPECT_EQ(open("a.las", patched(file, 247, bytes_of(u64{0}))).count(Element::point), 2);
    EXPECT_TRUE(warned("counts no points"));
    EXPECT_EQ(open("a.las", patched(file, 235, bytes_of(~u64{0}, ~0U))).count(Element::point), 2);
    EXPECT_TRUE(warned("do not fit"));
}

TEST_F(Las, LongScansShowProgressAndCanBeCancelled) {
    std::string text;
    while (text.size() < 2'500'000) text += rows;
    for (const auto& path : {write("a.xyz", text), write("a.las", las_file(2, 0, {las_point(0, 0)}))}) {
        double last = 0;
        const auto stop = [&](double share) { return (last = share) < 0.3; };
        EXPECT_TRUE(fails_with([&] { scene.load(path, {.on_progress = stop}); }, ErrorCode::cancelled));
        EXPECT_LT(last, 0.8);
    }
    EXPECT_TRUE(scene.structures().empty());
}

// Export. test_files.py reads the bytes with NumPy.

class PlyExport : public InFolder {
protected:
    template <class Exported>
    Structure round_trip(const Exported& exported) {
        exported.export_ply(folder / "out.ply");
        return open("back.ply", read("out.ply"));
    }

    Structure mesh = scene.add_mesh("house", {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0.5, 5648349.895, 0}},
                                    {{0, 1, 2, 3}, {3, 2, 4}});
};

TEST_F(PlyExport, AMeshComesBackWithItsQuantities) {
    mesh.add_scalar("my stress", {0.1, 2, 3, 4, 1e300});
    mesh.add_scalar("x", {1, 2, 3, 4, -5});
    mesh.add_vector("flow", {{1, 2, 3}, {4, 5, 6}}, Element::face);
    mesh.add_color("paint", {{1, 0.2, 0}, {0, 0, 1}}, Element::face);
    mesh.add_scalar("part", {1, 0}, Element::face).set_labels({"roof", "wall\nend_header"});
    mesh.add_uv("map", {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0.5}, {1, 0.5}, {0.5, 1}}, Element::corner);
    mesh.add_scalar("bend", {1, 2, 3, 4, 5, 6}, Element::edge);

    const Structure back = round_trip(mesh);
    EXPECT_EQ(back.positions(), mesh.positions());
    EXPECT_EQ(elements_of(back), elements_of(mesh));
    EXPECT_EQ(back.quantity("my_stress").values(), mesh.quantity("my stress").values());
    EXPECT_TRUE(has_values(back, "x_", {1, 2, 3, 4, -5}));
    EXPECT_TRUE(has_values(back, "flow_y", {2, 5}));
    EXPECT_TRUE(has_values(back, "color", {1, 0.2, 0, 0, 0, 1}));
    EXPECT_EQ(back.quantity("uv").values(), mesh.quantity("map").values());
    EXPECT_EQ(elements_of(scene.structure("back lines"), Element::edge), elements_of(mesh, Element::edge));
    EXPECT_TRUE(has_values(scene.structure("back lines"), "bend", {1, 2, 3, 4, 5, 6}));
    EXPECT_NE(read("out.ply").find("comment label part 0 roof\n"), std::string::npos);
}

TEST_F(PlyExport, InstancesAreCopiesInWorldSpace) {
    Structure sail = scene.add_mesh("sail", {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}});
    sail.add_vector("normal", {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
    sail.add_instance({{{-2, 0, 0, 10}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}});
    const Structure back = round_trip(sail);
    EXPECT_EQ(back.positions()[4], (Vec3{8, 0, 0}));
    EXPECT_EQ(elements_of(back), (Polygons{{0, 1, 2}, {5, 4, 3}}));
    EXPECT_TRUE(has_values(back, "face_instance", {0, 1}));
    EXPECT_EQ(back.quantity("normal").values()[9], -1);
}

TEST_F(PlyExport, AMirrorLeavesDataOnItsCornersAndHalfedges) {
    Structure sail = scene.add_mesh("sail", {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}});
    sail.add_scalar("at", {0, 1, 2}, Element::corner);
    sail.add_scalar("along", {1, 12, 20}, Element::halfedge);
    sail.add_instance({{{-1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}});
    const Structure back = round_trip(sail);
    EXPECT_TRUE(has_values(back, "at_0", {0, 2}));
    EXPECT_TRUE(has_values(back, "along_0", {1, 12}));
    EXPECT_TRUE(has_values(back, "along_1", {12, 1}));
    EXPECT_TRUE(has_values(back, "along_2", {20, 20}));
}

TEST_F(PlyExport, ASelectionKeepsItsSourceIndices) {
    Structure cloud = scene.add_points("cloud", {{7, 7, 7}, {8, 8, 8}});
    cloud.add_scalar("time", {0.25, 0.5});
    Selection selection(scene);
    selection.set_indices(mesh, {1});
    selection.set_indices(cloud, {1});
    const Structure back = round_trip(selection);
    EXPECT_EQ(back.positions(), (Points{{1, 1, 0}, {0, 1, 0}, {0.5, 5648349.895, 0}, {8, 8, 8}}));
    EXPECT_EQ(elements_of(back), (Polygons{{1, 0, 2}}));
    EXPECT_TRUE(has_values(back, "source_index", {2, 3, 4, 1}));
    EXPECT_TRUE(has_values(back, "face_source_index", {1}));
    EXPECT_TRUE(has_values(back, "structure", {0, 0, 0, 1}));
    EXPECT_TRUE(std::isnan(back.quantity("time").values()[0]));
    EXPECT_EQ(back.quantity("time").values()[3], 0.5);

    const Structure loop = scene.add_loop("loop", {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}});
    EXPECT_EQ(elements_of(round_trip(loop), Element::edge), (Polygons{{0, 1}, {1, 2}, {2, 0}}));
    Selection(scene).export_ply(folder / "none.ply");
    EXPECT_NE(read("none.ply").find("element vertex 0\n"), std::string::npos);
    EXPECT_TRUE(fails_with([&] { mesh.export_ply(folder / "no" / "a.ply"); }, ErrorCode::file, {"folder"}));
}

}  // namespace
}  // namespace pickscope::test
