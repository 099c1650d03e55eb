"""Very large scenes. Each is a flat grid of unit cells, so the answer to a pick follows from where it points."""

import statistics
from collections.abc import Callable, Iterator

import numpy as np

import pickscope as ps
from bench import tasks
from bench.runner import Runner, number, table
from bench.scenes import HEIGHT, WIDTH, Positions
from bench.tasks import Figures, Job

# A structure's name, an instance and an index.
Answer = tuple[str, int, int]

# What adds a scene, how many cells it has each way, and what lies at (0.3, 0.1) in the cell of a row and a column.
Plan = tuple[Callable[[ps.Scene], object], tuple[int, int], Callable[[int, int], Answer]]


def lattice(rows: int, columns: int) -> Positions:
    positions = np.zeros((rows, columns, 3), np.float32)
    positions[..., 0] = np.arange(columns)
    positions[..., 1] = np.arange(rows)[:, None]
    return positions.reshape(-1, 3)


def sheet(rows: int, columns: int) -> Callable[[ps.Scene, str], ps.Structure]:
    positions = lattice(rows + 1, columns + 1)
    first = np.arange(len(positions), dtype=np.int32).reshape(rows + 1, -1)[:-1, :-1, None]
    faces = (first + np.array([0, 1, columns + 2, 0, columns + 2, columns + 1], np.int32)).reshape(-1, 3)
    return lambda scene, name: scene.add_mesh(name, positions, faces)


def points(shrink: int) -> Plan:
    n = 10_000 // shrink
    positions = lattice(n, n)
    return lambda scene: scene.add_points("all", positions, radius=0.5), (n, n), lambda y, x: ("all", 0, y * n + x)


def mesh(shrink: int) -> Plan:
    n = 5000 // shrink
    add = sheet(n, n)
    return lambda scene: add(scene, "all"), (n, n), lambda y, x: ("all", 0, 2 * (y * n + x))


def instances(shrink: int) -> Plan:
    rows, columns = 250 // shrink, 200 // shrink
    add = sheet(rows, columns)
    transforms = np.tile(np.eye(4), (1000, 1, 1))
    transforms[:, :3, 3] = lattice(25, 40) * (columns, rows, 0)
    return (
        lambda scene: add(scene, "all").set_instances(transforms),
        (25 * rows, 40 * columns),
        lambda y, x: ("all", y // rows * 40 + x // columns, 2 * (y % rows * columns + x % columns)),
    )


def structures(shrink: int) -> Plan:
    rows, columns = 250 // shrink, 400 // shrink
    squares = lattice(rows, columns)[:, None] + lattice(2, 2)
    faces = np.array([[0, 1, 3], [0, 3, 2]])
    return (
        lambda scene: [scene.add_mesh(str(i), square, faces) for i, square in enumerate(squares)],
        (rows, columns),
        lambda y, x: (str(y * columns + x), 0, 0),
    )


PLANS: dict[str, Callable[[int], Plan]] = {
    "100 M points": points,
    "50 M triangles": mesh,
    "1,000 instances of 100 k triangles": instances,
    "100,000 structures": structures,
}


def large(job: Job) -> Figures:
    add, (rows, columns), answer = PLANS[job.scene](10 if job.small else 1)
    scene = ps.Scene()
    # With odd sides, the middle pixel's ray is the line of sight.
    view = ps.View(scene, size=(WIDTH + 1, HEIGHT + 1), style="plain")

    def look(x: float, y: float, height: float) -> None:
        view.look_at((x, y, 1.3 * height), (x, y, 0))

    def frame(k: int) -> None:
        look(columns / 2 + k, rows / 2, rows)
        view.render()

    def is_right(y: int, x: int) -> bool:
        look(x + 0.3, y + 0.1, 50)
        hit = view.pick(WIDTH // 2, HEIGHT // 2)
        return hit is not None and (hit.structure.name, hit.instance, hit.index) == answer(y, x)

    def add_one(k: int) -> None:
        scene.add_points(f"late {k}", [[0, 0, -1]], radius=0.1).visible = False

    early = statistics.median(tasks.timed(add_one, -k) for k in range(1, 200))
    figures = {"first": tasks.timed(add, scene) + tasks.timed(frame, 0)}
    figures["frame"] = statistics.median(tasks.timed(frame, k) for k in range(1, 4))
    cells = [(0, 0), (rows - 1, columns - 1), *np.random.default_rng(0).integers((rows, columns), size=(18, 2))]
    wrong = [cell for cell in cells if not is_right(*cell)]
    assert not wrong, f"wrong picks in the cells {wrong}"
    late = statistics.median(tasks.timed(add_one, k) for k in range(200))
    return figures | {"early": early, "late": late, "peak": tasks.memory("VmHWM") / 1e6}


def scale(run: Runner) -> Iterator[str]:
    keys = ("first", "frame", "early", "late", "peak")
    results = {name: run.measure(large, "pickscope", name) for name in run.among(*PLANS)}
    yield table(
        "Scale: each scene also answered 20 picks rightly",
        ["Scene", "first ms", "frame ms", "adding before, ms", "adding after, ms", "peak MB"],
        ([name, *(number(figures.get(key)) for key in keys)] for name, figures in results.items()),
    )
