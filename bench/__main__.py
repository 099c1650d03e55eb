"""Measures Pickscope beside its peers, and prints the tables as Markdown. Progress goes to standard error."""

import argparse
import os
import re
import sys
from collections.abc import Callable, Collection
from pathlib import Path

from bench.groups import GROUPS
from bench.runner import Runner
from bench.scenes import SCENES

PEERS = ["polyscope", "vtk", "open3d", "laspy"]


def some_of(known: Collection[str]) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        names = [name for name in text.split(",") if name]
        if unknown := [name for name in names if name not in known]:
            raise argparse.ArgumentTypeError(f"{unknown[0]} is not one of {', '.join(known)}")
        return names

    return parse


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected at least 1, got {text}")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("bench/run", description=__doc__)
    parser.add_argument("--groups", type=some_of(GROUPS), default=list(GROUPS), help=f"some of {','.join(GROUPS)}")
    scenes = [*SCENES, "tets-1M"]
    parser.add_argument("--scenes", type=some_of(scenes), help=f"some of {','.join(scenes)}")
    parser.add_argument(
        "--peers", type=some_of(PEERS), default=PEERS, help=f"some of {','.join(PEERS)}; --peers= for none"
    )
    parser.add_argument("--count", type=positive, default=15, help="frames or picks for each median (15)")
    parser.add_argument("--repeats", type=positive, default=3, help="processes for each median of a start (3)")
    parser.add_argument("--seconds", type=float, default=2, help="after so long, a median needs only 3 samples (2)")
    parser.add_argument("--small", action="store_true", help="a hundredth of each scene, to see that the groups run")
    parser.add_argument("--pictures", type=Path, metavar="FOLDER", help="save what each library drew")
    parser.add_argument("--output", type=Path, metavar="FILE", help="write the Markdown here too")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    if arguments.pictures:
        arguments.pictures.mkdir(parents=True, exist_ok=True)
    run = Runner(
        arguments.scenes,
        arguments.peers,
        arguments.count,
        arguments.repeats,
        arguments.seconds,
        arguments.small,
        arguments.pictures,
    )
    load = os.getloadavg()[0]
    report = []

    def emit(text: str) -> None:
        print(text, end="", flush=True)
        report.append(text)
        if arguments.output:
            arguments.output.write_text("".join(report), encoding="utf-8")

    for group in arguments.groups:
        for text in GROUPS[group](run):
            emit(text)

    processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()) or ["an unknown processor"]
    notes = [
        f"{len(os.sched_getaffinity(0))} cores of {processor[0]}; load average {load:.1f} at the start",
        f"Medians of up to {run.count} frames or picks (at least 3, after {run.seconds:g} s) and {run.repeats} starts",
        *(["**The scenes were shrunk, so these figures mean nothing**"] if run.small else []),
        *sorted(run.devices),
        *(f"**Failed:** {failure}" for failure in run.failures),
    ]
    emit("".join(f"- {note}\n" for note in notes))
    return 1 if run.failures else 0


if __name__ == "__main__":
    sys.exit(main())
