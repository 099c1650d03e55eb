"""Which material an OBJ's faces get, and the holes in its textures."""

import numpy as np
import pytest
from loaded import index_below, names, values
from PIL import Image

import pickscope as ps

QUAD = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n"
NEIGHBOUR = "v 2 0 0\nv 3 0 0\nv 3 1 0\nv 2 1 0\nusemtl other\nf 5/1 6/2 7/3 8/4\n"


@pytest.fixture(autouse=True)
def _images(tmp_path):
    """A leaf is green on the left, and clear and black on the right."""
    leaf = np.zeros((8, 8, 4), np.uint8)
    leaf[:, :4] = 0, 255, 0, 255
    Image.fromarray(leaf).save(tmp_path / "leaf.png")
    Image.fromarray(leaf[::2, ::2, 3]).save(tmp_path / "grey.png")
    for name, alpha in {"green": 255, "zero": 0, "glass": 100}.items():
        Image.new("RGBA", (8, 8), (0, 255, 0, alpha)).save(tmp_path / f"{name}.png")


def test_with_no_usemtl_the_only_material_is_used(load, tmp_path):
    (tmp_path / "m.mtl").write_text("newmtl a\nmap_Kd green.png\n")
    [mesh] = load("a.obj", "mtllib m.mtl\n" + QUAD)
    assert mesh.quantity("texture").visible and values(mesh, "texture")[0] == [0, 1, 0]
    (tmp_path / "m.mtl").write_text("newmtl a\nKd 1 0 0\nnewmtl b\nKd 0 0 1\n")
    assert names(load("a.obj", warns=["no 'usemtl' line chooses among its 2"])[0]) == ["uv"]


def test_with_no_mtllib_the_file_of_the_same_name_is_used(load, tmp_path):
    (tmp_path / "a.mtl").write_text("newmtl a\nKd 1 0 0\n")
    assert values(load("a.obj", "usemtl a\n" + QUAD)[0], "diffuse") == [[1, 0, 0]]


def test_a_second_material_of_a_name_comes_with_a_warning(load, tmp_path):
    (tmp_path / "a.mtl").write_text("newmtl a\nKd 1 0 0\nnewmtl b\nnewmtl b\nnewmtl a\nKd 0 0 1\n")
    [mesh] = load("a.obj", "mtllib a.mtl\nusemtl a\n" + QUAD, ["two different materials are named 'a'"])
    assert values(mesh, "diffuse") == [[0, 0, 1]]


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize(
    "maps",
    [
        "map_Kd leaf.png",
        "map_Kd green.png\nmap_d grey.png",
        "map_d leaf.png\nmap_Kd leaf.png",
        "Kd 0 1 0\nmap_d grey.png",
    ],
)
def test_the_clear_part_of_a_texture_is_a_hole(load, tmp_path, maps, packed):
    (tmp_path / "a.mtl").write_text(f"newmtl a\n{maps}\nnewmtl other\nmap_Kd zero.png\n")
    load("a.obj", "mtllib a.mtl\nusemtl a\n" + QUAD + NEIGHBOUR * packed)
    assert [index_below(load.scene, x, 0.4) for x in (0.25, 0.75, 2.75)] == [0, None, 1 if packed else None]

    view = ps.View(load.scene, size=(32, 32), style="plain")
    view.camera = ps.Camera(eye=(0.5, 0.5, 2), target=(0.5, 0.5, 0), ortho=1)
    row = view.render()[16, :, :3].astype(int)
    assert (view.pick(8, 16).index, view.pick(24, 16)) == (0, None)
    assert row[24].min() > 240 and row[8, 1] > row[8, 0] + 100
    assert abs(row[15] - row[8]).max() <= 2  # The rim is no darker than the rest.


def test_a_texture_that_is_translucent_all_over_stays(load, tmp_path):
    (tmp_path / "a.mtl").write_text("newmtl a\nmap_Kd glass.png\n")
    [mesh] = load("a.obj", "mtllib a.mtl\nusemtl a\n" + QUAD, ["drawn opaque"])
    assert (index_below(load.scene, 0.75, 0.4), mesh.material) == (0, None)
