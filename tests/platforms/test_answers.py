"""The check that scripts/platforms runs on other builds passes on this one, and can fail."""

import os
import subprocess
import sys
from pathlib import Path

COMMAND = Path(os.environ.get("PICKSCOPE_BIN", Path(__file__).parents[2] / "build/release/bin/pickscope")).resolve()


def check(*command):
    script = Path(__file__).with_name("answers.py")
    return subprocess.run([sys.executable, script, *command], capture_output=True, text=True)


def test_this_build_gives_the_answers():
    done = check(COMMAND)
    assert done.returncode == 0, done.stderr


def test_a_wrong_index_is_found():
    done = check("sh", "-c", """ "$0" "$@" | sed 's/"index": 5,/"index": 6,/' """, COMMAND)
    assert done.returncode == 1
    assert "'index': 6" in done.stderr
