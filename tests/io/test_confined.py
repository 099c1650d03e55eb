"""A confined file reads nothing outside its own folder."""

import json

import numpy as np
import pytest
from loaded import names

import pickscope as ps

TRIANGLE = "usemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"


@pytest.fixture(autouse=True)
def _folders(tmp_path):
    (tmp_path / "drop/below").mkdir(parents=True)
    for name in "private.mtl", "drop/below/own.mtl":
        (tmp_path / name).write_text("newmtl a\nKd 1 0 0\n")
    (tmp_path / "drop/link.mtl").symlink_to(tmp_path / "private.mtl")


@pytest.mark.parametrize(
    "name", ["../private.mtl", "..\\PRIVATE.mtl", "below/../../private.mtl", "link.mtl", "{}/private.mtl"]
)
def test_a_material_outside_is_not_found(load, tmp_path, name):
    text = f"mtllib {name.format(tmp_path)}\n{TRIANGLE}"
    assert names(load("drop/a.obj", text)[0]) == ["material", "diffuse"]
    assert names(load("drop/a.obj", warns=None, confined=True)[0]) == ["material"]


def test_a_material_below_is_found(load):
    assert names(load("drop/a.obj", f"mtllib below/own.mtl\n{TRIANGLE}", confined=True)[0]) == ["material", "diffuse"]


def test_a_buffer_outside_is_not_found(load, tmp_path):
    np.eye(3, dtype="<f4").tofile(tmp_path / "private.bin")
    model = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "buffers": [{"uri": "../private.bin", "byteLength": 36}],
    }
    assert load("drop/a.gltf", json.dumps(model))[0].count("vertex") == 3
    with pytest.raises(ps.Error, match=r"private\.bin"):
        load("drop/a.gltf", confined=True)
