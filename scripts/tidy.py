"""Runs clang-tidy on C++ sources, on all cores, and skips those that were clean before and have not changed.

A source's key is a hash of clang-tidy's version and configuration, the compile command, and the content of every
file that the source includes. Paths in it are relative, so that all checkouts share ~/.cache/pickscope/tidy.
"""

import functools
import hashlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build" / "release"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "pickscope" / "tidy"

# The release from PyPI passes over system headers, and so takes half the time of Debian's.
TIDY = ROOT / "build/venv/bin/clang-tidy"

# It cannot use GCC's precompiled header, but it can make a module of the same headers and parse them only once.
MODULE = BUILD / "tidy/common.modulemap"
HEADERS = MODULE.with_suffix(".hpp")
FLAGS = [
    "-fmodules",
    "-fno-implicit-module-maps",
    f"-fmodule-map-file={MODULE}",
    f"-fmodules-cache-path={MODULE.parent}",
]
FLAGS += ["-include", str(HEADERS)]


def output_of(*command: str | Path, cwd: Path = BUILD) -> str:
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout


def prepare_build() -> None:
    """Writes the compile commands, and the generated files that sources include."""
    output_of("cmake", "--preset", "release", cwd=ROOT)
    shutil.rmtree(MODULE.parent, ignore_errors=True)
    MODULE.parent.mkdir()
    shutil.copy(BUILD / "src/CMakeFiles/pickscope.dir/cmake_pch.hxx", HEADERS)
    MODULE.write_text(f'module common [system] {{ header "{HEADERS}" export * }}\n')
    targets = output_of("ninja", "-t", "targets", "rule", "CUSTOM_COMMAND").splitlines()
    if generated := [target for target in targets if target.startswith("generated/")]:
        subprocess.run(["ninja", "--quiet", *generated], cwd=BUILD, check=True)


def compile_commands() -> dict[Path, list[str]]:
    """The command that compiles each source alone, without its output file and what only GCC knows."""
    commands = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(re.sub(r" -Winvalid-pch -include .*?cmake_pch\.hxx\S*| --param=\S*", "", entry["command"]))
        output = words.index("-o")
        file = Path(entry["file"])
        is_batch = file.parent.name == "Unity"
        for source in re.findall(r'#include "(.*)"', file.read_text()) if is_batch else [str(file)]:
            commands[Path(source).resolve()] = [*words[:output], "-c", source]
    return commands


@functools.cache
def digest_of(path: str) -> str:
    return hashlib.sha256((BUILD / path).read_bytes()).hexdigest()


def key_of(source: Path, command: list[str]) -> str:
    rule = output_of(*command, "-M", "-MT", "source")
    included = shlex.split(rule.replace("\\\n", " "))[1:]
    parts = [
        digest_of(str(ROOT / ".clang-tidy")),
        *re.findall(r"clang-tidy==.*", (ROOT / "scripts/packages/requirements.txt").read_text()),
        *FLAGS,
        *command,
        *map(digest_of, included),
    ]
    return hashlib.sha256("\n".join(parts).replace(str(ROOT), "").encode()).hexdigest()


def is_clean(source: Path, command: list[str] | None) -> bool:
    if command is None:
        print(f"{source}: no target of the release preset compiles it", flush=True)
        return False
    try:
        stamp = CACHE / key_of(source, command)
    except subprocess.CalledProcessError:
        return False  # The preprocessor has said why.
    if stamp.exists():
        return True
    # Clang finds a deprecated call inside GCC's own std::stable_sort. The build warns of real ones.
    flags = [*command[1 : command.index("-c")], "-Wno-deprecated-declarations", "-Wno-unknown-warning-option"]
    tidy = [str(TIDY), "--quiet", "--experimental-custom-checks", str(source), "--", *flags, *FLAGS]
    run = subprocess.run(tidy, cwd=BUILD, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        print(run.stdout + run.stderr, flush=True)
        return False
    CACHE.mkdir(parents=True, exist_ok=True)
    stamp.touch()
    return True


def main() -> int:
    prepare_build()
    commands = compile_commands()
    sources = [Path(name).resolve() for name in sys.argv[1:]]
    jobs = int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or len(os.sched_getaffinity(0)))
    with ThreadPoolExecutor(jobs) as pool:
        verdicts = list(pool.map(is_clean, sources, map(commands.get, sources)))
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
