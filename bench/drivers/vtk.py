import re
from typing import Any

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints, vtkUnsignedCharArray, vtkVersion
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkDataObject, vtkPolyData
from vtkmodules.vtkRenderingCore import vtkActor, vtkHardwareSelector, vtkPolyDataMapper, vtkRenderer
from vtkmodules.vtkRenderingOpenGL2 import vtkEGLRenderWindow

from bench.drivers import LAYERS
from bench.scenes import FOV, HEIGHT, WIDTH, Part, Positions, Vector

# VTK's quick way to draw points and curves has a size in pixels. This is about that of the true spheres and tubes.
PIXELS = 1.2


class Driver:
    def __init__(self, parts: list[Part], plain: bool = True) -> None:
        self.renderer = vtkRenderer()
        self.renderer.SetBackground(1, 1, 1)
        self.actors = [self.add(part) for part in parts]
        self.camera = self.renderer.GetActiveCamera()
        self.camera.SetViewAngle(FOV)
        self.camera.SetClippingRange(0.5, 10)

        self.window = vtkEGLRenderWindow()
        self.window.SetOffScreenRendering(True)
        if plain:
            self.window.SetMultiSamples(0)
        self.window.SwapBuffersOff()  # The image is read from where it was drawn, which saves a copy.
        self.window.SetSize(WIDTH, HEIGHT)
        self.window.AddRenderer(self.renderer)

        self.selector = vtkHardwareSelector()
        self.selector.SetRenderer(self.renderer)
        self.selector.SetFieldAssociation(vtkDataObject.FIELD_ASSOCIATION_CELLS)

    def add(self, part: Part) -> Any:
        points = vtkPoints()
        points.SetData(numpy_to_vtk(part.positions))
        cells = vtkCellArray()
        offsets = np.arange(0, part.cells.size + 1, part.cells.shape[1], dtype=np.int32)
        cells.SetData(numpy_to_vtk(offsets), numpy_to_vtk(part.cells.ravel()))
        data = vtkPolyData()
        data.SetPoints(points)
        {"mesh": data.SetPolys, "points": data.SetVerts, "curves": data.SetLines}[part.kind](cells)

        mapper = vtkPolyDataMapper()
        mapper.SetInputData(data)
        mapper.ScalarVisibilityOff()
        mapper.StaticOn()
        actor = vtkActor()
        actor.SetMapper(mapper)
        look = actor.GetProperty()
        look.SetColor(0.3, 0.55, 0.9)
        if part.kind == "points":
            look.SetPointSize(PIXELS)
            look.RenderPointsAsSpheresOn()
        elif part.kind == "curves":
            look.SetLineWidth(PIXELS)
        self.renderer.AddActor(actor)
        return actor

    def look_from(self, eye: Vector) -> None:
        self.camera.SetPosition(*eye)

    def frame(self) -> NDArray[np.uint8]:
        self.window.Render()
        pixels = vtkUnsignedCharArray()
        self.window.GetRGBACharPixelData(0, 0, WIDTH - 1, HEIGHT - 1, 0, pixels, 0)
        return np.asarray(vtk_to_numpy(pixels)).reshape(HEIGHT, WIDTH, 4)[::-1]

    def pick(self, x: int, y: int) -> int | None:
        self.selector.SetArea(x, HEIGHT - 1 - y, x, HEIGHT - 1 - y)
        found = self.selector.Select()
        return int(found.GetNode(0).GetSelectionList().GetValue(0)) if found.GetNumberOfNodes() else None

    def move(self, positions: Positions) -> None:
        self.actors[0].GetMapper().GetInput().GetPoints().SetData(numpy_to_vtk(positions))

    def peel(self, opacity: float) -> None:
        self.actors[0].GetProperty().SetOpacity(opacity)
        self.renderer.UseDepthPeelingOn()
        self.renderer.SetMaximumNumberOfPeels(LAYERS)

    def device(self) -> str:
        names = re.findall(r"OpenGL (?:renderer|version) string: *(.*)", self.window.ReportCapabilities())
        return f"VTK {vtkVersion.GetVTKVersion()} on {', '.join(names)}"
