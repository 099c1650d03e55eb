"""Receives the files that are dropped on a page, into a private temporary folder."""

import re
import shutil
import tempfile
from pathlib import Path

from .._errors import InvalidArgumentError, LimitError

MOST_FILES = 256  # In one drop.
LEAST_CHARGE = 4096  # Even an empty file takes room.

# Models name such files, which cannot be loaded by themselves.
COMPANIONS = {".bin", ".bmp", ".jpeg", ".jpg", ".mtl", ".png", ".sol", ".solb", ".tga", ".webp"}


def _is_plain(name: str) -> bool:
    """Whether it names a file in a folder, and can lead nowhere else."""
    has_odd_letters = re.search(r"[\\\x00-\x1f]", name) is not None
    return name not in ("", "..") and Path(name).name == name and not has_odd_letters and len(name.encode()) <= 255


def _checked(name: object, size: object) -> tuple[str, int]:
    if not isinstance(name, str) or not _is_plain(name):
        raise InvalidArgumentError(f"{name!r:.80} cannot be the name of a file.")
    if not isinstance(size, int) or size < 0:
        raise InvalidArgumentError(f"{size!r:.80} cannot be the size of a file.")
    return name, size


class Uploads:
    """Takes one drop at a time. Each gets a folder, in which its files find each other. They stay until `close`."""

    def __init__(self, limit: float) -> None:
        if not limit >= 0:
            raise InvalidArgumentError(f"upload_limit: expected 0 or more megabytes, got {limit}.")
        self._limit = limit
        self._used = 0
        self._root: tempfile.TemporaryDirectory[str] | None = None
        self._folder: Path | None = None  # That of the drop which is arriving.
        self._missing: dict[Path, int] = {}  # The bytes that each of its files still lacks.
        self._charge = 0

    def begin(self, files: list[list[object]]) -> None:
        """Expects files of these names and sizes, in this order. It refuses them before any byte is sent."""
        self.abandon()
        if self._limit == 0:
            raise LimitError("This viewer takes no files.")
        if not 1 <= len(files) <= MOST_FILES:
            raise LimitError(f"Drop from 1 to {MOST_FILES} files at a time.")
        sizes = dict(_checked(*file) for file in files)
        if len(sizes) < len(files):
            raise InvalidArgumentError("Two of the files have the same name.")
        charge = sum(max(size, LEAST_CHARGE) for size in sizes.values())
        if self._used + charge > self._limit * 1e6:
            raise LimitError(
                f"Dropped files may add up to {self._limit:g} MB, and these would make it "
                f"{(self._used + charge) / 1e6:.1f} MB. The program's upload limit sets that."
            )
        self._root = self._root or tempfile.TemporaryDirectory(prefix="pickscope-")
        self._folder = Path(tempfile.mkdtemp(dir=self._root.name))
        self._missing = {self._folder / name: size for name, size in sizes.items()}
        self._charge = charge
        for path in self._missing:
            path.touch()

    def append(self, chunk: bytes) -> None:
        """Adds to the first file that is not whole."""
        path = next((path for path, missing in self._missing.items() if missing > 0), None)
        if path is None or len(chunk) > self._missing[path]:
            raise InvalidArgumentError("More of a file was sent than was announced.")
        with path.open("ab") as file:
            file.write(chunk)
        self._missing[path] -= len(chunk)

    def take_finished(self) -> list[Path]:
        """Once the whole drop has arrived, the files of it that are to be loaded."""
        if self._folder is None or any(self._missing.values()):
            return []
        paths = list(self._missing)
        self._used += self._charge
        self._folder, self._missing = None, {}
        return [path for path in paths if path.suffix.lower() not in COMPANIONS] or paths[:1]

    def abandon(self) -> None:
        """Removes what has arrived of an unfinished drop."""
        if self._folder is not None:
            shutil.rmtree(self._folder, ignore_errors=True)
        self._folder, self._missing = None, {}

    def close(self) -> None:
        if self._root is not None:
            self._root.cleanup()
