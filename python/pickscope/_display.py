"""How objects show at the prompt and in a notebook."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ._core import (
    Animation,
    ElementRef,
    Group,
    Hit,
    Light,
    Quantity,
    Scene,
    Selection,
    SlicePlane,
    Structure,
    View,
    Viewer,
    save_image,
)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else 'vertices' if noun == 'vertex' else noun + 's'}"


def first_few(texts: Sequence[str]) -> str:
    return ", ".join([*texts[:5], "..."] if len(texts) > 5 else texts)


def vector(numbers: NDArray[np.float64]) -> str:
    return "(" + ", ".join(f"{number + 0:.9g}" for number in numbers) + ")"


def element(ref: ElementRef) -> str:
    text = f"{ref.kind} {ref.index} of {ref.structure.name!r}"
    if ref.instance != 0:
        text += f", instance {ref.instance}"
    if ref.quantity is not None:
        text = f"arrow {ref.quantity.name!r} on {text}"
    return f"<Hit: {text} at {vector(ref.position)}>" if isinstance(ref, Hit) else f"<ElementRef: {text}>"


def scene(shown: Scene) -> str:
    names = [repr(member.name) for member in shown.structures]
    return f"<Scene of {counted(len(names), 'structure')}: {first_few(names)}>" if names else "<Scene: empty>"


def structure(one: Structure) -> str:
    if not one.exists:
        return f"<Structure {one.name!r}: removed>"
    counts = ", ".join(counted(one.count(kind), kind) for kind in reversed(one.elements[:2]))
    return f"<Structure {one.name!r}: {one.kind}, {counts}>"


def quantity(one: Quantity) -> str:
    state = f"{one.kind} on {one.on}{', visible' if one.visible else ''}" if one.exists else "removed"
    return f"<Quantity {one.name!r}: {state}>"


def group(one: Group) -> str:
    return f"<Group {one.name!r}: {counted(one.member_count, 'structure') if one.exists else 'removed'}>"


def selection(chosen: Selection) -> str:
    parts = [f"{counted(part.count, part.kind)} of {part.structure.name!r}" for part in chosen.parts]
    return f"<Selection: {first_few(parts) or 'empty'}>"


def slice_plane(plane: SlicePlane) -> str:
    if not plane.exists:
        return "<SlicePlane: removed>"
    return f"<SlicePlane through {vector(plane.point)}, normal {vector(plane.normal)}>"


def animation(one: Animation) -> str:
    if not one.exists:
        return f"<Animation {one.name!r}: removed>"
    return f"<Animation {one.name!r} of {one.duration:g} s, {'at rest' if one.time is None else f'at {one.time:g} s'}>"


def light(one: Light) -> str:
    if not one.exists:
        return "<Light: removed>"
    place = f"along {vector(one.direction)}" if one.kind == "directional" else f"at {vector(one.position)}"
    return f"<Light: {one.kind} {place}, intensity {one.intensity:g}>"


def view(shown: View) -> str:
    return f"<View {shown.width}x{shown.height} of {shown.scene!r}>"


def viewer(window: Viewer) -> str:
    return f"<Viewer, {'open' if window.is_open else 'closed'}, of {window.view.scene!r}>"


def png(shown: View) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "view.png"
        save_image(path, shown.render())
        return path.read_bytes()
