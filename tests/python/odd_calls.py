"""Calls every function, method and setter with seeded odd arguments. It prints how many calls it made, and how many
were refused. test_process.py runs it in a scratch folder.
"""

import dataclasses
import random
import re
import warnings

import numpy as np

import pickscope as ps

warnings.simplefilter("ignore")
random.seed(0)

NUMBERS = [0, 1, 2, 3, -1, 0.5, 1e-300, 1e300, np.nan, np.inf, -np.inf, 2**31 - 1, -(2**31), 2**63 - 1]
SHAPES = [(), (0,), (2,), (3,), (4,), (0, 3), (1, 2), (1, 3), (2, 3), (3, 2), (3, 3), (4, 4), (1, 4, 4), (2, 2, 3)]


def odd_array():
    shape = random.choice(SHAPES)
    numbers = NUMBERS[: random.choice([3, 6, len(NUMBERS)])]
    return np.reshape(random.choices(numbers, k=int(np.prod(shape))), shape)


def fresh_objects():
    """Some of every class. The last scene is emptied, so its handles are dead."""
    objects = [ps.HoverTracker(), ps.Material(), ps.Environment(), ps.Matcap("m", [odd_array()])]
    for keep in (True, True, False):
        scene = ps.Scene()
        mesh = scene.add_mesh("mesh", np.eye(3), [(0, 1, 2)])
        objects += [mesh, scene.add_points("points", np.eye(3)), scene.add_loop("loop", np.eye(3))]
        objects += [mesh.add_scalar("s", [0, 1, 2]), mesh.add_vector("v", np.eye(3)), mesh.add_uv("uv", np.eye(3, 2))]
        objects += [scene.add_group("g"), scene.add_light(), scene.add_slice_plane((0, 0, -9), (0, 0, 1))]
        objects += [ps.Selection(scene), scene.raycast((1, 1, 1), (-1, -1, -1)), ps.ElementRef(mesh, "point", -1, 9)]
        if keep:
            view = ps.View(scene, size=(3, 3), style="plain")
            objects += [scene, view, view.camera, view.viewpoint, view.maps(), view.pick_async(1, 1)]
        else:
            for member in [*scene.structures, *scene.groups, *scene.lights, *scene.slice_planes]:
                member.remove()
    return objects


def odd_value(annotation, objects):
    """Mostly of a type that the annotation names, so that it reaches the library."""
    choices = [None] if "None" in annotation else []
    choices += re.findall(r'"(\w+)"', annotation)
    named = [one for one in objects if re.search(rf"\.{type(one).__name__}\b", annotation)]
    for one in named:
        if dataclasses.is_dataclass(one) and random.random() < 0.5:
            field = random.choice(dataclasses.fields(one)).name
            one = dataclasses.replace(one)
            object.__setattr__(one, field, odd_value("float tuple ArrayLike", []))
        choices.append([one] if "Iterable" in annotation else one)
    for word, values in {
        "ArrayLike": [odd_array(), odd_array()],
        "tuple": [(random.choice(NUMBERS), random.choice(NUMBERS))],
        r"\b(int|float)\b": random.sample(NUMBERS, 2),
        r"\bbool\b": [True, False],
        r"\bstr\b": ["", "mesh", "s", "a\0b", "%s{}", "odd.json", "odd.png"],
        "Callable": [lambda _: None, lambda _: 1 / 0],
    }.items():
        choices += values if re.search(word, annotation) else []
    return random.choice(choices if choices and random.random() < 0.97 else [*objects, None, "text", odd_array()])


def call(function, owner, objects):
    signature = random.choice(function.__nb_signature__)[0]
    parameters = re.split(r", (?=\w+: |\*|/)", signature[signature.index("(") + 1 : signature.rindex(") ->")])
    values, keywords = [owner] if parameters[0] == "self" else [], {}
    for name, _, annotation in (parameter.partition(": ") for parameter in parameters):
        if " = " in annotation:
            keywords |= {name: odd_value(annotation, objects)} if random.random() < 0.5 else {}
        elif annotation:
            values.append(odd_value(annotation, objects))
    repr(function(*values, **keywords))


def functions_of(owner):
    members = vars(owner if owner is ps else type(owner)).items()
    public = [member for name, member in members if name[0] != "_" and name != "show"]
    accessors = [f for member in public if isinstance(member, property) for f in (member.fget, member.fset)]
    return [function for function in public + accessors if hasattr(function, "__nb_signature__")]


def owes_callbacks(view):
    try:
        return view.poll() > 0
    except ZeroDivisionError:
        return True


calls = refused = 0
for _ in range(6):
    objects = fresh_objects()
    plan = [(function, owner) for owner in [ps, *objects] for function in functions_of(owner)]
    for function, owner in random.sample(plan, len(plan) // 2):
        # Each new mix of the look's settings would cost a shader compile.
        if isinstance(owner, ps.View):
            owner.style = "plain"
        calls += 1
        try:
            call(function, owner, objects)
        except (ps.Error, TypeError, ValueError, ZeroDivisionError, MemoryError):
            refused += 1
    # A callback that is still owed when its view goes has no caller to raise to, so its error would be printed.
    for view in (one for one in objects if isinstance(one, ps.View)):
        while owes_callbacks(view):
            pass
print(calls, refused)
