/// Tools built on picks and maps.
#pragma once

#include <optional>
#include <pickscope/array.hpp>
#include <pickscope/camera.hpp>
#include <pickscope/hit.hpp>
#include <pickscope/scene.hpp>
#include <span>
#include <vector>

namespace pickscope {

/// Where to draw a marker on a surface.
struct Marker {
    Vec3 position{};
    Vec3 normal{};  ///< Of unit length, on the side that the eye sees.
};

/// Smooths a hover marker over time. It behaves the same at any frame rate and scene scale, and jumps when the
/// structure or instance changes or the surface breaks. Hits are never changed. Use it from one thread at a time.
class PICKSCOPE_API HoverTracker {
public:
    /// `half_life`: the seconds in which the marker closes half of its distance to the hit. 0 turns smoothing off.
    explicit HoverTracker(double half_life = 0.03);

    /// Advances by `seconds` toward the latest hit, and returns the marker. A miss hides it.
    std::optional<Marker> update(const std::optional<Hit>& hit, double seconds);

    /// Whether the marker has arrived, so that further updates with the same hit would not visibly move it.
    [[nodiscard]] bool settled() const;

private:
    double half_life_;
    std::optional<Hit> target_;
    std::optional<Marker> marker_;
};

/// Unit world normals facing the eye, from `height` rows of `width` depths along the view axis, by finite
/// differences. Neighbours across a silhouette are skipped. A depth that is not finite and positive is a hole; the
/// normal is NaN there, and where no neighbours remain.
[[nodiscard]] PICKSCOPE_API std::vector<Vec3> normals_from_depth(const Array& depth, const Viewpoint& viewpoint);

/// A label for each pixel of a viewpoint: `height` rows of `width` whole numbers. Negative ones cast no vote.
struct LabelImage {
    Viewpoint viewpoint;
    Array labels;
};

/// The outcome of a vote, for each element.
struct LabelVotes {
    std::vector<std::int64_t> labels;  ///< The label with the most votes, the lowest in a tie; -1 with none.
    std::vector<std::int64_t> votes;   ///< The number of votes for that label.
    std::vector<std::int64_t> total;   ///< The number of votes for any label.
};

/// For `vote_labels`.
struct VoteOptions {
    /// The kind to label: by default the structure's first. A pixel votes for what a pick of this kind returns there.
    std::optional<Element> element;
    Progress on_progress;
};

/// Carries labels from images onto a structure. The rest of the scene occludes it, and all instances vote together.
/// Cameras neither occlude nor take votes.
[[nodiscard]] PICKSCOPE_API LabelVotes vote_labels(const Scene& scene, const Structure& structure,
                                                   std::span<const LabelImage> images, const VoteOptions& options = {});

}  // namespace pickscope
