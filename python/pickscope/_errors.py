"""The exceptions: one class for each of the library's error codes."""

import warnings
from collections.abc import Callable

__all__ = [
    "CancelledError",
    "DeviceLostError",
    "Error",
    "FileError",
    "FileWarning",
    "FormatError",
    "InvalidArgumentError",
    "LimitError",
    "NoDeviceError",
    "NoDisplayError",
    "OutOfMemoryError",
    "RemovedError",
]


class Error(Exception):
    """The base of Pickscope's exceptions. A call that raises one leaves the scene unchanged."""


class InvalidArgumentError(Error, ValueError):
    """A wrong shape, index, name or value. The message names it."""


class RemovedError(Error, RuntimeError):
    """The object was removed."""


class FileError(Error, OSError):
    """A file cannot be opened, read or written."""


class FormatError(Error, ValueError):
    """A file's content is broken, ambiguous or unsupported."""


class CancelledError(Error):
    """A progress callback returned False."""


class NoDeviceError(Error, RuntimeError):
    """There is no usable Vulkan device. The message says what to install."""


class NoDisplayError(Error, RuntimeError):
    """A window cannot be opened."""


class OutOfMemoryError(Error, MemoryError):
    """The device has no memory left."""


class LimitError(Error, ValueError):
    """The scene or image is past a stated limit."""


class DeviceLostError(Error, RuntimeError):
    """The device stopped working. The scene is intact, and the next call opens the device again."""


class FileWarning(UserWarning):
    """Something in a file was skipped or doubtful."""


# In the order of pickscope::ErrorCode.
BY_CODE = (
    InvalidArgumentError,
    RemovedError,
    FileError,
    FormatError,
    CancelledError,
    NoDeviceError,
    NoDisplayError,
    OutOfMemoryError,
    LimitError,
    DeviceLostError,
)


def warn(message: bytes, on_warning: Callable[[str], object] | None) -> None:
    text = message.decode(errors="replace")
    if on_warning is None:
        warnings.warn(text, FileWarning, stacklevel=2)
    else:
        on_warning(text)
