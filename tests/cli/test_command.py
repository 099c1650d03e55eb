"""Drives the built command as a user would.

The scene is a 4x4 grid of unit squares at z = 0 before one large square at z = -1. The camera is orthographic, with
10 pixels to a unit and a margin of one unit, so every answer can be worked out by hand.
"""

import csv
import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

PROGRAM = Path(os.environ.get("PICKSCOPE_BIN", Path(__file__).parents[2] / "build/release/bin/pickscope")).resolve()
CAMERA = ["--size=60x60", "--eye=2,2,5", "--target=2,2,0", "--ortho=6", "--style=plain"]
NO_DRIVER = {"VK_ICD_FILENAMES": "none.json", "VK_DRIVER_FILES": "none.json"}


def run(*args, status=0, env=None):
    done = subprocess.run([PROGRAM, *args], capture_output=True, encoding="utf-8", env={**os.environ, **(env or {})})
    assert done.returncode == status, done.stderr
    assert status == 0 or done.stdout == ""
    return done


def answers(*args, **options):
    done = run(*args, **options)
    assert done.stderr == ""
    return [json.loads(line) for line in done.stdout.splitlines()]


def expected_faces():
    faces = np.full((60, 60), -1)
    faces[10:50, 10:50] = np.kron(np.arange(16).reshape(4, 4)[::-1], np.ones((10, 10), int))
    return faces


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = [f"v {x} {y} 0" for y in range(5) for x in range(5)]
    for y in range(4):
        lines.append(f"g row {y}")
        lines += [f"f {v} {v + 1} {v + 6} {v + 5}" for v in range(5 * y + 1, 5 * y + 5)]
    Path("grid.obj").write_text("\n".join(lines))
    Path("bäck.off").write_text("OFF\n4 1 0\n0 0 -1\n4 0 -1\n4 4 -1\n0 4 -1\n4 0 1 2 3\n")
    Path("dots.obj").write_text("v 1.05 0.95 0 1 0 0\nv 3.05 2.95 0 0 0 1\n")


def test_info_needs_no_device():
    [info] = answers("info", "grid.obj", "dots.obj", "--json", env=NO_DRIVER)
    grid, dots = info["structures"]
    assert (grid["name"], grid["kind"], grid["counts"]) == ("grid", "mesh", {"vertex": 25, "face": 16})
    assert grid["bounds"] == [[0, 0, 0], [4, 4, 0]]
    assert [(q["name"], q["kind"], q["on"]) for q in grid["quantities"]] == [("group", "scalar", "face")]
    assert (dots["kind"], dots["counts"]) == ("cloud", {"point": 2})
    assert "25 vertices, 16 faces" in run("info", "grid.obj").stdout


def test_names_cannot_steer_the_terminal():
    name = 'a\x1b[2J".obj'
    Path(name).write_text('v 0 0 0\ng \x1b]0;x\x07\x9b"\\x\nf 1 1 1\nodd\x9bword\n', encoding="utf-8")
    refused = run("info", name + "x", status=1), run(name, status=1), run("info", "--" + name, status=2)
    for done in run("info", name), run("info", name, "--json"), *refused:
        assert not set(done.stdout + done.stderr) & set("\x1b\x07\x9b")
    assert json.loads(run("info", name, "--json").stdout)["structures"][0]["name"] == 'a\ufffd[2J"'


@pytest.mark.parametrize("flag", ["--method=gpu", "--raster=hardware", "--method=ray"])
def test_pick_answers_each_pixel_in_order(flag):
    env = NO_DRIVER if flag == "--method=ray" else None
    pixels = ["--at=25.9,47.2", "--at", "-0.5,3", "--at=0,0", "--at=1e30,2", "--at", "45,15"]
    hit, left, corner, far, last = answers("pick", *CAMERA, flag, *pixels, "grid.obj", env=env)
    assert (hit["x"], hit["y"], hit["hit"]) == (25, 47, True)
    assert (hit["structure"], hit["kind"], hit["index"], hit["id"]) == ("grid", "face", 1, 2)
    assert hit["position"] == pytest.approx([1.55, 0.25, 0])
    assert hit["normal"] == pytest.approx([0, 0, 1])
    assert hit["distance"] == pytest.approx(5)
    assert (last["index"], last["values"], last["labels"]) == (15, {"group": 3}, {"group": "row 3"})
    assert left == {"x": -1, "y": 3, "hit": False}
    assert corner == {"x": 0, "y": 0, "hit": False}
    assert not far["hit"]


def test_pick_options():
    def pick(*args):
        return answers("pick", "grid.obj", "bäck.off", *CAMERA, *args)[0]

    def element(*args):
        hit = pick(*args)
        return hit["kind"], hit["index"]

    assert element("--at=21,38", "--element=vertex") == ("vertex", 6)
    assert element("--at=21,38", "--element=auto") == ("vertex", 6)
    assert pick("--at=7,45", "--pick-radius=4")["pixel"] == [10, 45]
    assert [hit["structure"] for hit in pick("--at=15,43", "--all")["hits"]] == ["grid", "bäck"]
    assert pick("--at=0,0", "--all") == {"x": 0, "y": 0, "hit": False, "hits": []}
    assert pick("--at=15,43", "--slice", "0,0,-0.5,0,0,-1")["structure"] == "bäck"


def test_radius_is_in_world_units():
    top, beside = answers("pick", "dots.obj", *CAMERA, "--radius=0.45", "--at=40,20", "--at=45,20")
    assert (top["kind"], top["index"], top["values"]) == ("point", 1, {"color": [0, 0, 1]})
    assert top["position"] == pytest.approx([3.05, 2.95, 0.45])
    assert not beside["hit"]


def test_the_scene_is_framed_around_what_the_flags_leave_open():
    for flags in [], ["--fov=10"], ["--up=0,0,1"], ["--ortho=9"], ["--eye", "-3,-1,4"]:
        [hit] = answers("pick", "grid.obj", "--size=101x101", "--at=50,50", "--method=ray", *flags)
        assert hit["position"] == pytest.approx([2, 2, 0], abs=0.6)


def test_render_writes_picture_maps_and_ids():
    outputs = ["-o", "a.png", "--maps=a.npz", "--id-image=ids.png"]
    assert answers("render", "grid.obj", "bäck.off", *CAMERA, *outputs, "--quantity=group") == []
    faces = expected_faces()
    maps = np.load("a.npz", allow_pickle=False)
    assert np.array_equal(maps["index"], faces)
    assert list(maps["structures"]) == ["grid", "bäck"]
    assert np.array_equal(maps["structure"], np.where(faces < 0, -1, 0))
    assert np.allclose(maps["depth"], np.where(faces < 0, np.inf, 5))
    assert maps["position"][47, 25] == pytest.approx([1.55, 0.25, 0])
    assert maps["normal"].shape == maps["weights"].shape == maps["vertices"].shape == (60, 60, 3)

    assert np.array_equal(np.asarray(Image.open("ids.png")) @ [65536, 256, 1], faces + 1)
    assert np.array_equal(maps["id"], faces + 1)
    picture = np.asarray(Image.open("a.png"))
    assert np.array_equal((picture != picture[0, 0]).any(axis=2), faces >= 0)
    assert len({tuple(picture[y, 25]) for y in (15, 25, 35, 45)}) == 4

    run("render", "grid.obj", *CAMERA, "--quantity=group", "-o", "a.jpg")
    assert np.abs(np.asarray(Image.open("a.jpg"), float) - picture).mean() < 5


def test_many_views_from_one_load():
    run("pick", "grid.obj", *CAMERA, "--at=0,0", "--method=ray", "--save-view=views.json")
    document = json.loads(Path("views.json").read_text())
    front = {**document["views"][0], "name": "front"}
    document["views"] = [front, {**front, "name": "../back", "eye": [2, 2, -5]}]
    Path("views.json").write_text(json.dumps(document))

    run("render", "grid.obj", "--views=views.json", "--maps={name}.npz", "-o", "shot.png")
    assert np.array_equal(np.load("front.npz")["index"], expected_faces())
    assert np.array_equal(np.load("_._back.npz")["index"], expected_faces()[:, ::-1])
    assert sorted(path.name for path in Path().glob("*.png")) == ["shot-0000.png", "shot-0001.png"]
    assert answers("pick", "grid.obj", "--views=views.json", "--view=1", "--at=15,43")[0]["index"] == 3


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--box=-5,40,30,99"], {"grid": [0, 1]}),
        (["--box=12,12,48,48", "--mode=pixels"], {"grid": list(range(16))}),
        (["--box=0,0,60,60", "--mode=through"], {"grid": list(range(16)), "bäck": [0]}),
        (["--lasso=11,11,29,11,29,19,19,19,19,29,11,29"], {"grid": [8, 12, 13]}),
        (["--brush=30,30,3"], {"grid": [5, 6, 9, 10]}),
        (["--box=0,0,5,5"], {}),
    ],
)
def test_select(flags, expected):
    [chosen] = answers("select", "grid.obj", "bäck.off", *CAMERA, *flags)
    assert {part["structure"]: part["indices"] for part in chosen["parts"]} == expected


def test_selections_are_saved_and_shown():
    select = ["select", "grid.obj", *CAMERA, "--box=40,10,50,20"]
    run(*select, "-o", "a.csv")
    [row] = csv.DictReader(Path("a.csv").read_text().splitlines())
    assert (row["index"], row["x"], row["y"], row["group_label"]) == ("15", "3.5", "3.5", "row 3")
    assert answers(*select, "-o", "a.json") == [json.loads(Path("a.json").read_text())]

    run("render", "grid.obj", *CAMERA, "--selection=a.json", "-o", "a.png")
    picture = Image.open("a.png")
    assert picture.getpixel((45, 15)) != picture.getpixel((15, 45)) == picture.getpixel((25, 35))


@pytest.mark.parametrize(
    ("status", "line", "words"),
    [
        (2, "rendr grid.obj", "no subcommand"),
        (2, "--edges render grid.obj -o a.png", "before the flags"),
        (1, "grid.obj", "pickscope render"),
        (2, "grid.obj info grid.obj", "before the files"),
        (2, "info", "FILE"),
        (2, "info grid.obj --bogus", "--bogus"),
        (2, "render grid.obj", "--maps"),
        (2, "render grid.obj -o a.bmp", ".png"),
        (2, "render grid.obj -o a.png --id-image=a.png", "twice"),
        (2, "render grid.obj -o a.png --size=0x5", "--size"),
        (2, "render grid.obj -o a.png --eye=1,2", "X,Y,Z"),
        (2, "render grid.obj -o a.png --eye=1,2,3 --target=1,2,3", "camera"),
        (2, "render grid.obj -o a.png --fov=180", "--fov"),
        (2, "render grid.obj -o a.png --style=fancy", "default|plain"),
        (2, "render grid.obj -o a.png --quantity=group --colormap=nope", "viridis"),
        (2, "render grid.obj -o a.png --views=v.json --eye=1,2,3", "--views"),
        (2, "pick grid.obj", "--at"),
        (2, "pick grid.obj --at=nan,1", "X,Y"),
        (2, "pick grid.obj --at=1,1 --element=voxel", "halfedge"),
        (2, "select grid.obj", "--box"),
        (2, "select grid.obj --lasso=1,2,3,4", "three or more"),
        (1, "info grid.obj missing.ply", "missing.ply"),
        (1, "render grid.obj -o a.png --quantity=stress", "'group'"),
        (1, "render grid.obj -o a.png --views=grid.obj", "JSON"),
        (1, "render grid.obj --size=8x8 -o no/a.png", "folder"),
    ],
)
def test_failures_have_a_status_and_a_cause(status, line, words):
    assert words in run(*line.split(), status=status).stderr
    assert not Path("a.png").exists()


def test_devices():
    assert run("devices").stdout.count("(used)") == 1
    for args in ["devices"], ["doctor", "--json"], ["pick", "grid.obj", "--at=640,360"]:
        assert "apt install libvulkan1 mesa-vulkan-drivers" in run(*args, status=1, env=NO_DRIVER).stderr


def test_doctor_tests_each_device():
    [report] = [report for report in json.loads(run("doctor", "--json").stdout)["devices"] if report["used"]]
    assert report["passed"] and report["frame_milliseconds"] > 0
    names = ["triangles", "spheres", "tubes", "peeling", "slices", "skin"]
    assert [(scene["name"], scene["wrong"]) for scene in report["scenes"]] == [(name, 0) for name in names]

    text = run("doctor").stdout
    assert all(words in text for words in [report["name"], report["driver"], *report["paths"]])
    assert all(f"{scene['name']:10} ok: {scene['compared']} answers" in text for scene in report["scenes"])


def test_bench_reports_the_scenes_asked_for():
    *_, row = run("bench", "--scene=mesh-10k").stdout.splitlines()
    _, name, *times, passes, _ = (cell.strip() for cell in row.split("|"))
    assert name == "mesh-10k" and len(times) == 4 and float(times[1]) > 0 and "shade" in passes
    assert "many-2500" in run("bench", "--scene=teapot", status=2).stderr


def test_a_damaged_pipeline_cache_is_replaced(tmp_path):
    def pick():
        return answers("pick", "grid.obj", *CAMERA, "--at=15,15", env={"XDG_CACHE_HOME": str(tmp_path / "cache")})

    expected = pick()
    [cache] = Path("cache/pickscope").glob("pipelines-*")
    intact = cache.read_bytes()
    heading = intact.index(b"\n") + 1
    assert intact.startswith(b"pickscope cache 1 ") and len(intact) >= heading + 32
    shader = min(Path("cache/pickscope/shaders").iterdir(), key=lambda path: path.stat().st_size)
    code = shader.read_bytes()
    for damage in lambda data: data[:-5], lambda data: data[:heading] + b"\xff" * 4096, lambda data: b"":
        cache.write_bytes(damage(intact))
        shader.write_bytes(damage(code))
        assert pick() == expected
        assert len(cache.read_bytes()) == len(intact) and shader.read_bytes() == code
    cache.unlink()
    cache.mkdir()
    assert pick() == expected


def test_help_and_version():
    for command in [], ["info"], ["render"], ["pick"], ["select"], ["devices"], ["bench"]:
        assert " ".join(["Examples:\n  pickscope", *command]) in run(*command, "--help").stdout
    assert run("--version").stdout.startswith("pickscope 0.")


def test_the_demo_draws_and_picks():
    assert json.loads(run().stdout)["structure"] == "knot"
    assert len(np.unique(np.asarray(Image.open("pickscope-demo.png"))[::8, ::8].reshape(-1, 3), axis=0)) > 500


def test_the_demo_saves_the_camera_that_it_uses():
    run("--size=64x36", "--style=plain", "--save-view=demo.json")
    assert json.loads(Path("demo.json").read_text())["views"][0]["eye"] == [0, 4, 10.4]


def picture(*flags, name="out.png"):
    run("render", "grid.obj", "-o", name, *CAMERA, "--quantity=none", *flags)
    return np.array(Image.open(name).convert("RGBA")).astype(int)


def test_look_flags_set_colour_opacity_and_background():
    red = ["--matcap=flat", "--color=1,0,0", "--opacity=0.5"]
    assert picture(*red, "--background=0,0,0")[30, 30] == pytest.approx([187.5, 0, 0, 255], abs=0.5)
    clear = [*red, "--background=0,0,0,0", "--samples=3"]
    assert picture(*clear)[30, 30] == pytest.approx([255, 0, 0, 127.5], abs=0.5)
    on_white = picture(*clear, name="out.jpg")
    assert on_white[30, 30, :3] == pytest.approx([255, 128, 128], abs=3)
    assert on_white[2, 2, :3] == pytest.approx([255, 255, 255], abs=3)


def test_a_matcap_comes_from_one_file_or_four():
    for name, grey in zip("rgbk", (200, 150, 100, 50), strict=True):
        Image.new("L", (4, 4), grey).save(f"{name}.png")
    Image.new("L", (2, 4)).save("narrow.png")
    assert picture("--matcap=b.png")[30, 30, 0] == 100
    assert picture("--matcap=r.png,g.png,b.png,k.png", "--color=0,1,0")[30, 30, 0] == 150
    for value, status, cause in [
        ("r.png,g.png", 2, "1 or 4"),
        ("r.png,g.png,b.png,narrow.png", 1, "narrow.png"),
        ("absent.png", 1, "absent.png"),
        ("velvet", 2, "ceramic"),
    ]:
        assert cause in run("render", "grid.obj", "-o", "out.png", f"--matcap={value}", status=status).stderr


@pytest.mark.parametrize(
    "flag", ["--samples=0", "--ground=grass", "--exposure=-1", "--opacity=2", "--ground-up=0,0,0", "--color-bar=yes"]
)
def test_a_bad_look_flag_is_named(flag):
    assert flag.split("=")[0] in run("render", "grid.obj", "-o", "out.png", flag, status=2).stderr
