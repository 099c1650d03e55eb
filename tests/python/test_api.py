"""Each part of the API, once. The library's own tests go deeper; these catch a swapped argument or a lost field."""

import dataclasses
import io
import json
import pickle

import numpy as np
import pytest
from PIL import Image

import pickscope as ps


def test_a_pick_is_complete(view, scene, grid, vertices):
    grid.add_scalar("x", vertices[:, 0])
    grid.add_vector("place", vertices)
    hit = view.pick(22, 36)
    assert (hit.structure, hit.kind, hit.index, hit.instance, hit.pixel) == (grid, "face", 5, 0, (22, 36))
    assert hit.position == pytest.approx([1.25, 1.35, 0])
    assert (hit.normal.tolist(), hit.back_face, hit.depth, hit.vertex) == ([0, 0, 1], False, 5, 6)
    assert hit.weights @ vertices[hit.vertices] == pytest.approx(hit.position)
    assert hit.values["x"] == pytest.approx(1.25)
    assert hit.values["place"] == pytest.approx(hit.position)
    assert scene.lookup(hit.id) == hit == ps.ElementRef(grid, "face", 5)
    assert json.loads(ps.hit_to_json((22, 36), hit))["index"] == 5
    assert view.pick(0, 0) is None


def test_pick_options(view):
    def found(x, y, **options):
        hit = view.pick(x, y, **options)
        return hit.kind, hit.index

    assert found(22, 36, element="vertex") == found(22, 36, element="auto") == ("vertex", 6)
    assert found(22, 36, element="auto", snap=1) == found(22, 36, method="ray") == ("face", 5)
    assert found(22, 36, element="corner") == ("corner", 20)
    assert view.pick(7, 35, radius=4).pixel == (10, 35)
    assert [(hit.structure.name, hit.depth) for hit in view.pick_all(22, 36)] == [("grid", 5), ("back", 6)]
    assert [hit and hit.index for hit in view.pick_many([(15, 45), (0, 0), (45, 15)])] == [0, None, 15]


def test_asynchronous_picks_answer_once_and_in_order(view):
    answers = []
    requests = [view.pick_async(x, 45, answers.append) for x in (15, 0, 25)]
    assert requests[2].result().index == 1
    assert view.poll() == view.poll() == 0
    assert [hit and hit.index for hit in answers] == [0, None, 1]


def test_maps(view, grid, face_map, tmp_path):
    maps = view.maps()
    assert np.array_equal(maps.index, face_map)
    assert np.array_equal(maps.depth, np.where(face_map < 0, np.inf, 5))
    assert (maps.structures[maps.structure[36, 22]], ps.ELEMENTS[maps.kind[36, 22]]) == (grid, "face")
    assert maps.position[36, 22] == pytest.approx([1.25, 1.35, 0])
    assert np.array_equal(ps.id_image(maps)[..., 2], face_map + 1)
    ps.save_maps(tmp_path / "maps.npz", maps)
    for name, saved in np.load(tmp_path / "maps.npz").items():
        assert name == "structures" or np.array_equal(saved, getattr(maps, name), equal_nan=True)
    assert repr(view.maps(depth=True)) == "<Maps 60x60: depth>"
    assert view.maps(weights=False).weights.size == 0


def test_regions_and_selections(view, scene, grid, face_map, tmp_path):
    left = view.select_box(0, 0, 20, 60)
    assert left.indices(grid).tolist() == [0, 4, 8, 12]
    assert view.select_lasso([(12, 42), (28, 42), (20, 48)], "pixels").indices(grid).tolist() == [0, 1]
    assert view.select_brush(20, 40, 3, element="vertex").indices(grid).tolist() == [6]
    assert view.select_mask(face_map == 7, mode="through").parts == [
        ps.SelectionPart(grid, 0, "face", 1),
        ps.SelectionPart(scene.structure("back"), 0, "face", 1),
    ]

    sizes = []
    view.selection.on_change(lambda selection: sizes.append(len(selection)))
    view.selection.add(left)
    view.selection.subtract(view.pick(15, 45))
    view.selection.invert()
    assert sizes == [4, 3, 13]
    assert view.pick(15, 45) in view.selection
    view.selection.save(tmp_path / "chosen.json")
    assert len(ps.Selection.load(scene, str(tmp_path / "chosen.json"))) == 13


def test_rays(scene, grid):
    assert scene.raycast((1.5, 0.5, 3), (0, 0, -2)).distance == 3
    assert scene.raycast((1.5, 0.5, 3), (0, 0, -1), max_distance=2) is None
    hits = scene.raycast_many([(0.5, 0.5, 1), (9, 9, 1), (3.5, 3.5, 1)], [(0, 0, -1)])
    assert [hit and hit.index for hit in hits] == [0, None, 15]


def test_points_curves_instances_groups_and_planes(view, scene, grid):
    dot = scene.add_points("dot", [(0.55, 0.45, 1)], radius=0.25)
    wire = scene.add_polyline("wire", [(1, 3.45, 1), (2, 3.45, 1), (4, 3.45, 1)], radius=0.125)
    assert (view.pick(15, 45).kind, view.pick(15, 45).depth) == ("point", pytest.approx(3.75))
    assert view.pick(40, 15) == ps.ElementRef(wire, "edge", 1)

    shift = np.eye(4)
    shift[0, 3] = 2
    assert dot.add_instance(shift) == view.pick(35, 45).instance == 1

    group = scene.add_group("extras")
    group.add(dot)
    group.visible = False
    assert (dot.parent, dot.visible, dot.shown, view.pick(15, 45).structure) == (group, True, False, grid)

    plane = scene.add_slice_plane((0, 0, -0.5), (0, 0, -1))
    assert view.pick(15, 45).structure.name == "back"
    grid.set_ignores(plane)
    assert view.pick(15, 45).structure == grid


def test_the_picture_shows_the_colours(view, grid, face_map):
    grid.matcap = "flat"
    view.background = (0, 0, 0, 0)
    grid.add_scalar("n", np.arange(16) % 2, on="face").visible = True
    grid.quantity("n").colormap = ["#ff0000", "#0000ff"]
    image = view.render()
    assert (image.shape, image.dtype) == ((60, 60, 4), np.uint8)
    assert np.array_equal(image[..., 3] == 255, face_map >= 0)
    assert [image[45, 15].tolist(), image[45, 25].tolist()] == [[255, 0, 0, 255], [0, 0, 255, 255]]
    assert np.array_equal(Image.open(io.BytesIO(view._repr_png_())), image)


def test_every_property_keeps_what_it_is_set_to(scene, grid, view, vertices):
    scalar, vector = grid.add_scalar("s", vertices[:, 0]), grid.add_vector("v", vertices)
    light = scene.add_light("spot", position=(1, 2, 3), intensity=4, range=5, inner_angle=6, outer_angle=7)
    assert (*light.position, light.intensity, light.range, light.inner_angle, light.outer_angle) == tuple(range(1, 8))
    settings = {
        grid: {"opacity": 0.5, "pickable": False, "smooth": True, "edge_width": 2, "back_face": "culled"},
        scalar: {"scalar_type": "categorical", "range": (1, 2), "isolines": 0.5, "labels": ["a", "ö"]},
        vector: {"scale": 2, "radius": 0.25, "color": (0, 1, 0, 1)},
        light: {"kind": "directional", "range": None, "color": (1, 0, 0, 1)},
        view: {"size": (7, 9), "ortho": None, "fov": 30, "ground": "tile", "samples": 2, "tone_map": "filmic"},
    }
    for owner, values in settings.items():
        for name, value in values.items():
            setattr(owner, name, value)
        assert {name: getattr(owner, name) for name in values} == values
    assert view.style is None
    scene.environment = ps.Environment(np.ones((2, 4, 3)), intensity=2, rotation=90)
    assert repr(scene.environment) == "<Environment: 4x2, intensity 2.0, rotation 90>"


def test_cameras(view, tmp_path):
    lens = ps.Intrinsics(fx=50, fy=50, cx=29.5, cy=29.5, width=60, height=60)
    pose = [[1, 0, 0, -2], [0, -1, 0, 2], [0, 0, -1, 5]]
    view.camera = ps.Camera.from_opencv(lens, pose)
    assert view.camera.camera_from_world[:3] == pytest.approx(np.array(pose))
    viewpoint = dataclasses.replace(view.viewpoint, name="front")
    assert viewpoint.project([(3, 3, 0)]) == pytest.approx(np.array([[40, 20, 5]]))
    assert viewpoint.unproject(40, 20, [5, 10]) == pytest.approx(np.array([[3, 3, 0], [4, 4, -5]]))
    assert view.scene.raycast(*viewpoint.ray(22, 36)) == view.pick(22, 36)
    ps.save_views(tmp_path / "views.json", [viewpoint])
    assert ps.load_views(tmp_path / "views.json") == [viewpoint] == [pickle.loads(pickle.dumps(viewpoint))]


def test_a_viewpoint_has_the_size_of_its_lens_unless_given_one():
    camera = ps.Camera.from_opencv(ps.Intrinsics(500, 500, 319.5, 239.5, 640, 480), np.eye(4))
    assert ps.Viewpoint(camera).project((0.1, 0, 1)) == pytest.approx([370, 240, 1])
    assert ps.Viewpoint(camera, name="photo") == ps.Viewpoint(camera, (640, 480), "photo")
    assert ps.Viewpoint(camera, (1280, 720)).size == ps.Viewpoint(ps.Camera()).size == (1280, 720)


def test_tools(view, scene, grid, face_map):
    votes = ps.vote_labels(scene, grid, [view.viewpoint], [np.where(face_map < 8, 1, 2)])
    assert (votes.labels.tolist(), set(votes.votes)) == ([1] * 8 + [2] * 8, {100})
    assert ps.normals_from_depth(view.maps().depth, view.viewpoint)[30, 30] == pytest.approx([0, 0, 1])
    assert ps.HoverTracker().update(view.pick(22, 36), 0.1).position == pytest.approx([1.25, 1.35, 0])


def test_files(scene, tmp_path):
    path = tmp_path / "trïangle.obj"
    path.write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    assert ps.load(path).structure("trïangle").count("face") == scene.load(str(path))[0].count("face") == 1
    with pytest.raises(ps.CancelledError):
        scene.load(path, on_progress=lambda share: False)
    with pytest.raises(ZeroDivisionError):
        scene.load(path, on_progress=lambda share: 1 / 0)
    assert len(scene.structures) == 3

    path.write_text("mtllib lost.mtl\nusemtl red\n" + path.read_text())
    with pytest.warns(ps.FileWarning, match="lost.mtl") as caught:
        ps.load(path)
    assert caught[0].filename == __file__
    path.write_text("v 0 0 0\nf 1 2 3\n")
    with pytest.raises(ps.FormatError, match="line 2"):
        ps.load(path)
    with pytest.raises(OSError, match=r"none\.ply"):
        ps.load(tmp_path / "none.ply")


def test_reprs(scene, grid, view):
    assert repr(view) == "<View 60x60 of <Scene of 2 structures: 'grid', 'back'>>"
    assert repr(grid) == "<Structure 'grid': mesh, 25 vertices, 16 faces>"
    assert repr(grid.add_scalar("heat", range(25))) == "<Quantity 'heat': scalar on vertex>"
    assert repr(view.pick(22, 36)) == "<Hit: face 5 of 'grid' at (1.25, 1.35, 0)>"
    assert repr(view.select_box(0, 0, 20, 60)) == "<Selection: 4 faces of 'grid'>"


def test_a_device_can_be_checked():
    [(index, device)] = [(index, device) for index, device in enumerate(ps.devices()) if device.used]
    report = ps.check_device(index)
    assert report.device == device and report.passed and report.frame_milliseconds > 0
    assert all(scene.compared > 3000 and scene.wrong == 0 for scene in report.scenes) and len(report.scenes) == 6
    assert json.loads(ps.reports_to_json([report]))["devices"][0]["scenes"][0]["name"] == "triangles"
    with pytest.raises(ValueError, match="index"):
        ps.check_device(-1)
