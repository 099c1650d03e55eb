"""Turns what users pass into the contiguous arrays that the library reads, copying only where it must."""

import itertools
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InvalidArgumentError

Array = NDArray[Any]


def wrong(argument: str, expected: str, got: object) -> InvalidArgumentError:
    return InvalidArgumentError(f"{argument}: expected {expected}, got {got}")


def with_nans(masked: "np.ma.MaskedArray[Any, Any]", argument: str) -> Array:
    """Float64, with NaN where a value is masked."""
    known = masked.compressed()
    if known.dtype.kind in "iu" and known.size > 0 and max(int(known.max()), -int(known.min())) > 2**53:
        raise wrong(argument, "no masked values among integers beyond 2^53", "some; replace them with `filled`")
    return np.asarray(np.ma.filled(masked.astype(np.float64), np.nan))


def unrounded(listed: list[Any] | tuple[Any, ...], floats: Array, argument: str) -> Array:
    """NumPy makes float64 of a list of integers of which only some are 2^63 or more. This makes uint64."""
    if not (floats >= 2.0**63).any():
        return floats
    items = np.array(listed, object)
    if not all(isinstance(item, int | np.integer) for item in items.flat):
        return floats
    if floats.min() < 0:
        raise wrong(argument, "integers that all fit int64 or all fit uint64", f"{items.min()} to {items.max()}")
    return items.astype(np.uint64)


def numbers(value: Any, argument: str) -> Array:
    """Real numbers of any shape, contiguous and aligned, in a dtype that the library knows."""
    try:
        # The first test spares other arrays the slow import of np.ma.
        if hasattr(value, "mask") and isinstance(value, np.ma.MaskedArray) and np.ma.is_masked(value):
            value = with_nans(value, argument)
        array = np.asarray(value)
        if array.dtype == object and array.ndim > 0:
            array = np.array(value := array.tolist())
        if isinstance(value, list | tuple) and array.dtype == np.float64:
            array = unrounded(value, array, argument)
    except InvalidArgumentError:
        raise
    except ValueError as error:
        raise wrong(argument, "numbers in rows of one length", f"a ragged {type(value).__name__}") from error
    dtype = array.dtype.newbyteorder("=")
    if dtype.kind == "b":
        array = array.view(np.uint8) != 0  # Pillow stores True as 255.
    elif dtype.kind == "f":
        dtype = np.dtype(np.float32 if dtype.itemsize <= 4 else np.float64)
    elif dtype.kind not in "iu":
        raise TypeError(f"{argument}: expected real numbers, got {type(value).__name__} of dtype {array.dtype}")
    array = np.asarray(array, dtype, order="C")
    return array if array.flags.aligned else array.copy()


def table(value: Any, argument: str) -> Array:
    """Rows and columns. A flat array is one column."""
    array = numbers(value, argument)
    if array.ndim not in (1, 2):
        raise wrong(argument, "an array of 1 or 2 dimensions", f"shape {array.shape}")
    return array if array.ndim == 2 else array[:, None]


def rows(value: Any, argument: str) -> tuple[Array, tuple[int, ...] | None]:
    """A row for each element. An array indexed [i, j, k] gives rows in which i runs fastest, and its shape."""
    array = numbers(value, argument)
    if array.ndim not in (3, 4):
        return array, None
    box = array.shape[:3]
    return array.swapaxes(0, 2).reshape(box[0] * box[1] * box[2], *array.shape[3:]), box


def whole_triple(value: Any, argument: str) -> Array:
    array = shaped(value, argument, (3,))
    if not np.all((array == np.floor(array)) & (np.abs(array) < 2**53)):
        raise wrong(argument, "three whole numbers", str(value))
    return array.astype(np.int64)


def shaped(value: Any, argument: str, shape: tuple[int, ...], dtype: str = "float64") -> Array:
    """An array of one shape, in which -1 is any length."""
    array = numbers(value, argument)
    if array.shape != shape:
        if array.shape == (0,) and shape[0] == -1:
            array = array.reshape(0, *shape[1:])
        elif array.ndim != len(shape) or any(n not in (-1, m) for n, m in zip(shape, array.shape, strict=True)):
            raise wrong(argument, f"shape {shape}".replace("-1", "N"), f"shape {array.shape}")
    return array.astype(dtype, copy=False)


def polygons(value: Any, argument: str) -> tuple[Array, Array]:
    """The indices and offsets of faces. There are no offsets if each row is a face."""
    listed = isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.dtype == object)
    try:
        sizes = [len(face) for face in value] if listed else []
    except TypeError:
        sizes = []  # A flat list, which the library refuses with its shape.
    if len(set(sizes)) <= 1:
        return table(value, argument), np.empty((0, 1))
    indices = numbers(list(itertools.chain.from_iterable(value)), argument)
    if indices.ndim != 1:
        raise wrong(argument, "a list of indices for each face", "lists of lists")
    return indices[:, None], table(np.cumsum([0, *sizes]), argument)


def texels(value: Any, argument: str) -> tuple[Array, tuple[int, int]]:
    """An image as a row for each pixel, and its size."""
    array = numbers(value, argument)
    if array.ndim not in (2, 3) or array.size == 0:
        raise wrong(argument, "shape (H, W) or (H, W, C), not empty", f"shape {array.shape}")
    height, width = array.shape[:2]
    return array.reshape(height * width, -1), (width, height)


def image(value: Any, argument: str) -> tuple[Array, tuple[int, int]]:
    """RGBA bytes and their size, from grey, RGB or RGBA: integers up to 255, or others up to 1."""
    rows, size = texels(value, argument)
    if rows.shape[1] not in (1, 3, 4):
        raise wrong(argument, "1, 3 or 4 channels", f"shape {(size[1], size[0], rows.shape[1])}")
    if rows.dtype != np.uint8:
        white = 1 if rows.dtype.kind == "f" or np.asarray(value).dtype == bool else 255
        if not (rows.min() >= 0 and rows.max() <= white):
            raise wrong(argument, f"values from 0 to {white}", f"{rows.min()} to {rows.max()}")
        rows = np.rint(rows * (255 / white))
    rgba = np.full((len(rows), 4), 255, np.uint8)
    rgba[:, : max(3, rows.shape[1])] = rows
    return rgba, size


def color(value: Any, argument: str) -> Array:
    """RGBA from 0 to 1."""
    if isinstance(value, str):
        if not re.fullmatch(r"#([0-9a-fA-F]{2}){3,4}", value):
            raise wrong(argument, "'#rrggbb' or '#rrggbbaa'", repr(value))
        value = np.frombuffer(bytes.fromhex(value[1:]), np.uint8)
    array = numbers(value, argument)
    if array.shape not in ((3,), (4,)):
        raise wrong(argument, "shape (3,) or (4,)", f"shape {array.shape}")
    rgba = np.ones(4, np.float32)
    rgba[: len(array)] = array / 255 if array.dtype == np.uint8 else array
    return rgba


def whole_pair(value: Any, argument: str) -> Array:
    pair = shaped(value, argument, (2,))
    if not np.all((pair == np.floor(pair)) & (np.abs(pair) < 2**31)):
        raise wrong(argument, "two whole numbers below 2^31", value)
    return pair.astype(np.int32)


def flag(value: Any, argument: str) -> bool:
    if not isinstance(value, np.bool_ | np.integer | int):
        raise TypeError(f"{argument}: expected True or False, got {value!r}")
    return bool(value)
