// Coordinates for the surface of ultimate states.
//
// A point has a `depth` from -1 to 1 and an `angle`, that of the whitened curvature in degrees. The depth is the path's
// s, stretched near both ends. There the regions and the bars each come to rest, and a patch across such a line
// could never be small enough for its quiet side. So the first of them lies at a fixed depth, and the second is the
// end of the chart: each tip is a single line, as a pole is of a map. Forces are charted too: whitened, and divided
// by the axial range.
#pragma once

#include <vector>

#include "solvers/scales.hpp"
#include "solvers/ultimate/path.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// The depths between which the chart is linear in s. At the middle two, it is s.
inline constexpr std::array depth_knots{-1.0, 0.0, 0.18, decompression, 0.75, 1.0};

/// The strains of a plane beyond which one group's stress changes no more.
struct Plateau {
  Outline outline;
  double tension = 0;  ///< Positive.
  double compression = 0;
  double block = 0;  ///< The depth ratio, if it is a block: `compression` then has no meaning.
  bool region = false;
  double earliest = -1;  ///< The chart needs no lesser s than this.
};

std::vector<Plateau> plateaus_of(const Model& model);

/// Rising angles once around, the first again at the end. They include those at which a long side of a part's hull lies
/// along the neutral axis: the surface has ridges there, and narrow bumps that no other angle would show.
std::vector<double> telling_angles(const Model& model, const std::vector<Plateau>& plateaus);

class Chart {
 public:
  Chart(const Model& model, const std::vector<Plateau>& plateaus, bool smooth);

  [[nodiscard]] UltimatePath& path() { return path_; }
  [[nodiscard]] const Model& model() const { return path_.model(); }
  /// The charted loads with no moment about the reference point, for each unit of their N.
  [[nodiscard]] Vector axis() const { return whiten_(about_centroid(model(), {1, 0, 0})); }

  /// For a Vector or a V3.
  template <class Triple>
  [[nodiscard]] RCSECTION_INLINE Triple charted(const Triple& force) const {
    return whiten_(Triple{per_scale_ * force[0], per_scale_ * force[1], per_scale_ * force[2]});
  }

  /// Turned by the whitened angle, with which the neutral axis turns at the rate `per_whitened`.
  [[nodiscard]] RCSECTION_INLINE Tangents charted(const Tangents& actual, V per_whitened) const {
    return {charted(actual.force), charted(actual.by_depth), scaled(per_whitened, charted(actual.by_turn))};
  }
  /// At the angle that is aimed at.
  [[nodiscard]] Tangents charted(const Tangents& actual) const { return charted(actual, per_whitened_); }

  [[nodiscard]] RCSECTION_INLINE Direction direction_of(const Direction& whitened, V& per_whitened) const {
    const V3 curvature = whiten_(V3{0.0, whitened.c, whitened.s});
    const V inverse = 1.0 / sqrt(dot(curvature, curvature));
    per_whitened = (whiten_.yy * whiten_.xx - whiten_.xy * whiten_.xy) * inverse * inverse;
    return {curvature[1] * inverse, curvature[2] * inverse};
  }
  void aim(V angle);
  /// The path's parameter at this depth, at the angle that is aimed at.
  V s_at(V depth);

 private:
  void find_knots();

  UltimatePath path_;
  const std::vector<Plateau>* plateaus_;
  Whitening whiten_;
  double per_scale_;
  V per_whitened_ = 0.0;
  std::array<V, depth_knots.size()> knots_;  ///< The s at each.
  bool knots_known_ = false;
};

}  // namespace rcsection::detail::RCSECTION_TARGET
