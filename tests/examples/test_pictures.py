"""Runs each example that has a reference picture in this folder, and compares what it draws with that.

Both are compared at a quarter of the example's size. The mean difference may be 0.5 of 255 levels, and one pixel in 500
may differ by more than 12. After a change that is meant, set PICKSCOPE_UPDATE_PICTURES=1, run this, and look at them.
"""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

FOLDER = Path(__file__).resolve().parent
PROGRAMS = Path(os.environ.get("PICKSCOPE_BIN", FOLDER.parents[1] / "build/release/bin/pickscope")).resolve().parent


@pytest.mark.parametrize("reference", sorted(FOLDER.glob("*.png")), ids=lambda path: path.stem)
def test_an_example_draws_its_picture(reference, tmp_path):
    subprocess.run([PROGRAMS / f"example_{reference.stem}"], cwd=tmp_path, check=True, capture_output=True)
    drawn = Image.open(tmp_path / reference.name).convert("RGB").reduce(4)
    if os.environ.get("PICKSCOPE_UPDATE_PICTURES"):
        drawn.save(reference, optimize=True)
    difference = np.abs(np.array(drawn, int) - np.array(Image.open(reference), int))
    assert difference.mean() <= 0.5
    assert (difference.max(axis=2) > 12).mean() <= 1 / 500
