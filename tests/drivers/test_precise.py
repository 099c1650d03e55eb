"""Depths are compared bit for bit across pipelines, so no compiler may fuse or reorder the arithmetic behind them."""

import os
import re
import struct
from pathlib import Path

import pytest

SHADERS = Path(os.environ["PYTHONPATH"]).parent / "generated/spirv"
NAME, FUNCTION, DECORATE, NO_CONTRACTION = 5, 54, 71, 42
ARITHMETIC = {129: "add", 131: "subtract", 133: "multiply", 142: "scale", 148: "dot"}


def instructions(shader):
    words = [int(word, 16) for word in re.findall(r"0x\w+", (SHADERS / f"{shader}.words").read_text())]
    at = 5
    while at < len(words):
        size, opcode = divmod(words[at], 1 << 16)
        yield opcode, words[at + 1 : at + size]
        at += size


def loose_arithmetic(shader):
    """For each function, its operations that are free to change. A dot product always is."""
    names, precise, loose = {}, set(), {}
    for opcode, operands in instructions(shader):
        if opcode == NAME:
            names[operands[0]] = struct.pack(f"<{len(operands) - 1}I", *operands[1:]).split(b"(")[0].decode()
        elif opcode == DECORATE and operands[1] == NO_CONTRACTION:
            precise.add(operands[0])
        elif opcode == FUNCTION:
            found = loose.setdefault(names[operands[1]], [])
        elif opcode in ARITHMETIC and (operands[1] not in precise or ARITHMETIC[opcode] == "dot"):
            found.append(ARITHMETIC[opcode])
    return loose


@pytest.mark.parametrize("shader", ["small_comp_to_buffer", "large_frag_to_buffer", "large_frag_to_attachments"])
def test_depths_are_precise(shader):
    loose = loose_arithmetic(shader)
    path = ["to_view", "to_image_plane", "ray_at", "radius_at", "pixel_size", "load_sphere", "depth_of"]
    path += ["triangle_depth", "solid_depth", "intersect_sphere", "intersect_segment", "precise_dot"]
    assert {name: loose[name] for name in path if loose[name]} == {}
    assert loose["read_level"], "it must find what is not precise, such as filtering a texture"
