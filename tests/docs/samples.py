"""Stand-ins for the files that snippets name: mostly a square, in the format of the extension."""

import io
import json
import re
import struct

import numpy as np
from PIL import Image

CORNERS = "-1 -1 0\n1 -1 0\n1 1 0\n-1 1 0\n"
VIEW = {"name": "front", "width": 64, "height": 48, "eye": [0, 0, 3], "target": [0, 0, 0]}


def png():
    file = io.BytesIO()
    Image.new("RGB", (8, 8), "orange").save(file, "PNG")
    return file.getvalue()


def glb():
    """A triangle with a material, and an animation named Run."""
    arrays = {
        "VEC3": [(-1, -1, 0), (1, -1, 0), (0, 1, 0)],
        "VEC2": [(0, 0), (1, 0), (0, 1)],
        "SCALAR": [(0,), (100,), (200,)],
    }
    data, views, accessors = b"", [], []
    for kind, rows in arrays.items():
        array = np.array(rows, "<f4")
        bounds = {"min": array.min(axis=0).tolist(), "max": array.max(axis=0).tolist()}
        accessors.append({"bufferView": len(views), "componentType": 5126, "count": 3, "type": kind, **bounds})
        views.append({"buffer": 0, "byteOffset": len(data), "byteLength": array.nbytes})
        data += array.tobytes()
    channel = {"sampler": 0, "target": {"node": 0, "path": "translation"}}
    model = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "material": 0}]}],
        "materials": [{"name": "fur", "doubleSided": True}],
        "animations": [{"name": "Run", "channels": [channel], "samplers": [{"input": 2, "output": 0}]}],
        "buffers": [{"byteLength": len(data)}],
        "bufferViews": views,
        "accessors": accessors,
    }
    text = json.dumps(model).encode()
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(data), b"BIN") + data
    return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


SAMPLES = {
    "csv": "1;0,5;0,5;0,0\n2;1,5;0,5;0,0\n3;0,5;1,5;0,0\n",
    "glb": glb(),
    "hdr": b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 4\n" + bytes([128, 128, 128, 129]) * 8,
    "json": json.dumps({"format": "pickscope-views", "version": 1, "views": [VIEW]}),
    "obj": "".join(f"v {corner}\n" for corner in CORNERS.splitlines()) + "f 1 2 3 4\n",
    "off": f"OFF\n4 1 0\n{CORNERS}4 0 1 2 3\n",
    "ply": "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
    f"element face 1\nproperty list uchar int vertex_indices\nend_header\n{CORNERS}4 0 1 2 3\n",
    "png": png(),
    "stl": bytes(80) + struct.pack("<I12fH", 1, 0, 0, 0, -1, -1, 0, 1, -1, 0, 0, 1, 1, 0),
    "vtu": """<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="4" NumberOfCells="1">
        <PointData><DataArray type="Float32" Name="stress" format="ascii">1 2 3 4</DataArray></PointData>
        <Points>
          <DataArray type="Float32" NumberOfComponents="3" format="ascii">0 0 0 1 0 0 0 1 0 0 0 1</DataArray>
        </Points>
        <Cells>
          <DataArray type="Int32" Name="connectivity" format="ascii">0 1 2 3</DataArray>
          <DataArray type="Int32" Name="offsets" format="ascii">4</DataArray>
          <DataArray type="UInt8" Name="types" format="ascii">10</DataArray>
        </Cells></Piece></UnstructuredGrid></VTKFile>""",
    "xyz": CORNERS,
}


def write_samples(code, folder):
    for name, extension in re.findall(r"(?<![\w/}-])(\w[\w-]*\.(\w+))\b", code):
        if extension in SAMPLES:
            sample = SAMPLES[extension]
            (folder / name).write_bytes(sample.encode() if isinstance(sample, str) else sample)
