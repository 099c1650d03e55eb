# shellcheck shell=bash
# What the scripts of this folder share. Each builds in build/platforms/NAME.
set -euo pipefail
cd "$(dirname "$(readlink -f "$0")")/../.."
build=$PWD/build/platforms/$(basename "$0")
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
scripts/setup build test wheel platforms
mkdir -p "$build"

# Configures as the release preset does, with further settings, but without Python and in large batches.
configure() {
    cmake --preset release -B "$build" --log-level=WARNING -DPython_EXECUTABLE= -DPICKSCOPE_SMALL_BATCHES=OFF "$@"
}
