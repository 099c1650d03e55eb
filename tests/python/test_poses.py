"""Groups, skins, morphs and animations, against NumPy in float64."""

import numpy as np
import pytest
from paths import GPU, PATHS, Path, add_square

import pickscope as ps

TRIANGLE = np.array([(-0.5, -0.4, 0), (0.5, -0.4, 0), (0, 0.6, 0)])
QUARTER_TURN = (0, 0, np.sqrt(0.5), np.sqrt(0.5))


def transform(angle=0.0, shift=(0, 0, 0), axis=2):
    matrix = np.eye(4)
    a, b = (axis + 1) % 3, (axis + 2) % 3
    matrix[[a, a, b, b], [a, b, a, b]] = np.cos(angle), -np.sin(angle), np.sin(angle), np.cos(angle)
    matrix[:3, 3] = shift
    return matrix


def sheet(n=24):
    """Triangles over -2 to 2, enough for several clusters."""
    x, y = np.meshgrid(np.linspace(-2, 2, n), np.linspace(-2, 2, n))
    a = np.arange(n * n).reshape(n, n)[:-1, :-1].ravel()
    faces = np.stack([a, a + 1, a + n + 1, a, a + n + 1, a + n], axis=1).reshape(-1, 3)
    return np.stack([x, y, 0 * x], axis=-1).reshape(-1, 3), faces


def blended(joints, weights, transforms):
    return np.einsum("vk,vkij->vij", weights / weights.sum(axis=1, keepdims=True), transforms[joints])


@pytest.mark.parametrize("way", PATHS)
def test_a_pick_finds_the_triangle_morphed_and_then_skinned(way, monkeypatch):
    path = Path(way, monkeypatch)
    scene = ps.Scene()
    mesh = scene.add_mesh("triangle", TRIANGLE + np.array([1, 0, 0]), [(0, 1, 2)])
    view = path.view(scene)
    assert path.at(view, 1, 0).index == 0

    mesh.set_morph_targets([np.tile([1, 0, 0], (3, 1))])
    mesh.morph_weights = [1]
    mesh.set_skin([[0]] * 3, [[1]] * 3)
    mesh.joint_transforms = [transform(np.pi / 2)]
    hit = path.at(view, 0, 2)
    np.testing.assert_allclose(hit.position, (0, 2, 0), atol=0.11)
    np.testing.assert_allclose(hit.weights @ mesh.posed_positions[hit.vertices], hit.position, atol=1e-12)
    assert [path.at(view, *elsewhere) for elsewhere in [(1, 0), (2, 0), (1, 1)]] == [None] * 3
    np.testing.assert_allclose(mesh.center_of("face", 0), (0.2 / 3, 2, 0), atol=1e-12)


@pytest.mark.parametrize(("influences", "targets"), [(0, 11), (3, 0), (4, 2), (8, 0), (12, 0), (12, 9)])
def test_a_pose_is_drawn_and_picked_as_the_reference_mesh(influences, targets):
    random = np.random.default_rng(influences + targets)
    rest, faces = sheet()
    waves = np.sin(rest @ random.normal(size=(3, 32)) + random.uniform(0, 6, 32))
    normals = np.array([0, 0, 1]) + 0.3 * waves[:, :3]
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    scene, reference = ps.Scene(), ps.Scene()
    mesh = scene.add_mesh("sheet", rest, faces)
    mesh.set_normals(normals)

    offsets = 0.15 * waves[:, :targets].T[..., None] * random.normal(size=(targets, 1, 3))
    amounts = random.uniform(-1, 1, targets)
    mesh.set_morph_targets([ps.MorphTarget(offset, normals=offset[:, ::-1]) for offset in offsets])
    mesh.morph_weights = amounts
    morph = np.einsum("t,tvi->vi", amounts, offsets)
    posed, normals = rest + morph, normals + morph[:, ::-1]
    if influences:
        joints = np.tile(random.permutation(20)[:influences], (len(rest), 1))
        weights = 1.1 + waves[:, -influences:]
        moves = np.array([transform(random.normal() / 2, random.normal(size=3), k % 3) for k in range(20)])
        mesh.set_skin(joints, weights)
        mesh.joint_transforms = moves
        blend = blended(joints, weights, moves)
        posed = np.einsum("vij,vj->vi", blend[:, :3, :3], posed) + blend[:, :3, 3]
        normals = np.einsum("vji,vj->vi", np.linalg.inv(blend[:, :3, :3]), normals)
    reference.add_mesh("sheet", posed, faces).set_normals(normals)

    np.testing.assert_allclose(mesh.posed_positions, posed, atol=1e-12)
    np.testing.assert_allclose(mesh.bounds, [posed.min(axis=0), posed.max(axis=0)], atol=1e-12)
    assert (scene.bounds[0] <= posed.min(axis=0) + 1e-9).all()
    assert (scene.bounds[1] >= posed.max(axis=0) - 1e-9).all()

    # The second view is so close that most clusters are culled, by bounds that must have followed the pose.
    for units in (7, 1):
        found, wanted = GPU.view(scene, 96, units), GPU.view(reference, 96, units)
        maps, expected = found.maps(), wanted.maps()
        same = maps.index == expected.index
        assert (expected.index >= 0).mean() > 0.15
        assert (~same).sum() <= 3
        np.testing.assert_allclose(maps.position[same], expected.position[same], atol=1e-9)
        # Shading turns a normal to its face's side, which rounding decides where the two are square to each other.
        sided = np.abs(np.einsum("yxk,yxki,yxi->yx", maps.weights, normals[maps.vertices], maps.normal)) > 0.01
        assert np.abs(found.render().astype(int) - wanted.render())[same & sided].max() <= 3
    pixels = random.uniform(0, 96, (50, 2))
    by_ray = [[hit and hit.index for hit in view.pick_many(pixels, method="ray")] for view in (found, wanted)]
    assert by_ray[0] == by_ray[1]


def test_regions_points_and_arrows_follow_the_pose():
    scene = ps.Scene()
    mesh = scene.add_mesh("triangle", TRIANGLE - np.array([2, 0, 0]), [(0, 1, 2)])
    mesh.add_vector("up", [(0, 1, 0)], on="face").visible = True
    mesh.quantity("up").scale, mesh.quantity("up").radius = 2, 0.2
    cloud = scene.add_points("cloud", [(-2, -3, 0)], radius=0.4)
    view = GPU.view(scene)
    assert len(view.select_box(20, 0, 40, 40)) == 0
    for structure in (mesh, cloud):
        structure.set_morph_targets([np.tile([4, 0, 0], (len(structure.positions), 1))])
        structure.morph_weights = [1]
    assert len(view.select_box(0, 0, 20, 40)) == 0
    assert list(view.select_box(20, 0, 40, 40, element="vertex").indices(mesh, "vertex")) == [0, 1, 2]
    assert GPU.at(view, 2, -3).structure == cloud
    assert GPU.at(view, 2, 1).quantity.name == "up"


def test_only_a_new_pose_is_sent_and_it_costs_no_vertices():
    scene = ps.Scene()
    rest, faces = sheet(60)
    still, moving = (scene.add_mesh(name, rest, faces) for name in ("still", "moving"))
    for mesh in (still, moving):
        mesh.set_skin(np.zeros((len(rest), 1)), np.ones((len(rest), 1)))
    view = GPU.view(scene)

    def cost_of(*meshes, angle):
        before = view.stats.uploaded_bytes
        for mesh in meshes:
            mesh.joint_transforms = [transform(angle)]
        view.render()
        return view.stats.uploaded_bytes - before

    assert cost_of(angle=0) > 16 * len(rest)
    both = cost_of(still, moving, angle=1)
    assert 0 < both < len(rest)
    assert cost_of(moving, angle=2) == both / 2
    moving.color = "#ff0000"
    assert cost_of(moving, angle=2) == 0


def test_a_pose_keeps_its_precision_at_survey_coordinates():
    far = np.array([730200, 5704681, 40])
    scene = ps.Scene()
    mesh = scene.add_mesh("triangle", 0.01 * TRIANGLE, [(0, 1, 2)])
    mesh.set_skin([[0]] * 3, [[1]] * 3)
    mesh.joint_transforms = [transform(0, far)]
    view = ps.View(scene, size=(40, 40), style="plain")
    view.camera = ps.Camera(eye=far + np.array([0, 0, 1]), target=far, ortho=0.02)
    assert abs((view.maps().index == 0).sum() - 200) <= 10


@pytest.mark.parametrize("way", PATHS)
def test_groups_move_their_members_instances_joints_and_lights(way, monkeypatch):
    path = Path(way, monkeypatch)
    scene = ps.Scene()
    outer, inner, other = (scene.add_group(name) for name in ("outer", "inner", "other"))
    mesh = scene.add_mesh("triangle", TRIANGLE, [(0, 1, 2)])
    outer.add(inner)
    inner.add(mesh)
    inner.set_trs((2, 0, 0))
    outer.set_trs((0, 0, 0), QUARTER_TURN)
    mesh.set_instance_group(mesh.add_instance(np.eye(4)), other)
    other.transform = transform(0, (-3, 0, 0))
    view = path.view(scene)
    np.testing.assert_allclose(inner.world_transform, transform(np.pi / 2, (0, 2, 0)), atol=1e-15)
    assert (path.at(view, 0, 2).instance, path.at(view, -3, 0).instance, path.at(view, 0, 0)) == (0, 1, None)

    other.visible = False
    assert path.at(view, -3, 0) is None
    assert scene.bounds[0, 0] > -1
    outer.release(inner)
    assert path.at(view, 2, 0).instance == 0

    # Its joints alone place a skinned mesh, even under a parent that flattens everything.
    mesh.set_skin([[0]] * 3, [[1]] * 3)
    mesh.set_joint_groups([outer], [transform(0, (-3, 0, 0))])
    for scale in (2, 0):
        inner.set_trs((2, 0, 0), scale=[scale] * 3)
        assert path.at(view, 0, -3).instance == 0
    outer.remove()
    assert path.at(view, 0, -3).instance == 0


def hermite(t, span, start, start_slope, end, end_slope):
    coefficients = np.linalg.solve(
        [[0, 0, 0, 1], [0, 0, 1, 0], [span**3, span**2, span, 1], [3 * span**2, 2 * span, 1, 0]],
        [start, start_slope, end, end_slope],
    )
    return np.array([t**3, t**2, t, 1]) @ coefficients


def test_channels_are_interpolated_and_clamped():
    scene = ps.Scene()
    step, linear, cubic, turning = (scene.add_group(name) for name in "abcd")
    turning.set_trs((1, 2, 3), scale=(-2, 2, 2))
    mesh, _ = add_square(scene)
    mesh.set_morph_targets([np.zeros((4, 3))] * 2)
    mesh.morph_weights = [0.25, 0.5]
    keys = np.random.default_rng(0).normal(size=(6, 3))
    clip = scene.add_animation(
        "clip",
        [
            ps.Channel(step, "translation", [1, 3], keys[:2], "step"),
            ps.Channel(linear, "scale", [1, 3], keys[:2]),
            ps.Channel(cubic, "translation", [1, 3], keys, "cubic"),
            ps.Channel(turning, "rotation", [1, 3], [(0, 0, 0, 1), -np.array(QUARTER_TURN)]),
            ps.Channel(mesh, "weights", [1, 3], [(0, 1), (1, 3)]),
        ],
    )
    assert (clip.duration, clip.time, scene.animation("clip")) == (3, None, clip)

    for time, share in [(-5, 0), (1.5, 0.25), (2.8, 0.9), (99, 1)]:
        clip.time = time
        assert clip.time == np.clip(time, 0, 3)
        np.testing.assert_allclose(step.transform[:3, 3], keys[int(share)])
        np.testing.assert_allclose(np.diag(linear.transform)[:3], keys[0] + share * (keys[1] - keys[0]))
        np.testing.assert_allclose(cubic.transform[:3, 3], hermite(2 * share, 2, keys[1], keys[2], keys[4], keys[3]))
        expected = transform(share * np.pi / 2, (1, 2, 3)) @ np.diag([-2, 2, 2, 1])
        np.testing.assert_allclose(turning.transform, expected, atol=1e-12)
        np.testing.assert_allclose(mesh.morph_weights, (share, 1 + 2 * share))

    revision = scene.revision
    clip.time = 3
    assert scene.revision == revision
    step.remove()
    clip.time = None
    np.testing.assert_array_equal(cubic.transform, np.eye(4))
    assert list(mesh.morph_weights) == [0.25, 0.5]
    clip.remove()
    assert (clip.exists, scene.animations) == (False, [])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda s, m, g: m.set_skin([[0]] * 3, [[1]] * 3), "joints: expected 4 rows"),
        (lambda s, m, g: m.set_skin([[0]] * 4, [[-1]] * 4), "weights: .*-1"),
        (lambda s, m, g: m.set_skin([[0.5]] * 4, [[1]] * 4), "joints: .*0.5"),
        (lambda s, m, g: m.set_joint_groups([g], [np.eye(4)]), "with a skin"),
        (lambda s, m, g: m.set_morph_targets([np.full((4, 3), np.nan)]), r"targets\[0\].positions"),
        (lambda s, m, g: setattr(m, "morph_weights", [1]), "one for each morph target"),
        (lambda s, m, g: g.set_trs((0, 0, 0), (0, 0, 0, 0)), "rotation"),
        (lambda s, m, g: s.add_animation("a", [ps.Channel(g, "scale", [2, 1], np.ones((2, 3)))]), "never fall"),
        (lambda s, m, g: s.add_animation("a", [ps.Channel(g, "scale", [1], np.ones((1, 3)), "cubic")]), "3 rows"),
        (lambda s, m, g: s.add_animation("a", [ps.Channel(m, "scale", [1], np.ones((1, 3)))]), "a group for all else"),
    ],
)
def test_a_bad_argument_is_named_and_changes_nothing(call, words):
    scene = ps.Scene()
    mesh, group = add_square(scene)[0], scene.add_group("group")
    revision = scene.revision
    with pytest.raises(ps.InvalidArgumentError, match=words):
        call(scene, mesh, group)
    assert scene.revision == revision
