// The chart: coordinates for the surface of ultimate states.
//
// A point has a `depth` from -1 to 1, and an `angle`, which is that of the whitened curvature in degrees. The depth is
// the path's s, stretched near both ends.
//
// Towards each end of the path the regions come to rest, meaning that their stresses change no more, and so do the
// bars. A patch that straddled such a place could never be small enough for its quiet side. So the chart puts the first
// of the two places at a fixed depth, and ends at the second. Each tip is then exactly one edge of the chart, as a pole
// is on a map.
//
// Forces are "charted" by whitening them and dividing by the axial range. Unless a comment says otherwise, distances,
// radii and reaches in this folder are in charted forces, and so are shares of the axial range.
#pragma once

#include <vector>

#include "solvers/scales.hpp"
#include "solvers/ultimate/path.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// Between these depths, s is linear in the depth. Between the middle two, s equals the depth.
inline constexpr std::array depth_knots{-1.0, 0.0, 0.18, decompression, 0.75, 1.0};

/// The strains of a plane beyond which one group is at rest: its stress changes no more.
struct Plateau {
  Outline outline;
  double tension = 0;  ///< The strain in tension, given positive.
  double compression = 0;
  /// The depth ratio if the law is a block, and otherwise 0. For a block, `compression` has no meaning.
  double block = 0;
  bool region = false;
  double earliest = -1;  ///< The chart need not cover any s below this.
};

std::vector<Plateau> plateaus_of(const Model& model);

/// The angles of the sides of the coarsest patches: rising, once around, and ending 360 degrees after the first. They
/// include each angle at which a face of a part's hull lies along the neutral axis. The surface has ridges there,
/// and narrow bumps that no other angle would show.
std::vector<double> telling_angles(const Model& model, const std::vector<Plateau>& plateaus);

/// Whether UltimatePath::tangents holds all that changes the forces.
inline bool exact_tangents(const Model& model) {
  return !model.factoring || !(model.factoring->straight_to || model.factoring->uses_bending);
}

class Chart {
 public:
  /// A `smooth` chart has a smooth path: it leaves out the forces that bars displace from stress blocks.
  Chart(const Model& model, const std::vector<Plateau>& plateaus, bool smooth);

  [[nodiscard]] UltimatePath& path() { return path_; }
  [[nodiscard]] const Model& model() const { return path_.model(); }
  /// The direction of the axis of N: the charted load with no moment about the reference point, per unit of charted N.
  [[nodiscard]] Vector axis() const { return whiten_(about_centroid(model(), {1, 0, 0})); }

  /// Charts the forces in a Vector or a V3.
  template <class Triple>
  [[nodiscard]] RCSECTION_INLINE Triple charted(const Triple& force) const {
    return whiten_(Triple{per_scale_ * force[0], per_scale_ * force[1], per_scale_ * force[2]});
  }

  /// Charts the forces and their derivatives. The result's `by_turn` is by the whitened angle; `per_whitened` is the
  /// rate at which the neutral axis turns with that angle.
  [[nodiscard]] RCSECTION_INLINE Tangents charted(const Tangents& actual, V per_whitened) const {
    return {charted(actual.force), charted(actual.by_depth), scaled(per_whitened, charted(actual.by_turn))};
  }
  /// As above, at the angle at which the chart is aimed.
  [[nodiscard]] Tangents charted(const Tangents& actual) const { return charted(actual, per_whitened_); }

  /// The charted point of this sheet at this depth, for the angle at which the chart is aimed. The chart must be
  /// smooth.
  [[nodiscard]] V3 point_at(V depth, const Sheet<Vector, double>& sheet);
  /// As `point_at`, with the derivatives. The model must have `exact_tangents`.
  [[nodiscard]] Tangents tangents_at(V depth, const Sheet<Vector, double>& sheet);

  [[nodiscard]] RCSECTION_INLINE Direction direction_of(const Direction& whitened, V& per_whitened) const {
    const V3 curvature = whiten_(V3{0.0, whitened.c, whitened.s});
    const V inverse = 1.0 / sqrt(dot(curvature, curvature));
    per_whitened = (whiten_.yy * whiten_.xx - whiten_.xy * whiten_.xy) * inverse * inverse;
    return {curvature[1] * inverse, curvature[2] * inverse};
  }
  void aim(V angle);
  /// The path's s at this depth, for the angle at which the chart is aimed.
  V s_at(V depth);
  /// Calls `visit(place)` for each of the path's kinks around a depth, at the angle at which the chart is aimed. The
  /// place is in half-widths from that depth, up to `farthest` either way, and is 0 in a lane that has no further kink.
  template <class Visit>
  void for_each_kink(double depth, double half_width, double farthest, Visit visit) {
    const V middle = s_at(depth);
    const V half = s_at(depth + half_width) - middle;
    const V end = middle + farthest * half;
    for (V s = path_.next_kink(middle - farthest * half); any(s < end); s = path_.next_kink(s))
      visit(keep(s < end, (s - middle) / half));
  }

 private:
  void find_knots();

  UltimatePath path_;
  const std::vector<Plateau>* plateaus_;
  Whitening whiten_;
  double per_scale_;
  V per_whitened_ = 0.0;
  std::array<V, depth_knots.size()> knots_;  ///< The s at each of `depth_knots`.
  bool knots_known_ = false;
};

}  // namespace rcsection::detail::RCSECTION_TARGET
