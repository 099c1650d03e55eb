"""What programs and stored files rely on is still there."""

from pathlib import Path

import listing
import numpy as np
import pytest

import pickscope as ps

LISTED = listing.LISTING.read_text().splitlines()
SAMPLES = Path(__file__).with_name("samples")


@pytest.fixture(scope="module")
def present():
    return listing.current()


def test_no_entry_of_the_api_has_vanished(present):
    assert {line.split()[0] for line in LISTED} == {"c++", "python", "command", "json", "environment"}
    assert listing.vanished(LISTED, present) == []


def test_the_listing_is_whole(present):
    assert set(present) - set(LISTED) == set(), "run tests/api/listing.py"


@pytest.mark.parametrize(
    ("changed", "breaks"),
    [
        ("struct A { int a = 1; int b; }; void f(int x);", False),
        ("struct A { int a = 1; int b; int c; }; void f(int x, int y = {}); void g();", False),
        ("struct A { int b; int a = 1; }; void f(int x);", True),
        ("struct A { int a = 2; int b; }; void f(int x);", True),
        ("struct A { int a = 1; int bb; }; void f(int x);", True),
        ("struct A { int a = 1; int b; }; void f(double x);", True),
        ("struct A { int a = 1; int b; };", True),
    ],
)
def test_additions_pass_and_changes_do_not(changed, breaks):
    before = listing.cpp_entries("struct A { int a = 1; int b; }; void f(int x);")
    assert bool(listing.vanished(before, list(listing.cpp_entries(changed)))) == breaks


def test_views_of_version_1_open():
    front, plan, photo, posed = ps.load_views(SAMPLES / "views-1.json")
    assert (front.name, front.size) == ("front", (640, 480))
    assert front.camera == ps.Camera(eye=(0.1, 2, 3), target=(0, 0.5, 0), up=(0, 0, 1), fov=30)
    assert (plan.camera.ortho, plan.camera.near_clip, plan.camera.far_clip) == (4, 0.5, 20)
    for view in photo, posed:  # The same camera, as it is written and as OpenCV has it.
        np.testing.assert_allclose(view.project((1, 2, 1)), (319.5 + 125 + 0.5, 239.5 + 255 + 0.5, 4))


def test_a_selection_of_version_1_opens():
    scene = ps.Scene()
    square = scene.add_mesh("square", [(0, 0), (1, 0), (1, 1), (0, 1)], [(0, 1, 2), (0, 2, 3)])
    square.add_instance(np.eye(4))
    cloud = scene.add_points("nuée", np.eye(3))
    chosen = ps.Selection.load(scene, SAMPLES / "selection-1.json")
    assert len(chosen) == 5
    assert chosen.indices(square, "vertex", 0).tolist() == [0, 3]
    assert chosen.indices(square, "face", 1).tolist() == [1]
    assert chosen.indices(cloud).tolist() == [0, 2]
