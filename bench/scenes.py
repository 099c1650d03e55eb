"""The scenes and the camera path, as plain arrays that every library is given."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

WIDTH, HEIGHT = 1280, 720
FOV = 45.0
RADIUS = 0.002

Positions = NDArray[np.float32]
Vector = NDArray[np.float64]


@dataclass(frozen=True)
class Part:
    kind: Literal["mesh", "points", "curves"]
    positions: Positions
    cells: NDArray[np.int32]  # Triangles, edges, or a row for each point.


def torus(nu: int, nv: int) -> Positions:
    u = np.linspace(0, 2 * np.pi, nu, endpoint=False)[:, None]
    v = np.linspace(0, 2 * np.pi, nv, endpoint=False)
    r = 0.4 + 0.03 * np.sin(12 * u) * np.sin(8 * v)
    positions = np.empty((nu, nv, 3), np.float32)
    positions[..., 0] = (1 + r * np.cos(v)) * np.cos(u)
    positions[..., 1] = r * np.sin(v)
    positions[..., 2] = -(1 + r * np.cos(v)) * np.sin(u)
    return positions.reshape(-1, 3)


def grid(nu: int, nv: int) -> NDArray[np.int32]:
    return np.arange(nu * nv, dtype=np.int32).reshape(nu, nv)


def mesh(nu: int, nv: int) -> Part:
    a = grid(nu, nv)
    b, c, d = np.roll(a, -1, 0), np.roll(a, (-1, -1), (0, 1)), np.roll(a, -1, 1)
    return Part("mesh", torus(nu, nv), np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3))


def points(nu: int, nv: int) -> Part:
    return Part("points", torus(nu, nv), grid(nu, nv).reshape(-1, 1))


def curves(nu: int, nv: int) -> Part:
    a = grid(nu, nv)
    return Part("curves", torus(nu, nv), np.stack([a, np.roll(a, -1, 0)], axis=-1).reshape(-1, 2))


def many(side: int) -> list[Part]:
    one = mesh(10, 10)
    places = (np.arange(side) + 0.5) * 3 / side - 1.5
    return [
        Part("mesh", (one.positions / side + (x, 0, z)).astype(np.float32), one.cells) for x in places for z in places
    ]


# The argument divides the resolution along each side.
SCENES: dict[str, Callable[[int], list[Part]]] = {
    "mesh-10k": lambda _: [mesh(100, 50)],
    "mesh-1M": lambda n: [mesh(1000 // n, 500 // n)],
    "mesh-10M": lambda n: [mesh(4000 // n, 1250 // n)],
    "points-1M": lambda n: [points(2000 // n, 500 // n)],
    "points-10M": lambda n: [points(8000 // n, 1250 // n)],
    "curves-100k": lambda n: [curves(500 // n, 200 // n)],
    "many-2500": lambda n: many(50 // n),
}


def eye(frame: int) -> Vector:
    """Every frame looks at the origin."""
    return np.array([3 * np.sin(0.1 * frame), 1.8, 3 * np.cos(0.1 * frame)])


def slopes(positions: Positions, origin: Vector, target: Vector) -> Vector:
    """For each position, how far right and up of the line of sight it is for each unit of depth."""
    forward = (target - origin) / np.linalg.norm(target - origin)
    right = np.cross(forward, (0, 1, 0))
    right = right / np.linalg.norm(right)
    local: Vector = (positions - origin) @ np.stack([right, np.cross(right, forward), forward], axis=1)
    return local[:, :2] / local[:, 2:]


def covered_pixel(parts: list[Part], frame: int, random: np.random.Generator) -> tuple[int, int]:
    """A pixel in which the middle of a random element lies, so that a pick there should hit."""
    while True:
        part = parts[random.integers(len(parts))]
        middle = part.positions[random.choice(part.cells)].mean(axis=0, keepdims=True)
        right, up = slopes(middle, eye(frame), np.zeros(3))[0] * HEIGHT / 2 / np.tan(np.radians(FOV / 2))
        if abs(right) < WIDTH / 2 - 1 and abs(up) < HEIGHT / 2 - 1:
            return int(WIDTH / 2 + right), int(HEIGHT / 2 - up)
