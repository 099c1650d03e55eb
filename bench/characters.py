"""The tasks for lights and animated characters. Both scenes are made here, from the torus."""

from typing import TYPE_CHECKING

import numpy as np

from bench import scenes
from bench.scenes import HEIGHT, WIDTH, eye
from bench.tasks import Figures, Job, timed

if TYPE_CHECKING:
    import pickscope as ps

JOINTS = 20


def frame_time(job: Job, view: "ps.View") -> float:
    def draw(frame: int) -> None:
        view.look_at(eye(frame), (0, 0, 0))
        view.render()

    return job.median(draw)


def lights(job: Job) -> Figures:
    """A torus with a material, and lights just off its surface that each reach a twentieth of its radius."""
    import pickscope as ps

    (part,) = job.parts()
    scene = ps.Scene()
    mesh = scene.add_mesh("torus", part.positions, part.cells)
    mesh.material, mesh.smooth = ps.Material(roughness=0.4), True
    random = np.random.default_rng(0)
    for place in random.choice(part.positions, job.options["lights"]):
        scene.add_light(position=place + np.array([0, 0.03, 0]), color=random.random(3), intensity=0.003, range=0.07)

    view = ps.View(scene, size=(WIDTH // 4, HEIGHT // 4) if job.small else (WIDTH, HEIGHT), style="plain")
    frame = frame_time(job, view)
    culled = view.render()
    view.light_culling = False
    unculled = timed(view.render)
    return {"frame": frame, "unculled": unculled, "differing": int((view.render() != culled).any(axis=-1).sum())}


def add_character(scene: "ps.Scene", name: str, place: tuple[float, float, float]) -> "ps.Animation":
    """A ring of 4,800 triangles, with four of its joints on each vertex, a morph target, and a clip of its own."""
    import pickscope as ps

    part = scenes.mesh(80, 30)
    mesh = scene.add_mesh(name, part.positions, part.cells)
    mesh.material = ps.Material(base_color=mesh.color)
    outward = part.positions * (1 - 1 / np.linalg.norm(part.positions[:, ::2], axis=1))[:, None]
    outward[:, 1] = part.positions[:, 1]
    mesh.set_normals(outward)
    mesh.set_morph_targets([outward / 3])
    along = np.arange(len(part.positions))[:, None] // 30 * JOINTS / 80
    nearest = np.floor(along) + np.arange(-1, 3)
    mesh.set_skin(nearest % JOINTS, 2 - np.abs(nearest - along))

    body = scene.add_group(name)
    body.set_trs(place, scale=(0.05, 0.05, 0.05))
    body.add(mesh)
    joints = [scene.add_group(f"{name} {k}") for k in range(JOINTS)]
    times = np.linspace(0, 1, 25)
    channels = [ps.Channel(mesh, "weights", times, np.sin(np.pi * times))]
    for k, joint in enumerate(joints):
        body.add(joint)
        swing = np.sin(2 * np.pi * (times + 2 * k / JOINTS))[:, None]
        channels.append(ps.Channel(joint, "translation", times, swing * [0, 0.4, 0]))
        channels.append(ps.Channel(joint, "rotation", times, swing * [0.1, 0, 0, 0] + [0, 0, 0, 1]))
    mesh.set_joint_groups(joints, [np.eye(4)] * JOINTS)
    return scene.add_animation(name, channels)


def crowd(job: Job) -> Figures:
    import pickscope as ps

    scene = ps.Scene()
    count = 6 if job.small else 200
    clips = [add_character(scene, str(i), (i % 20 * 0.16 - 1.5, 0, i // 20 * 0.16 - 0.7)) for i in range(count)]
    view = ps.View(scene, size=(WIDTH, HEIGHT), style="plain")

    def play(frame: int) -> None:
        for i, clip in enumerate(clips):
            clip.time = (frame / 30 + i / 17) % 1
        view.look_at(eye(frame), (0, 0, 0))
        view.render()

    return {"frame": job.median(play), "still": frame_time(job, view)}
