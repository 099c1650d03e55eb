"""Runs tasks in processes of their own, and formats their figures."""

import dataclasses
import json
import math
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

import pickscope
from bench.tasks import Figures, Job

NAMES = {"pickscope": "Pickscope", "polyscope": "Polyscope", "vtk": "VTK", "open3d": "Open3D", "laspy": "laspy"}


@dataclass
class Runner:
    scenes: list[str] | None
    peers: list[str]
    count: int
    repeats: int
    seconds: float
    small: bool
    pictures: Path | None
    devices: set[str] = field(default_factory=set)
    failures: list[str] = field(default_factory=list)

    def among(self, *scenes: str) -> list[str]:
        """Those of a group's scenes that were asked for."""
        return [scene for scene in scenes if self.scenes is None or scene in self.scenes]

    def libraries(self, *peers: str) -> list[str]:
        return ["pickscope", *(peer for peer in peers if peer in self.peers)]

    def measure(self, task: Callable[[Job], Figures], library: str, scene: str, **options: Any) -> Figures:
        """The task's figures. If it fails there are none, and the run goes on."""
        name = "_".join([task.__name__, scene, library, *(f"{key}={value}" for key, value in options.items())])
        print(name, file=sys.stderr, flush=True)
        picture = self.pictures / f"{name}.npy" if self.pictures else None
        job = Job(library, scene, self.count, self.seconds, self.small, str(picture) if picture else None, options)
        command = [
            sys.executable,
            "-m",
            "bench.tasks",
            task.__module__,
            task.__name__,
            json.dumps(dataclasses.asdict(job)),
        ]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            print(done.stderr, file=sys.stderr)
            self.failures.append(f"{name} (status {done.returncode})")
            return {}
        if picture and picture.exists():
            pickscope.save_image(picture.with_suffix(".png"), np.load(picture))
            picture.unlink()
        figures: Figures = json.loads(done.stdout.splitlines()[-1])
        if "device" in figures:
            self.devices.add(figures["device"])
        return figures


def number(value: float | None) -> str:
    """Three significant digits."""
    if value is None:
        return "-"
    digits = 2 - math.floor(math.log10(abs(value))) if value else 0
    return f"{round(value, digits):,.{max(digits, 0)}f}"


def ratio(above: float | None, below: float | None) -> float | None:
    return above / below if above is not None and below else None


def speedup(results: dict[str, Figures], key: str) -> float | None:
    """How many times smaller Pickscope's figure is than that of the best peer."""
    peers = [figures[key] for library, figures in results.items() if library != "pickscope" and key in figures]
    return ratio(min(peers, default=None), results["pickscope"].get(key))


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in rows]
    head = [f"### {title}", "", f"| {' | '.join(header)} |", "|---" + "|--:" * (len(header) - 1) + "|"]
    return "\n".join([*head, *lines, "", ""]) if lines else ""
