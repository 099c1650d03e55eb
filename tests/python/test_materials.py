"""Textures, alpha, lights and environments, against what the glTF specification works out to."""

import numpy as np
import pytest
from paths import GPU, PATHS, Path, add_square

import pickscope as ps


def to_linear(srgb):
    return np.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)


def to_bytes(linear):
    linear = np.clip(linear, 0, 1)
    return 255 * np.where(linear <= 0.0031308, 12.92 * linear, 1.055 * linear ** (1 / 2.4) - 0.055)


def square_with(**material):
    scene = ps.Scene()
    mesh, uv = add_square(scene)
    mesh.set_material(ps.Material(**material), uv0=uv)
    return scene, mesh


def picture(scene, side=16):
    view = GPU.view(scene, side)
    view.tone_map = "clip"
    return view.render()[..., :3].astype(float)


@pytest.mark.parametrize("way", PATHS)
def test_a_pick_goes_through_the_holes_of_a_mask(way, monkeypatch):
    path = Path(way, monkeypatch)
    image = np.ones((2, 2, 4))
    image[[0, 1], [0, 1], 3] = 0.4
    scene, mesh = square_with(name="net", base_color_texture=ps.Texture(image, magnify="nearest"), alpha_mode="mask")
    add_square(scene, "back", z=-1)
    view = path.view(scene, 16)
    names = [path.at(view, x, y).structure.name for y in (2, -2) for x in (-2, 2)]
    assert names == ["back", "square", "square", "back"]
    hit = path.at(view, 2.2, 1.2)
    assert (hit.material.name, hit.uv) == ("net", pytest.approx((6.25 / 8, 5.25 / 8)))

    mesh.material = ps.Material(base_color_texture=ps.Texture(image), alpha_mode="mask", alpha_cutoff=0.3)
    assert path.at(view, -2, 2).structure == mesh


def test_a_blended_material_shows_what_is_behind_it():
    scene, _ = square_with(base_color=(1, 0, 0, 0.25), alpha_mode="blend", unlit=True)
    add_square(scene, "back", z=-1)[0].material = ps.Material(base_color=(0, 1, 0, 0.1), unlit=True)
    np.testing.assert_allclose(picture(scene)[8, 8], to_bytes(np.array([0.25, 0.75, 0])), atol=1)


@pytest.mark.parametrize("level", [0, 1, 2, 2.5, 3, 4, 5])
def test_a_minified_checkerboard_shows_its_mip_level(level):
    # Red, green and blue have squares of 2, 4 and 8 texels, so each level greys out one more.
    y, x = np.mgrid[:64, :64]
    levels = [np.stack([(x // size + y // size) % 2 for size in (2, 4, 8)], axis=-1).astype(float)]
    while len(levels[-1]) > 1:
        half = len(levels[-1]) // 2
        levels.append(levels[-1].reshape(half, 2, half, 2, 3).mean(axis=(1, 3)))
    scale = 2**level * 16 / 64
    texture = ps.Texture(
        levels[0], 0, True, (scale, -scale), offset=(0.003, scale + 0.003), magnify="nearest", minify="nearest"
    )
    scene, _ = square_with(base_color_texture=texture, unlit=True)

    def sampled(image):
        texels = (((np.arange(16) + 0.5) / 16 * scale + 0.003) * len(image)).astype(int) % len(image)
        return image[np.ix_(texels, texels)]

    expected = (sampled(levels[int(level)]) + sampled(levels[int(np.ceil(level))])) / 2
    np.testing.assert_allclose(to_linear(picture(scene) / 255), expected, atol=0.01)


@pytest.mark.parametrize(("wrap", "row"), [("repeat", "01010101"), ("clamp", "00011111"), ("mirror", "10011001")])
def test_wrap_modes(wrap, row):
    texture = ps.Texture([[0.0, 1.0]], scale=(4, 1), offset=(-1, 0), wrap_u=wrap, magnify="nearest", mipmap=None)
    scene, _ = square_with(base_color_texture=texture, unlit=True)
    assert list(picture(scene)[3, ::2, 0]) == [255 * int(digit) for digit in row]


def test_factors_textures_on_both_uv_sets_and_vertex_colours_multiply():
    scene = ps.Scene()
    mesh, uv = add_square(scene)
    texture = ps.Texture([[(1.0, 1, 1), (0.6, 0.8, 1)]], uv_set=1)
    mesh.set_material(
        ps.Material(base_color=(0.9, 0.5, 0.7), base_color_texture=texture, unlit=True),
        uv0=uv,
        uv1=mesh.add_uv("second", [(0.75, 0.5)] * 4),
        colors=mesh.add_color("tint", [(1, 0.8, 0.4)] * 4),
    )
    expected = to_linear(np.array([(0.9, 0.5, 0.7), (0.6, 0.8, 1), (1, 0.8, 0.4)])).prod(axis=0)
    np.testing.assert_allclose(picture(scene)[2, 2], to_bytes(expected), atol=1)


def test_samplers_filter_as_shaders_do_and_leave_them_the_images_past_the_limit(monkeypatch):
    # With the least limits, a device that can index textures has room for six images. Otherwise lavapipe has none.
    random = np.random.default_rng(1)
    scene, pictures = ps.Scene(), []
    tiles = [add_square(scene, f"tile {i}") for i in range(9)]

    def paint(i):
        mesh, uv = tiles[i]
        mesh.transform = [[1 / 3, 0, 0, (i % 3 - 1) * 8 / 3], [0, 1 / 3, 0, (i // 3 - 1) * 8 / 3], *np.eye(4)[2:]]
        texture = ps.Texture(
            random.random((5 + 9 * i, 11, 3)),
            scale=(1.7, 2.3),
            wrap_u=("repeat", "clamp", "mirror")[i % 3],
            wrap_v=("repeat", "clamp", "mirror")[i // 3],
            mipmap=("linear", "nearest", None)[i % 4 % 3],
        )
        mesh.set_material(ps.Material(base_color_texture=texture, unlit=True), uv0=uv)

    # New images take the numbers of those that they replace, and an image that two tiles share stays for the second.
    for repainted in range(9), (0, 7), (2,), (3, 4, 5):
        for i in repainted:
            paint(i)
        if repainted == (0, 7):
            tiles[8][0].set_material(tiles[2][0].material, uv0=tiles[8][1])
        monkeypatch.delenv("PICKSCOPE_MIN_LIMITS", raising=False)
        pictures.append(picture(scene, 72))
        monkeypatch.setenv("PICKSCOPE_MIN_LIMITS", "1")
        np.testing.assert_allclose(picture(scene, 72), pictures[-1], atol=3)
    assert np.abs(np.diff(pictures, axis=0)).max(axis=(1, 2, 3)).min() > 50


def brdf(normal, to_light, base, metallic, roughness):
    """Appendix B of glTF 2.0, times the cosine at the light, for an eye along +z."""
    half = to_light + np.array([0, 0, 1])
    half /= np.linalg.norm(half, axis=-1, keepdims=True)
    n_l, n_h = (np.maximum(v @ normal, 0)[..., None] for v in (to_light, half))
    n_v, a2 = normal[2], roughness**4
    distribution = a2 / (np.pi * (n_h**2 * (a2 - 1) + 1) ** 2)
    visibility = 0.5 / (n_l * np.sqrt(a2 + (1 - a2) * n_v**2) + n_v * np.sqrt(a2 + (1 - a2) * n_l**2))
    specular, grazing = distribution * visibility, (1 - half[..., 2:]) ** 5
    fresnel = 0.04 + 0.96 * grazing
    dielectric = (1 - fresnel) * base / np.pi + fresnel * specular
    return n_l * ((1 - metallic) * dielectric + metallic * specular * (base + (1 - base) * grazing))


@pytest.mark.parametrize(("kind", "metallic"), [("directional", 0), ("point", 1), ("spot", 0.5)])
def test_a_light_gives_what_the_specification_says(kind, metallic):
    base = np.array([0.9, 0.6, 0.3])
    scene, _ = square_with(base_color=base, metallic=metallic, roughness=0.6)
    scene.environment = ps.Environment(intensity=0)
    position, direction = np.array([1, 0.5, 3]), np.array([-0.36, 0.48, -0.8])
    intensity = 2 if kind == "directional" else 15
    light = scene.add_light(kind, direction=direction, intensity=intensity, range=6, inner_angle=15, outer_angle=40)
    light.group = scene.add_group("lamp")
    light.group.set_trs(position)

    x, y = np.meshgrid(np.arange(16) / 2 - 3.75, 3.75 - np.arange(16) / 2)
    offset = position - np.stack([x, y, 0 * x], axis=-1)
    distance = np.linalg.norm(offset, axis=-1, keepdims=True)
    to_light, arriving = offset / distance, intensity * np.clip(1 - (distance / 6) ** 4, 0, 1) / distance**2
    if kind == "spot":
        inner, outer = np.cos(np.radians([15, 40]))
        arriving *= np.clip((-to_light @ direction - outer) / (inner - outer), 0, 1)[..., None] ** 2
    if kind == "directional":
        to_light, arriving = 0 * offset - direction, intensity
    expected = arriving * brdf(np.array([0, 0, 1]), to_light, to_linear(base), metallic, 0.6)
    assert expected.max() > 0.2
    np.testing.assert_allclose(picture(scene), to_bytes(expected), atol=1.5)
    light.group.visible = False
    assert picture(scene).max() == 0


@pytest.mark.parametrize("frame", ["from the uvs", "given", "skinned"])
def test_a_normal_texture_tilts_the_surface(frame):
    texel = np.array([[[180, 200, 220]]], np.uint8)
    normal = texel[0, 0] / 127.5 - 1
    scene, mesh = square_with(normal_texture=ps.Texture(texel), roughness=1)
    if frame != "from the uvs":
        mesh.set_normals([(0, 0, 1)] * 4)
        mesh.set_tangents([(1, 0, 0, 1)] * 4)
    if frame == "skinned":
        mesh.set_skin([[0]] * 4, [[1]] * 4)
        mesh.joint_transforms = [[(0, -1, 0, 0), (1, 0, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)]]
        normal = np.array([-normal[1], normal[0], normal[2]])
    scene.environment = ps.Environment(intensity=0)
    to_light = np.array([0.48, 0.36, 0.8])
    scene.add_light("directional", direction=-to_light, intensity=2)
    expected = 2 * brdf(normal / np.linalg.norm(normal), to_light, np.ones(3), 0, 1)
    np.testing.assert_allclose(picture(scene)[5, 9], to_bytes(expected), atol=1.5)


@pytest.mark.parametrize("count", [40, 1200])
def test_culling_lights_changes_no_pixel(count):
    random = np.random.default_rng(count)
    scene, _ = square_with(roughness=0.4)
    add_square(scene, "nearer", half=1.5, z=2)[0].material = ps.Material()
    for k in range(count):
        place, direction = random.uniform((-4, -4, 0), (4, 4, 3)), random.normal(size=3)
        kind = "spot" if k % 2 else "point"
        scene.add_light(kind, position=place, direction=direction, intensity=10 / count, range=random.uniform(0.5, 4))
    view = ps.View(scene, size=(70, 50), style="plain")
    view.look_at((3, -4, 8), (0, 0, 0))
    culled = view.render()
    view.light_culling = False
    np.testing.assert_array_equal(view.render(), culled)
    assert len(np.unique(culled[..., 0])) > 50


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize("side", [1, -1])
def test_only_a_back_face_reverses_its_normals(side, mirrored):
    # As where a morph folds a surface over: the normals point along +y, and a little into the square.
    scene, mesh = square_with(metallic=0, roughness=1)
    mesh.set_normals([(0, 1, -0.1)] * 4)
    mesh.smooth, mesh.transform = True, np.diag([-1 if mirrored else 1, 1, 1, 1])
    scene.environment = ps.Environment(intensity=0)
    light = scene.add_light("directional", intensity=2)
    view = GPU.view(scene, 16)
    view.camera = ps.Camera(eye=(0, 10 * side, 10 * side), target=(0, 0, 0), ortho=8)
    brightness = {}
    for source in 1, -1:
        light.direction = (0, -source, 0)
        brightness[source] = view.render()[8, 8, 0]
    assert brightness[side] > 150 and brightness[-side] == 0


@pytest.mark.parametrize(("metallic", "roughness"), [(0, 0.1), (0, 1), (1, 0), (1, 0.7)])
def test_a_white_surface_vanishes_in_an_even_environment(metallic, roughness):
    scene, _ = square_with(metallic=metallic, roughness=roughness)
    scene.environment = EVEN
    np.testing.assert_allclose(picture(scene), to_bytes(0.5), atol=1.5)


EVEN = ps.Environment(np.full((4, 8, 3), 0.5))


def test_occlusion_darkens_the_environment_and_emission_adds_to_it():
    scene, _ = square_with(
        occlusion_texture=ps.Texture([[0.2]]), occlusion_strength=0.5, emissive=(1, 0, 0), emissive_strength=0.4
    )
    scene.environment = EVEN
    np.testing.assert_allclose(picture(scene)[8, 8], to_bytes(np.array([0.7, 0.3, 0.3])), atol=1.5)


def test_a_mirror_shows_a_radiance_file(tmp_path):
    # Its left half, which lies toward -z, is red. One row is run-length coded, and one is not.
    coded = b"\2\2\0\x08" + b"\x84\x80\x84\0" + b"\x84\0\x84\x40" + b"\x08" + bytes(8) + b"\x88\x81"
    whole = b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 8\n" + coded + b"\x80\0\0\x81" * 4 + b"\0\x40\0\x81" * 4
    (tmp_path / "sky.hdr").write_bytes(whole)
    sky = ps.load_panorama(tmp_path / "sky.hdr")
    np.testing.assert_array_equal(sky, [[(1, 0, 0)] * 4 + [(0, 0.5, 0)] * 4] * 2)

    scene, _ = square_with(metallic=1, roughness=0)
    sky = ps.Environment(sky).panorama
    for rotation, seen in [(0, (0, 0.5, 0)), (180, (1, 0, 0))]:
        scene.environment = ps.Environment(sky, rotation=rotation)
        np.testing.assert_allclose(picture(scene)[8, 8], to_bytes(np.array(seen)), atol=2)

    for length in range(len(whole)):
        (tmp_path / "cut.hdr").write_bytes(whole[:length])
        with pytest.raises(ps.FormatError, match=r"cut\.hdr"):
            ps.load_panorama(tmp_path / "cut.hdr")
