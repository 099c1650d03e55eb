"""Files that Gmsh itself writes, against what its API says is in them."""

import gmsh
import numpy as np
import pytest
from loaded import elements, ids, names, values
from numpy.testing import assert_allclose

FORMS = [(2.2, 0), (2.2, 1), (4.1, 0), (4.1, 1)]
CORNERS = {"Line": 2, "Triangle": 3, "Quadrangle": 4, "Tetrahedron": 4, "Pyramid": 5, "Prism": 6, "Hexahedron": 8}


@pytest.fixture(autouse=True)
def _session():
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    yield
    gmsh.finalize()


def choose(version, binary):
    gmsh.option.setNumber("Mesh.MshFileVersion", version)
    gmsh.option.setNumber("Mesh.Binary", binary)


def mesh_one_shape(shape):
    """Meshes a unit square or cube with elements of a shape. Pyramids come with tetrahedra."""
    dimension = 2 if shape in ("Triangle", "Quadrangle") else 3
    if shape in ("Tetrahedron", "Pyramid"):
        gmsh.model.occ.addBox(0, 0, 0, 1, 1, 1)
    else:
        gmsh.model.occ.addRectangle(0, 0, 0, 1, 1)
    if shape in ("Prism", "Hexahedron"):
        gmsh.model.occ.extrude([(2, 1)], 0, 0, 1, [2], recombine=True)
    gmsh.model.occ.synchronize()
    for _, curve in gmsh.model.getEntities(1):
        gmsh.model.mesh.setTransfiniteCurve(curve, 3 if dimension == 2 else 2)
    if shape in ("Quadrangle", "Hexahedron", "Pyramid"):
        gmsh.model.mesh.setTransfiniteSurface(1)
        gmsh.model.mesh.setRecombine(2, 1)
    gmsh.model.mesh.generate(dimension)
    return dimension


def corners_by_tag(dimension):
    found = {}
    for kind, tags, nodes in zip(*gmsh.model.mesh.getElements(dimension), strict=True):
        shape = next(s for s in CORNERS if kind in [gmsh.model.mesh.getElementType(s, *form) for form in orders(s)])
        found |= dict(zip(tags.tolist(), nodes.reshape(len(tags), -1)[:, : CORNERS[shape]].tolist(), strict=True))
    return found


def orders(shape):
    """Each order that Gmsh has of a shape, complete and incomplete."""
    last = 9 if shape in ("Pyramid", "Prism", "Hexahedron") else 10
    return [(order, incomplete) for order in range(1, last + 1) for incomplete in (False, True)]


@pytest.mark.parametrize("shape", list(CORNERS)[1:])
def test_every_order_of_every_shape(load, tmp_path, shape):
    dimension = mesh_one_shape(shape)
    gmsh.option.setNumber("Mesh.SecondOrderLinear", 1)  # Fitting nodes to the geometry takes minutes.
    for order, incomplete in orders(shape):
        gmsh.option.setNumber("Mesh.SecondOrderIncomplete", incomplete)
        gmsh.model.mesh.setOrder(1)
        gmsh.model.mesh.setOrder(order)
        assert gmsh.model.mesh.getElementType(shape, order, incomplete) in gmsh.model.mesh.getElementTypes()
        expected = [[gmsh.model.mesh.getNode(n)[0] for n in nodes] for nodes in corners_by_tag(dimension).values()]
        for form in FORMS:
            choose(*form)
            gmsh.write(str(tmp_path / "a.msh"))
            structure, *lower = load("a.msh")
            positions = structure.positions
            found = sorted(positions[corners].round(9).tolist() for corners in elements(structure))
            assert found == sorted(np.round(corners, 9).tolist() for corners in expected), (order, incomplete, form)
            assert lower[-2].count("edge") == len(corners_by_tag(1))


def add_view(name, offset, steps=1):
    """A view that is x + offset + 100 * step."""
    view = gmsh.view.add(name)
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    for step in range(steps):
        data = coordinates[::3] + offset + 100 * step
        gmsh.view.addHomogeneousModelData(view, step, gmsh.model.getCurrent(), "NodeData", tags, data, step)
    return view


@pytest.mark.parametrize("with_mesh", [False, True])
@pytest.mark.parametrize("form", FORMS, ids=str)
def test_appended_views_keep_one_mesh_and_never_replace_each_other(load, tmp_path, form, with_mesh):
    mesh_one_shape("Triangle")
    choose(*form)
    for i, view in enumerate([add_view("temp", 0, 2), add_view("pressure", 10), add_view("temp", 20, 3)]):
        gmsh.option.setNumber("PostProcessing.SaveMesh", i == 0 or with_mesh)
        gmsh.view.write(view, str(tmp_path / "a.msh"), append=i > 0)
    mesh, _, _ = load("a.msh")
    assert (mesh.count("vertex"), mesh.count("face")) == (len(gmsh.model.mesh.getNodes()[0]), len(corners_by_tag(2)))
    offsets = {"temp": 0, "temp step 1": 100, "pressure": 10, "temp_2": 20, "temp_2 step 1": 120}
    offsets["temp_2 step 2"] = 220
    assert names(mesh) == [*offsets, "entity"]
    for name, offset in offsets.items():
        assert_allclose(values(mesh, name), mesh.positions[:, 0] + offset, atol=1e-12)


@pytest.mark.parametrize("form", FORMS, ids=str)
def test_a_view_on_a_refined_mesh_brings_that_mesh(load, tmp_path, form):
    mesh_one_shape("Quadrangle")
    choose(*form)
    gmsh.view.write(add_view("temp", 0), str(tmp_path / "a.msh"))
    gmsh.model.mesh.refine()
    gmsh.view.write(add_view("temp", 5), str(tmp_path / "a.msh"), append=True)
    coarse, fine = [s for s in load("a.msh", warns=["2 different meshes"]) if s.kind == "mesh"]
    assert [(s.name, s.visible, len(ids(s))) for s in (coarse, fine)] == [("a", True, 4), ("a mesh 2", False, 16)]
    assert_allclose(values(fine, "temp"), fine.positions[:, 0] + 5)


def test_the_partitions_of_a_view_are_one_quantity(load, tmp_path):
    mesh_one_shape("Quadrangle")
    gmsh.write(str(tmp_path / "a.msh"))
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    gmsh.option.setNumber("PostProcessing.SaveMesh", 0)
    for partition, rows in enumerate([slice(0, 6), slice(3, 9)], 1):
        view = gmsh.view.add("temp")
        data = coordinates[::3][rows]
        gmsh.view.addHomogeneousModelData(view, 0, "", "NodeData", tags[rows], data, partition=partition)
        gmsh.view.write(view, str(tmp_path / "a.msh"), append=True)
    mesh = load("a.msh")[0]
    assert names(mesh) == ["temp", "entity"]
    assert_allclose(values(mesh, "temp"), mesh.positions[:, 0])
