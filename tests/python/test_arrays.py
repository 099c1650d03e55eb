"""What goes in, and what comes out."""

import dataclasses
import gc

import numpy as np
import pytest

import pickscope as ps

DTYPES = ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f2", "f4", "f8", "longdouble", ">f8", ">i4", "O"]


class Tensor:
    def __init__(self, array):
        self.array = array

    def __array__(self, dtype=None, copy=None):
        return self.array


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


FORMS = {
    **{dtype: lambda array, dtype=dtype: array.astype(dtype) for dtype in DTYPES},
    "Fortran order": np.asfortranarray,
    "strided": lambda array: np.repeat(array, 2, axis=-1)[..., ::2],
    "negative strides": lambda array: array[::-1].copy()[::-1],
    "unaligned and read-only": unaligned,
    "list": lambda array: array.tolist(),
    "tuple of arrays": tuple,
    "__array__": Tensor,
    "buffer": memoryview,
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_any_form_of_array_gives_the_same_mesh(form, vertices, faces):
    mesh = ps.Scene()
    grid = mesh.add_mesh("grid", form(vertices), form(faces))
    assert np.array_equal(grid.positions, vertices)
    assert np.array_equal([grid.vertices_of("face", i) for i in range(16)], faces)
    assert np.array_equal(grid.add_scalar("n", form(np.arange(16)), on="face").values, np.arange(16))
    grid.transform = form(np.diag([2, 3, 4, 1]))
    assert grid.bounds.tolist() == [[0, 0, 0], [8, 12, 0]]


@pytest.mark.parametrize("form", [list, lambda rows: [np.array(row) for row in rows], lambda rows: np.array(rows, "O")])
def test_polygons_may_be_ragged(form, scene, vertices):
    polygons = [[0, 1, 6], [1, 2, 7, 6], [2, 3, 4, 9, 7]]
    mesh = scene.add_mesh("ragged", vertices, form(polygons))
    assert [mesh.vertices_of("face", i).tolist() for i in range(3)] == polygons


def test_float64_keeps_its_digits_and_the_input_is_copied(scene):
    points = np.array([[6378137.001, 1e-9, -0.1]])
    cloud = scene.add_points("far", points)
    points[:] = 0
    assert cloud.positions.tolist() == [[6378137.001, 1e-9, -0.1]]


def test_empty_lists_flags_and_masks(scene):
    assert scene.add_mesh("empty", [], []).count("face") == 0
    cloud = scene.add_points("pair", [(0, 0), (1, 1)])
    assert cloud.add_scalar("flag", [True, False]).values.tolist() == [1, 0]
    assert np.array_equal(cloud.add_scalar("masked", np.ma.array([1, 2], mask=[0, 1])).values, [1, np.nan], True)


@pytest.mark.parametrize(
    "form", [np.asarray, np.ndarray.tolist, Tensor, lambda mask: mask.astype("O"), lambda mask: mask[:, None]]
)
def test_booleans_are_a_mask(form, scene, grid):
    cubes, chosen = scene.add_grid("cubes", (5, 3, 3)), ps.Selection(scene)
    mask = form(np.arange(16) % 7 == 0)
    chosen.set_indices(grid, mask)
    cubes.hidden_cells = [1]
    cubes.hide_cells(mask)
    assert (chosen.indices(grid).tolist(), cubes.hidden_cells.tolist()) == ([0, 7, 14], [0, 1, 7, 14])
    cubes.hidden_cells = form(np.zeros(16, bool))
    assert cubes.hidden_cells.size == 0


def test_a_mask_of_a_grid_may_be_indexed_like_its_quantities(scene):
    cubes, chosen = scene.add_grid("cubes", (5, 4, 3)), ps.Selection(scene)
    cells, nodes = np.zeros((4, 3, 2), bool), np.zeros((5, 4, 3), bool)
    cells[3, 1, 0] = nodes[3, 1, 2] = True
    cubes.hide_cells(cells)
    chosen.set_indices(cubes, nodes)
    assert (cubes.hidden_cells.tolist(), chosen.indices(cubes, "node").tolist()) == ([3 + 4], [3 + 5 * (1 + 4 * 2)])
    for wrong, message in (nodes, "mask of 24"), (cells.T, "got 2 x 3 x 4"), (cells.astype(int), "only a boolean"):
        with pytest.raises(ValueError, match=f"cells: .*{message}"):
            cubes.hide_cells(wrong)


@pytest.mark.parametrize("dtype", ["f4", "f8", "i8"])
@pytest.mark.parametrize("color", [(200, 100, 50), (3, 2, 0), (0, 0, 255), (1, 1, 1, 255)])
def test_colours_that_run_to_255_must_be_bytes(color, dtype, grid):
    colors = np.tile(np.array(color, dtype), (25, 1))
    uv, known = grid.add_uv("uv", np.zeros((25, 2))), grid.add_color("known", np.zeros((25, 3)))
    for call in (
        lambda: grid.add_color("c", colors),
        lambda: grid.add_texture("t", uv, colors.reshape(5, 5, -1)),
        lambda: known.set_values(colors),
        lambda: setattr(grid, "color", colors[0]),
    ):
        with pytest.raises(ValueError, match="from 0 to 1"):
            call()
    assert not known.values.any()


@pytest.mark.parametrize(
    ("color", "drawn"),
    [((1.02, 0.2, -0.01), [255, 51, 0]), ((3.0, 0.2, 0.4), [255, 51, 102]), ((True, False, True), [255, 0, 255])],
)
def test_colours_that_overshoot_are_drawn_clamped(color, drawn, grid, view):
    grid.matcap = "flat"
    grid.add_color("c", np.tile(color, (25, 1))).visible = True
    assert view.render()[30, 30, :3].tolist() == drawn
    assert view.pick(30, 30).values["c"].tolist() == list(color)


@pytest.mark.parametrize("color", [(1, 0.2, 0), np.uint8([255, 51, 0]), "#FF3300", "#ff3300ff", [1, 0.2, 0, 1]])
def test_colours(color, grid):
    grid.color = color
    assert grid.color == pytest.approx((1, 0.2, 0, 1))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("scene.add_mesh('m', np.zeros((4, 5)), [[0, 1, 2]])", "vertices: expected 2 or 3 columns, got 5"),
        ("scene.add_mesh('m', np.zeros((4, 3, 1)), [[0, 1, 2]])", r"vertices: expected .*, got shape \(4, 3, 1\)"),
        ("scene.add_mesh('m', [[0, 0, 0], [0, 0]], [])", "vertices: expected .* one length, got a ragged list"),
        ("scene.add_mesh('m', np.eye(3), [0, 1, 2])", "faces: expected at least 3 columns, got 1"),
        ("scene.add_mesh('m', np.eye(3), [[0, 1, 2], [0, 1]])", "faces: expected at least 3 .*, got 2 in face 1"),
        ("scene.add_mesh('m', np.eye(3), [[0, 1, 3]])", "faces: expected .* less than 3, got 3"),
        ("scene.add_curves('c', np.eye(3), [[0, 1, 2]])", "edges: expected 2 columns, got 3"),
        ("grid.add_scalar('s', np.zeros(16))", "values: expected 25 rows, one for each vertex, got 16"),
        ("grid.add_scalar('s', np.zeros(16), on='faces')", "on: expected one of 'vertex', .*, got 'faces'"),
        ("grid.set_positions(np.zeros((24, 3)))", "positions: expected 25 rows.*, got 24"),
        ("grid.transform = np.eye(3)", r"transform: expected shape \(4, 4\), got shape \(3, 3\)"),
        ("grid.set_instances(np.eye(4))", r"transforms: expected shape \(N, 4, 4\), got shape \(4, 4\)"),
        ("ps.Selection(scene).set_indices(grid, [True, False])", "indices: expected a mask of 16 .* face, got shape 2"),
        ("ps.Selection(scene).set_indices(grid, np.ones(0, bool))", "indices: expected a mask of 16"),
        ("scene.add_mesh('m', np.eye(3), np.eye(3, dtype=bool))", "faces: expected indices, got booleans"),
        ("scene.add_volume('v', np.eye(3), np.eye(4, dtype=bool))", "cells: expected indices, got booleans"),
        ("grid.set_skin(np.ones(25, bool), np.ones(25))", "joints: expected indices, got booleans"),
        ("grid.add_scalar('s', [2**63, -1])", "values: expected integers that all fit"),
        ("grid.add_scalar('s', np.ma.array([2**60, 1], mask=[0, 1]))", "values: expected no masked values"),
        ("grid.color = 'red'", "color: expected '#rrggbb'.*, got 'red'"),
        ("view.look_at((0, 0), (0, 0, 0))", r"eye: expected shape \(3,\), got shape \(2,\)"),
        ("view.size = (10.5, 10)", "size: expected two whole numbers"),
        ("view.pick_many([1, 2])", r"pixels: expected shape \(N, 2\), got shape \(2,\)"),
        ("view.select_mask(np.ones((3, 3)))", r"mask: expected shape \(60, 60\), got \(3, 3\)"),
        ("scene.raycast_many(np.eye(3), np.eye(3)[:2])", "directions: expected 1 or 3 rows.*, got 2"),
        ("ps.Texture(np.zeros((2, 2, 5)))", r"image: expected 1, 3 or 4 channels, got shape \(2, 2, 5\)"),
    ],
)
def test_a_wrong_shape_is_named_and_changes_nothing(call, message, scene, grid, view):
    revision = scene.revision
    with pytest.raises(ValueError, match=message):
        exec(call, {"ps": ps, "np": np, "scene": scene, "grid": grid, "view": view})
    assert scene.revision == revision


@pytest.mark.parametrize("points", ["text", np.zeros((2, 3), complex), {"x": 1}, [[0, 0, None]]])
def test_what_is_not_numbers_is_a_type_error(points, scene):
    with pytest.raises(TypeError, match="points: expected real numbers"):
        scene.add_points("p", points)


def test_a_wrong_type_names_the_property(grid):
    with pytest.raises(TypeError, match="opacity"):
        grid.opacity = "half"


def test_images_and_maps_outlive_later_frames_and_their_view(scene, grid, face_map):
    view = ps.View(scene, size=(60, 60), style="plain")
    view.camera = ps.Camera(eye=(2, 2, 5), target=(2, 2, 0), ortho=6)
    image, index = view.render(), view.maps().index
    before = image.copy()
    grid.remove()
    view.ortho = 3
    assert not np.array_equal(view.render(), before)
    assert not np.array_equal(view.maps().index, face_map)
    del view
    gc.collect()
    assert np.array_equal(image, before)
    assert np.array_equal(index, face_map)
    assert image.flags.writeable


def test_writing_to_a_copy_fails_aloud(grid):
    with pytest.raises(ValueError, match="read-only"):
        grid.transform[0, 3] = 1


def test_a_material_survives_the_round_trip_and_shares_its_images(grid, vertices):
    texture = ps.Texture(np.arange(18, dtype=np.uint8).reshape(2, 3, 3), wrap_v="clamp", mipmap=None, offset=(1, 2))
    plain = ps.Material(name="paint", base_color="#336699", roughness=0.25, alpha_mode="mask")
    uv = grid.add_uv("uv", vertices[:, :2])
    grid.set_material(dataclasses.replace(plain, emissive_texture=texture), uv0=uv)
    grid.material = dataclasses.replace(grid.material, metallic=1)

    back = grid.material.emissive_texture
    assert dataclasses.replace(grid.material, emissive_texture=None, metallic=0) == plain
    assert (back.wrap_u, back.wrap_v, back.mipmap, back.offset) == ("repeat", "clamp", None, (1, 2))
    assert back.image[1, 2].tolist() == [15, 16, 17, 255]
    assert np.shares_memory(back.image, texture.image)
    assert not back.image.flags.writeable
    assert ps.Texture(back.image[:1]).image.shape == (1, 3, 4)
    assert grid.material_inputs == ps.MaterialInputs(uv, None, None)
