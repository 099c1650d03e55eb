"""Checks the installed wheel on a system with no Vulkan of its own. Named modules are used before it and after."""

import subprocess
import sys
from pathlib import Path

OURS = """
import pickscope as ps
scene = ps.Scene()
scene.add_mesh("pair", [(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)], [(0, 1, 2), (0, 2, 3)])
view = ps.View(scene, size=(64, 64))
view.look_at(eye=(0, 0, 4), target=(0, 0, 0))
image = view.render()
assert image[36, 36].tolist() != image[0, 0].tolist()
assert [view.pick(36, 36).index, view.pick(28, 28).index, view.pick(0, 0)] == [0, 1, None]
assert [device.bundled for device in ps.devices() if device.used] == [True]
"""

# Each has its own copy of a library that the wheel has too: LLVM, oneTBB, or zlib and pugixml.
NEIGHBOURS = {
    "numba": """
import numba
assert numba.njit(lambda a, b: a * b + 1)(6, 7) == 43
""",
    "open3d": """
import open3d
rays = open3d.t.geometry.RaycastingScene()
rays.add_triangles(open3d.t.geometry.TriangleMesh.create_box())
ray = open3d.core.Tensor([[0.5, 0.25, 3, 0, 0, -1]], open3d.core.float32)
assert abs(rays.cast_rays(ray)["t_hit"].item() - 2) < 1e-5
""",
    "vtk": """
import vtk
cube, writer, reader = vtk.vtkCubeSource(), vtk.vtkXMLPolyDataWriter(), vtk.vtkXMLPolyDataReader()
writer.SetInputConnection(cube.GetOutputPort())
writer.WriteToOutputStringOn()
writer.Write()
reader.ReadFromInputStringOn()
reader.SetInputString(writer.GetOutputString())
reader.Update()
assert reader.GetOutput().GetNumberOfCells() == 6
""",
}


def run(*programs):
    done = subprocess.run([sys.executable, "-c", "".join(programs)], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, ""), (done.returncode, done.stderr)
    return done.stdout


loaded = {Path(line).name for line in run(OURS, "print(open('/proc/self/maps').read())").splitlines()}
assert "libpickscope_lavapipe.so" in loaded
assert not [name for name in loaded if name.startswith(("libX", "libxcb", "libLLVM"))], loaded
print("It draws and picks with its own driver, and loads no X11.")

SERVED = """
import urllib.request
with ps.Server(scene) as server:
    assert b"fillPage" in urllib.request.build_opener(urllib.request.ProxyHandler({})).open(server.url).read()
"""
run(OURS, SERVED)
print("It serves its page.")

for name in sys.argv[1:]:
    run(NEIGHBOURS[name], OURS, NEIGHBOURS[name])
    run(OURS, NEIGHBOURS[name], OURS)
    print(f"It works before and after {name}.")
