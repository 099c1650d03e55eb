// An edge's number is the rank of its first halfedge among all first halfedges. So threads can find the first halfedges
// independently, each for the edges of its own vertices, and a prefix sum then gives the numbers.
#include "geometry/edges.hpp"

#include <algorithm>
#include <atomic>
#include <unordered_map>

#include "base/memory.hpp"
#include "base/parallel.hpp"

// Has every call in a function inlined.
#ifdef __GNUC__
#define PICKSCOPE_FLATTEN __attribute__((flatten))
#else
#define PICKSCOPE_FLATTEN
#endif

namespace pickscope::geometry {
namespace {

constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

/// Work is handed out in blocks of so many faces.
constexpr std::size_t block_faces = 1 << 12;

std::size_t block_count(const Polygons& polygons) { return (polygons.size() + block_faces - 1) / block_faces; }

std::uint32_t first_face(const Polygons& polygons, std::size_t block) {
    return static_cast<std::uint32_t>(std::min(block * block_faces, polygons.size()));
}

std::uint32_t first_halfedge(const Polygons& polygons, std::size_t block) {
    return polygons.begin(first_face(polygons, block));
}

/// Calls `action(halfedge, from, to)` for each halfedge of a block, in order.
template <class Action>
void for_each_halfedge(const Polygons& polygons, std::size_t block, const Action& action) {
    const std::uint32_t* vertices = polygons.vertices.data();
    const std::uint32_t* offsets = polygons.all_triangles() ? nullptr : polygons.offsets.data();
    const std::uint32_t end_face = first_face(polygons, block + 1);
    std::uint32_t halfedge = first_halfedge(polygons, block);
    for (std::uint32_t face = first_face(polygons, block); face < end_face; ++face) {
        const std::uint32_t end = offsets != nullptr ? offsets[face + 1] : halfedge + 3;
        const std::uint32_t start = vertices[halfedge];
        std::uint32_t from = start;
        for (; halfedge + 1 < end; ++halfedge) {
            const std::uint32_t to = vertices[halfedge + 1];
            action(halfedge, from, to);
            from = to;
        }
        action(halfedge++, from, start);
    }
}

/// Remembers the first halfedge of each pair of vertices. Each vertex has a short list of its edges to higher ones,
/// which stays in the cache where a hash table would not. Only a vertex of great valence spills into one.
class EdgeTable {
public:
    /// `latest` is the head of each vertex's list, at first `none`. Tables that share it have different lower vertices.
    EdgeTable(std::uint32_t* latest, std::size_t expected_edges) : latest_(latest) {
        base::reserve_large(entries_, expected_edges);
    }

    [[nodiscard]] std::size_t size() const { return entries_.size() + spilled_.size(); }

    /// The halfedge with which a pair first came, which may be this one.
    std::uint32_t first_of(std::uint32_t halfedge, std::uint32_t low, std::uint32_t high) {
        int length = 0;
        for (std::uint32_t edge = latest_[low]; edge != none; edge = entries_[edge].earlier, ++length) {
            if (entries_[edge].high == high) return entries_[edge].first;
        }
        if (length == longest_list) return spill(halfedge, low, high);
        const auto edge = static_cast<std::uint32_t>(entries_.size());
        entries_.emplace_back(high, latest_[low], halfedge);
        latest_[low] = edge;
        return halfedge;
    }

private:
    static constexpr int longest_list = 24;

    struct Entry {
        Entry(std::uint32_t to, std::uint32_t next, std::uint32_t halfedge)
            : high(to), earlier(next), first(halfedge) {}

        std::uint32_t high;
        std::uint32_t earlier;
        std::uint32_t first;
    };

    [[gnu::noinline]] std::uint32_t spill(std::uint32_t halfedge, std::uint32_t low, std::uint32_t high) {
        return spilled_.try_emplace(std::uint64_t{low} << 32 | high, halfedge).first->second;
    }

    std::uint32_t* latest_;
    std::vector<Entry> entries_;
    std::unordered_map<std::uint64_t, std::uint32_t> spilled_;
};

/// Which thread has which edges: that of an edge's lower vertex. The threads take turns at runs of vertices.
class Owners {
public:
    Owners(const Polygons& polygons, std::size_t vertex_count, std::size_t threads)
        : of_run_((vertex_count >> run_bits) + 1),
          of_block_(block_count(polygons)),
          count_(std::clamp<std::size_t>(std::min(threads, of_run_.size()), 1, 64)) {
        for (std::size_t run = 0; run < of_run_.size(); ++run) of_run_[run] = run % count_;
        base::parallel_for(of_block_.size(), 16, [&](std::size_t begin, std::size_t end) {
            for (std::size_t block = begin; block < end; ++block) of_block_[block] = owners_in(polygons, block);
        });
    }

    [[nodiscard]] std::size_t count() const { return count_; }
    [[nodiscard]] std::size_t of_vertex(std::uint32_t vertex) const { return of_run_[vertex >> run_bits]; }

    /// In most meshes a block uses few runs, so that most threads can skip it.
    [[nodiscard]] bool has_part_in(std::size_t thread, std::size_t block) const {
        return (of_block_[block] >> thread & 1U) != 0;
    }

private:
    static constexpr int run_bits = 15;

    [[nodiscard]] std::uint64_t owners_in(const Polygons& polygons, std::size_t block) const {
        std::uint64_t owners = 0;
        for (std::uint32_t i = first_halfedge(polygons, block), end = first_halfedge(polygons, block + 1); i < end;
             ++i) {
            owners |= std::uint64_t{1} << of_vertex(polygons.vertices[i]);
        }
        return owners;
    }

    std::vector<std::uint8_t> of_run_;
    std::vector<std::uint64_t> of_block_;  ///< A bit for each thread.
    std::size_t count_;
};

struct FirstHalfedges {
    Indices of_halfedge;  ///< For each halfedge, the first one of its edge.
    Indices before;       ///< For each block and then the end, how many first halfedges come before it.
};

FirstHalfedges find_first_halfedges(const Polygons& polygons, std::size_t vertex_count, std::size_t threads) {
    const Owners owners(polygons, vertex_count, threads);
    FirstHalfedges firsts{base::large_vector<std::uint32_t>(polygons.vertices.size()),
                          Indices(block_count(polygons) + 1)};
    Indices latest(vertex_count, none);
    std::vector<std::atomic<std::uint32_t>> in_block(block_count(polygons));

    const auto find_own = [&](std::size_t thread) PICKSCOPE_FLATTEN {
        EdgeTable table(latest.data(), polygons.vertices.size() / owners.count() + 1);
        std::uint32_t* found = firsts.of_halfedge.data();
        for (std::size_t block = 0; block < in_block.size(); ++block) {
            if (!owners.has_part_in(thread, block)) continue;
            const std::size_t known = table.size();
            for_each_halfedge(polygons, block, [&](std::uint32_t halfedge, std::uint32_t from, std::uint32_t to) {
                const std::uint32_t low = std::min(from, to);
                if (owners.of_vertex(low) == thread)
                    found[halfedge] = table.first_of(halfedge, low, std::max(from, to));
            });
            in_block[block] += static_cast<std::uint32_t>(table.size() - known);
        }
    };
    base::parallel_for(owners.count(), 1, [&](std::size_t begin, std::size_t end) {
        for (std::size_t thread = begin; thread < end; ++thread) find_own(thread);
    });
    for (std::size_t block = 0; block < in_block.size(); ++block) {
        firsts.before[block + 1] = firsts.before[block] + in_block[block];
    }
    return firsts;
}

/// Turns a range of `FirstHalfedges::of_halfedge` into edge numbers, from `next` up. Returns the halfedges that it
/// has to leave, because their first one lies before the range.
Indices number_range(Indices& numbers, std::uint32_t begin, std::uint32_t end, std::uint32_t next) {
    Indices left;
    for (std::uint32_t i = begin; i < end; ++i) {
        const std::uint32_t first = numbers[i];
        if (first < begin) {
            left.push_back(i);
            continue;
        }
        // With no branch: a first halfedge reads back its own new number.
        numbers[i] = next;
        numbers[i] = numbers[first];
        next += first == i ? 1 : 0;
    }
    return left;
}

}  // namespace

Edges number_edges(const Polygons& polygons, std::size_t vertex_count, std::size_t threads) {
    FirstHalfedges firsts = find_first_halfedges(polygons, vertex_count, threads);
    Indices& numbers = firsts.of_halfedge;
    std::vector<Indices> left(block_count(polygons));  // By the first block of a range.
    base::parallel_for(left.size(), 8, [&](std::size_t begin, std::size_t end) {
        left[begin] =
            number_range(numbers, first_halfedge(polygons, begin), first_halfedge(polygons, end), firsts.before[begin]);
    });
    base::parallel_for(left.size(), 8, [&](std::size_t begin, std::size_t end) {
        for (std::size_t block = begin; block < end; ++block) {
            for (const std::uint32_t halfedge : left[block]) numbers[halfedge] = numbers[numbers[halfedge]];
        }
    });
    return {std::move(numbers), firsts.before.back()};
}

Indices edge_ends(const Polygons& polygons, const Edges& edges) {
    Indices ends;
    ends.reserve(2 * edges.count);
    for (std::size_t block = 0; block < block_count(polygons); ++block) {
        for_each_halfedge(polygons, block, [&](std::uint32_t halfedge, std::uint32_t from, std::uint32_t to) {
            if (edges.of_halfedge[halfedge] != ends.size() / 2) return;
            ends.push_back(from);
            ends.push_back(to);
        });
    }
    return ends;
}

std::uint32_t face_of(const Polygons& polygons, std::uint32_t corner) {
    if (polygons.all_triangles()) return corner / 3;
    const auto after = std::upper_bound(polygons.offsets.begin(), polygons.offsets.end(), corner);
    return static_cast<std::uint32_t>(after - polygons.offsets.begin() - 1);
}

}  // namespace pickscope::geometry
