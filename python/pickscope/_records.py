"""Plain values. They are immutable, so make a changed one with `dataclasses.replace`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Literal, NamedTuple, cast, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _core

__all__ = [
    "ELEMENTS",
    "Camera",
    "Channel",
    "Click",
    "Colormap",
    "DeviceInfo",
    "DeviceReport",
    "Element",
    "Environment",
    "Event",
    "Intrinsics",
    "LabelVotes",
    "LevelSet",
    "Maps",
    "Marker",
    "Matcap",
    "Material",
    "MaterialInputs",
    "MorphTarget",
    "Mouse",
    "PassTime",
    "Ray",
    "SceneCheck",
    "SelectionPart",
    "Texture",
    "ViewStats",
    "ViewerFrame",
    "Viewpoint",
]

Element = Literal["vertex", "face", "edge", "halfedge", "corner", "point", "node", "cell", "camera"]

# What the numbers in `Maps.kind` mean.
ELEMENTS: tuple[Element, ...] = get_args(Element)


@dataclass(frozen=True)
class Intrinsics:
    """A pinhole calibration in OpenCV's convention: integer coordinates are pixel centres. There is no distortion."""

    fx: float
    fy: float
    cx: float
    cy: float
    width: int
    height: int


@dataclass(frozen=True)
class Camera:
    """Where a view looks from, and through what lens.

    `fov` is vertical, in degrees. `ortho` makes the view orthographic and so many world units high, and `intrinsics`
    makes it calibrated. Without clip depths, nothing in the scene is clipped.
    """

    eye: ArrayLike = (0, 0, 1)
    target: ArrayLike = (0, 0, 0)
    up: ArrayLike = (0, 1, 0)
    fov: float = 45
    ortho: float | None = None
    intrinsics: Intrinsics | None = None
    near_clip: float | None = None
    far_clip: float | None = None

    def __post_init__(self) -> None:
        for name in ("eye", "target", "up"):  # Tuples compare and hash, and do not change under us.
            object.__setattr__(self, name, tuple(_arrays.shaped(getattr(self, name), name, (3,)).tolist()))

    @staticmethod
    def from_opencv(intrinsics: Intrinsics, camera_from_world: ArrayLike) -> Camera:
        """A calibrated camera, from OpenCV's 3x4 or 4x4 [R | t]: x right, y down, z forward."""
        pose = _arrays.numbers(camera_from_world, "camera_from_world")
        return _core._from_opencv(intrinsics, np.vstack([pose, [0, 0, 0, 1]]) if pose.shape == (3, 4) else pose)

    @property
    def camera_from_world(self) -> NDArray[np.float64]:
        """The pose as OpenCV's 4x4 [R | t]."""
        return _core._camera_from_world(self)


class Ray(NamedTuple):
    """A half-line. `scene.raycast(*ray)` casts it."""

    origin: NDArray[np.float64]
    direction: NDArray[np.float64]


# A viewpoint replaces it as it is made, so its size is never None.
_UNSET_SIZE = cast("tuple[int, int]", None)


@dataclass(frozen=True)
class Viewpoint:
    """A camera with its image's (width, height): all that is needed to get the same picture again.

    Unless it is given, the size is that of the camera's intrinsics, or else (1280, 720).
    """

    camera: Camera
    size: tuple[int, int] = _UNSET_SIZE
    name: str = ""

    def __post_init__(self) -> None:
        if self.size is _UNSET_SIZE:
            lens = getattr(self.camera, "intrinsics", None)
            object.__setattr__(self, "size", (lens.width, lens.height) if lens else (1280, 720))

    def project(self, positions: ArrayLike) -> NDArray[np.float64]:
        """World points of shape (..., 3) as (x, y, depth). The centre of pixel (0, 0) is (0.5, 0.5)."""
        return self._map(positions, "positions", inverse=False)

    def unproject(self, x: ArrayLike, y: ArrayLike, depth: ArrayLike) -> NDArray[np.float64]:
        """The inverse of `project`. The three broadcast against each other."""
        return self._map(np.stack(np.broadcast_arrays(x, y, depth), axis=-1), "x, y, depth", inverse=True)

    def ray(self, x: int, y: int) -> Ray:
        """The ray through the centre of a pixel, with a unit direction."""
        return _core._ray(self, x, y)

    def _map(self, points: ArrayLike, argument: str, inverse: bool) -> NDArray[np.float64]:
        array = _arrays.numbers(points, argument)
        if array.shape[-1:] != (3,):
            raise _arrays.wrong(argument, "shape (..., 3)", f"shape {array.shape}")
        return _core._project(self, array.reshape(-1, 3), inverse).reshape(array.shape)


@dataclass(frozen=True, eq=False, repr=False)
class Maps:
    """What a pick answers at every pixel, as arrays of shape (H, W) or (H, W, 3) that own their memory.

    On a miss `id` is 0, `depth` infinite, `position` and `normal` NaN, `weights` 0 and the others -1. `structure`
    indexes `structures`, and `kind` indexes `ELEMENTS`. A map that was left out is empty.
    """

    size: tuple[int, int]
    structures: list[_core.Structure]
    index: NDArray[np.int64]
    kind: NDArray[np.int8]
    structure: NDArray[np.int32]
    instance: NDArray[np.int32]
    id: NDArray[np.uint64]
    depth: NDArray[np.float64]
    position: NDArray[np.float64]
    normal: NDArray[np.float64]
    weights: NDArray[np.float64]
    vertices: NDArray[np.int64]

    def __repr__(self) -> str:
        names = [field.name for field in fields(self)[2:] if len(getattr(self, field.name)) > 0]
        return f"<Maps {self.size[0]}x{self.size[1]}: {', '.join(names)}>"


@dataclass(frozen=True, repr=False)
class Colormap:
    """RGB or RGBA colours, evenly spaced over a scalar's range. A categorical scalar uses them as a palette."""

    name: str
    colors: Sequence[Sequence[float]]

    def __repr__(self) -> str:
        return f"<Colormap {self.name!r} of {len(self.colors)} colours>"


@dataclass(frozen=True, eq=False, repr=False)
class Matcap:
    """A material as pictures of a lit ball: one, or four of the ball painted red, green, blue and black."""

    name: str
    images: Sequence[ArrayLike]

    def __repr__(self) -> str:
        return f"<Matcap {self.name!r} of {len(self.images)} image(s)>"


@dataclass(frozen=True, eq=False, repr=False)
class Texture:
    """An (H, W) or (H, W, 3 or 4) image, and how it lies on a surface. Materials that share a texture share its memory.

    The top row is at v = 1, or with `v_down` at v = 0. A UV is scaled, turned by `rotation` radians, then offset.
    """

    image: ArrayLike | None
    uv_set: int = 0
    v_down: bool = False
    scale: tuple[float, float] = (1, 1)
    rotation: float = 0
    offset: tuple[float, float] = (0, 0)
    wrap_u: Literal["repeat", "clamp", "mirror"] = "repeat"
    wrap_v: Literal["repeat", "clamp", "mirror"] = "repeat"
    magnify: Literal["nearest", "linear"] = "linear"
    minify: Literal["nearest", "linear"] = "linear"
    mipmap: Literal["nearest", "linear"] | None = "linear"

    def __post_init__(self) -> None:
        object.__setattr__(self, "image", _core._shared_image(self.image))

    def __repr__(self) -> str:
        return f"<Texture {_size_of(self.image)} on UV set {self.uv_set}>"


@dataclass(frozen=True)
class Material:
    """How a surface answers the lights: glTF's metallic-roughness model. Each factor multiplies its texture.

    Colours are sRGB. Roughness is in the green channel of its texture, metallic in the blue, and occlusion in the red.
    """

    name: str = ""
    base_color: ArrayLike | str = (1, 1, 1, 1)
    metallic: float = 0
    roughness: float = 0.5
    emissive: ArrayLike | str = (0, 0, 0, 1)
    emissive_strength: float = 1
    normal_scale: float = 1
    occlusion_strength: float = 1
    base_color_texture: Texture | None = None
    metallic_roughness_texture: Texture | None = None
    normal_texture: Texture | None = None
    occlusion_texture: Texture | None = None
    emissive_texture: Texture | None = None
    alpha_mode: Literal["opaque", "mask", "blend"] = "opaque"
    alpha_cutoff: float = 0.5
    unlit: bool = False

    def __post_init__(self) -> None:
        for name, value in list(vars(self).items()):
            if name in ("base_color", "emissive"):
                object.__setattr__(self, name, tuple(_arrays.color(value, name).tolist()))
            elif isinstance(value, Texture) and value.image is None:
                object.__setattr__(self, name, None)


@dataclass(frozen=True)
class MaterialInputs:
    """The quantities that a structure's material reads: two UV sets, and colours that multiply the base colour."""

    uv0: _core.Quantity | None
    uv1: _core.Quantity | None
    colors: _core.Quantity | None


@dataclass(frozen=True, eq=False, repr=False)
class Environment:
    """The light from far away: an equirectangular (H, W, 3) array of linear light, or None for the built-in studio.

    Without an `intensity` it is 1, but the studio dims to 0.1 in a scene that has lights. `rotation` is in degrees.
    """

    panorama: ArrayLike | None = None
    intensity: float | None = None
    rotation: float = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "panorama", _core._shared_panorama(self.panorama))

    def __repr__(self) -> str:
        source = "studio" if self.panorama is None else _size_of(self.panorama)
        return f"<Environment: {source}, intensity {self.intensity}, rotation {self.rotation:g}>"


@dataclass(frozen=True, eq=False)
class MorphTarget:
    """What a weight of 1 adds to a structure's positions, and to its own normals and tangents: each (N, 3)."""

    positions: ArrayLike
    normals: ArrayLike | None = None
    tangents: ArrayLike | None = None
    name: str = ""


@dataclass(frozen=True, eq=False)
class Channel:
    """The keys of a part of a group's transform, or of a structure's morph weights. A rotation is (x, y, z, w).

    `values` has a row for each of the `times`, or with "cubic" three: the slope before, the value, the slope after.
    """

    target: _core.Group | _core.Structure
    property: Literal["translation", "rotation", "scale", "weights"]
    times: ArrayLike
    values: ArrayLike
    interpolation: Literal["step", "linear", "cubic"] = "linear"


def _size_of(image: ArrayLike | None) -> str:
    return "without an image" if image is None else "{1}x{0}".format(*np.shape(image))


@dataclass(frozen=True)
class SelectionPart:
    """The selected elements of one kind in one instance of a structure."""

    structure: _core.Structure
    instance: int
    kind: Element
    count: int


@dataclass(frozen=True, eq=False)
class LabelVotes:
    """For each element: the label with the most votes (-1 with none), its votes, and the votes for any label."""

    labels: NDArray[np.int64]
    votes: NDArray[np.int64]
    total: NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class LevelSet:
    """Triangles that share their (N, 3) vertices and face the greater values, and the cell that each lies in."""

    vertices: NDArray[np.float64]
    triangles: NDArray[np.int64]
    cells: NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Marker:
    """Where to draw a marker on a surface. The normal is on the side that the eye sees."""

    position: NDArray[np.float64]
    normal: NDArray[np.float64]


@dataclass(frozen=True)
class Click:
    """A press and release of the left button on the scene. `hit` is None on the background."""

    pixel: tuple[int, int]
    hit: _core.Hit | None
    shift: bool
    ctrl: bool
    alt: bool


@dataclass(frozen=True)
class Mouse:
    """The cursor in the view's pixels, the buttons that were pressed over the scene, and the modifier keys."""

    position: tuple[float, float]
    over_scene: bool
    left: bool
    right: bool
    middle: bool
    shift: bool
    ctrl: bool
    alt: bool


@dataclass(frozen=True)
class Event:
    """One thing that the user did, for `Viewer.send`. Set the fields that its kind uses, and the modifier keys.

    `position` is in the picture's pixels, and positive `notches` zoom in. `key` is named as by a browser's
    `KeyboardEvent.key`. `text` is what was typed, or what the clipboard holds. A resize has `width`, `height` and the
    display's `scale`. `time`, in seconds on any one clock, tells a double click from two clicks. `frame` is
    the `ViewerFrame.number` that was on the screen: clicks and regions pick through that frame's camera.
    """

    kind: Literal[
        "move", "press", "release", "wheel", "leave", "key_down", "key_up", "text", "clipboard", "focus_lost", "resize"
    ]
    position: tuple[float, float] = (0.0, 0.0)
    button: Literal["left", "right", "middle"] = "left"
    notches: float = 0.0
    key: str = ""
    text: str = ""
    shift: bool = False
    ctrl: bool = False
    alt: bool = False
    width: int = 0
    height: int = 0
    scale: float = 1.0
    time: float | None = None
    frame: int | None = None


@dataclass(frozen=True, eq=False)
class ViewerFrame:
    """What a front end is to show and do.

    `image` is read-only RGBA of shape (H, W, 4), and is that of the frame before unless `changed`. Ask again after
    `wait` seconds; None means only after an event, or a change by your code. `copied` is text for the clipboard.
    `closed` is True once when the user pressed Ctrl+Q, or `close` was called. `number` counts the images.
    """

    image: NDArray[np.uint8]
    changed: bool
    cursor: Literal["arrow", "text", "crosshair", "hand"]
    wait: float | None
    copied: str | None
    closed: bool
    number: int = 0


@dataclass(frozen=True)
class ViewStats:
    """Running totals of a view's work."""

    frame: int
    geometry_passes: int
    shading_passes: int
    draws: int
    dispatches: int
    uploaded_bytes: int


@dataclass(frozen=True)
class PassTime:
    """The time that the device spent on one kind of pass."""

    name: str
    milliseconds: float


@dataclass(frozen=True)
class DeviceInfo:
    """A Vulkan device. `missing` is what it lacks to run Pickscope, and `used` whether views draw on it.

    `bundled` is whether its driver came with Pickscope, not with the system.
    """

    name: str
    type: str
    driver: str
    missing: str
    atomic64: bool
    used: bool
    bundled: bool = False


@dataclass(frozen=True)
class SceneCheck:
    """One scene of a device's self-test. After `wrong` answers or an `error`, `remedy` names a way to avoid them."""

    name: str
    compared: int
    wrong: int
    error: str
    remedy: str


@dataclass(frozen=True)
class DeviceReport:
    """What `check_device` found. `paths` says how Pickscope draws on the device."""

    device: DeviceInfo
    paths: list[str]
    scenes: list[SceneCheck]
    frame_milliseconds: float | None
    passed: bool
