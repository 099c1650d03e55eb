"""Models that COLMAP itself writes, against its own projections."""

import numpy as np
import pycolmap
import pytest
from loaded import ids
from numpy.testing import assert_allclose

MODELS = [model for model in pycolmap.CameraModelId.__members__.values() if int(model) >= 0]


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_every_camera_model(load, tmp_path, model, binary):
    lens = pycolmap.Camera.create_from_model_id(1, model, 900.0, 1024, 768)
    options = pycolmap.SyntheticDatasetOptions(num_rigs=2, num_frames_per_rig=2, num_points3D=20)
    options.camera_model_id, options.camera_params = model, lens.params
    written = pycolmap.synthesize_dataset(options)
    (written.write_binary if binary else written.write_text)(str(tmp_path))

    is_panorama = model.name == "EQUIRECTANGULAR"
    distorts = model.name.endswith("FISHEYE") or model.name == "FOV"
    cloud, *cameras = load("", warns=["see all around"] if is_panorama else ["distortion"] if distorts else [])
    assert (cloud.count("point"), len(cameras)) == (20, 4)
    assert_allclose(cloud.positions, [written.points3D[i].xyz for i in ids(cloud)])
    for camera in cameras:
        image = written.images[ids(camera)[0]]
        assert (camera.name, camera.viewpoint().size) == (image.name, (1024, 768))
        assert_allclose(camera.positions[0], image.projection_center(), atol=1e-9)
        # On its axis every lens agrees with a pinhole.
        ahead = [image.projection_center() + image.viewing_direction()]
        points = ahead if is_panorama or distorts else cloud.positions
        expected = [image.project_point(point) for point in points]
        assert_allclose(camera.viewpoint().project(np.array(points))[:, :2], expected, atol=1e-6)
