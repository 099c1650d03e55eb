"""The glTF reader, on files that are written here."""

import base64
import ctypes
import ctypes.util
import json
import os
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
from paths import GPU

import pickscope as ps

COMMAND = Path(ps.__file__).parents[2] / "bin/pickscope"
TRIANGLE = np.array([(-0.5, -0.5, 0), (0.5, -0.5, 0), (0, 0.5, 0)], "f4")
TYPES = {"int8": 5120, "uint8": 5121, "int16": 5122, "uint16": 5123, "uint32": 5125, "float32": 5126}


class File(dict):
    """A document with one buffer. It starts with a node that shows a triangle."""

    def __init__(self, folder):
        super().__init__(asset={"version": "2.0"})
        self.folder, self.data, self.warnings = folder, b"", []
        self.primitive = {"attributes": {"POSITION": self.accessor(TRIANGLE)}}
        self.attributes = self.primitive["attributes"]
        self.add("nodes", mesh=self.add("meshes", name="shape", primitives=[self.primitive]))

    def add(self, kind, **item):
        self.setdefault(kind, []).append(item)
        return len(self[kind]) - 1

    def view(self, data, **more):
        start = len(self.data)
        self.data += bytes(data) + bytes(-len(bytes(data)) % 4)
        return self.add("bufferViews", buffer=0, byteOffset=start, byteLength=len(bytes(data)), **more)

    def accessor(self, rows, dtype="f4", **more):
        rows = np.ascontiguousarray(rows, dtype)
        kind = {1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4", 16: "MAT4"}[rows[0].size]
        own = {"componentType": TYPES[rows.dtype.name], "count": len(rows), "type": kind}
        return self.add("accessors", **({"bufferView": self.view(rows.tobytes())} | own | more))

    def text(self, uri=None):
        uri = uri or "data:application/octet-stream;base64," + base64.b64encode(self.data).decode()
        return json.dumps(self | {"buffers": [{"uri": uri, "byteLength": len(self.data)}]}, ensure_ascii=False)

    def binary(self):
        text = json.dumps({"buffers": [{"byteLength": len(self.data)}]} | self).encode()
        text += b" " * (-len(text) % 4)
        chunks = (
            struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(self.data), b"BIN") + self.data
        )
        return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks

    def load(self, content=None, name="model.glb", scene=None):
        (self.folder / name).write_bytes(self.binary() if content is None else content)
        scene = scene or ps.Scene()
        scene.load(self.folder / name, on_warning=self.warnings.append)
        return scene

    def shape(self, *arguments):
        self.scene = self.load(*arguments)
        return self.scene.structures[0]

    def warned(self, words):
        found = [warning for warning in self.warnings if words in warning]
        self.warnings[:] = [warning for warning in self.warnings if warning not in found]
        return len(found) == 1


@pytest.fixture
def file(tmp_path):
    file = File(tmp_path)
    yield file
    assert file.warnings == []


def test_every_container_and_encoding(file):
    file["meshes"][0]["name"] = "café"
    (file.folder / "my data.bin").write_bytes(file.data)
    text = file.text("my%20data.bin")
    for content, name in [
        (file.binary(), "no extension"),
        (file.text().encode(), "model.json"),
        *((text.encode(encoding), "MODEL.GLTF") for encoding in ("utf-8-sig", "utf-16", "cp1252")),
    ]:
        shape = file.shape(content, name)
        assert shape.name == "café"
        np.testing.assert_array_equal(shape.positions, TRIANGLE)
    assert "read as Windows-1252, which is a guess" in file.warnings.pop()


@pytest.mark.parametrize(
    ("mode", "element", "expected"),
    [
        (1, "edge", [(4, 3), (2, 1)]),
        (2, "edge", [(4, 3), (3, 2), (2, 1), (1, 4)]),
        (3, "edge", [(4, 3), (3, 2), (2, 1)]),
        (5, "face", [(4, 3, 2), (3, 1, 2)]),
        (6, "face", [(3, 2, 4), (2, 1, 4)]),
    ],
)
def test_primitive_modes(file, mode, element, expected):
    file.attributes["POSITION"] = file.accessor(np.arange(15).reshape(5, 3) ** 2)
    file.primitive |= {"mode": mode, "indices": file.accessor([4, 3, 2, 1], "u1")}
    shape = file.shape()
    assert [tuple(shape.vertices_of(element, i)) for i in range(shape.count(element))] == expected


def test_indexed_points_keep_their_numbers(file):
    file.primitive |= {"mode": 0, "indices": file.accessor([2, 0], "u2")}
    np.testing.assert_array_equal(file.shape().positions, [TRIANGLE[0], [np.nan] * 3, TRIANGLE[2]])


def test_interleaved_quantised_and_sparse_accessors(file):
    rows = np.array([(32767, -32768, 0, 0, 65535, 0)] * 3).astype("i2")
    view = file.view(rows.tobytes(), byteStride=12)
    sparse = {
        "count": 1,
        "indices": {"bufferView": file.view(b"\2"), "componentType": 5121},
        "values": {"bufferView": file.view(struct.pack("<f", 7))},
    }
    file.attributes |= {
        "POSITION": file.accessor(np.zeros((3, 3)), "i2", bufferView=view, normalized=True),
        "TEXCOORD_0": file.accessor(np.zeros((3, 2)), "u2", bufferView=view, byteOffset=8, normalized=True),
        "COLOR_0": file.accessor([(255, 55, 0, 51)] * 3, "u1", normalized=True),
        "_HEAT": file.add("accessors", componentType=5126, count=3, type="SCALAR", sparse=sparse),
    }
    shape = file.shape()
    assert (shape.positions[2].tolist(), shape.quantity("TEXCOORD_0").values[2].tolist()) == ([1, -1, 0], [1, 0])
    np.testing.assert_allclose(shape.quantity("COLOR_0").values[0], (1, 128 / 255, 0, 0.2), atol=1e-3)
    assert shape.quantity("_HEAT").values.tolist() == [0, 0, 7]


def use_meshopt(file):
    library = ctypes.CDLL(ctypes.util.find_library("meshoptimizer"))
    packed, size = ctypes.create_string_buffer(4096), ctypes.c_size_t
    length = library.meshopt_encodeVertexBuffer(packed, size(4096), TRIANGLE.tobytes(), size(3), size(12))
    extension = file["bufferViews"][file.view(packed.raw[:length])] | {
        "mode": "ATTRIBUTES",
        "count": 3,
        "byteStride": 12,
    }
    file["bufferViews"][0] = {"buffer": 1, "byteLength": 36, "extensions": {"EXT_meshopt_compression": extension}}
    file["extensionsRequired"] = ["EXT_meshopt_compression"]
    return extension


def use_draco(file, faces=b"\1"):
    """A sequential mesh with plain indices and one plain attribute."""
    view = file.view(b"DRACO\2\2\1\0\0\0" + faces + b"\3\1\0\1\2" + b"\1\1\0\x09\3\0\5\0" + TRIANGLE.tobytes())
    del file["accessors"][0]["bufferView"]
    file.primitive["extensions"] = {"KHR_draco_mesh_compression": {"bufferView": view, "attributes": {"POSITION": 5}}}
    file["extensionsRequired"] = ["KHR_draco_mesh_compression"]
    return file["bufferViews"][view]


@pytest.mark.parametrize("compress", [use_meshopt, use_draco])
def test_compressed_data_whole_and_cut_short(file, compress):
    packed = compress(file)
    np.testing.assert_array_equal(file.shape().positions, TRIANGLE)
    for length in range(packed["byteLength"]):
        packed["byteLength"] = length
        with pytest.raises(ps.FormatError, match="_compression"):
            file.load()


def test_shared_meshes_are_instances_that_know_their_nodes(file):
    file["meshes"][0]["primitives"].insert(0, {"attributes": {"POSITION": file.accessor(TRIANGLE + 9)}})
    file.attributes["TEXCOORD_0"] = file.accessor(TRIANGLE[:, :2])
    file.primitive["material"] = file.add("materials", name="paint")
    instancing = {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": file.accessor([(0, 2, 0), (0, -2, 0)])}}}
    mirrored = file.add("nodes", mesh=0, scale=[-1, 1, 1], extensions=instancing)
    file.add("nodes", name="arm", translation=[3, 0, 0], children=[mirrored])
    file.add("nodes", mesh=0, translation=[-3, 0, 0])
    file["scenes"] = [{"nodes": [0, 2]}, {"nodes": [3]}]
    scene = file.load()
    view = GPU.view(scene)

    assert [structure.name for structure in scene.structures] == ["shape.0", "shape.1"]
    hit = GPU.at(view, 3.1, -2.1)
    assert (hit.instance, hit.file_id, hit.back_face) == (2, {"node": 1, "primitive": 1}, False)
    assert (hit.material.name, hit.uv) == ("paint", pytest.approx((-0.1, -0.1)))
    assert json.loads(ps.hit_to_json(hit.pixel, hit))["material"] == "paint"
    assert GPU.at(view, -3, 0) is None
    assert scene.raycast((0, 0, -5), (0, 0, 1)) is None

    scene.group("node 3").visible = True
    scene.group("arm").set_trs((2, 0, 0))
    assert [GPU.at(view, *place).file_id["node"] for place in [(-3, 0), (0, 0), (2, 2)]] == [3, 0, 1]


def rig(file):
    """The triangle is morphed by (1, 0, 0). Its joint, which only the third set names, turns about z."""
    file.primitive["targets"] = [{"POSITION": file.accessor([(1, 0, 0)] * 3)}]
    file["meshes"][0] |= {"weights": [0.5], "extras": {"targetNames": ["out"]}}
    for k in range(3):
        file.attributes[f"JOINTS_{k}"] = file.accessor([(0, k // 2, 0, 0)] * 3, "u1")
        file.attributes[f"WEIGHTS_{k}"] = file.accessor([(0, 255 * (k // 2), 0, 0)] * 3, "u1", normalized=True)
    binds = np.array([np.eye(4)] * 2)
    binds[1, 3, 0] = 1
    joints = [file.add("nodes"), file.add("nodes")]
    skin = file.add("skins", joints=joints, inverseBindMatrices=file.accessor(binds))
    file["nodes"][0] |= {"skin": skin, "translation": [50, 0, 0]}
    times = file.accessor([0, 2])
    turn = {"input": times, "output": file.accessor([(0, 0, 0, 1), (0, 0, 0.5**0.5, 0.5**0.5)])}
    file.add("animations", name="idle", channels=[], samplers=[])
    file.add(
        "animations",
        name="turn",
        samplers=[turn, {"input": times, "output": file.accessor([0, 1]), "interpolation": "STEP"}],
        channels=[
            {"sampler": 0, "target": {"node": joints[1], "path": "rotation"}},
            {"sampler": 1, "target": {"node": 0, "path": "weights"}},
        ],
    )


def test_a_rig_loaded_twice_is_posed_apart(file):
    rig(file)
    scene = file.load(scene=file.load())
    assert [animation.name for animation in scene.animations] == ["idle", "turn", "idle 2", "turn 2"]
    assert scene.structures[1].morph_targets == ["out"]
    scene.animation("turn 2").time = 2
    view = GPU.view(scene)
    assert [GPU.at(view, *place).structure.name for place in [(1.5, 0), (0, 2)]] == ["shape", "shape 2"]


@pytest.mark.parametrize(
    ("flags", "hits"),
    [([], [True, False]), (["--animation=turn", "--time=9"], [False, True]), (["--animation", "1"], [False, False])],
)
def test_the_command_poses_the_scene(file, flags, hits):
    rig(file)
    file.load()
    camera = ["--size=40x40", "--eye=0,0,9", "--target=0,0,0", "--ortho=8", "--method=ray"]
    command = [COMMAND, "pick", file.folder / "model.glb", "--at=28,20", "--at=20,10", *camera]
    lines = subprocess.run([*command, *flags], capture_output=True, check=True, text=True).stdout.splitlines()
    assert [json.loads(line)["hit"] for line in lines] == hits


def test_materials_lights_and_cameras(file):
    ps.save_image(file.folder / "red.png", np.array([[(255, 0, 0, 255)]], np.uint8))
    file["images"] = [{"bufferView": file.view((file.folder / "red.png").read_bytes())}, {"uri": "lost.png"}]
    file["samplers"] = [{"wrapS": 33071, "wrapT": 33648, "magFilter": 9728, "minFilter": 9985}]
    file["textures"] = [{"source": 0, "sampler": 0}, {"source": 1}]
    file.attributes["TEXCOORD_3"] = file.accessor(TRIANGLE[:, :2])
    file["extensionsUsed"] = file["extensionsRequired"] = ["KHR_materials_sheen", "KHR_materials_ior"]
    moved = {"KHR_texture_transform": {"rotation": 0.5, "texCoord": 3}}
    file.primitive["material"] = file.add(
        "materials",
        pbrMetallicRoughness={"baseColorFactor": [0.2158605, 1, 0, 0.5], "roughnessFactor": 0.25},
        emissiveTexture={"index": 0, "extensions": moved},
        normalTexture={"index": 1},
        extensions={"KHR_materials_emissive_strength": {"emissiveStrength": 4}},
        alphaMode="MASK",
        doubleSided=True,
    )
    file["extensions"] = {"KHR_lights_punctual": {"lights": [{"type": "spot", "spot": {"outerConeAngle": np.pi / 6}}]}}
    camera = file.add(
        "cameras", name="eye", type="perspective", perspective={"yfov": 1, "aspectRatio": 2, "znear": 0.1}
    )
    file.add("nodes", translation=[1, 2, 3], camera=camera, extensions={"KHR_lights_punctual": {"light": 0}})
    shape = file.shape()

    assert file.warned("KHR_materials_ior, KHR_materials_sheen")
    assert file.warned("lost.png")
    material, glow = shape.material, shape.material.emissive_texture
    np.testing.assert_allclose(material.base_color, (128 / 255, 1, 0, 0.5), atol=1e-5)
    assert (material.metallic, material.roughness, material.emissive_strength) == (1, 0.25, 4)
    assert (material.alpha_mode, material.normal_texture, shape.back_face) == ("mask", None, "same")
    assert (glow.wrap_u, glow.wrap_v, glow.magnify, glow.mipmap) == ("clamp", "mirror", "nearest", "nearest")
    assert (glow.rotation, glow.uv_set, shape.material_inputs.uv1.name) == (0.5, 1, "TEXCOORD_3")
    assert glow.image.tolist() == [[[255, 0, 0, 255]]]
    (light,) = file.scene.lights
    assert (light.kind, light.outer_angle, light.group.name) == ("spot", pytest.approx(30), "node 1")

    eye = file.scene.structure("eye")
    seen = eye.viewpoint()
    assert (eye.kind, eye.visible, seen.size[0] / seen.size[1]) == ("camera", False, 2)
    np.testing.assert_allclose(seen.project((1, 2 + np.tan(0.5), 2)), (seen.size[0] / 2, 0, 1), atol=1e-6)


def chain(file, length):
    file["nodes"] += [{"children": [i]} for i in range(length)]


@pytest.mark.parametrize(
    ("damage", "error", "words"),
    [
        (lambda f: f["accessors"][0].update(count=2**40), ps.FormatError, r"accessors\[0\]: .*too short"),
        (lambda f: f["accessors"][0].update(byteOffset=4), ps.FormatError, "too short"),
        (lambda f: f["accessors"][0].update(count=-1), ps.FormatError, r"accessors\[0\].count: .*-1"),
        (lambda f: f["accessors"][0].update(bufferView=7), ps.FormatError, r"no bufferViews\[7\]"),
        (lambda f: f["accessors"][0].update(bufferView=None, count=10**9), ps.LimitError, "unpacks to"),
        (lambda f: f["bufferViews"][0].update(byteOffset=2**47), ps.FormatError, "buffer has only 36"),
        (lambda f: f["bufferViews"][0].update(byteStride=2**47), ps.FormatError, "too short"),
        (
            lambda f: f.primitive.update(indices=f.accessor([0, 1, 3], "u1")),
            ps.FormatError,
            r"primitives\[0\]: .*got 3",
        ),
        (lambda f: f.attributes.update(NORMAL=f.accessor(TRIANGLE[:2])), ps.FormatError, "NORMAL: expected 3 rows"),
        (lambda f: f["nodes"][0].update(children=[0]), ps.FormatError, "its own ancestor"),
        (lambda f: (chain(f, 2), f["nodes"][0].update(children=[2])), ps.FormatError, "its own ancestor"),
        (lambda f: (chain(f, 1), chain(f, 1)), ps.FormatError, "child of node 1 already"),
        (lambda f: chain(f, 2000), ps.LimitError, "1024"),
        (lambda f: use_meshopt(f).update(count=10**9), ps.LimitError, "unpacks to"),
        (lambda f: use_meshopt(f).update(byteStride=6), ps.FormatError, "do not agree"),
        (lambda f: use_draco(f, faces=b"\xff\xff\xff\xff\3"), ps.LimitError, "unpacks to"),
        (lambda f: (rig(f), f["skins"][0]["joints"].pop()), ps.FormatError, r"skins\[0\]: .*2 joints"),
        (
            lambda f: f.update(extensionsRequired=["KHR_texture_basisu"]),
            ps.FormatError,
            "requires .*KHR_texture_basisu",
        ),
        (lambda f: f.update(asset={"version": "1.0"}), ps.FormatError, "only version 2"),
        (lambda f: f.update(nodes=[], meshes=[]), ps.FormatError, "holds no mesh"),
        (lambda f: f.update(buffers=[{"uri": "https://example.invalid/a.bin"}]), ps.FileError, "not downloaded"),
        (lambda f: (os.mkfifo(f.folder / "pipe"), f.update(buffers=[{"uri": "pipe"}])), ps.FileError, "no regular"),
    ],
)
def test_a_broken_file_names_the_cause_and_changes_nothing(file, damage, error, words):
    scene = file.load()
    revision = scene.revision
    damage(file)
    with pytest.raises(error, match=rf"model\.glb.*{words}"):
        file.load(scene=scene)
    assert scene.revision == revision


def test_every_truncation_is_refused(file):
    for whole, name in [(file.binary(), "cut.glb"), (file.text().encode(), "cut.gltf")]:
        for length in range(len(whole)):
            with pytest.raises(ps.FormatError, match=name):
                file.load(whole[:length], name)
    with pytest.raises(ps.FormatError, match="expected an object"):
        file.load(b"[" * 50000 + b"]" * 50000, "deep.gltf")


def places(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from places(value[key])


def test_any_value_may_be_wrong(file):
    rig(file)
    refused = 0
    for owner, key in list(places(file)):
        right = owner[key]
        for owner[key] in (None, 1, 2**31, "x"):
            try:
                file.load()
            except (ps.FormatError, ps.LimitError):
                refused += 1
        owner[key] = right
    file.warnings.clear()
    assert refused > 400
