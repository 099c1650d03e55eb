"""Scalars of 64-bit integers that float64 would round. Python's own integers are the reference."""

import csv
import json

import numpy as np
import pytest

import pickscope as ps


@pytest.fixture(params=[(864691135000000000, "i8"), (-(2**63), "i8"), (2**63 - 8, "u8"), (2**64 - 16, "u8")], ids=str)
def labels(request):
    first, dtype = request.param
    return np.array([first + i for i in range(16)], dtype)


def colours_of(labels):
    palette = np.rint(255 * np.array(ps.colormap("categorical").colors))
    return [palette[label % len(palette)].tolist() for label in labels.tolist()]


def test_each_label_has_its_colour(labels, grid, view, face_map):
    grid.matcap = "flat"
    scalar = grid.add_scalar("label", labels, on="face")
    scalar.scalar_type, scalar.visible = "categorical", True
    image = view.render()
    assert [image[face_map == face][0].tolist() for face in range(16)] == colours_of(labels)


def test_a_cut_keeps_the_labels_of_the_nodes(labels):
    scene = ps.Scene()
    bar = scene.add_grid("bar", (16, 2, 2))
    bar.matcap = "flat"
    scalar = bar.add_scalar("label", np.tile(labels, 4))
    scalar.scalar_type, scalar.visible = "categorical", True
    scene.add_slice_plane((0, 0, 0.5), (0, 0, -1))
    view = ps.View(scene, size=(150, 10), style="plain")
    view.camera = ps.Camera(eye=(7.5, 0.5, 5), target=(7.5, 0.5, 0), ortho=1)
    columns = [*range(0, 150, 10), 149]
    assert view.render()[4, columns].tolist() == colours_of(labels)
    assert [view.pick(x, 4).values["label"] for x in columns] == labels.tolist()


def test_values_and_hits_are_exact(labels, grid, view):
    scalar = grid.add_scalar("label", labels.tolist(), on="face")
    assert scalar.values.dtype == scalar.integers.dtype == labels.dtype
    assert scalar.values.tolist() == labels.tolist()
    expected = {"label": int(labels[5])}
    for hit in view.pick(22, 36), view.pick(22, 36, method="ray"):
        assert hit.values == hit.integers == json.loads(ps.hit_to_json((22, 36), hit))["values"] == expected
    assert grid.values_of("face", 5) == expected
    scalar.values = scalar.values[::-1]
    assert grid.values_of("face", 5) == {"label": int(labels[10])}


def test_what_float64_holds_and_what_is_blended_stay_floats(grid, view, vertices):
    small = grid.add_scalar("small", np.full(25, 2**53))
    grid.add_scalar("slope", 2**60 + 2**20 * vertices[:, 0].astype(int))
    grid.add_scalar("level", np.full(25, 2**60 + 1))
    values = view.pick(22, 36).values
    assert (small.values.dtype, small.integers.size) == (np.float64, 0)
    assert {name: type(value) for name, value in values.items()} == {"small": float, "slope": float, "level": int}
    assert values == {"small": 2**53, "slope": pytest.approx(2**60 + 1.25 * 2**20, abs=512, rel=0), "level": 2**60 + 1}


def test_exports_are_exact(labels, tmp_path):
    scene = ps.Scene()
    cloud = scene.add_points("cloud", np.zeros((16, 3)))
    cloud.add_scalar("label", labels)
    chosen = ps.Selection(scene)
    chosen.invert()
    chosen.export_csv(tmp_path / "a.csv")
    assert [
        int(row["label"]) for row in csv.DictReader((tmp_path / "a.csv").read_text().splitlines())
    ] == labels.tolist()

    cloud.export_ply(tmp_path / "a.ply")
    header, body = (tmp_path / "a.ply").read_bytes().split(b"end_header\n")
    assert header.decode().endswith(f"property float z\nproperty {labels.dtype} label\n")
    assert np.frombuffer(body, [("xyz", "<f4", 3), ("label", labels.dtype)])["label"].tolist() == labels.tolist()

    # PLY has one column for both clouds, and no integer stands for a missing value.
    chosen.set_indices(scene.add_points("unlabelled", np.eye(3)), [0])
    with pytest.raises(ps.LimitError, match="'label'"):
        chosen.export_ply(tmp_path / "a.ply")
    assert (tmp_path / "a.ply").read_bytes().endswith(body)


@pytest.mark.parametrize("dtype", ["i8", "u8"])
def test_votes_are_exact(dtype, scene, grid, view, face_map):
    labels = np.array([2**63 - 1 - face for face in range(16)], dtype)
    assert ps.vote_labels(scene, grid, [view.viewpoint], [labels[face_map]]).labels.tolist() == labels.tolist()
    with pytest.raises(ValueError, match=f"below 2\\^63, got {2**63}"):
        ps.vote_labels(scene, grid, [view.viewpoint], [np.full((60, 60), 2**63, "u8")])
