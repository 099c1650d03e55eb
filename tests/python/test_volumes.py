"""Volume meshes, grids and camera views from Python and from the command."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pickscope as ps

CUBE = [[x, y, z] for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]


def test_cells_come_ragged_padded_or_as_faces():
    scene = ps.Scene()
    points = [*CUBE, [0.5, 0.5, 2]]
    faces = [[4, 5, 6, 7], [4, 5, 8], [5, 6, 8], [6, 7, 8], [7, 4, 8]]
    for cells, options in (
        ([list(range(8)), [4, 5, 6, 7, 8]], {}),
        (np.array([range(8), [4, 5, 6, 7, 8, -1, -1, -1]]), {}),
        ([list(range(8)), []], {"faces": faces, "face_cells": [1] * 5}),
    ):
        house = scene.add_volume("house", points, cells, **options)
        hit = scene.raycast((0.5, 0.4, 5), (0, 0, -1))
        assert (hit.kind, hit.cell, hit.vertex, hit.ijk, hit.file_id) == ("cell", 1, 8, None, None)
        house.hide_cells([1])
        assert scene.raycast((0.5, 0.4, 5), (0, 0, -1)).position[2] == 1
        assert house.hidden_cells.tolist() == [1]
        house.remove()


def test_a_grid_takes_arrays_indexed_i_j_k():
    scene = ps.Scene()
    grid = scene.add_grid("grid", (4, 5, 6), origin=(10, 0, 0), spacing=(2, 1, 1))
    density = np.random.default_rng(0).random((3, 4, 5))
    assert grid.add_scalar("density", density).on == "cell"
    place = grid.add_vector("place", np.stack(np.indices((4, 5, 6)), axis=-1))
    height = grid.add_scalar("height", np.indices((4, 5, 6))[2])
    scene.add_slice_plane((0, 0, 2.5), (0, 0, -1))
    hit = scene.raycast((13, 3.25, 9), (0, 0, -1))
    assert (hit.ijk, hit.values["density"], place.on) == ((1, 3, 2), density[1, 3, 2], "node")
    assert_allclose(hit.values["place"], [1.5, 3.25, 2.5])

    grid.set_isosurface(height, 1.25)
    assert (grid.volume_mode, scene.raycast((13, 3.25, 9), (0, 0, -1)).position[2]) == ("isosurface", 1.25)
    height.values = 2 * np.indices((4, 5, 6))[2]
    assert scene.raycast((13, 3.25, 9), (0, 0, -1)).position[2] == 0.625
    level = grid.level_set(height, 1)
    assert (level.vertices.shape, level.triangles.shape, set(level.cells)) == ((20, 3), (24, 3), set(range(12)))
    with pytest.raises(ps.Error, match="4 x 5 x 6, or of its cells, got 6 x 5 x 4"):
        grid.add_scalar("turned", np.zeros((6, 5, 4)))


def test_a_cut_has_the_colours_of_the_values_that_are_picked():
    scene = ps.Scene()
    cube = scene.add_volume("cube", CUBE, [range(8)])
    cube.matcap = "flat"
    cube.add_color("place", np.array(CUBE, float)).visible = True
    scene.add_slice_plane((0.5, 0.5, 0.5), (-0.2, -0.3, -1))
    view = ps.View(scene, size=(32, 32), style="plain")
    view.look_at((0.5, 0.5, 2.2), (0.5, 0.5, 0.5))
    image = view.render()
    for x, y in ((10, 10), (21, 12), (15, 22)):
        hit = view.pick(x, y)
        assert_allclose(hit.values["place"], hit.position)
        assert_allclose(image[y, x, :3], 255 * hit.position, atol=2)


def test_a_camera_gives_its_viewpoint_back():
    scene = ps.Scene()
    camera = ps.Camera(eye=(1, 2, 3), target=(1, 2, 0), fov=30)
    structure = scene.add_camera("photo", camera, frustum_size=1, image=np.zeros((20, 30, 3), np.uint8))
    assert structure.viewpoint() == ps.Viewpoint(name="photo", camera=camera, size=(30, 20))
    structure.set_file_ids("node", [4])
    structure.set_file_ids("image", [7], on="camera")
    hit = scene.raycast((1, 2, 0), (0, 0, 1))
    assert (hit.kind, hit.distance, hit.file_id) == ("camera", 2, {"image": 7, "node": 4})


def pick(*arguments):
    done = subprocess.run(
        [sys.executable, "-m", "pickscope", "pick", *arguments, "--method=ray"],
        capture_output=True,
        text=True,
        check=True,
    )
    return json.loads(done.stdout)


@pytest.mark.parametrize(
    ("flags", "height"),
    [
        ([], 4),
        (["--slice=0,0,2.7,0,0,-1"], 2.7),
        (["--slice=0,0,2.7,0,0,-1", "--cut=whole-cells"], 3),
        (["--volume=slices"], 2),
        (["--levels=0.5,1.5"], 1.5),
    ],
)
def test_the_command_looks_inside(tmp_path, flags, height):
    header = "# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 2 2 5\nPOINT_DATA 20\n"
    (tmp_path / "a.vtk").write_text(header + "SCALARS z int\n" + " ".join(str(i // 4) for i in range(20)))
    hit = pick(tmp_path / "a.vtk", "--size=1x1", "--at=0,0", "--eye=0.2,0.3,9", "--target=0.2,0.3,0", *flags)
    assert_allclose([hit["position"][2], hit["values"]["z"]], height)
    assert hit["ijk"] == [0, 0, hit["file_id"]]


def test_the_command_looks_through_a_camera(tmp_path):
    (tmp_path / "cameras.txt").write_text("1 PINHOLE 64 48 50 50 32 24\n")
    (tmp_path / "images.txt").write_text("1 1 0 0 0 0 0 5 1 a.png\n\n")
    (tmp_path / "points3D.txt").write_text("3 0 0 0 0 0 0 0\n8 1 -2 5 0 0 0 0\n")
    assert pick(tmp_path, "--through=a.png", "--radius=0.3", "--at=37,14")["file_id"] == 8


def test_the_example_cuts_a_grid(tmp_path):
    example = Path(__file__).parents[2] / "examples/python/cut_a_result.py"
    done = subprocess.run([sys.executable, example], cwd=tmp_path, capture_output=True, text=True, check=True)
    k, j, i = np.array(np.unravel_index(int(done.stdout.split()[1]), (16, 16, 24))) + 0.5
    assert abs(0.3 * (i - 12) + 0.4 * (j - 8) + k - 8) <= 0.85


def seen_from_above(scene, center=(2, 2, 0)):
    """Ten pixels to a unit, with a margin of one unit around a grid of 4 x 4 cells."""
    view = ps.View(scene, size=(60, 60), style="plain")
    view.camera = ps.Camera(eye=np.add(center, (0, 0, 9)), target=center, ortho=6)
    return view


def test_a_selected_cell_or_node_is_highlighted_where_it_is():
    scene = ps.Scene()
    scene.add_grid("grid", (5, 5, 5))
    view = seen_from_above(scene)
    plain = view.render()
    for kind, center in (("node", (20, 40)), ("cell", (25, 35))):
        view.selection.clear()
        view.selection.add(view.pick(22, 37, element=kind))
        rows, columns = np.nonzero((view.render() != plain).any(axis=2))
        assert_allclose([columns.mean() + 0.5, rows.mean() + 0.5], center, atol=0.6)


def test_a_cut_at_survey_coordinates_follows_moving_vertices_and_keeps_classes_whole():
    origin = np.array([730200.0, 5704681.0, 40.0])
    scene = ps.Scene()
    cube = scene.add_volume("cube", origin + 4 * np.array(CUBE), [range(8)])
    classes = cube.add_scalar("class", [1, 1, 1, 1, 9, 9, 9, 9])
    classes.scalar_type, classes.visible = "categorical", True
    cube.add_scalar("height", [0, 0, 0, 0, 1, 1, 1, 1])
    scene.add_slice_plane(origin + 3, (0, 0, -1))
    view = seen_from_above(scene, np.add(origin, (2, 2, 0)))
    hit = view.pick(22, 37)
    assert_allclose(hit.position - origin, [1.25, 1.25, 3], atol=1e-8)
    assert hit.values == pytest.approx({"class": 9, "height": 0.75})
    before = view.render()[37, 22]

    cube.set_positions(origin + np.array(CUBE) * (4, 4, 12))
    assert view.pick(22, 37).values == pytest.approx({"class": 1, "height": 0.25})
    assert view.render()[37, 22].tolist() != before.tolist()
    maps = view.maps()
    assert (ps.ELEMENTS[maps.kind[37, 22]], maps.depth[37, 22], maps.vertices[37, 22, 0]) == ("cell", 6, -1)


def test_arrows_stand_on_cells():
    scene = ps.Scene()
    grid = scene.add_grid("grid", (3, 3, 2))
    flow = grid.add_vector("flow", [(0, 0, 1)] * 4, on="cell")
    flow.scale, flow.visible = 2, True
    hit = scene.raycast((1.5, 0.5, 9), (0, 0, -1))
    assert (hit.quantity, hit.ijk, hit.position[2]) == (flow, (1, 0, 0), pytest.approx(2.5))
