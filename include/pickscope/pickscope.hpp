/// The whole public API. The comments in these headers are the reference.
///
/// Conventions: indices are 0-based and in the order of the user's array or file; positions are float64 in the
/// user's coordinates; world space is right-handed; pixel (0, 0) is the top-left one. Failures throw `Error` and leave
/// the scene unchanged. Every object may be used from any thread unless its comment says otherwise.
#pragma once

#include <pickscope/animation.hpp>
#include <pickscope/array.hpp>
#include <pickscope/camera.hpp>
#include <pickscope/devices.hpp>
#include <pickscope/error.hpp>
#include <pickscope/events.hpp>
#include <pickscope/files.hpp>
#include <pickscope/group.hpp>
#include <pickscope/hit.hpp>
#include <pickscope/light.hpp>
#include <pickscope/look.hpp>
#include <pickscope/maps.hpp>
#include <pickscope/material.hpp>
#include <pickscope/quantity.hpp>
#include <pickscope/scene.hpp>
#include <pickscope/selection.hpp>
#include <pickscope/slice_plane.hpp>
#include <pickscope/structure.hpp>
#include <pickscope/tools.hpp>
#include <pickscope/types.hpp>
#include <pickscope/view.hpp>
#include <pickscope/viewer.hpp>
#include <pickscope/volume.hpp>
