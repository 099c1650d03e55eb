"""The index map of many views of a file, drawn on Dask workers. It writes them to index_maps.npz and views.json.

Scenes and views stay in the process that made them. What travels is a path, viewpoints and arrays.
"""

import argparse
from pathlib import Path

import numpy as np
from distributed import Client, LocalCluster
from numpy.typing import NDArray

import pickscope as ps


def index_maps(path: Path, viewpoints: list[ps.Viewpoint]) -> NDArray[np.int64]:
    """Runs on a worker, which loads and uploads the scene once for the whole batch."""
    view = ps.View(ps.load(path))
    maps = []
    for viewpoint in viewpoints:
        view.viewpoint = viewpoint
        maps.append(view.maps(index=True).index)
    return np.stack(maps)


def cameras_around(scene: ps.Scene, count: int, size: tuple[int, int]) -> list[ps.Viewpoint]:
    """A spiral over a sphere. Framing a scene needs no device."""
    view = ps.View(scene, size=size)
    viewpoints = []
    for i in range(count):
        y, turn = 1 - (2 * i + 1) / count, i * np.pi * (3 - np.sqrt(5))
        view.look_at((np.sqrt(1 - y * y) * np.sin(turn), y, np.sqrt(1 - y * y) * np.cos(turn)), (0, 0, 0))
        view.fit()
        viewpoints.append(view.viewpoint)
    return viewpoints


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="a mesh or a cloud that every worker can read")
    parser.add_argument("--views", type=int, default=24)
    parser.add_argument("--size", type=int, nargs=2, default=(320, 240))
    parser.add_argument("--scheduler", help="the address of a cluster; by default two workers start on this machine")
    arguments = parser.parse_args()

    scene = ps.load(arguments.file)
    viewpoints = cameras_around(scene, arguments.views, tuple(arguments.size))
    batches = [viewpoints[start : start + 6] for start in range(0, len(viewpoints), 6)]

    cluster = arguments.scheduler or LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with Client(cluster) as client:
        futures = [client.submit(index_maps, arguments.file.resolve(), batch) for batch in batches]
        maps = np.concatenate(client.gather(futures))
    if isinstance(cluster, LocalCluster):
        cluster.close()

    np.savez_compressed("index_maps.npz", index=maps)
    ps.save_views("views.json", viewpoints)
    structure = scene.structures[0]
    total = structure.count(structure.elements[0])
    print(f"{len(maps)} views see {len(np.unique(maps[maps >= 0]))} of the {total} {structure.elements[0]}s")


if __name__ == "__main__":
    main()
