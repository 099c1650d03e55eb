"""A smoke test under the newest validation layers, which must say nothing. scripts/check-drivers runs this."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

ROOT = Path(__file__).parents[2]
BIN = Path(os.environ["PYTHONPATH"]).parent / "bin"


def run(program, *args, variable=None):
    environment = os.environ | ({variable: "1"} if variable else {})
    command = [ROOT / "scripts/with-driver", "newest", BIN / program, *args]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 0 and "pickscope: validation" not in done.stderr, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("variable", [None, "PICKSCOPE_NO_ATOMIC64", "PICKSCOPE_MIN_LIMITS"])
def test_the_self_test_passes_and_the_process_ends_cleanly(variable):
    [report] = json.loads(run("pickscope", "doctor", "--json", variable=variable))["devices"]
    assert report["passed"]


def test_every_shader_is_valid():
    run("compile_shaders", BIN.parent / "generated/spirv", variable="PICKSCOPE_MIN_LIMITS")


@pytest.mark.parametrize("variable", [None, "PICKSCOPE_MIN_LIMITS"])
def test_a_texture_is_drawn_in_the_default_look(variable, tmp_path):
    Image.new("RGB", (8, 8), (200, 0, 0)).save(tmp_path / "red.png")
    (tmp_path / "red.mtl").write_text("newmtl red\nKd 1 1 1\nmap_Kd red.png\n")
    lines = ["mtllib red.mtl", "usemtl red", "v -1 -1 0", "v 1 -1 0", "v 0 1 0", "vt 0 0", "f 1/1 2/1 3/1"]
    (tmp_path / "red.obj").write_text("\n".join(lines))
    camera = ["--size=64x48", "--eye=0,0,3", "--target=0,0,0"]
    run("pickscope", "render", tmp_path / "red.obj", *camera, "-o", tmp_path / "out.png", variable=variable)
    red, green, *_ = np.asarray(Image.open(tmp_path / "out.png"))[24, 32].astype(int)
    assert red > green + 80
