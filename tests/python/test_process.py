"""How the package shares a process: lifetimes, threads, forks and exit."""

import gc
import os
import subprocess
import sys
import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import pickscope as ps

NO_DRIVER = {"VK_ICD_FILENAMES": "none.json", "VK_DRIVER_FILES": "none.json"}


def test_dead_handles_raise():
    scene = ps.Scene()
    cloud = scene.add_points("cloud", np.eye(3))
    handles = [cloud.add_scalar("s", [1, 2, 3]), cloud, scene.add_group("g"), scene.add_light()]
    handles.append(scene.add_slice_plane((0, 0, 0), (0, 0, 1)))
    hit = scene.raycast((0, 0, 5), (0, 0, -1))
    for handle in handles:
        handle.remove()
    del scene
    for handle in handles:
        assert not handle.exists
        assert "removed" in repr(handle)
        for name, member in vars(type(handle)).items():
            if isinstance(member, property) and name not in ("exists", "name"):
                with pytest.raises(ps.RemovedError):
                    getattr(handle, name)
    assert (hit.index, hit.values, hit.structure.name) == (2, {"s": 3}, "cloud")


def in_a_scene_of_its_own(expression):
    scene = ps.Scene()
    mesh = scene.add_mesh("mesh", [(-1, -1), (1, -1), (1, 1), (-1, 1)], [(0, 1, 2, 3)])
    view = ps.View(scene, size=(8, 8))
    return eval(expression, {"ps": ps, "scene": scene, "mesh": mesh, "view": view})


@pytest.mark.parametrize(
    ("kept", "alive"),
    [
        ("mesh", "kept.exists"),
        ("scene.structures", "kept[0].exists"),
        ("mesh.add_scalar('s', range(4))", "kept.exists"),
        ("scene.add_group('g')", "kept.exists"),
        ("scene.add_light()", "kept.exists"),
        ("scene.add_slice_plane((0, 0, 0), (1, 0, 0))", "kept.exists"),
        ("scene.add_animation('a', [ps.Channel(scene.add_group('g'), 'scale', [0], [(1, 1, 1)])])", "kept.exists"),
        ("view.pick(4, 4)", "kept.structure.exists"),
        ("scene.raycast_many([(0, 0, 1)], [(0, 0, -1)])", "kept[0].structure.exists"),
        ("scene.lookup(1)", "kept.structure.exists"),
        ("ps.ElementRef(mesh, 'face', 0)", "kept.structure.exists"),
        ("view.pick_async(4, 4)", "kept.result().structure.exists"),
        ("view.pick_async(4, 4, lambda hit: None)", "kept.result().structure.exists"),
        ("view.maps()", "kept.structures[0].exists"),
        ("view.select_box(0, 0, 8, 8)", "len(kept) == 1"),
        ("view.select_box(0, 0, 8, 8).copy()", "len(kept) == 1"),
        ("view.select_box(0, 0, 8, 8).parts", "kept[0].structure.exists"),
        ("view.selection", "kept.invert() or len(kept) == 1"),
        ("ps.Selection(scene)", "kept.invert() or len(kept) == 1"),
    ],
)
def test_a_handle_keeps_its_scene_alive(kept, alive):
    kept = in_a_scene_of_its_own(kept)
    gc.collect()
    assert eval(alive, {"kept": kept})


def test_a_scene_is_freed_with_its_last_handle(python):
    """A block this large is mapped on its own, so the allocator's count of mapped bytes tells whether it is held."""
    program = """
        import ctypes, gc

        class Usage(ctypes.Structure):
            _fields_ = [("before", ctypes.c_size_t * 4), ("mapped", ctypes.c_size_t), ("after", ctypes.c_size_t * 5)]

        usage = ctypes.CDLL(None).mallinfo2
        usage.restype = Usage
        start = usage().mapped
        grid = scene.add_grid("grid", (200, 200, 200))
        values = grid.add_scalar("s", np.zeros(200**3))
        grid.visible = False
        view, chosen = ps.View(scene, size=(8, 8)), ps.Selection(scene)
        kept = [values, chosen, view.selection, view.pick_async(4, 4, lambda _, view=view: 0, method="ray")]
        kept += [scene.add_group("g"), scene.add_light(), ps.ElementRef(mesh, "face", 0), scene.lookup(1)]
        chosen.on_change(lambda _, kept=kept: 0)
        del scene, mesh, grid, values, view, chosen
        gc.collect()
        print(usage().mapped - start > 60e6)
        del kept
        gc.collect()
        print(usage().mapped - start > 60e6)
    """
    assert python(program) == "True\nFalse\n"


def test_threads_that_set_different_fields_keep_each_other_s(scene, view, grid):
    light, dots = scene.add_light(), scene.add_points("dots", np.eye(3))
    view.ortho = None
    uvs = [grid.add_uv(name, np.zeros((25, 2))) for name in "ab"]
    paint, units = ps.Material(), ["world", "pixels"]

    def field(owner, name):
        return lambda n: setattr(owner, name, n), lambda n: getattr(owner, name) == n

    def lost(writer):
        """Between its writes a writer gives way, and the other may finish a write that it began earlier."""
        write, holds = writer
        return sum(write(n) or time.sleep(0) or not holds(n) for n in list(range(1, 101)) * 10)

    def keep_the_locks_busy():
        while not done.is_set():
            view.pick_many(np.zeros((200, 2)), method="ray")
            many.set_instances(np.tile(np.eye(4), (300, 1, 1)))

    pairs = [
        [field(view, "exposure"), field(view, "occlusion")],
        [field(light, "intensity"), field(light, "range")],
        [field(view, "fov"), (lambda n: view.look_at((0, 0, n), (0, 0, 0)), lambda n: view.camera.eye[2] == n)],
        [
            (lambda n: setattr(dots, "radius", n), lambda n: True),
            (lambda n: dots.set_radius(1, units[n % 2]), lambda n: dots.radius_unit == units[n % 2]),
        ],
        [
            (lambda n: setattr(grid, "material", paint), lambda n: True),
            (lambda n: grid.set_material(paint, uv0=uvs[n % 2]), lambda n: grid.material_inputs.uv0 == uvs[n % 2]),
        ],
    ]
    many, done = scene.add_points("many", np.eye(3)), threading.Event()
    many.visible = False
    with ThreadPoolExecutor(3) as pool:
        busy = pool.submit(keep_the_locks_busy)
        try:
            assert [sum(pool.map(lost, pair)) for pair in pairs] == [0] * len(pairs)
        finally:
            done.set()
        busy.result()


def test_callbacks_that_hold_their_owner_do_not_leak_it(scene):
    def cycle():
        view = ps.View(scene, size=(8, 8))
        view.selection.on_change(lambda _: view)
        view.pick_async(4, 4, lambda hit: answers.append((hit.structure.name, view.width)))
        return weakref.ref(view)

    answers = []
    link = cycle()
    gc.collect()
    assert link() is None
    assert answers == [("grid", 8)]


def test_what_a_callback_raises_arrives_unchanged(view):
    view.pick_async(22, 36, lambda hit: {}[hit.index]).result()
    with pytest.raises(KeyError, match="5"):
        view.poll()
    assert view.poll() == 0


@pytest.mark.parametrize("work", ["add", "render", "maps", "rays"])
def test_the_gil_is_released(work, scene, view):
    """No thread is made to give way, so the other one runs only if a call lets it."""
    points = np.random.default_rng(0).random((2000, 3))
    call = {
        "add": lambda: ps.Scene().add_points("cloud", points),
        "render": view.render,
        "maps": view.maps,
        "rays": lambda: scene.raycast_many(points[:100], points[:1]),
    }[work]
    call()
    gate, ran = threading.Lock(), []
    other = threading.Thread(target=lambda: ran.append(gate.acquire()))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        with gate:
            other.start()
        deadline = time.monotonic() + 120
        while not ran and time.monotonic() < deadline:
            call()
        assert ran
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_threads_share_a_scene_and_a_view(scene, view, face_map):
    def work(turn):
        scene.add_points(f"far {turn}", [(50, 50, 0)], radius=0.1).remove()
        view.selection.on_change(lambda selection: len(selection))
        view.selection.set(view.select_box(0, 0, 20 + turn, 60))
        return view.pick(10 + turn, 36).index

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(40))) == face_map[36, 10:50].tolist()


def test_nothing_needs_a_device_until_it_draws(python):
    program = """
        view = ps.View(scene)
        print(view.pick(640, 360, method="ray").index, "libvulkan" in open("/proc/self/maps").read())
        try:
            view.render()
        except ps.NoDeviceError as error:
            print("mesa-vulkan-drivers" in str(error))
    """
    assert python(program, env=os.environ | NO_DRIVER) == "0 False\nTrue\n"


def test_the_process_exits_cleanly_with_live_objects_and_a_busy_thread(python):
    program = """
        import threading
        view, other = (ps.View(scene, size=(32, 32), style="plain") for _ in range(2))
        kept = [view.render(), view.maps(), view.pick(16, 16), view.select_box(0, 0, 32, 32)]
        view.selection.on_change(lambda _: view)
        view.pick_async(16, 16, lambda hit: kept)
        busy = threading.Event()

        def spin():
            while True:
                mesh.transform = np.diag(np.random.uniform(1, 2, 4) ** [1, 1, 1, 0])
                other.render()
                busy.set()

        threading.Thread(target=spin, daemon=True).start()
        print(busy.wait())
    """
    assert python(program) == "True\n"


def test_a_fork_draws_if_it_came_first_and_otherwise_says_why_not(python):
    program = """
        import os, sys
        view = ps.View(scene, size=(32, 32))
        for _ in range(2):
            if os.fork() == 0:
                try:
                    print(view.pick(16, 16).index)
                except ps.NoDeviceError as error:
                    print("spawn" in str(error))
                del view, scene
                sys.exit()
            assert os.wait()[1] == 0
            view.pick(16, 16)
    """
    assert python(program) == "0\nTrue\n"


def test_a_fork_leaves_without_the_exit_handlers_of_the_driver(python):
    program = """
        import atexit, ctypes, os, sys
        ps.View(scene, size=(32, 32)).pick(16, 16)
        if os.fork() == 0:
            libc = ctypes.CDLL(None)
            libc.__cxa_atexit(libc.abort, None, None)
            atexit.register(print, "Python's ran")
            sys.exit(3)
        print(os.waitstatus_to_exitcode(os.wait()[1]))
    """
    assert python(program) == "Python's ran\n3\n"


def test_odd_arguments_raise_and_never_crash(python):
    calls, refused = map(int, python(Path(__file__).with_name("odd_calls.py").read_text()).split())
    assert 500 < refused < calls - 500


def test_the_command_is_in_the_package(tmp_path):
    def run(*arguments):
        return subprocess.run([sys.executable, "-m", "pickscope", *arguments], capture_output=True, text=True)

    assert ps.__version__ in run("--version").stdout
    assert [run("info", tmp_path / "none.ply").returncode, run("--nonsense").returncode] == [1, 2]
