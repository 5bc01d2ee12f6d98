// Patches: rectangles of the chart, and the parts of the surface that they stand for.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "solvers/crossings/chart.hpp"
#include "solvers/crossings/shapes.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

struct Patches;

/// A sample of a patch's normal lies this share of the way to its side, so that where that side is a ridge it sees the
/// patch's own face.
inline constexpr double inset = 1 - 1e-6;
/// The places, from -1 to 1, at which a patch's normals are sampled each way.
inline constexpr std::array sample_places{-inset, -inset / 3, inset / 3, inset};
static_assert(sample_places.size() % lanes == 0);
/// A normal shorter than this, per unit of s and per radian, is mere rounding at a ridge or a tip.
inline constexpr double least_area = 1e-9;

/// Where a patch lies in the coordinates of Newton's method: the path's s, not the chart's depth.
struct Cell {
  Vector place;                ///< Its middle: the s, then the cosine and sine of the whitened angle.
  std::array<double, 2> half;  ///< Its half-widths, in s and in radians.
};

/// A patch's "parts" are the patches into which it is divided. Pairs, such as `middle` and `halve`, hold a value for
/// the depth and then one for the angle.
struct Patch {
  [[nodiscard]] Cell cell() const;
  /// Whether this unit vector may lie within the patch's `bearings`. Bearings swing most very near the tip, so with
  /// `near_tip` a patch whose bearings are widely spread always counts.
  [[nodiscard]] bool lies_towards(const Vector& way, bool near_tip) const;
  /// Whether it is wide enough, given rounding, to be divided.
  [[nodiscard]] bool is_divisible() const;
  /// The unit normals at which a fold would show: at its four corners, and on the path's kinks within it. They are zero
  /// where it has none. `chart` must be smooth.
  [[nodiscard]] const std::vector<V3>& telling_normals(Chart& chart) const;

  std::array<double, 2> middle{};
  std::array<double, 2> half{};  ///< From its middle to its sides.
  int level = 0;                 ///< How many divisions made it.
  double s = 0;                  ///< The path's s at its middle.
  double half_s = 0;

  Sheet<Vector, double> sheet;
  /// The indices of the jumps that happen within it. `sheet` leaves them out, and its boxes are wide enough to hold it
  /// with or without them.
  std::vector<std::uint32_t> jumps;
  bool several_sheets = false;  ///< Some of those jumps change its forces.

  // The members from here to `bearings` are derived from its samples: see Shapes.
  std::array<bool, 2> halve{};
  std::array<bool, 2> parts_trusted{};
  bool parts_by_sheet = false;  ///< Its parts are to be split into one patch for each of their sheets.
  std::array<Vector, 3> bends;
  double radius = 0;
  std::size_t tip = 0;  ///< The nearer tip: 0 in tension, 1 in compression.
  double extent = 0;    ///< None of its points lies farther from that tip.
  /// Where a cracked tip lies at zero load: the least and the greatest components of the unit vectors from there to the
  /// patch's points.
  std::array<Vector, 2> bearings;

  bool kept = false;  ///< The survey keeps it, and so may keep its parts too.
  Memo<Patches> parts;
  Memo<std::vector<V3>> known_normals;
};

/// How the lines of a pencil meet a patch: they leave all over it (`out`), enter all over it (`in`), or it is undecided
/// (`mixed`). At a `ledge` they leave, but at so shallow an angle that a jump moves their crossings far.
enum class Facing : std::uint8_t { mixed, out, ledge, in };

/// The facings that have been found so far for one vector's worth of patches, by pencil and lane. All threads share it.
class Facings {
 public:
  [[nodiscard]] bool all_face_out(Pencil pencil) const {
    return (~bits(pencil) & flag(Facing::out) * ((1U << lanes) - 1)) == 0;
  }
  [[nodiscard]] std::optional<Facing> of(Pencil pencil, std::size_t lane) const {
    for (const Facing each : {Facing::mixed, Facing::out, Facing::ledge, Facing::in}) {
      if ((bits(pencil) >> lane & flag(each)) != 0) return each;
    }
    return std::nullopt;
  }
  void note(Pencil pencil, std::size_t lane, Facing facing) const {
    bits_[static_cast<std::size_t>(pencil)].fetch_or(flag(facing) << lane, std::memory_order_relaxed);
  }

 private:
  /// The bit that stands for this facing in lane 0. Shifting it left by a lane's index gives that lane's bit.
  static unsigned flag(Facing facing) { return 1U << static_cast<unsigned>(facing) * lanes; }
  [[nodiscard]] unsigned bits(Pencil pencil) const {
    return bits_[static_cast<std::size_t>(pencil)].load(std::memory_order_relaxed);
  }
  mutable std::array<std::atomic<unsigned>, 2> bits_{};
};

struct Patches {
  std::vector<Patch> each;
  std::vector<Shapes> shapes;    ///< Patch i is in lane i % lanes of element i / lanes.
  std::vector<Facings> facings;  ///< Indexed as `shapes` is.
};

/// The jumps of a section: what changes each time that the edge of a stress block passes a bar.
struct Jumps {
  /// A block's edge, in the state itself or in the balanced state that phi refers to.
  struct Edge {
    std::size_t material = 0;
    bool balanced = false;
  };
  struct Jump {
    Point at;
    std::size_t edge = 0;
    Sheet<Vector, double> change;
    double radius = 0;  ///< The radius of a round bar of the same area.
  };

  explicit Jumps(const Model& model);
  /// The forces that the bars displace once the block covers them all.
  [[nodiscard]] Vector all_displaced() const {
    Vector sum;
    for (const Jump& jump : each) sum = sum + jump.change.force;
    return sum;
  }

  std::vector<Edge> edges;
  std::vector<Jump> each;
};

/// The grid of patches whose sides lie at these depths and angles. A patch that is split by sheet appears once for each
/// of its sheets. `chart` must be smooth. Only the jumps within `parent` are considered, or all if it is null.
Patches cut_patches(Chart& chart, const Jumps& jumps, std::span<const double> depths, std::span<const double> angles,
                    const Patch* parent);

}  // namespace rcsection::detail::RCSECTION_TARGET
