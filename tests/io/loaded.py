"""What was read from a file, as plain lists."""


def elements(structure, kind=None):
    kind = kind or structure.elements[0]
    return [structure.vertices_of(kind, i).tolist() for i in range(structure.count(kind))]


def ids(structure, kind=None):
    kind = kind or structure.elements[0]
    return [structure.file_id(kind, i) for i in range(structure.count(kind))]


def values(structure, name):
    return structure.quantity(name).values.tolist()


def names(structure):
    return [quantity.name for quantity in structure.quantities]


def index_below(scene, x, y):
    """The element that a ray down the z axis hits first, or None."""
    hit = scene.raycast((x, y, 50), (0, 0, -1))
    return hit and hit.index
