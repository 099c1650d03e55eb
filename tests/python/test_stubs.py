"""The module has all that the C++ headers declare, and its stubs tell the truth about it."""

import ast
import dataclasses
import re
import types
import typing
from pathlib import Path

import numpy as np
import pytest

import pickscope as ps
from pickscope import _errors

ROOT = Path(__file__).resolve().parents[2]
STUB = Path(ps._core.__file__).with_name("_core.pyi").read_text()
HEADERS = "".join(
    re.sub(r"//.*|PICKSCOPE_(API|HIDDEN) ", "", path.read_text())
    for path in sorted((ROOT / "include/pickscope").glob("*.hpp"))
)

# C++ names that Python has in another form.
AS_PLAIN_VALUES = {
    "Array",
    "Faces",
    "Bounds",
    "Color",
    "Error",
    "Image",
    "LabelImage",
    "Panorama",
    "Pixel",
    "to_string",
}
AS_OTHER_NAMES = {
    *("Light.options", "Light.set_options", "View.look", "View.set_look", "Look.of"),  # A property for each field.
    *("Viewer.pick_options", "Viewer.set_pick_options"),  # pick_element and pick_radius.
    *("Maps.width", "Maps.height", "Viewpoint.width", "Viewpoint.height"),  # size.
    *("Selection.size", "Selection.contains"),  # len and in.
    "LoadOptions.table",  # A keyword for each field.
}
# Python has no class for these. Each field is a keyword of all these functions, or a property of the class.
OPTIONS = {
    "CameraOptions": ["Scene.add_camera"],
    "GridOptions": ["Scene.add_grid"],
    "LightOptions": ["Scene.add_light", "Light"],
    "LoadOptions": ["load", "Scene.load"],
    "Look": ["View"],
    "MapOptions": ["View.maps"],
    "PickOptions": ["View.pick", "View.pick_all", "View.pick_many", "View.pick_async"],
    "Polyhedra": ["Scene.add_volume"],
    "RadiusOptions": ["Scene.add_points", "Scene.add_curves", "Scene.add_polyline", "Scene.add_loop"],
    "RayOptions": ["Scene.raycast", "Scene.raycast_many"],
    "SelectOptions": ["View.select_box", "View.select_lasso", "View.select_brush", "View.select_mask"],
    "TableOptions": ["load", "Scene.load"],
    "ViewerOptions": ["Viewer.__init__", "show"],
    "ViewOptions": ["View.__init__"],
    "VoteOptions": ["vote_labels"],
}
FIELD_SPELLINGS = {("Polyhedra", "cells"): "face_cells"} | {
    (owner, side): "size" for owner in ("CameraOptions", "ViewerOptions", "ViewOptions") for side in ("width", "height")
}
SPELLINGS = {("Raster", "automatic"): "auto", ("Style", "standard"): "default"}


def declarations():
    """The public members of each class, and the free functions, as (class or None, name)."""
    for owner, body in re.findall(r"^(?:class|struct) (\w+)[^;{]*\{\n(.*?)^\};", HEADERS, re.M | re.S):
        for line in re.findall(
            r"^    (?!static constexpr|using|explicit|.*operator)[\w\[].*", body.split("private:")[0], re.M
        ):
            if (name := re.search(r" (\w+)(?:\(| = |\{|;)", line)) and name[1] != owner:
                yield owner, name[1]
    for name in re.findall(r"^(?:\[\[nodiscard\]\] |void |[A-Z])[^(=;{]*?(\w+)\(", HEADERS, re.M):
        yield None, name


def offered_by(path):
    """The arguments of a function in the stub, such as "View.pick", or the settable properties of a class."""
    nodes = [ast.parse(STUB)]
    for part in path.split("."):
        nodes = [child for node in nodes for child in node.body if getattr(child, "name", None) == part]
    assert nodes, f"the stub has no {path}"
    if isinstance(nodes[0], ast.ClassDef):
        return {name for name, member in vars(getattr(ps, path)).items() if getattr(member, "fset", None)}
    return {argument.arg for node in nodes for argument in node.args.args + node.args.kwonlyargs}


def is_bound(owner, name):
    if owner in OPTIONS:
        return all(FIELD_SPELLINGS.get((owner, name), name) in offered_by(path) for path in OPTIONS[owner])
    if not hasattr(ps, owner or name):
        return False
    kind = getattr(ps, owner) if owner else ps
    settable = name.startswith("set_") and getattr(getattr(kind, name[4:], None), "fset", None)
    return hasattr(kind, name) or name in getattr(kind, "__annotations__", ()) or bool(settable)


def test_the_whole_api_is_bound():
    wanted = [(owner, name) for owner, name in declarations() if (owner or name) not in AS_PLAIN_VALUES]
    assert {("View", "pick"), ("Look", "samples"), ("Hit", "values"), (None, "load")} <= set(wanted)
    assert {f"{owner}.{name}" for owner, name in wanted if not is_bound(owner, name)} - AS_OTHER_NAMES == set()


@pytest.mark.parametrize(
    ("owner", "name"), [("GridOptions", "radius"), ("RayOptions", "snap"), ("Look", "opacity"), ("NewOptions", "name")]
)
def test_a_name_that_is_bound_only_elsewhere_does_not_count(owner, name):
    assert not is_bound(owner, name)


def test_enums_have_the_same_names_in_the_same_order():
    converters = (ROOT / "python/convert.hpp").read_text()
    converters = converters.replace(
        "PICKSCOPE_ELEMENTS)", re.search(r"define PICKSCOPE_ELEMENTS([^;]*?)\n\n", converters)[1] + ")"
    )
    bound = {
        name: re.findall(r'"(\w+)"', body) for name, body in re.findall(r"ENUM\(pickscope::(\w+),([^)]*)\)", converters)
    }
    # Those of the look come from the table of options, and the stub shows them.
    for enum, field in re.findall(
        r"^    (\w+) (\w+) = \1::", re.search(r"struct Look \{.*?^\};", HEADERS, re.M | re.S)[0], re.M
    ):
        bound[enum] = re.findall(r'"(\w+)"', re.search(rf"def {field}\(self\) -> \S*Literal\[(.*)\]", STUB)[1])
    declared = {
        name: [SPELLINGS.get((name, word), word) for word in re.findall(r"\w+", body)]
        for name, body in re.findall(r"^enum class (\w+)[^{]*\{([^}]*)\}", HEADERS, re.M)
    }
    errors = [word.title().replace("_", "") + "Error" for word in declared.pop("ErrorCode")]
    assert errors == [error.__name__ for error in _errors.BY_CODE]
    assert declared == bound
    assert list(ps.ELEMENTS) == declared["Element"]


def test_the_stub_has_every_name_with_a_docstring():
    def check(body, owner):
        nodes = [node for node in body if isinstance(node, ast.ClassDef | ast.FunctionDef) and node.name[0] != "_"]
        assert {node.name for node in nodes} == {name for name in vars(owner) if name[0] != "_"}
        for node in nodes:
            assert getattr(owner, node.name).__doc__, node.name
            if isinstance(node, ast.ClassDef):
                check(node.body, getattr(owner, node.name))

    check(ast.parse(STUB).body, ps._core)
    assert Path(ps.__file__).with_name("py.typed").exists()


def conforms(value, annotation):
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if annotation in (typing.Any, np.typing.ArrayLike) or origin not in (None, *KNOWN):
        return True
    if origin is typing.Literal:
        return value in arguments
    if origin in (typing.Union, types.UnionType):
        return any(conforms(value, argument) for argument in arguments)
    if not isinstance(value, origin or annotation):
        return False
    if origin is np.ndarray:
        return value.dtype == typing.get_args(arguments[1])[0]
    if origin in (list, tuple):
        return all(map(conforms, value, arguments * len(value)))
    fields = typing.get_type_hints(type(value)) if dataclasses.is_dataclass(value) else {}
    return all(conforms(getattr(value, name), kind) for name, kind in fields.items())


KNOWN = (typing.Literal, typing.Union, types.UnionType, np.ndarray, list, tuple, dict)


@pytest.mark.parametrize(
    ("value", "annotation"), [(1, float), ([1], list[str]), (np.zeros(1), np.typing.NDArray[np.int64])]
)
def test_the_check_of_values_can_fail(value, annotation):
    assert not conforms(value, annotation)


def test_values_have_the_types_that_the_stub_says(view, vertices, faces):
    scene = ps.Scene()  # Not the view's, where a material and a plane would cost new shaders.
    grid = scene.add_mesh("grid", vertices, faces)
    grid.material = ps.Material(base_color_texture=ps.Texture(np.ones((1, 1))))
    owners = [scene, grid, view, scene.add_points("p", np.eye(3)), scene.add_group("g"), scene.add_light()]
    owners += [grid.add_scalar("s", vertices[:, 0]), grid.add_vector("v", vertices), grid.add_uv("uv", vertices[:, :2])]
    owners += [scene.raycast((1, 1, 1), (0, 0, -1)), scene.add_slice_plane((0, 0, -5), (0, 0, 1))]
    owners += [view.select_box(0, 0, 60, 60)]
    names = {**vars(ps), **vars(typing), "numpy": np, "pickscope": ps}
    classes = {node.name: node for node in ast.parse(STUB).body if isinstance(node, ast.ClassDef)}
    checked = 0
    for owner in owners:
        for node in classes[type(owner).__name__].body[1:]:
            if node.name[0] == "_" or len(node.args.args) != 1 or ast.unparse(node.returns) == "None":
                continue
            try:
                value = getattr(owner, node.name)
            except ps.InvalidArgumentError:
                continue  # It does not apply to this kind.
            value = value() if callable(value) else value
            assert conforms(value, eval(ast.unparse(node.returns), names)), (owner, node.name, value)
            checked += 1
    assert checked > 100
