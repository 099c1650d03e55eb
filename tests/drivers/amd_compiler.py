"""Compiles every shader as a GPU gets it, with AMD's compiler. scripts/check-drivers runs this."""

import os
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[2]
BUILD = Path(os.environ["PYTHONPATH"]).parent


def test_every_shader_compiles_with_no_spills_and_textured_shading_takes_under_100_registers():
    shaders = BUILD / "generated/spirv"
    command = [ROOT / "scripts/with-driver", "radv", BUILD / "bin/compile_shaders", shaders]
    environment = os.environ | {"RADV_DEBUG": "shaderstats,nocache"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-2000:]

    reports = dict(part.split("\n", 1) for part in done.stderr.split("Compiling ")[1:])
    compute = {path.stem for path in shaders.glob("*_comp*.words")}
    assert {name.split()[0] for name, report in reports.items() if "VGPRs" in report} > compute
    assert [name for name, report in reports.items() if re.search(r"(Spilled VGPRs|Scratch size): [1-9]", report)] == []

    for variant in range(4):
        report = reports[f"shade_comp_with_samplers {variant} textured"]
        assert int(re.search(r"^VGPRs: (\d+)", report, re.MULTILINE)[1]) < 100, variant
