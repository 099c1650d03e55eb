"""The served page, in Chromium."""

import csv
import json
import signal
import subprocess
import sys

import board
import numpy as np
import pytest
from board import Canvas, middle_of
from PIL import Image

import pickscope as ps
from bench.relay import Relay


def test_the_command_serves_behind_a_proxy_and_its_picks_are_those_of_pick(obj, browse):
    command = [sys.executable, "-m", "pickscope", "serve", obj, "--print-picks", *board.FLAGS]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as program:
        try:
            url = program.stdout.readline().strip()
            assert url.startswith("http://127.0.0.1:")
            with Relay(url, prefix="/user/me/proxy/1") as proxy:
                canvas = Canvas(browse(proxy.url))
                assert canvas.page.title() == "Pickscope: board.obj"
                assert canvas.element.bounding_box() == {"x": 0, "y": 0} | board.SIZE
                places = [middle_of(0), middle_of(57), (319, 119), (320, 120), (250, 200)]
                printed = []
                for place in places:
                    canvas.click(*place)
                    printed.append(program.stdout.readline())
                    canvas.page.wait_for_timeout(400)  # Not a double click.
                program.send_signal(signal.SIGTERM)
                canvas.wait_for_notice("closed")
            assert program.communicate() == ("", "") and program.returncode == 0
        finally:
            program.kill()
    assert [json.loads(line).get("index") for line in printed] == [0, 57, 0, 11, None]
    pick = [*command[:3], "pick", obj, "--size=800x400", *board.FLAGS, *(f"--at={x},{y}" for x, y in places)]
    expected = subprocess.run(pick, capture_output=True, text=True).stdout.splitlines()
    assert list(map(board.answer, printed)) == list(map(board.answer, expected))


def test_orbit_lasso_slider_and_text(serve, browse, view, selected):
    values = {"level": 0.0, "name": ""}

    def build(panel):
        values["level"] = panel.slider("Level", values["level"], 0, 1)
        values["name"] = panel.input("Name", values["name"])

    canvas = Canvas(browse(serve(lambda viewer: viewer.add_panel("Mine", build)).url))
    canvas.page.keyboard.press("3")
    canvas.drag(board.LASSO)
    canvas.wait_for(lambda: selected() == board.LASSOED)
    canvas.wait_for(lambda: canvas.element.evaluate("canvas => canvas.style.cursor") == "crosshair")

    canvas.drag([(700, 56), (799, 56)])
    canvas.wait_for(lambda: values["level"] == 1)
    canvas.click(700, 84)
    canvas.page.keyboard.type("ab3")
    canvas.page.keyboard.press("Backspace")
    canvas.page.keyboard.press("Enter")
    canvas.wait_for(lambda: values["name"] == "ab")

    canvas.drag([(400, 200), (300, 200)], button="middle")
    canvas.wait_for(lambda: view.camera.eye[0] > 5)
    assert np.linalg.norm(view.camera.eye) == pytest.approx(30)
    canvas.page.mouse.wheel(0, -100)
    canvas.wait_for(lambda: view.camera.ortho == pytest.approx(20 / 1.15))


def test_at_rest_the_picture_is_exact_and_nothing_runs_until_the_program_changes_it(serve, browse, view):
    ticks = []
    server = serve(lambda viewer: viewer.add_panel("Counter", ticks.append))
    with Relay(server.url) as relay:
        canvas = Canvas(browse(relay.url))

        def is_idle():
            before = relay.passed, len(ticks)
            canvas.page.wait_for_timeout(1500)
            return (relay.passed, len(ticks)) == before

        canvas.wait_for(is_idle)
        view.scene.structure("board").color = "#ff8000"
        expected = view.render()[:, :500, :3]  # The panel is to the right of that.
        canvas.wait_for(lambda: np.array_equal(canvas.pixels()[:, :500], expected))
        canvas.wait_for(is_idle)


def test_it_follows_the_size_and_the_pixel_ratio(serve, browse, view, selected):
    canvas = Canvas(browse(serve().url, device_scale_factor=2))
    assert canvas.pixels().shape == (800, 1600, 3)
    canvas.click(*middle_of(78))
    canvas.wait_for(lambda: selected() == [78])
    canvas.page.set_viewport_size({"width": 4096, "height": 100})
    canvas.wait_for(lambda: canvas.pixels().shape == (100, 4096, 3))


def test_a_click_picks_in_the_frame_that_was_on_the_screen(serve, browse, view, selected):
    with Relay(serve().url) as relay:
        canvas = Canvas(browse(relay.url))
        before = canvas.pixels()
        relay.delay = 8
        view.camera = ps.Camera(eye=(3, 0, 30), target=(3, 0, 0), ortho=20)
        canvas.click(*middle_of(42))
        assert np.array_equal(canvas.pixels(), before)
        relay.delay = 0
        assert canvas.wait_for(selected) == [42]
        canvas.page.mouse.move(10, 10)
        canvas.wait_for_picture(view.render)
        canvas.click(*middle_of(42))
        canvas.wait_for(lambda: selected() == [45])


def test_a_finger_taps_and_two_pinch(serve, browse, view, selected):
    canvas = Canvas(browse(serve().url, has_touch=True))
    canvas.page.touchscreen.tap(*middle_of(13))
    canvas.wait_for(lambda: selected() == [13])

    session = canvas.page.context.new_cdp_session(canvas.page)
    for kind, reach in ("touchStart", 40), ("touchMove", 60), ("touchMove", 80), ("touchEnd", None):
        fingers = [{"x": 400 + side * reach, "y": 200, "id": side + 1} for side in (-1, 1) if reach]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    canvas.wait_for(lambda: view.camera.ortho == pytest.approx(10))
    assert np.subtract(view.camera.eye, view.camera.target)[:2] == pytest.approx(0)
    assert selected() == [13]


def test_the_clipboard_goes_both_ways(serve, browse, view):
    canvas = Canvas(browse(serve().url, permissions=["clipboard-read", "clipboard-write"]))
    canvas.page.keyboard.press("Control+c")
    copied = canvas.wait_for(lambda: canvas.page.evaluate("navigator.clipboard.readText()"))
    assert ps.views_from_json(copied)[0].camera == board.CAMERA

    other = ps.Camera(eye=(1, 2, 30), target=(1, 2, 0), ortho=12)
    canvas.page.evaluate("text => navigator.clipboard.writeText(text)", ps.views_to_json([ps.Viewpoint(other)]))
    canvas.page.keyboard.press("Control+v")
    canvas.wait_for(lambda: view.camera == other)


def test_screenshots_and_exports_download(serve, browse, view, tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    canvas = Canvas(browse(serve(panels=True).url, viewport={"width": 1200, "height": 700}))
    with canvas.page.expect_download() as picture:
        canvas.page.keyboard.press("p")
    assert picture.value.suggested_filename == "screenshot.png"
    assert np.array_equal(Image.open(picture.value.path()).convert("RGBA"), view.render())

    before = canvas.pixels()
    view.selection.set_indices(view.scene.structure("board"), [7, 8])
    canvas.wait_for(lambda: before[190, 700, 0] < 150 < canvas.pixels()[190, 700, 0])  # The selection's orange.
    with canvas.page.expect_download() as table:
        canvas.click(990, 259)  # "Export CSV"
    assert [row["index"] for row in csv.DictReader(table.value.path().read_text().splitlines())] == ["7", "8"]
    assert list((tmp_path / "work").iterdir()) == []


def test_dropped_files_load_within_the_limit_and_reach_no_other_file(serve, browse, view, tmp_path, temporary):
    (tmp_path / "private.mtl").write_text("newmtl a\nKd 0 0 1\n")
    canvas = Canvas(browse(serve(upload_limit=2).url))
    triangle = "usemtl a\nv 0 0 1\nv 1 0 1\nv 0 1 1\n" + "# A line that fills three chunks.\n" * 40_000 + "f 1 2 3\n"
    canvas.drop({"red.mtl": "newmtl a\nKd 1 0 0\n", "<b>é.obj": "mtllib red.mtl\n" + triangle})
    canvas.wait_for(lambda: len(view.scene.structures) == 2)
    assert view.scene.structure("<b>é").quantity("diffuse").values.tolist() == [[1, 0, 0]]

    canvas.drop({"second.obj": triangle})
    canvas.wait_for_notice("may add up to 2 MB")
    canvas.drop({"third.obj": f"mtllib {tmp_path}/private.mtl\nusemtl a\nv 0 0 1\nv 1 0 1\nv 0 1 1\nf 1 2 3\n"})
    canvas.wait_for(lambda: len(view.scene.structures) == 3)
    assert "diffuse" not in [one.name for one in view.scene.structure("third").quantities]

    assert len(list(temporary.glob("pickscope-*/*/*"))) == 3
    serve.stop()
    assert list(temporary.glob("pickscope-*")) == []


def test_a_reload_and_a_lost_connection_resume(serve, browse, view, selected):
    with Relay(serve().url) as relay:
        canvas = Canvas(browse(relay.url))
        canvas.click(*middle_of(5))
        canvas.wait_for(lambda: selected() == [5])
        canvas.page.mouse.move(10, 10)
        canvas.page.reload()
        canvas.wait_for_picture(view.render)

        canvas.page.mouse.down()  # The drag must not outlive its connection.
        relay.cut()
        view.scene.structure("board").color = "#ff8000"
        canvas.wait_for_picture(view.render)
        canvas.page.mouse.move(100, 100, steps=3)
        canvas.page.mouse.up()
        canvas.click(*middle_of(6))
        canvas.wait_for(lambda: selected() == [6])
        assert view.camera == board.CAMERA


def test_a_second_visitor_takes_over_and_a_click_takes_it_back(serve, browse, view, selected):
    url = serve().url
    first, second = Canvas(browse(url)), Canvas(browse(url))
    first.wait_for_notice("open elsewhere")
    second.click(*middle_of(1))
    second.wait_for(lambda: selected() == [1])

    first.click(*middle_of(2))  # This one only resumes.
    second.wait_for_notice("open elsewhere")
    first.page.mouse.move(10, 10)
    first.wait_for_picture(view.render)
    assert selected() == [1]
    first.click(*middle_of(3))
    first.wait_for(lambda: selected() == [3])

    first.page.keyboard.press("Control+q")
    first.wait_for_notice("closed")
    serve.thread.join(board.PATIENCE)
    assert not serve.thread.is_alive()


def test_an_error_shows_as_text_and_the_viewer_goes_on(serve, browse, selected, capsys):
    markup = "</title><img src=x><script>alert(1)</script>"

    def fail(click):
        raise KeyError(markup)

    canvas = Canvas(browse(serve(lambda viewer: viewer.on_click(fail), title=markup).url))
    for face in 8, 9:
        canvas.click(*middle_of(face))
        canvas.wait_for(lambda face=face: selected() == [face])
        canvas.wait_for_notice(f"KeyError: '{markup}'")
    assert canvas.page.title() == f"Pickscope: {markup}"
    assert canvas.page.locator("img").count() == 0
    assert "in fail" in capsys.readouterr().err


def test_moves_are_merged_while_the_program_is_busy(view, browse):
    with ps.Server(view, panels=False) as server:
        page = browse(server.url)
        board.wait_for(lambda: server.tick(0.01) and page.locator("canvas").get_attribute("data-lossless") == "true")
        page.mouse.move(700, 300, steps=60)
        page.wait_for_timeout(200)
        assert 0 < server._session.backlog < 25
        board.wait_for(lambda: server.tick(0.01) and tuple(server.viewer.mouse.position) == (700, 300))
